"""The searches that weigh what they keep failing at."""

from __future__ import annotations

from random import Random

from cgatools.budget import Budget
from cgatools.search._weighting import EdgeWalk, VertexWalk
from cgatools.search.attempt import Candidate, Component

_SETUP_PER_EDGE = 4
"""The work of filling a search's tables, which is charged with its first turn."""


class WeightedSearch:
    """A weighted search, from the best coloring so far or else ``afresh``."""

    def __init__(
        self, kind: type[VertexWalk | EdgeWalk], component: Component, rng: Random, afresh: bool
    ) -> None:
        start = component.random_start(rng) if afresh else component.warm_start()
        self._walk = kind(component.graph, component.k, start, rng.getrandbits(64))
        self._setup_work = _SETUP_PER_EDGE * component.graph.m

    @classmethod
    def by_vertices(cls, component: Component, rng: Random, afresh: bool) -> WeightedSearch:
        return cls(VertexWalk, component, rng, afresh)

    @classmethod
    def by_edges(cls, component: Component, rng: Random, afresh: bool) -> WeightedSearch:
        return cls(EdgeWalk, component, rng, afresh)

    @classmethod
    def with_noise(
        cls, component: Component, rng: Random, fixed_clique: list[int]
    ) -> WeightedSearch:
        walk = cls(VertexWalk, component, rng, False)
        assert isinstance(walk._walk, VertexWalk)
        walk._walk.unsettle(fixed_clique)
        return walk

    def turn(self, work: int, budget: Budget) -> Candidate:
        self._walk.run(budget.part(work))
        budget.spend(self._setup_work)
        self._setup_work = 0
        return Candidate(self._walk.colors(), self._walk.distance)
