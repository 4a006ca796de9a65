"""The colors that there are: their names, and any capacity, position and day of each."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes, Rule
from cgatools.problem.rules.capacity import overfull_color

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass(frozen=True)
class Palette(Rule):
    """Each list has an entry for each color, or is None if the table has no such column."""

    name = "palette"
    help = (
        "a table that names all the colors, such as time slots. "
        "Further columns may give each its capacity, position and day; default: 1, 2, 3, ..."
    )

    names: Sequence[str]
    capacities: Sequence[Fraction | None] | None = None
    """None for a color that has no capacity of its own."""
    positions: Sequence[int] | None = None
    days: Sequence[str] | None = None

    @property
    def format(self) -> int:
        return 2 if self.capacities is None else 3

    def amounts(self) -> Iterable[Fraction]:
        return [capacity for capacity in self.capacities or () if capacity is not None]

    def constrain(self, constraints: Constraints) -> None:
        constraints.palette_length = len(self.names)
        if self.positions is not None:
            constraints.positions = np.array(self.positions, np.int64)
        if not self.amounts():
            return
        usual = constraints.capacity or max(1, int(constraints.sizes.sum()))
        scale, stated = constraints.scale, self.capacities or ()
        own = np.array([usual if most is None else int(most * scale) for most in stated], np.int64)
        constraints.capacity = int(own.max())
        if own.min() < own.max():
            constraints.capacities = own
            for v in np.flatnonzero(constraints.sizes > own.min()).tolist():
                constraints.forbid(
                    v, frozenset(np.flatnonzero(own < constraints.sizes[v]).tolist())
                )

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        if len(classes) > len(self.names):
            return f"has {len(classes):,} colors, and the palette {len(self.names):,}"
        return overfull_color(problem, classes)
