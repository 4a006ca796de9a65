"""Backtracking, which decides a small graph under any mix of rules."""

from __future__ import annotations

import numpy as np

from cgatools.budget import Budget
from cgatools.records.types import Bound
from cgatools.solver.goal import COLORING_GOALS
from cgatools.solver.method import EVERY_RULE, FAINT, HIGH, SHORT_DELAY, OncePerK, State

MOST_VERTICES = 200
"""Each node looks at every uncolored vertex, so on more it gets nowhere."""
FEW_VERTICES = 25
"""On so few it ends at once, and its reasons are the easiest to read."""


class Exhausting(OncePerK):
    name = "exhaustion"
    goals = COLORING_GOALS
    honors = EVERY_RULE

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        fits = state.board.constraints.kinds and state.board.graph.n <= MOST_VERTICES
        return None if fits else f"needs rules, and at most {MOST_VERTICES} vertices"

    @property
    def k(self) -> int:
        return self.state.descent.highest_open_k

    def delay(self) -> float:
        return 0 if self.board.graph.n <= FEW_VERTICES else SHORT_DELAY

    def claim_while_untried(self) -> float:
        return HIGH if self.board.graph.n <= FEW_VERTICES else FAINT

    def decide(self, k: int, budget: Budget) -> None:
        from cgatools.prove.exhaustion import exhaust

        vertices = list(range(self.board.graph.n))
        found = exhaust(self.board.constraints, vertices, k, budget)
        if isinstance(found, Bound):
            self.board.add_bound(found)
        elif found is not None:
            self.board.add_coloring(np.array([found[v] for v in vertices], np.int32), self.name)
