"""The best of what is known about a graph, and the ``result`` that follows from it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cgatools.records.types import TOLERANCE, Bound, Coloring, CostBound, Master, Record, Result

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass
class Standing:
    """Takes claims that are known to be true, and keeps the strongest of each kind."""

    coloring: Coloring | None = None
    bound: Bound = field(default_factory=lambda: Bound.of_clique([]))
    fractional_bound: Bound = field(default_factory=lambda: Bound.of_clique([]))
    master: Master | None = None
    max_colors: int | None = None
    """Under rules: if any coloring keeps them, one with at most so many colors does."""

    cost_bound: CostBound | None = None
    """Set just where a cost is minimized. All colorings then have ``max_colors`` classes."""

    @classmethod
    def of(cls, problem: Problem, max_colors: int | None) -> Standing:
        nothing = CostBound(0, "none", None) if problem.minimized else None
        return cls(max_colors=max_colors, cost_bound=nothing)

    def add(self, record: Coloring | Bound | CostBound | Master) -> bool:
        """Take the record in, and return whether it improved the coloring or an integer bound."""
        match record:
            case Coloring() if self.cost_bound or not record.conflicts:
                if self.coloring is None or _cost(record) < _cost(self.coloring):
                    self.coloring = record
                    return True
            case CostBound() if self.cost_bound and record.least_cost > self.cost_bound.least_cost:
                self.cost_bound = record
                return True
            case Master(core=False) if (
                self.master is None or record.objective <= self.master.objective
            ):
                self.master = record
            case Bound():
                if record.ratio > self.fractional_bound.ratio:
                    self.fractional_bound = record
                if _strength(record) > _strength(self.bound):
                    raised = record.lower > self.lower
                    self.bound = record
                    return raised
        return False

    @property
    def lower(self) -> int:
        return self.bound.lower

    @property
    def upper(self) -> int | None:
        return None if self.coloring is None else self.coloring.colors

    @property
    def infeasible(self) -> bool:
        return self.max_colors is not None and self.lower > self.max_colors

    @property
    def cost_is_least(self) -> bool:
        best, bound = self.coloring, self.cost_bound
        return best is not None and bound is not None and best.cost <= bound.least_cost

    @property
    def fractional(self) -> float | None:
        """The fractional chromatic number, if a bound meets a coloring or a master's value."""
        ratio = self.fractional_bound.ratio
        if self.infeasible or self.cost_bound:
            return None
        if self.upper is not None and self.upper - ratio <= TOLERANCE / 2:
            return float(self.upper)
        if self.master is not None and self.master.objective - ratio <= TOLERANCE / 2:
            return round(ratio, 7)
        return None

    def result(self, k: int | None = None) -> Result:
        """Return the summary; with ``k``, it answers whether k colors are enough."""
        upper = self.upper
        if upper is not None and self.lower > upper:
            raise AssertionError(f"a bound of {self.lower} exceeds a coloring with {upper} colors")
        if self.cost_bound is not None:
            return self._costs(self.cost_bound.least_cost)
        answer = None
        if k is not None:
            enough = upper is not None and upper <= k
            answer = "yes" if enough else "no" if self.lower > k or self.infeasible else "unknown"
        status = (
            "infeasible" if self.infeasible else "optimal" if self.lower == upper else "bounded"
        )
        classes = None if self.coloring is None else self.coloring.classes
        return Result(status, self.lower, upper, self.fractional, classes, answer, k)

    def _costs(self, least: int) -> Result:
        best = self.coloring
        cost, classes = (None, None) if best is None else (best.cost, best.classes)
        if cost is not None and least > cost:
            raise AssertionError(f"a bound of {least} exceeds a coloring that costs {cost}")
        status = "infeasible" if self.infeasible else "optimal" if least == cost else "bounded"
        return Result(status, self.lower, self.upper, None, classes, cost=cost, least_cost=least)

    def evidence(self) -> list[Record]:
        """Return the records from which the result can be checked."""
        records: list[Record] = [] if self.coloring is None else [self.coloring]
        if self.cost_bound is not None and not self.infeasible:
            return records + [self.cost_bound] * (self.cost_bound.least_cost > 0)
        if self.fractional is not None:
            if self.master is not None and self.fractional != self.upper:
                records.append(self.master)
            if self.fractional_bound is not self.bound and self.fractional_bound.lower:
                records.append(self.fractional_bound)
        return [*records, self.bound]


def _strength(bound: Bound) -> tuple[int, bool, float]:
    return bound.lower, bound.certificate is not None, bound.ratio


def _cost(coloring: Coloring) -> tuple[int, int]:
    return coloring.colors, coloring.cost
