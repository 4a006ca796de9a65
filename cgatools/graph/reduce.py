"""The part of a graph that decides whether k colors are enough."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import SECOND, Budget
from cgatools.graph._reduce import Reducer
from cgatools.graph.graph import Graph

MOST_WORK = SECOND // 2
"""The search for dominated vertices may be quadratic, and a partial reduction is as sound."""
_COPY_PER_EDGE = 3


@dataclass(frozen=True)
class Reduction:
    """A subgraph whose every k-coloring extends to the whole graph.

    Taken in reverse order, each vertex of ``removed`` finds a free color: it has under k colored
    neighbors, or the color of the vertex that dominates it.
    """

    graph: Graph
    vertices: Ints
    removed: Ints


def reduce(graph: Graph, k: int, budget: Budget) -> Reduction:
    """Remove, for as long as any remain, vertices with under k neighbors and dominated ones.

    The caller must have no lists or capacities, under which a free color may be closed or full.
    """
    removed = Reducer(graph).run(k, budget.part(MOST_WORK))
    budget.spend(_COPY_PER_EDGE * graph.m if len(removed) else 0)
    kept = np.ones(graph.n, np.bool_)
    kept[removed] = False
    vertices = np.flatnonzero(kept).astype(np.int32)
    return Reduction(graph.subgraph(vertices) if len(removed) else graph, vertices, removed)


def component_vertices(graph: Graph) -> list[Ints]:
    """Return the vertices of each connected component, the largest component first."""
    labels = graph.components()
    members = np.argsort(labels, kind="stable").astype(np.int32)
    parts = np.split(members, np.bincount(labels).cumsum()[:-1]) if graph.n else []
    return sorted(parts, key=len, reverse=True)
