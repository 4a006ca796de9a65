"""Names and numbers as people read them, and how many of them fit."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from cgatools.errors import counted, printable
from cgatools.graph.names import label
from cgatools.problem.problem import Problem
from cgatools.report.blocks import Listing
from cgatools.report.progress import cut

T = TypeVar("T")


@dataclass(frozen=True)
class Room:
    """The most rows in a table, characters of names in a table, and cells for one name.

    Classes and rounds are read as a whole, so they may take ``long_rows``. So is a timetable,
    which has so many ``slots`` and so many ``entries`` in them.
    """

    rows: int = 10
    long_rows: int = 40
    characters: int = 2400
    name: int = 32
    slots: int = 100
    entries: int = 500

    def with_rows(self, rows: int | None) -> Room:
        if rows is None:
            return self
        if rows == sys.maxsize:
            return UNLIMITED
        return Room(rows, rows, max(self.characters, 240 * rows), self.name, rows, self.entries)


SCREEN = Room()
PAGE = Room(1000, 1000, 300_000, 80, 1000, 20_000)
UNLIMITED = Room(*[sys.maxsize] * 6)


@dataclass(frozen=True)
class Namer:
    """Names a problem's vertices within the room."""

    problem: Problem
    room: Room

    @property
    def noun(self) -> str:
        return self.problem.background.noun

    @property
    def item(self) -> str:
        return self.problem.background.singular

    def some(self, count: int) -> str:
        """Return "1 exam" or "2 exams"."""
        return counted(count, self.item, self.noun)

    def color(self, color: int) -> str:
        """Return the color's name in the palette, or else such a one as "Slot 3"."""
        name = self.text(self.problem.color_name(color))
        return f"{self.problem.color_noun.title()} {name}" if name.isdecimal() else name

    def text(self, text: str) -> str:
        return cut(printable(text), self.room.name)

    def name(self, v: int) -> str:
        return cut(label(self.problem.graph.names[v]), self.room.name)

    def listing(self, vertices: Sequence[int], among: int = 4) -> Listing:
        """Return as many names as fit in one of ``among`` rows."""
        names: list[str] = []
        left = self.room.characters // among
        for v in vertices:
            if names and left <= 0:
                break
            names.append(self.name(v))
            left -= len(names[-1]) + 2
        return Listing(names, len(vertices) - len(names))

    def top(self, items: Sequence[T]) -> tuple[Sequence[T], int]:
        """Return the rows that fit, and the number of the others."""
        return items[: self.room.rows], max(0, len(items) - self.room.rows)
