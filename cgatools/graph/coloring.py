"""Colorings as arrays: the color of each vertex, counted from 0."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cgatools.arrays import Flags, Ints, flatten, split
from cgatools.graph import _adjacency
from cgatools.graph.graph import Graph


def count_conflicts(graph: Graph, colors: Ints) -> int:
    """Return the number of edges whose ends share a color."""
    return int(_adjacency.clashes(graph, colors)[colors >= 0].sum()) // 2


def clashing(graph: Graph, colors: Ints) -> Flags:
    """Return whether each vertex shares its color with a neighbor."""
    return _adjacency.clashes(graph, colors) > 0


def count_colors(colors: Ints) -> int:
    return int(np.count_nonzero(np.bincount(colors)))


def without_gaps(colors: Ints) -> Ints:
    """Return the same classes in the same order, with no color left empty."""
    renamed: Ints = (np.bincount(colors) > 0).cumsum(dtype=np.int32)[colors] - 1
    return renamed


def numbered_by_size(colors: Ints) -> Ints:
    """Return the same classes, numbered without gaps from the largest to the smallest."""
    order = np.argsort(-np.bincount(colors), kind="stable")
    renamed: Ints = np.argsort(order).astype(np.int32)[colors]
    return renamed


def classes_by_color(colors: Ints, k: int = 0) -> list[list[int]]:
    """Return the class of each color, up to k or the last in use. A color of -1 is none."""
    starts = np.bincount(colors + 1, minlength=k + 1).cumsum()
    return split(np.argsort(colors, kind="stable").astype(np.int32), starts)


def classes_of(colors: Ints) -> list[list[int]]:
    """Return the classes that are not empty, in order of their first vertex."""
    return sorted(filter(None, classes_by_color(colors)))


def colors_of(classes: Sequence[Sequence[int]], n: int) -> Ints:
    """Return each vertex's first class, or -1 for a vertex in none."""
    colors = np.full(n, len(classes), np.int32)
    np.minimum.at(colors, *flatten(classes))
    colors[colors == len(classes)] = -1
    return colors
