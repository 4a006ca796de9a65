"""Simulated annealing on the cost, in cycles that are planned to end with the budget."""

from __future__ import annotations

import math

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.graph.coloring import colors_of
from cgatools.search.landscapes import LANDSCAPES, Landscape
from cgatools.solver.goal import Goal
from cgatools.solver.method import EVERY_RULE, HIGH, Method, State
from cgatools.solver.scheduler import alone, current_task

FIRST_CYCLE_PER_VERTEX, MOST_FIRST_CYCLE = MILLISECOND // 10, SECOND // 4
GROWTH = 8
"""Short cycles give early answers. They grow so fast that the last has nearly all the work."""
LONGEST_CYCLE_PER_PAIR = MILLISECOND // 2
"""Of vertices. Beyond this, the best of several cycles beats one that is slower still."""
MARGIN = 0.97
"""The share of what is left that the cycles plan with, so that the last does end."""
LEGS, STAGES = 8, 25
"""Before each leg of a cycle, the work that is left is estimated anew. A stage has one heat."""
SETUP_WORK_PER_EDGE = 20


class Anneal(Method):
    name = "anneal"
    goals = frozenset((Goal.LEAST_COST,))
    honors = EVERY_RULE

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.problem.minimized else "needs --minimize"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def claim(self) -> float:
        return HIGH

    def run(self, budget: Budget) -> None:
        problem, n = self.board.problem, self.board.graph.n
        if self.board.standing.coloring is None or not n:
            return
        landscape = LANDSCAPES[type(problem.objective)](problem, start := self._incumbent())
        if not landscape.fits:
            self.state.warn("there are too many vertices and colors to search for a lower cost")
            return
        hot, cold = landscape.temperatures()
        work = float(min(FIRST_CYCLE_PER_VERTEX * n, MOST_FIRST_CYCLE))
        longest = max(work, LONGEST_CYCLE_PER_PAIR * n * n)
        # The start may be a good timetable, which heat would destroy: first look near it.
        start = self._cycle(landscape, start, (cold, cold), work / GROWTH, budget)
        while not budget.exhausted:
            left = self._work_left()
            if left < math.inf and (work == longest or left < GROWTH * work / 2):
                planned = left / max(1, round(left / longest))
            else:
                planned = work
            start = self._cycle(landscape, start, (hot, cold), planned, budget)
            work = min(GROWTH * work, longest)

    def _cycle(
        self,
        landscape: Landscape,
        start: Ints,
        temperatures: tuple[float, float],
        work: float,
        budget: Budget,
    ) -> Ints:
        """Cool geometrically. Post the best coloring after each leg, and return it at the end."""
        hot, cold = temperatures
        search = landscape.search(start, self.rng.getrandbits(64))
        budget.spend(MILLISECOND // 10 + SETUP_WORK_PER_EDGE * landscape.graph.m)
        posted = search.least
        # What is to be left for later cycles. This one takes up any error in the estimate.
        left = self._work_left()
        later = max(0.0, left - work)
        for leg in range(LEGS):
            share = (self._work_left() - later) / (LEGS - leg) if later < work else work / LEGS
            for stage in range(STAGES):
                cooled = (leg * STAGES + stage + 1) / (LEGS * STAGES)
                search.run(hot * (cold / hot) ** cooled, budget.part(max(1, share / STAGES)))
            if search.least < posted:
                posted = search.least
                self.board.add_priced(landscape.best_of(search), self.name)
            if budget.exhausted:
                break
        return landscape.best_of(search)

    def _work_left(self) -> float:
        """Estimate the work that this copy will still get. Only a deadline makes it vary."""
        task = current_task()
        assert task is not None
        with alone():
            whole = task.scheduler.budget
            claims = sum(method.claim() for method in self.state.running)
            counted = whole.remaining * self.claim() / claims
        return MARGIN * min(counted, whole.seconds_left * SECOND)

    def _incumbent(self) -> Ints:
        best = self.board.standing.coloring
        assert best is not None
        return colors_of(best.classes, self.board.graph.n)
