"""Vertex weights under lists and a capacity: those who leave a class may only be in the way."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import SECOND, Budget
from cgatools.search._seating import Seater
from cgatools.search.seating import first_fit
from cgatools.solver.goal import BOUND_GOALS, COLORING_GOALS
from cgatools.solver.method import (
    EVERY_RULE,
    IDLE,
    LOW,
    TABLE_LIMIT,
    USUAL,
    Method,
    State,
    Trait,
)

FIRST_TRY, GROWTH = SECOND // 10, 1.5
"""Weights that have grown large hold a search in one place, so it starts again, for ever longer."""


class Seating(Method):
    name = "seating"
    goals = COLORING_GOALS | BOUND_GOALS
    honors = EVERY_RULE
    traits = frozenset((Trait.FINISHES_DIVES,))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._too_large: int | None = None
        self._work = float(FIRST_TRY)

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.graph.binding else "needs rules"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def claim(self) -> float:
        """Without a capacity, the plain searches do the same and more."""
        if not self.state.descent.is_open or self._too_large == self.state.descent.target:
            return IDLE
        if self.board.graph.rules and self.board.lower > self.board.graph.rules.writable:
            return IDLE
        return (USUAL if "capacity" in self.board.graph.binding else LOW) / (1 + self.copy)

    def step(self, budget: Budget) -> None:
        if (colors := self._attempt(budget.part(self._work))) is None:
            self._work *= GROWTH
        else:
            self.board.add_coloring(colors, self.name)

    def _attempt(self, budget: Budget) -> Ints | None:
        board, descent = self.board, self.state.descent
        graph, rules, k = board.graph, board.graph.rules, descent.target
        assert rules is not None
        start = board.colors if board.upper <= rules.enough else first_fit(board.constraints)
        spare = 2 * len(np.unique(start))
        colors = np.array(rules.distinct(min(k, rules.writable), spare), np.int32)
        if not 0 < graph.n * len(colors) <= TABLE_LIMIT:
            self._too_large = k
            return None
        places = np.where(np.isin(start, colors), colors.searchsorted(start), -1)
        budget.spend(200_000 + 10 * graph.m + 10 * graph.n * len(colors))
        table = rules.table(colors.tolist())
        seater = Seater(graph, table, places.tolist(), self.rng.getrandbits(64))
        seater.run(budget.part(until=lambda: descent.target != k))
        return None if seater.distance else colors[seater.colors()]
