"""From the master to a coloring under demands, in which a column is a class any number of times.

The whole parts of the values are fixed at once, so the work does not grow with the demands.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from cgatools.arrays import Bits, Floats, unpack_sets
from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.pricing import IMPROVING
from cgatools.colgen.relaxation import PRICING_MOVES, Relaxation
from cgatools.colgen.stop import round_up
from cgatools.colgen.warm_master import WarmMaster
from cgatools.graph.multicoloring import Repeated

_SIMPLEX_VERTICES = 300  # On more, a solve at each depth is too slow, and proximal steps must do.
_ROOT_ROUNDS, _ROUNDS = 40, 5  # Of pricing: before a dive, and at each depth.
_PROXIMAL_MOVES = 10  # Of pricing for each vertex, where rounds are many and cheap.
_EXACT_WORK = 20 * MILLISECOND  # For a set that local search has missed.
_STRIDE = 150  # Vertices for each value that is rounded up at a time.
_ATTEMPTS = 6  # Values that are rounded up in turn, before a dive is given up.
_EARLY_STEPS = 3  # A dive with noise rounds up to so many values up first, to take another way.
_NEARLY_WHOLE = 0.01  # A value that lacks no more than this of a whole number counts as that.


@dataclass(frozen=True)
class Remainder:
    """The sets that are fixed, the demands that are left, and values of columns that meet those."""

    fixed: tuple[Repeated, ...]
    demands: Floats
    columns: Bits
    values: Floats

    @property
    def colors(self) -> int:
        """Of the fixed sets."""
        return sum(times for _, times in self.fixed)

    @property
    def whole_parts(self) -> Floats:
        return np.floor(self.values + _NEARLY_WHOLE)

    def fixing(self, times: Floats) -> Remainder:
        """Return what is left once each column has been a class so many times."""
        demands, fixed, used = self.demands.copy(), list(self.fixed), np.flatnonzero(times)
        for members, count in zip(unpack_sets(self.columns[used]), times[used], strict=True):
            if count := min(count, demands[members].max(initial=0)):
                fixed.append((members, int(count)))
                demands[members] = np.maximum(0, demands[members] - count)
        return Remainder(tuple(fixed), demands, self.columns, np.maximum(0, self.values - times))

    def rounded_up(self, noise: float, rng: Random) -> Remainder:
        """Fix the few values that lack least of a whole number, or all of them if all are whole."""
        whole = self.whole_parts
        if whole.any() and (self.values <= whole + _NEARLY_WHOLE).all():
            return self.fixing(whole)
        used = np.flatnonzero(self.values)
        merit = (self.values - whole)[used] * [1 + noise * rng.random() for _ in used]
        count = 1 + np.count_nonzero(self.demands) // _STRIDE
        chosen = used[np.argsort(-merit, kind="stable")[:count]]
        return self.fixing(np.bincount(chosen, whole[chosen] + 1, len(whole)).astype(np.float64))


class Rounder:
    """Dives on one master, whose right-hand side falls as columns are fixed."""

    def __init__(self, relaxation: Relaxation, rng: Random, budget: Budget) -> None:
        self._relaxation, self._rng, self._budget = relaxation, rng, budget
        self._simplex: WarmMaster | None = None
        rows = relaxation.rows
        self.root = Remainder((), rows.demands, relaxation.pool.rows, relaxation.values)
        if not relaxation.values.any():
            self.root = self._solved(self.root, _ROOT_ROUNDS)
        if len(rows) <= _SIMPLEX_VERTICES:
            self._simplex = WarmMaster(rows)
        self.root = self._solved(self.root, _ROOT_ROUNDS)

    def dive(self, upper: int, tail: int, noise: float) -> Remainder | None:
        """Fix columns until demands of ``tail`` are left, unless ``upper`` cannot be beaten so."""
        remainder = self.root
        for _ in range(self._rng.randint(0, _EARLY_STEPS) if noise else 0):
            remainder = self._deeper(remainder, upper, noise) or remainder
        remainder = remainder.fixing(remainder.whole_parts)
        while remainder.demands.sum() > tail:
            if (deeper := self._deeper(remainder, upper, noise)) is None:
                return None
            remainder = deeper
        return remainder

    def _deeper(self, remainder: Remainder, upper: int, noise: float) -> Remainder | None:
        """Round a value up, such that the master still leaves room for fewer than ``upper``."""
        for attempt in range(_ATTEMPTS):
            step = remainder.rounded_up(noise + attempt, self._rng)
            if not step.demands.any():
                return step
            step = self._solved(step, _ROUNDS)
            if self._budget.exhausted:
                break
            # Proximal steps overrate the optimum by too much to rule anything out.
            if self._simplex is None or step.colors + round_up(step.values.sum()) < upper:
                return step
        return None

    def _solved(self, remainder: Remainder, rounds: int) -> Remainder:
        """Return it with the master's values, after at most so many rounds of pricing."""
        relaxation, budget, pool = self._relaxation, self._budget, self._relaxation.pool
        if budget.exhausted:  # After a halt, HiGHS may still be running.
            return remainder
        relaxation.rows = replace(relaxation.rows, demands=remainder.demands)
        if self._simplex is None:
            used = np.flatnonzero(remainder.values)
            numbers = pool.place(remainder.columns[used], "start")
            relaxation.values = np.zeros(len(pool))
            relaxation.values[pool.numbers.searchsorted(numbers)] = remainder.values[used]
            relaxation.duals *= remainder.demands > 0
        else:
            self._simplex.ask(relaxation.rows)
        for round_number in range(rounds):
            if budget.exhausted or (round_number and not self._price(at_root=not remainder.fixed)):
                break
            if self._simplex is None:
                relaxation.ascend(budget)
            else:
                solution = self._simplex.solve(pool.rows, pool.numbers, budget)
                relaxation.values, relaxation.duals = solution.values, solution.duals
                relaxation.value = solution.objective
        return replace(remainder, columns=pool.rows, values=relaxation.values.copy())

    def _price(self, at_root: bool) -> bool:
        """Add heavy sets to the pool, and return whether the master may gain from another round."""
        relaxation, exact = self._relaxation, self._simplex is not None
        moves = (PRICING_MOVES if exact else _PROXIMAL_MOVES) * relaxation.graph.n
        found = relaxation.local.price(relaxation.duals, moves, self._budget)
        if exact and at_root and found.best <= IMPROVING:
            # What the root lacks of the optimum is lost for each of the many colors fixed there.
            part = self._budget.part(_EXACT_WORK)
            found = relaxation.exact_pricer().heaviest(found, relaxation.graph.n, part)
        if exact and found.best <= IMPROVING:
            return False
        return relaxation.add_columns(found) > 0 or not exact
