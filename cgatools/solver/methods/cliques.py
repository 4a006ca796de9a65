"""Larger cliques, by local and by exact search."""

from __future__ import annotations

from cgatools.budget import SECOND, Budget
from cgatools.records.types import Bound
from cgatools.solver.method import LOW, SHORT_DELAY, Method
from cgatools.stable.cliques import larger_clique, walk_to_clique

EFFORTS = (SECOND // 20, SECOND // 2, 3 * SECOND)
"""A clique that these do not find is seldom the best bound."""
LOCAL_SHARE, EXACT_SHARE = 0.25, 2
"""Of each effort. Local search finds its clique early, and exact search late."""


class Cliques(Method):
    name = "cliques"
    honors = frozenset(("gaps", "demands"))

    def delay(self) -> float:
        return 2 * SHORT_DELAY

    def claim(self) -> float:
        return LOW

    def run(self, budget: Budget) -> None:
        board, threads = self.board, self.options.spare_threads
        demands = board.constraints.demands
        total = int(demands.sum())
        for work in EFFORTS:
            size, seed = int(demands[board.clique].sum()), self.rng.getrandbits(64)
            if not budget.halted:
                found = walk_to_clique(
                    board.graph,
                    size,
                    min(board.upper, total),
                    seed,
                    budget.part(LOCAL_SHARE * work),
                    demands,
                )
                board.add_bound(Bound.of_clique(found))
            if not budget.halted:
                found = larger_clique(
                    board.graph, board.lower, budget.part(EXACT_SHARE * work), threads, demands
                )
                board.add_bound(Bound.of_clique(found))
