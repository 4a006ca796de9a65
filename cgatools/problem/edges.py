"""The weight of each edge, for the costs that count them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.errors import InputError
from cgatools.graph.graph import Graph
from cgatools.problem.background import Background, Enrolments
from cgatools.problem.constraints import LARGEST_TOTAL


class WeightedEdges(NamedTuple):
    """Each edge once, lower end first and ascending, with its weight times the scale."""

    tails: Ints
    heads: Ints
    weights: Longs
    scale: int = 1
    gaps: Longs | None = None
    """How far apart the ends must lie not to clash, if that is ever more than 1."""

    def within(self, graph: Graph, gaps: Longs | None) -> WeightedEdges:
        """Return the edges of a graph that has these among its own. The others weigh 1."""
        edges = self._replace(gaps=gaps if gaps is not None and gaps.max(initial=1) > 1 else None)
        if graph.m == len(self.tails):
            return edges
        (tails, heads), weights = graph.edges(), np.full(graph.m, self.scale)
        keys = tails.astype(np.int64) << 32 | heads
        weights[keys.searchsorted(self.tails.astype(np.int64) << 32 | self.heads)] = self.weights
        return edges._replace(tails=tails, heads=heads, weights=weights)


def weighted_edges(graph: Graph, background: Background) -> WeightedEdges:
    """Return the weights that the input lists, else how many people the ends share, else 1."""
    tails, heads = graph.edges()
    if (listed := background.weights) is not None:
        scale = math.lcm(*{weight.denominator for weight in listed.values})
        whole = [int(weight * scale) for weight in listed.values]
        if sum(whole) > LARGEST_TOTAL:
            raise InputError("the weights are too large, or have too many decimals; round them")
        edge = listed.tails != listed.heads
        ends = np.sort([listed.tails[edge], listed.heads[edge]], axis=0).astype(np.int64)
        places = (tails.astype(np.int64) << 32 | heads).searchsorted(ends[0] << 32 | ends[1])
        weights = np.zeros(graph.m, np.int64)
        np.add.at(weights, places, np.array(whole, np.int64)[edge])
        return WeightedEdges(tails, heads, weights, scale)
    if background.enrolments is not None and graph.m:
        shared = _people_shared(background.enrolments, graph.n, tails, heads)
        return WeightedEdges(tails, heads, np.maximum(shared, 1))
    return WeightedEdges(tails, heads, np.ones(graph.m, np.int64))


def _people_shared(enrolments: Enrolments, n: int, tails: Ints, heads: Ints) -> Longs:
    """Count the pairs in each person's list: first those next to each other, then those 2 apart."""
    starts, members = enrolments.takes
    keys, shared = tails.astype(np.int64) << 32 | heads, np.zeros(len(tails), np.int64)
    ends = starts[1:].repeat(enrolments.takes.sizes)
    places = np.arange(len(members))
    for step in range(1, n):
        if not len(places := places[places + step < ends[places]]):
            break
        pairs = members[places].astype(np.int64) << 32 | members[places + step]
        np.add.at(shared, keys.searchsorted(pairs), 1)
    return shared
