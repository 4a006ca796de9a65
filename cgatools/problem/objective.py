"""What makes one coloring better than another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from cgatools.arrays import Longs
from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass(frozen=True)
class Objective:
    """Fewer colors are better. Among colorings with as many, a lower ``cost`` is."""

    format: ClassVar[int] = 1
    """The oldest format of records that can hold it."""
    has_cost: ClassVar[bool] = False
    allows_clashes: ClassVar[bool] = False
    """Whether edges may lie inside a class. The constraints then leave them out."""
    allows_uncolored: ClassVar[bool] = False
    """Whether vertices may go without a color, but for those that the constraints require."""

    def constrain(self, constraints: Constraints) -> None:
        """Add to what the rules ask."""

    def cost(self, problem: Problem, classes: Classes) -> int:
        """Return the cost of a coloring, times the ``scale``."""
        return 0

    def scale(self, problem: Problem) -> int:
        """Return the number that makes every cost whole."""
        return 1


@dataclass(frozen=True)
class Balanced(Objective):
    """The fewest colors, and then loads that are as even as can be found."""

    format = 2
    has_cost = True

    def cost(self, problem: Problem, classes: Classes) -> int:
        return sum(load * load for load in problem.loads(classes))


@dataclass(frozen=True)
class Cost(Objective):
    """The colors are k, and the best coloring is the one that costs least."""

    format = 3
    has_cost = True
    name: ClassVar[str]
    """Its value for ``--minimize``."""
    help: ClassVar[str]
    weighs_edges: ClassVar[bool] = False

    k: int
    penalties: Sequence[Fraction] = ()
    """For colors 1, 2, ... apart, where the cost depends on that."""

    def constrain(self, constraints: Constraints) -> None:
        constraints.palette_length = self.k

    def largest(self, problem: Problem, demands: Longs) -> int:
        """Return a cost that no coloring exceeds."""
        raise NotImplementedError
