"""Backtracking under every rule, which ends in a coloring or in the vertices to blame.

It jumps back to the last vertex that had a part in a failure, so those to blame are few.
"""

from __future__ import annotations

from cgatools.budget import SECOND, Budget
from cgatools.problem.constraints import Constraints
from cgatools.records.types import Bound, Exhaustion

MOST_VERTICES = 500
"""The search recurses, and so does the checker's."""
LEAST_TRIMMING_WORK = SECOND // 10
"""For leaving vertices out of the blame, beside twice the work that found it."""


class _Stopped(Exception):
    pass


def exhaust(
    constraints: Constraints, vertices: list[int], k: int, budget: Budget
) -> dict[int, int] | Bound | None:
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
        colors = constraints.representative_colors(k, len(vertices))
        if not budget.spend(20_000 + len(vertices) * (5000 + 100 * len(colors))):
            raise _Stopped
        self._sizes = {v: int(constraints.sizes[v]) for v in vertices}
        inside = set(vertices)
        self._neighbors = {v: inside.intersection(graph.adjacent(v).tolist()) for v in vertices}
        self._lists = {v: [c for c in colors if constraints.may_take(v, c)] for v in vertices}
        self._classes: dict[int, list[int]] = {color: [] for color in colors}
        self._room = dict(zip(colors, constraints.capacities_of(colors).tolist(), strict=True))
        self._left = inside

    def run(self) -> dict[int, int] | set[int]:
        if (failure := self._extend()) is not None:
            return failure[1]
        return {v: color for color, members in self._classes.items() for v in members}

    def _extend(self) -> tuple[set[int], set[int]] | None:
        """Return None, or the colored vertices behind the failure and all that had a part in it."""
        if not self._left:
            return None
        if not self._budget.spend(sum(1000 + 300 * len(self._lists[v]) for v in self._left)):
            raise _Stopped
        v = min(self._left, key=self._urgency)
        causes, involved, opened = set[int](), {v}, False
        for color in self._lists[v]:
            if (blockers := self._blockers(v, color)) is not None:
                causes.update(blockers)
                continue
            if not self._classes[color] and color not in self._listed:
                if opened:  # It is as good as the empty color that was just tried.
                    continue
                opened = True
            self._move(v, color, 1)
            if (failure := self._extend()) is None:
                return None
            self._move(v, color, -1)
            if v not in failure[0]:
                return failure
            causes |= failure[0] - {v}
            involved |= failure[1]
        return causes, involved | causes

    def _urgency(self, v: int) -> tuple[int, int, int, int]:
        choices = sum(self._blockers(v, color) is None for color in self._lists[v])
        return choices, -self._sizes[v], -len(self._neighbors[v]), v

    def _blockers(self, v: int, color: int) -> list[int] | None:
        """Return the vertices that keep v from the color, or None if it may take it."""
        members = self._classes[color]
        if clashing := self._neighbors[v].intersection(members):
            return [min(clashing, key=members.index)]
        return members if self._sizes[v] > self._room[color] else None

    def _move(self, v: int, color: int, sign: int) -> None:
        self._room[color] -= sign * self._sizes[v]
        self._left ^= {v}
        if sign > 0:
            self._classes[color].append(v)
        else:
            self._classes[color].pop()
