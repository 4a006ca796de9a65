"""Proves that no stable set is heavier than a floor, or finds those that are."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from cgatools.arrays import Bits, Longs, pack, unpack
from cgatools.budget import MILLISECOND, Budget, side_by_side
from cgatools.graph.graph import Graph
from cgatools.stable._exact import DenseSearch, Exact, SparseSearch

_LANES = 8  # Fixed, so that what is found does not depend on the number of threads.
_SOLO_WORK = 5 * MILLISECOND  # Most searches end this soon, before lanes would pay.
_SPARSE_SOLO = 20  # Times as long: the sparse search loses more by being split.
_SPARSE_BELOW = 0.16  # The density below which the sparse search is the quicker.


@dataclass(frozen=True)
class Found:
    """Stable sets above the floor and, if the search finished, a weight that none exceeds."""

    sets: list[list[int]]
    heaviest: int | None


class WeightedGraph:
    """The vertices of positive weight, in the order that suits the search."""

    def __init__(self, graph: Graph, weights: Longs) -> None:
        vertices = np.flatnonzero(weights)
        part = graph.subgraph(vertices)
        self._sparse = part.density < _SPARSE_BELOW
        keys = (
            (weights[vertices], part.degrees)
            if self._sparse
            else (-part.degrees, weights[vertices])
        )
        order = np.lexsort(keys)
        self._vertices = vertices[order]
        self._rows = part.subgraph(order).rows
        self._weights = weights[self._vertices]

    def upper_bound(self) -> int:
        """Return a weight that no stable set exceeds. It costs almost nothing, and is weak."""
        return Exact(self._rows, self._weights, 0).upper_bound()

    def heavier_than(self, floor: int, limit: int, budget: Budget, threads: int) -> Found:
        """Return about ``limit`` stable sets heavier than ``floor``, the heaviest among them."""
        if self._sparse:
            found = _sparse_search(self._rows, self._weights, floor, budget, threads)
        else:
            found = dense_search(self._rows, self._weights, floor, limit, budget, threads)
        return Found([self._vertices[members].tolist() for members in found.sets], found.heaviest)


def dense_search(
    rows: Bits, weights: Longs, floor: int, limit: int, budget: Budget, threads: int
) -> Found:
    def lane(number: int, lanes: int, part: Budget) -> Found:
        search = DenseSearch(rows, weights, floor)
        finished = search.run(number, lanes, max(1, limit // lanes), part)
        return Found(search.found, search.heaviest if finished else None)

    solo = lane(0, 1, budget.part(_SOLO_WORK))
    if solo.heaviest is not None or budget.exhausted:
        return solo
    share = budget.remaining / _LANES
    jobs = [partial(lane, number, _LANES, budget.part(share)) for number in range(_LANES)]
    return _merge(side_by_side(jobs, threads))


def _sparse_search(rows: Bits, weights: Longs, floor: int, budget: Budget, threads: int) -> Found:
    n = len(rows)

    def lane(inside: list[int], candidates: Bits, part: Budget) -> Found:
        gained = int(weights[inside].sum())
        search = SparseSearch(rows, weights, floor - gained)
        finished = search.run(candidates, part)
        sets = [inside + members for members in search.found]
        return Found(sets, gained + search.floor if finished else None)

    everything = pack(np.ones((1, n), np.bool_))
    solo = lane([], everything, budget.part(_SPARSE_SOLO * _SOLO_WORK))
    if solo.heaviest is not None or budget.exhausted:
        return solo
    # Each lane settles the busiest few vertices in its own way.
    cases: list[tuple[list[int], Bits]] = [([], everything)]
    while len(cases) < _LANES:
        cases.sort(key=lambda case: int(np.bitwise_count(case[1]).sum()))
        inside, candidates = cases.pop()
        free = unpack(candidates, n)
        v = int(np.argmax((np.bitwise_count(rows & candidates).sum(axis=1) + 1) * free[0]))
        free[0, v] = False
        cases += [(inside, pack(free)), ([*inside, v], pack(free) & ~rows[v])]
    share = budget.remaining / (_LANES // 2)  # The cases are uneven; most end early.
    jobs = [partial(lane, *case, budget.part(share)) for case in cases]
    return _merge([solo, *side_by_side(jobs, threads)], skip=1)


def _merge(lanes: list[Found], skip: int = 0) -> Found:
    """Return all the sets, and a proved weight if the lanes after ``skip`` all finished."""
    sets = [members for lane in lanes for members in lane.sets]
    weights = [lane.heaviest for lane in lanes[skip:] if lane.heaviest is not None]
    return Found(sets, max(weights) if len(weights) == len(lanes) - skip else None)
