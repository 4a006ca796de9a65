"""Who uses which color, where a vertex has several or colors must lie apart."""

from __future__ import annotations

from cgatools.report.blocks import Cell, Strip, Table
from cgatools.report.contents import Examined
from cgatools.report.wording import Namer


def plan_of(coloring: Examined, namer: Namer) -> Table:
    """Return a row for each vertex: its first colors by name, and all of them along the span."""
    problem, span, noun = namer.problem, len(coloring.classes), namer.problem.color_noun
    shown = coloring.colors_by_vertex[: namer.room.long_rows]
    rows: list[list[Cell]] = [
        [
            namer.name(v),
            f"{len(colors):,}",
            _first_names(colors, namer),
            Strip(colors, span),
        ]
        for v, colors in enumerate(shown)
    ]
    headings = (namer.item, "has", f"{noun}s", f"from 1 to {span:,}")
    return Table("", headings, "<><<", rows, problem.graph.n - len(shown))


def _first_names(colors: list[int], namer: Namer) -> str:
    """Return as many as take the room of a name."""
    names, left = [], namer.room.name
    for color in colors:
        names.append(namer.text(namer.problem.color_name(color)))
        if (left := left - len(names[-1]) - 2) < 0 and len(names) > 1:
            return ", ".join([*names[:-1], "..."])
    return ", ".join(names)
