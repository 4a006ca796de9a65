"""Pricing: heavy stable sets under the duals, and the bounds that their absence proves."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from random import Random

import numpy as np

from cgatools.arrays import Bits, Floats, Ints, Longs, no_sets, pack_sets
from cgatools.budget import Budget, side_by_side
from cgatools.colgen._columns import column_weights, extend, first_equal
from cgatools.colgen.subproblem import Subproblem
from cgatools.records.types import Weights
from cgatools.stable._walk import MAX_TOTAL, StableWalk
from cgatools.stable.exact import WeightedGraph
from cgatools.stable.knapsack import Knapsack

IMPROVING = 1 + 2e-9
"""A column improves the master if it weighs more than this."""

_MOVES_FOR_A_SET = 10  # What a short knapsack search counts for, where it stands in for the walks.
_LEAST_SETS = 8  # So that even a short search gives a choice.
_WINDOW, _WINDOW_PER_MEMBER = 10, 4  # Moves for each set: large sets need more to differ.
_THREADED_MOVES = 10_000  # Fewer moves do not pay for starting a thread.
_HEADROOM = 0.999  # Keeps the rounded weights below the walk's largest total.
_SPARE_SETS = 3  # Times as many as are wanted, since some coincide once they are maximal.
# The work around the kernels, which count their own.
_LOCAL_SETUP, _WORK_PER_SET = 100_000, 300
_EXACT_SETUP, _WORK_PER_EDGE = 200_000, 20
_SCALE = 720720 << 16  # The integer for a weight of 1. Simple fractions stay exact.


@dataclass(frozen=True)
class PricedColumns:
    """Distinct maximal stable sets, the heaviest first, and any certificate that was proved."""

    sets: Bits
    weights: Floats
    certificate: Weights | None = None

    @property
    def best(self) -> float:
        """The weight of the heaviest."""
        return float(self.weights.max(initial=0))

    def above(self, weight: float, max_columns: int) -> Bits:
        return self.sets[: min(max_columns, np.count_nonzero(self.weights > weight))]


def priced(
    subproblem: Subproblem, sets: Bits, duals: Floats, certificate: Weights | None = None
) -> PricedColumns:
    """Return the sets made maximal and distinct, with their weights under the duals."""
    sets = sets.copy()
    extend(subproblem.graph, subproblem.limit, sets)
    sets = sets[first_equal(sets) == np.arange(len(sets))]
    weights = column_weights(sets, duals)
    order = np.argsort(-weights, kind="stable")
    return PricedColumns(sets[order], weights[order], certificate)


def _knapsack(subproblem: Subproblem, weights: Longs) -> Knapsack | None:
    """Return the search that pricing needs under a size limit, or None if there is no limit."""
    return subproblem.limit and Knapsack(subproblem.graph, subproblem.limit, weights)


class LocalPricer:
    """Tabu search for many different heavy sets. It proves nothing."""

    def __init__(self, subproblem: Subproblem, seed: int, threads: int) -> None:
        self._subproblem = subproblem
        self._threads = threads
        self._rng = Random(seed)
        rows = subproblem.graph.rows
        self._walks = [StableWalk(rows, self._rng.getrandbits(64)) for _ in range(2)]
        self._window: int | None = None

    def price(self, duals: Floats, moves: int, budget: Budget) -> PricedColumns:
        """Return the heavy sets that about so many moves find."""
        total = float(duals.sum())
        weights = (duals * (MAX_TOTAL / total) * _HEADROOM if total else duals).astype(np.int64)
        if knapsack := _knapsack(self._subproblem, weights):
            budget.spend(knapsack.work)
            sample = knapsack.sample(max(_LEAST_SETS, moves // _MOVES_FOR_A_SET), self._rng, budget)
            sets = pack_sets(sample, len(duals))
        else:
            sets = self._walk(weights.astype(np.int32), moves, budget)
        return priced(self._subproblem, sets, duals)

    def _walk(self, weights: Ints, moves: int, budget: Budget) -> Bits:
        """Return the best set of each window of moves."""
        if self._window is None:
            sets, _ = self._walks[0].search(weights, 1, len(weights), MAX_TOTAL, budget)
            self._window = _WINDOW + _WINDOW_PER_MEMBER * int(np.bitwise_count(sets).sum())
        count = max(_LEAST_SETS, moves // self._window)
        jobs = [
            partial(walk.search, weights, count // 2 + 1, self._window, MAX_TOTAL, budget.part())
            for walk in self._walks
        ]
        found = side_by_side(jobs, self._threads if moves > _THREADED_MOVES else 1)
        budget.spend(_LOCAL_SETUP + _WORK_PER_SET * count)
        return np.concatenate([sets for sets, _ in found])


class ExactPricer:
    """Exact search under one vector of duals, which it first rounds to integers.

    Any integer weights give a valid bound, so the rounding cannot make one wrong.
    They are the duals times ``scale``, or else times a number of its own choice.
    """

    def __init__(
        self, subproblem: Subproblem, duals: Floats, threads: int, scale: int | None = None
    ) -> None:
        self._subproblem, self._graph = subproblem, subproblem.graph
        self._duals = duals
        self._threads = threads
        factor = scale or _SCALE / max(1.0, duals.max(initial=0))
        self._weights: Longs = np.rint(duals * factor).astype(np.int64)
        if scale is None:
            self._weights //= max(1, int(np.gcd.reduce(self._weights)))
        self._total = int(self._weights @ subproblem.rows.demands.astype(np.int64))

    @cached_property
    def _search(self) -> WeightedGraph | Knapsack:
        return _knapsack(self._subproblem, self._weights) or WeightedGraph(
            self._graph, self._weights
        )

    def heaviest(
        self, known: PricedColumns, count: int, budget: Budget, price: float = 1
    ) -> PricedColumns:
        """Return the ``known`` sets, the heaviest of all, and about ``count`` above the price."""
        floor = int(column_weights(known.sets, self._weights.astype(np.float64)).max(initial=0))
        if known.best > IMPROVING * price:
            floor = int(floor * price / known.best)
        found = self._above(floor, _SPARE_SETS * count, budget)
        sets = np.concatenate((known.sets, found.sets))
        return priced(self._subproblem, sets, self._duals, found.certificate)

    def prove(self, lower: int, count: int, budget: Budget) -> PricedColumns:
        """Return a proof that ``lower`` colors (2 or more) are needed, or sets that prevent it.

        That takes less search than finding the heaviest set, often far less.
        """
        return self._above((self._total - 1) // (lower - 1), count, budget)

    def best_bound(self, lower: int, target: int, budget: Budget) -> Weights | None:
        """Return the best certificate up to ``target`` colors that the budget allows.

        It starts from the bound that needs no branching, and goes on above ``lower``.
        """
        best = self._certificate(self._search.upper_bound())
        while best is not None and (lower := max(lower, best.lower)) < target:
            aim = min(target, lower + int(self._subproblem.rows.usual_demand))
            certificate = self.prove(aim, 1, budget).certificate
            if certificate is None or certificate.lower <= lower:
                break
            best = certificate
        return best

    def _above(self, floor: int, count: int, budget: Budget) -> PricedColumns:
        if self._total == 0:
            return PricedColumns(no_sets(self._graph.n), np.zeros(0))
        budget.spend(_EXACT_SETUP + _WORK_PER_EDGE * self._graph.m)
        found = self._search.heavier_than(floor, count, budget, self._threads)
        sets = pack_sets(found.sets, self._graph.n)
        return priced(self._subproblem, sets, self._duals, self._certificate(found.heaviest))

    def _certificate(self, heaviest: int | None) -> Weights | None:
        if heaviest is None or not (heaviest or self._subproblem.rows.max_columns):
            return None
        vertices = np.flatnonzero(self._weights)
        pairs = zip(vertices.tolist(), self._weights[vertices].tolist(), strict=True)
        # The heaviest is 0 where nothing fits the capacity, and a record needs at least 1.
        capped = isinstance(self._search, Knapsack)
        demanded = None if self._total == self._weights.sum() else self._total
        return Weights(list(pairs), heaviest or 1, capped, demanded)
