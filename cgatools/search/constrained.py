"""Greedy colorings and balanced ones that keep the constraints."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.problem.constraints import Constraints
from cgatools.search._chains import Balancing
from cgatools.search._constrained import FirstFit, VertexWeighting

WORK_PER_PAIR, MOST_WORK, WORK_PER_EDGE = MILLISECOND / 10, 2 * SECOND, 1000
"""Balancing gets work for each pair of vertices, up to a limit, and more for long chains."""
COOLING = (0.0, 1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0)
"""Of each stage of a cycle, as shares of its heat. Where it is 0, the search only descends."""
HEATS = (4.0, 32.0)
"""In squares of the mean size. Cycles alternate: tight rules need the hotter to move at all."""
FIRST_STAGE, STAGE_GROWTH = 1 / 200, 1.5
"""The share of the work for a stage. Short cycles come first, as most loads even out at once."""
LARGEST_TABLE = 200_000_000
"""Of vertices by colors, at a byte each."""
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


def balanced(constraints: Constraints, colors: Ints, seed: int, budget: Budget) -> Iterator[Ints]:
    """Yield ever more even colorings in the same colors, by cycles of annealing."""
    graph, sizes, k = constraints.graph, constraints.sizes, int(colors.max(initial=0)) + 1
    listed = "lists" in constraints.kinds
    if k == 1 or (listed and graph.n * k > LARGEST_TABLE):
        return
    allowed = constraints.allowed_table(range(k)) if listed else None
    search = Balancing(graph, k, seed, allowed, sizes, constraints.capacities_of(range(k)))
    search.start(colors)
    budget = budget.part(min(WORK_PER_PAIR * graph.n**2, MOST_WORK) + WORK_PER_EDGE * graph.m)
    stage, least = FIRST_STAGE * budget.limit, None
    for heat in cycle(HEATS):
        for warmth in COOLING:
            search.run(heat * warmth * float(sizes.mean()) ** 2, budget.part(stage))
            loads = search.loads()
            squares = sum(load * load for load in loads)
            if not warmth and (least is None or squares < least):
                least = squares
                yield search.colors()
                if max(loads) - min(loads) <= 1:
                    return
        if budget.exhausted:
            return
        stage *= STAGE_GROWTH
