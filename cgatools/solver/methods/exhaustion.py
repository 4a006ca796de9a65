"""Backtracking, which decides a small graph under any mix of rules."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from cgatools.budget import Budget
from cgatools.records.types import Bound
from cgatools.solver.goal import COLORING_GOALS
from cgatools.solver.method import EVERY_KIND, FAINT, HIGH, SHORT_DELAY, OncePerK, State

MOST_VERTICES = 200
"""Each node looks at every uncolored vertex, so on more it gets nowhere."""
FEW_VERTICES, FEW_SPACED = 25, 12
"""On so few it ends at once, and its reasons are the easiest to read. Under gaps or demands there
are more ways, and a vertex counts once for each of its colors."""


class Exhausting(OncePerK):
    name = "exhaustion"
    goals = COLORING_GOALS
    honors = EVERY_KIND

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        constraints = state.board.constraints
        fits = constraints.kinds and constraints.demands.clip(1).sum() <= MOST_VERTICES
        return None if fits else f"needs rules, and at most {MOST_VERTICES} vertices"

    @property
    def k(self) -> int:
        return self.state.descent.highest_open_k

    @cached_property
    def _is_small(self) -> bool:
        constraints = self.board.constraints
        few = FEW_SPACED if constraints.has_gaps_or_demands else FEW_VERTICES
        return int(constraints.demands.sum()) <= few

    def delay(self) -> float:
        return 0 if self._is_small else SHORT_DELAY

    def claim_while_untried(self) -> float:
        return HIGH if self._is_small else FAINT

    def decide(self, k: int, budget: Budget) -> None:
        from cgatools.prove.exhaustion import exhaust

        vertices = list(range(self.board.graph.n))
        found = exhaust(self.board.constraints, vertices, k, budget)
        if isinstance(found, Bound):
            self.board.add_bound(found)
        elif found is None:
            return
        elif not self.board.constraints.has_gaps_or_demands:
            self.board.add_coloring(np.array([found[v][0] for v in vertices], np.int32), self.name)
        elif k <= self.board.constraints.max_written_colors:
            classes: list[list[int]] = [[] for _ in range(k)]
            for v, colors in found.items():
                for color in colors:
                    classes[color].append(v)
            self.board.add_classes(classes, self.name)
