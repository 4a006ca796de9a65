"""Runs the methods that know no rules, on a plain graph whose bounds hold under the rules.

Lists become edges to anchors, which loses nothing. A capacity is left out, so a coloring found here
may need mending.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.board import Board
from cgatools.graph.anchors import anchored
from cgatools.problem.problem import Problem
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

HIGHEST, BY_SAT = 1, 2
"""Copies."""
MOST_PAIRS = 20_000_000
"""Of an anchor and a vertex or another anchor."""


class Plain(OncePerK):
    """Its first copy asks the lowest open k, and under lists a second asks the highest.

    A third gives the lowest to SAT alone. Short lists make the formula far smaller than the graph.
    """

    name = "plain"
    goals = COLORING_GOALS
    honors = EVERY_RULE
    traits = frozenset((Trait.REMOVES_RULES,))

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        graph = self.board.graph
        assert graph.rules is not None
        self._rules = graph.rules
        self._spare = min(int(graph.degrees.max(initial=0)) + 1, graph.n - len(graph.rules.allowed))
        """No coloring needs more of the colors that no list names."""
        self._named = sorted(graph.rules.named)
        self._colorable_from = float("inf")

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.graph.binding else "needs rules"

    @classmethod
    def copies(cls, state: State) -> int:
        if "lists" not in state.board.graph.binding:
            return 1
        only_method = state.options.methods == (cls.name,)
        return 3 if only_method or state.includes(Trait.EXPLOITS_LISTS) else 2

    @property
    def k(self) -> int:
        return self.state.descent.highest_open_k if self.copy == HIGHEST else self.state.k

    def _next_to_differ(self, k: int) -> int:
        """Return the least number of colors above k that could do if k cannot."""
        below = bisect_left(self._named, k)
        if k - below < self._spare:
            return k + 1
        return max(k, min([*self._named[below : below + 1], self._rules.most])) + 1

    def delay(self) -> float:
        return (20 if self.copy == BY_SAT else 5) * MILLISECOND

    def claim_while_untried(self) -> float:
        k, capped = self.k, "capacity" in self._rules.kinds
        if k >= self._colorable_from:
            return IDLE
        if self.copy == HIGHEST:
            colored = capped and self.board.standing.coloring is not None
            if colored or k < self._next_to_differ(self.state.k):
                return IDLE
        return USUAL / 2 if capped else HIGH if self.copy == BY_SAT else USUAL

    def decide(self, k: int, budget: Budget) -> None:
        if "lists" in self._rules.kinds:
            self._ask_with_anchors(k, budget)
        else:
            board = Board(
                Problem(self.board.constraints.graph, background=self.board.problem.background), k=k
            )
            self._solve(board, [], budget)
            self._post(board.standing.bound)
            if board.upper <= k:
                self._colorable_from = k
                self.board.add_coloring(board.colors, self.name)

    def _ask_with_anchors(self, k: int, budget: Budget) -> None:
        from cgatools.prove.full_cliques import full_cliques

        graph, colors = self.board.graph, self._rules.distinct(k, self._spare)
        if not 0 < (pairs := (graph.n + len(colors)) * len(colors)) <= MOST_PAIRS:
            return
        budget.spend(100_000 + 50 * (pairs + graph.m))
        board = Board(Problem(anchored(graph, colors)), k=len(colors))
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
