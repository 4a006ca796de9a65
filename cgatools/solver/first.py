"""The bounds that come almost free. They settle most graphs that arise in practice."""

from __future__ import annotations

from itertools import chain
from random import Random

import numpy as np

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.graph._adjacency import breadth_first
from cgatools.graph.conflicts import Construction, stars
from cgatools.graph.graph import Graph
from cgatools.records.types import Bound, Weights
from cgatools.search._greedy import Dsatur
from cgatools.search.constrained import first_fit
from cgatools.search.extraction import extracted
from cgatools.search.greedy import greedy_clique, in_given_order, smallest_last
from cgatools.stable.cliques import walk_to_clique

PASS_SECONDS = 8e-8
"""For each edge, in the next greedy pass. It cannot be interrupted, so it must fit a time limit."""
CLIQUE_WORK_PER_VERTEX, MOST_CLIQUE_WORK = 20_000, SECOND // 20
"""A short walk finds the clique that settles most graphs. The method ``cliques`` goes on."""
EXTRACT_FROM, FAR_ABOVE = 200, 1.3
"""Taking out large stable sets beats DSATUR on so many vertices, with so many times the clique's
colors. Where the clique is nearly the answer, large classes do not make a good coloring."""
EXTRACTION_WORK_PER_EDGE, MOST_EXTRACTION_WORK = 150, SECOND // 8
"""Ten times as much would save about one color in a hundred."""
KEMPE_WORK_PER_EDGE, MOST_KEMPE_WORK = 3000, SECOND // 5
"""A few exchanges for each edge mostly reach the largest degree. The method ``kempe`` goes on."""
MATCHING_WORK, TOTALS_WORK, BACKTRACKING_WORK = SECOND // 5, SECOND // 10, SECOND // 2
SPAN_WORK = SECOND // 10
"""For each kind of bound from the constraints. Together they stay under a second."""


def first_bounds(board: Board, budget: Budget, seed: int) -> None:
    """Post the colorings and bounds that the input's origin, its rules and greedy passes give."""
    graph, background = board.graph, board.background
    if background.timeline is not None:
        board.add_bound(Bound.of_clique(background.timeline.busiest()))
        if not board.standing.infeasible:
            board.add_coloring(in_given_order(graph, background.timeline.order), "greedy")
        if board.settled:
            return
    if board.constraints.kinds:
        _from_constraints(board, budget)
    if "demands" in board.constraints.kinds and not board.settled:
        _from_demands(board, budget, seed)
    if background.construction is not None and not board.standing.infeasible:
        _from_construction(board, background.construction, budget, seed)
        if budget.seconds_left < PASS_SECONDS * graph.m - 1:
            budget.cancel()
    if background.construction is not None and (board.settled or budget.halted):
        return
    if not board.constraints.kinds:
        _from_graph(board, budget, seed)


def _too_late(board: Board, budget: Budget) -> bool:
    """Return whether to skip a further greedy pass. Only the first answer is worth being late."""
    return budget.halted and board.standing.coloring is not None


def _from_graph(board: Board, budget: Budget, seed: int) -> None:
    """Post colorings of one pass each, a quick clique, and failing a triangle an odd cycle."""
    graph = board.graph
    board.add_coloring(smallest_last(graph), "greedy")
    if board.background.construction is None or not board.settled:
        board.add_bound(Bound.of_clique(greedy_clique(graph, budget)))
    if board.settled:
        return
    if (colors := Dsatur(graph).run(board.upper - 1, budget)) is not None:
        board.add_coloring(colors, "dsatur")
    if budget.halted:
        return
    if board.lower == 2 < board.upper and (cycle := odd_cycle(graph)) is not None:
        board.add_bound(Bound.of_weights(cycle))
    if not board.settled:
        work = min(graph.n * (CLIQUE_WORK_PER_VERTEX + graph.m // 4), MOST_CLIQUE_WORK)
        clique = walk_to_clique(graph, len(board.clique), board.upper, seed, budget.part(work))
        board.add_bound(Bound.of_clique(clique))
    if graph.n >= EXTRACT_FROM and graph.suits_rows and board.upper > FAR_ABOVE * board.lower:
        work = min(EXTRACTION_WORK_PER_EDGE * graph.m, MOST_EXTRACTION_WORK)
        if not board.settled and not budget.exhausted:
            board.add_coloring(extracted(graph, board.upper, work, Random(seed), budget), "greedy")


def _from_constraints(board: Board, budget: Budget) -> None:
    """Post first-fit colorings, and bounds from short lists and from total sizes.

    The simplest arguments come first: of equal bounds, the first is the one that the user is told.
    """
    from cgatools.prove import exhaustion, shortage, spans

    constraints, made = board.constraints, board.background.construction
    board.add_bound(shortage.of_single_vertices(constraints))
    if "gaps" in constraints.kinds:
        for bound in spans.span_bounds(constraints, budget.part(SPAN_WORK)):
            if not board.standing.infeasible:
                board.add_bound(bound)
    if board.standing.infeasible:
        return
    if constraints.has_gaps_or_demands:
        if not _too_late(board, budget):
            board.add_fitted((), "greedy")
        if not constraints.demands.any():
            return
    else:
        for by_size in (True, False) if "capacity" in constraints.kinds else (False,):
            if not _too_late(board, budget):
                board.add_coloring(first_fit(constraints, by_size=by_size), "greedy")
    largest = made.clique if made else board.clique
    if not (largest and budget.halted):
        largest = max(greedy_clique(board.graph, budget), made.clique if made else [], key=len)
    matching = budget.part(MATCHING_WORK)
    for clique in chain(shortage.listed_cliques(constraints, matching), [largest]):
        few = (
            shortage.hall_violator(constraints, clique, constraints.max_colors, matching) or clique
        )
        while few:
            board.add_bound(shortage.of_clique(constraints, few))
            if board.standing.infeasible:
                return
            if budget.halted:
                break
            few = shortage.hall_violator(constraints, clique, board.lower, matching)
    for bound in shortage.of_total_sizes(constraints, budget.part(TOTALS_WORK)):
        if not board.standing.infeasible:
            board.add_bound(bound)
    listed = sorted(constraints.allowed)
    if not board.has_incumbent and not board.settled and len(listed) <= exhaustion.MOST_VERTICES:
        backtracking = budget.part(BACKTRACKING_WORK)
        found = exhaustion.exhaust(constraints, listed, constraints.max_colors, backtracking)
        if isinstance(found, Bound):
            board.add_bound(found)


def _from_demands(board: Board, budget: Budget, seed: int) -> None:
    """Post the cliques of most demand: a vertex, a person's or a team's, and that of a walk."""
    graph, demands, background = board.graph, board.constraints.demands, board.background
    board.add_bound(Bound.of_clique([int(demands.argmax())]))
    if background.enrolments is not None:
        board.add_bound(Bound.of_clique(background.enrolments.takes.largest(demands)))
    if (edges := board.line_graph_of) is not None:
        base, tails, heads = edges
        board.add_bound(Bound.of_clique(stars(base.n, tails, heads).largest(demands)))
    if not board.settled and not budget.halted:
        work = min(graph.n * (CLIQUE_WORK_PER_VERTEX + graph.m // 4), MOST_CLIQUE_WORK)
        enough = min(board.upper, int(demands.sum()))
        clique = walk_to_clique(graph, board.lower, enough, seed, budget.part(work), demands)
        board.add_bound(Bound.of_clique(clique))


def _from_construction(board: Board, made: Construction, budget: Budget, seed: int) -> None:
    """Post the construction's own clique and, for edges, what the theorems on them give."""
    board.add_bound(Bound.of_clique(made.clique))
    if _too_late(board, budget):
        return
    if (edges := board.line_graph_of) is None:
        # A matrix's own order is often a good one, and it needs no pass to find it.
        board.add_coloring(in_given_order(board.graph), "greedy")
        return
    from cgatools.prove.odd_sets import overfull_component
    from cgatools.search._kempe import EdgeColorer

    base, tails, heads = edges
    colorer = EdgeColorer(base.n, tails, heads, seed % 2**64)
    if bound := overfull_component(base, tails, heads):
        board.add_bound(bound)
    else:
        colorer.run(budget.part(min(MILLISECOND + KEMPE_WORK_PER_EDGE * base.m, MOST_KEMPE_WORK)))
    board.add_coloring(colorer.finish(), "kempe")


def odd_cycle(graph: Graph) -> Weights | None:
    """Return ones on an odd cycle, in its order: a stable set holds under half of them."""
    _, parents, depths = breadth_first(graph)
    tails, heads = graph.edges()
    level = np.flatnonzero(depths[tails] == depths[heads])
    if not len(level):
        return None
    edge = level[depths[tails[level]].argmin()]
    parent = parents.tolist()
    left, right = [int(tails[edge])], [int(heads[edge])]
    while left[-1] != right[-1]:
        left.append(parent[left[-1]])
        right.append(parent[right[-1]])
    cycle = left + right[-2::-1]
    return Weights([(v, 1) for v in cycle], len(cycle) // 2)
