"""Cliques, found as stable sets of the complement."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Bits, Ints, Longs, pack, unpack_sets
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.stable._walk import StableWalk
from cgatools.stable.exact import dense_search

SEARCH_LIMIT = 6000
"""The most vertices on which stable sets and cliques are searched for."""
_WINDOWS, _WINDOW = 2000, 1000  # The walk's most moves, as a product. A budget usually ends it.


def walk_to_clique(
    graph: Graph, size: int, enough: int, seed: int, budget: Budget, demands: Longs | None = None
) -> list[int]:
    """Return the largest clique of a local search that tries to beat ``size``.

    With ``demands``, a clique's size is the sum of those.
    """
    vertices, rows, weights = _complement_of_core(graph, size, demands)
    narrow = weights.astype(np.int32)
    sets, sizes = StableWalk(rows, seed).search(narrow, _WINDOWS, _WINDOW, enough, budget)
    members = unpack_sets(sets[[sizes.argmax()]])[0] if len(sets) else []
    clique: list[int] = vertices[members].tolist()
    return clique


def larger_clique(
    graph: Graph, size: int, budget: Budget, threads: int, demands: Longs | None = None
) -> list[int]:
    """Return a maximum clique if it is larger than ``size`` and the budget lasts; else less."""
    vertices, rows, weights = _complement_of_core(graph, size, demands)
    found = dense_search(rows, weights, size, 1, budget, threads)
    best = max(found.sets, key=lambda members: weights[members].sum(), default=[])
    clique: list[int] = vertices[best].tolist()
    return clique


def _complement_of_core(graph: Graph, size: int, demands: Longs | None) -> tuple[Ints, Bits, Longs]:
    """Return the deepest vertices that a larger clique could hold, their non-edges and demands."""
    order, core_numbers = graph.peeling
    demands = np.ones(graph.n, np.int64) if demands is None else demands
    could = (demands + core_numbers * demands.max(initial=0) > size) & (demands > 0)
    vertices = order[could[order]][::-1][:SEARCH_LIMIT]
    count = len(vertices)
    rows = ~graph.subgraph(vertices).rows & pack(np.ones((1, count), np.bool_))
    index = np.arange(count, dtype=np.uint64)
    rows[index, index >> 6] ^= np.uint64(1) << (index & 63)
    return vertices, rows, demands[vertices]
