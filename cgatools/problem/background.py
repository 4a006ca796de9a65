"""What the input says of the vertices beside their edges."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Longs
from cgatools.graph.conflicts import Construction, Sets
from cgatools.graph.intervals import Timeline
from cgatools.graph.names import Name


class Enrolments(NamedTuple):
    """Who takes which vertices: ``takes`` has a set for each of the ``people``."""

    people: Sequence[Name]
    takes: Sets
    noun: tuple[str, str] = ("student", "students")
    """What the user calls one of them, and several."""
    are_people: bool = True
    """False for resources such as rooms, whose number says nothing of a vertex's size."""

    def counts(self, n: int) -> Longs:
        """Return how many take each of the n vertices."""
        return np.bincount(self.takes.members, minlength=n)

    def taking_both(self, u: int, v: int) -> list[Name]:
        owners = np.arange(len(self.people)).repeat(self.takes.sizes)
        shared = np.intersect1d(owners[self.takes.members == u], owners[self.takes.members == v])
        return [self.people[person] for person in shared.tolist()]


class Background(NamedTuple):
    """It gives sizes, first bounds and the user's words, and never changes what is legal."""

    noun: str = "vertices"
    """What the user calls the things that are colored."""
    enrolments: Enrolments | None = None
    construction: Construction | None = None
    """How the graph was made for ``--items`` or ``--distance``."""
    timeline: Timeline | None = None
    """When each vertex runs, where they are intervals."""
    first_color: int = 1
    """What the user calls the first color."""
