"""Column generation on small dense parts, where pricing is easier than on the whole."""

from __future__ import annotations

from cgatools.budget import Budget
from cgatools.solver.goal import BOUND_GOALS
from cgatools.solver.method import FAINT, SHORT_DELAY, SPARSE, USUAL, Method

LARGE = 800
"""Vertices. Above this, exact pricing on the whole graph seldom ends."""
NEEDED, SPARE = USUAL / 2, FAINT / 2
"""Its claims. A part seldom has the best bound, so they are half of the usual ones."""


class DenseParts(Method):
    name = "dense-parts"
    goals = BOUND_GOALS

    def delay(self) -> float:
        return SHORT_DELAY

    def claim(self) -> float:
        """On a sparse or large graph this is often the only way to a bound from weights."""
        graph = self.board.graph
        return NEEDED if graph.density < SPARSE or graph.n > LARGE else SPARE

    def run(self, budget: Budget) -> None:
        from cgatools.colgen.root import bound_dense_parts

        bound_dense_parts(self.board, self.rng, budget)
