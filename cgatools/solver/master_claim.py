"""How much work the methods deserve that refute k from the master's linear program."""

from __future__ import annotations

from cgatools.solver.method import FAINT, SPARSE, URGENT, State

REACH_SHARE, REACH_COLORS = 0.03, 0.5
"""A master further below k than this share of k and so many colors needs too large a tree."""
LONG_SHOT = 1.5 * FAINT
"""The claim then: a weaker bound may still come of it."""


def claim_from_master(state: State, master_value: float, density: float) -> float:
    """Return a high claim if exact pricing is feasible and the master is near k, else a low one."""
    capped = "capacity" in state.board.constraints.kinds  # That keeps the columns small.
    too_sparse = density < SPARSE and not capped
    too_far = state.k - master_value > REACH_SHARE * state.k + REACH_COLORS
    return LONG_SHOT if too_sparse or too_far else URGENT
