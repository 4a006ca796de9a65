"""Clause learning on the lowest open k, and under gaps and demands also on the highest."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, Budget
from cgatools.problem.constraints import Kind
from cgatools.records.types import Bound
from cgatools.solver.method import FAINT, HIGH, IDLE, LOW, USUAL, OncePerK, State, Trait

if TYPE_CHECKING:
    from cgatools.prove.order_sat import Cores

FEW_COLORS, FEW_CLAUSES = 10, 300_000
"""Clause learning refutes few colors and small formulas, and seldom ends on others."""
START_WORK, START_WORK_PER_EDGE = 30 * MILLISECOND, 2000
"""It starts a process and writes a formula, so the cheap methods get that much work first."""
FEW_COPIES, FEW_ALIKE_COPIES = 200, 40
"""Of the vertices under demands, with gaps and without. It seldom decides more."""
HIGHEST = 1
"""The number of the copy that asks the highest open k."""
STRIDE = 4
"""The other copy leaps over this part of the open k, which a span's bound leaves far apart."""


class Sat(OncePerK):
    name = "sat"
    traits = frozenset((Trait.EXPLOITS_LISTS,))
    _cores: Cores | None = None

    @classmethod
    def honors_all(cls, kinds: frozenset[Kind]) -> bool:
        """Under lists and a capacity alone, ``relaxation`` runs it."""
        return not kinds or "gaps" in kinds or "demands" in kinds

    @classmethod
    def copies(cls, state: State) -> int:
        return 2 if state.board.constraints.kinds and state.board.k is None else 1

    @property
    def k(self) -> int:
        if not self.board.constraints.kinds:
            return self.state.k
        lowest, highest = self.state.k, self.state.descent.highest_open_k
        if self.copy == HIGHEST:
            return highest
        return min(highest, lowest + (highest - lowest) // STRIDE * self.board.has_incumbent)

    def delay(self) -> float:
        return (START_WORK + START_WORK_PER_EDGE * self.board.graph.m) / max(self.claim(), FAINT)

    def claim_while_untried(self) -> float:
        if kinds := self.board.constraints.kinds:
            return self._claim_under_rules(kinds)
        if self.state.k <= FEW_COLORS:
            return USUAL
        return LOW if self.board.graph.m * self.state.k < FEW_CLAUSES else FAINT

    def _claim_under_rules(self, kinds: frozenset[Kind]) -> float:
        """A good incumbent is mostly optimal, so the highest k is worth more than the way there."""
        small = self.board.graph.m * self.k < FEW_CLAUSES
        few = FEW_COPIES if "gaps" in kinds else FEW_ALIKE_COPIES
        if "demands" in kinds and self.board.constraints.demands.sum() > few:
            return IDLE if self.copy == HIGHEST else FAINT
        if self.copy == HIGHEST or self.board.k is not None:
            on_cores = "gaps" in kinds and not (self._cores and self._cores.at_whole_graph)
            return HIGH if on_cores else USUAL if small else LOW
        if self.k == self.state.descent.highest_open_k:
            return IDLE
        return LOW if small else FAINT

    def decide(self, k: int, budget: Budget) -> None:
        from cgatools.prove.order_sat import Cores
        from cgatools.prove.proofs import proof_stem
        from cgatools.prove.sat import decide

        board, seed = self.board, self.options.seed
        stem = proof_stem(self.options.proof_folder, board.graph, k + 1, seed)
        found: Ints | list[list[int]] | Bound | None
        if board.constraints.kinds:
            self._cores = self._cores or Cores(board.constraints, budget)
            found = self._cores.decide(k, seed, budget, stem)
        else:
            full = [members for members in self.state.full_cliques if len(members) == k]
            found = decide(board.graph, k, board.clique, seed, budget, stem, full)
        if isinstance(found, Bound):
            board.add_bound(found)
        elif isinstance(found, list):
            board.add_classes(found, self.name)
        elif found is not None:
            board.add_coloring(found, self.name)
