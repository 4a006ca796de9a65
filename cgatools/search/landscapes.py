"""Each cost as annealing sees it: a kernel for its moves, and the temperatures that matter."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from cgatools.arrays import Flags, Ints, Longs
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.problem.copies import Copies, Pairs
from cgatools.problem.costs.clashes import Clashes
from cgatools.problem.costs.dropped import Dropped
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.search._annealing import Annealing, Clashing, Dropping, Loosening
from cgatools.search._chains import Balancing, Spreading, Sweeping
from cgatools.search.constrained import mended_within
from cgatools.search.spacing import spaced_fit

A = TypeVar("A", bound=Annealing)

LARGEST_TABLE = 16_000_000
"""Entries of 8 bytes in a table of a kernel."""
MOST_COLORS = 2000
"""A step looks at each color, or at a random one, so more would only slow the search."""
CLASS_GROWTH = 6
"""A sweep has seats for classes of so many times the mean size. The outer slots grow large."""
LARGEST_PRICE = 2**29
"""For a vertex's penalties, and for its fines, where they are added up in 32 bits."""
MOST_SAMPLED = 4_000_000
"""Of the weights or sizes from which the temperatures follow."""
PROHIBITIVE = 2**58
"""A weight above every cost. The few that a move can meet still add up within 64 bits."""

Stages = Iterator[tuple[float, Budget]]
"""For each stage of a cooling: how far along its end is, from 0 to 1, and its budget."""


class Landscape:
    """The vertices that move are copies, and the colors may be a sample."""

    def __init__(self, problem: Problem, copies: Copies, start: Ints) -> None:
        self.problem, self.constraints, self.copies = problem, problem.constraints, copies
        self.n, self.sizes = copies.n, copies.sizes
        self.palette = self._palette(start)
        """The problem's color for each of the kernel's, in the order of their positions."""

    def temperatures(self) -> tuple[float, float]:
        """Return one at which the heaviest vertices still move, and one at which none does."""
        raise NotImplementedError

    def _kernel(self, arguments: tuple[Any, ...], start: Longs) -> Annealing:
        raise NotImplementedError

    @property
    def fits(self) -> bool:
        """Whether the kernel's tables are small enough."""
        return self.n * len(self.palette) <= LARGEST_TABLE

    def search(self, colors: Ints, seed: int) -> Annealing:
        """Return a kernel that begins at this coloring, which has only colors of ``palette``."""
        return self._started(self._kernel, colors, seed)

    def _started(self, make: Callable[[tuple[Any, ...], Longs], A], colors: Ints, seed: int) -> A:
        order = self.palette.argsort()
        start = np.where(colors < 0, -1, order[self.palette.searchsorted(colors, sorter=order)])
        capacities = self.constraints.capacities_of(self.palette.tolist())
        arguments = self.graph, len(self.palette), seed, self._allowed, self.sizes, capacities
        search = make(arguments, start)
        if (wide := self._wide_arcs) is not None:
            starts = wide.tails.searchsorted(np.arange(self.n + 1))
            search.keep_gaps(
                self._positions, starts, wide.heads, wide.gaps, self._gap_weights(wide)
            )
        search.start(start)
        return search

    def coloring(self, found: Ints) -> Ints:
        """Return the problem's color for each copy, from a kernel's."""
        colors: Ints = np.append(self.palette, -1).astype(np.int32)[found]
        return colors

    @cached_property
    def _pairs(self) -> Pairs:
        """All that are to keep a gap."""
        return self.copies.apart

    @cached_property
    def graph(self) -> Graph:
        if self.copies.are_the_vertices and self.problem.gaps[0].m == self.problem.graph.m:
            return self.problem.graph
        return Graph.from_edges(self.n, self._pairs.tails, self._pairs.heads)

    @cached_property
    def weights(self) -> Longs:
        """Of each arc of ``graph``."""
        if self.graph is self.problem.graph:
            return self.graph.by_arc(self.problem.edges.weights)
        return self._by_arc(self.copies.priced)

    def _by_arc(self, pairs: Pairs) -> Longs:
        n, (tails, heads, _, amounts) = self.n, pairs
        lower, upper = self.graph.edges()
        keys = np.minimum(tails, heads) * n + np.maximum(tails, heads)
        weights = np.zeros(self.graph.m, np.int64)
        np.add.at(weights, (lower.astype(np.int64) * n + upper).searchsorted(keys), amounts)
        return self.graph.by_arc(weights)

    @cached_property
    def _wide_arcs(self) -> Pairs | None:
        """Those whose gap is above 1, in order of their tails."""
        if not self.problem.has_gaps:
            return None
        arcs = self._pairs.where(self._pairs.gaps > 1).both_ways()
        return arcs.where(arcs.tails.argsort(kind="stable"))

    def _gap_weights(self, arcs: Pairs) -> Longs:
        """Return what it costs to break each arc's gap, for a kernel that may."""
        return arcs.weights

    @cached_property
    def _positions(self) -> Longs:
        return self.problem.positions(int(self.palette.max()) + 1)[self.palette]

    @cached_property
    def _allowed(self) -> Flags | None:
        if not self._has_lists:
            return None
        table, held = self.constraints.allowed_table(self.palette.tolist()), self.copies.held
        table = table[self.copies.owners]
        table[held >= 0] = held[held >= 0, None] == self.palette
        return table

    @property
    def _has_lists(self) -> bool:
        return bool(self.constraints.allowed or self.constraints.forbidden or self.constraints.held)

    def _palette(self, start: Ints) -> Longs:
        """Return all the colors, or else the start's, the listed ones and evenly spaced others."""
        k = self.constraints.max_colors
        most = self._most_colors()
        listed = sorted({c for own in self.constraints.allowed.values() for c in own if c < k})
        spaced = np.linspace(0, k - 1, min(k, most)).round()
        colors = np.unique(np.concatenate((start[start >= 0], listed[:most], spaced)).astype(int))
        in_order: Longs = colors[self.problem.positions(k)[colors].argsort(kind="stable")]
        return in_order

    def _most_colors(self) -> int:
        return max(2, min(MOST_COLORS, LARGEST_TABLE // (2 * self.n)))

    @property
    def _lists_fit(self) -> bool:
        rows = max(self.n, self.problem.graph.n)
        return not self._has_lists or rows * len(self.palette) <= 8 * LARGEST_TABLE


def _light_and_heavy(amounts: Longs) -> tuple[float, float]:
    """Return a small one of the positive amounts, and the mean in which each counts by its size."""
    amounts = amounts[:: 1 + len(amounts) // MOST_SAMPLED]
    positive = amounts[amounts > 0].astype(float) if amounts.any() else np.ones(1)
    return float(np.quantile(positive, 0.1)), float((positive**2).sum() / positive.sum())


class OfClashes(Landscape):
    HOT, COLD = 0.5, 0.13
    """Times a middling edge, and a light one. Good colorings let only light edges clash."""

    def temperatures(self) -> tuple[float, float]:
        light, heavy = _light_and_heavy(self.weights)
        return self.HOT * math.sqrt(light * heavy), self.COLD * light

    def _kernel(self, arguments: tuple[Any, ...], start: Longs) -> Annealing:
        return Clashing(*arguments, weights=self._arc_weights)

    @cached_property
    def _pairs(self) -> Pairs:
        """Only the copies of one vertex must lie apart, and no move can pay their weight."""
        own = self.copies.apart
        return self.copies.priced.joined(own._replace(weights=own.weights + PROHIBITIVE))

    @cached_property
    def _arc_weights(self) -> Longs:
        return self._by_arc(self._pairs) if len(self.copies.apart.tails) else self.weights


class OfDropped(Landscape):
    HOT, COLD = 0.5, 0.1
    """Times a large vertex, and a small one."""

    def temperatures(self) -> tuple[float, float]:
        light, heavy = _light_and_heavy(self.sizes)
        return self.HOT * heavy, self.COLD * light

    def _kernel(self, arguments: tuple[Any, ...], start: Longs) -> Annealing:
        return Dropping(*arguments, required=self.copies.required)

    def _gap_weights(self, arcs: Pairs) -> Longs:
        return self.sizes[arcs.tails]


class OfImbalance(Landscape):
    HOT, COLD = 4.0, 0.1
    """Times the square of a large vertex, and times a small one: loads differ by little."""

    @property
    def fits(self) -> bool:
        return self._lists_fit

    def _most_colors(self) -> int:
        """Each vertex may be best off alone."""
        return self.constraints.sufficient_colors

    def temperatures(self) -> tuple[float, float]:
        light, heavy = _light_and_heavy(self.sizes)
        return self.HOT * heavy**2, self.COLD * light

    def _kernel(self, arguments: tuple[Any, ...], start: Longs) -> Annealing:
        return Balancing(*arguments)


class InTheSameColors(OfImbalance):
    """For ``--balance``, which never takes a further color."""

    def _palette(self, start: Ints) -> Longs:
        return self.problem.positions(int(start.max()) + 1).argsort(kind="stable")


class OfProximity(Landscape):
    HOT, COLD = 1.0, 0.1
    """Times the largest penalty on a heavy edge, and on a light one, which is the unit below."""
    LOOSE_HOT, LOOSE_COLD, WARM = 2.0, 0.5, 1.25
    """Likewise for the moves that may clash. The chains then go on from ``WARM``."""
    CLASH = 1.5
    """The penalty within one color, times the largest."""
    FIRST_FINE, ALL_RAISES = 2, 600
    """An edge's fine at first, and what is added if it clashes throughout. Low fines do best."""
    LAST_PART, LAST_GROWTH = 0.25, 15
    """Towards the end, the fines of clashing edges multiply, by up to e to this power."""

    @property
    def fits(self) -> bool:
        return self._lists_fit and len(self.palette) * self._near[1] <= LARGEST_TABLE

    @property
    def _cost(self) -> Proximity:
        assert isinstance(self.problem.objective, Proximity)
        return self.problem.objective

    @cached_property
    def _near(self) -> tuple[Longs, int]:
        """The first color that is near each color, and a multiple of 4 that spans those."""
        positions, reach = self._positions, len(self._cost.penalties)
        first = positions.searchsorted(positions - reach)
        spans = positions.searchsorted(positions + reach, "right") - first
        return first, -(-int(spans.max()) // 4) * 4

    @cached_property
    def _penalties(self) -> Longs:
        (first, width), positions = self._near, self._positions
        others = first[:, None] + np.arange(width)
        distances = abs(positions.take(others, mode="clip") - positions[:, None])
        penalties: Longs = self._cost.penalties_at(distances) * (others < len(positions))
        return penalties

    def temperatures(self) -> tuple[float, float]:
        return self.HOT * self._units[1], self.COLD * self._units[0]

    @cached_property
    def _units(self) -> tuple[float, float]:
        light, heavy = _light_and_heavy(self.weights)
        penalty = max(1, int(self._penalties.max()))
        return light * penalty, heavy * penalty

    @cached_property
    def may_loosen(self) -> bool:
        """Whether the prices of ``Loosening`` fit its table."""
        graph, k = self.graph, len(self.palette)
        totals = np.diff(np.append(0, self.weights.cumsum())[graph.starts])
        dearest = self.CLASH * int(totals.max()) * int(self._penalties.max())
        fines = self.ALL_RAISES * self._units[0] * int(graph.degrees.max())
        return max(dearest, fines) < LARGEST_PRICE and max(self.n, k) * k <= LARGEST_TABLE

    def loosened(self, colors: Ints, seed: int, stages: Stages) -> tuple[Ints, float] | None:
        """Anneal with clashes allowed. If none is left, return the coloring and its warmth."""
        light, heavy = self._units
        penalties = self._cost.penalties_at(abs(self._positions[:, None] - self._positions))
        np.fill_diagonal(penalties, int(self.CLASH * self._penalties.max()))
        fine = int(self.FIRST_FINE * light)

        def make(arguments: tuple[Any, ...], start: Longs) -> Loosening:
            return Loosening(*arguments, weights=self.weights, penalties=penalties, fine=fine)

        search, before = self._started(make, colors, seed), 0.0
        hot, cold = self.LOOSE_HOT * heavy, self.LOOSE_COLD * light
        most = LARGEST_PRICE // max(1, int(self.graph.degrees.max()))
        for cooled, budget in stages:
            search.run(hot * (cold / hot) ** cooled, budget)
            step, before = cooled - before, cooled
            growth = min(1, step * self.LAST_GROWTH / self.LAST_PART)
            late = cooled > 1 - self.LAST_PART
            search.raise_fines(math.ceil(step * self.ALL_RAISES * light), late * growth, most)
        if (mended := self._mended(self.coloring(search.colors()))) is None:
            return None
        return (mended, self.WARM * light) if np.isin(mended, self.palette).all() else None

    def _mended(self, colors: Ints) -> Ints | None:
        copies = self.copies
        if not self.constraints.has_gaps_or_demands:
            whole = np.full(self.problem.graph.n, -1, np.int32)
            whole[copies.owners] = colors
            return mended_within(self.constraints, self.problem.complete(whole), True)[
                copies.owners
            ]
        classes = spaced_fit(self.constraints, copies.classes(colors))
        return None if len(copies.lacking_presets(classes)) else copies.colors(classes)

    def _gap_weights(self, arcs: Pairs) -> Longs:
        return np.full_like(arcs.gaps, int(self.FIRST_FINE * self._units[0]))

    def _kernel(self, arguments: tuple[Any, ...], start: Longs) -> Annealing:
        k = len(self.palette)
        tables = {"weights": self.weights, "near_from": self._near[0], "penalties": self._penalties}
        seats = max(int(np.bincount(start).max()), min(self.n, CLASS_GROWTH * self.n // k))
        words = seats // 64 + 1
        if self.n * k * (1 + words) > 2 * LARGEST_TABLE:
            return Spreading(*arguments, **tables)
        return Sweeping(*arguments, class_words=words, **tables)


LANDSCAPES: dict[type, type[Landscape]] = {
    Clashes: OfClashes,
    Dropped: OfDropped,
    Imbalance: OfImbalance,
    Proximity: OfProximity,
}
