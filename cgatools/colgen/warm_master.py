"""The master kept in highspy, so that each solve starts from the last basis."""

from __future__ import annotations

import highspy
import numpy as np

from cgatools.arrays import Bits, Longs, set_members
from cgatools.budget import Budget
from cgatools.colgen.master import HIGHS_OPTIONS, Solution, solution_from, unless_halted
from cgatools.colgen.rows import Rows

_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1
_SLICE_WORK = 150_000_000  # Between two looks at the budget.
_LEAST_SLICE, _RESTART = 50, 10  # Iterations: in a slice, and that starting one again costs.


class WarmMaster:
    def __init__(self, rows: Rows) -> None:
        """The rows must ask for a cover, with no limit on the columns."""
        self._rows, n = rows, len(rows)
        self._numbers: Longs = np.zeros(0, np.int64)
        self._is_feasible = False
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        options = dict(HIGHS_OPTIONS, output_flag=False, presolve="off")
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        nothing = np.zeros(0, np.int32)
        infinite = np.full(n, highspy.kHighsInf)
        self._highs.addRows(n, rows.demands, infinite, 0, nothing, nothing, np.zeros(0))

    def ask(self, rows: Rows) -> None:
        """Change the demands. The basis stays dual feasible, which is the dual method's case."""
        self._rows, n = rows, len(rows)
        infinite = np.full(n, highspy.kHighsInf)
        each = np.arange(n, dtype=np.int32)
        self._highs.changeRowsBounds(n, each, rows.demands, infinite)  # type: ignore[attr-defined]
        self._is_feasible = False

    def solve(self, columns: Bits, numbers: Longs, budget: Budget) -> Solution:
        """Return the optimum over columns that cover every vertex.

        ``numbers`` identify the columns, which keep their order between calls; new ones come last.
        A halt cancels HiGHS for good, and this master must not be used again.
        """
        highs, n = self._highs, len(self._rows)
        # New columns leave the basis feasible, which is the primal method's case.
        highs.setOptionValue(
            "simplex_strategy", _PRIMAL_SIMPLEX if self._is_feasible else _DUAL_SIMPLEX
        )
        self._is_feasible = True
        self._update(columns, numbers)
        # The work of one iteration: an overhead, the basis, and the matrix.
        each = 5000 + n * min(n, 1000) // 2 + 2 * highs.getNumNz()
        highs.setOptionValue("simplex_iteration_limit", max(_LEAST_SLICE, _SLICE_WORK // each))
        status = highspy.HighsModelStatus.kIterationLimit
        while status == highspy.HighsModelStatus.kIterationLimit and not budget.exhausted:
            if unless_halted(highs, highs.run, budget) is None:
                return solution_from(columns, self._rows, None, None)
            status = highs.getModelStatus()
            budget.spend(each * (_RESTART + highs.getInfo().simplex_iteration_count))
        if status != highspy.HighsModelStatus.kOptimal:
            return solution_from(columns, self._rows, None, None)
        answer = highs.getSolution()
        return solution_from(
            columns, self._rows, np.array(answer.col_value), np.array(answer.row_dual)
        )

    def _update(self, columns: Bits, numbers: Longs) -> None:
        gone = np.flatnonzero(~np.isin(self._numbers, numbers)).astype(np.int32)
        if len(gone):
            self._highs.deleteCols(len(gone), gone)
        starts, members = set_members(columns[len(self._numbers) - len(gone) :])
        count, size = len(starts) - 1, len(members)
        costs, lower, upper = np.ones(count), np.zeros(count), np.full(count, highspy.kHighsInf)
        self._highs.addCols(count, costs, lower, upper, size, starts[:-1], members, np.ones(size))
        self._numbers = numbers
