"""Clause learning on the lowest open k."""

from __future__ import annotations

from cgatools.budget import MILLISECOND, Budget
from cgatools.records.types import Bound
from cgatools.solver.method import FAINT, LOW, USUAL, OncePerK, Trait

FEW_COLORS, FEW_CLAUSES = 10, 300_000
"""Clause learning refutes few colors and small formulas, and seldom ends on others."""
START_WORK, START_WORK_PER_EDGE = 30 * MILLISECOND, 2000
"""It starts a process and writes a formula, so the cheap methods get that much work first."""


class Sat(OncePerK):
    name = "sat"
    traits = frozenset((Trait.EXPLOITS_LISTS,))

    def delay(self) -> float:
        return (START_WORK + START_WORK_PER_EDGE * self.board.graph.m) / self.claim()

    def claim_while_untried(self) -> float:
        if self.state.k <= FEW_COLORS:
            return USUAL
        return LOW if self.board.graph.m * self.state.k < FEW_CLAUSES else FAINT

    def decide(self, k: int, budget: Budget) -> None:
        from cgatools.prove.proofs import proof_stem
        from cgatools.prove.sat import decide

        board, seed = self.board, self.options.seed
        stem = proof_stem(self.options.proof_folder, board.graph, k + 1, seed)
        full = [members for members in self.state.full_cliques if len(members) == k]
        found = decide(board.graph, k, board.clique, seed, budget, stem, full)
        if isinstance(found, Bound):
            board.add_bound(found)
        elif found is not None:
            board.add_coloring(found, self.name)
