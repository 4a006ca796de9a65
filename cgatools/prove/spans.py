"""Bounds from the span of a clique's colors: in order, they form a path with a gap at each step.

Give each vertex a width, so that half of one's and half of another's fit into their gap. The path
is then as long as the widths of all the colors, but for half of the first and of the last. With
one vertex this is its own span.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain, combinations_with_replacement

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
    spans, longest = Spans(constraints), 0
    several = np.flatnonzero(constraints.demands > 1).tolist()
    busiest = sorted(several, key=lambda v: (1 - spans.demands[v]) * spans.own[v])[:1]
    for span in chain([Span([(v, spans.own[v])]) for v in busiest], spans.cliques(budget)):
        if (length := spans.length(span)) > longest:
            longest = length
            yield spans.bound(span)


class Spans:
    """The steps that a path through colors must take under these constraints."""

    def __init__(self, constraints: Constraints) -> None:
        self._constraints, at = constraints, constraints.positions
        self._share_positions = at is not None and len(np.unique(at)) < len(at)
        self.gaps, self.demands = gaps_by_vertex(constraints), constraints.demands.tolist()
        self.own = list(map(self.step, constraints.own_gaps.tolist()))

    def step(self, gap: int) -> int:
        """A gap of 1 asks only for distinct colors, and two colors may have one position."""
        return 0 if gap == 1 and self._share_positions else gap

    def length(self, span: Span) -> int:
        return span.length(self.demands)

    def bound(self, span: Span) -> Bound:
        """Return the least number of colors of which two lie as far apart as the span is long."""
        length = self.length(span)
        if (at := self._constraints.positions) is not None:
            length = int((np.maximum.accumulate(at) - np.minimum.accumulate(at) < length).sum())
        return Bound(min(length, self._constraints.max_colors) + 1, "span", span)

    def cliques(self, budget: Budget) -> Iterator[Span]:
        """Yield greedy cliques: a center, a wide gap around it, and a narrow one elsewhere."""
        if budget.halted:
            return
        demands, own, centers = self.demands, self.own, heaviest_first(self._constraints)
        rank = {v: i for i, v in enumerate(centers)}
        for center in centers:
            near = self.gaps(center)
            ranked = sorted(near, key=lambda u: (-demands[u], rank[u]))
            levels = sorted({max(gap, 1 + self._share_positions) for gap in (1, *near.values())})
            levels = levels[:: -(-len(levels) // MOST_LEVELS)]
            for narrow, wide in reversed([*combinations_with_replacement(levels, 2)]):
                width = 2 * wide - narrow
                widths = [(center, min(width, own[center]) if demands[center] > 1 else width)]
                left = [u for u in ranked if near[u] >= wide]
                left, work = [u for u in left if demands[u] < 2 or own[u] >= narrow], len(ranked)
                while left and len(widths) < MOST_MEMBERS:
                    widths.append((left[0], narrow))
                    beside = self.gaps(left[0])
                    work += len(left) + len(beside) // 2
                    left = [u for u in left if beside.get(u, 0) >= narrow]
                if not budget.spend(WORK_PER_CLIQUE + WORK_PER_NEIGHBOR * work):
                    return
                if len(widths) > 1:
                    yield Span(widths)
