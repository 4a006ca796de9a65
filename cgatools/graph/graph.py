"""A simple undirected graph in compressed form."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from cgatools.arrays import Bits, Ints, Longs
from cgatools.graph import _adjacency
from cgatools.graph.names import EitherWay, Name, in_order, spelled

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

DENSE_LIMIT = 20_000
"""The most vertices for which the methods that need bit rows are used (50 MB of rows)."""
_ROWS_FROM_DENSITY = 0.08


class Graph:
    """Vertices 0..n-1; those next to v are ``neighbors[starts[v]:starts[v + 1]]``, ascending.

    ``names`` holds what the user calls each vertex, 1..n unless given. No search reads it.
    Where the names are a file's labels, ``ids`` may hold what the file's edges call each vertex.
    Records may then use either, and the digest is that of the ids.
    """

    def __init__(self, starts: Longs, neighbors: Ints, names: Sequence[Name] | None = None) -> None:
        self.starts = starts
        self.neighbors = neighbors
        self.n = len(starts) - 1
        self.m = len(neighbors) // 2
        self.names: Sequence[Name] = range(1, self.n + 1) if names is None else names
        self.ids: Sequence[Name] | None = None

    @classmethod
    def from_edges(
        cls, n: int, tails: ArrayLike, heads: ArrayLike, names: Sequence[Name] | None = None
    ) -> Graph:
        """Return the graph with these edges. Direction, repeats and self-loops are dropped."""
        ends = [np.asarray(side) for side in (tails, heads)]
        if any(side.size and (side.min() < 0 or side.max() >= n) for side in ends):
            raise ValueError(f"an edge has an end outside 0..{n - 1}")
        narrow = [np.ascontiguousarray(side, np.int32) for side in ends]
        return cls(*_adjacency.compress(n, narrow[0], narrow[1]), names)

    @cached_property
    def degrees(self) -> Ints:
        return (self.starts[1:] - self.starts[:-1]).astype(np.int32)

    @property
    def density(self) -> float:
        return 2 * self.m / (self.n * (self.n - 1)) if self.n > 1 else 0.0

    @property
    def suits_rows(self) -> bool:
        """Whether it is so dense that a pass over a bit row beats one over a list of neighbors."""
        return self.n <= DENSE_LIMIT and self.density >= _ROWS_FROM_DENSITY

    @cached_property
    def rows(self) -> Bits:
        """Each vertex's neighbors as a bit row. Quadratic in size: mind ``DENSE_LIMIT``."""
        return _adjacency.bit_rows(self)

    @cached_property
    def peeling(self) -> tuple[Ints, Ints]:
        """The vertices in order of removal, least degree first, and each one's core number."""
        return _adjacency.peel(self)

    def adjacent(self, v: int) -> Ints:
        return self.neighbors[self.starts[v] : self.starts[v + 1]]

    def edges(self) -> tuple[Ints, Ints]:
        """Return each edge once, lower end first, in ascending order."""
        return _adjacency.edges(self)

    def by_arc(self, values: Longs) -> Longs:
        """Return a value for each of ``neighbors``, from one for each of ``edges()``."""
        if not self.m or values.min() == values.max():
            return np.tile(values, 2)
        forward = np.arange(self.n, dtype=np.int32).repeat(self.degrees) < self.neighbors
        by_head = self.neighbors[forward].astype(np.int64) << 32 | np.arange(self.m)
        by_head.sort()
        spread = np.empty(2 * self.m, np.int64)
        spread[forward], spread[~forward] = values, values[by_head & 2**32 - 1]
        return spread

    def subgraph(self, vertices: ArrayLike) -> Graph:
        """Return the induced subgraph whose vertex i is ``vertices[i]``, which are distinct."""
        chosen = np.ascontiguousarray(vertices, np.int32)
        if chosen.size and (chosen.min() < 0 or np.bincount(chosen).max() > 1):
            raise ValueError("a subgraph needs distinct vertices of the graph")
        return Graph(*_adjacency.induce(self, chosen))

    def components(self) -> Ints:
        """Return the number of each vertex's connected component, counted from 0."""
        return _adjacency.breadth_first(self)[0]

    @property
    def has_pairs(self) -> bool:
        """Whether its names are pairs, as they are when its vertices are another graph's edges."""
        return bool(self.n) and isinstance(self.names[0], tuple)

    @cached_property
    def index(self) -> dict[Name, int]:
        """The vertex that each name stands for."""
        kind = EitherWay if self.has_pairs else dict
        index: dict[Name, int] = kind(zip(self.names, range(self.n), strict=True))
        if self.ids is not None:
            index.update(zip(self.ids, range(self.n), strict=True))
        return index

    @cached_property
    def digest(self) -> str:
        """A SHA-256 of the names and edges that no order in the file affects.

        Records carry it, so it can never change. docs/records.md defines it.
        """
        import hashlib

        graph, given = self, self.ids or self.names
        canonical = names = list(map(spelled, given) if self.has_pairs else given)
        if not isinstance(given, range):
            canonical = in_order(names)
        if canonical != names:
            graph = self.subgraph([self.index[name] for name in canonical])
        digest = hashlib.sha256(json.dumps(canonical, separators=(",", ":")).encode())
        digest.update(graph.degrees.astype("<i4", copy=False).data)
        digest.update(graph.neighbors.astype("<i4", copy=False).data)
        return digest.hexdigest()
