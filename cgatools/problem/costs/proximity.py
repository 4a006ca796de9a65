"""Clashing vertices as far apart as possible, so that nobody sits exams in quick succession.

The default is that of Carter, Laporte and Lee, "Examination timetabling: algorithmic strategies
and applications".
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from cgatools.arrays import Longs
from cgatools.graph.coloring import colors_of
from cgatools.graph.multicoloring import Multicoloring
from cgatools.problem.objective import Cost
from cgatools.problem.rule import Classes

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem


@dataclass(frozen=True)
class Proximity(Cost):
    name = "proximity"
    help = "each edge's weight times the penalty for how near its colors lie"
    weighs_edges = True

    penalties: Sequence[Fraction] = tuple(map(Fraction, (16, 8, 4, 2, 1)))

    @property
    def _denominator(self) -> int:
        return math.lcm(*(penalty.denominator for penalty in self.penalties))

    def penalties_at(self, distances: Longs) -> Longs:
        """Return the whole penalty for each distance. Colors of one position count as 1 apart."""
        whole = [int(penalty * self._denominator) for penalty in self.penalties]
        found: Longs = np.array([*whole[:1], *whole, 0]).take(distances, mode="clip")
        return found

    def cost(self, problem: Problem, classes: Classes) -> int:
        edges, colors = problem.edges, colors_of(classes, problem.graph.n)
        if "demands" in problem.constraints.kinds:
            coloring = Multicoloring(classes, problem.positions(len(classes)))
            reaches = np.arange(1, len(self.penalties) + 1)
            within = [coloring.pairs_within(edges.tails, edges.heads, int(d)) for d in reaches]
            return int(
                self.penalties_at(reaches) @ np.diff(within, axis=0, prepend=0) @ edges.weights
            )
        places = problem.positions(max(1, len(classes)))[colors]
        return int(
            edges.weights @ self.penalties_at(abs(places[edges.tails] - places[edges.heads]))
        )

    def scale(self, problem: Problem) -> int:
        return problem.edges.scale * self._denominator

    def largest(self, problem: Problem, demands: Longs) -> int:
        pairs = max(1, int(problem.edges.weights.sum())) * int(demands.max(initial=1)) ** 2
        return pairs * int(max(self.penalties) * self._denominator)
