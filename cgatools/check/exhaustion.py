"""Exhaustion certificates: every way of coloring a few vertices is tried."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from cgatools.budget import Budget
from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted, Unfinished, Unverified, require_distinct
from cgatools.errors import counted
from cgatools.problem.rules.palette import Palette

MOST_VERTICES, MOST_COLORS = 500, 10_000


def check_exhaustion(model: Model, vertices: list[int], lower: int, budget: Budget) -> None:
    require_distinct(model.graph, vertices, "its vertices")
    k, spaced = lower - 1, model.widest_gap > 1
    if spaced and (palette := model.problem.rule(Palette)):
        k = min(k, len(palette.names))
    colors = k if spaced else sum(map(model.demand, vertices))
    if len(vertices) > MOST_VERTICES or colors > MOST_COLORS:
        raise Unverified("it is too large to check")
    if lower and _Attempts(model, vertices, k, budget).succeed(frozenset(vertices)):
        raise Refuted(f"its vertices can be colored with {counted(lower - 1, 'color')}")


class _Attempts:
    def __init__(self, model: Model, vertices: list[int], k: int, budget: Budget) -> None:
        self._model, self._budget, graph = model, budget, model.graph
        self._sizes = {v: model.sizes[v] if model.sizes else 1 for v in vertices}
        self._neighbors = {v: set(graph.adjacent(v).tolist()) for v in vertices}
        self._wide = {
            v: {u: gap for u in near if (gap := model.gaps.get((min(u, v), max(u, v))))}
            for v, near in self._neighbors.items()
        }
        self._held = {
            v: model.held.get(v, set()) if model.demand(v) > 1 else set() for v in vertices
        }
        self._lacking = {v: model.demand(v) - len(held) for v, held in self._held.items()}
        if model.problem.objective.allows_uncolored:
            self._lacking |= dict.fromkeys(set(vertices) - model.required, 0)
        named = range(k) if model.widest_gap > 1 else model.listed_colors()
        self._named = sorted(color for color in named if color < k)
        self._alike = k - len(self._named)
        """The colors that no rule tells apart. They are -1, -2, ..., and open in that order."""
        self._classes: dict[int, list[int]] = {}
        self._colors: dict[int, list[int]] = {}

    def succeed(self, left: frozenset[int]) -> bool:
        if not left:
            return True
        opened = sum(color < 0 for color in self._classes)
        colors = [*self._named, *range(-1, -1 - opened, -1)]
        self._spend(500 * sum((2 + len(colors)) * (1 + len(self._wide[v])) for v in left))
        choices = {v: [color for color in colors if self._fits(v, color)] for v in left}
        new = range(-1 - opened, -1 - self._alike, -1)
        fresh = {v: new[: self._lacking[v]] if new and self._fits(v, new[0]) else [] for v in left}
        spare = {v: len(choices[v]) + len(fresh[v]) - self._lacking[v] for v in left}
        v = min(left, key=lambda v: (spare[v], -self._sizes[v], v))
        for own in self._ways(v, choices[v], list(fresh[v])):
            self._colors[v] = own
            for color in own:
                self._classes.setdefault(color, []).append(v)
            if self.succeed(left - {v}):
                return True
            for color in self._colors.pop(v):
                self._classes[color].pop()
                if not self._classes[color]:
                    del self._classes[color]
        return False

    def _ways(self, v: int, choices: list[int], fresh: list[int]) -> Iterator[list[int]]:
        """Yield the sets of colors for v: those it holds, some choices and the first fresh ones."""
        model, held, lacking = self._model, self._held[v], self._lacking[v]
        others, gap = [color for color in choices if color not in held], model.own_gaps.get(v, 1)
        for count in range(len(fresh) + 1) if held.issubset(choices) and lacking >= 0 else ():
            for chosen in combinations(others, lacking - count):
                self._spend(1000 * (1 + lacking))
                own = [*held, *chosen, *fresh[:count]]
                if gap <= 1 or len(own) < 2 or model.too_close(own, own, gap) == len(own):
                    yield own

    def _fits(self, v: int, color: int) -> bool:
        model, members = self._model, self._classes.get(color, [])
        if not model.may_take(v, color) or not self._neighbors[v].isdisjoint(members):
            return False
        for u, gap in self._wide[v].items():
            if any(model.are_close(color, other, gap) for other in self._colors.get(u, ())):
                return False
        return not model.excess([v, *members], model.capacity_of(color))

    def _spend(self, work: int) -> None:
        if not self._budget.spend(work):
            raise Unfinished
