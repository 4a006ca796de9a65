"""The solver's entry: run the methods of the catalog, then balance if the rules ask."""

from __future__ import annotations

from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.graph.coloring import colors_of
from cgatools.search.seating import more_even
from cgatools.solver.catalog import METHODS
from cgatools.solver.method import State
from cgatools.solver.portfolio import Account, run_portfolio

DEFAULT_SECONDS = 60.0


def solve(state: State, budget: Budget) -> dict[str, Account]:
    """Improve the board until the goal is reached or the budget ends. Return who did what."""
    accounts = run_portfolio(state, list(METHODS.values()), budget)
    even_out(state.board, state.options.seed, budget)
    return accounts


def even_out(board: Board, seed: int, budget: Budget) -> None:
    """Make the best coloring's loads even, if the rules ask. Its work is not the budget's."""
    graph, best = board.graph, board.standing.coloring
    if graph.rules is not None and graph.rules.balance and best is not None:
        own = Budget(until=lambda: budget.halted)
        for colors in more_even(graph, colors_of(best.classes, graph.n), seed, own):
            board.add_coloring(colors, best.source)
