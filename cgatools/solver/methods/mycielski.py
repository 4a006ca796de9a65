"""Bounds from Mycielski subgraphs."""

from __future__ import annotations

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.colgen.subproblem import Subproblem
from cgatools.solver.method import HIGH, LOW, Method
from cgatools.stable.cliques import SEARCH_LIMIT

EFFORTS = (10 * MILLISECOND, SECOND // 20, SECOND // 2, 3 * SECOND)
"""Each starts anew from the best clique, which may have grown."""
DENSE, DENSE_SHARE = 0.25, 0.1
"""Above this density a Mycielski step hardly ever beats the clique, and gets less work."""


class Mycielski(Method):
    name = "mycielski"

    def claim(self) -> float:
        """One step often leads to another."""
        return HIGH if self.board.standing.bound.method == self.name else LOW

    def run(self, budget: Budget) -> None:
        from cgatools.prove.mycielski import mycielski_bounds

        board = self.board
        for work in EFFORTS:
            if budget.halted:
                return
            effort = budget.part(work * (1 if board.graph.density < DENSE else DENSE_SHARE))
            part = Subproblem.of(board.constraints, board.lower, SEARCH_LIMIT, effort)
            for bound in mycielski_bounds(part, board.clique, self.rng.getrandbits(32), effort):
                board.add_bound(bound)
