"""Tries the least k that the bounds leave plausible, far below the best coloring.

Some graphs are easier there: a planted coloring shows only when k is near its size.
"""

from __future__ import annotations

from cgatools.budget import SECOND, Budget
from cgatools.search.attempt import Component, Search
from cgatools.search.weighting import WeightedSearch
from cgatools.solver.local_search import LocalSearch
from cgatools.solver.method import IDLE, LONG_DELAY, LOW, State
from cgatools.stable.cliques import SEARCH_LIMIT, large_stable_set

DENSE = 0.2
"""Above this density a local search finds the largest stable set quickly."""
MARGIN = 25
"""The estimate from that set is low unless all classes are as large, so one part in 25 is added."""
FAR = 3
"""Nearer than this to the best coloring, the descent will soon be there itself."""
ESTIMATE_PER_PAIR, MOST_ESTIMATE_WORK = 50, SECOND // 10
"""For the largest stable set. A planted class is found well within this."""


class Leap(LocalSearch):
    name = "leap"
    descends = False

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._plausible = 0

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.k is None else "chooses its own k, and here k is given"

    @property
    def _k(self) -> int:
        return max(self.board.lower, self._plausible + self._plausible // MARGIN)

    def delay(self) -> float:
        return LONG_DELAY

    def claim(self) -> float:
        return LOW if self.has_work() else IDLE

    def begin(self, component: Component) -> Search:
        return WeightedSearch(component, self.rng, afresh=False)

    def run(self, budget: Budget) -> None:
        graph = self.board.graph
        if graph.n <= SEARCH_LIMIT and graph.density > DENSE:
            work = budget.part(min(graph.n**2 * ESTIMATE_PER_PAIR, MOST_ESTIMATE_WORK))
            largest = large_stable_set(graph, self.rng.getrandbits(64), work)
            self._plausible = -(-graph.n // max(1, largest))
        super().run(budget)

    def has_work(self) -> bool:
        return self._k <= self.board.upper - FAR

    def step(self, budget: Budget) -> None:
        attempt = self._progress.attempt
        if attempt is None or attempt.k != self._k:
            attempt = self.state.descent.new_attempt(self._k, self.board.colors, budget)
        self.advance(attempt, budget)
