"""What the input says of the vertices beside their edges."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Ints, Longs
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

    def taking_all(self, *vertices: int) -> list[Name]:
        owners = np.arange(len(self.people)).repeat(self.takes.sizes)
        taken = np.bincount(owners[np.isin(self.takes.members, vertices)])
        shared = np.flatnonzero(taken == len(set(vertices)))
        return [self.people[person] for person in shared.tolist()]


class ListedWeights(NamedTuple):
    """The weights of ``--weights``, one for each listing of an edge. Those of one edge add up."""

    name: str
    """Of their column or attribute."""
    tails: Ints
    heads: Ints
    values: Sequence[int | Fraction]


class Background(NamedTuple):
    """It gives sizes, weights, first bounds and the user's words. It never says what is legal."""

    noun: str = "vertices"
    """What the user calls the things that are colored."""
    enrolments: Enrolments | None = None
    construction: Construction | None = None
    """How the graph was made for ``--items`` or ``--distance``."""
    timeline: Timeline | None = None
    """When each vertex runs, where they are intervals."""
    weights: ListedWeights | None = None
    first_color: int = 1
    """What the user calls the first color."""

    @property
    def singular(self) -> str:
        """What the user calls one of the things that are colored."""
        return {"vertices": "vertex", "classes": "class"}.get(self.noun, self.noun[:-1])
