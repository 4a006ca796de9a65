"""Proofs of a least cost: quick bounds for any size, and a full search for a few vertices."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.records.types import CostBound, FullSearch
from cgatools.solver.goal import Goal
from cgatools.solver.method import (
    EVERY_KIND,
    FAINT,
    LONG_DELAY,
    URGENT,
    Method,
    Options,
    State,
    Trait,
)
from cgatools.solver.portfolio import run_portfolio

if TYPE_CHECKING:
    from cgatools.prove.parts import Packing

CLIQUES_WORK = SECOND
"""The last cliques add little, and the searches for a lower cost need the time."""
FIRST_PROOF_WORK, LATER_PROOFS_WORK = 3 * SECOND, SECOND // 2
"""For parts that are no cliques. The first may be all that shows the least cost to be above 0."""
WORK_PER_PROOF, WORK_PER_EDGE = 2 * MILLISECOND, 300
"""For setting up the search for each such part, and for checking it."""
FEW_FREE = 12
"""On so few vertices the full search ends within seconds."""


class CostBounds(Method):
    name = "parts"
    goals = frozenset((Goal.LEAST_COST,))
    honors = EVERY_KIND

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        cost = state.board.problem.minimized
        fits = cost and not cost.allows_uncolored
        return None if fits else "needs --minimize clashes, proximity or imbalance"

    def run(self, budget: Budget) -> None:
        from cgatools.prove import best_cases, even_loads

        problem, objective = self.board.problem, self.board.problem.objective
        if isinstance(objective, Imbalance):
            self.board.add_bound(even_loads.even_loads(problem))
        elif not isinstance(objective, Proximity):
            self._pack(budget)
        elif objective.k <= best_cases.MOST_COLORS:
            if bound := best_cases.of_people(problem, objective):
                self.board.add_bound(bound)
            self._pack(budget)

    def _pack(self, budget: Budget) -> None:
        """Post the parts whenever their cost has doubled, since each bound lists them all."""
        from cgatools.prove.parts import Packing

        packing, posted = Packing(self.board.problem), 0
        for _ in chain([None], packing.take_cliques(budget.part(CLIQUES_WORK))):
            if packing.cost > 2 * posted:
                self.board.add_bound(packing.bound)
                posted = packing.cost
        self.board.add_bound(packing.bound)
        if self.board.problem.objective.allows_clashes:
            if not packing.cost and self._take_proved(packing, budget.part(FIRST_PROOF_WORK)):
                self.board.add_bound(packing.bound)
            effort = budget.part(LATER_PROOFS_WORK)
            while packing.cost and self._take_proved(packing, effort):
                pass
            self.board.add_bound(packing.bound)

    def _take_proved(self, packing: Packing, budget: Budget) -> bool:
        """Take a part if the ordinary methods prove that what is left needs more than k colors."""
        n, m = self.board.graph.n, packing.edges_left
        if not m or not budget.spend(WORK_PER_PROOF + WORK_PER_EDGE * (n + m)):
            return False
        problem, k = packing.without_clashes(), self.board.constraints.max_colors
        board = Board(problem, k=k)
        folder = self.options.proof_folder
        options = Options(seed=self.rng.getrandbits(32), widen=False, proof_folder=folder)
        # SAT keeps its proof only in a folder.
        kinds = [m for m in self.state.catalog if folder or Trait.EXPLOITS_LISTS not in m.traits]
        run_portfolio(State(board, options), kinds, budget)
        if (found := board.standing.coloring) and found.colors <= k:
            self.board.add_classes(found.classes, found.source)
        bound = board.standing.bound
        return bound.lower > k and bound.certificate is not None and packing.take_proved(bound)


class FullSearching(Method):
    name = "search"
    goals = frozenset((Goal.LEAST_COST,))
    honors = EVERY_KIND
    _is_small = True

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.problem.minimized else "needs --minimize"

    def delay(self) -> float:
        """A good coloring shortens it, and the other bounds give reasons that people can read."""
        return LONG_DELAY

    def claim(self) -> float:
        return URGENT if self._is_small else FAINT

    def run(self, budget: Budget) -> None:
        from cgatools.prove.cheapest import Cheapest

        board, search = self.board, Cheapest(self.board.problem)
        self._is_small = len(search.free) <= FEW_FREE
        known = board.standing.coloring
        if known and search.fits and (colors := search.coloring(known.cost, budget)) is not None:
            board.add_classes(search.copies.classes(colors), self.name)
            best = board.standing.coloring or known
            board.add_bound(CostBound(best.cost, self.name, FullSearch()))
