"""Too few colors, and every vertex must have one: as few clashes as possible."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cgatools.arrays import Longs
from cgatools.graph.multicoloring import Multicoloring
from cgatools.problem.objective import Cost
from cgatools.problem.rule import Classes

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass(frozen=True)
class Clashes(Cost):
    name = "clashes"
    help = "the weights of the edges inside classes"
    allows_clashes = True
    weighs_edges = True

    def cost(self, problem: Problem, classes: Classes) -> int:
        edges, coloring = problem.edges, Multicoloring(classes, problem.positions(len(classes)))
        gaps = 1 if edges.gaps is None else edges.gaps
        return int(edges.weights @ coloring.pairs_too_close(edges.tails, edges.heads, gaps))

    def scale(self, problem: Problem) -> int:
        return problem.edges.scale

    def largest(self, problem: Problem, demands: Longs) -> int:
        return int(problem.edges.weights.sum()) * int(demands.max(initial=1)) ** 2
