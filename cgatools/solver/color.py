"""What ``cga-color`` does: by default with every method, or as the paper alone would."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from cgatools.budget import SECOND, Budget
from cgatools.cga.paper import Outcome, lower_k, run_cga
from cgatools.colgen.board import Board
from cgatools.graph.coloring import colors_of, count_colors, count_conflicts, numbered_by_size
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Classes
from cgatools.records.encode import coloring_record
from cgatools.records.types import Coloring, Column, Record
from cgatools.search.greedy import smallest_last, squeeze
from cgatools.solver.first import first_bounds
from cgatools.solver.method import Options, State
from cgatools.solver.portfolio import Account
from cgatools.solver.solve import solve

Report = Callable[[Record], None]
ColumnsAndAccounts = tuple[list[Column], dict[str, Account]]

STALL_WORK_PER_PAIR, LEAST_STALL_WORK, MOST_STALL_WORK = 10_000, SECOND // 20, 3 * SECOND
"""Every coloring is tried against for so long: by the pairs of vertices, within these limits."""
STALL_GROWTH = 2
"""Each color takes some times the work of all before it, if it falls at all."""


def usual_patience(n: int) -> Callable[[int], float]:
    """Return ``Options.patience`` for a graph of n vertices."""
    least = min(max(STALL_WORK_PER_PAIR * n**2, LEAST_STALL_WORK), MOST_STALL_WORK)
    return lambda work: least + STALL_GROWTH * work


def color(
    problem: Problem,
    k: int | None,
    starts: Sequence[Classes],
    options: Options,
    budget: Budget,
    report: Report,
) -> ColumnsAndAccounts:
    """Report ever better colorings and a clique. Return the stable sets met, and who did what.

    With ``k``, the colorings have at most k colors and the last has the fewest conflicts; under
    rules, only legal ones are sought. ``starts`` may be partial or have conflicts.
    """

    def report_unless_too_many(record: Record) -> None:
        if k is None or not isinstance(record, Coloring) or record.colors <= k:
            report(record)

    board = Board(problem, report_unless_too_many, k)
    for start in starts:
        board.add_start_classes(start)
    state = State(board, options)
    if k is None or not problem.is_plain:
        accounts = solve(state, budget)
    else:
        first_bounds(board, budget, options.seed)
        accounts = _fewest_conflicts(state, k, starts, budget, report) if board.upper > k else {}
    legal = board.standing.coloring
    distinct = map(list, dict.fromkeys(map(tuple, legal.classes if legal else [])))
    classes = [Column(members, legal.source) for members in distinct if members] if legal else []
    return classes + state.descent.columns(), accounts


def _fewest_conflicts(
    state: State, k: int, starts: Sequence[Classes], budget: Budget, report: Report
) -> dict[str, Account]:
    board, graph = state.board, state.board.graph
    squeezed = [
        squeeze(graph, numbered_by_size(squeeze(graph, start, graph.n)), k)
        for start in (board.colors, *(colors_of(classes, graph.n) for classes in starts))
    ]
    start = min(squeezed, key=lambda colors: count_conflicts(graph, colors))
    state.descent.minimize_conflicts(start, budget)
    accounts = solve(state, budget) if k > 1 else {}
    if board.upper > k:
        found = (state.descent.least_conflicting(), (start, "greedy"))
        colors, source = min(found, key=lambda pair: count_conflicts(graph, pair[0]))
        if count_conflicts(graph, colors):
            report(coloring_record(board.problem, colors, source))
        else:
            board.add_coloring(colors, source)
    return accounts


def color_as_paper(
    problem: Problem,
    k: int | None,
    starts: Sequence[Classes],
    options: Options,
    budget: Budget,
    report: Report,
) -> ColumnsAndAccounts:
    """As ``color``, with the CGA alone. A greedy coloring only says which k to begin at."""
    graph, rng = problem.graph, Random(options.seed)
    last: Outcome
    if k is not None:
        last = run_cga(graph, k, options.cga, rng, budget, options.trace)
        report(coloring_record(problem, last.colors, "cga"))
    else:
        board = Board(problem, report)
        for start in starts:
            board.add_start_classes(start)
        greedy = smallest_last(graph)
        first = max(1, min(board.upper - 1, count_colors(greedy)))
        for last in lower_k(graph, first, options.cga, rng, budget, options.trace):
            if not last.conflicts:
                board.add_coloring(last.colors, "cga")
        board.add_coloring(greedy, "greedy")
    return [Column(list(members), "cga") for members in last.stable_sets], {}
