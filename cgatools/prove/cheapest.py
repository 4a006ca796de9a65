"""The cheapest coloring of a problem that leaves few vertices free, under any cost and rules."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.budget import Budget
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.prove._cheapest import IMPOSSIBLE, Dolls, Subsets
from cgatools.prove.fixed import FREE, leaders_and_colors

MOST_FREE, MOST_COLORS, MOST_ENTRIES = 16, 1000, 2**22
"""The tables have an entry for each color and each set of free vertices."""


class Cheapest:
    """The free vertices are the leaders that the rules leave more than one choice."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._constraints = problem, problem.constraints
        self._leaders, self._fixed = leaders_and_colors(problem)
        self.free = np.unique(self._leaders[self._fixed == FREE])
        k = self._constraints.max_colors
        if isinstance(problem.objective, Proximity):
            self._colors = np.arange(k)
        else:
            self._colors = np.array(self._constraints.representative_colors(k, len(self.free) + 1))

    @property
    def fits(self) -> bool:
        n, k = len(self.free), len(self._colors)
        return not n or (n <= MOST_FREE and k <= MOST_COLORS and k << n <= MOST_ENTRIES)

    def coloring(self, known: int, budget: Budget) -> Ints | None:
        """Return the cheapest, or None if the budget ends. Some coloring must cost ``known``."""
        colors, n = self._fixed.copy(), len(self.free)
        if not n:
            return colors
        if isinstance(objective := self._problem.objective, Proximity):
            found = self._by_vertices(objective, known, budget)
        else:
            found = self._by_classes(budget)
        if found is None:
            return None
        colors[self.free] = found
        return colors

    def _by_vertices(self, objective: Proximity, known: int, budget: Budget) -> Longs | None:
        n, weights, places = len(self.free), self._weights(), self._problem.positions(objective.k)
        near = objective.penalties_at(abs(places[:, None] - places))
        prices = np.where(self._closed().T, IMPOSSIBLE, weights[:, n:] @ near)
        order: list[int] = []
        while left := [v for v in range(n) if v not in order]:
            order.append(max(left, key=lambda v: n * weights[v, order].sum() + weights[v].sum()))
        between = np.where(self._apart(), weights[:, :n], -1)[np.ix_(order, order)]
        room = self._constraints.capacities_of(range(objective.k)) - self._fixed_loads()
        sizes = self._constraints.sizes[self.free[order]]
        found = Dolls().run(prices[order], between, near, sizes, room, known + 1, budget)
        return None if found is None else found[np.argsort(order)]

    def _by_classes(self, budget: Budget) -> Longs | None:
        constraints, objective, n = self._constraints, self._problem.objective, len(self.free)
        if not budget.spend(5 * n * (len(self._colors) + n << n)):
            return None
        members = np.arange(1 << n)[:, None] >> np.arange(n) & 1

        def within(pairs: Longs) -> Longs:
            sums: Longs = (members @ np.triu(pairs) * members).sum(axis=1)
            return sums

        sizes, fixed_loads = members @ constraints.sizes[self.free], self._fixed_loads()[:, None]
        loads = fixed_loads + sizes
        own = loads**2 - fixed_loads**2 if isinstance(objective, Imbalance) else 0 * loads
        if objective.allows_clashes:
            weights = self._weights()
            own = within(weights[:, :n]) + weights[:, n:].T @ members.T
        own[self._closed() @ members.T + within(self._apart()) > 0] = IMPOSSIBLE
        own[loads > constraints.capacities_of(self._colors.tolist())[:, None]] = IMPOSSIBLE
        needed = np.isin(self.free, list(constraints.required)) | (not objective.allows_uncolored)
        left_out = np.where(members @ needed > 0, IMPOSSIBLE, sizes)
        if (classes := Subsets().run(own, left_out, budget)) is None:
            return None
        found: Longs = (self._colors + 1) @ members[classes] - 1
        return found

    def _apart(self) -> Longs:
        """Return 1 for each two free vertices that may not share a color."""
        neighbors = map(self._constraints.graph.adjacent, self.free.tolist())
        return np.array([np.isin(self.free, each) for each in neighbors], np.int64)

    def _fixed_loads(self) -> Longs:
        sizes = self._constraints.sizes
        return np.array([sizes[self._fixed == color].sum() for color in self._colors.tolist()])

    def _closed(self) -> Longs:
        """Return 1 for each color and free vertex that a list or a fixed neighbor keeps apart."""
        constraints, colors = self._constraints, self._colors.tolist()
        closed = np.zeros((len(colors), len(self.free)), np.int64)
        for i, v in enumerate(self.free.tolist()):
            taken = set(self._fixed[constraints.graph.adjacent(v)].tolist())
            closed[:, i] = [c in taken or not constraints.may_take(v, c) for c in colors]
        return closed

    def _weights(self) -> Longs:
        """Return the weight from each free vertex to each other, then to those fixed in a color."""
        edges, n = self._problem.edges, len(self.free)
        column_of_color = np.zeros(self._constraints.max_colors, np.int64)
        column_of_color[self._colors] = n + np.arange(len(self._colors))
        places = self.free.searchsorted(self._leaders)
        columns = np.where(self._fixed == FREE, places, column_of_color[self._fixed])
        weights = np.zeros((n + len(self._colors),) * 2, np.int64)
        np.add.at(weights, (columns[edges.tails], columns[edges.heads]), edges.weights)
        np.fill_diagonal(weights, 0)
        return (weights + weights.T)[:n]
