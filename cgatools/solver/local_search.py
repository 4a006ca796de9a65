"""The methods that look for a k-coloring by local search, and how they divide their share."""

from __future__ import annotations

from typing import ClassVar

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.search.attempt import Attempt, Component, Search, SearchRun
from cgatools.search.weighting import WeightedSearch
from cgatools.solver.descent import Progress
from cgatools.solver.goal import BOUND_GOALS, COLORING_GOALS
from cgatools.solver.method import HIGH, IDLE, LOW, USUAL, Method, State, Trait
from cgatools.solver.scheduler import alone

STALLED = SECOND
"""Colorings come early or not at all, so after this much work on one k the searches give way."""
OUTDONE_CLAIM = 2 * LOW
"""While the incumbent is of a kind that local search seldom improves."""
NEAR_BOUND, FAR_CLAIM = 1.1, 0.2
"""Where the goal is the LP bound, a coloring helps only by meeting it. With more than so many
times the bound's colors that is unlikely, and the claim is small."""
LEAST_WEIGHT = 0.05
"""Even the search that is furthest off may fall into a coloring."""
UNTRIED_WEIGHT = 0.5
"""Enough for a search to show soon how near it comes."""
HEAD_START, HEAD_START_PER_EDGE = 2 * MILLISECOND, 100
"""The last successful search mostly succeeds again before the others could set themselves up."""


class LocalSearch(Method):
    """The local searches make one claim together. Most goes to the one with fewest violations."""

    goals = COLORING_GOALS | BOUND_GOALS
    weight: ClassVar[float] = 1.0
    """Its share beside another search with as many violations."""

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._progress = Progress()
        self._copies = self.copies(state)
        self._outdone_by = state.names_with(Trait.BEYOND_LOCAL_SEARCH)
        state.descent.progress.append(self._progress)

    def fits(self, component: Component) -> bool:
        return True

    def begin(self, component: Component) -> Search:
        """Return a new search for a coloring of the component."""
        raise NotImplementedError

    def claim(self) -> float:
        if not self.has_work():
            return IDLE
        team = [m for m in self.state.running if isinstance(m, LocalSearch)]
        weights = self._weights(team)
        return self._joint_claim() * weights[team.index(self)] / sum(weights)

    def _joint_claim(self) -> float:
        if self.options.goal.ends_with_lp:
            return USUAL if self.board.upper <= NEAR_BOUND * self.board.lower + 1 else FAR_CLAIM
        if self.state.incumbent_source in self._outdone_by:
            return OUTDONE_CLAIM
        return HIGH if self.state.descent.work_on_attempt < STALLED else USUAL

    def _weights(self, team: list[LocalSearch]) -> list[float]:
        """Return each search's part of the joint claim."""
        descent = self.state.descent
        active = [search for search in team if search._fits_attempt()] or team[:1]
        if descent.work_on_attempt < HEAD_START + HEAD_START_PER_EDGE * self.board.graph.m:
            active = [next((s for s in active if s.name == descent.last_successful), active[0])]
        fewest = min((v for s in active if (v := s._violations()) is not None), default=0)
        return [search._weight_beside(fewest) if search in active else 0 for search in team]

    def _fits_attempt(self) -> bool:
        attempt = self.state.descent.attempt
        if attempt is None or all(map(self.fits, attempt.unsolved[:1])):
            return True
        self._warn_too_large()
        return False

    def _warn_too_large(self) -> None:
        self.warn_unfit(self.state, "does not fit a core of this size; another local search runs")

    def _violations(self) -> float | None:
        current = self._progress.attempt is self.state.descent.attempt
        return self._progress.violations if current else None

    def _weight_beside(self, fewest: float) -> float:
        violations = self._violations()
        lead = UNTRIED_WEIGHT if violations is None else ((fewest + 1) / (violations + 1)) ** 2
        return max(self.least_weight(), lead) * self.weight / self._copies

    def least_weight(self) -> float:
        return LEAST_WEIGHT

    def has_work(self) -> bool:
        return self.state.descent.is_open

    def step(self, budget: Budget) -> None:
        """Take a turn at a component that has conflicts, and post the coloring if none is left."""
        attempt = self.state.descent.current_attempt(budget)
        if attempt is not self._progress.attempt:
            self._progress.restart(attempt)
        run = self._take_turn(attempt, budget)
        if run is not None and run.best.violations:
            return
        with alone():
            if run is not None:
                attempt.accept(run.component, run.best.colors)
            if not attempt.unsolved and self.board.upper > attempt.k:
                self.board.add_coloring(attempt.least_conflicting([])[0], self.name)
                self.state.descent.last_successful = self.name

    def _take_turn(self, attempt: Attempt, budget: Budget) -> SearchRun | None:
        """Search the unsolved component that has had the fewest turns, if there is one."""
        progress, runs = self._progress, self._progress.runs
        if not (unsolved := attempt.unsolved):
            return None
        component = min(unsolved, key=lambda each: runs[each].turns if each in runs else 0)
        if component not in runs:
            runs[component] = self._new_run(component)
        before, upper = budget.spent, self.board.upper
        until_colored = budget.part(until=lambda: self.board.upper <= attempt.k < upper)
        violations, earlier = runs[component].turn(until_colored), progress.violations
        progress.work += budget.spent - before
        progress.violations = violations if earlier is None else (earlier + violations) / 2
        return runs[component]

    def _new_run(self, component: Component) -> SearchRun:
        if self.fits(component):
            search = self.begin(component)
        else:  # It may be the only search that was chosen, and this one fits every graph.
            self._warn_too_large()
            search = WeightedSearch(component, self.rng, afresh=False)
        return SearchRun(component, search, self.name, self.options.goal.seeks_only_colorings)
