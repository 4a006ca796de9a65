"""Colorings in which a vertex may have any number of colors, and how near those lie."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from cgatools.arrays import Ints, Longs, flatten, split
from cgatools.graph import _multicoloring
from cgatools.graph.conflicts import Sets

_LOW_HALF = 2**32 - 1


def colors_by_vertex(classes: Sequence[Sequence[int]], n: int) -> list[list[int]]:
    """Return each vertex's colors, ascending."""
    colors: list[list[int]] = [[] for _ in range(n)]
    for color, members in enumerate(classes):
        for v in set(members):
            colors[v].append(color)
    return colors


def with_followers(classes: Sequence[Sequence[int]], leaders: Ints) -> list[list[int]]:
    """Return the classes, each ascending, in which every vertex has the colors of its leader."""
    listed, colors = flatten(classes)
    followers, counts = leaders.argsort(kind="stable"), np.bincount(leaders, minlength=len(leaders))
    firsts, counts = (counts.cumsum() - counts)[listed], counts[listed]
    places = np.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)
    starts, members = Sets.of(len(classes), colors.repeat(counts), followers[places])
    return split(members, starts)


Repeated = tuple[list[int], int]
"""A stable set, and the number of colors that it is to be the class of."""


def classes_meeting(sets: Iterable[Repeated], demands: Longs) -> list[list[int]]:
    """Return each set so many times as a class, less the vertices whose demand is met by then."""
    lacking = demands.copy()
    classes: list[list[int]] = []
    for listed, times in sets:
        members = np.array(listed, np.int64)
        while times and len(members := members[lacking[members] > 0]):
            count = min(times, int(lacking[members].min()))
            classes += [members.tolist()] * count
            lacking[members] -= count
            times -= count
    return classes


class Multicoloring:
    """``vertices[i]`` has ``colors[i]``, in order of vertex and then of color."""

    def __init__(self, classes: Sequence[Sequence[int]], positions: Longs | None = None) -> None:
        vertices, colors = flatten(classes)
        self._keys = vertices << 32 | colors
        self._keys.sort()
        self.vertices, self.colors = self._keys >> 32, self._keys & _LOW_HALF
        self._positions = np.arange(len(classes)) if positions is None else positions
        self._ascend = bool((np.diff(self._positions) > 0).all())

    @cached_property
    def _places(self) -> Longs:
        """The positions of each vertex's colors, ascending."""
        positions, colors = self._positions, self.colors
        if not self._ascend:
            positions, ranks = np.unique(positions, return_inverse=True)
            colors = np.sort(self.vertices << 32 | ranks[colors]) & _LOW_HALF
        places: Longs = positions[colors]
        return places

    def repeats(self) -> bool:
        """Return whether some class lists a vertex twice."""
        return bool((self._keys[1:] == self._keys[:-1]).any())

    def least_own_gaps(self, n: int) -> Longs:
        """Return how near each vertex's nearest two colors lie."""
        least, same = np.full(n, np.iinfo(np.int64).max), np.diff(self.vertices) == 0
        np.minimum.at(least, self.vertices[1:][same], np.diff(self._places)[same])
        return least

    def pairs_too_close(self, tails: Ints, heads: Ints, gaps: Longs | int = 1) -> Longs:
        """Return, for each edge, the pairs of its ends' colors that break its gap.

        A gap of 1 asks only for different colors, wherever they lie.
        """
        if np.all(gaps == 1):
            return self._pairs(self.colors, tails, heads, 0)
        near = self.pairs_within(tails, heads, gaps - 1)
        if self._ascend:
            return near
        return np.where(gaps == 1, self._pairs(self.colors, tails, heads, 0), near)

    def pairs_within(self, tails: Ints, heads: Ints, reach: Longs | int) -> Longs:
        """Return, for each edge, the pairs of its ends' colors that lie at most so far apart."""
        return self._pairs(self._places, tails, heads, reach)

    def _pairs(self, places: Longs, tails: Ints, heads: Ints, reach: Longs | int) -> Longs:
        if not len(tails):
            return np.zeros(0, np.int64)
        n = max(int(tails.max()), int(heads.max())) + 1
        starts = np.append(0, np.bincount(self.vertices, minlength=n).cumsum())
        tails, heads = (np.ascontiguousarray(ends, np.int32) for ends in (tails, heads))
        reaches = np.ascontiguousarray(reach, np.int64)
        return _multicoloring.pairs_within(starts, places, tails, heads, reaches)
