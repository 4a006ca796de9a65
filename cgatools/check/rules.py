"""What the rules ask of a coloring, and what they add to a bound. It reads only their tables."""

from __future__ import annotations

from collections.abc import Sequence

from cgatools.check.verdicts import Refuted, name
from cgatools.graph.graph import Graph


def most_colors(graph: Graph) -> int | None:
    """Return a number of colors that will do if any does.

    Above the highest color that a list names, all are alike, and n of them are enough.
    """
    if (rules := graph.rules) is None:
        return None
    if rules.palette is not None:
        return len(rules.palette)
    return max(named_colors(graph), default=-1) + 1 + graph.n


def named_colors(graph: Graph) -> set[int]:
    tables = (graph.rules.allowed, graph.rules.forbidden) if graph.rules else ()
    return {color for table in tables for colors in table.values() for color in colors}


def may_take(graph: Graph, v: int, color: int) -> bool:
    """Return whether the lists leave the vertex this color."""
    if (rules := graph.rules) is None:
        return True
    if v in rules.allowed:
        return color in rules.allowed[v]
    return color not in rules.forbidden.get(v, ())


def first_overfull(graph: Graph, sets: Sequence[Sequence[int]]) -> tuple[int, str] | None:
    """Return the position of the first set that exceeds the capacity, and by what."""
    if (rules := graph.rules) is None or rules.capacity is None:
        return None
    sizes = rules.sizes.tolist()
    for position, members in enumerate(sets):
        if (load := sum(sizes[v] for v in members)) > rules.capacity:
            has, most = rules.amount(load, ""), rules.amount(rules.capacity, "")
            return position, f"has a load of {has}, above the capacity of {most}"
    return None


def check_classes(graph: Graph, classes: Sequence[Sequence[int]]) -> None:
    if (rules := graph.rules) is None:
        return
    if rules.palette is not None and len(classes) > len(rules.palette):
        raise Refuted(f"it has {len(classes)} colors, and the palette {len(rules.palette)}")
    if flaw := first_overfull(graph, classes):
        raise Refuted(f"color {flaw[0] + 1} {flaw[1]}")
    for color, members in enumerate(classes):
        for v in members:
            if not may_take(graph, v, color):
                raise Refuted(f"vertex {name(graph, v)} may not take color {color + 1}")


def classes_to_prove(graph: Graph, vertices: Sequence[int], lower: int) -> int:
    """Return one more than the colors below ``lower`` that any of these vertices may take."""
    if (rules := graph.rules) is None or not lower:
        return lower
    if rules.capacity is not None:
        vertices = [v for v in vertices if rules.sizes[v] <= rules.capacity]
    named = [color for color in named_colors(graph) if color < lower - 1]
    listed = {color for v in vertices for color in rules.allowed.get(v, ())}
    free = [v for v in vertices if v not in rules.allowed]
    usable = sum(c in listed or any(may_take(graph, v, c) for v in free) for c in named)
    return 1 + usable + (lower - 1 - len(named) if free else 0)
