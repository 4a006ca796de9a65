"""Bounds from the linear program of a subproblem: simple weights, then column generation."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import numpy as np

from cgatools.arrays import Floats
from cgatools.budget import SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.colgen.loop import ColumnGeneration
from cgatools.colgen.master import Solution, raised_to_cover
from cgatools.colgen.pricing import ExactPricer
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.stop import round_up
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.graph.graph import Graph
from cgatools.records.types import Master, Weights

_CLOSE_CALL = 1.001  # A master this near the bound is left to branching.
_QUICK_MOVES = 5  # For each vertex. So short a local search shows most simple weights to be weak.
_MAX_MOVES = 10**6  # Of the longer search after it, which is to save a vain proof.
# Work in units of n^3, which grows about as the cost of a whole column generation does.
_PROOF_WORK, _DENSE_PART_WORK, _WORK_OF_A_MOVE = 50, 100, 1000
# A proof that is not quick goes by these shares of its bound, each several times the work of the
# last. A run that ends early then has a bound to show.
_QUICK_PROOF, _STAGES = SECOND // 4, (0.6, 0.75, 0.88, 1)
_DENSE_PART_SIZES = (40, 80, 160, 320, 640)  # Doubling, so that the last costs more than the rest.
_LARGEST_DENSE_PART = 0.65  # Of the vertices. A larger part is hardly easier than the whole.


class RootNode:
    """Column generation before any branching, in ``cga-solve`` and ``wmip-price`` alike.

    Its bounds go to the board.
    """

    def __init__(
        self,
        board: Board,
        subproblem: Subproblem,
        rng: Random,
        threads: int = 1,
        start: WarmStart | None = None,
        fractional: bool = False,
    ) -> None:
        self.subproblem = subproblem
        self._board = board
        classes = None if board.standing.coloring is None else subproblem.best_classes(board)
        self.relaxation = Relaxation(subproblem, rng, start, classes, threads)
        self._loop = ColumnGeneration(self.relaxation, board.standing, self._post, fractional)
        self.target = 0
        """The bound that simple weights are being tried for."""
        self._budget, self._spent_at_gain = Budget(), 0

    @property
    def idle_for(self) -> int:
        """The work since it last raised the bound."""
        return self._budget.spent - self._spent_at_gain

    def rounds(
        self, budget: Budget, roughly: bool = False, resumed: bool = False
    ) -> Iterator[None]:
        """Raise the bound as far as the linear program allows, yielding after each round.

        ``roughly`` leaves close calls. If ``resumed``, the simple weights have been tried.
        """
        board, loop = self._board, self._loop
        self._budget, self._spent_at_gain = budget, budget.spent
        tried_upper = board.upper if resumed else board.graph.n + 1
        if not resumed:
            self._try_weights(np.ones(self.subproblem.graph.n), budget)
        while not loop.ended and not budget.exhausted:
            if tried_upper != board.upper and "demands" not in board.constraints.kinds:
                tried_upper, colors = board.upper, board.colors
                # Each class weighs 1. If no stable set weighs more, they are all needed.
                self._try_weights(1 / np.bincount(colors)[colors[self.subproblem.vertices]], budget)
            loop.advance(budget)
            yield
            if roughly and self.relaxation.value < _CLOSE_CALL * board.lower:
                return

    def master(self) -> Master:
        """Return a feasible master over the pool as it stands, in the whole graph's numbering."""
        relaxation, columns = self.relaxation, self.relaxation.pool.rows
        values = raised_to_cover(columns, relaxation.values, relaxation.rows.demands)
        solution = Solution(values, relaxation.duals, optimal=False)
        return self.subproblem.lift_master(solution.record(columns))

    def _try_weights(self, weights: Floats, budget: Budget) -> None:
        """Prove what these weights can, unless a local search shows that it is nothing new."""
        board, relaxation, n = self._board, self.relaxation, self.subproblem.graph.n
        upper = board.upper
        for moves in (_QUICK_MOVES * n, n**3 // _WORK_OF_A_MOVE):
            found = relaxation.local.price(weights, min(moves, _MAX_MOVES), budget)
            worth = relaxation.rows.worth(weights, max(found.best, weights.max()))
            target = min(round_up(worth), board.upper)
            if target <= max(1, board.lower) or budget.halted:
                return
        relaxation.add_columns(found)
        # Once a coloring comes this near, its classes give better weights.
        allowance = budget.part(_PROOF_WORK * n**3, lambda: upper > board.upper == target + 1)
        exact = ExactPricer(self.subproblem, weights, relaxation.threads)
        self.target = target
        certificate = exact.prove(target, 1, allowance.part(_QUICK_PROOF)).certificate
        self._post(certificate)
        if certificate is None:
            # A proof that would meet the coloring is worth reaching by the shortest way.
            aims = [target] if target >= upper else [int(share * target) for share in _STAGES]
            for aim in aims:
                if aim > max(1, board.lower) and not allowance.exhausted:
                    self._post(exact.prove(aim, 1, allowance).certificate)
        self.target = 0

    def _post(self, certificate: Weights | None) -> None:
        if certificate is None:
            return
        if certificate.lower > self._board.lower:
            self._spent_at_gain = self._budget.spent
        self._board.add_bound(self.subproblem.lift_bound(certificate))


def bound_dense_parts(board: Board, rng: Random, budget: Budget) -> None:
    """Post what the linear programs prove on small dense parts, where pricing is easier."""
    whole = Subproblem.whole(board.constraints)
    for vertices in _dense_parts(whole.graph, board.clique):
        if budget.exhausted:
            return
        part = whole.induced(vertices)
        if (part.graph.peeling[1].max() + 1) * part.rows.demands.max() > board.lower:
            allowance = budget.part(_DENSE_PART_WORK * part.graph.n**3)
            for _ in RootNode(board, part, rng).rounds(allowance):
                pass


def _dense_parts(graph: Graph, clique: list[int]) -> Iterator[list[int]]:
    """Yield two sets of vertices of each size: the deepest, and one grown from the clique."""
    neighbors_inside = graph.degrees / (graph.degrees.max() + 1)  # The degrees only break ties.
    grown: list[int] = []
    for size in _DENSE_PART_SIZES:
        if size > _LARGEST_DENSE_PART * graph.n:
            return
        while len(grown) < size:
            v = clique[len(grown)] if len(grown) < len(clique) else int(neighbors_inside.argmax())
            grown.append(v)
            neighbors_inside[graph.adjacent(v)] += 1
            neighbors_inside[v] = -np.inf
        yield sorted(graph.peeling[0][-size:].tolist())
        yield sorted(grown)
