"""Lists as edges: a clique with a vertex for each color, joined to those that cannot take it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cgatools.arrays import Flags
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name


def anchored_names(names: Sequence[Name], colors: Sequence[int]) -> list[Name]:
    """Return the names, followed by one for each color's anchor that no vertex can have."""
    prefix = "color "
    while any(isinstance(name, str) and name.startswith(prefix) for name in names):
        prefix = f"#{prefix}"
    return [*names, *(f"{prefix}{color + 1}" for color in colors)]


def propagate(graph: Graph, table: Flags) -> None:
    """In rounds, let each vertex that has one color left close it to its neighbors."""
    touched, settled = np.arange(graph.n), np.zeros(graph.n, np.bool_)
    while len(forced := touched[(table[touched].sum(axis=1) == 1) & ~settled[touched]]):
        settled[forced] = True
        neighbors = np.concatenate([graph.adjacent(v) for v in forced.tolist()])
        table[neighbors, np.repeat(table[forced].argmax(axis=1), graph.degrees[forced])] = False
        touched = np.unique(neighbors)


def anchored(graph: Graph, colors: Sequence[int], table: Flags) -> Graph:
    """Return the plain graph that so many colors fit just if these colors keep the lists.

    ``table`` says whether each vertex may take each of the colors, and is pruned in place.
    """
    n, k = graph.n, len(colors)
    propagate(graph, table)
    vertices, closed = np.nonzero(~table)
    (tails, heads), (lower, higher) = graph.edges(), np.triu_indices(k, 1)
    ends = (
        np.concatenate((tails, vertices, n + lower)),
        np.concatenate((heads, n + closed, n + higher)),
    )
    return Graph.from_edges(n + k, *ends, anchored_names(graph.names, colors))
