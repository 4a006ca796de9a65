"""The best of what is known about a graph, and the ``result`` that follows from it."""

from __future__ import annotations

from dataclasses import dataclass, field

from cgatools.records.types import TOLERANCE, Bound, Coloring, Master, Record, Result


@dataclass
class Standing:
    """Takes claims that are known to be true, and keeps the strongest of each kind."""

    coloring: Coloring | None = None
    bound: Bound = field(default_factory=lambda: Bound.of_clique([]))
    fractional_bound: Bound = field(default_factory=lambda: Bound.of_clique([]))
    master: Master | None = None
    max_colors: int | None = None
    """Under rules: if any coloring keeps them, one with at most so many colors does."""

    def add(self, record: Coloring | Bound | Master) -> bool:
        """Take the record in, and return whether it improved the coloring or the integer bound."""
        match record:
            case Coloring(conflicts=0) if self.coloring is None or _cost(record) < _cost(
                self.coloring
            ):
                self.coloring = record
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
    def fractional(self) -> float | None:
        """The fractional chromatic number, if a bound meets a coloring or a master's value."""
        ratio = self.fractional_bound.ratio
        if self.infeasible:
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
        answer = None
        if k is not None:
            enough = upper is not None and upper <= k
            answer = "yes" if enough else "no" if self.lower > k or self.infeasible else "unknown"
        status = (
            "infeasible" if self.infeasible else "optimal" if self.lower == upper else "bounded"
        )
        classes = None if self.coloring is None else self.coloring.classes
        return Result(status, self.lower, upper, self.fractional, classes, answer, k)

    def evidence(self) -> list[Record]:
        """Return the records from which the result can be checked."""
        records: list[Record] = [] if self.coloring is None else [self.coloring]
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
