"""Cliques, found as stable sets of the complement."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Bits, Ints, pack, unpack_sets
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.stable._walk import StableWalk
from cgatools.stable.exact import dense_search

SEARCH_LIMIT = 6000
"""The most vertices on which stable sets and cliques are searched for."""
_WINDOWS, _WINDOW = 2000, 1000  # The walk's most moves, as a product. A budget usually ends it.


def large_stable_set(graph: Graph, seed: int, budget: Budget) -> int:
    """Return the size of the largest stable set that a local search finds."""
    return len(_walk(graph.rows, graph.n, seed, budget))


def walk_to_clique(graph: Graph, size: int, enough: int, seed: int, budget: Budget) -> list[int]:
    """Return the largest clique of a local search that tries to beat ``size``."""
    vertices, rows = _complement_of_core(graph, size)
    clique: list[int] = vertices[_walk(rows, enough, seed, budget)].tolist()
    return clique


def larger_clique(graph: Graph, size: int, budget: Budget, threads: int) -> list[int]:
    """Return a maximum clique if it has over ``size`` vertices and the budget lasts; else less."""
    vertices, rows = _complement_of_core(graph, size)
    found = dense_search(rows, np.ones(len(rows), np.int64), size, 1, budget, threads)
    clique: list[int] = vertices[max(found.sets, key=len, default=[])].tolist()
    return clique


def _walk(rows: Bits, enough: int, seed: int, budget: Budget) -> list[int]:
    weights = np.ones(len(rows), np.int32)
    sets, sizes = StableWalk(rows, seed).search(weights, _WINDOWS, _WINDOW, enough, budget)
    return unpack_sets(sets[[sizes.argmax()]])[0] if len(sets) else []


def _complement_of_core(graph: Graph, size: int) -> tuple[Ints, Bits]:
    """Return the vertices that a larger clique could hold, deepest first, and their non-edges."""
    order, core_numbers = graph.peeling
    vertices = order[core_numbers[order] >= size][::-1][:SEARCH_LIMIT]
    count = len(vertices)
    rows = ~graph.subgraph(vertices).rows & pack(np.ones((1, count), np.bool_))
    index = np.arange(count, dtype=np.uint64)
    rows[index, index >> 6] ^= np.uint64(1) << (index & 63)
    return vertices, rows
