"""A least cost of method ``search``: the checker finds the cheapest coloring for itself."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from cgatools.arrays import Longs
from cgatools.budget import Budget
from cgatools.check._cheapest import NEVER, Classes, Placings
from cgatools.check.costs import penalty
from cgatools.check.rules import Model, Pair
from cgatools.check.verdicts import Unfinished, Unverified
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.objective import Cost
from cgatools.records.types import LARGEST_INTEGER

MOST_FREE, MOST_COLORS, MOST_ENTRIES = 16, 1000, 2**22


def cheapest(model: Model, cost: Cost, claimed: Fraction, budget: Budget) -> Fraction:
    """Return the least cost of a coloring that counts, or no less than is claimed."""
    tables = _Tables(model, cost)
    n, colors, unit = len(tables.free), len(tables.colors), tables.unit
    if not n:
        return Fraction(tables.settled, unit)
    overflows = (
        cost.largest(model.problem, np.array([1, *model.demands.values()])) > LARGEST_INTEGER
    )
    entries = (n * colors) ** 2 if tables.by_distance else colors << n
    if overflows or colors > MOST_COLORS or entries > MOST_ENTRIES:
        raise Unverified("it is too large to check")
    if tables.by_distance:
        added = tables.by_vertices(math.ceil(claimed * unit) - tables.settled, budget)
    else:
        added = tables.by_classes(budget)
    return Fraction(tables.settled + added, unit)


def _sums(values: Sequence[int]) -> Longs:
    """Return the sum of each subset, or ``NEVER``. Bit i of its place says if it has value i."""
    sums = np.zeros(1, np.int64)
    for value in values:
        sums = np.concatenate((sums, np.minimum(sums + value, NEVER)))
    return sums


def _pair_sums(values: Sequence[Sequence[int]]) -> Longs:
    """Return the sum over the pairs within each subset, or ``NEVER``."""
    sums = np.zeros(1, np.int64)
    for i, row in enumerate(values):
        sums = np.concatenate((sums, np.minimum(sums + _sums(row[:i]), NEVER)))
    return sums


class _Tables:
    """What the fixed colors cost, and what each further one adds, in whole parts of ``unit``."""

    def __init__(self, model: Model, cost: Cost) -> None:
        self._model, self._cost = model, cost
        self._fixed = {v: self._colors_had(v) for v in map(model.leader, range(model.graph.n))}
        lacking = {v: model.demand(v) - len(had) for v, had in self._fixed.items()}
        self.free = [v for v, more in lacking.items() for _ in range(min(more, MOST_FREE + 1))]
        """Each leader, once for each color that it lacks."""
        if len(self.free) > MOST_FREE:
            raise Unverified("it is too large to check")
        soft_gaps = cost.allows_clashes and max(model.stated_gaps.values(), default=1) > 1
        self.by_distance = isinstance(cost, Proximity) or model.widest_gap > 1 or soft_gaps
        named = {color for color in model.listed_colors() if color < cost.k}
        alike = [color for color in range(cost.k) if color not in named]
        self.colors = [*named, *(alike if self.by_distance else alike[: len(self.free)])]
        self._loads = Counter[int]()
        for v, had in self._fixed.items():
            self._loads.update(dict.fromkeys(had, model.sizes[v]))
        self._squares = isinstance(cost, Imbalance)
        self.settled = self._squares * sum(load * load for load in self._loads.values())
        self.unit = model.problem.scale ** (1 + self._squares)
        self._edges: dict[Pair, Counter[int]] = defaultdict(Counter)
        """The weight between two leaders for each gap. It is there both ways round."""
        self._penalties: list[int] = []
        if cost.weighs_edges:
            self._take_edges()

    def _colors_had(self, v: int) -> list[int]:
        model = self._model
        if model.demand(v) == 1:
            return [model.fixed[v]] if v in model.fixed else []
        return sorted(model.held.get(v, ()))

    def _take_edges(self) -> None:
        model, cost = self._model, self._cost
        per_weight = math.lcm(*{weight.denominator for weight in model.weights.values()})
        per_price = math.lcm(*(penalty.denominator for penalty in cost.penalties))
        self.unit = per_weight * per_price
        if isinstance(cost, Proximity):
            distances = range(len(cost.penalties) + 2)
            self._penalties = [int(penalty(cost, d) * per_price) for d in distances]
        for ends, weight in model.weights.items():
            (u, v), whole = map(model.leader, ends), int(weight * per_weight)
            gap, ours, theirs = model.stated_gaps.get(ends, 1), self._fixed[u], self._fixed[v]
            self.settled += whole * sum(self._price(c, d, gap) for c, d in product(ours, theirs))
            if u == v:  # Both ends will have each color that the group lacks.
                self.settled += whole * (model.demand(u) - len(ours)) * self._price(0, 0, gap)
            if u in self.free or v in self.free:
                self._edges[u, v][gap] += whole
                self._edges[v, u][gap] += whole

    def _price(self, color: int, other: int, gap: int) -> int:
        """Return what a unit of weight costs between two colors."""
        if not self._penalties:
            return self._model.are_close(color, other, gap)
        distance = abs(self._model.position(color) - self._model.position(other))
        return self._penalties[min(distance, len(self._penalties) - 1)]

    def _between(self, u: int, v: int, pairs: Sequence[Pair]) -> Longs:
        """Return what a color of u and one of v cost together, for each of these pairs of them."""
        model, weights = self._model, self._edges.get((u, v), Counter())
        gap = model.gap_between(u, v)
        costs = [
            NEVER
            if gap and model.are_close(c, d, gap)
            else sum(weight * self._price(c, d, soft) for soft, weight in weights.items())
            for c, d in pairs
        ]
        return np.array(costs, np.int64)

    def _shared_load(self, u: int, v: int) -> int:
        """Return what two vertices in one color add to its square, beside their own squares."""
        return self._squares * 2 * self._model.sizes[u] * self._model.sizes[v]

    def _tolls(self, v: int, budget: Budget) -> list[int]:
        """Return what v would add in each color, beside the fixed ones, and last in none."""
        model, size = self._model, self._model.sizes[v]
        squares = [self._squares * size * (size + 2 * self._loads[c]) for c in self.colors]
        tolls = np.where([model.may_take(v, c) for c in self.colors], squares, NEVER)
        near = {v, *model.graph.adjacent(v).tolist(), *(u for w, u in self._edges if w == v)}
        fixed = [(u, other) for u in near for other in self._fixed.get(u, ())]
        for u, other in fixed:
            if not budget.spend(5000 + 1000 * len(self.colors)):
                raise Unfinished
            tolls += self._between(v, u, [(c, other) for c in self.colors])
            tolls = np.minimum(tolls, NEVER)
        may_go_without = self._cost.allows_uncolored and v not in model.required
        return [*tolls.tolist(), size if may_go_without else NEVER]

    def _space(self, color: int) -> int:
        capacity = self._model.capacity_of(color)
        return NEVER if capacity is None else capacity - self._loads[color]

    def by_classes(self, budget: Budget) -> int:
        """Return the least that the free vertices add, where classes cost nothing between them."""
        free, search = self.free, Classes()
        *by_color, without = zip(*(self._tolls(v, budget) for v in free), strict=True)
        sizes, least = _sums([self._model.sizes[v] for v in free]), _sums(without)
        inside = _pair_sums(
            [
                [self._between(u, v, [(0, 0)])[0] + self._shared_load(u, v) for u in free]
                for v in free
            ]
        )
        for color, tolls in zip(self.colors, by_color, strict=True):
            cost = np.minimum(inside + _sums(tolls), NEVER)
            if not search.add_color(
                least, np.where(sizes > self._space(color), NEVER, cost), budget
            ):
                raise Unfinished
        return int(least[-1])

    def by_vertices(self, enough: int, budget: Budget) -> int:
        """Return the least that the free vertices add, or no less than enough."""
        free, k, pairs = self.free, len(self.colors), list(product(self.colors, self.colors))
        n, width = len(free), k + self._cost.allows_uncolored
        costs = np.zeros((n, n, width, width), np.int64)
        for (i, u), (j, v) in combinations(enumerate(free), 2):
            if not budget.spend(1000 * len(pairs)):
                raise Unfinished
            costs[i, j, :k, :k] = self._between(u, v, pairs).reshape(k, k)
            costs[i, j, range(k), range(k)] += self._shared_load(u, v)
            if u == v:  # A vertex may as well take its colors in order.
                costs[i, j][np.tril_indices(width, -1)] = NEVER
            costs[j, i] = costs[i, j].T
        ties = np.minimum(costs, costs[costs < NEVER].max(initial=1)).sum((2, 3), float)
        order: list[int] = []
        while waiting := [i for i in range(n) if i not in order]:
            # The search starts from the last. Those with heavy edges to it should come soon.
            order.insert(0, max(waiting, key=lambda i: n * ties[i, order].sum() + ties[i].sum()))
        search = Placings(
            np.minimum(costs[np.ix_(order, order)], NEVER),
            np.array([self._model.sizes[free[i]] for i in order]),
            np.array([*map(self._space, self.colors), NEVER][:width]),
        )
        tolls = np.array([self._tolls(free[i], budget)[:width] for i in order])
        if (least := search.run(tolls, min(max(0, enough), NEVER), budget)) is None:
            raise Unfinished
        return least
