"""Column generation at the root: bounds from weights, and the pool that other methods build on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cgatools.budget import SECOND, Budget
from cgatools.colgen.stop import MASTER_LIMIT
from cgatools.colgen.subproblem import CORE_LIMIT, Subproblem
from cgatools.records.types import TOLERANCE
from cgatools.solver.goal import BOUND_GOALS
from cgatools.solver.master_claim import claim_from_master
from cgatools.solver.method import (
    EVERY_KIND,
    LOW,
    SHORT_DELAY,
    URGENT,
    USUAL,
    OncePerK,
    State,
    Trait,
)
from cgatools.solver.scheduler import alone

if TYPE_CHECKING:
    from cgatools.colgen.root import RootNode

SHRUNK = 0.9
"""A higher bound removes vertices. Once so few are left, starting again is worth it."""
CLAIM_HALVES_AFTER = SECOND // 2
"""After this much work with no better bound the claim has halved, unless a proof would end all."""
FAR_APART = 2
"""With so many times the bound's colors, a step of the bound is worth no more than a coloring."""
TINY = 40
"""Vertices. On so few, branch-and-price ends before anything else has started."""


class Columns(OncePerK):
    name = "columns"
    goals = BOUND_GOALS
    honors = EVERY_KIND
    """Columns keep the capacity. They know no lists or gaps, which can only raise the answer."""
    traits = frozenset((Trait.SOLVES_ROOT,))
    abandons_old_k = False
    """It raises k itself, on its way to the optimum."""

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._root: RootNode | None = None

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        if state.board.constraints.kinds == {"lists"} and state.options.goal.proves_optimality:
            return "knows no lists, so it helps only on a graph in which they are edges"
        return None

    def delay(self) -> float:
        return 0 if self.board.graph.n <= TINY else SHORT_DELAY

    def claim_while_untried(self) -> float:
        if self._root is None or self.options.goal.ends_with_lp:
            return USUAL
        root = self._root
        claim = claim_from_master(self.state, root.relaxation.value, root.subproblem.graph.density)
        if root.target >= self.board.upper:
            return URGENT
        if root.relaxation.value > self.board.upper - 1 + TOLERANCE:
            return claim
        if self.board.upper > FAR_APART * self.board.lower:
            claim = min(claim, USUAL)
        return max(min(claim, LOW), claim / (1 + root.idle_for / CLAIM_HALVES_AFTER))

    def run(self, budget: Budget) -> None:
        if self.options.goal.ends_with_lp:
            self._solve_to_optimum(budget)
        else:
            super().run(budget)

    def decide(self, k: int, budget: Budget) -> None:
        part = Subproblem.of(self.board.constraints, k, CORE_LIMIT, budget)
        known = self._root.subproblem.graph.n if self._root else MASTER_LIMIT
        if 0 < part.graph.n < SHRUNK * known:
            # No branching follows under demands, to which a close call could be left.
            self._solve(part, budget, roughly="demands" not in self.board.constraints.kinds)

    def _solve_to_optimum(self, budget: Budget) -> None:
        """Solve the linear program to the end, which is then the end of the run."""
        constraints = self.board.constraints
        if self.options.goal.needs_lp_optimum:
            part = Subproblem.whole(constraints)
        else:
            part = Subproblem.of(constraints, self.board.lower, MASTER_LIMIT, budget)
        if part.graph.n:
            root = self._solve(part, budget, roughly=False)
            if part.graph.n == constraints.graph.n:
                self.board.add_verified([root.master()])
            with alone():
                self.state.finished = True

    def _solve(self, part: Subproblem, budget: Budget, roughly: bool) -> RootNode:
        from cgatools.colgen.root import RootNode

        state, options = self.state, self.options
        fractional = options.goal.needs_lp_optimum
        root = RootNode(
            self.board, part, self.rng, options.spare_threads, state.warm_start, fractional
        )
        self._root = root
        for _ in root.rounds(budget, roughly):
            pass
        with alone():
            state.warm_start, state.root_solved = root.relaxation.warm_start(), True
        return root
