"""Too few colors, and every vertex must have one: as few clashes as possible."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cgatools.graph.coloring import colors_of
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
        colors, edges = colors_of(classes, problem.graph.n), problem.edges
        return int(edges.weights[colors[edges.tails] == colors[edges.heads]].sum())

    def scale(self, problem: Problem) -> int:
        return problem.edges.scale

    def largest(self, problem: Problem) -> int:
        return int(problem.edges.weights.sum())
