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
    """Return each vertex with its color, or with None if it has none, in order of vertex."""
    pairs: list[tuple[int, int | None]] = [(v, None) for v in coloring.uncolored]
    pairs += [(v, color) for color, members in enumerate(coloring.classes) for v in members]
    return sorted(pairs)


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
    made, colors = problem.background.construction, coloring.colors.tolist()
    if made and made.edges_of:
        lines += _edges(*made.edges_of, colors)
    else:
        lines += _vertices(problem.graph, (made and made.base) or problem.graph, colors)
    return "\n".join([*lines, "}", ""])


def _vertices(graph: Graph, base: Graph, colors: list[int]) -> Iterator[str]:
    for v, (name, color) in enumerate(zip(graph.names, colors, strict=True)):
        label = f"{_escaped(str(name))}\\n{f'color {color + 1}' if color >= 0 else 'no color'}"
        yield f'  v{v} [label="{label}", fillcolor="{fill(color) if color >= 0 else "white"}"];'
    for u, v in zip(*(ends.tolist() for ends in base.edges()), strict=True):
        conflict = ' [color=red, penwidth=3, label="conflict"]' * (colors[u] == colors[v] >= 0)
        yield f"  v{u} -- v{v}{conflict};"


def _edges(base: Graph, tails: Ints, heads: Ints, colors: list[int]) -> Iterator[str]:
    yield from (f'  v{v} [label="{_escaped(str(name))}"];' for v, name in enumerate(base.names))
    for u, v, color in zip(tails.tolist(), heads.tolist(), colors, strict=True):
        look = f'color="{fill(color)}", penwidth=3, label="{color + 1}"'
        yield f"  v{u} -- v{v} [{look if color >= 0 else 'style=dotted'}];"


def _escaped(text: str) -> str:
    """Return text for a label, in which Graphviz expands both \\N and &lt;."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
