"""What a method is, and what all methods share."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from random import Random
from typing import TYPE_CHECKING, ClassVar

from cgatools.budget import MILLISECOND, Budget
from cgatools.cga.evolution import Parameters
from cgatools.colgen.board import Board
from cgatools.problem.constraints import Kind
from cgatools.records.types import Generation
from cgatools.solver.descent import Descent
from cgatools.solver.goal import Goal
from cgatools.solver.scheduler import wait

if TYPE_CHECKING:
    from cgatools.colgen.warm_start import WarmStart

EVERY_RULE: frozenset[Kind] = frozenset(("lists", "capacity"))
EVERY_KIND: frozenset[Kind] = EVERY_RULE | {"gaps", "demands"}

# Claims on the work. Only their ratios matter, and each method says why it makes its own.
IDLE = 0.0
FAINT = 0.1
LOW = 0.3
USUAL = 1.0
HIGH = 2.0
URGENT = 3.0

# Delays. Most graphs are settled within milliseconds, before a costlier method has been set up.
SHORT_DELAY = 10 * MILLISECOND
LONG_DELAY = 50 * MILLISECOND

SPARSE = 0.15
"""Below this density stable sets are large, and exact pricing is seldom possible."""
TABLE_LIMIT = 10_000_000
"""Entries in a table of vertices by colors. Each copy of a search keeps one in memory."""
BUSY_CORES = 3
"""The methods that run side by side keep so many cores busy. Searches inside them get the rest."""
FIXED_WIDTH = 2
"""The threads that are planned for when a run must repeat on any machine."""


class Trait(Enum):
    """What a method declares of itself, so that no other needs to know its name."""

    SOLVES_ROOT = auto()
    """It runs column generation, and leaves its pool in ``State.warm_start``."""
    BEYOND_LOCAL_SEARCH = auto()
    """Local search seldom improves on its colorings."""
    FINISHES_DIVES = auto()
    """It starts quickly enough to color the vertices that each dive leaves."""
    EXPLOITS_LISTS = auto()
    """Short lists of colors shrink its problem far more than they shrink the graph."""
    REMOVES_RULES = auto()
    """It runs the methods that do not honor the rules, on a graph without rules."""


@dataclass(frozen=True)
class Options:
    """How to search."""

    goal: Goal = Goal.CHROMATIC
    seed: int = 1
    threads: int = 1
    methods: tuple[str, ...] | None = None
    """The names of those to run, or None for those that serve the goal."""
    lockstep: bool = False
    """Whether the outcome must not depend on how the threads interleave."""
    widen: bool = True
    """Whether more threads mean more copies of a search, and so another outcome."""
    patience: Callable[[int], float] = lambda work: math.inf
    """From the work done at the last better coloring, the work at which the search gives up."""
    proof_folder: str | None = None
    cga: Parameters = field(default_factory=Parameters)
    trace: Callable[[Generation], None] | None = None
    warn: Callable[[str], None] = lambda message: None
    """Hears of each method that was named and does not fit."""

    @property
    def width(self) -> int:
        """The number of threads that the copies of a search are to fill."""
        return self.threads if self.widen else FIXED_WIDTH

    @property
    def spare_threads(self) -> int:
        """The threads for a search inside a method. In lockstep it keeps to the method's own."""
        if self.lockstep:
            return 1
        return max(1, self.threads - BUSY_CORES) if self.goal.proves_optimality else self.threads


class State:
    """What the methods share. They change it only inside ``scheduler.alone()``."""

    def __init__(self, board: Board, options: Options, warm_start: WarmStart | None = None) -> None:
        self.board, self.options = board, options
        self.descent = Descent(board)
        self.warm_start = warm_start
        """Column generation, as it last stood."""
        self.catalog: Sequence[type[Method]] = ()
        """All the methods that there are."""
        self.running: Sequence[Method] = ()
        """Each copy of each method in this run."""
        self.full_cliques: list[list[int]] = []
        """Cliques that need every color, where the caller knows which ones matter."""
        self.root_solved = False
        """Whether column generation has ended once, and left its pool in ``warm_start``."""
        self.finished = False
        """Set by a method that has reached the goal, where the board cannot show that."""
        self.warn = cache(options.warn)
        """Passes each distinct warning on once."""

    @property
    def k(self) -> int:
        """The number of colors to decide next. The lowest open one is the easiest to refute."""
        return self.board.lower if self.board.k is None else self.board.k

    @property
    def incumbent_source(self) -> str | None:
        """The name of the method that found the best coloring so far."""
        coloring = self.board.standing.coloring
        return None if coloring is None else coloring.source

    @property
    def root_is_pending(self) -> bool:
        """Whether column generation is still to hand over its pool."""
        return not self.root_solved and self.includes(Trait.SOLVES_ROOT)

    def names_with(self, trait: Trait) -> tuple[str, ...]:
        return tuple(kind.name for kind in self.catalog if trait in kind.traits)

    def includes(self, trait: Trait) -> bool:
        """Return whether the user's choice of methods leaves one with this trait."""
        named = self.options.methods
        return named is None or any(name in named for name in self.names_with(trait))


class Method:
    """One way to lower the colors or raise the bound. The scheduler knows nothing else of it."""

    name: ClassVar[str]
    goals: ClassVar[frozenset[Goal]] = frozenset((Goal.CHROMATIC,))
    """Where it runs unless the user chooses the methods."""
    honors: ClassVar[frozenset[Kind]] = frozenset()
    """The kinds of rules under which it may run."""
    traits: ClassVar[frozenset[Trait]] = frozenset()

    def __init__(self, state: State, copy: int) -> None:
        self.state, self.board, self.options = state, state.board, state.options
        self.copy = copy
        """Its number among the copies of this method, from 0."""
        self.rng = Random(f"{state.options.seed} {self.name} {copy}")

    @classmethod
    def honors_all(cls, kinds: frozenset[Kind]) -> bool:
        """Return whether it may run under this mix of kinds."""
        return kinds <= cls.honors

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        """Return why it cannot run on this problem, as words that follow its name, or None."""
        return None

    @classmethod
    def copies(cls, state: State) -> int:
        """Return how many copies of it run, each with random numbers of its own."""
        return 1

    @classmethod
    def was_named(cls, state: State) -> bool:
        """Return whether the user asked for it by name."""
        return cls.name in (state.options.methods or ())

    @classmethod
    def warn_unfit(cls, state: State, reason: str) -> None:
        """Tell a user who asked for this method why it does nothing."""
        if cls.was_named(state):
            state.warn(f"the method {cls.name} {reason}")

    def delay(self) -> float:
        """Return the work that a method of usual claim does before this one starts."""
        return 0

    def claim(self) -> float:
        """Return its present share of the work, relative to the other methods."""
        return USUAL

    def run(self, budget: Budget) -> None:
        """Take steps until the budget ends, idling while there is nothing to do.

        A method that runs once and is then done replaces this instead of ``step``.
        """
        while not budget.exhausted:
            if self.has_work():
                self.step(budget)
            else:
                wait()

    def has_work(self) -> bool:
        return self.claim() > IDLE

    def step(self, budget: Budget) -> None:
        """Search for a while, and post what is found to the board."""
        raise NotImplementedError


class OncePerK(Method):
    """Tries once to decide whether k colors are enough, and then idles until k changes."""

    abandons_old_k: ClassVar[bool] = True
    """Whether a try ends as soon as another method has decided its k."""
    _tried: int | None = None

    @property
    def k(self) -> int:
        """The number of colors to try now."""
        return self.state.k

    def claim(self) -> float:
        return IDLE if self._tried == self.k else self.claim_while_untried()

    def claim_while_untried(self) -> float:
        return USUAL

    def step(self, budget: Budget) -> None:
        k = self.k
        self.decide(k, budget.part(until=lambda: self.k != k) if self.abandons_old_k else budget)
        self._tried = k

    def decide(self, k: int, budget: Budget) -> None:
        """Post a k-coloring or a bound above k, if the budget allows."""
        raise NotImplementedError
