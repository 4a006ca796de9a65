"""A coloring for other programs: CSV for a spreadsheet, DOT for Graphviz."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from cgatools.errors import printable
from cgatools.formats.write_table import key_heading, to_field
from cgatools.graph.graph import Graph
from cgatools.graph.rules import NO_RULES
from cgatools.report.blocks import fill
from cgatools.report.contents import Examined


def to_csv(graph: Graph, coloring: Examined) -> str:
    """Return vertex,color or source,target,color. One that is not legal also counts conflicts."""
    colors = coloring.colors
    named = (to_field((graph.rules or NO_RULES).color_name(color)) for color in colors.tolist())
    table: dict[str, Iterable[str]] = {
        key_heading(graph): map(to_field, graph.names),
        "color": named,
    }
    if coloring.conflicts:
        tails, heads = graph.edges()
        inside = colors[tails] == colors[heads]
        counts = np.bincount(np.append(tails[inside], heads[inside]), minlength=graph.n)
        table["conflicts"] = map(str, counts.tolist())
    return "".join(",".join(row) + "\n" for row in [table, *zip(*table.values(), strict=True)])


def to_dot(graph: Graph, name: str, coloring: Examined) -> str:
    """Return the graph that was read, with each color as a fill or a pen, and in a label."""
    lines = [
        "graph coloring {",
        "  overlap=false;",
        '  node [style=filled, fontname="sans-serif"];',
    ]
    if not coloring.legal:
        lines.append(f'  label="{_escaped(f"{name}: this coloring {coloring.fault}")}";')
    drawn = _vertices if graph.edges_of is None else _edges
    return "\n".join([*lines, *drawn(graph, coloring.colors.tolist()), "}", ""])


def _vertices(graph: Graph, colors: list[int]) -> Iterator[str]:
    for v, (name, color) in enumerate(zip(graph.names, colors, strict=True)):
        label = f"{_escaped(str(name))}\\ncolor {color + 1}"
        yield f'  v{v} [label="{label}", fillcolor="{fill(color)}"];'
    base = (graph.construction and graph.construction.base) or graph
    for u, v in zip(*(ends.tolist() for ends in base.edges()), strict=True):
        conflict = ' [color=red, penwidth=3, label="conflict"]' * (colors[u] == colors[v])
        yield f"  v{u} -- v{v}{conflict};"


def _edges(graph: Graph, colors: list[int]) -> Iterator[str]:
    assert graph.edges_of is not None
    base, tails, heads = graph.edges_of
    yield from (f'  v{v} [label="{_escaped(str(name))}"];' for v, name in enumerate(base.names))
    for u, v, color in zip(tails.tolist(), heads.tolist(), colors, strict=True):
        yield f'  v{u} -- v{v} [color="{fill(color)}", penwidth=3, label="{color + 1}"];'


def _escaped(text: str) -> str:
    """Return text for a label, in which Graphviz expands both \\N and &lt;."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
