"""What a run is to find out. It decides which methods run unasked, and when the run ends."""

from __future__ import annotations

from enum import Enum


class Goal(Enum):
    """Each property is false, and no method serves it, for a goal that is newly added here."""

    CHROMATIC = "chromatic"
    """The fewest colors, and a proof."""
    COLORING = "coloring"
    """Few colors, and stable sets for a pool. Bounds only say when to stop."""
    ROOT = "root"
    """The bound of the linear program, rounded up."""
    FRACTIONAL = "fractional"
    """The fractional chromatic number."""
    LEAST_COST = "least cost"
    """With K colors and a coloring that counts: a lower cost, and a proof."""

    @property
    def proves_optimality(self) -> bool:
        """Whether colorings and bounds are both improved until they meet."""
        return self is Goal.CHROMATIC

    @property
    def seeks_only_colorings(self) -> bool:
        return self is Goal.COLORING

    @property
    def ends_with_lp(self) -> bool:
        """Whether the run is over once column generation is."""
        return self in (Goal.ROOT, Goal.FRACTIONAL)

    @property
    def needs_lp_optimum(self) -> bool:
        """Whether the whole graph's linear program must be solved, even if the bounds have met."""
        return self is Goal.FRACTIONAL


COLORING_GOALS = frozenset((Goal.CHROMATIC, Goal.COLORING))
"""Those for which the number of colors is to be lowered."""
BOUND_GOALS = frozenset((Goal.CHROMATIC, Goal.ROOT, Goal.FRACTIONAL))
"""Those for which a lower bound on the number of colors is to be raised."""
