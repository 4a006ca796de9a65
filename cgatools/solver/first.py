"""The bounds that come almost free. They settle most graphs that arise in practice."""

from __future__ import annotations

import numpy as np

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.graph._adjacency import breadth_first
from cgatools.graph.conflicts import Construction
from cgatools.graph.graph import Graph
from cgatools.records.types import Bound, Weights
from cgatools.search._greedy import Dsatur
from cgatools.search.greedy import greedy_clique, in_given_order, smallest_last
from cgatools.stable.cliques import walk_to_clique

PASS_SECONDS = 8e-8
"""For each edge, in the next greedy pass. It cannot be interrupted, so it must fit a time limit."""


def first_bounds(board: Board, budget: Budget, seed: int) -> None:
    """Post greedy colorings, a quick clique, and failing a triangle an odd cycle."""
    graph = board.graph
    if graph.timeline is not None:
        board.add_bound(Bound.of_clique(graph.timeline.busiest()))
        if not board.standing.infeasible:
            board.add_coloring(in_given_order(graph, graph.timeline.order), "greedy")
        if board.settled:
            return
    if graph.binding:
        from cgatools.solver.first_ruled import under_rules

        under_rules(board, budget)
    if graph.construction is not None and not board.standing.infeasible:
        _as_constructed(board, graph.construction, budget, seed)
        if budget.seconds_left < PASS_SECONDS * graph.m - 1:
            budget.cancel()
    if graph.binding or (graph.construction is not None and (board.settled or budget.halted)):
        return
    board.add_coloring(smallest_last(graph), "greedy")
    if graph.construction is None or not board.settled:
        board.add_bound(Bound.of_clique(greedy_clique(graph, budget)))
    if board.settled:
        return
    if (colors := Dsatur(graph).run(board.upper - 1, budget)) is not None:
        board.add_coloring(colors, "dsatur")
    if board.lower == 2 < board.upper and (cycle := odd_cycle(graph)) is not None:
        board.add_bound(Bound.of_weights(cycle))
    if not board.settled:
        work = min(graph.n * (20_000 + graph.m // 4), SECOND // 20)
        clique = walk_to_clique(graph, len(board.clique), board.upper, seed, budget.part(work))
        board.add_bound(Bound.of_clique(clique))


def _as_constructed(board: Board, made: Construction, budget: Budget, seed: int) -> None:
    """Post the construction's own clique and, for edges, what the theorems on them give."""
    graph = board.graph
    board.add_bound(Bound.of_clique(made.clique))
    if not graph.is_line_graph or graph.edges_of is None:
        # A matrix's own order is often a good one, and it needs no pass to find it.
        board.add_coloring(in_given_order(graph), "greedy")
        return
    from cgatools.prove.odd_sets import overfull_component
    from cgatools.search._kempe import EdgeColorer

    base, tails, heads = graph.edges_of
    colorer = EdgeColorer(base.n, tails, heads, seed % 2**64)
    if bound := overfull_component(base, tails, heads):
        board.add_bound(bound)
    else:
        colorer.run(budget.part(min(MILLISECOND + 3000 * base.m, SECOND // 5)))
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
