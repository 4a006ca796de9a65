"""Edge weighting under gaps and demands: the incumbent is squeezed into ever fewer colors."""

from __future__ import annotations

import math

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.search.spacing import squeezed
from cgatools.solver.goal import BOUND_GOALS, COLORING_GOALS
from cgatools.solver.method import HIGH, IDLE, LOW, TABLE_LIMIT, Method, State

LEAP_WORK, LEAP_SETUPS = 5 * MILLISECOND, 4
"""A try that skips colors gets this much work, and so many times that of setting it up."""
SETUP_WORK, PER_VERTEX, PER_EDGE, PER_COPY, PER_COLOR = MILLISECOND, 8000, 1000, 2000, 3000
"""For the start, the table, and the check of the result. None of these can be interrupted."""
STALLED, STALLED_CLAIM = 2 * SECOND, 2 * LOW
"""After this much work on one k the incumbent is mostly optimal, and proofs get more."""


class GapWeights(Method):
    name = "gap-weights"
    goals = COLORING_GOALS | BOUND_GOALS
    honors = frozenset(("lists", "capacity", "gaps", "demands"))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._leap = 1
        """How many colors the next try skips. It doubles with each success."""
        self._attempt = Budget()
        self._hopeless: int | None = None
        """The incumbent's colors, if the last try showed that this search cannot lower them."""

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.constraints.has_gaps_or_demands else "needs gaps or demands"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def claim(self) -> float:
        """Without gaps, the master's roundings are mostly better."""
        if not self.state.descent.is_open or self._hopeless == self.board.upper:
            return IDLE
        if "gaps" not in self.board.constraints.kinds and self.board.has_incumbent:
            return LOW / (1 + self.copy)
        return (HIGH if self._attempt.spent < STALLED else STALLED_CLAIM) / (1 + self.copy)

    def step(self, budget: Budget) -> None:
        board, upper = self.board, self.board.upper
        widest = min(board.constraints.max_colors, board.constraints.max_written_colors)
        highest = min(upper - 1, widest, TABLE_LIMIT // board.graph.n)
        k = max(highest - self._leap, board.k or board.lower) if board.has_incumbent else highest
        work = LEAP_WORK + LEAP_SETUPS * self._setup_work(k) if k < highest else math.inf
        attempt = budget.part(work, until=lambda: board.upper <= k or board.lower > k)
        self._attempt = attempt
        if board.lower <= k <= highest and self._color(k, attempt):
            self._leap = 2 * self._leap + 1
        elif k < highest:
            self._leap //= 4
        elif board.lower > highest or not attempt.exhausted:
            self._hopeless = upper

    def _setup_work(self, k: int) -> int:
        graph, copies = self.board.graph, int(self.board.constraints.demands.sum())
        listed = PER_VERTEX * graph.n + PER_EDGE * graph.m + PER_COPY * copies + PER_COLOR * k
        return SETUP_WORK + listed + 5 * graph.n * k

    def _color(self, k: int, budget: Budget) -> bool:
        """Post a coloring with k colors, and return whether there now is one."""
        board, best = self.board, self.board.standing.coloring
        if budget.seconds_left * SECOND < self._setup_work(k):
            return False
        start = best.classes if best else ()
        search = squeezed(board.constraints, start, k, self.rng.getrandbits(64))
        budget.spend(self._setup_work(k))
        if search is not None:
            search.run(budget)
            if search.solved:
                board.add_fitted(search.classes(), self.name)
        return board.upper <= k
