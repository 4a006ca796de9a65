"""Branch-and-price on the lowest open k, from the root's pool."""

from __future__ import annotations

from functools import partial

from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.colgen.subproblem import CORE_LIMIT, Subproblem
from cgatools.solver.master_claim import claim_from_master
from cgatools.solver.method import IDLE, LOW, OncePerK, State

NARROW_GAP = 2
"""With a wider gap one color more on the bound would settle nothing, and colorings come first."""
SMALL = 100
"""On more vertices, a tree seldom ends if the master proves no more than the clique."""
ROOT_ROUNDS = 8
"""The root stopped once its bound could not rise. Its master must be good as well."""


class Branching(OncePerK):
    name = "branching"

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._density = state.board.graph.density

    def claim_while_untried(self) -> float:
        state = self.state
        if state.root_is_pending:
            return IDLE
        claim = claim_from_master(
            state, state.warm_start.value if state.warm_start else state.k, self._density
        )
        by_clique = len(self.board.clique) >= state.k and self.board.graph.n > SMALL
        return min(claim, LOW) if by_clique or self.board.upper - state.k > NARROW_GAP else claim

    def decide(self, k: int, budget: Budget) -> None:
        from cgatools.colgen.relaxation import Relaxation
        from cgatools.prove.branching import BranchAndPrice
        from cgatools.prove.proofs import proof_stem, tree_bound

        board, options = self.board, self.options
        part = Subproblem.of(board.constraints, k, CORE_LIMIT, budget)
        if not part.graph.n:
            return
        self._density = part.graph.density
        classes, warm_start = part.classes(board.colors), self.state.warm_start
        relaxation = Relaxation(part, self.rng, warm_start, classes, options.spare_threads)
        for _ in range(ROOT_ROUNDS):
            relaxation.price(budget)
            if budget.exhausted:
                return
            relaxation.ascend(budget)
        search = BranchAndPrice(relaxation, k, self.rng, partial(self._post, part))
        if search.refute(budget):
            stem = proof_stem(options.proof_folder, board.graph, k + 1, options.seed)
            board.add_bound(tree_bound(board.graph, part.vertices, search.tree, k + 1, stem))

    def _post(self, part: Subproblem, colors: Ints) -> None:
        self.board.add_coloring(part.extend(self.board.graph, colors), self.name)
