"""Vertex weighting under lists and capacities, where a vertex may be evicted to make room."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import SECOND, Budget
from cgatools.search._constrained import VertexWeighting
from cgatools.search.constrained import first_fit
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
SPARE_COLORS = 2
"""Of the colors that no list names, so many for each class of the start: k may be a billion."""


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
        return None if state.board.constraints.kinds else "needs rules"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def claim(self) -> float:
        """Without a capacity, the searches on the relaxation do the same and more."""
        descent, constraints = self.state.descent, self.board.constraints
        unwritable = self.board.lower > constraints.max_written_colors
        if not descent.is_open or self._too_large == descent.target or unwritable:
            return IDLE
        return (USUAL if "capacity" in constraints.kinds else LOW) / (1 + self.copy)

    def step(self, budget: Budget) -> None:
        if (colors := self._attempt(budget.part(self._work))) is None:
            self._work *= GROWTH
        else:
            self.board.add_coloring(colors, self.name)

    def _attempt(self, budget: Budget) -> Ints | None:
        """Return a coloring with the target's colors, sought from the incumbent, or None."""
        board, descent = self.board, self.state.descent
        graph, constraints, k = board.graph, board.constraints, descent.target
        start = board.colors if board.has_incumbent else first_fit(constraints)
        spare = SPARE_COLORS * len(np.unique(start))
        colors = constraints.representative_colors(min(k, constraints.max_written_colors), spare)
        if not 0 < graph.n * len(colors) <= TABLE_LIMIT:
            self._too_large = k
            return None
        positions = np.where(np.isin(start, colors), np.searchsorted(colors, start), -1)
        budget.spend(200_000 + 10 * graph.m + 10 * graph.n * len(colors))
        search = VertexWeighting(constraints, colors, positions, self.rng.getrandbits(64))
        search.run(budget.part(until=lambda: descent.target != k))
        return None if search.num_uncolored else np.array(colors, np.int32)[search.colors()]
