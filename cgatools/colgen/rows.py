"""What the master asks of its columns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cgatools.arrays import Floats, Ints, Longs

_STRETCH = np.array([1, 1.002, 1.005, 1.01, 1.02, 1.05])  # Factors that may make a cover.


@dataclass(frozen=True)
class Rows:
    """Each vertex is to be covered as often as it ``demands``, by columns of least total value.

    With ``max_columns`` the columns are free, but their values add up to no more than that. What
    is least is then the shortfall, at each row's own price. No dual exceeds that price.
    """

    demands: Floats
    prices: Floats
    max_columns: int | None = None

    @classmethod
    def covering(cls, n: int, demands: Longs | int = 1) -> Rows:
        """Return the master of the fractional chromatic number.

        Demands are its right-hand side, as in Mehrotra and Trick, "A branch-and-price approach for
        graph multi-coloring".
        """
        return cls(np.ones(n) * demands, np.full(n, np.inf))

    @property
    def usual_demand(self) -> float:
        """The mean, or 1 if that is more. The values and the objective grow in proportion to it."""
        return max(1.0, float(self.demands.sum()) / max(1, len(self)))

    def __len__(self) -> int:
        return len(self.demands)

    def on(self, vertices: Ints) -> Rows:
        return Rows(self.demands[vertices], self.prices[vertices], self.max_columns)

    def cost(self, total: float, covered: Floats) -> float:
        """Return an upper bound on the optimum, from values of this total that cover so much."""
        if self.max_columns is None:
            # Stretch the values, and pay in full for whatever is still not covered.
            shortfall = np.maximum(0, self.demands - _STRETCH[:, None] * covered).sum(axis=1)
            return float((_STRETCH * total + shortfall).min())
        shrunk = covered * (self.max_columns / max(total, self.max_columns))
        return float((self.prices * np.maximum(0, self.demands - shrunk)).sum())

    def worth(self, duals: Floats, heaviest: float) -> float:
        """Return a lower bound on the optimum, if no column weighs more than ``heaviest``."""
        total = float((self.demands * duals).sum())
        if self.max_columns is None:
            return total / max(heaviest, 1e-9)
        return total - self.max_columns * heaviest
