"""A least imbalance: the most even loads, were all but a few vertices free to be cut up."""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from cgatools.arrays import Longs
from cgatools.problem.problem import Problem
from cgatools.prove.fixed import FREE, leaders_and_colors
from cgatools.records.types import CostBound, EvenLoads


def even_loads(problem: Problem) -> CostBound:
    """Return the better bound: from the k largest vertices, or from fixed ones and capacities."""
    constraints, k = problem.constraints, problem.constraints.max_colors
    unit = int(np.gcd.reduce(constraints.sizes)) or 1
    sizes, colors = constraints.sizes // unit, leaders_and_colors(problem)[1]
    total = int(sizes @ constraints.demands)
    largest, fixed = np.zeros((2, k), np.int64)
    largest[: len(sizes)] = np.sort(sizes)[::-1][:k]
    np.add.at(fixed, colors[colors != FREE], sizes[colors != FREE])
    limits = [(largest, np.full(k, total)), (fixed, constraints.capacities_of(range(k)) // unit)]
    loads = max((unit * _poured(total, *pair) for pair in limits), key=lambda loads: loads @ loads)
    return CostBound(int(loads @ loads), "loads", EvenLoads(loads.tolist()))


def _poured(total: int, least: Longs, most: Longs) -> Longs:
    """Return the most even whole loads between these limits."""
    level = bisect_left(range(total), total, key=lambda level: np.clip(level, least, most).sum())
    loads: Longs = np.clip(level, least, most)
    loads[np.flatnonzero((loads == level) & (loads > least))[: loads.sum() - total]] -= 1
    return loads
