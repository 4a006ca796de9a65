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
from cgatools.graph.reduce import Core, component_vertices
from cgatools.records.types import Column
from cgatools.search._greedy import fill
from cgatools.search.greedy import restore, squeeze

_SMALL_COMPONENT = 40  # Components below this are searched as one graph.
_LONGEST_TURN = 20 * MILLISECOND
_REMEMBERED = 8  # Colorings whose classes are kept as columns, for each search,
_REMEMBERED_VERTICES = 25_000  # unless they have more vertices than this in all.


@dataclass(frozen=True)
class Candidate:
    """A coloring, with -1 for no color, and how many conflicts or uncolored vertices were left."""

    colors: Ints
    violations: int


class Search(Protocol):
    def turn(self, work: int, budget: Budget) -> Candidate:
        """Search on, for about ``work``."""


@dataclass(frozen=True, eq=False)
class Component:
    """A graph to color with k colors, its best coloring so far, and its vertices in the core.

    ``names`` are its vertices in the whole graph.
    """

    graph: Graph
    k: int
    start: Ints
    in_core: Ints
    in_graph: Ints

    def warm(self) -> Ints:
        """Return the best coloring so far, with its smallest classes spread over the others."""
        return squeeze(self.graph, self.start, self.k)

    def fresh(self, rng: Random) -> Ints:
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
        self.met = deque[Ints](maxlen=min(_REMEMBERED, _REMEMBERED_VERTICES // component.graph.n))
        self._search, self._thorough = search, thorough

    def turn(self, budget: Budget) -> int:
        """Search on, in turns that grow, and return the violations from a legal coloring."""
        graph = self.component.graph
        self.turns += 1
        work = min(self.turns * MILLISECOND // 2, _LONGEST_TURN) + 20 * graph.m
        candidate = self._search.turn(work, budget)
        if self._thorough or candidate.violations < 3:
            self.met.append(candidate.colors)
            colors = squeeze(graph, candidate.colors, self.component.k)
            if (conflicts := count_conflicts(graph, colors)) < self.best.violations:
                self.best = Candidate(colors, conflicts)
            budget.spend(2 * graph.m)
        budget.spend(100_000)
        return candidate.violations


class Attempt:
    """The search for a k-coloring of a graph whose core for k is given."""

    def __init__(self, graph: Graph, core: Core, k: int, start: Ints) -> None:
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
                component = core.graph if whole else core.graph.subgraph(vertices)
                self.unsolved.append(
                    Component(component, k, colors, vertices, core.vertices[vertices])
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
            names = run.component.in_graph
            for colors in reversed(run.met) if run.component in self.unsolved else ():
                for members in stable_classes(run.component.graph, colors):
                    found.setdefault(tuple(names[members].tolist()), run.source)
        return [Column(list(members), source) for members, source in found.items()]


def _components(graph: Graph) -> list[Ints]:
    parts = component_vertices(graph)
    small = [part for part in parts if len(part) < _SMALL_COMPONENT]
    large = parts[: len(parts) - len(small)]
    return [*large, np.sort(np.concatenate(small))] if small else large
