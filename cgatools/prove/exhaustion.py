"""Backtracking under every rule, which ends in a coloring or in the vertices to blame.

It jumps back to the last vertex that had a part in a failure, so those to blame are few.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np

from cgatools.budget import SECOND, Budget
from cgatools.problem.constraints import Constraints
from cgatools.records.types import Bound, Exhaustion

MOST_VERTICES = 500
"""The search recurses, and so does the checker's."""
MOST_SPACED_COLORS = 10_000
"""Under gaps no two colors are alike, and each is tried."""
LEAST_TRIMMING_WORK = SECOND // 10
"""For leaving vertices out of the blame, beside twice the work that found it."""

Colors = tuple[int, ...]


class _Stopped(Exception):
    pass


def exhaust(
    constraints: Constraints, vertices: list[int], k: int, budget: Budget
) -> dict[int, Colors] | Bound | None:
    """Return colors below k for the vertices, or a bound above k, or None if the budget ends.

    As far as the budget allows, no vertex of the bound can be left out.
    """
    before = budget.spent
    try:
        found = _Search(constraints, vertices, k, budget).run()
    except _Stopped:
        return None
    if isinstance(found, dict):
        return found
    trimming = budget.part(LEAST_TRIMMING_WORK + 2 * (budget.spent - before))
    try:
        for v in sorted(found):
            if v in found:
                fewer = _Search(constraints, sorted(found - {v}), k, trimming).run()
                found = fewer if isinstance(fewer, set) else found
    except _Stopped:
        pass
    return Bound(k + 1, "exhaustion", Exhaustion(sorted(found)))


class _Search:
    def __init__(
        self, constraints: Constraints, vertices: list[int], k: int, budget: Budget
    ) -> None:
        graph, self._listed, self._budget = constraints.graph, constraints.listed_colors, budget
        self._demands = {v: int(constraints.demands[v]) for v in vertices}
        self._held = {v: constraints.held.get(v, frozenset()) for v in vertices}
        self._own_gaps = {v: int(constraints.own_gaps[v]) for v in vertices}
        self._spaced, total = "gaps" in constraints.kinds, sum(self._demands.values())
        if self._spaced:
            k = k if constraints.positions is None else min(k, len(constraints.positions))
        if (k if self._spaced else total) > MOST_SPACED_COLORS:
            raise _Stopped
        colors = constraints.representative_colors(k, k if self._spaced else total)
        stated = constraints.positions if self._spaced else None
        self._places = range(k) if stated is None else stated.tolist()
        if not budget.spend(20_000 + len(vertices) * (5000 + 100 * len(colors))):
            raise _Stopped
        self._sizes = {v: int(constraints.sizes[v]) for v in vertices}
        inside = set(vertices)
        self._neighbors = {v: inside.intersection(graph.adjacent(v).tolist()) for v in vertices}
        self._wide: dict[int, dict[int, int]] = {v: {} for v in vertices}
        """The gaps above 1."""
        if constraints.gaps is not None:
            edges = np.column_stack((*graph.edges(), constraints.gaps))
            wide = (constraints.gaps > 1) & np.isin(edges[:, :2], vertices).all(axis=1)
            for u, v, gap in edges[wide].tolist():
                self._wide[u][v] = self._wide[v][u] = gap
        self._colors: dict[int, Colors] = {}
        self._lists = {v: [c for c in colors if constraints.may_take(v, c)] for v in vertices}
        self._classes: dict[int, list[int]] = {color: [] for color in colors}
        self._room = dict(zip(colors, constraints.capacities_of(colors).tolist(), strict=True))
        self._left = inside

    def run(self) -> dict[int, Colors] | set[int]:
        if (failure := self._extend()) is not None:
            return failure[1]
        return self._colors

    def _extend(self) -> tuple[set[int], set[int]] | None:
        """Return None, or the colored vertices behind the failure and all that had a part in it."""
        if not self._left:
            return None
        tests = sum(len(self._lists[v]) * (1 + len(self._wide[v])) for v in self._left)
        if not self._budget.spend(1000 * len(self._left) + 300 * tests):
            raise _Stopped
        v = min(self._left, key=self._urgency)
        blockers = {color: self._blockers(v, color) for color in self._lists[v]}
        causes, involved = {u for each in blockers.values() for u in each or ()}, {v}
        for colors in self._ways(v, [color for color, each in blockers.items() if each is None]):
            self._move(v, colors, 1)
            if (failure := self._extend()) is None:
                return None
            self._move(v, colors, -1)
            if v not in failure[0]:
                return failure
            causes |= failure[0] - {v}
            involved |= failure[1]
        return causes, involved | causes

    def _ways(self, v: int, free: list[int]) -> Iterator[Colors]:
        """Yield each set of the free colors that v may take. Of those alike, it takes the first."""
        held, gap = self._held[v], self._own_gaps[v]
        more = self._demands[v] - len(held)
        if more < 0 or not held.issubset(free):
            return
        alike = [c for c in free if not (self._spaced or self._classes[c] or c in self._listed)]
        others = sorted(set(free).difference(held, alike))
        for opened in range(min(more, len(alike)) + 1):
            for chosen in combinations(others, more - opened):
                if not self._budget.spend(1000 + 200 * more):
                    raise _Stopped
                colors = (*held, *chosen, *alike[:opened])
                places = sorted(self._places[c] for c in colors) if gap > 1 < len(colors) else []
                if all(b - a >= gap for a, b in pairwise(places)):
                    yield colors

    def _urgency(self, v: int) -> tuple[int, int, int, int]:
        choices = sum(self._blockers(v, color) is None for color in self._lists[v])
        return choices - self._demands[v], -self._sizes[v], -len(self._neighbors[v]), v

    def _blockers(self, v: int, color: int) -> list[int] | None:
        """Return the vertices that keep v from the color, or None if it may take it."""
        members = self._classes[color]
        if clashing := self._neighbors[v].intersection(members):
            return [min(clashing, key=members.index)]
        for u, gap in self._wide[v].items():
            for other in self._colors.get(u, ()):
                if abs(self._places[color] - self._places[other]) < gap:
                    return [u]
        return members if self._sizes[v] > self._room[color] else None

    def _move(self, v: int, colors: Colors, sign: int) -> None:
        self._left ^= {v}
        self._colors[v] = colors if sign > 0 else ()
        for color in colors:
            self._room[color] -= sign * self._sizes[v]
            if sign > 0:
                self._classes[color].append(v)
            else:
                self._classes[color].pop()
