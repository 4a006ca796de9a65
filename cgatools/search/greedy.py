"""First colorings, and the completion of partial ones."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, Budget
from cgatools.graph.graph import Graph
from cgatools.graph.reduce import Reduction
from cgatools.search._greedy import CliqueBuilder, fill

_CLIQUE_WORK, _CLIQUE_WORK_PER_EDGE = 10 * MILLISECOND, 50
"""For the greedy clique. It comes before any answer, so it gets only a few passes' worth."""


def smallest_last(graph: Graph) -> Ints:
    """Return a coloring with at most one color more than the degeneracy, in linear time."""
    return in_given_order(graph, graph.peeling[0][::-1].copy())


def in_given_order(graph: Graph, order: Ints | None = None) -> Ints:
    """Return the coloring in which each vertex in turn takes the lowest free color."""
    colors = np.full(graph.n, -1, np.int32)
    fill(graph, colors, np.arange(graph.n, dtype=np.int32) if order is None else order, graph.n)
    return colors


def greedy_clique(graph: Graph, budget: Budget) -> list[int]:
    return CliqueBuilder().run(graph, budget.part(_CLIQUE_WORK + _CLIQUE_WORK_PER_EDGE * graph.m))


def squeeze(graph: Graph, colors: Ints, k: int) -> Ints:
    """Return a k-coloring in which vertices without a color below k go where they clash least."""
    squeezed = np.where(colors < k, colors, -1).astype(np.int32)
    fill(graph, squeezed, np.flatnonzero(squeezed < 0).astype(np.int32), k)
    return squeezed


def restore(graph: Graph, core: Reduction, core_colors: Ints, k: int) -> Ints:
    """Return the k-coloring of the graph that extends one of its core."""
    colors = np.full(graph.n, -1, np.int32)
    colors[core.vertices] = core_colors
    fill(graph, colors, core.removed[::-1].copy(), k)
    return colors


def mended(graph: Graph, start: Ints) -> Ints:
    """Return the coloring with its missing and clashing vertices colored anew."""
    tails, heads = graph.edges()
    colors = start.copy()
    colors[heads[start[tails] == start[heads]]] = -1
    colors[colors >= 0] = np.unique(colors[colors >= 0], return_inverse=True)[1]
    return squeeze(graph, colors, graph.n)
