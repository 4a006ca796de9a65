"""What a report is made of. The views choose blocks; the terminal and the page draw them.

No text here is markup, and all of it is printable.
"""

from __future__ import annotations

import colorsys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from cgatools.graph.graph import Graph
from cgatools.problem.background import Enrolments

Tone: TypeAlias = Literal["plain", "faint", "good", "alarm"]


@dataclass(frozen=True)
class Note:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Facts:
    """A few headline figures, each under its label."""

    figures: dict[str, str]


@dataclass(frozen=True)
class Listing:
    """Names to be joined by commas, and how many were left out."""

    names: list[str]
    more: int = 0

    def pieces(self) -> list[str]:
        ending = [f"and {self.more:,} more"] if self.more else []
        return [f"{name}," for name in self.names[:-1]] + self.names[-1:] + ending


@dataclass(frozen=True)
class Bar:
    share: float


@dataclass(frozen=True)
class Swatch:
    """A color of a coloring, counted from 0. People see it counted from 1."""

    color: int


@dataclass(frozen=True)
class Strip:
    """Some of the colors from 0 to ``span - 1``, each marked at its place."""

    colors: list[int]
    span: int


Cell: TypeAlias = str | Listing | Bar | Swatch | Strip


@dataclass(frozen=True)
class Table:
    """``align`` has < or > for each heading. A listing, a bar or a strip can only end a row."""

    caption: str
    headings: Sequence[str]
    align: str
    rows: Sequence[Sequence[Cell]]
    hidden: int = 0


@dataclass(frozen=True)
class Series:
    label: str
    points: Sequence[tuple[int, float]]
    dashed: bool = False


@dataclass(frozen=True)
class Plot:
    caption: str
    across: str
    series: Sequence[Series]


@dataclass(frozen=True)
class Drawing:
    """A graph whose classes hold each vertex once, and a clique to pick out."""

    graph: Graph
    classes: list[list[int]]
    clique: list[int]


@dataclass(frozen=True)
class Entry:
    """A vertex in a timetable. Its ``size`` is blank where all have the same."""

    vertex: int
    name: str
    size: str
    fixed: bool
    clashes: bool

    @property
    def marked(self) -> str:
        """The name with the marks that the timetable's legend explains."""
        return self.name + "*" * self.fixed + "!" * self.clashes


@dataclass(frozen=True)
class Slot:
    """A color in a timetable. ``share`` is how much of any capacity it uses."""

    name: str
    load: str
    share: float | None
    entries: list[Entry]
    more: int


@dataclass(frozen=True)
class Day:
    """Without a name, it holds one slot of a timetable that has no days."""

    name: str
    slots: list[Slot]

    def time_of(self, slot: Slot) -> str:
        """Return what the slot's name adds to the day's: "am" of "Mon am"."""
        rest = slot.name.removeprefix(self.name)
        is_cut = self.name[-1:].isdigit() and rest[:1].isdigit()  # Slot 12 on day 1.
        return slot.name if is_cut or not self.name else rest.lstrip(" ,;:-/_") or slot.name


@dataclass(frozen=True)
class Timetable:
    """A coloring, color by color. ``item`` is the word for a vertex. People's names are raw."""

    days: list[Day]
    unplaced: Slot | None
    legend: str
    hidden: int
    item: str
    enrolments: Enrolments | None


Block: TypeAlias = Note | Facts | Listing | Table | Plot | Drawing | Timetable


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: list[Section]


_FILLS = "6ea8fe ffa94d 69db7c f783ac b197fc ffe066 3bc9db d9a679 c0eb75 adb5bd e599f7 96f2d7"


def fill(color: int) -> str:
    """Return a light shade for a color, on which its number can be read in black."""
    chosen = _FILLS.split()
    if color < len(chosen):
        return f"#{chosen[color]}"
    parts = colorsys.hls_to_rgb(color * 0.381966 % 1, 0.66 + 0.08 * (color % 3), 0.65)
    return "#" + "".join(f"{round(255 * part):02x}" for part in parts)
