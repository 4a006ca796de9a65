"""Vertices that take several colors, or none."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from cgatools.errors import InputError, excerpt
from cgatools.graph.multicoloring import Multicoloring
from cgatools.problem.constraints import MOST_DEMANDED, WRITTEN_COLORS, Constraints
from cgatools.problem.rule import Classes, TableForm, TableRule, Value
from cgatools.problem.rules.gaps import GAP

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem

_COUNT = ".*(?:count|demand|number|lessons|periods|times|channels|carriers|hours|per week).*"


class Demands(TableRule):
    name = "demands"
    help = "rows of vertex,count or vertex,count,gap: it takes so many colors, so far apart"
    form = TableForm(values=[Value("count", _COUNT, whole=True), GAP._replace(required=False)])

    def constrain(self, constraints: Constraints) -> None:
        for (v,), numbers in self.entries:
            count, *gap = map(int, numbers)
            constraints.demands[v] = count
            constraints.own_gaps[v] = max(1, *gap, constraints.own_gaps[v] * (not gap))
            if count > WRITTEN_COLORS:
                name, most = excerpt(constraints.graph.names[v]), f"{WRITTEN_COLORS:,}"
                raise InputError(
                    f"vertex {name} takes {count:,} colors, and a coloring lists at most {most}"
                )
        if constraints.demands.sum() > MOST_DEMANDED:
            raise InputError(f"the demands add up to more than the limit of {MOST_DEMANDED:,}")

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        """The number of each vertex's colors is the matter of every coloring, and not told here."""
        coloring = Multicoloring(classes, problem.positions(len(classes)))
        gaps = problem.constraints.own_gaps
        for v in np.flatnonzero(coloring.least_own_gaps(len(gaps)) < gaps * (gaps > 1))[
            :1
        ].tolist():
            return f"gives {problem.listing([v])} colors less than {gaps[v]:,} apart"
        return None


class DemandsInFile(Demands):
    """The ``n`` lines of a DIMACS file."""

    name = "counts"
    help = ""
    taken_by = "--demands-from-graph"


class Repeats(Demands):
    """How often each edge is listed. Its listings clash with each other, and so keep ``--gap``."""

    name = "listings"
    help = ""
    taken_by = "--repeats"

    def constrain(self, constraints: Constraints) -> None:
        constraints.own_gaps[:] = constraints.usual_gap
        super().constrain(constraints)


class OwnGapsInFile(TableRule):
    """The lines ``e V V GAP`` of a DIMACS file: the gap between one vertex's own colors."""

    name = "own_bands"
    help = ""
    taken_by = "--gaps-from-graph"
    form = TableForm(values=[GAP])

    def constrain(self, constraints: Constraints) -> None:
        for (v,), (gap,) in self.entries:
            constraints.own_gaps[v] = max(1, gap)
