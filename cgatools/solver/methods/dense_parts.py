"""Column generation on small dense parts, where pricing is easier than on the whole."""

from __future__ import annotations

from cgatools.budget import MILLISECOND, Budget
from cgatools.solver.goal import BOUND_GOALS
from cgatools.solver.method import FAINT, SPARSE, USUAL, Method

LARGE = 800
"""Vertices. Above this, exact pricing on the whole graph seldom ends."""


class DenseParts(Method):
    name = "dense-parts"
    goals = BOUND_GOALS

    def delay(self) -> float:
        return 10 * MILLISECOND

    def claim(self) -> float:
        """On a sparse or large graph this is often the only way to a bound from weights."""
        graph = self.board.graph
        return (USUAL if graph.density < SPARSE or graph.n > LARGE else FAINT) / 2

    def run(self, budget: Budget) -> None:
        from cgatools.colgen.root import bound_dense_parts

        bound_dense_parts(self.board, self.rng, budget)
