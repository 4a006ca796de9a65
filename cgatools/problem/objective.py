"""What makes one coloring better than another."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from cgatools.problem.rule import Classes

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


class Objective:
    """Fewer colors are better. Among colorings with as many, a lower ``cost`` is."""

    format: ClassVar[int] = 1
    """The oldest format of records that can hold it."""
    has_cost: ClassVar[bool] = False

    def cost(self, problem: Problem, classes: Classes) -> int:
        return 0


class Balanced(Objective):
    """The fewest colors, and then loads that are as even as can be found."""

    format = 2
    has_cost = True

    def cost(self, problem: Problem, classes: Classes) -> int:
        return sum(load * load for load in problem.loads(classes))
