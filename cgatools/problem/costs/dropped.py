"""Too few colors, and no clash allowed: as little as possible goes without a color."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cgatools.arrays import Longs
from cgatools.problem.objective import Cost
from cgatools.problem.rule import Classes

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass(frozen=True)
class Dropped(Cost):
    name = "dropped"
    help = "the sizes of the vertices that stay uncolored"
    allows_uncolored = True

    def cost(self, problem: Problem, classes: Classes) -> int:
        return int(problem.sizes @ problem.missing(classes))

    def scale(self, problem: Problem) -> int:
        return problem.scale

    def largest(self, problem: Problem, demands: Longs) -> int:
        return int(problem.sizes.sum()) * int(demands.max(initial=1))
