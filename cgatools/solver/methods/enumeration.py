"""Lists the columns that could be in a k-coloring, and looks for a cover, with symmetry first."""

from __future__ import annotations

from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.colgen.subproblem import Subproblem
from cgatools.records.types import TOLERANCE, Bound
from cgatools.solver.method import FAINT, IDLE, LOW, URGENT, OncePerK, State

if TYPE_CHECKING:
    from cgatools.prove.enumeration import CandidateColumns

MOST_VERTICES, LARGEST_CLASS = 600, 20
"""With more vertices, or larger classes on average, the stable sets are too many to list."""
TIGHT = 0.1
"""A slack below this part of a column leaves few columns, and a cover that is nearly exact."""
WIDEST = 1.0
"""From this slack on, every stable set could be a class."""
SCALE = 2**24
"""Turns duals into integers, finely enough that rounding adds no slack to speak of."""
MOST_COLUMNS = {True: 2_000_000, False: 100_000}
LISTING_WORK = {True: (SECOND // 4, 2 * SECOND, 20 * SECOND), False: (SECOND // 5,)}
"""With a tight slack, and without. Only a tight one makes the cover of a long list easy."""
PRICING_MOVES, CLIQUE_WORK, SYMMETRY_WORK = 200, 20 * MILLISECOND, SECOND // 10
"""Pricing moves for each vertex, and work. These steps only guide the listing, so are short."""
ONE_TRY = SECOND
"""For a cover whose failure proves nothing: from the pool, or around one orbit."""
FIRST_TRY, GROWTH = 5 * MILLISECOND, 4
"""The right group of symmetries gives a cover at once, so each is tried briefly first."""


class Enumerating(OncePerK):
    name = "enumeration"
    honors = frozenset(("capacity",))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._claim = URGENT

    def claim_while_untried(self) -> float:
        return IDLE if self.state.root_is_pending else self._claim

    def decide(self, k: int, budget: Budget) -> None:
        part = Subproblem.of(self.board.constraints, k, MOST_VERTICES + 1, budget)
        fits = 0 < part.graph.n <= min(MOST_VERTICES, LARGEST_CLASS * k)
        if part.limit:
            self._cover_from_pool(part, k, budget)
        elif fits:
            self._search(part, k, budget)
        elif part.graph.n:
            limits = f"{MOST_VERTICES} vertices, and {LARGEST_CLASS} for each color"
            self.warn_unfit(self.state, f"needs a core of at most {limits}")
        self._claim = URGENT

    def _cover_from_pool(self, part: Subproblem, k: int, budget: Budget) -> None:
        """Under a capacity the pool stands in for the list, so a failure proves nothing."""
        from cgatools.colgen._columns import column_weights
        from cgatools.prove.enumeration import CandidateColumns, cover

        if self.state.warm_start is None or not 0 < part.graph.n <= MOST_VERTICES:
            return
        pool = self.state.warm_start.on(part.vertices)
        weights = np.rint(pool.duals * SCALE)
        heaviest = int(column_weights(pool.columns, weights).max(initial=1))
        candidates = CandidateColumns(
            part.graph, k, weights.astype(np.int64), heaviest, [], pool.columns
        )
        if (colors := cover(candidates, [], budget, ONE_TRY)[0]) is not None:
            self.board.add_coloring(part.extend(self.board.graph, colors), self.name)

    def _search(self, part: Subproblem, k: int, budget: Budget) -> None:
        """List the columns under equal weights or the duals, whichever leave less slack."""
        from cgatools.colgen.pricing import LocalPricer
        from cgatools.graph.symmetry import small_groups
        from cgatools.prove._sat import EdgeCliques
        from cgatools.prove.enumeration import list_columns

        graph, warm_start = part.graph, self.state.warm_start
        choices = [np.ones(graph.n)]
        if warm_start is not None:
            choices.append(np.rint(warm_start.on(part.vertices).duals * SCALE))
        pricer = LocalPricer(part, self.rng.getrandbits(64), 1)
        bests = [max(1, pricer.price(w, PRICING_MOVES * graph.n, budget).best) for w in choices]
        slacks = [k - w.sum() / best for w, best in zip(choices, bests, strict=True)]
        chosen = 0 if slacks[0] <= min(slacks) + TOLERANCE else 1
        if slacks[chosen] >= WIDEST:
            return
        tight = bool(slacks[chosen] < TIGHT)
        self._claim = URGENT if tight else FAINT
        by_degree = np.argsort(-graph.degrees, kind="stable").astype(np.int32)
        cliques = EdgeCliques(graph).run(by_degree, k, budget.part(CLIQUE_WORK))[1]
        weights, heaviest = choices[chosen].astype(np.int64), int(bests[chosen])
        groups = small_groups(graph, self.rng, budget.part(SYMMETRY_WORK))
        for work in LISTING_WORK[tight]:
            most, part_of_it = MOST_COLUMNS[tight], budget.part(work)
            if candidates := list_columns(graph, k, weights, heaviest, cliques, most, part_of_it):
                self._cover(part, candidates, [*groups, []], budget)
                return
            if not groups:  # Too many for a short listing, and no symmetry to thin them out.
                self._claim = min(self._claim, LOW)
            if tight and not chosen:
                self._by_orbits(part, k, heaviest, cliques, groups, budget.part(GROWTH * work))

    def _by_orbits(
        self,
        part: Subproblem,
        k: int,
        largest: int,
        cliques: list[list[int]],
        groups: list[list[Ints]],
        budget: Budget,
    ) -> None:
        """Take the groups in turn, but for those whose orbit would leave nearly all the columns."""
        from cgatools.prove.orbits import color_by_orbits

        for group in cycle(group for group in groups if len(group) > 1):
            if not budget.spend(MILLISECOND):
                return
            attempt = budget.part(ONE_TRY)
            colors = color_by_orbits(part.graph, k, largest, cliques, group, self.rng, attempt)
            if colors is not None:
                self.board.add_coloring(part.extend(self.board.graph, colors), self.name)
                return

    def _cover(
        self,
        part: Subproblem,
        candidates: CandidateColumns,
        groups: list[list[Ints]],
        budget: Budget,
    ) -> None:
        """Try each group of symmetries in turn, and none, for ever longer."""
        from cgatools.prove.enumeration import cover

        work = float(FIRST_TRY)
        while not budget.exhausted:
            for group in list(groups):
                colors, ended = cover(candidates, group, budget, work if groups[1:] else None)
                if colors is not None:
                    self.board.add_coloring(part.extend(self.board.graph, colors), self.name)
                elif ended and not group:
                    proof = candidates.certificate(part.vertices)
                    self.board.add_bound(Bound(candidates.k + 1, self.name, proof))
                if colors is not None or budget.halted or (not group and (ended or not groups[1:])):
                    return
                groups = [other for other in groups if other is not group or not ended]
            work *= GROWTH
