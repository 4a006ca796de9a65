"""Symmetric colorings where the columns are too many to list.

One orbit of columns is fixed at random. Far fewer columns avoid it, and those can be listed. This
finds colorings, and proves nothing when it fails.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from cgatools.arrays import Ints, unpack_sets
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.prove.enumeration import cover, heavy_sets, list_columns

_SAMPLE = 50  # Stable sets, among which one with a disjoint orbit is nearly always found.
_MOST_COLUMNS = 300_000  # With more, another try is cheaper than a cover.


def color_by_orbits(
    graph: Graph,
    k: int,
    largest: int,
    cliques: list[list[int]],
    group: Sequence[Ints],
    rng: Random,
    budget: Budget,
) -> Ints | None:
    """Try once for k classes that the group permutes, if no stable set exceeds ``largest``."""
    ones, ties = np.ones(graph.n, np.int64), np.array(rng.sample(range(graph.n), graph.n))
    sample, _ = heavy_sets(graph, ones, cliques, largest, ties, _SAMPLE, budget)
    orbits = (np.array([s, *(g[s] for g in group)]) for s in unpack_sets(sample))
    orbit = next((o for o in orbits if len(np.unique(o)) == o.size), None)
    if orbit is None or len(orbit) >= k or orbit.size == graph.n:
        return None
    colors = np.full(graph.n, -1, np.int32)
    colors[orbit] = np.arange(len(orbit))[:, None]
    left = np.flatnonzero(colors < 0)
    places = np.cumsum(colors < 0, dtype=np.int32) - 1
    inside = [[int(places[v]) for v in q if colors[v] < 0] for q in cliques]
    rest, others = graph.subgraph(left), k - len(orbit)
    candidates = list_columns(rest, others, ones[left], largest, inside, _MOST_COLUMNS, budget)
    found = cover(candidates, [places[g[left]] for g in group], budget)[0] if candidates else None
    if found is None:
        return None
    colors[left] = len(orbit) + found
    return colors
