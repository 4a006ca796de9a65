"""Colorings in which a vertex may have any number of colors, and how near those lie."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from cgatools.arrays import Ints, Longs

_SHIFT = 33
"""A key is a vertex above so many bits, which hold a position and the widest gap around it."""
_WIDEST = 2**31


def colors_by_vertex(classes: Sequence[Sequence[int]], n: int) -> list[list[int]]:
    """Return each vertex's colors, ascending."""
    colors: list[list[int]] = [[] for _ in range(n)]
    for color, members in enumerate(classes):
        for v in set(members):
            colors[v].append(color)
    return colors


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
    """``vertices[i]`` has ``colors[i]``, in order of vertex and then of position."""

    def __init__(self, classes: Sequence[Sequence[int]], positions: Longs | None = None) -> None:
        vertices = np.fromiter(chain.from_iterable(classes), np.int64)
        colors = np.arange(len(classes)).repeat([len(members) for members in classes])
        self._places = colors if positions is None else positions[colors]
        order = np.lexsort((self._places, vertices))
        self.vertices, self.colors, self._places = (
            vertices[order],
            colors[order],
            self._places[order],
        )

    def repeats(self) -> bool:
        """Return whether some class lists a vertex twice."""
        return len(np.unique(self.vertices << _SHIFT | self.colors)) < len(self.colors)

    def least_own_gaps(self, n: int) -> Longs:
        """Return how near each vertex's nearest two colors lie."""
        least, same = np.full(n, np.iinfo(np.int64).max), np.diff(self.vertices) == 0
        np.minimum.at(least, self.vertices[1:][same], np.diff(self._places)[same])
        return least

    def pairs_too_close(self, tails: Ints, heads: Ints, gaps: Longs | int = 1) -> Longs:
        """Return, for each edge, the pairs of its ends' colors that break its gap.

        A gap of 1 asks only for different colors, wherever they lie.
        """
        same = self._pairs(self.colors, tails, heads, np.zeros(len(tails), np.int64))
        if np.all(gaps == 1):
            return same
        return np.where(gaps == 1, same, self.pairs_within(tails, heads, gaps - 1))

    def pairs_within(self, tails: Ints, heads: Ints, reach: Longs | int) -> Longs:
        """Return, for each edge, the pairs of its ends' colors that lie at most so far apart."""
        return self._pairs(self._places, tails, heads, np.full(len(tails), reach))

    def _pairs(self, places: Longs, tails: Ints, heads: Ints, reach: Longs) -> Longs:
        """Look up each color of the tail among those of the head, so that no pair is listed."""
        keys = np.sort(self.vertices << _SHIFT | places + _WIDEST)
        firsts = self.vertices.searchsorted(tails)
        counts = self.vertices.searchsorted(tails, "right") - firsts
        edges = np.arange(len(tails)).repeat(counts)
        own = np.arange(len(edges)) + (firsts - counts.cumsum() + counts)[edges]
        sought = heads[edges].astype(np.int64) << _SHIFT | places[own] + _WIDEST
        reach = np.minimum(reach, _WIDEST)[edges]
        found = keys.searchsorted(sought + reach, "right") - keys.searchsorted(sought - reach)
        pairs = np.zeros(len(tails), np.int64)
        np.add.at(pairs, edges, found)
        return pairs
