"""The master: values for the columns that meet its rows at least cost. What its solvers share."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from cgatools.arrays import Bits, Floats, holding, set_members, unpack_sets
from cgatools.budget import Budget
from cgatools.colgen._columns import column_weights
from cgatools.colgen.rows import Rows
from cgatools.records.types import Master

if TYPE_CHECKING:
    from highspy import Highs

T = TypeVar("T")

HIGHS_OPTIONS: dict[str, bool | float | str] = {
    "threads": 1,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_LEAST_COVERAGE, _LARGEST_GAP = 0.999, 1e-3  # Beyond these, an answer is more than rounded.
_TRACE = 1e-9  # Of the largest price. A smaller dual is the solver's noise.
_POLL_SECONDS = 0.02  # Between two looks at the budget while HiGHS runs.
_STOPPING_SECONDS = 0.1  # A cancelled HiGHS has so long to hand over its best.


@dataclass(frozen=True)
class Solution:
    """Values that cover every vertex, and duals under which no column weighs more than 1.

    That holds even if the solver fails or the budget ends. It is then not ``optimal``.
    Where the columns are limited, the values keep that limit and leave a ``shortfall``, and no
    column weighs more than ``column_price``.
    """

    values: Floats
    duals: Floats
    optimal: bool
    shortfall: float | None = None
    column_price: float = 1

    @property
    def objective(self) -> float:
        return float(self.values.sum()) if self.shortfall is None else self.shortfall

    def record(self, columns: Bits) -> Master:
        used = np.flatnonzero(self.values)
        support = list(zip(unpack_sets(columns[used]), self.values[used].tolist(), strict=True))
        return Master(self.objective, len(columns), support)


def coverage(columns: Bits, values: Floats, n: int) -> Floats:
    """Return for each vertex the total value of the columns that hold it."""
    used = np.flatnonzero(values)
    starts, members = set_members(columns[used])
    return np.bincount(members, np.repeat(values[used], np.diff(starts)), n).astype(np.float64)


def solution_from(
    columns: Bits, rows: Rows, values: Floats | None, duals: Floats | None
) -> Solution:
    """Return a solver's answer with rounding errors scaled away, or a stand-in if it is unfit."""
    n = len(rows)
    if rows.max_columns is not None:
        return _within_limit(columns, rows, rows.max_columns, values, duals)
    if values is not None and duals is not None and np.isfinite([*duals, values.sum()]).all():
        values = np.where(values > 1e-10, values, 0.0)
        duals = np.where(duals > 1e-11, duals, 0.0)
        wanted = rows.demands > 0
        least = (coverage(columns, values, n)[wanted] / rows.demands[wanted]).min(initial=1)
        if least > _LEAST_COVERAGE:
            heaviest = column_weights(columns, duals).max()
            solution = Solution(values / min(least, 1), duals / max(heaviest, 1), True)
            if (
                solution.objective - rows.worth(solution.duals, 1)
                < _LARGEST_GAP * rows.usual_demand
            ):
                return solution
    starts, members = set_members(columns)
    largest = np.ones(n)
    np.maximum.at(largest, members, np.repeat(np.diff(starts), np.diff(starts)))
    values = np.zeros(len(columns))
    values[greedy_cover(columns)] = rows.demands.max()
    return Solution(values, 1 / largest, False)


def _within_limit(
    columns: Bits, rows: Rows, limit: int, values: Floats | None, duals: Floats | None
) -> Solution:
    """Any values that keep the limit, and any duals within the prices, are feasible."""
    if values is None or duals is None or not np.isfinite([*duals, values.sum()]).all():
        values, duals = np.zeros(len(columns)), rows.prices
    values = np.where(values > 1e-10, values, 0.0)
    values *= limit / max(limit, values.sum())
    largest = rows.prices.max(initial=0)
    duals = np.where(duals > _TRACE * largest, np.minimum(duals, rows.prices), 0.0)
    shortfall = rows.cost(values.sum(), coverage(columns, values, len(rows)))
    heaviest = float(column_weights(columns, duals).max(initial=0))
    optimal = bool(
        shortfall - rows.worth(duals, heaviest) <= _LARGEST_GAP * largest * rows.usual_demand
    )
    return Solution(values, duals, optimal, shortfall, heaviest)


def raised_to_cover(columns: Bits, values: Floats, demands: Floats) -> Floats:
    """Return the values, raised until they meet every demand. Whole values stay whole."""
    values = values.copy()
    covered = coverage(columns, values, len(demands))
    for v in np.flatnonzero(covered < demands - 1e-12).tolist():
        if (lacking := demands[v] - covered[v]) > 0:
            holder = int(np.argmax(holding(columns, v) * (1 + values)))
            values[holder] += lacking
            covered[unpack_sets(columns[[holder]])[0]] += lacking
    return values


def greedy_cover(columns: Bits, preference: Floats | None = None) -> list[int]:
    """Return columns that cover all that any do, each chosen for the most new vertices.

    ``preference`` multiplies the count of each column.
    """
    missing = np.bitwise_or.reduce(columns)
    chosen = []
    while missing.any():
        gains = np.bitwise_count(columns & missing).sum(axis=1)
        chosen.append(int(np.argmax(gains if preference is None else gains * preference)))
        missing = missing & ~columns[chosen[-1]]
    return chosen


def unless_halted(highs: Highs, call: Callable[[], T], budget: Budget) -> T | None:
    """Return the value of a call that runs ``highs``, which is cancelled once the budget halts.

    Return None if it does not stop promptly. It then ends on its own thread, which is no daemon:
    a process aborts if Python exits under a running HiGHS.
    """
    results: list[T] = []
    ended = threading.Event()

    def run() -> None:
        try:
            results.append(call())
        finally:
            ended.set()

    try:
        threading.Thread(target=run, daemon=False).start()
        while not ended.wait(_POLL_SECONDS) and not budget.halted:
            pass
    finally:  # On a KeyboardInterrupt too.
        if not ended.is_set():
            # Only now, since from here on each iteration waits for the interpreter's lock.
            highs.HandleUserInterrupt = True
            highs.cancelSolve()  # type: ignore[no-untyped-call]
            ended.wait(_STOPPING_SECONDS)
    return results[0] if results else None
