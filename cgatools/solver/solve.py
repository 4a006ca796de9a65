"""The solver's entry: run the methods of the catalog, then balance if the objective asks."""

from __future__ import annotations

from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.graph.coloring import colors_of
from cgatools.search.constrained import balanced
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
        start, own = colors_of(best.classes, board.graph.n), Budget(until=lambda: budget.halted)
        for colors in balanced(board.constraints, start, seed, own):
            board.add_coloring(colors, best.source)
