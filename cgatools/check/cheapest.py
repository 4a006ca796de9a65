"""A least cost of method ``search``: the checker finds the cheapest coloring for itself."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from cgatools.arrays import Longs
from cgatools.budget import Budget
from cgatools.check._cheapest import NEVER, Classes, Placings
from cgatools.check.costs import edge_price
from cgatools.check.rules import Model
from cgatools.check.verdicts import Unfinished, Unverified
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.objective import Cost
from cgatools.records.types import LARGEST_INTEGER

MOST_FREE, MOST_COLORS, MOST_ENTRIES = 16, 1000, 2**22


def cheapest(model: Model, cost: Cost, claimed: Fraction, budget: Budget) -> Fraction:
    """Return the least cost of a coloring that counts, or no less than is claimed."""
    tables = _Tables(model, cost.k)
    n, colors = len(tables.free), len(tables.colors)
    if not n:
        return tables.settled
    overflows = cost.largest(model.problem, model.problem.constraints.demands) > LARGEST_INTEGER
    if overflows or n > MOST_FREE or colors > MOST_COLORS or colors << n > MOST_ENTRIES:
        raise Unverified("it is too large to check")
    if isinstance(cost, Proximity):
        return tables.settled + tables.by_vertices(cost, claimed - tables.settled, budget)
    return tables.settled + tables.by_classes(budget)


def _sums(values: Sequence[int]) -> Longs:
    """Return the sum of each subset. Bit i of its place says whether it has value i."""
    sums = np.zeros(1, np.int64)
    for value in values:
        sums = np.concatenate((sums, sums + value))
    return sums


def _pair_sums(values: Sequence[Sequence[int]]) -> Longs:
    """Return the sum over the pairs within each subset."""
    sums = np.zeros(1, np.int64)
    for i, row in enumerate(values):
        sums = np.concatenate((sums, sums + _sums(row[:i])))
    return sums


class _Tables:
    """What the fixed vertices cost, and how the others depend on them and on each other."""

    def __init__(self, model: Model, k: int) -> None:
        self._model, objective, fixed = model, model.problem.objective, model.fixed
        self.free = sorted({model.leader(v) for v in range(model.graph.n) if v not in fixed})
        if isinstance(objective, Proximity):
            self.colors = list(range(k))
        else:
            named = {color for color in model.listed_colors() if color < k}
            alike = [color for color in range(k) if color not in named]
            self.colors = [*named, *alike[: len(self.free)]]
        self._loads = Counter[int]()
        for v, color in fixed.items():
            self._loads[color] += model.sizes[v]
        self._squares = isinstance(objective, Imbalance)
        self._weighs_edges = not (self._squares or objective.allows_uncolored)
        squares = self._squares * sum(load * load for load in self._loads.values())
        self.settled = Fraction(squares, model.problem.scale**2)
        self._between = Counter[tuple[int, int]]()
        """The weight between two free vertices, both ways round."""
        self._to_color: dict[int, Counter[int]] = {v: Counter() for v in self.free}
        """The weight from a free vertex to the fixed ones of each color."""
        self._per_weight = math.lcm(*{w.denominator for w in model.weights.values()})
        if self._weighs_edges:
            self._sort_edges()

    @cached_property
    def _neighbors(self) -> dict[int, set[int]]:
        return {v: set(self._model.graph.adjacent(v).tolist()) for v in self.free}

    @cached_property
    def _taken(self) -> dict[int, set[int | None]]:
        """The colors of each free vertex's fixed neighbors."""
        return {v: set(map(self._model.fixed.get, near)) for v, near in self._neighbors.items()}

    def _sort_edges(self) -> None:
        model, fixed, settled = self._model, self._model.fixed, Counter[tuple[int, int]]()
        for ends, weight in model.weights.items():
            u, v = sorted(map(model.leader, ends), key=fixed.__contains__)
            whole = int(weight * self._per_weight)
            if u in fixed or u == v:
                settled[fixed.get(u, 0), fixed.get(v, 0)] += whole
            elif v in fixed:
                self._to_color[u][fixed[v]] += whole
            else:
                self._between[u, v] = self._between[v, u] = self._between[u, v] + whole
        total = sum(edge_price(model, *colors) * whole for colors, whole in settled.items())
        self.settled += Fraction(total, self._per_weight)

    def _is_open(self, v: int, color: int) -> bool:
        return color not in self._taken[v] and self._model.may_take(v, color)

    def _space(self, color: int) -> int:
        capacity = self._model.capacity_of(color)
        return NEVER if capacity is None else capacity - self._loads[color]

    def by_classes(self, budget: Budget) -> Fraction:
        """Return the least that the free vertices add, where classes cost nothing between them."""
        model, free, objective = self._model, self.free, self._model.problem.objective
        sizes = _sums([model.sizes[v] for v in free])
        inside = _pair_sums([[self._between[u, v] for u in free] for v in free])
        unstable = _pair_sums([[u in self._neighbors[v] for u in free] for v in free]) > 0
        must = _sums([v in model.required or not objective.allows_uncolored for v in free])
        least, search = np.where(must, NEVER, sizes), Classes()
        for color in self.colors:
            cost = inside + _sums([self._to_color[v][color] for v in free])
            cost = sizes * (sizes + 2 * self._loads[color]) if self._squares else cost
            barred = unstable | (sizes > self._space(color))
            barred |= _sums([not self._is_open(v, color) for v in free]) > 0
            if not search.add_color(least, np.where(barred, NEVER, cost), budget):
                raise Unfinished
        per_size = model.problem.scale ** (1 + self._squares)
        return Fraction(int(least[-1]), self._per_weight if self._weighs_edges else per_size)

    def by_vertices(self, objective: Proximity, enough: Fraction, budget: Budget) -> Fraction:
        """Return the least proximity that the free vertices add, or no less than enough."""
        model, colors = self._model, self.colors
        per_price = math.lcm(*(penalty.denominator for penalty in objective.penalties))
        prices = [[int(edge_price(model, c, d) * per_price) for d in colors] for c in colors]
        free: list[int] = []
        while waiting := [v for v in self.free if v not in free]:
            # The search starts from the last. Those with heavy edges to it should come soon.
            counted = [*free * len(self.free), *self.free]
            pull = {v: sum(self._between[u, v] for u in counted) for v in waiting}
            free.insert(0, max(waiting, key=pull.__getitem__))

        def toll(v: int, color: int) -> int:
            to_fixed = sum(w * prices[color][other] for other, w in self._to_color[v].items())
            return to_fixed if self._is_open(v, color) else NEVER

        search = Placings(
            np.array([[self._between[u, v] for u in free] for v in free]),
            np.array([[int(u in self._neighbors[v]) for u in free] for v in free]),
            np.array(prices),
            np.array([model.sizes[v] for v in free]),
            np.array([self._space(color) for color in colors]),
        )
        tolls = np.array([[toll(v, color) for color in colors] for v in free])
        units = self._per_weight * per_price
        least = search.run(tolls, min(max(0, math.ceil(enough * units)), NEVER), budget)
        if least is None:
            raise Unfinished
        return Fraction(least, units)
