"""The cheapest coloring of a problem that leaves few vertices free, under any cost and rules."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Flags, Ints, Longs
from cgatools.budget import Budget
from cgatools.problem.copies import Copies, Pairs
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.prove._cheapest import IMPOSSIBLE, Dolls, Subsets
from cgatools.prove.fixed import FREE, leaders_and_colors

MOST_FREE, MOST_COLORS, MOST_ENTRIES = 16, 1000, 2**22
"""Tables have an entry for each color and set of free copies, or for two of each."""


class Cheapest:
    """The free copies are those that the rules leave more than one choice.

    Every cost is a price for each copy in its color, and one for each two copies in theirs.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, constraints = problem, problem.constraints
        self.copies = copies = Copies(problem)
        single = constraints.demands[copies.owners] == 1
        self._fixed = np.where(single, leaders_and_colors(problem)[1][copies.owners], copies.held)
        self.free = np.flatnonzero(self._fixed == FREE)
        self._by_distance = isinstance(problem.objective, Proximity) or problem.has_gaps
        k = constraints.max_colors
        spare = k if self._by_distance else len(self.free) + 1
        self._colors = np.array(constraints.representative_colors(k, spare))
        self._places = problem.positions(k)

    @property
    def fits(self) -> bool:
        n, k = len(self.free), len(self._colors)
        if not 0 < n <= MOST_FREE or k > MOST_COLORS or not self.copies.are_few:
            return not n
        return ((n * k) ** 2 if self._by_distance else k << n) <= MOST_ENTRIES

    def coloring(self, known: int, budget: Budget) -> Ints | None:
        """Return each copy's color, or None if the budget ends. A coloring must cost ``known``."""
        colors = self._fixed.copy()
        if len(self.free):
            found = (
                self._by_copies(known, budget) if self._by_distance else self._by_classes(budget)
            )
            if found is None:
                return None
            colors[self.free] = np.append(self._colors, -1)[found]
        return colors

    def _by_copies(self, known: int, budget: Budget) -> Longs | None:
        """Going without a color is one more color, which has room for all and is near none."""
        n, extra = len(self.free), int(self._problem.objective.allows_uncolored)
        own, both, room = self._tables(self._colors)
        own = np.column_stack((own, *[self._left_out()] * extra))
        both = np.pad(both, [(0, 0), (0, 0), (0, extra), (0, extra)])
        owners = self.copies.owners[self.free]
        for i in np.flatnonzero(owners[1:] == owners[:-1]):  # Copies are alike: let them ascend.
            descends = np.tri(own.shape[1], k=-1, dtype=np.bool_)
            both[i, i + 1][descends] = both[i + 1, i][descends.T] = IMPOSSIBLE
        pull = np.minimum(both, both[both < IMPOSSIBLE].max(initial=1)).sum((2, 3), float)
        order: list[int] = []
        while left := [v for v in range(n) if v not in order]:
            order.append(max(left, key=lambda v: n * pull[v, order].sum() + pull[v].sum()))
        sizes, room = self.copies.sizes[self.free[order]], np.append(room, IMPOSSIBLE)
        found = Dolls().run(own[order], both[np.ix_(order, order)], sizes, room, known + 1, budget)
        return None if found is None else found[np.argsort(order)]

    def _by_classes(self, budget: Budget) -> Longs | None:
        n = len(self.free)
        if not budget.spend(5 * n * (len(self._colors) + n << n)):
            return None
        members = np.arange(1 << n)[:, None] >> np.arange(n) & 1

        def added_up(own: Longs | Flags, both: Longs | Flags) -> Longs:
            sums: Longs = own.T @ members.T + (members @ np.triu(both, 1) * members).sum(axis=1)
            return sums

        own, both, room = self._tables(self._colors[:1])
        both, left_out = both[:, :, 0, 0], self._left_out()
        costs = added_up(own % IMPOSSIBLE, both % IMPOSSIBLE)
        costs[added_up(own == IMPOSSIBLE, both == IMPOSSIBLE) > 0] = IMPOSSIBLE
        costs[members @ self.copies.sizes[self.free] > room[:, None]] = IMPOSSIBLE
        rest = np.where(members @ (left_out == IMPOSSIBLE) > 0, IMPOSSIBLE, members @ left_out)
        if (classes := Subsets().run(costs, rest, budget)) is None:
            return None
        found: Longs = np.arange(1, len(classes) + 1) @ members[classes] - 1
        return found

    def _left_out(self) -> Longs:
        may = ~self.copies.required & self._problem.objective.allows_uncolored
        return np.where(may, self.copies.sizes, IMPOSSIBLE)[self.free]

    def _tables(self, some: Longs) -> tuple[Longs, Longs, Longs]:
        """Return the prices of each free copy, those of each two in some colors, and the room."""
        problem, copies, colors, n = self._problem, self.copies, self._colors, len(self.free)
        own, both = (
            np.zeros((n, len(colors)), np.int64),
            np.zeros((n, n, *[len(some)] * 2), np.int64),
        )
        loads = np.array([copies.sizes[self._fixed == color].sum() for color in colors.tolist()])
        if isinstance(problem.objective, Imbalance):
            sizes = copies.sizes[self.free, None]
            own += sizes * (sizes + 2 * loads)
            both += np.multiply.outer(2 * sizes * sizes.T, np.eye(len(some), dtype=np.int64))
        for i, j, color, gap, weight in self._arcs(copies.priced) if problem.weighs_edges else ():
            if color == FREE:
                both[i, j] += weight * self._price(some[:, None], some, gap)
            else:
                own[i] += weight * self._price(colors, color, gap)
        for i, j, color, gap, _ in self._arcs(copies.apart):
            if color == FREE:
                both[i, j][self._too_close(some[:, None], some, gap)] = IMPOSSIBLE
            else:
                own[i][self._too_close(colors, color, gap)] = IMPOSSIBLE
        for row, v in zip(own, copies.owners[self.free].tolist(), strict=True):
            row[[not problem.constraints.may_take(v, c) for c in colors.tolist()]] = IMPOSSIBLE
        return own, both, problem.constraints.capacities_of(colors.tolist()) - loads

    def _arcs(self, pairs: Pairs) -> list[list[int]]:
        """Return arcs from free copies: its ends' numbers, the head's color, gap and weight."""
        arcs = pairs.both_ways()
        tails, heads, gaps, weights = arcs.where(self._fixed[arcs.tails] == FREE)
        columns = *self.free.searchsorted([tails, heads]), self._fixed[heads], gaps, weights
        rows: list[list[int]] = np.column_stack(columns).tolist()
        return rows

    def _too_close(self, ours: Longs, theirs: Longs | int, gap: int) -> Flags:
        near = abs(self._places[ours] - self._places[theirs]) < gap
        found: Flags = near if gap > 1 else ours == theirs
        return found

    def _price(self, ours: Longs, theirs: Longs | int, gap: int) -> Longs | Flags:
        if isinstance(cost := self._problem.objective, Proximity):
            return cost.penalties_at(abs(self._places[ours] - self._places[theirs]))
        return self._too_close(ours, theirs, gap)
