"""Runs methods side by side, cheapest first, until the goal is reached.

The methods are passed in, so that a method can run others on a problem of its own making.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from random import Random
from typing import NamedTuple

from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.problem.problem import Problem
from cgatools.records.types import Coloring, Record
from cgatools.solver.first import first_bounds
from cgatools.solver.goal import Goal
from cgatools.solver.method import Method, Options, State, Trait
from cgatools.solver.scheduler import alone, current_task, share_work

BALANCING_SECONDS, BALANCING_SHARE = 3.0, 0.2
"""The lesser of these is kept back from a time limit, for ``--balance``."""
FIRST = "first"
"""Stands for the greedy colorings and the quick clique among the accounts."""


class Account(NamedTuple):
    """A method's counted work, and how often it lowered the colors and raised the bound."""

    work: int
    colorings: int
    bounds: int


def run_portfolio(
    state: State, catalog: Sequence[type[Method]], budget: Budget
) -> dict[str, Account]:
    """Run those methods of the catalog that the options choose. Return the account of each."""
    board, options = state.board, state.options
    state.catalog = catalog
    chosen = _chosen(state)
    gains: Counter[tuple[str, bool]] = Counter()

    def credit(record: Record) -> None:
        search = task.search if (task := current_task()) else None
        gains[
            search.name if isinstance(search, Method) else FIRST, isinstance(record, Coloring)
        ] += 1

    board.listeners.append(credit)
    board.gate = alone
    before = budget.spent
    if not state.descent.minimizes_conflicts and options.goal is not Goal.LEAST_COST:
        first_bounds(board, budget, options.seed)
    work = Counter({FIRST: budget.spent - before})
    if not _goal_reached(state):
        state.running = [kind(state, i) for kind in chosen for i in range(kind.copies(state))]
        searching = budget.part(until=lambda: _goal_reached(state))
        if board.problem.objective.has_cost and not board.problem.minimized:
            searching.deadline -= min(BALANCING_SECONDS, BALANCING_SHARE * budget.seconds_left)
        with _while_colors_fall(state, searching):
            spent = share_work(state.running, options.threads, searching, options.lockstep)
        for method, amount in zip(state.running, spent, strict=True):
            work[method.name] += amount
    board.listeners.remove(credit)
    return {name: Account(w, gains[name, True], gains[name, False]) for name, w in work.items()}


@contextmanager
def _while_colors_fall(state: State, budget: Budget) -> Iterator[None]:
    """Hold the budget to what the options' patience grants after the last better coloring.

    In lockstep no search runs while a coloring is posted, so the limit repeats.
    """
    most, patience = budget.limit, state.options.patience

    def renew(record: Record) -> None:
        if isinstance(record, Coloring):
            budget.limit = min(most, patience(budget.spent))

    budget.limit = min(most, patience(0))
    state.board.listeners.append(renew)
    try:
        yield
    finally:
        state.board.listeners.remove(renew)


def color_tail(
    state: State, problem: Problem, rng: Random, budget: Budget, enough: int = 0
) -> Board:
    """Return the board on which local search has colored what a dive left."""
    tail = Board(problem)
    searches = [
        kind
        for kind in state.catalog
        if Trait.FINISHES_DIVES in kind.traits and tail.constraints.kinds <= kind.honors
    ]
    options = Options(Goal.COLORING, rng.getrandbits(32), widen=False)
    until = budget.part(until=lambda: tail.has_incumbent and tail.upper <= enough)
    run_portfolio(State(tail, options), searches, until)
    return tail


def _goal_reached(state: State) -> bool:
    standing = state.board.standing
    if state.options.goal is Goal.LEAST_COST:
        return state.finished or standing.infeasible or standing.cost_is_least
    if state.options.goal.needs_lp_optimum and not standing.infeasible:
        return state.finished or standing.fractional is not None
    return state.finished or (state.board.settled and not state.descent.minimizes_conflicts)


def _chosen(state: State) -> list[type[Method]]:
    """Return the wanted methods that fit, and warn of named ones that do not."""
    named, goal = state.options.methods, state.options.goal
    wanted = [m for m in state.catalog if (goal in m.goals if named is None else m.name in named)]
    able = [kind for kind in state.catalog if kind.honors_all(state.board.constraints.kinds)]
    honoring = [kind for kind in wanted if kind in able]
    if len(honoring) < len(wanted):
        hosts = [kind for kind in able if Trait.REMOVES_RULES in kind.traits]
        honoring += [kind for kind in hosts if kind not in honoring]
    chosen = []
    for kind in honoring:
        if (reason := kind.why_unfit(state)) is None:
            chosen.append(kind)
        else:
            kind.warn_unfit(state, reason)
    return chosen
