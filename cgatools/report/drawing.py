"""A colored graph in SVG: the vertices on a circle, each class on an arc of its own.

The graphs that are hard to color are dense, and a spring layout makes a knot of them. On a circle
no label hides another, and a conflict is an edge that stays within an arc.
"""

from __future__ import annotations

import math
from html import escape

from cgatools.graph.coloring import colors_of
from cgatools.graph.names import label
from cgatools.report.blocks import Drawing, fill
from cgatools.report.progress import cut

_RADIUS, _BAND, _NAMES = 220, 242, 258
_NAME_CELLS = 18
_CLASS_GAP = 0.7


def _at(angle: float, radius: float) -> tuple[float, float]:
    return round(radius * math.sin(angle), 1), round(-radius * math.cos(angle), 1)


def drawing_html(drawing: Drawing) -> str:
    graph, classes = drawing.graph, drawing.classes
    step = 2 * math.pi / (graph.n + _CLASS_GAP * len(classes))
    places = [(v, color) for color, members in enumerate(classes) for v in members]
    angles = {v: step * (i + _CLASS_GAP * color) for i, (v, color) in enumerate(places)}
    names = [label(name) for name in graph.names]
    longest = min(_NAME_CELLS, max(map(len, names)))
    font = min(14.0 + longest / 3, round(0.82 * step * _NAMES, 1))
    dot = min(9.0, round(0.42 * step * _RADIUS, 1))
    edges, kinds = _edges(drawing, angles)
    parts = [edges]
    for color, members in enumerate(classes):
        parts.append(f'<g data-color="{color}" fill="{fill(color)}">')
        reach = min(0.5 * step, 0.08)
        parts.append(_band(color, angles[members[0]] - reach, angles[members[-1]] + reach))
        parts += [_vertex(v, names[v], color, angles[v], dot) for v in members]
        parts.append("</g>")
    half = round(_NAMES + 8 + 0.62 * font * longest)
    legend = "Each numbered arc is a color. Point at a vertex or an arc to see its edges."
    legend += " Bold edges join the clique." * ("clique" in kinds)
    legend += " Dashed red edges are conflicts." * ("conflict" in kinds)
    return (
        f'<figure class="drawing"><svg viewBox="{-half} {-half} {2 * half} {2 * half}" '
        f'font-size="{font}" role="img" aria-label="The colored graph">{"".join(parts)}</svg>'
        f'<p class="faint">{legend}</p></figure>'
    )


def _edges(drawing: Drawing, angles: dict[int, float]) -> tuple[str, set[str]]:
    """Return the edges, the telling ones on top, and which kinds there are."""
    graph, clique = drawing.graph, set(drawing.clique)
    colors = colors_of(drawing.classes, graph.n)
    paths: dict[str, list[str]] = {"edge": [], "clique": [], "conflict": []}
    for u, v in zip(*(ends.tolist() for ends in graph.edges()), strict=True):
        (x0, y0), (x1, y1) = _at(angles[u], _RADIUS), _at(angles[v], _RADIUS)
        kind = "conflict" if colors[u] == colors[v] else "clique" if {u, v} <= clique else "edge"
        bend = f"{0.3 * (x0 + x1):.0f} {0.3 * (y0 + y1):.0f}"
        paths[kind].append(f'<path data-ends="{u} {v}" d="M{x0} {y0}Q{bend} {x1} {y1}"/>')
    opacity = min(0.7, max(0.1, 6 / math.sqrt(graph.m + 1)))
    groups = "".join(f'<g class="{kind}">{"".join(some)}</g>' for kind, some in paths.items())
    kinds = {kind for kind, some in paths.items() if some}
    return f'<g class="edges" stroke-opacity="{opacity:.2f}">{groups}</g>', kinds


def _band(color: int, start: float, end: float) -> str:
    (x0, y0), (x1, y1) = _at(start, _BAND), _at(end, _BAND)
    x, y = _at((start + end) / 2, _BAND)
    arc = f"M{x0} {y0}A{_BAND} {_BAND} 0 {int(end - start > math.pi)} 1 {x1} {y1}"
    return (
        f'<path class="band" stroke="{fill(color)}" d="{arc}"/>'
        f'<text class="number" x="{x}" y="{y}">{color + 1}</text>'
    )


def _vertex(v: int, name: str, color: int, angle: float, dot: float) -> str:
    x, y = _at(angle, _RADIUS)
    on_left = angle > math.pi
    turn = math.degrees(angle) + (90 if on_left else -90)
    place = f'x="{-_NAMES}" text-anchor="end"' if on_left else f'x="{_NAMES}"'
    return (
        f'<g data-vertex="{v}"><title>{escape(cut(name, 200))}: color {color + 1}</title>'
        f'<circle cx="{x}" cy="{y}" r="{dot}"/>'
        f'<text {place} transform="rotate({turn:.1f})">{escape(cut(name, _NAME_CELLS))}</text></g>'
    )
