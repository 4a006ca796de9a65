"""The colors that a vertex has, may take, or may not take."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from cgatools.errors import InputError, counted, excerpt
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

    @cached_property
    def lists(self) -> dict[int, frozenset[int]]:
        return {v: frozenset(map(int, colors)) for (v,), colors in self.entries}

    def constrain(self, constraints: Constraints) -> None:
        for v, colors in self.lists.items():
            (constraints.forbid if self.form.excludes else constraints.allow)(v, colors)

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        lists = self.lists
        for color, members in enumerate(classes):
            for v in members:
                if v in lists and (color in lists[v]) == self.form.excludes:
                    name, given = problem.listing([v]), problem.color_name(color)
                    return f"gives {name} color {given}, against the {self.name} colors"
        return None


class Preset(Allowed):
    name = "preset"
    help = "rows of vertex,color: the vertex has this color"
    form = TableForm(
        values=[_COLOR._replace(required=False)], several=True, one_for_each_demand=True
    )

    @property
    def format(self) -> int:
        return 2 if all(len(colors) == 1 for _, colors in self.entries) else 3

    def constrain(self, constraints: Constraints) -> None:
        for v, colors in self.lists.items():
            if len(colors) > (demand := constraints.demands[v]):
                name, preset = (
                    excerpt(constraints.graph.names[v]),
                    counted(len(colors), "preset color"),
                )
                raise InputError(f"vertex {name} has {preset}, and takes {demand:,}")
            if len(colors) == demand:
                constraints.allow(v, colors)
                constraints.required.add(v)
            if demand > 1:
                constraints.held[v] = colors

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        given = {(v, c) for c, members in enumerate(classes) for v in members if v in self.lists}
        for v, colors in self.lists.items():
            for color in sorted(c for c in colors if (v, c) not in given)[:1]:
                name, preset = problem.listing([v]), problem.color_name(color)
                return f"does not give {name} its preset color {preset}"
        return None


class Forbidden(Allowed):
    name = "forbidden"
    help = "rows of vertex,color: the vertex does not take this color"
    form = TableForm(values=[_COLOR], several=True, excludes=True)


class AllowedInFile(Allowed):
    """The ``f`` lines of a DIMACS file, which ``--allowed-from-graph`` has the reader take."""

    name = "listed"
    help = ""
    taken_by = "--allowed-from-graph"
