"""Colors a graph one large stable set at a time.

After Chams, Hertz and de Werra, "Some experiments with simulated annealing for coloring graphs".
A set counts the squared degrees of its vertices, so that it leaves as few edges as it can.
"""

from __future__ import annotations

from random import Random

import numpy as np

from cgatools.arrays import Ints, unpack
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.search.greedy import squeeze
from cgatools.stable._walk import MAX_TOTAL, StableWalk, work_of_move

_RESTARTS = 4
"""The moves for a class are split among so many stretches of the search."""
_SHRUNK = 0.7
"""Once this share of the vertices is left, a graph of their own makes the moves cheaper."""
_WORK_PER_CLASS, _WORK_PER_VERTEX, _WORK_PER_EDGE = 30_000, 15, 3
"""Of the Python around each search, and of copying the graph."""


def extracted(graph: Graph, expected: int, work: float, rng: Random, budget: Budget) -> Ints:
    """Return a legal coloring, at about so much work if it takes the ``expected`` colors.

    First fit colors what is left when the budget ends.
    """
    colors, count = np.full(graph.n, -1, np.int32), 0
    moves = max(1, int(work / (expected * _RESTARTS * work_of_move(graph.n // 2))))
    rest, vertices = graph, np.arange(graph.n)
    while rest.n and budget.spend(_WORK_PER_EDGE * rest.m):
        walk = StableWalk(rest.rows, rng.getrandbits(64))
        left, degrees = np.ones(rest.n, np.bool_), rest.degrees.astype(np.int64)
        while np.count_nonzero(left) > _SHRUNK * rest.n:
            squares = (degrees + 1) ** 2 * left
            scale = (MAX_TOTAL - rest.n) / int(squares.sum())
            weights = (squares * scale).astype(np.int32) + left
            sets, totals = walk.search(weights, _RESTARTS, moves, MAX_TOTAL, budget)
            if not budget.spend(_WORK_PER_CLASS + _WORK_PER_VERTEX * rest.n):
                break
            members = unpack(sets[[totals.argmax()]], rest.n)[0]
            colors[vertices[members]], count = count, count + 1
            left &= ~members
            degrees -= unpack(rest.rows[members], rest.n).sum(axis=0, dtype=np.int16)
        rest, vertices = rest.subgraph(np.flatnonzero(left)), vertices[left]
    return squeeze(graph, colors, graph.n)
