"""The master of ``dropped``: its bound, and then dives that rebuild part of the best coloring."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.colgen.coverage import dive, generate_columns
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.subproblem import Subproblem
from cgatools.graph.coloring import colors_of
from cgatools.solver.goal import Goal
from cgatools.solver.method import EVERY_KIND, LOW, URGENT, Method, State
from cgatools.solver.scheduler import alone

MOST_ROWS = 1000
"""Of a larger graph it takes the deepest vertices, where nearly all the weight lies."""
MOST_FOR_DIVES = 3 * MOST_ROWS
"""Vertices. In a larger graph too many are left to a greedy coloring."""
BOUND_SHARE = 0.7
"""Of the budget, so that some is left for dives."""
FEWEST_REBUILT = 3
"""Classes. A dive rebuilds any number from this to all, and keeps the others."""


class Coverage(Method):
    name = "coverage"
    goals = frozenset((Goal.LEAST_COST,))
    honors = EVERY_KIND
    _weak = False

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        fits = state.board.problem.objective.allows_uncolored
        return None if fits else "needs --minimize dropped"

    def claim(self) -> float:
        """Its dives tend to beat the annealing, but they know no lists and no gaps."""
        return LOW if self._weak else URGENT

    def run(self, budget: Budget) -> None:
        board, graph = self.board, self.board.graph
        if not graph.n:
            return
        master = Subproblem.for_cost(board.problem)
        if graph.n > MOST_ROWS:
            master = master.induced(np.sort(graph.peeling[0][-MOST_ROWS:]))
        classes = master.classes(self._incumbent())
        root = Relaxation(master, self.rng, self.state.warm_start, classes)
        start = generate_columns(board, root, self.rng, budget.fraction(BOUND_SHARE)).warm_start()
        with alone():
            self.state.warm_start = start
            self._weak = graph.n > MOST_FOR_DIVES or not board.constraints.kinds <= {"capacity"}
        if "demands" in board.constraints.kinds:  # The dives give a vertex one color.
            return
        rebuilt = k = min(board.constraints.max_colors, graph.n)
        while not budget.exhausted:
            colors = self._incumbent()
            freed = self.rng.sample(range(k), rebuilt)
            fixed = [np.flatnonzero(colors == c) for c in np.setdiff1d(range(k), freed)]
            colors[np.isin(colors, freed)] = -1
            found = dive(master, start, fixed, self.rng, budget)
            for color, members in zip(freed, found, strict=False):
                colors[members] = color
            board.add_mended(colors, self.name)
            rebuilt = self.rng.randint(min(FEWEST_REBUILT, k), k)

    def _incumbent(self) -> Ints:
        best = self.board.standing.coloring
        return colors_of(best.classes if best else [], self.board.graph.n)
