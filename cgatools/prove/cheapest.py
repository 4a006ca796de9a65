"""The cheapest coloring of a problem that leaves few vertices free, under any cost and rules."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.budget import Budget
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.prove._subsets import IMPOSSIBLE, Subsets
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
            self._colors = problem.positions(k).argsort(kind="stable")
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
        if not budget.spend(20 * n * (len(self._colors) + n << n) + 50 * self._problem.graph.m):
            return None
        members = np.arange(1 << n)[:, None] >> np.arange(n) & 1
        if (classes := self._search(members).run(known + 1, budget)) is None:
            return None
        for color, chosen in zip(self._colors.tolist(), classes, strict=True):
            colors[self.free[members[chosen] > 0]] = color
        return colors

    def _search(self, members: Longs) -> Subsets:
        """Return the search, where ``members`` has a row of ones and zeros for each set."""
        problem, constraints, free = self._problem, self._constraints, self.free
        objective, colors, n = problem.objective, self._colors, len(free)
        apart = np.array([np.isin(free, constraints.graph.adjacent(v)) for v in free.tolist()])
        sizes, fixed_loads = members @ constraints.sizes[free], self._fixed_loads()
        loads = fixed_loads[:, None] + sizes
        own, toward = np.zeros_like(loads), np.zeros_like(members)
        near = np.zeros((len(colors), len(colors)), np.int64)
        if isinstance(objective, Imbalance):
            own = loads**2 - fixed_loads[:, None] ** 2
        elif isinstance(objective, Proximity):
            places = problem.positions(len(colors))[colors]
            near = objective.penalties_at(abs(places[:, None] - places))
            weights = self._weights()
            own, toward = near @ weights[:, n:].T @ members.T, members @ weights[:, :n]
        elif objective.allows_clashes:
            weights = self._weights()
            inside = (members @ np.triu(weights[:, :n]) * members).sum(axis=1)
            own = inside + weights[:, n:].T @ members.T
        own[self._closed() @ members.T > 0] = IMPOSSIBLE
        own[loads > constraints.capacities_of(colors.tolist())[:, None]] = IMPOSSIBLE
        needed = np.isin(free, list(constraints.required)) | (not objective.allows_uncolored)
        left_out = np.where(members @ needed > 0, IMPOSSIBLE, sizes)
        return Subsets(own, left_out, toward, near, apart @ (1 << np.arange(n)))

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
