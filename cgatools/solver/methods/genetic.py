"""Local searches that breed colorings, and improve each child by tabu search."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cgatools.budget import side_by_side
from cgatools.records.types import Generation
from cgatools.search.attempt import Candidate, Component, Search
from cgatools.search.cga_tabu import CgaWithTabu
from cgatools.search.memetic import MemeticSearch, suits_tabu
from cgatools.solver.goal import Goal
from cgatools.solver.local_search import LocalSearch
from cgatools.solver.method import TABLE_LIMIT, State, Trait
from cgatools.solver.scheduler import alone, uninterrupted

CGA_MOST_VERTICES = 1200
"""Its assignment of vertices to classes takes cubic time."""


class Memetic(LocalSearch):
    """Two colorings that breed by whole classes."""

    name = "memetic"
    traits = frozenset((Trait.FINISHES_DIVES,))

    @classmethod
    def copies(cls, state: State) -> int:
        """Two parents need long to converge, so a second pair starts only when cores would idle."""
        return max(1, state.options.width // 2)

    def fits(self, component: Component) -> bool:
        return suits_tabu(component) and component.graph.n * component.k <= TABLE_LIMIT

    def begin(self, component: Component) -> Search:
        return MemeticSearch(component, self.rng, self._make_children)

    def _make_children(self, jobs: Sequence[Callable[[], Candidate]]) -> list[Candidate]:
        """Where colorings are all that is sought, the two children get a thread each."""
        if not self.options.goal.seeks_only_colorings:
            return [job() for job in jobs]
        with uninterrupted():
            return side_by_side(jobs, self.options.threads)


class Cga(LocalSearch):
    """The paper's genetic algorithm, with a short tabu search as its mutation."""

    name = "cga"
    goals = frozenset((Goal.COLORING,))
    """It wins nowhere, so cga-solve leaves it out. The sets that it meets make a varied pool."""
    weight = 0.25
    """Enough to meet those sets."""

    def fits(self, component: Component) -> bool:
        return suits_tabu(component) and component.k <= component.graph.n <= CGA_MOST_VERTICES

    def begin(self, component: Component) -> Search:
        return CgaWithTabu(component, self.options.cga, self.rng, self._report)

    def _report(self, generation: Generation) -> None:
        if self.options.trace is not None:
            with alone():
                self.options.trace(generation)
