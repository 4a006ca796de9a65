"""The one rule for when column generation stops. It is free of numpy, for the Makefile's steps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from cgatools.budget import SECOND
from cgatools.records.standing import Standing
from cgatools.records.types import TOLERANCE

MASTER_LIMIT = 10_000
"""The most vertices, and so rows, that a master may have."""
PATIENCE = 16 * SECOND
"""The work before a loop can be called hopeless."""
WINDOW = 5
"""The rounds in which a patient loop must halve the excess of its heaviest column over 1."""
NEARLY = 0.05
"""With a smaller excess the end is near, and worth several times the work."""


class Stop(StrEnum):
    BOUNDS_MEET = "bounds-meet"
    INFEASIBLE = "infeasible"
    CONVERGED = "converged"
    ROUNDED = "rounded"
    GAVE_UP = "gave-up"
    ROUNDS = "rounds"
    HOPELESS = "hopeless"
    TOO_LARGE = "too-large"
    NO_MASTER = "no-master"


class Step(NamedTuple):
    """A round's work, the weight of its heaviest column, its master, and the bound after it."""

    work: float
    heaviest: float
    master: float
    lower: int
    raised: bool


def round_up(value: float) -> int:
    """Return the ceiling of an estimate, forgiving float noise. This proves nothing."""
    return math.ceil(value - 1e-6)


def goal_reached(
    standing: Standing, value: float, fractional: bool, of_cost: bool = False
) -> Stop | None:
    """Return why a master of this value, or none at infinity, leaves nothing to prove.

    The value bounds the colors, unless the master is ``of_cost``.
    """
    lower, ratio = standing.lower, standing.fractional_bound.ratio
    if standing.infeasible:
        return Stop.INFEASIBLE
    if standing.cost_is_least:
        return Stop.BOUNDS_MEET
    if standing.cost_bound is not None and of_cost:
        return Stop.ROUNDED if value * (1 - 1e-6) - 1e-6 <= standing.cost_bound.least_cost else None
    if lower == standing.upper and (not fractional or ratio >= lower - TOLERANCE / 2):
        return Stop.BOUNDS_MEET
    if fractional:
        return Stop.CONVERGED if value - ratio <= TOLERANCE / 2 else None
    return Stop.ROUNDED if value - 1e-6 <= lower else None


def is_out_of_reach(steps: Sequence[Step]) -> bool:
    """Return whether costly rounds have proved no more than half of the master's colors.

    Exact pricing then does not end on this graph, and further columns will not change that.
    """
    work = sum(step.work for step in steps)
    return work >= PATIENCE / 3 and round_up(steps[-1].master) >= 2 * steps[-1].lower


def is_hopeless(steps: Sequence[Step], patient: bool) -> bool:
    """Return whether the loop has been costly, and is not about to end.

    A loop that is not ``patient`` goes on only while its bound rises. If that has risen before and
    the loop has nearly converged, it gets three times the work. A patient one goes on while it
    halves the excess of its heaviest column over 1 every few rounds, whatever that costs, and gets
    five times the work when it is nearly there.
    """
    work = sum(step.work for step in steps)
    if not patient:
        if work < PATIENCE / 2 or (last := steps[-1]).raised:
            return False
        # The first round's bound may be from simple weights, and says nothing of exact pricing.
        is_near = last.heaviest - 1 < NEARLY and any(step.raised for step in steps[1:])
        return work >= 3 * PATIENCE / 2 or not is_near
    if work < PATIENCE or len(steps) <= WINDOW:
        return False
    excess = [step.heaviest - 1 for step in steps]
    if excess[-1] < NEARLY and work < 5 * PATIENCE:
        return False
    return excess[-1] > excess[-1 - WINDOW] / 2
