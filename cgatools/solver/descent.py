"""Fewer and fewer colors: the attempt on which the local searches all work."""

from __future__ import annotations

from dataclasses import dataclass, field

from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.graph.reduce import Reduction, reduce
from cgatools.records.types import Column
from cgatools.search.attempt import Attempt, Component, SearchRun
from cgatools.solver.scheduler import alone

ATTEMPT_WORK_PER_EDGE = 4
"""Of finding an attempt's components, and of verifying the coloring that ends it."""


@dataclass
class Progress:
    """What one local search has done on the attempt that it worked on last."""

    attempt: Attempt | None = None
    runs: dict[Component, SearchRun] = field(default_factory=dict)
    work: int = 0
    violations: float | None = None
    """A running mean of the conflicts or uncolored vertices that its turns left."""

    def restart(self, attempt: Attempt) -> None:
        self.attempt, self.runs, self.work, self.violations = attempt, {}, 0, None


class Descent:
    """Tries one color fewer than the incumbent has, again and again, or else the board's k."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.attempt: Attempt | None = None
        self.progress: list[Progress] = []
        """Of each local search that takes part."""
        self.last_successful: str | None = None
        """The name of the local search that completed the last coloring."""
        self._irreducible: Reduction | None = None
        self._ignores_bounds = False

    @property
    def target(self) -> int:
        """The number of colors with which a coloring is sought."""
        return self.board.upper - 1 if self.board.k is None else self.board.k

    @property
    def highest_open_k(self) -> int:
        """Under rules, the highest undecided k for which a coloring could be written, if any is."""
        constraints = self.board.constraints
        k, written = min(self.target, constraints.max_colors), constraints.max_written_colors
        return min(k, written) if self.board.lower <= written else k

    @property
    def minimizes_conflicts(self) -> bool:
        """Whether the search for few conflicts goes on, though a bound may rule out k colors."""
        return self._ignores_bounds and self.board.upper > self.target

    @property
    def is_open(self) -> bool:
        """Whether a search at the target could still gain anything."""
        undecided = self.board.upper > self.target >= max(1, self.board.lower)
        return undecided or self.minimizes_conflicts

    @property
    def work_on_attempt(self) -> int:
        """The work that all local searches have spent on the present target."""
        return sum(each.work for each in self.progress if each.attempt is self.attempt)

    def minimize_conflicts(self, start: Ints, budget: Budget) -> None:
        """Seek the fewest conflicts with the board's k, from this start."""
        self._ignores_bounds = True
        self.attempt = self._new_attempt(start, budget)

    def current_attempt(self, budget: Budget) -> Attempt:
        """Return the attempt at the target, which the first search to ask sets up."""
        if self.attempt is None or self.attempt.k != self.target:
            with alone():
                if self.attempt is None or self.attempt.k != self.target:
                    self.attempt = self._new_attempt(self.board.colors, budget)
        return self.attempt

    def _new_attempt(self, start: Ints, budget: Budget) -> Attempt:
        k = self.target
        core = self._irreducible or reduce(self.board.graph, k, budget)
        if not len(core.removed):  # Then a lower k removes nothing either.
            self._irreducible = core
        budget.spend(ATTEMPT_WORK_PER_EDGE * core.graph.m)
        return Attempt(self.board.graph, core, k, start)

    def least_conflicting(self) -> tuple[Ints, str]:
        """Return the attempt's coloring with the fewest conflicts, and who found it."""
        assert self.attempt is not None
        return self.attempt.least_conflicting(self._runs())

    def columns(self) -> list[Column]:
        """Return stable sets that the last attempt met."""
        return [] if self.attempt is None else self.attempt.columns(self._runs())

    def _runs(self) -> list[SearchRun]:
        current = [each for each in self.progress if each.attempt is self.attempt]
        return [run for each in current for run in each.runs.values()]
