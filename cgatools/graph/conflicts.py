"""Graphs of things that clash: those that share a group, and those that are near each other.

Such a graph can be far larger than what it is made from, so its edges are counted first.
"""

from __future__ import annotations

from random import Random
from typing import Any, NamedTuple

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.graph._unions import Unions
from cgatools.graph.graph import Graph

Numbers = np.ndarray[Any, np.dtype[np.integer[Any]]]


class TooLarge(OverflowError):
    """The graph would pass the limit. ``culprit`` is the group or the vertex most to blame."""

    def __init__(self, culprit: int, size: int) -> None:
        self.culprit, self.size = culprit, size


class Construction(NamedTuple):
    """How a graph was made for ``--items`` or ``--distance``, with a clique that this shows.

    ``base`` is the graph that was read. For edges, ``ends`` has the two ends of each in it.
    """

    items: str
    distance: int
    clique: list[int]
    base: Graph | None = None
    ends: tuple[Ints, Ints] | None = None

    @property
    def edges_of(self) -> tuple[Graph, Ints, Ints] | None:
        """The graph whose edges the vertices are, and the two ends of each."""
        return (self.base, *self.ends) if self.base and self.ends else None

    @property
    def is_line_graph(self) -> bool:
        """Whether the vertices are edges that clash just when they share an end."""
        return self[:2] == ("edges", 1)


class Sets(NamedTuple):
    """Set i is ``members[starts[i]:starts[i + 1]]``, ascending."""

    starts: Longs
    members: Ints

    @classmethod
    def of(cls, count: int, owners: Numbers, members: Numbers) -> Sets:
        """Return so many sets, in which ``owners[i]`` holds ``members[i]``."""
        keys = owners.astype(np.int64) << 32 | members
        keys.sort()
        if (repeats := np.flatnonzero(keys[1:] == keys[:-1])).size:
            keys = np.delete(keys, repeats)
        sizes = np.bincount(keys >> 32, minlength=count)
        return cls(np.concatenate(([0], sizes.cumsum())), keys.astype(np.int32))

    @property
    def sizes(self) -> Longs:
        return np.diff(self.starts)

    def largest(self, weights: Longs | None = None) -> list[int]:
        """Return the set with the most members, or else the most weight."""
        if not len(self.members):
            return []
        before = self.starts
        if weights is not None:
            before = np.concatenate(([0], weights[self.members].cumsum()))[self.starts]
        each = int(np.diff(before).argmax())
        return [*self.members[self.starts[each] : self.starts[each + 1]].tolist()]

    def transposed(self, n: int) -> Sets:
        """Return, for each of n members, the sets that hold it."""
        return Sets.of(n, self.members, np.arange(len(self.starts) - 1).repeat(self.sizes))


def _pairs(size: int) -> int:
    return size * (size - 1) // 2


def sharing(n: int, groups: Sets, most: int) -> Graph:
    """Return the graph of n things that clash when a group holds both, up to ``most`` edges."""
    if _pairs(size := int(groups.sizes.max(initial=0))) <= most:
        unions = Unions(n, groups.transposed(n), groups, 1)
        arcs = int((groups.sizes * (groups.sizes - 1)).sum())
        if arcs > 2 * most:  # That counts a pair once for each group that it shares.
            arcs = int(unions.degrees(2 * most).sum())
        if arcs <= 2 * most:
            return Graph(*unions.rows(arcs))
    raise TooLarge(int(groups.sizes.argmax()), size)


def stars(n: int, tails: Ints, heads: Ints) -> Sets:
    """Return the numbers of the edges at each of n vertices."""
    return Sets.of(n, np.concatenate((tails, heads)), np.tile(np.arange(len(tails)), 2))


def power(graph: Graph, distance: int, most: int) -> tuple[Graph, list[int]]:
    """Return the graph of the vertices within a distance of at least 2, and a clique in it."""
    if not graph.m:
        return Graph(graph.starts, graph.neighbors), [0][: graph.n]
    hub = int(graph.degrees.argmax())
    if _pairs(int(graph.degrees[hub]) + 1) <= most:
        unions = _balls(graph, distance)
        hopeless = _far_too_many(unions, graph.n, most)
        if not hopeless and (arcs := int(unions.degrees(2 * most).sum())) <= 2 * most:
            return Graph(*unions.rows(arcs)), _widest_ball(graph, distance)
    raise TooLarge(hub, int(graph.degrees[hub]))


def _far_too_many(unions: Unions, n: int, most: int) -> bool:
    """Return whether a sample shows it, since counting up to the limit takes many seconds.

    Within the limit, under a third of the unions have this size. The chance that 200 of 300 drawn
    then do is below 10^-30.
    """
    size = 6 * most // n + 2
    if size > n:
        return False
    return sum(unions.reaches(v, size) for v in Random(0).choices(range(n), k=300)) >= 200


def _balls(graph: Graph, radius: int) -> Unions:
    itself = Sets(np.arange(graph.n + 1, dtype=np.int64), np.arange(graph.n, dtype=np.int32))
    return Unions(graph.n, itself, Sets(graph.starts, graph.neighbors), min(radius, graph.n))


def _widest_ball(graph: Graph, diameter: int) -> list[int]:
    """Return the vertices near one vertex or, for an odd diameter, near either end of an edge."""
    balls = _balls(graph, diameter // 2)
    sizes = balls.degrees(graph.n**2)
    if diameter % 2 == 0:
        return sorted(balls.of(int(sizes.argmax())))
    tails, heads = graph.edges()
    edge = (sizes[tails] + sizes[heads]).argmax()
    return sorted({*balls.of(int(tails[edge])), *balls.of(int(heads[edge]))})
