"""Under demands: rounds the master's values, and leaves the last few colors to local search."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from cgatools.arrays import unpack
from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.board import Board
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.stop import round_up
from cgatools.colgen.subproblem import Subproblem
from cgatools.graph.coloring import classes_of
from cgatools.graph.graph import Graph
from cgatools.graph.multicoloring import Repeated, classes_meeting
from cgatools.problem.problem import Problem
from cgatools.solver.first import first_bounds
from cgatools.solver.goal import COLORING_GOALS
from cgatools.solver.method import EVERY_RULE, FAINT, IDLE, LOW, URGENT, Method, State, Trait
from cgatools.solver.portfolio import color_tail
from cgatools.solver.scheduler import alone

if TYPE_CHECKING:
    from cgatools.colgen.rounding import Remainder

MOST_VERTICES = 6000
"""Above this, not even one dive ends in a usual run."""
TAILS = (200, 20, 20, 20, 60, 20, 20, 20)
"""The demands that dives leave to local search, in turn. A long tail gives a good coloring soon,
and a short one more often gains the last color."""
TAIL_WORK = MILLISECOND // 4
"""For each color that a vertex of the tail takes."""
NOISE = 0.5
"""In all dives but the first, a value counts for up to this share more."""


class Rounding(Method):
    name = "rounding"
    goals = COLORING_GOALS
    honors = EVERY_RULE | {"demands"}
    """Its classes know no lists, so the board mends them."""
    traits = frozenset((Trait.BEYOND_LOCAL_SEARCH,))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._master_value = 0.0
        self._fewest_colors: int | None = None
        """Of its dives, before the board mends them."""

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if "demands" in state.board.constraints.kinds else "needs demands"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def claim(self) -> float:
        """It leads while no other method beats its dives, and the master sees room for fewer."""
        if self._fewest_colors is None:
            return URGENT if not self.copy or self.state.incumbent_source == self.name else IDLE
        is_behind = self._fewest_colors > self.board.upper
        if is_behind or round_up(self._master_value) >= self.board.upper:
            return FAINT
        return LOW if "lists" in self.board.constraints.kinds else URGENT

    def run(self, budget: Budget) -> None:
        board, state = self.board, self.state
        if not self.copy:
            self._repeat_a_coloring(budget)
        if board.graph.n > MOST_VERTICES or board.standing.infeasible or budget.exhausted:
            return
        from cgatools.colgen.rounding import Rounder

        whole, start, noise = Subproblem.whole(board.constraints), state.warm_start, 0.0
        while not budget.exhausted:
            relaxation = Relaxation(whole, self.rng, start, whole.best_classes(board))
            rounder = Rounder(relaxation, self.rng, budget)
            start, self._master_value = relaxation.warm_start(), relaxation.value
            with alone():
                state.warm_start = state.warm_start or start
            for tail in TAILS:
                # The first dive goes on whatever the master says, so that there is one.
                upper = board.upper if noise else board.constraints.sufficient_colors + 1
                if not budget.exhausted and (left := rounder.dive(upper, tail, noise)):
                    self._finish(whole, left, budget.part(TAIL_WORK * tail))
                noise = NOISE

    def _repeat_a_coloring(self, budget: Budget) -> None:
        """Color the graph as if it had no demands, and use each class as often as it is needed.

        Where the demands are equal, as in a double round robin, that is often the best.
        """
        board = self.board
        plain = Board(Problem(board.graph, background=board.background))
        first_bounds(plain, budget, self.options.seed)
        board.add_bound(plain.standing.bound)
        most = int(board.constraints.demands.max())
        self._post((members, most) for members in classes_of(plain.colors))

    def _finish(self, whole: Subproblem, left: Remainder, budget: Budget) -> None:
        """Color the rest as a graph with a copy of each vertex for each color that it lacks."""
        copies = np.arange(whole.graph.n, dtype=np.int32).repeat(left.demands.astype(np.int64))
        clash = unpack(whole.graph.rows[copies], whole.graph.n)[:, copies]
        tails, heads = np.nonzero(np.triu(clash | (copies[:, None] == copies), 1))
        limit = whole.limit and whole.limit.on(copies)
        rest = Problem.within(Graph.from_edges(len(copies), tails, heads), limit)
        tail = color_tail(self.state, rest, self.rng, budget, self.board.lower - left.colors)
        count = left.colors + len(classes := classes_of(tail.colors))
        self._fewest_colors = min(count, self._fewest_colors or count)
        self._post([*left.fixed, *((copies[each].tolist(), 1) for each in classes)])

    def _post(self, sets: Iterable[Repeated]) -> None:
        classes = classes_meeting(sets, self.board.constraints.demands)
        if len(classes) >= self.board.upper:
            return
        if self.board.constraints.kinds == {"demands"}:
            self.board.add_classes(classes, self.name)
        else:
            self.board.add_fitted(classes, self.name)
