"""Bounds on edge colorings. One color holds at most s of the edges among 2s + 1 vertices.

A set with more edges than the largest degree can take that way is overfull.
"""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Flags, Ints, Longs
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.records.types import Bound, Weights


def _bound(inside: Flags, tails: Ints, heads: Ints) -> Bound:
    edges = np.flatnonzero(inside[tails] & inside[heads]).tolist()
    return Bound.of_weights(Weights([(e, 1) for e in edges], int(inside.sum()) // 2))


def overfull_component(base: Graph, tails: Ints, heads: Ints) -> Bound | None:
    labels = base.components()
    sizes = np.bincount(labels)
    room = sizes // 2 * int(base.degrees.max(initial=0))
    for label in np.flatnonzero(np.bincount(labels[tails], minlength=len(sizes)) > room)[:1]:
        return _bound(labels == label, tails, heads)
    return None


def overfull_set(
    base: Graph, tails: Ints, heads: Ints, budget: Budget, demands: Longs | int = 1, k: int = 0
) -> Bound | None:
    """Return an overfull set's bound, if there is one and the budget lasts.

    Join a new vertex to each other by what that lacks of the largest degree. An odd set is then
    overfull just if fewer edges than that degree leave it, and a least odd cut is among those of
    a cut tree: Padberg and Rao, "Odd minimum cut-sets and b-matchings".
    An edge counts as often as it ``demands``. A ``k`` above the largest degree takes its place.
    """
    n, counts = base.n, np.full(len(tails), demands)
    degrees = np.bincount(np.append(tails, heads), np.tile(counts, 2), n).astype(np.int64)
    k = max(k, int(degrees.max(initial=0)))
    parents = _cut_tree(tails, heads, counts, k - degrees, k, budget)
    if parents is None:
        return None
    below = np.eye(n + 1, dtype=np.bool_)
    for v in np.argsort(-_depths(parents), kind="stable")[:n].tolist():
        below[parents[v]] |= below[v]
        half = int(np.count_nonzero(below[v])) // 2
        if counts[below[v][tails] & below[v][heads]].sum() > k * half:
            return _bound(below[v], tails, heads)
    return None


def _depths(parents: Longs) -> Longs:
    depths, above = np.zeros(len(parents), np.int64), np.arange(len(parents))
    while (rising := above != parents[above]).any():
        depths, above = depths + rising, parents[above]
    return depths


def _cut_tree(
    tails: Ints, heads: Ints, counts: Longs, lacking: Longs, degree: int, budget: Budget
) -> Longs | None:
    """Return each vertex's parent, with the new vertex last as the root.

    After Gusfield, "Very simple methods for all pairs network flow analysis".
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    n = len(lacking)
    ends = np.append(tails, np.arange(n, dtype=np.int32)), np.append(heads, [np.int32(n)] * n)
    room = np.append(counts, lacking).astype(np.int32)
    network = coo_array((room, ends), shape=(n + 1, n + 1)).tocsr()
    network += network.T
    parents = np.full(n + 1, n, np.int64)
    for source in range(n):
        if not budget.spend(400_000 + 300 * len(tails)):
            return None
        sink = int(parents[source])
        flow = maximum_flow(network, source, sink)
        if flow.flow_value == degree:  # Then the source alone is one side of a least cut.
            continue
        side = np.zeros(n + 1, np.bool_)
        side[breadth_first_order(network - flow.flow > 0, source, return_predecessors=False)] = True
        parents[side & (parents == sink)] = source
        parents[source] = sink
        if side[parents[sink]]:
            parents[source], parents[sink] = parents[sink], source
    return parents
