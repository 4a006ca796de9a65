"""From a pool to a coloring."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Bits, Floats, Ints, unpack, unpack_sets
from cgatools.budget import Budget
from cgatools.colgen._columns import column_weights
from cgatools.colgen.master import coverage, greedy_cover, raised_to_cover
from cgatools.colgen.pool import uncovered
from cgatools.colgen.rows import Rows
from cgatools.graph.coloring import colors_of
from cgatools.graph.multicoloring import classes_meeting

_MOST_NONZEROS = 5000  # Past this, HiGHS's root node alone takes many seconds.
_WIDE_SLACK = 1.5  # Colors above the relaxation, beyond which reduced costs single out too little.


def coloring_from(columns: Bits, n: int) -> Ints:
    """Return the coloring in which each vertex takes the first column that holds it."""
    return colors_of(unpack_sets(columns), n)


def solve_integer(
    columns: Bits, rows: Rows, upper: int, nodes: int, budget: Budget
) -> list[list[int]] | None:
    """Return fewer than ``upper`` classes that meet the demands, if the columns are found to."""
    from cgatools.colgen.cvxpy_master import best_columns, solve_master

    relaxed, demands = solve_master(columns, rows, budget), rows.demands.astype(np.int64)

    def classes_from(sets: Bits, times: Floats) -> list[list[int]]:
        used = np.flatnonzero(times)
        repeated = zip(unpack_sets(sets[used]), map(int, times[used]), strict=True)
        return classes_meeting(repeated, demands)

    if (demands == 1).all():
        # A pool begins with the classes of its best coloring, hence the columns as they stand.
        covers = [columns, columns[greedy_cover(columns, relaxed.values + 1e-6)]]
        best = min((classes_from(cover, np.ones(len(cover))) for cover in covers), key=len)
    else:
        whole_parts = np.floor(relaxed.values + 1e-6)
        best = classes_from(columns, raised_to_cover(columns, whole_parts, rows.demands))
    target = min(upper, len(best)) - 1
    slack = target - rows.worth(relaxed.duals, 1) + 1e-6
    if slack >= 0:
        # A column whose reduced cost exceeds the slack is in no cover that small.
        costs = 1 - column_weights(columns, relaxed.duals)
        order = np.lexsort((-relaxed.values, costs.round(6)))[: np.count_nonzero(costs <= slack)]
        sizes = np.bitwise_count(columns[order]).sum(axis=1).cumsum()
        most = max(_MOST_NONZEROS, 2 * len(rows))
        useful = columns[order[: np.searchsorted(sizes, most, "right")]]
        # So far from the relaxation, a part of the pool does not beat a local search's coloring.
        futile = slack > _WIDE_SLACK and target < len(best) - 1 and len(useful) < len(order)
        if not futile and not uncovered(useful, len(rows))[demands > 0].any():
            times = best_columns(useful, rows, target, nodes, budget)
            if times.sum() <= target and (coverage(useful, times, len(rows)) >= demands).all():
                best = classes_from(useful, times)
    return best if len(best) < upper else None


def most_covering(
    columns: Bits, rows: Rows, k: int, nodes: int, budget: Budget
) -> list[list[list[int]]]:
    """Return k of the columns, greedily and by the integer program, which may repeat some."""
    from cgatools.colgen.cvxpy_master import best_columns, solve_master

    n, relaxed = len(rows), solve_master(columns, rows, budget)
    prices, greedy = rows.prices.copy(), []
    for _ in range(min(k, n, len(columns))):
        greedy.append(int(np.argmax(column_weights(columns, prices) * (relaxed.values + 1e-6))))
        prices[unpack(columns[greedy[-1:]], n)[0]] = 0
    order = np.argsort(-relaxed.values, kind="stable")
    sizes = np.bitwise_count(columns[order]).sum(axis=1).cumsum()
    useful = columns[order[: np.searchsorted(sizes, _MOST_NONZEROS, "right")]]
    times = best_columns(useful, rows, k, nodes, budget) if len(useful) else np.zeros(0)
    return [unpack_sets(columns[greedy]), unpack_sets(useful.repeat(times.astype(int), 0)[:k])]
