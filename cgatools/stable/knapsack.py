"""Heavy stable sets within the capacity: what ``exact.WeightedGraph`` is to a plain graph."""

from __future__ import annotations

from random import Random

import numpy as np

from cgatools.arrays import Bits, Longs, unpack_sets
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import SizeLimit
from cgatools.stable._knapsack import KnapsackSearch
from cgatools.stable.exact import Found

_CELLS = 1_200_000  # Of the table of bounds. A larger capacity is counted in coarser units.
_STEPS, _STEPS_PER_MEMBER = 40, 4  # Of a quick search: enough to fill a class, and vary its end.
_SETUP_WORK, _WORK_PER_EDGE = 200_000, 10  # What ordering the vertices and copying the graph cost.
_LEAST_SIZE = 0.001  # Added to each size, so that a size of 0 does not divide.


class Knapsack:
    """The vertices of positive weight that fit, those that weigh most for their size first."""

    def __init__(self, graph: Graph, limit: SizeLimit, weights: Longs) -> None:
        useful = np.flatnonzero((weights > 0) & (limit.sizes <= limit.capacity))
        merit = weights[useful] / (limit.sizes[useful] + _LEAST_SIZE)
        self._vertices = vertices = useful[np.argsort(-merit, kind="stable")]
        self._weights, sizes = weights[vertices], limit.sizes[vertices]
        capacity = min(limit.capacity, int(sizes.sum()))
        unit = 1 + capacity // max(1, _CELLS // (len(vertices) + 1))
        rows = graph.subgraph(vertices).rows
        self._search = KnapsackSearch(rows, self._weights, sizes, capacity, unit)
        self._members = int(capacity // max(1, sizes.mean())) if len(sizes) else 0
        self.work = _SETUP_WORK + _WORK_PER_EDGE * graph.m + len(vertices) * (capacity // unit)
        """That of setting it up."""

    def upper_bound(self) -> int:
        return self._search.upper_bound()

    def sample(self, count: int, rng: Random, budget: Budget) -> list[list[int]]:
        """Return a heavy set with each of so many vertices."""
        roots = rng.sample(range(len(self._vertices)), min(count, len(self._vertices)))
        steps = _STEPS + _STEPS_PER_MEMBER * self._members
        return self._in_graph(self._search.run(np.array(roots, np.int64), 0, steps, budget)[0])

    def heavier_than(self, floor: int, count: int, budget: Budget, threads: int) -> Found:
        """Return the heaviest set if it is above the floor. It takes one thread, and finds one."""
        budget.spend(self.work)
        best, ended = self._search.run(np.array([-1], np.int64), floor, 2**62, budget)
        weight = int(self._weights[unpack_sets(best)[0]].sum())
        return Found(self._in_graph(best), max(floor, weight) if ended else None)

    def _in_graph(self, sets: Bits) -> list[list[int]]:
        return [self._vertices[members].tolist() for members in unpack_sets(sets) if members]
