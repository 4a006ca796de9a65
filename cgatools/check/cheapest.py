"""A least cost of method ``search``: the checker finds the cheapest coloring for itself."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from cgatools.arrays import Longs
from cgatools.budget import Budget
from cgatools.check._cheapest import NEVER, Cheapest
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
    overflows = cost.largest(model.problem) > LARGEST_INTEGER
    if overflows or n > MOST_FREE or colors > MOST_COLORS or colors << n > MOST_ENTRIES:
        raise Unverified("it is too large to check")
    search, unit = tables.search()
    enough = min(max(0, math.ceil((claimed - tables.settled) / unit)), NEVER)
    if (least := search.run(enough, budget)) is None:
        raise Unfinished
    return tables.settled + least * unit


def _sums(values: Sequence[int]) -> Longs:
    """Return the sum of each subset. Bit i of its place says whether it has value i."""
    sums = np.zeros(1, np.int64)
    for value in values:
        sums = np.concatenate((sums, sums + value))
    return sums


class _Tables:
    """What the fixed vertices cost, and what each set of the others adds in each color."""

    def __init__(self, model: Model, k: int) -> None:
        self._model, objective, fixed = model, model.problem.objective, model.fixed
        self.free = sorted({model.leader(v) for v in range(model.graph.n) if v not in fixed})
        if isinstance(objective, Proximity):
            self.colors = sorted(range(k), key=model.position)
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

    def search(self) -> tuple[Cheapest, Fraction]:
        """Return the search, and what one of its whole units is to the user."""
        model, free, colors = self._model, self.free, self.colors
        objective, scale = model.problem.objective, model.problem.scale
        per_price = math.lcm(*(p.denominator for p in getattr(objective, "penalties", ())))
        prices = {c: {d: int(edge_price(model, c, d) * per_price) for d in colors} for c in colors}
        sizes, rows = _sums([model.sizes[v] for v in free]), []
        weights = np.array([_sums([self._between[u, v] for u in free]) for v in free])
        inside = np.concatenate([[0], *(weights[i, : 1 << i] for i in range(len(free)))])
        for i in range(len(free)):
            inside[1 << i : 2 << i] += inside[: 1 << i]
        neighbors = {v: set(model.graph.adjacent(v).tolist()) for v in free}
        taken = {v: set(map(model.fixed.get, neighbors[v])) for v in free}
        for color in colors:
            price, load = prices[color], self._loads[color]
            row = _sums([sum(w * price[d] for d, w in self._to_color[v].items()) for v in free])
            row += sizes * (sizes + 2 * load) if self._squares else inside * price[color]
            barred = _sums([color in taken[v] or not model.may_take(v, color) for v in free]) > 0
            if (capacity := model.capacity_of(color)) is not None:
                barred |= sizes + load > capacity
            rows.append(np.where(barred, NEVER, row))
        must = _sums([v in model.required or not objective.allows_uncolored for v in free])
        friends = [sum(1 << i for i, u in enumerate(free) if u not in neighbors[v]) for v in free]
        search = Cheapest(
            np.array(rows),
            np.where(must, NEVER, sizes),
            weights.T.copy(),
            np.array([list(price.values()) for price in prices.values()]),
            np.array(friends),
        )
        units = self._per_weight * per_price if self._weighs_edges else scale ** (1 + self._squares)
        return search, Fraction(1, units)
