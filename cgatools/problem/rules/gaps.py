"""How far apart the colors of two vertices must lie. A gap of 1 is an ordinary clash."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from cgatools.graph.multicoloring import Multicoloring
from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes, NumberRule, TableForm, TableRule, Value

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem

GAP = Value("gap", ".*(?:gap|distance|separation|apart|spacing|rest).*", whole=True)


class Gap(NumberRule):
    name = "gap"
    help = "the colors of clashing vertices lie at least D apart. --apart overrides it; default: 1"
    metavar = "D"
    sets_gaps = True

    def constrain(self, constraints: Constraints) -> None:
        constraints.usual_gap = int(self.value)
        constraints.gaps = np.full(constraints.graph.m, constraints.usual_gap, np.int64)

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        return _too_close(problem, classes)


class Apart(TableRule):
    name = "apart"
    help = "rows of vertex,vertex,gap: their colors lie at least so far apart"
    form = TableForm(items=2, values=[GAP])
    sets_gaps = True

    def constrain(self, constraints: Constraints) -> None:
        graph = constraints.graph
        rows = [(u, v, int(gap)) for (u, v), (gap,) in self.entries]
        # A gap of 0 asks nothing, and leaves an edge the ordinary clash that it is.
        rows = [(u, v, max(1, gap)) for u, v, gap in rows if gap or v in graph.adjacent(u)]
        listed = np.array(rows, np.int64).reshape(-1, 3).T
        (tails, heads), (us, vs, gaps) = graph.edges(), listed
        constraints.set_edges(
            np.append(tails, us), np.append(heads, vs), np.append(constraints.edge_gaps, gaps)
        )

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        return _too_close(problem, classes)


class ApartInFile(Apart):
    """The gaps on the ``e`` lines of a DIMACS file."""

    name = "bands"
    help = ""
    taken_by = "--gaps-from-graph"


def _too_close(problem: Problem, classes: Classes) -> str | None:
    if problem.objective.allows_clashes:
        return None
    graph, gaps = problem.gaps
    coloring, (tails, heads) = (
        Multicoloring(classes, problem.positions(len(classes))),
        graph.edges(),
    )
    for edge in np.flatnonzero(coloring.pairs_too_close(tails, heads, gaps))[:1].tolist():
        pair = problem.listing([int(tails[edge]), int(heads[edge])])
        return f"puts {pair} less than {gaps[edge]:,} apart"
    return None
