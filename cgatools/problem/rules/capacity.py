"""How much one color holds."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes, NumberRule

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


class Capacity(NumberRule):
    name = "capacity"
    help = "the sizes in one color add up to at most C; default: no limit"
    metavar = "C"
    whole = False

    @property
    def format(self) -> int:
        return 2 if self.value.denominator == 1 else 3

    def amounts(self) -> Iterable[Fraction]:
        return [self.value]

    def constrain(self, constraints: Constraints) -> None:
        constraints.capacity = int(self.value * constraints.scale)

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        return overfull_color(problem, classes)


def overfull_color(problem: Problem, classes: Classes) -> str | None:
    """Return what a coloring does wrong if it exceeds a capacity, be that a color's own."""
    capacities = problem.constraints.capacities_of(range(len(classes))).tolist()
    for color, (load, most) in enumerate(zip(problem.loads(classes), capacities, strict=True)):
        if load > most:
            has, name = problem.amount(load), problem.color_name(color)
            return (
                f"has a load of {has} in color {name}, above the capacity of {problem.amount(most)}"
            )
    return None
