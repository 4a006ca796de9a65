"""Simulated annealing on the cost, in cycles that are planned to end with the budget."""

from __future__ import annotations

import math
import time
from itertools import count

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.problem.copies import Copies
from cgatools.search.landscapes import LANDSCAPES, Landscape, OfProximity, Stages
from cgatools.solver.goal import Goal
from cgatools.solver.method import EVERY_KIND, HIGH, Method, State
from cgatools.solver.scheduler import alone, current_task

FIRST_CYCLE_PER_VERTEX, MOST_FIRST_CYCLE = MILLISECOND // 10, SECOND // 4
GROWTH = 8
"""Short cycles give early answers. They grow so fast that the last has nearly all the work."""
LONGEST_CYCLE_PER_PAIR = MILLISECOND // 4
"""Of vertices. Beyond this, the best of several cycles beats one that is slower still."""
MARGIN = 0.97
"""The share of what is left that the cycles plan with, so that the last does end."""
LEGS, MOST_STAGES = 16, 32
"""Before each leg of a cooling, the work that is left is estimated anew. A stage has one heat."""
PAUSE, PAUSE_PER_EDGE, PAUSES_PER_STAGE, SETUP_PAUSES = 20_000, 1, 10, 20
"""The work between two stages. A stage, and the building of a kernel, take so many times that."""
SETUP_SECONDS_PER_EDGE, LISTED_SETUP = 5e-8, 12
"""For the first tables, which cannot be interrupted and so must fit a time limit. Under gaps,
groups or demands each pair is listed, which takes so many times as long."""
TIMING_SECONDS = 0.2
"""The least time over which a copy measures how much work it does in a second."""
POSTS = 8
"""The most colorings that one cooling reports."""
LOOSE_SHARE, ALWAYS_LOOSE = 0.8, 1000
"""Every other cycle for proximity gives this share to moves that may clash. With so many vertices
the chains alone are too slow, and every cycle does."""


class Anneal(Method):
    name = "anneal"
    goals = frozenset((Goal.LEAST_COST,))
    honors = EVERY_KIND

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._speed = SECOND * min(1, state.options.threads / state.options.width)
        self._timed_from = time.monotonic(), 0

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.problem.minimized else "needs --minimize"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def claim(self) -> float:
        return HIGH

    def run(self, budget: Budget) -> None:
        problem, best = self.board.problem, self.board.standing.coloring
        copies = Copies(problem)
        if best is None or not (n := copies.n):
            return
        slowness = LISTED_SETUP if problem.has_gaps or not copies.are_the_vertices else 1
        if budget.seconds_left < slowness * SETUP_SECONDS_PER_EDGE * problem.graph.m:
            return
        start = copies.colors(best.classes)
        landscape = LANDSCAPES[type(problem.objective)](problem, copies, start)
        if not (copies.are_few and landscape.fits):
            self.state.warn("there are too many vertices and colors to search for a lower cost")
            return
        hot, cold = landscape.temperatures()
        work = float(min(FIRST_CYCLE_PER_VERTEX * n, MOST_FIRST_CYCLE))
        longest = max(work, LONGEST_CYCLE_PER_PAIR * n * n)
        # The start may be a good timetable, which heat would destroy: first look near it.
        start = self._cool(landscape, start, (cold, cold), work / GROWTH, budget)
        for cycle in count(self.copy):
            if budget.exhausted:
                return
            left, planned, heat = self._work_left(), work, hot
            if left < math.inf and (work == longest or left < GROWTH * work / 2):
                planned = left / max(1, round(left / longest))
            wanted = cycle % 2 or n >= ALWAYS_LOOSE
            if wanted and isinstance(landscape, OfProximity) and landscape.may_loosen:
                stages = self._stages(landscape, LOOSE_SHARE * planned, budget)
                loose = landscape.loosened(start, self.rng.getrandbits(64), stages)
                start, heat = loose or (start, hot)
                planned = min((1 - LOOSE_SHARE) * planned, self._work_left())
            start = self._cool(landscape, start, (heat, cold), planned, budget)
            work = min(GROWTH * work, longest)

    def _cool(
        self,
        landscape: Landscape,
        start: Ints,
        temperatures: tuple[float, float],
        work: float,
        budget: Budget,
    ) -> Ints:
        """Cool geometrically. Post the best coloring now and then, and return it at the end."""
        if budget.halted:
            return start
        hot, cold = temperatures
        search = landscape.search(start, self.rng.getrandbits(64))
        posted, posts = math.inf, 0
        for cooled, stage in self._stages(landscape, work, budget):
            search.run(hot * (cold / hot) ** cooled, stage)
            if search.least < posted and (cooled * POSTS >= posts + 1 or budget.exhausted):
                posted, posts = search.least, int(cooled * POSTS)
                colors = landscape.coloring(search.best())
                self.board.add_classes(landscape.copies.classes(colors), self.name)
        return landscape.coloring(search.best())

    def _stages(self, landscape: Landscape, work: float, budget: Budget) -> Stages:
        """Divide the work. The last cooling that the budget has room for is fitted to its end."""
        pause = PAUSE + PAUSE_PER_EDGE * landscape.graph.m
        budget.spend(SETUP_PAUSES * pause)
        stages = int(min(MOST_STAGES, 1 + work / (LEGS * PAUSES_PER_STAGE * pause)))
        later = max(0.0, self._work_left() - work)
        for leg in range(LEGS):
            share = (self._work_left() - later) / (LEGS - leg) if later < work else work / LEGS
            for stage in range(1, stages + 1):
                budget.spend(pause)
                yield (leg + stage / stages) / LEGS, budget.part(max(pause, share / stages - pause))
                if budget.exhausted:
                    return

    def _work_left(self) -> float:
        """Estimate the work that this copy will still get. Only a deadline makes it vary."""
        task = current_task()
        assert task is not None
        with alone():
            whole = task.scheduler.budget
            claims = sum(method.claim() for method in self.state.running)
            counted = whole.remaining * self.claim() / claims
        now, (then, spent) = time.monotonic(), self._timed_from
        if now - then > TIMING_SECONDS and task.spent > spent:
            self._speed = (self._speed + (task.spent - spent) / (now - then)) / 2
            self._timed_from = now, task.spent
        return MARGIN * min(counted, whole.seconds_left * self._speed)
