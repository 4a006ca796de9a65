"""A coloring for other programs: CSV for a spreadsheet, DOT for Graphviz."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from cgatools.arrays import Ints
from cgatools.errors import printable
from cgatools.formats.write_table import key_heading, to_field
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.report.blocks import fill
from cgatools.report.contents import Examined


def assignments(coloring: Examined) -> list[tuple[int, int | None]]:
    """Return each vertex in turn with each of its colors, and with None if it lacks one."""
    lacking = set(coloring.uncolored)
    return [
        (v, color)
        for v, colors in enumerate(coloring.colors_by_vertex)
        for color in [*colors, *[None] * (v in lacking)]
    ]


def to_csv(problem: Problem, coloring: Examined) -> str:
    """Return vertex,color or source,target,color. One with conflicts also counts them."""
    graph, conflicts = problem.graph, Counter(chain.from_iterable(coloring.clashes))
    rows = [[key_heading(graph), "color", *["conflicts"] * bool(conflicts)]]
    for v, color in assignments(coloring):
        name = "" if color is None else to_field(problem.color_name(color))
        rows.append([to_field(graph.names[v]), name, *[str(conflicts[v])] * bool(conflicts)])
    return "".join(",".join(row) + "\n" for row in rows)


def to_dot(problem: Problem, name: str, coloring: Examined) -> str:
    """Return the graph that was read, with each color as a fill or a pen, and in a label."""
    lines = [
        "graph coloring {",
        "  overlap=false;",
        '  node [style=filled, fontname="sans-serif"];',
    ]
    if not coloring.legal:
        lines.append(f'  label="{_escaped(f"{name}: this coloring {coloring.fault}")}";')
    made = problem.background.construction
    if made and made.edges_of:
        lines += _edges(*made.edges_of, coloring)
    else:
        lines += _vertices((made and made.base) or problem.graph, coloring)
    return "\n".join([*lines, "}", ""])


def _vertices(base: Graph, coloring: Examined) -> Iterator[str]:
    names, clashes = coloring.problem.graph.names, set(coloring.clashes)
    for v, (name, colors) in enumerate(zip(names, coloring.colors_by_vertex, strict=True)):
        label = f"{_escaped(str(name))}\\n{f'color {_numbers(colors)}' if colors else 'no color'}"
        yield f'  v{v} [label="{label}", fillcolor="{fill(colors[0]) if colors else "white"}"];'
    for u, v in zip(*(ends.tolist() for ends in base.edges()), strict=True):
        conflict = ' [color=red, penwidth=3, label="conflict"]' * ((u, v) in clashes)
        yield f"  v{u} -- v{v}{conflict};"


def _edges(base: Graph, tails: Ints, heads: Ints, coloring: Examined) -> Iterator[str]:
    yield from (f'  v{v} [label="{_escaped(str(name))}"];' for v, name in enumerate(base.names))
    for u, v, colors in zip(tails.tolist(), heads.tolist(), coloring.colors_by_vertex, strict=True):
        look = colors and f'color="{fill(colors[0])}", penwidth=3, label="{_numbers(colors)}"'
        yield f"  v{u} -- v{v} [{look or 'style=dotted'}];"


def _numbers(colors: list[int]) -> str:
    return ", ".join(str(color + 1) for color in colors)


def _escaped(text: str) -> str:
    """Return text for a label, in which Graphviz expands both \\N and &lt;."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
