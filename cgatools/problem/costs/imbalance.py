"""Loads that are as even as possible. The sum of their squares is least when they are equal."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cgatools.arrays import Longs
from cgatools.problem.objective import Cost
from cgatools.problem.rule import Classes

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass(frozen=True)
class Imbalance(Cost):
    name = "imbalance"
    help = "the squares of the loads"

    def cost(self, problem: Problem, classes: Classes) -> int:
        return sum(load * load for load in problem.loads(classes))

    def scale(self, problem: Problem) -> int:
        return problem.scale**2

    def largest(self, problem: Problem, demands: Longs) -> int:
        return (int(problem.sizes.sum()) * int(demands.max(initial=1))) ** 2
