"""Greedy colorings that keep the constraints."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import SECOND, Budget
from cgatools.problem.constraints import Constraints
from cgatools.search._constrained import FirstFit, VertexWeighting

MENDING_WORK, MENDING_TABLE = SECOND // 5, 10_000_000
"""To place the vertices of a start that fit nowhere, with a table of vertices by colors."""


def first_fit(
    constraints: Constraints, preferred: Ints | None = None, by_size: bool = True, k: int = 0
) -> Ints:
    """Return a coloring that keeps the constraints, with -1 where no color fitted.

    A vertex keeps its preferred color if it can. Presets and short lists go first, then large sizes
    or deep cores. With ``k``, the colors are the first k.
    """
    graph, allowed, k = constraints.graph, constraints.allowed, k or constraints.max_written_colors
    choices = np.full(graph.n, graph.n + len(constraints.listed_colors))
    choices[list(allowed)] = [len(colors) for colors in allowed.values()]
    choices[list(constraints.required)] = 0
    sizes = constraints.sizes * (by_size and constraints.capacity is not None)
    order = np.lexsort((-np.argsort(graph.peeling[0]), -sizes, choices))
    search = FirstFit(graph, k, 0, None, constraints.sizes, constraints.capacities_of(range(k)))
    return search.run(
        constraints, order, [-1] * graph.n if preferred is None else preferred.tolist()
    )


def mended_within(constraints: Constraints, colors: Ints, all_colored: bool) -> Ints:
    """Return a coloring in the palette that keeps the constraints, and most of these colors.

    Vertices that fit nowhere stay uncolored. With ``all_colored``, they push others aside first.
    """
    k, preferred = constraints.max_colors, colors.copy()
    for v in constraints.required:
        preferred[v] = min(constraints.allowed[v], default=-1)
    colors = first_fit(constraints, preferred, k=k)
    if all_colored and colors.min(initial=0) < 0 and len(colors) * k <= MENDING_TABLE:
        search = VertexWeighting(constraints, list(range(k)), colors.astype(np.int64), 0)
        search.run(Budget(MENDING_WORK))
        return colors if search.num_uncolored else search.colors()
    return colors
