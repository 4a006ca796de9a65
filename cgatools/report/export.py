"""A coloring for other programs: CSV for a spreadsheet, DOT for Graphviz."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import printable
from cgatools.formats.write_table import key_heading, to_field
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.report.blocks import fill
from cgatools.report.contents import Examined


def to_csv(problem: Problem, coloring: Examined) -> str:
    """Return vertex,color or source,target,color. One that is not legal also counts conflicts."""
    graph, colors = problem.graph, coloring.colors
    named = (to_field(problem.color_name(color)) for color in colors.tolist())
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
        label = f"{_escaped(str(name))}\\ncolor {color + 1}"
        yield f'  v{v} [label="{label}", fillcolor="{fill(color)}"];'
    for u, v in zip(*(ends.tolist() for ends in base.edges()), strict=True):
        conflict = ' [color=red, penwidth=3, label="conflict"]' * (colors[u] == colors[v])
        yield f"  v{u} -- v{v}{conflict};"


def _edges(base: Graph, tails: Ints, heads: Ints, colors: list[int]) -> Iterator[str]:
    yield from (f'  v{v} [label="{_escaped(str(name))}"];' for v, name in enumerate(base.names))
    for u, v, color in zip(tails.tolist(), heads.tolist(), colors, strict=True):
        yield f'  v{u} -- v{v} [color="{fill(color)}", penwidth=3, label="{color + 1}"];'


def _escaped(text: str) -> str:
    """Return text for a label, in which Graphviz expands both \\N and &lt;."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
