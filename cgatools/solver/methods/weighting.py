"""Local searches that put weight on what they keep failing at."""

from __future__ import annotations

import numpy as np

from cgatools.search.attempt import Component, Search
from cgatools.search.weighting import WeightedSearch
from cgatools.solver.local_search import LEAST_WEIGHT, STALLED, LocalSearch
from cgatools.solver.method import SPARSE, State, Trait

NOISE_FROM_VERTICES = 500
"""The gains of noisy weights over plain ones were all on larger graphs."""
NOISE_NEAR_BOUND = 1.3
"""Nor have they gained where k is more than so many times the bound."""


class _Weighting(LocalSearch):
    @classmethod
    def copies(cls, state: State) -> int:
        """Each has two ways to start, and either is at times the better."""
        return max(2, state.options.width)


class VertexWeights(_Weighting):
    """A legal partial coloring, in which a vertex gains weight each time it loses its color."""

    name = "vertex-weights"
    traits = frozenset((Trait.FINISHES_DIVES,))

    def begin(self, component: Component) -> Search:
        return WeightedSearch(component, self.rng, afresh=self.copy > 0)


class NoisyWeights(_Weighting):
    """Vertex weights that grow faster, noise on each choice, and a clique that keeps its colors."""

    name = "noisy-weights"
    weight = 2.0
    """It ranges wider than plain weights, so it looks further off than it is."""

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        fits = state.board.graph.n >= NOISE_FROM_VERTICES or cls.was_named(state)
        return None if fits else "gains nothing on a small graph"

    def least_weight(self) -> float:
        """On a sparse graph it gets there steadily, where the others come near and then stall."""
        descent = self.state.descent
        due = descent.last_successful == self.name or descent.work_on_attempt > STALLED // 2
        return 1.0 if due and self.board.graph.density < SPARSE else LEAST_WEIGHT

    def fits(self, component: Component) -> bool:
        return component.k <= NOISE_NEAR_BOUND * self.board.lower + 1 or self.was_named(self.state)

    def begin(self, component: Component) -> Search:
        """Fixing the clique helps if it is nearly the bound, and else hinders: half of them do."""
        clique = self.board.clique if self.copy % 2 == 0 else []
        fixed = np.flatnonzero(np.isin(component.in_graph, clique)).tolist()
        return WeightedSearch.with_noise(component, self.rng, fixed[: component.k])
