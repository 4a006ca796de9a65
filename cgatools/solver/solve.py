"""The solver's entry: run the methods of the catalog, then balance if the objective asks."""

from __future__ import annotations

from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.graph.coloring import colors_of
from cgatools.search.balance import balanced
from cgatools.solver.catalog import METHODS
from cgatools.solver.method import State
from cgatools.solver.minimize import minimize
from cgatools.solver.portfolio import Account, run_portfolio

DEFAULT_SECONDS = 60.0


def solve(state: State, budget: Budget) -> dict[str, Account]:
    """Improve the board until the goal is reached or the budget ends. Return who did what."""
    if state.board.problem.minimized:
        return minimize(state, list(METHODS.values()), budget)
    accounts = run_portfolio(state, list(METHODS.values()), budget)
    if state.board.problem.objective.has_cost:
        balance(state.board, state.options.seed, budget)
    return accounts


def balance(board: Board, seed: int, budget: Budget) -> None:
    """Make the best coloring's loads even. The budget can stop this, but does not pay for it."""
    if (best := board.standing.coloring) is not None:
        problem, own = board.problem, Budget(until=lambda: budget.halted)
        for classes in balanced(problem, best.classes, seed, own):
            if board.constraints.has_gaps_or_demands:
                board.add_classes(classes, best.source)
            else:
                board.add_coloring(problem.complete(colors_of(classes, board.graph.n)), best.source)
