"""The master through cvxpy, built anew for each solve: ``rmp-solve``."""

from __future__ import annotations

import warnings
from typing import Any

import cvxpy as cp
import highspy
import numpy as np
from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS
from scipy.sparse import csc_array

from cgatools.arrays import Bits, Floats, set_members
from cgatools.budget import Budget
from cgatools.colgen.master import HIGHS_OPTIONS, Solution, solution_from, unless_halted
from cgatools.colgen.rows import Rows

# Duals from the middle of the optimal face lead to better columns than those at a vertex of it.
# The method is named: "ipm" is another one where highspy-extras is installed, with other duals.
_INTERIOR = {"solver": "ipx", "run_crossover": "off", "presolve": "off"}
_TIME_SHARE = 0.9  # HiGHS stops a little early, so that it can hand over its best.


class _OwnHighs(HIGHS):  # type: ignore[misc]
    """cvxpy's interface, on a ``Highs`` that we can cancel: cvxpy keeps its own out of reach."""

    STATUS_MAP = HIGHS.STATUS_MAP | {"kInterrupt": cp.USER_LIMIT}

    def __init__(self, highs: highspy.Highs) -> None:
        super().__init__()
        self._highs = highs

    def name(self) -> str:
        return "CANCELLABLE_HIGHS"

    def solve_via_data(self, data: dict[str, Any], *_: object) -> dict[str, Any]:
        """Minimize c x with A x <= b. The master has no equations."""
        highs, lp, matrix = self._highs, highspy.HighsLp(), data["A"].tocsc()
        lp.num_row_, lp.num_col_ = rows, count = matrix.shape
        lp.col_cost_, lp.row_lower_, lp.row_upper_ = data["c"], np.full(rows, -np.inf), data["b"]
        lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.indptr, matrix.indices
        lp.a_matrix_.value_ = matrix.data
        lower, upper = data["lower_bounds"], data["upper_bounds"]
        lp.col_lower_ = np.full(count, -np.inf) if lower is None else lower
        lp.col_upper_ = np.full(count, np.inf) if upper is None else upper
        highs.passModel(lp)
        for column in data["int_vars_idx"]:
            highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        highs.run()
        status = highs.getModelStatus().name
        return {
            "model_status": "kSolveError" if status == "kInfeasible" else status,  # No ray is kept.
            "solution": highs.getSolution(),
            "info": highs.getInfo(),
            "run_time": highs.getRunTime(),
        }


def solve_master(columns: Bits, rows: Rows, budget: Budget) -> Solution:
    """Return the optimum of the linear program. If the rows ask for a cover, there must be one."""
    if not len(columns):
        return solution_from(columns, rows, None, None)
    # No upper bound on x: with one, the duals of the rows alone would not price columns.
    x = cp.Variable(len(columns), nonneg=True)
    problem, unit = _program(columns, rows, x, rows.max_columns)
    for options in (_INTERIOR | {"ipm_optimality_tolerance": 1e-10}, {"solver": "simplex"}):
        if _solve(problem, options, budget) and problem.status == cp.OPTIMAL:
            duals = unit * problem.constraints[0].dual_value
            if (solution := solution_from(columns, rows, x.value, duals)).optimal:
                return solution
    return solution_from(columns, rows, None, None)


def best_columns(columns: Bits, rows: Rows, most: int, nodes: int, budget: Budget) -> Floats:
    """Return the best whole values, with a total of at most so many, that a limited search finds.

    They may fall short of a cover: HiGHS's values at a limit mean nothing.
    """
    x = cp.Variable(len(columns), integer=True, bounds=[0, rows.demands.max()])
    options = {"mip_max_nodes": nodes, "mip_pscost_minreliable": 0, "mip_rel_gap": 0}
    if not _solve(_program(columns, rows, x, most)[0], options, budget) or x.value is None:
        return np.zeros(len(columns))
    values: Floats = np.rint(np.nan_to_num(x.value).clip(0, most))
    return values


def _program(columns: Bits, rows: Rows, x: cp.Variable, most: int | None) -> tuple[Any, float]:
    """Return the master with its rows as the first constraint, and the unit of its objective."""
    starts, members = set_members(columns)
    shape = len(rows), len(columns)
    matrix: Any = csc_array((np.ones(len(members)), members, starts), shape=shape)
    limit = [] if most is None else [cp.sum(x) <= most]
    if rows.max_columns is None:
        return cp.Problem(cp.Minimize(cp.sum(x)), [matrix @ x >= rows.demands, *limit]), 1
    shortfall, unit = cp.Variable(len(rows), nonneg=True), float(rows.prices.max()) or 1
    covered = matrix @ x + shortfall >= rows.demands
    return cp.Problem(cp.Minimize(rows.prices / unit @ shortfall), [covered, *limit]), unit


def _solve(problem: Any, options: dict[str, Any], budget: Budget) -> bool:
    """Return whether HiGHS gave an answer in time."""
    options = HIGHS_OPTIONS | options | {"time_limit": min(_TIME_SHARE * budget.seconds_left, 1e9)}
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in (options | {"output_flag": False}).items():
        highs.setOptionValue(name, value)

    def call() -> bool:
        try:
            with warnings.catch_warnings(action="ignore"):
                problem.solve(solver=_OwnHighs(highs))
        except (cp.SolverError, ValueError):
            return False
        return True

    return not budget.halted and bool(unless_halted(highs, call, budget))
