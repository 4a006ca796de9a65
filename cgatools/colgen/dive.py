"""Diving: fix the master's best columns, price again on what is left, and repeat.

See Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, "Primal heuristics for branch and price: the
assets of diving methods". The master need not converge at any depth.
"""

from __future__ import annotations

from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Bits, Ints, unpack
from cgatools.budget import Budget
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart

_WHOLE = 0.9  # A column of this value is fixed whatever its rank.
# Of pricing in a round, for each vertex. Larger columns need more moves to be improved.
_MOVES, _MOVES_FOR_EACH_MEMBER = (10, 30), 2
_INHERITED = 4  # Columns for each vertex. The others are too light to be used further down.
_SETUP_WORK, _WORK_PER_EDGE, _WORK_PER_WORD = 500_000, 10, 20  # Of copying the graph and the pool.


class Effort(NamedTuple):
    """Rounds at the root, the share of the classes fixed at a time, and rounds after that."""

    root: int
    share: float
    rounds: int


@dataclass(frozen=True)
class Depth:
    """The classes fixed so far, the subproblem that is left, and its master."""

    classes: tuple[Ints, ...]
    rest: Subproblem
    master: WarmStart


def relax(
    rest: Subproblem,
    start: WarmStart | None,
    classes: Bits | None,
    rounds: int,
    rng: Random,
    budget: Budget,
) -> WarmStart:
    """Return the master after so many rounds of pricing, from a start and further columns."""
    relaxation = Relaxation(rest, rng, start, classes)
    size = float(np.bitwise_count(relaxation.pool.rows).sum(axis=1).mean())
    moves = int(np.clip(_MOVES_FOR_EACH_MEMBER * size, *_MOVES))
    budget.spend(
        _SETUP_WORK + _WORK_PER_EDGE * rest.graph.m + _WORK_PER_WORD * relaxation.pool.rows.size
    )
    relaxation.ascend(budget)
    for _ in range(rounds):
        if budget.exhausted:
            break
        relaxation.price(budget, moves)
        relaxation.ascend(budget)
    return relaxation.warm_start().best(_INHERITED * rest.graph.n)


def deeper(depth: Depth, effort: Effort, noise: float, rng: Random, budget: Budget) -> Depth:
    """Return the next depth, having fixed a few disjoint columns of large value."""
    rest, master = depth.rest, depth.master
    count = 1 + int(effort.share * master.values.sum())
    used = np.flatnonzero(master.values)
    merit = master.values[used] * ([1 + noise * rng.random() for _ in used] if noise else 1)
    taken = np.zeros(rest.graph.n, np.bool_)
    classes: list[Ints] = []
    for column in used[np.argsort(-merit, kind="stable")].tolist():
        if len(classes) >= count and master.values[column] < _WHOLE:
            break
        members = unpack(master.columns[[column]], rest.graph.n)[0]
        if not (members & taken).any():
            taken |= members
            classes.append(rest.vertices[members])
    rest = rest.induced(np.flatnonzero(~taken))
    if rest.graph.n:
        master = relax(rest, master, None, effort.rounds, rng, budget)
    return Depth((*depth.classes, *classes), rest, master.on(rest.vertices))
