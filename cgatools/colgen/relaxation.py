"""Column generation with a cheap, stabilized master.

The duals move by proximal steps (Rockafellar, "Augmented Lagrangians and applications of the
proximal point algorithm in convex programming"), each a few sweeps of coordinate descent over the
pool. They never jump about as simplex duals do, and a step costs less than a round of pricing.
They are approximate, which is harmless: a bound rests on exact pricing alone.
"""

from __future__ import annotations

import math
from random import Random

import numpy as np

from cgatools.arrays import Bits, Floats, no_sets
from cgatools.budget import Budget
from cgatools.colgen._columns import ascend
from cgatools.colgen.pool import Pool
from cgatools.colgen.pricing import ExactPricer, LocalPricer, PricedColumns
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.records.types import Weights

PRICING_MOVES = 40
"""Of local search in a round, for each vertex. Many short rounds beat a few long ones."""
_STEP = 0.4  # As a share of the mean dual.
_RECENTERINGS, _SWEEPS = 15, 5
_ASCENT_SETUP = 100_000  # The work of a call, besides its sweeps.
_NEARLY_TIGHT = 0.99  # The duals are approximate, so a set this heavy may soon improve the master.
_FULL_POOL, _PRUNED_POOL = 10, 7  # Columns for each vertex. Every sweep reads them all.


class Relaxation:
    """The master's linear program over a pool, with approximate values and duals.

    ``value`` is at least the optimum: for a cover, the fractional chromatic number. ``estimate``
    is what the present duals are worth under the heaviest set known, so it is at most the optimum
    unless a heavier set is still to be found.
    """

    def __init__(
        self,
        subproblem: Subproblem,
        rng: Random,
        start: WarmStart | None = None,
        classes: Bits | None = None,
        threads: int = 1,
    ) -> None:
        """Begin with the columns of ``start``, the ``classes``, and what more a cover needs."""
        self.subproblem, self.graph, self.threads = subproblem, subproblem.graph, threads
        self.rows, n = subproblem.rows, self.graph.n
        if start is None:
            start = WarmStart(subproblem.vertices, no_sets(n), np.zeros(0), np.zeros(n))
        start = start.on(subproblem.vertices)
        self.pool = Pool(subproblem)
        places = self.pool.place(start.columns, "start")
        if classes is not None:
            self.pool.add(classes, "start")
        self.pool.cover()
        self.local = LocalPricer(subproblem, rng.getrandbits(64), threads)
        self.values: Floats = np.bincount(places, start.values, len(self.pool)).astype(np.float64)
        self.duals: Floats = np.minimum(start.duals, self.rows.prices)
        self.column_price = 1.0
        """A column improves the master if it weighs more."""
        if self.rows.max_columns is not None:
            self.column_price = float(self.pool.weights(self.duals).max(initial=0))
        elif not self.duals.any():
            self.duals[:] = 1 / self.pool.weights(np.ones(n)).max()
        self.value = math.inf
        self.estimate = 0.0
        self._rng = rng

    def warm_start(self) -> WarmStart:
        """Return a copy of the columns, values and duals as they stand."""
        values, duals = self.values.copy(), self.duals.copy()
        return WarmStart(self.subproblem.vertices, self.pool.rows, values, duals, self.value)

    def ascend(self, budget: Budget) -> None:
        """Improve the values and duals over the present pool."""
        rows, seed = self.rows, self._rng.getrandbits(64)
        least = 1 if rows.max_columns is None else max(float(rows.prices.max()), 1e-100)
        step = _STEP * max(math.fsum(self.duals), least) / self.graph.n / rows.usual_demand
        master = (rows, self.pool.rows, self.values, self.duals, self.column_price)
        covered, self.column_price, work = ascend(
            *master, step, _RECENTERINGS, _SWEEPS, seed, budget
        )
        budget.spend(_ASCENT_SETUP + work)
        self.value = min(self.value, rows.cost(self.values.sum(), covered))
        self.estimate = rows.worth(self.duals, float(self.pool.weights(self.duals).max(initial=0)))

    def price(self, budget: Budget, moves: int = PRICING_MOVES) -> None:
        """Add the heavy sets that a local search finds in so many moves for each vertex."""
        self.add_columns(self.local.price(self.duals, moves * self.graph.n, budget))

    def prove(self, lower: int, budget: Budget) -> Weights | None:
        """Try to prove ``lower`` from the present duals. The result may be weaker than that."""
        found = self.exact_pricer().prove(lower, self.graph.n, budget)
        self.add_columns(found)
        return found.certificate

    def exact_pricer(self) -> ExactPricer:
        return ExactPricer(self.subproblem, self.duals, self.threads)

    def add_columns(self, found: PricedColumns) -> int:
        """Add the heaviest of these sets to the pool, and return how many were new."""
        n = self.graph.n
        if found.best:
            self.estimate = min(self.estimate, self.rows.worth(self.duals, found.best))
        light = _NEARLY_TIGHT * min(self.column_price, found.best)
        added = self.pool.add(found.above(light, n), "pricing")
        self.values = np.concatenate((self.values, np.zeros(added)))
        if len(self.pool) > _FULL_POOL * n:
            self.prune(_PRUNED_POOL * n)
        return added

    def prune(self, max_columns: int) -> None:
        self.values = self.values[self.pool.prune(max_columns, self.duals, self.values > 0)]
