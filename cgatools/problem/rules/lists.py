"""The colors that a vertex has, may take, or may not take."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes, TableForm, TableRule, Value

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem

_COLOR = Value("color", is_color=True)


class Allowed(TableRule):
    name = "allowed"
    help = "rows of vertex,color: a vertex that is listed takes one of its colors"
    form = TableForm(values=[_COLOR], several=True)

    @property
    def format(self) -> int:
        return 2

    def lists(self) -> Iterator[tuple[int, frozenset[int]]]:
        return ((v, frozenset(map(int, colors))) for (v,), colors in self.entries)

    def constrain(self, constraints: Constraints) -> None:
        for v, colors in self.lists():
            (constraints.forbid if self.form.excludes else constraints.allow)(v, colors)

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        lists = dict(self.lists())
        for color, members in enumerate(classes):
            for v in members:
                if v in lists and (color in lists[v]) == self.form.excludes:
                    name, given = problem.listing([v]), problem.color_name(color)
                    return f"gives {name} color {given}, against the {self.name} colors"
        return None


class Preset(Allowed):
    name = "preset"
    help = "rows of vertex,color: the vertex has this color"
    form = TableForm(values=[_COLOR._replace(required=False)])

    def constrain(self, constraints: Constraints) -> None:
        super().constrain(constraints)
        constraints.required.update(v for v, _ in self.lists())

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        for v in sorted({v for v, _ in self.lists()}.difference(*classes))[:1]:
            return f"leaves out {problem.listing([v])}, whose color is preset"
        return super().broken_by(problem, classes)


class Forbidden(Allowed):
    name = "forbidden"
    help = "rows of vertex,color: the vertex does not take this color"
    form = TableForm(values=[_COLOR], several=True, excludes=True)


class AllowedInFile(Allowed):
    """The ``f`` lines of a DIMACS file, which ``--allowed-from-graph`` has the reader take."""

    name = "listed"
    help = ""
