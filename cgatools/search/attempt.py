"""An attempt at k colors: the components of the graph's core, and a search's run on one."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import Protocol

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, Budget
from cgatools.cga.harvest import stable_classes
from cgatools.graph.coloring import clashing, count_colors, count_conflicts, numbered_by_size
from cgatools.graph.graph import Graph
from cgatools.graph.reduce import Reduction, component_vertices
from cgatools.records.types import Column
from cgatools.search._greedy import fill
from cgatools.search.greedy import restore, squeeze

_SMALL_COMPONENT = 40
"""Components with fewer vertices are searched as one graph, which saves setting up each."""
_TURN_GROWTH, _LONGEST_TURN = MILLISECOND // 2, 20 * MILLISECOND
"""Turns start short, as most colorings come at once, and grow to save the cost of a change."""
_TURN_PER_EDGE = 20
"""Added to each turn, so that counting the conflicts afterwards stays a small part of it."""
_RECOUNT_PER_EDGE, _TURN_OVERHEAD = 2, 100_000
"""The work that is charged for that count, and for the Python around a turn."""
_NEARLY_LEGAL = 3
"""With fewer violations than this, a greedy completion may be a legal coloring."""
_REMEMBERED, _REMEMBERED_VERTICES = 8, 25_000
"""Each search keeps so many colorings for the pool, with at most so many vertices in all."""


@dataclass(frozen=True)
class Candidate:
    """A coloring, with -1 for no color. Its violations are conflicts or uncolored vertices."""

    colors: Ints
    violations: int


class Search(Protocol):
    def turn(self, work: int, budget: Budget) -> Candidate:
        """Search on, for about ``work``."""


@dataclass(frozen=True, eq=False)
class Component:
    """A component of the core, to be colored with k colors. ``start`` is its best coloring so far.

    ``in_core`` and ``in_graph`` number its vertices in the core and in the whole graph.
    """

    graph: Graph
    k: int
    start: Ints
    in_core: Ints
    in_graph: Ints

    def warm_start(self) -> Ints:
        """Return the best coloring so far, with its smallest classes spread over the others."""
        return squeeze(self.graph, self.start, self.k)

    def random_start(self, rng: Random) -> Ints:
        """Return a greedy k-coloring in a random order."""
        colors = np.full(self.graph.n, -1, np.int32)
        keys = np.frombuffer(rng.randbytes(4 * self.graph.n), "<u4")
        fill(self.graph, colors, np.argsort(keys, kind="stable").astype(np.int32), self.k)
        return colors


class SearchRun:
    """A search on a component. If ``thorough``, it also keeps colorings that are far from legal."""

    def __init__(self, component: Component, search: Search, source: str, thorough: bool) -> None:
        self.component, self.source = component, source
        self.turns = 0
        self.best = Candidate(component.start, component.graph.m + 1)
        self.recent = deque[Ints](
            maxlen=min(_REMEMBERED, _REMEMBERED_VERTICES // component.graph.n)
        )
        self._search, self._thorough = search, thorough

    def turn(self, budget: Budget) -> int:
        """Search on, in turns that grow, and return the violations that are left."""
        graph = self.component.graph
        self.turns += 1
        work = min(self.turns * _TURN_GROWTH, _LONGEST_TURN) + _TURN_PER_EDGE * graph.m
        candidate = self._search.turn(work, budget)
        if self._thorough or candidate.violations < _NEARLY_LEGAL:
            self.recent.append(candidate.colors)
            colors = squeeze(graph, candidate.colors, self.component.k)
            if (conflicts := count_conflicts(graph, colors)) < self.best.violations:
                self.best = Candidate(colors, conflicts)
            budget.spend(_RECOUNT_PER_EDGE * graph.m)
        budget.spend(_TURN_OVERHEAD)
        return candidate.violations


class Attempt:
    """The search for a k-coloring of a graph whose core for k is given."""

    def __init__(self, graph: Graph, core: Reduction, k: int, start: Ints) -> None:
        self.k = k
        self.unsolved: list[Component] = []
        self._graph = graph
        self._core = core
        self._colors = start[core.vertices]
        spoiled = clashing(core.graph, self._colors)
        for vertices in _components(core.graph):
            colors = self._colors[vertices] = numbered_by_size(self._colors[vertices])
            if count_colors(colors) > k or spoiled[vertices].any():
                whole = len(vertices) == core.graph.n
                subgraph = core.graph if whole else core.graph.subgraph(vertices)
                self.unsolved.append(
                    Component(subgraph, k, colors, vertices, core.vertices[vertices])
                )

    def accept(self, component: Component, colors: Ints) -> None:
        """Take a legal coloring of one component."""
        self._colors[component.in_core] = colors
        self.unsolved = [other for other in self.unsolved if other is not component]

    def least_conflicting(self, runs: Sequence[SearchRun]) -> tuple[Ints, str]:
        """Return the k-coloring of the whole graph with the fewest conflicts, and its source."""
        colors, source = self._colors.copy(), "greedy"
        for run in sorted(runs, key=lambda run: -run.best.violations):
            if run.component in self.unsolved:
                colors[run.component.in_core], source = run.best.colors, run.source
        squeezed = squeeze(self._core.graph, colors, self.k)
        return restore(self._graph, self._core, squeezed, self.k), source

    def columns(self, runs: Sequence[SearchRun]) -> list[Column]:
        """Return the stable sets that the unsolved components met last."""
        found: dict[tuple[int, ...], str] = {}
        for run in runs:
            in_graph = run.component.in_graph
            for colors in reversed(run.recent) if run.component in self.unsolved else ():
                for members in stable_classes(run.component.graph, colors):
                    found.setdefault(tuple(in_graph[members].tolist()), run.source)
        return [Column(list(members), source) for members, source in found.items()]


def _components(graph: Graph) -> list[Ints]:
    parts = component_vertices(graph)
    small = [part for part in parts if len(part) < _SMALL_COMPONENT]
    large = parts[: len(parts) - len(small)]
    return [*large, np.sort(np.concatenate(small))] if small else large
