"""The searches that weigh what they keep failing at."""

from __future__ import annotations

from random import Random

from cgatools.budget import Budget
from cgatools.search._weighting import EdgeWalk, VertexWalk
from cgatools.search.attempt import Candidate, Component


class WeightedSearch:
    """A weighted search, from the best coloring so far or else ``afresh``."""

    def __init__(
        self, kind: type[VertexWalk | EdgeWalk], component: Component, rng: Random, afresh: bool
    ) -> None:
        start = component.fresh(rng) if afresh else component.warm()
        self._walk = kind(component.graph, component.k, start, rng.getrandbits(64))
        self._unpaid = 4 * component.graph.m

    @classmethod
    def by_vertices(cls, component: Component, rng: Random, afresh: bool) -> WeightedSearch:
        return cls(VertexWalk, component, rng, afresh)

    @classmethod
    def by_edges(cls, component: Component, rng: Random, afresh: bool) -> WeightedSearch:
        return cls(EdgeWalk, component, rng, afresh)

    @classmethod
    def with_noise(cls, component: Component, rng: Random, pinned: list[int]) -> WeightedSearch:
        walk = cls(VertexWalk, component, rng, False)
        assert isinstance(walk._walk, VertexWalk)
        walk._walk.unsettle(pinned)
        return walk

    def turn(self, work: int, budget: Budget) -> Candidate:
        self._walk.run(budget.part(work))
        budget.spend(self._unpaid)
        self._unpaid = 0
        return Candidate(self._walk.colors(), self._walk.distance)
