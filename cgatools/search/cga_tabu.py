"""The CGA as a search for a k-coloring."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random

from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.cga.evolution import Evolution, Parameters
from cgatools.records.types import Generation
from cgatools.search._tabu import Tabu
from cgatools.search.attempt import Candidate, Component

_POPULATION = 16  # The paper's n schemata would take seconds for a generation.
_MUTATION = 10  # Tabu moves for each vertex.


class CgaWithTabu:
    """Each turn completes one schema, and improves it by a short tabu search."""

    def __init__(
        self,
        component: Component,
        parameters: Parameters,
        rng: Random,
        trace: Callable[[Generation], None],
    ) -> None:
        self._component = component
        self._tabu = Tabu(component.graph, component.k, rng.getrandbits(64))
        self._fewest = component.graph.m
        self._breeding = Budget()  # It goes on across turns and their budgets.
        self._structures = self._evolve(parameters, rng, trace)

    def turn(self, work: int, budget: Budget) -> Candidate:
        before = self._breeding.spent
        structure = next(self._structures)
        budget.spend(self._breeding.spent - before)
        candidate = Candidate(
            *self._tabu.improve(structure, _MUTATION * self._component.graph.n, budget)
        )
        self._fewest = min(self._fewest, candidate.violations)
        return candidate

    def _evolve(
        self, parameters: Parameters, rng: Random, trace: Callable[[Generation], None]
    ) -> Iterator[Ints]:
        graph, k = self._component.graph, self._component.k
        while True:
            evolution = Evolution(graph, k, _POPULATION, parameters, rng, self._breeding)
            while not evolution.finished:
                for structure in evolution.breed():
                    yield evolution.assigner.assign(structure, self._breeding)[0]
                trace(evolution.report(self._fewest))
