"""The master through cvxpy, built anew for each solve: ``rmp-solve``."""

from __future__ import annotations

import warnings
from typing import Any

import cvxpy as cp
import numpy as np
from scipy.sparse import csc_array

from cgatools.arrays import Bits, set_members
from cgatools.budget import Budget
from cgatools.colgen.master import HIGHS_OPTIONS, Solution, solution_from, unless_halted

# Duals from the middle of the optimal face lead to better columns than those at a vertex of it.
_INTERIOR = {"solver": "ipm", "run_crossover": "off", "presolve": "off"}
_TIME_SHARE = 0.9  # HiGHS stops a little early, so that it can hand over its best.


def solve_master(columns: Bits, n: int, budget: Budget) -> Solution:
    """Return the optimum of the linear program over columns that cover all n vertices."""
    # No upper bound on x: with one, the duals of the rows alone would not price columns.
    x = cp.Variable(len(columns), nonneg=True)
    covered = _covering(columns, n, x)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [covered])
    for options in (_INTERIOR | {"ipm_optimality_tolerance": 1e-10}, {"solver": "simplex"}):
        if _solve(problem, options, budget) and problem.status == cp.OPTIMAL:
            solution = solution_from(columns, n, x.value, covered.dual_value)
            if solution.optimal:
                return solution
    return solution_from(columns, n, None, None)


def smallest_cover(columns: Bits, n: int, max_colors: int, nodes: int, budget: Budget) -> list[int]:
    """Return the fewest columns, at most ``max_colors``, that a limited search finds to cover all.

    The list may be empty or fall short of a cover: HiGHS's values at a limit mean nothing.
    """
    x = cp.Variable(len(columns), boolean=True)
    problem = cp.Problem(
        cp.Minimize(cp.sum(x)), [_covering(columns, n, x), cp.sum(x) <= max_colors]
    )
    options = {"mip_max_nodes": nodes, "mip_pscost_minreliable": 0}
    if not _solve(problem, options, budget) or x.value is None:
        return []
    chosen: list[int] = np.flatnonzero(x.value > 0.5).tolist()
    return chosen


def _covering(columns: Bits, n: int, x: cp.Variable) -> cp.Constraint:
    """Return the master's rows: the values x cover each vertex."""
    starts, members = set_members(columns)
    matrix: Any = csc_array((np.ones(len(members)), members, starts), shape=(n, len(columns)))
    rows: cp.Constraint = matrix @ x >= 1
    return rows


def _solve(problem: Any, options: dict[str, Any], budget: Budget) -> bool:
    """Return whether HiGHS gave an answer in time."""
    options = HIGHS_OPTIONS | options | {"time_limit": min(_TIME_SHARE * budget.seconds_left, 1e9)}

    def call() -> bool:
        try:
            with warnings.catch_warnings(action="ignore"):
                problem.solve(solver=cp.HIGHS, highs_options=options)
        except (cp.SolverError, ValueError):
            return False
        return True

    return not budget.halted and bool(unless_halted(call, budget))
