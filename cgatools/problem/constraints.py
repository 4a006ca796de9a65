"""What the rules together mean to a search. Colors count from 0 here, and from 1 in files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, filterfalse, islice
from typing import Literal, NamedTuple

import numpy as np

from cgatools.arrays import Flags, Ints, Longs
from cgatools.graph.conflicts import Numbers
from cgatools.graph.graph import Graph

Kind = Literal["lists", "capacity", "gaps", "demands"]
Lists = dict[int, frozenset[int]]

HIGHEST_COLOR = 2 * 10**9
"""That a rule may name."""
WRITTEN_COLORS = 10**6
"""A coloring lists every class up to its last, so none may go higher than this or its vertices."""
MOST_DEMANDED = 20_000_000
"""Of all the demands together: a record names a vertex once for each of its colors."""
LARGEST_TOTAL = 2**53 - 1
"""Of the sizes, and of a capacity: JSON keeps no larger number whole."""


class SizeLimit(NamedTuple):
    """What a stable set must keep to be a class of any color: its sizes within the capacity."""

    sizes: Longs
    capacity: int

    def on(self, vertices: Ints) -> SizeLimit:
        """Return the same for the subgraph of these vertices."""
        return SizeLimit(self.sizes[vertices], self.capacity)


@dataclass(eq=False)
class Constraints:
    """The few kinds of constraint that searches and bounds know. The rules fill them in, in turn.

    A coloring of ``graph`` that keeps them keeps the rules, once each rule has completed it, and
    every coloring that keeps the rules keeps them. The graph has the problem's own vertices.
    """

    graph: Graph
    sizes: Longs
    scale: int = 1
    """Sizes and capacities are the user's numbers times this, which makes them all whole."""
    capacity: int | None = None
    """Of every color, or the largest of the ``capacities``."""
    capacities: Longs | None = None
    """Of each color of the palette, where they differ."""
    allowed: Lists = field(default_factory=dict)
    """A vertex that is listed takes one of these colors."""
    forbidden: Lists = field(default_factory=dict)
    """A vertex that is listed takes none of these. No vertex is in both mappings."""
    palette_length: int | None = None
    required: set[int] = field(default_factory=set)
    """The vertices that must have a color even where others may go without."""
    held: Lists = field(default_factory=dict)
    """Colors that a vertex with a demand above 1 must have among its own."""
    gaps: Longs | None = None
    """How far apart the ends of each edge must lie, in the order of ``graph.edges()``."""
    usual_gap: int = 1
    positions: Longs | None = None
    """Where each color of the palette lies, if not at its number."""

    @cached_property
    def demands(self) -> Longs:
        """How many colors each vertex takes."""
        return np.ones(self.graph.n, np.int64)

    @cached_property
    def own_gaps(self) -> Longs:
        """How far apart each vertex's own colors must lie."""
        return np.ones(self.graph.n, np.int64)

    @property
    def edge_gaps(self) -> Longs:
        return np.ones(self.graph.m, np.int64) if self.gaps is None else self.gaps

    @cached_property
    def arc_gaps(self) -> Longs:
        """The gap of each arc, in the order of ``graph.neighbors``."""
        return self.graph.by_arc(self.edge_gaps)

    def set_edges(self, tails: Numbers, heads: Numbers, gaps: Longs) -> None:
        """Replace the edges. Of several listings of one, the last gives its gap."""
        graph = Graph.from_edges(self.graph.n, tails, heads, self.graph.names)
        graph.ids, self.graph, self.gaps = self.graph.ids, graph, None
        if gaps.max(initial=1) == 1:
            return
        if gaps.min() == gaps.max():
            self.gaps = np.full(graph.m, gaps[0])
        else:
            keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
            keys, gaps = keys[tails != heads][::-1], gaps[tails != heads][::-1]
            self.gaps = gaps[np.unique(keys, return_index=True)[1]]

    def leave_out(self, vertices: Flags) -> None:
        """Take the edges, sizes and lists from vertices that get no color."""
        tails, heads = self.graph.edges()
        kept = ~(vertices[tails] | vertices[heads])
        self.set_edges(tails[kept], heads[kept], self.edge_gaps[kept])
        self.sizes = self.sizes * ~vertices
        self.allowed = {v: colors for v, colors in self.allowed.items() if not vertices[v]}
        self.forbidden = {v: colors for v, colors in self.forbidden.items() if not vertices[v]}

    @cached_property
    def widest_gap(self) -> int:
        between = 1 if self.gaps is None else int(self.gaps.max(initial=1))
        return max(between, int(self.own_gaps[self.demands > 1].max(initial=1)))

    def allow(self, v: int, colors: frozenset[int]) -> None:
        """Leave the vertex only those of its colors that are among these."""
        self.allowed[v] = self.allowed.get(v, colors) & colors - self.forbidden.pop(v, frozenset())

    def forbid(self, v: int, colors: frozenset[int]) -> None:
        if v in self.allowed:
            self.allowed[v] -= colors
        elif colors:
            self.forbidden[v] = self.forbidden.get(v, colors) | colors

    @cached_property
    def kinds(self) -> frozenset[Kind]:
        """Those that a search must honor. A palette's length only limits what is an answer."""
        binding: dict[Kind, bool] = {
            "lists": bool(self.allowed or self.listed_colors),
            "capacity": self.capacity is not None,
            "gaps": self.widest_gap > 1,
            "demands": bool((self.demands != 1).any()),
        }
        return frozenset(kind for kind, binds in binding.items() if binds)

    @property
    def has_gaps_or_demands(self) -> bool:
        """Whether a coloring is searched as its classes, and no color may be renumbered."""
        return not self.kinds.isdisjoint(("gaps", "demands"))

    @cached_property
    def listed_colors(self) -> frozenset[int]:
        """The colors that a list or a capacity tells from the others, which are all alike."""
        own = range(0 if self.capacities is None else len(self.capacities))
        return frozenset(own).union(
            *self.allowed.values(), *self.forbidden.values(), *self.held.values()
        )

    @cached_property
    def sufficient_colors(self) -> int:
        """A number of colors that suffices if any does, were there no palette."""
        if self.positions is not None and "gaps" in self.kinds:
            return len(self.positions)  # Colors beyond the palette would lie nowhere.
        return max(self.listed_colors, default=-1) + 1 + int(self.demands.sum()) * self.widest_gap

    @property
    def max_colors(self) -> int:
        """The palette's length, or else a number of colors that suffices if any does."""
        return self.sufficient_colors if self.palette_length is None else self.palette_length

    @property
    def max_written_colors(self) -> int:
        """The most colors that a search need use, and that a record can list."""
        return min(self.sufficient_colors, max(WRITTEN_COLORS, self.graph.n))

    @property
    def size_limit(self) -> SizeLimit | None:
        return None if self.capacity is None else SizeLimit(self.sizes, self.capacity)

    def capacities_of(self, colors: Sequence[int]) -> Longs:
        """Return the load that each of these colors may have."""
        most = np.full(len(colors), LARGEST_TOTAL if self.capacity is None else self.capacity)
        if self.capacities is not None:
            places = np.asarray(colors, np.int64)
            own = places < len(self.capacities)
            most[own] = self.capacities[places[own]]
        return most

    def is_oversize(self, v: int) -> bool:
        return self.capacity is not None and int(self.sizes[v]) > self.capacity

    def may_take(self, v: int, color: int) -> bool:
        """Return whether the lists leave the vertex this color."""
        return color in self.allowed.get(v, (color,)) and color not in self.forbidden.get(v, ())

    def colors_open_to(self, vertices: Iterable[int]) -> Iterator[int]:
        """Yield, ascending, the colors that at least one of the vertices may take."""
        listed, free = set[int](), []
        for v in filterfalse(self.is_oversize, vertices):
            if v in self.allowed:
                listed |= self.allowed[v]
            elif closed := self.forbidden.get(v):
                free.append(closed)
            else:
                return count()
        if not free:
            return iter(sorted(listed))
        closed = frozenset.intersection(*free) - listed
        return (color for color in count() if color not in closed)

    def colors_needed(self, vertices: Iterable[int], num_classes: int) -> int:
        """Return the least K at which these vertices have so many colors between them."""
        if not num_classes:
            return 0
        open_colors = self.colors_open_to(vertices)
        return next(islice(open_colors, num_classes - 1, None), self.max_colors) + 1

    def representative_colors(self, k: int, spare: int) -> list[int]:
        """Return the colors below k, with no more than ``spare`` of those that are all alike."""
        alike = islice((color for color in range(k) if color not in self.listed_colors), spare)
        return sorted([*alike, *(color for color in self.listed_colors if color < k)])

    def allowed_table(self, colors: Sequence[int]) -> Flags:
        """Return whether each vertex's lists leave it each of these colors."""
        table = np.ones((self.graph.n, len(colors)), np.bool_)
        table[list(self.allowed)] = False
        places = {color: place for place, color in enumerate(colors)}
        for lists, value in ((self.allowed, True), (self.forbidden, False)):
            for v, listed in lists.items():
                table[v, [places[color] for color in listed if color in places]] = value
        return table
