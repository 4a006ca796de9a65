"""For edges: either the largest degree is enough, or an odd set of vertices may show it is not."""

from __future__ import annotations

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.search._kempe import EdgeColorer
from cgatools.solver.goal import BOUND_GOALS, COLORING_GOALS
from cgatools.solver.method import EVERY_RULE, FAINT, HIGH, IDLE, USUAL, Method, State

MOST_VERTICES = 5000
"""The search for odd sets takes a maximum flow for each."""
ODD_SETS_DELAY = 20 * MILLISECOND
"""Most graphs need no extra color, and Kempe exchanges show that first."""
LEAST_PATIENCE, PATIENCE_PER_EDGE = SECOND // 10, 20_000
"""The work after which Kempe exchanges are unlikely to succeed."""


class _OnEdges(Method):
    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        assert self.board.line_graph_of is not None
        self.base, self.tails, self.heads = self.board.line_graph_of
        self.degree = int(self.base.degrees.max(initial=0))

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.line_graph_of else "is for coloring edges, at distance 1"

    @property
    def is_open(self) -> bool:
        return self.board.lower <= self.degree < self.board.upper


class Kempe(_OnEdges):
    name = "kempe"
    goals = COLORING_GOALS

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._budget = Budget()

    def claim(self) -> float:
        """If the largest degree is enough, Kempe exchanges mostly show it early."""
        patience = LEAST_PATIENCE + PATIENCE_PER_EDGE * self.base.m
        return IDLE if not self.is_open else HIGH if self._budget.spent < patience else FAINT

    def run(self, budget: Budget) -> None:
        self._budget = budget
        colorer = EdgeColorer(self.base.n, self.tails, self.heads, self.rng.getrandbits(64))
        colorer.run(budget)
        if not colorer.uncolored:
            self.board.add_coloring(colorer.finish(), self.name)


class OddSets(_OnEdges):
    name = "odd-sets"
    goals = BOUND_GOALS
    honors = EVERY_RULE | {"demands"}

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        edges_of = state.board.line_graph_of
        if edges_of is not None and edges_of[0].n > MOST_VERTICES:
            return f"needs a graph of at most {MOST_VERTICES} vertices"
        return super().why_unfit(state)

    def delay(self) -> float:
        return ODD_SETS_DELAY

    def claim(self) -> float:
        return USUAL if self.is_open or "demands" in self.board.constraints.kinds else IDLE

    def run(self, budget: Budget) -> None:
        from cgatools.prove.odd_sets import overfull_set

        board, edges = self.board, (self.base, self.tails, self.heads)
        while not board.settled:
            k = board.lower
            if bound := overfull_set(*edges, budget, board.constraints.demands, k):
                board.add_bound(bound)
            if board.lower == k:
                return
