"""Bounds from the span of a clique's colors: in order, they form a path with a gap at each step.

Give each vertex a width, so that half of one's and half of another's fit into their gap. The path
is then as long as the widths of all the colors, but for half of the first and of the last. With
one vertex this is its own span, and with a wide one among narrow ones it is the bound of Gamst,
"Some lower bounds for a class of frequency assignment problems".
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from cgatools.budget import Budget
from cgatools.problem.constraints import Constraints
from cgatools.records.types import Bound, Span

MOST_MEMBERS = 300
"""Of a clique. Every pair of them is checked."""
MOST_LEVELS = 10
"""Of the different gaps at one vertex. Each pair of them is tried."""
WORK_PER_CLIQUE, WORK_PER_NEIGHBOR = 20_000, 200


def gaps_by_vertex(constraints: Constraints) -> Callable[[int], dict[int, int]]:
    """Return the function that gives a vertex's neighbors, each with its gap."""
    graph = constraints.graph

    @cache
    def around(v: int) -> dict[int, int]:
        gaps = constraints.arc_gaps[graph.starts[v] : graph.starts[v + 1]]
        return dict(zip(graph.adjacent(v).tolist(), gaps.tolist(), strict=True))

    return around


def heaviest_first(constraints: Constraints) -> list[int]:
    """Return the vertices by the sum of the gaps to all the colors around them, and their own."""
    (tails, heads), demands = constraints.graph.edges(), constraints.demands.astype(float)
    around = (demands - 1) * constraints.own_gaps
    for ours, theirs in (tails, heads), (heads, tails):
        around += np.bincount(ours, constraints.edge_gaps * demands[theirs], len(around))
    order: list[int] = np.argsort(-around, kind="stable").tolist()
    return order


def span_bounds(constraints: Constraints, budget: Budget) -> Iterator[Bound]:
    """Yield the longest span of one vertex, and then ever longer ones of cliques."""
    demands, positions = constraints.demands, constraints.positions
    # A gap of 1 asks only for distinct colors, and two colors may have one position.
    narrowest = 1 if positions is None or len(set(positions.tolist())) == len(positions) else 2
    own = np.where(constraints.own_gaps < narrowest, 0, constraints.own_gaps)
    v = int(((demands - 1) * own).argmax())
    if longest := max(0, int((demands[v] - 1) * own[v])):
        yield _bound(constraints, [(v, int(own[v]))], longest)
    counts = demands.tolist()
    for widths in _cliques(constraints, own.tolist(), narrowest, budget):
        if (length := Span(widths).length(counts)) > longest:
            longest = length
            yield _bound(constraints, widths, length)


def _bound(constraints: Constraints, widths: list[tuple[int, int]], length: int) -> Bound:
    """Return the least number of colors of which two lie so far apart."""
    lower = length + 1
    if (at := constraints.positions) is not None:
        spans = np.maximum.accumulate(at) - np.minimum.accumulate(at)
        lower = 1 + int((spans < length).sum())
    return Bound(min(lower, constraints.max_colors + 1), "span", Span(widths))


def _cliques(
    constraints: Constraints, own: list[int], narrowest: int, budget: Budget
) -> Iterator[list[tuple[int, int]]]:
    """Yield cliques with widths: a center, a wide gap around it, and a narrow one elsewhere."""
    gaps, demands = gaps_by_vertex(constraints), constraints.demands.tolist()
    centers = heaviest_first(constraints)
    rank = {v: i for i, v in enumerate(centers)}
    for center in centers:
        near = gaps(center)
        ranked = sorted(near, key=lambda u: (-demands[u], rank[u]))
        levels = sorted({max(gap, narrowest) for gap in (1, *near.values())})
        levels = levels[:: -(-len(levels) // MOST_LEVELS)]
        for narrow, wide in combinations_with_replacement(levels, 2):
            width = 2 * wide - narrow
            if demands[center] > 1:
                width = min(width, own[center])
            widths, work = [(center, width)], len(ranked)
            left = [u for u in ranked if near[u] >= wide and (demands[u] < 2 or own[u] >= narrow)]
            while left and len(widths) < MOST_MEMBERS:
                widths.append((left[0], narrow))
                beside, work = gaps(left[0]), work + len(left)
                left = [u for u in left if beside.get(u, 0) >= narrow]
            if not budget.spend(WORK_PER_CLIQUE + WORK_PER_NEIGHBOR * work):
                return
            if len(widths) > 1:
                yield widths
