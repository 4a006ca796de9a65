"""The least cost with K colors: first any coloring that counts, then the methods for the cost."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cgatools.budget import Budget
from cgatools.solver.goal import Goal
from cgatools.solver.method import Method, State
from cgatools.solver.portfolio import Account, run_portfolio


def minimize(state: State, catalog: Sequence[type[Method]], budget: Budget) -> dict[str, Account]:
    """Lower the cost and raise its bound until they meet or the budget ends."""
    board, options = state.board, state.options
    for_cost = [kind for kind in catalog if Goal.LEAST_COST in kind.goals]
    for_colors = [kind for kind in catalog if kind not in for_cost]

    def state_for(goal: Goal, kinds: Sequence[type[Method]]) -> State:
        named = tuple(kind.name for kind in kinds if kind.was_named(state))
        return State(board, replace(options, goal=goal, methods=named or None), state.warm_start)

    accounts: dict[str, Account] = {}
    if board.standing.coloring is None and not board.problem.objective.allows_uncolored:
        accounts = run_portfolio(state_for(options.goal, for_colors), for_colors, budget)
    if board.standing.coloring is not None or board.problem.objective.allows_uncolored:
        accounts = run_portfolio(state_for(Goal.LEAST_COST, for_cost), for_cost, budget) | accounts
    return accounts
