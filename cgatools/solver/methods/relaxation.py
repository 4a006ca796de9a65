"""Runs the methods that know no rules on a relaxation: a plain graph whose bounds still hold.

Lists become edges to anchors, which loses nothing. A capacity is left out, so a coloring found here
may need mending. Demands are left out too, and of the gaps only the narrowest counts.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.board import Board
from cgatools.graph.anchors import anchored
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.prove.bands import band_starts, banded, narrowest_gap
from cgatools.records.types import Anchored, Bound
from cgatools.solver.goal import COLORING_GOALS
from cgatools.solver.method import (
    EVERY_RULE,
    HIGH,
    IDLE,
    USUAL,
    OncePerK,
    Options,
    State,
    Trait,
)
from cgatools.solver.portfolio import run_portfolio
from cgatools.solver.scheduler import alone

HIGHEST, BY_SAT = 1, 2
"""The numbers of two of the copies."""
MOST_PAIRS = 20_000_000
"""Of an anchor and a vertex or another anchor. The checker builds no larger graph."""
DELAY, SAT_DELAY = 5 * MILLISECOND, 20 * MILLISECOND
"""The searches under rules settle easy problems before a graph or a formula would be built."""


class Relaxation(OncePerK):
    """Its first copy asks the lowest open k, and under lists or wide gaps a second the highest.

    A third gives the lowest to SAT alone. Short lists make the formula far smaller than the graph.
    """

    name = "relaxation"
    goals = COLORING_GOALS
    honors = EVERY_RULE | {"gaps", "demands"}
    traits = frozenset((Trait.REMOVES_RULES,))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        graph, constraints = self.board.graph, self.board.constraints
        self._spare = min(int(graph.degrees.max(initial=0)) + 1, graph.n - len(constraints.allowed))
        """No coloring needs more of the colors that no list names."""
        self._listed = sorted(constraints.listed_colors)
        self._gap = narrowest_gap(constraints)
        self._has_anchors = "lists" in constraints.kinds and (self._gap == 1 or copy > 0)
        self._colorable_from = float("inf")
        self._anchored: dict[int, Graph] = {}
        """The graph that this copy last worked on, by its k."""

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.constraints.kinds else "needs rules"

    @classmethod
    def copies(cls, state: State) -> int:
        if "lists" not in state.board.constraints.kinds:
            return 1 if narrowest_gap(state.board.constraints) == 1 else 2
        only_method = state.options.methods == (cls.name,)
        return 3 if only_method or state.includes(Trait.EXPLOITS_LISTS) else 2

    @property
    def k(self) -> int:
        return self.state.descent.highest_open_k if self.copy == HIGHEST else self.state.k

    def _next_to_differ(self, k: int) -> int:
        """Return the least number of colors above k that could do if k cannot."""
        if not self._has_anchors:
            return k + self._gap
        below = bisect_left(self._listed, k)
        if k - below < self._spare:
            return k + 1
        return (
            max(k, min([*self._listed[below : below + 1], self.board.constraints.max_colors])) + 1
        )

    def delay(self) -> float:
        return SAT_DELAY if self.copy == BY_SAT else DELAY

    def claim_while_untried(self) -> float:
        """It is worth less under a capacity, which it leaves out."""
        k, capped = self.k, "capacity" in self.board.constraints.kinds
        if k >= self._colorable_from:
            return IDLE
        if self.copy == HIGHEST:
            colored = capped and self.board.standing.coloring is not None
            if colored or k < self._next_to_differ(self.state.k):
                return IDLE
        return USUAL / 2 if capped else HIGH if self.copy == BY_SAT else USUAL

    def decide(self, k: int, budget: Budget) -> None:
        if self._has_anchors:
            self._decide_with_anchors(k, budget)
            return
        constraints = self.board.constraints
        starts = band_starts(constraints, self._gap, k)
        board = Board(Problem(self.board.graph, background=self.board.background), k=len(starts))
        self._solve(board, [], budget)
        self._post(banded(constraints, self._gap, board.standing.bound))
        if board.upper <= len(starts):
            self._colorable_from = k
            meant = np.array(starts[: board.upper], np.int32)
            self.board.add_coloring(meant[board.colors], self.name)

    def _decide_with_anchors(self, k: int, budget: Budget) -> None:
        from cgatools.prove.full_cliques import full_cliques

        graph = self.board.graph
        colors = self.board.constraints.representative_colors(k, self._spare)
        if not 0 < (graph.n + len(colors)) * len(colors) <= MOST_PAIRS:
            return
        board = Board(Problem(self._anchored_graph(k, colors, budget)), k=len(colors))
        board.add_bound(Bound.of_clique(list(range(graph.n, board.graph.n))))
        self._solve(board, full_cliques(graph, len(colors), budget), budget)
        if board.upper <= len(colors):
            self._colorable_from = k
            meant = np.zeros(len(colors), np.int32)
            meant[board.colors[graph.n :]] = colors
            self.board.add_coloring(meant[board.colors[: graph.n]], self.name)
        elif board.lower > len(colors):
            inner = board.standing.bound
            proof = inner.certificate and Anchored(colors, inner)
            self._post(Bound(self._next_to_differ(k), "anchored", proof))

    def _anchored_graph(self, k: int, colors: list[int], budget: Budget) -> Graph:
        """Return the graph for k colors, which the first copy to need it builds."""
        graph = self.board.graph
        with alone():
            copies = (copy for copy in self.state.running if isinstance(copy, Relaxation))
            built = next((copy._anchored[k] for copy in copies if k in copy._anchored), None)
            if built is None:
                budget.spend(100_000 + 50 * ((graph.n + len(colors)) * len(colors) + graph.m))
                built = anchored(graph, colors, self.board.constraints.allowed_table(colors))
            self._anchored = {k: built}
        return built

    def _solve(self, board: Board, full_cliques: list[list[int]], budget: Budget) -> None:
        methods = tuple(name for name in self.options.methods or () if name != self.name)
        if self.copy == BY_SAT:
            methods = self.state.names_with(Trait.EXPLOITS_LISTS)
        options = Options(
            seed=self.rng.getrandbits(32),
            methods=methods or None,
            widen=False,
            proof_folder=self.options.proof_folder,
            warn=self.state.warn,
        )
        state = State(board, options)
        state.full_cliques = full_cliques
        run_portfolio(state, self.state.catalog, budget)

    def _post(self, bound: Bound) -> None:
        """A search for colorings has nowhere to keep a proof, and passes on no bare claim."""
        if bound.certificate is not None or not self.options.goal.seeks_only_colorings:
            self.board.add_bound(bound)
