"""The search that weighs the vertices that it keeps failing to color."""

from __future__ import annotations

from random import Random

from cgatools.budget import Budget
from cgatools.search._weighting import VertexWalk
from cgatools.search.attempt import Candidate, Component

_SETUP_PER_EDGE = 4
"""The work of filling a search's tables, which is charged with its first turn."""
_TABLE_FROM_DENSITY, _MOST_ENTRIES = 0.2, 4_000_000
"""A table of vertices by colors pays on so dense a graph, while it is not far beyond the cache."""


class WeightedSearch:
    """A weighted search, from the best coloring so far or else ``afresh``."""

    def __init__(self, component: Component, rng: Random, afresh: bool) -> None:
        start = component.random_start(rng) if afresh else component.warm_start()
        graph, k = component.graph, component.k
        dense = graph.suits_rows and graph.density >= _TABLE_FROM_DENSITY
        tabled = dense and graph.n * k <= _MOST_ENTRIES
        self._walk = VertexWalk(graph, k, start, rng.getrandbits(64), tabled)
        self._setup_work = _SETUP_PER_EDGE * graph.m

    @classmethod
    def with_noise(
        cls, component: Component, rng: Random, fixed_clique: list[int]
    ) -> WeightedSearch:
        walk = cls(component, rng, False)
        walk._walk.unsettle(fixed_clique)
        return walk

    def turn(self, work: int, budget: Budget) -> Candidate:
        self._walk.run(budget.part(work))
        budget.spend(self._setup_work)
        self._setup_work = 0
        return Candidate(self._walk.colors(), self._walk.distance)
