"""Interval graphs: things that clash when they overlap in time.

Each interval meets only those earlier ones that still run as it starts, and they all meet each
other. So the lowest free color, given in order of start, takes no more colors than run at the
busiest moment (Gupta, Lee and Leung, "An optimal solution for the channel-assignment problem").
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Ints, Longs


class Timeline(NamedTuple):
    """The vertices in order of start, and each one's start as the user wrote it.

    The vertex at place i of ``order`` overlaps those after it and before place ``reach[i]``.
    """

    order: Ints
    reach: Longs
    starts: Sequence[str]

    @classmethod
    def of(cls, starts: Longs, ends: Longs, written: Sequence[str]) -> Timeline:
        """Two overlap if each starts before the other ends. None may end before it starts."""
        order = np.lexsort((ends, starts)).astype(np.int32)
        reach = np.maximum(starts[order].searchsorted(ends[order]), np.arange(len(order)) + 1)
        return cls(order, reach, written)

    @property
    def _later(self) -> Longs:
        return self.reach - np.arange(len(self.order)) - 1

    @property
    def overlaps(self) -> int:
        return int(self._later.sum())

    def pairs(self) -> tuple[Ints, Ints]:
        """Return each pair that overlaps, once."""
        later = self._later
        shift = (later.cumsum() - self.reach).astype(np.int32)
        places = np.arange(self.overlaps, dtype=np.int32)
        places -= shift.repeat(later)
        return self.order.repeat(later), self.order[places]

    def busiest(self) -> list[int]:
        """Return those that run at the first moment when the most do: a largest clique."""
        if not (n := len(self.order)):
            return []
        over = np.bincount(self.reach, minlength=n + 1)[:n].cumsum()
        place = int((np.arange(n) - over).argmax())
        return [*self.order[: place + 1][self.reach[: place + 1] > place].tolist()]

    def shared_moment(self, vertices: Sequence[int]) -> str | None:
        """Return a moment at which all of these run, if there is one: the last one's start."""
        places = np.flatnonzero(np.isin(self.order, vertices))
        if not len(places) or self.reach[places].min() <= places[-1]:
            return None
        return self.starts[int(self.order[places[-1]])]
