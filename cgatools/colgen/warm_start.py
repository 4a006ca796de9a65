"""What one run of column generation hands to the next, which may be on other vertices."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from cgatools.arrays import Bits, Floats, Ints
from cgatools.colgen._columns import column_weights, renumber


@dataclass(frozen=True)
class WarmStart:
    """Columns with their values, and duals, over some of a graph's ``vertices``, which ascend.

    ``value`` is at least the fractional chromatic number of those vertices.
    """

    vertices: Ints
    columns: Bits
    values: Floats
    duals: Floats
    value: float = math.inf

    def on(self, vertices: Ints) -> WarmStart:
        """Return it for other vertices. New ones are in no column, and weigh nothing."""
        if np.array_equal(vertices, self.vertices):
            return self
        _, ours, theirs = np.intersect1d(self.vertices, vertices, True, return_indices=True)
        duals = np.zeros(len(vertices))
        duals[theirs] = self.duals[ours]
        places = np.full(len(self.vertices), -1, np.int32)
        places[ours] = theirs
        columns = renumber(self.columns, places, len(vertices))
        return WarmStart(vertices, columns, self.values, duals)

    def best(self, max_columns: int) -> WarmStart:
        """Return it with the columns in use, and the heaviest others up to ``max_columns``."""
        merit = column_weights(self.columns, self.duals) + (self.values > 0)
        kept = np.argsort(-merit, kind="stable")[
            : max(max_columns, int(np.count_nonzero(self.values)))
        ]
        return replace(self, columns=self.columns[kept], values=self.values[kept])
