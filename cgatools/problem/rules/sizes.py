"""How much room each vertex takes in its color."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from cgatools.arrays import Longs
from cgatools.errors import counted, excerpt
from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Entry, TableForm, TableRule, Value

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem

_HEADING = ".*(?:size|seats|students|weight|load|count|enrol+ment).*"


class Sizes(TableRule):
    name = "sizes"
    help = (
        "rows of vertex,size: its share of a load; default: an exam's number of students, or else 1"
    )
    form = TableForm(values=[Value("size", _HEADING, required=False)])

    @classmethod
    def of(cls, sizes: Longs) -> Sizes:
        return cls(Entry((v,), (size,)) for v, size in enumerate(sizes.tolist()))

    @cached_property
    def by_vertex(self) -> dict[int, int | Fraction]:
        return {v: size for (v,), (size,) in self.entries}

    @cached_property
    def format(self) -> int:
        return 2 if all(size.denominator == 1 for size in self.amounts()) else 3

    def amounts(self) -> Iterable[int | Fraction]:
        return self.by_vertex.values()

    def constrain(self, constraints: Constraints) -> None:
        """Sizes bind nothing by themselves, and the constraints begin with them."""

    def warnings(self, problem: Problem) -> Iterator[str]:
        graph = problem.graph
        if missing := [v for v in range(graph.n) if v not in self.by_vertex]:
            usual = "the number who take it" if problem.background.enrolments else "1"
            yield (
                f"no size for {counted(len(missing), 'vertex', 'vertices')}, such as "
                f"{excerpt(graph.names[missing[0]])}; that of each is {usual}"
            )
        if problem.constraints.capacity is None and not problem.objective.has_cost:
            yield "--sizes binds nothing without --capacity, --balance or --minimize"
