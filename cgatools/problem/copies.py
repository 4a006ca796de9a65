"""A copy of a vertex for each color that it takes, for searches that give out one at a time."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.graph.multicoloring import Multicoloring
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Classes

MOST_ADDED_PAIRS = 3_000_000
"""That demands may add to the edges. Their number grows with the square of a demand."""


class Pairs(NamedTuple):
    """Pairs of copies, how far apart each is to lie, and its weight."""

    tails: Longs
    heads: Longs
    gaps: Longs
    weights: Longs

    def where(self, kept: np.ndarray) -> Pairs:
        if kept.dtype == np.bool_ and kept.all():
            return self
        return Pairs(*(column[kept] for column in self))

    def joined(self, other: Pairs) -> Pairs:
        return Pairs(*map(np.concatenate, zip(self, other, strict=True)))

    def both_ways(self) -> Pairs:
        return self.joined(self._replace(tails=self.heads, heads=self.tails))


class Copies:
    """A group of ``--together`` has the copies of its leader. Those of one vertex are in a row."""

    def __init__(self, problem: Problem) -> None:
        self._problem, constraints = problem, problem.constraints
        everyone = np.arange(problem.graph.n, dtype=np.int32)
        self._leaders = problem.complete(everyone)
        self._counts = constraints.demands * (self._leaders == everyone)
        self._firsts = self._counts.cumsum() - self._counts
        self.owners = everyone.repeat(self._counts)
        self.n, self.sizes = len(self.owners), constraints.sizes[self.owners]
        self.are_the_vertices = bool((self._counts == 1).all())
        self.held = np.full(self.n, -1, np.int32)
        """The color of each copy that stands for one of several presets, and -1 for the others."""
        for v, colors in constraints.held.items():
            own = sorted(colors)[: self._counts[v]]
            self.held[self._firsts[v] : self._firsts[v] + len(own)] = own
        self.required = np.isin(self.owners, list(constraints.required)) | (self.held >= 0)

    @property
    def are_few(self) -> bool:
        """Whether the pairs are few enough to list."""
        problem, counts = self._problem, self._counts[self._leaders].astype(float)
        if counts.max(initial=0) <= 1:
            return True
        tails, heads = (problem.gaps[0]).edges()
        added = counts[tails] @ counts[heads] - len(tails) + counts @ (counts - 1)
        return bool(added <= MOST_ADDED_PAIRS)

    @cached_property
    def apart(self) -> Pairs:
        """The pairs that must keep their gap, each once."""
        constraints, counts = self._problem.constraints, self._counts
        (tails, heads), gaps = constraints.graph.edges(), constraints.edge_gaps
        edges = Pairs(tails.astype(np.int64), heads.astype(np.int64), gaps, 0 * gaps)
        several = np.flatnonzero(counts > 1)
        own = self._copied(Pairs(several, several, constraints.own_gaps[several], 0 * several))
        return self._copied(edges).joined(own.where(own.tails < own.heads))

    @cached_property
    def priced(self) -> Pairs:
        """The pairs that a cost counts. Where groups share several edges, one comes up often."""
        edges, leaders = self._problem.edges, self._leaders.astype(np.int64)
        gaps = np.ones_like(edges.weights) if edges.gaps is None else edges.gaps
        pairs = self._copied(Pairs(leaders[edges.tails], leaders[edges.heads], gaps, edges.weights))
        return pairs.where(pairs.tails != pairs.heads)

    def _copied(self, edges: Pairs) -> Pairs:
        """Return each copy of an edge's tail with each copy of its head."""
        if self.are_the_vertices:
            return edges
        per_tail = self._counts[edges.heads]
        counts = self._counts[edges.tails] * per_tail
        edge = np.arange(len(counts)).repeat(counts)
        i, j = np.divmod(np.arange(len(edge)) - (counts.cumsum() - counts)[edge], per_tail[edge])
        tails, heads, gaps, weights = edges.where(edge)
        return Pairs(self._firsts[tails] + i, self._firsts[heads] + j, gaps, weights)

    def colors(self, classes: Classes) -> Ints:
        """Return the color of each copy in a coloring that keeps the rules, or -1 for none."""
        coloring, colors = Multicoloring(classes), np.full(self.n, -1, np.int32)
        copied = self._counts[coloring.vertices] > 0
        vertices, given = coloring.vertices[copied], coloring.colors[copied]
        is_held = np.isin(vertices << 32 | given, self.owners.astype(np.int64) << 32 | self.held)
        ranks = np.arange(len(vertices)) - vertices.searchsorted(vertices)
        colors[self._firsts[vertices] + ranks] = given[np.lexsort((given, ~is_held, vertices))]
        return colors

    def lacking_presets(self, classes: Classes) -> Ints:
        """Return the leaders that lack a preset color, in classes that keep the constraints."""
        colors = self.colors(classes)
        lacking = self.required & (colors < 0) | (self.held >= 0) & (colors != self.held)
        return np.unique(self.owners[lacking])

    def classes(self, colors: Ints) -> list[list[int]]:
        """Return the leaders of each color, as ``Board.add_classes`` takes them."""
        classes: list[list[int]] = [[] for _ in range(int(colors.max(initial=-1)) + 1)]
        colored = colors >= 0
        for v, color in zip(self.owners[colored].tolist(), colors[colored].tolist(), strict=True):
            classes[color].append(v)
        return classes
