"""What the rules settle before any search for a least cost."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.problem.problem import Problem

FREE = -1


def leaders_and_colors(problem: Problem) -> tuple[Ints, Ints]:
    """Return each vertex's leader, and the color that it has in every coloring, or ``FREE``."""
    constraints, n = problem.constraints, problem.graph.n
    k = constraints.max_colors
    colors = np.full(n, 0 if k == 1 else FREE, np.int32)
    for v, closed in constraints.forbidden.items():
        if len(closed) >= k - 1 and len(left := set(range(k)) - closed) == 1:
            colors[v] = left.pop()
    for v, listed in constraints.allowed.items():
        if len(left := {color for color in listed if color < k}) == 1:
            colors[v] = left.pop()
    if problem.objective.allows_uncolored:
        colors[~np.isin(np.arange(n), list(constraints.required))] = FREE
    leaders = problem.complete(np.arange(n, dtype=np.int32))
    return leaders, colors[leaders]
