"""Column generation for ``dropped``: K columns that cover the most.

Whole weights y between 0 and the sizes prove that sum(y) - K x the heaviest stable set is dropped,
where each counts as often as its vertex demands. Any such weights do, so they may be approximate,
and may lie on a part that is easy to search.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from cgatools.arrays import Floats, Longs, unpack
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.colgen.pricing import ExactPricer, PricedColumns
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.records.types import CostBound, Uncovered

_TOTAL_WEIGHT = 2**40  # Of a certificate at most, unless the sizes alone are more.
_FIRST_ROUNDS, _GROWTH = 10, 1.5  # Rounds before the first proof, and before each next one.
_LAST_ROUNDS = 200  # With so many between two proofs, the steps have done what they can.
_CLOSE, _NOISE = 1.002, 0.01  # The master is solved within this factor and part of a unit.
_STAGE_SHARE = 0.7  # Of the work that is left. The rest is for the proof.
_LEAST_PROOF, _MOST_PROOF = 100 * MILLISECOND, SECOND // 2  # The checker must repeat this work.
_KEPT = 0.8  # The share of the weighted vertices with which to go on, if a proof is too hard.

# A round. Sizes differ widely, which suits the exact search and not the walks.
_MOVES, _EXACT_WORK, _NEW_COLUMNS = 2, 20 * MILLISECOND, 100
_FULL_POOL, _PRUNED_POOL = 3, 2  # Columns for each vertex that has weight.
_ROUND_WORK, _WORK_PER_COLUMN = 500_000, 4000  # Around the kernels, which count their own.
_DIVE_ROUNDS = 4  # At each depth.
_NOISE_IN_DIVES = 0.5  # A column's value counts for up to this share more.


def generate_columns(
    board: Board, relaxation: Relaxation, rng: Random, budget: Budget
) -> Relaxation:
    """Raise the board's least cost while that can be done, and return the master."""
    part, rounds, began = relaxation, float(_FIRST_ROUNDS), budget.spent
    while rounds < _LAST_ROUNDS and not budget.exhausted:
        _improve(part, int(rounds), budget.fraction(_STAGE_SHARE))
        if part.estimate > _proved(board):
            allowance = budget.part(min(max(_LEAST_PROOF, budget.spent - began), _MOST_PROOF))
            known = part.local.price(part.duals, _MOVES * part.graph.n, budget)
            found = price_and_prove(board, part.subproblem, part.duals, known, allowance)
            part.add_columns(found)
            if found.certificate is None and allowance.exhausted and not budget.exhausted:
                kept = max(1, int(_KEPT * np.count_nonzero(part.duals)))
                heaviest = np.sort(np.argsort(-part.duals, kind="stable")[:kept])
                part = Relaxation(part.subproblem.induced(heaviest), rng, part.warm_start())
                rounds = _FIRST_ROUNDS
        if part.value <= _CLOSE * _proved(board) + _NOISE / board.problem.scale:
            break
        rounds *= _GROWTH
    return relaxation


def price_and_prove(
    board: Board, subproblem: Subproblem, duals: Floats, known: PricedColumns, budget: Budget
) -> PricedColumns:
    """Return the ``known`` sets and any that are heavier. If the search ends, post its bound."""
    problem = board.problem
    sizes = problem.constraints.sizes[subproblem.vertices].tolist()
    fineness = max(1, _TOTAL_WEIGHT // max(sum(sizes), problem.scale))
    scale = fineness * problem.scale
    found = ExactPricer(subproblem, duals, 1, scale).heaviest(known, 1, budget, known.best)
    if proof := found.certificate:
        names = subproblem.vertices.tolist()
        weights = [(names[v], min(y, fineness * sizes[v])) for v, y in proof.weights]
        total = sum(y * int(problem.constraints.demands[v]) for v, y in weights)
        proof = replace(proof, weights=weights, demanded=None)
        left = total - problem.constraints.max_colors * proof.heaviest
        board.add_bound(CostBound(-(-left // fineness), "weights", Uncovered(proof, scale)))
    return found


def dive(
    whole: Subproblem, start: WarmStart, fixed: Sequence[Longs], rng: Random, budget: Budget
) -> list[Longs]:
    """Return classes to go with the fixed ones, each the best column of what is then left."""
    classes, taken = list(fixed), np.isin(whole.vertices, np.concatenate([[], *fixed]))
    while (left := (whole.rows.max_columns or 0) - len(classes)) and not taken.all():
        rest = whole.induced(np.flatnonzero(~taken))
        rest = replace(rest, asked=replace(rest.rows, max_columns=left))
        relaxation = Relaxation(rest, rng, start)
        relaxation.values *= left / max(left, relaxation.values.sum())
        _improve(relaxation, _DIVE_ROUNDS, budget)
        if not len(relaxation.pool) or budget.exhausted:
            break
        start = relaxation.warm_start()
        best = np.argmax(start.values * [1 + _NOISE_IN_DIVES * rng.random() for _ in start.values])
        start.values[best] = 0
        classes.append(rest.vertices[unpack(start.columns[[best]], rest.graph.n)[0]])
        taken |= np.isin(whole.vertices, classes[-1])
    return classes[len(fixed) :]


def _improve(relaxation: Relaxation, rounds: int, budget: Budget) -> None:
    relaxation.ascend(budget)
    for _ in range(rounds):
        if not budget.spend(_ROUND_WORK + _WORK_PER_COLUMN * len(relaxation.pool)):
            break
        known = relaxation.local.price(relaxation.duals, _MOVES * relaxation.graph.n, budget)
        exact, part = relaxation.exact_pricer(), budget.part(_EXACT_WORK)
        relaxation.add_columns(exact.heaviest(known, _NEW_COLUMNS, part, relaxation.column_price))
        if len(relaxation.pool) > _FULL_POOL * (weighted := np.count_nonzero(relaxation.duals)):
            relaxation.prune(_PRUNED_POOL * int(weighted))
        relaxation.ascend(budget)


def _proved(board: Board) -> float:
    """Return the least cost so far, in the master's units."""
    bound = board.standing.cost_bound
    return bound.least_cost / board.problem.scale if bound else 0.0
