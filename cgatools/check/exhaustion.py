"""Exhaustion certificates: every way of coloring a few vertices is tried."""

from __future__ import annotations

from cgatools.budget import Budget
from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted, Unfinished, Unverified, require_distinct
from cgatools.errors import counted

MOST_VERTICES = 500


def check_exhaustion(model: Model, vertices: list[int], lower: int, budget: Budget) -> None:
    require_distinct(model.graph, vertices, "its vertices")
    if len(vertices) > MOST_VERTICES:
        raise Unverified("it is too large to check")
    if lower and _Attempts(model, vertices, lower - 1, budget).succeed(frozenset(vertices)):
        raise Refuted(f"its vertices can be colored with {counted(lower - 1, 'color')}")


class _Attempts:
    def __init__(self, model: Model, vertices: list[int], k: int, budget: Budget) -> None:
        self._model, self._budget, graph = model, budget, model.graph
        self._sizes = {v: model.sizes[v] if model.sizes else 1 for v in vertices}
        self._neighbors = {v: set(graph.adjacent(v).tolist()) for v in vertices}
        self._named = sorted(color for color in model.listed_colors() if color < k)
        self._alike = k - len(self._named)
        """The colors that no list names. Here they are -1, -2, ..., and open in that order."""
        self._classes: dict[int, list[int]] = {}

    def succeed(self, left: frozenset[int]) -> bool:
        if not left:
            return True
        opened = sum(color < 0 for color in self._classes)
        colors = [*self._named, *range(-1, -1 - min(self._alike, opened + 1), -1)]
        if not self._budget.spend(500 * len(left) * (1 + len(colors))):
            raise Unfinished
        choices = {v: [color for color in colors if self._fits(v, color)] for v in left}
        v = min(left, key=lambda v: (len(choices[v]), -self._sizes[v], v))
        for color in choices[v]:
            self._classes.setdefault(color, []).append(v)
            if self.succeed(left - {v}):
                return True
            self._classes[color].pop()
            if not self._classes[color]:
                del self._classes[color]
        return False

    def _fits(self, v: int, color: int) -> bool:
        members = self._classes.get(color, [])
        if not self._model.may_take(v, color) or not self._neighbors[v].isdisjoint(members):
            return False
        return not self._model.excess([v, *members], self._model.capacity_of(color))
