"""Dives from the master to a coloring, and leaves the last vertices to local search."""

from __future__ import annotations

import numpy as np

from cgatools.budget import SECOND, Budget
from cgatools.colgen.dive import Depth, Effort, deeper, relax
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.graph.coloring import colors_of
from cgatools.problem.problem import Problem
from cgatools.records.types import TOLERANCE
from cgatools.solver.method import (
    FAINT,
    HIGH,
    IDLE,
    LONG_DELAY,
    LOW,
    URGENT,
    Method,
    State,
    Trait,
)
from cgatools.solver.portfolio import color_tail
from cgatools.solver.scheduler import alone

FEWEST_VERTICES = 300
"""Below this, local search alone does as well."""
MOST_VERTICES = 6000
"""Above this, not even one dive ends in a usual run."""
SMALL_CLASS = 20
"""Small classes make the master nearly integral, and local search weak."""
DENSE = 0.3
"""From this density on pricing is quick, whatever the size of the classes."""
LARGEST_CLASS = 70
"""With larger classes on average, pricing is too slow to compete with local search."""
EFFORTS = (Effort(25, 1 / 20, 2), Effort(50, 1 / 50, 4), Effort(60, 1 / 200, 7), Effort(60, 0, 15))
"""Of a quick dive, two careful ones, and all others. Each takes about three times as long as the
one before. Further copies start further on."""
SHORT_TAIL = 250
"""The vertices that a dive leaves to local search, which colors so many in a moment."""
CAPPED_TAIL = 30
"""Local search fills classes to the brim less well than the master does."""
LONG_TAILS = (400, 550, 700)
"""The master loses most in the last classes, which is where local search is at its best."""
CLAIM_HALVES_AFTER = 10 * SECOND
"""After so much work with no better dive, a leading copy's claim has halved."""
RESTARTS = 2
"""After each dive from the root, so many from part of the way down the best."""
NOISE = 0.2
"""On the values at the first step of such a dive, so that it takes another way."""
RESTART_DEPTH = (0.3, 0.7)
"""The share of the vertices that is left there: enough to differ, and far less work than all."""
KEPT_DEPTH, KEPT_STEPS = 0.75, 25
"""Each step has a graph of its own, so a dive keeps few: those with at most this share of the
vertices left, and one part in so many between them."""
TAIL_SHARE, LEAST_DIVE_WORK = 0.25, SECOND // 10
"""The tail gets this share of the dive's work. A very short dive counts as that long."""
LEVEL_ONE_IN = 80
"""Local search may save less than one color in so many on a dive's coloring, but then stalls."""
CLOSE_ONE_IN, CLOSE_CLAIM = 30, 2 * LOW
"""A dive that is behind by less than one color in so many may lead with more effort."""


class Dive(Method):
    name = "dive"
    honors = frozenset(("capacity",))
    traits = frozenset((Trait.BEYOND_LOCAL_SEARCH,))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._fewest_colors: int | None = None
        self._best_path: list[Depth] = []
        self._master_value = 0.0
        self._level = 2 * copy
        """The place of its present effort among all."""
        self._budget, self._gained_at = Budget(), 0

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        graph = state.board.graph
        fits = graph.n >= (CAPPED_TAIL if state.board.constraints.kinds else FEWEST_VERTICES)
        return None if fits or cls.was_named(state) else "gains nothing on a small graph"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def delay(self) -> float:
        return LONG_DELAY

    def claim(self) -> float:
        """One copy shows what a dive can do. While that is the best coloring, all of them go on."""
        board = self.board
        if self.options.methods == (self.name,):
            return URGENT
        if self._master_value > board.upper - 1 + TOLERANCE:  # The master sees no room for fewer.
            return IDLE if self.copy else FAINT
        if self._leads():
            return max(
                LOW, URGENT / (1 + (self._budget.spent - self._gained_at) / CLAIM_HALVES_AFTER)
            )
        size = board.graph.n / board.upper
        if self.copy or size > LARGEST_CLASS:
            return IDLE
        if self._fewest_colors is None:
            return HIGH if size <= SMALL_CLASS or board.graph.density >= DENSE else FAINT
        behind = self._fewest_colors - board.upper
        if self._level == 1 and behind <= 1 + board.upper // CLOSE_ONE_IN:  # Only the quick one.
            return HIGH
        return CLOSE_CLAIM if behind < 1 + board.upper // CLOSE_ONE_IN else FAINT / behind

    def _leads(self) -> bool:
        """Return whether a dive has the best coloring, or of many colors one about as good."""
        if self.state.incumbent_source == self.name:
            return True
        margin = self.board.upper // LEVEL_ONE_IN
        counts = (copy._fewest_colors for copy in self.state.running if isinstance(copy, Dive))
        return margin > 0 and any(count < self.board.upper + margin for count in counts if count)

    def run(self, budget: Budget) -> None:
        board, self._budget = self.board, budget
        part = Subproblem.of(board.constraints, self.state.descent.target, MOST_VERTICES, budget)
        if not part.graph.n:
            board.add_coloring(part.extend(board.graph, np.zeros(0, np.int32)), self.name)
            return
        root = self.state.warm_start
        while not budget.exhausted:
            effort, before = EFFORTS[min(self._level, len(EFFORTS) - 1)], budget.spent
            # The best coloring's classes join the pool, whoever found it.
            root = relax(part, root, part.classes(board.colors), effort.root, self.rng, budget)
            self._share_pool(root)
            if self._level:  # The quick dive's master is far from its optimum.
                self._master_value = root.value
            self._dive(part, [Depth((), part, root)], effort, budget)
            self._level += 1
            if self._level > 1:
                self._vary_best(part, effort, budget.spent - before, budget)

    def _vary_best(self, part: Subproblem, effort: Effort, work: int, budget: Budget) -> None:
        """Dive again from part of the way down the best path, and search a longer tail of it."""
        for _ in range(RESTARTS):
            left = self.rng.uniform(*RESTART_DEPTH) * part.graph.n
            if path := [depth for depth in self._best_path if depth.rest.graph.n >= left]:
                self._dive(part, path, effort, budget)
        tail = self.rng.choice(LONG_TAILS)
        if depth := next((d for d in self._best_path[1:] if d.rest.graph.n <= tail), None):
            self._color_tail(part, depth, budget.part(work))

    def _share_pool(self, root: WarmStart) -> None:
        with alone():
            if self.state.warm_start is None or not self.state.includes(Trait.SOLVES_ROOT):
                self.state.warm_start = root

    def _dive(self, part: Subproblem, path: list[Depth], effort: Effort, budget: Budget) -> None:
        """Fix columns from the end of the path on, and keep the path if it colors best."""
        before, noise = budget.spent, NOISE * (len(path) > 1)
        tail = CAPPED_TAIL if part.limit else SHORT_TAIL
        depth, n = path[-1], part.graph.n
        path = [kept for kept in path if kept.rest.graph.n <= KEPT_DEPTH * n]
        while depth.rest.graph.n > min(tail, n // 2):
            if budget.exhausted:
                return
            depth, noise = deeper(depth, effort, noise, self.rng, budget), 0
            next_kept = path[-1].rest.graph.n - n / KEPT_STEPS if path else KEPT_DEPTH * n
            if depth.rest.graph.n <= next_kept:
                path.append(depth)
        work = TAIL_SHARE * max(budget.spent - before, LEAST_DIVE_WORK)
        count = self._color_tail(part, depth, budget.part(work))
        if count <= (self._fewest_colors or count) or not self._best_path:
            self._best_path = path

    def _color_tail(self, part: Subproblem, depth: Depth, budget: Budget) -> int:
        """Post the coloring in which local search colors what the dive left. Return its size."""
        left = Problem.within(depth.rest.graph, depth.rest.limit)
        tail = color_tail(self.state, left, self.rng, budget)
        colors = colors_of(
            [part.restrict(members.tolist()) for members in depth.classes], part.graph.n
        )
        colors[part.restrict(depth.rest.vertices.tolist())] = len(depth.classes) + tail.colors
        self.board.add_coloring(part.extend(self.board.graph, colors), self.name)
        count = len(depth.classes) + tail.upper
        if self._fewest_colors is None or count < self._fewest_colors:
            self._fewest_colors, self._gained_at = count, self._budget.spent
        return count
