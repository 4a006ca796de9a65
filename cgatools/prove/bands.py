"""Where every edge has a wide gap, the colors fall into bands that are ordinary colors.

A band is narrower than the gap, so neighbors lie in different ones. And the first colors of the
bands are a gap apart, so under one gap for all edges nothing is lost.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from cgatools.problem.constraints import Constraints
from cgatools.records.types import Banded, Bound


def narrowest_gap(constraints: Constraints) -> int:
    gaps = constraints.gaps
    return 1 if gaps is None or not len(gaps) else int(gaps.min())


def band_starts(constraints: Constraints, gap: int, k: int) -> Sequence[int]:
    """Return the first color of each of the fewest bands that hold the colors below k."""
    if constraints.positions is None or gap == 1:
        return range(0, k, gap)
    at, starts = constraints.positions[:k].tolist(), list[int]()
    for color in np.argsort(at, kind="stable").tolist():
        if not starts or at[color] >= at[starts[-1]] + gap:
            starts.append(color)
    return starts


def banded(constraints: Constraints, gap: int, bound: Bound) -> Bound:
    """Return the bound on the colors that follows from this one on the bands."""
    if gap == 1:
        return bound
    counts = range(constraints.max_colors + 1)
    lower = bisect_left(counts, bound.lower, key=lambda k: len(band_starts(constraints, gap, k)))
    return Bound(lower, "bands", bound.certificate and Banded(gap, bound))
