"""Colorings that spread from one seed, as those of meshes and stencils must.

Local search orders such a graph in many places at once, and the patches do not fit together.
"""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, Budget
from cgatools.search._growing import MOST_COLORS, Grower
from cgatools.search._packing import Packer
from cgatools.search._weighting import EdgeWalk
from cgatools.search.greedy import squeeze
from cgatools.solver.goal import COLORING_GOALS
from cgatools.solver.method import (
    FAINT,
    HIGH,
    SPARSE,
    TABLE_LIMIT,
    Method,
    State,
)

FEWEST_VERTICES = 1000
"""A smaller mesh is one patch to a local search."""
TRIES, PROBES = 8, 2
"""A mesh comes near a coloring within the first PROBES tries, and falls within a few more."""
MENDABLE = 0.03
"""A lattice with at most this part of the vertices uncolored is worth mending."""
GROWTH_FAILURES = 0.005
"""A growth that leaves out more has gone wrong near its seed, and starts again."""
BLURS = (0, 3, 10)
"""The best-looking color is wrong where the lattice is skew, so some growths blur the choice."""
GROWING_WORK, MENDING_WORK = 50, 300
"""For each edge, in each try. A right start needs only a few passes."""
SORTING_WORK = 100
"""Charged for each vertex."""
INNER_SHARE = 0.25
"""Growths start among this share of the vertices, those of the highest degree."""
DELAY = 2 * MILLISECOND
"""Shorter than others', since one pass may settle a mesh."""


class Lattice(Method):
    name = "lattice"
    goals = COLORING_GOALS

    def __init__(self, state: State, copy: int) -> None:
        super().__init__(state, copy)
        self._promising = True

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        graph = state.board.graph
        fits = graph.n >= FEWEST_VERTICES and graph.density < SPARSE
        return None if fits else f"needs a sparse graph of at least {FEWEST_VERTICES} vertices"

    def delay(self) -> float:
        return DELAY

    def claim(self) -> float:
        """A mesh shows itself in the first tries, by coming near."""
        return HIGH if self._promising else FAINT

    def run(self, budget: Budget) -> None:
        graph = self.board.graph
        packer, near = Packer(graph), False
        for attempt in range(TRIES):
            if budget.exhausted or not 1 < (k := self.state.k) < self.board.upper:
                return
            # A lattice that starts inside meets no boundary until it has its shape.
            ties = np.frombuffer(self.rng.randbytes(4 * graph.n), "<u4")
            order = np.lexsort((ties, -graph.degrees)).astype(np.int32)
            budget.spend(SORTING_WORK * graph.n)
            near |= self._mend(packer.run(order, k, attempt % 2 == 0, budget), k, budget)
            if k <= MOST_COLORS and self.board.upper > k:
                near |= self._mend(
                    self._grow(order, k, budget.part(GROWING_WORK * graph.m)), k, budget
                )
            self._promising = near or attempt < PROBES

    def _grow(self, order: Ints, k: int, budget: Budget) -> Ints:
        """Return the first growth that reached every vertex it could, or else the last."""
        grower = Grower(self.board.graph, k, self.rng.getrandbits(64))
        while not budget.exhausted:
            start = int(order[self.rng.randrange(1 + int(INNER_SHARE * len(order)))])
            colored, failed = grower.run(start, GROWTH_FAILURES, self.rng.choice(BLURS), budget)
            if failed <= GROWTH_FAILURES * colored:
                break
        return grower.colors()

    def _mend(self, colors: Ints, k: int, budget: Budget) -> bool:
        """Post the coloring if local search can complete it. Return whether it came near."""
        graph, missing = self.board.graph, int(np.count_nonzero(colors < 0))
        if missing > MENDABLE * graph.n or budget.halted:
            return False
        if missing and graph.n * k <= TABLE_LIMIT:
            walk = EdgeWalk(graph, k, squeeze(graph, colors, k), self.rng.getrandbits(64))
            walk.run(budget.part(MENDING_WORK * graph.m))
            colors, missing = walk.colors(), walk.distance
        if not missing:
            self.board.add_coloring(colors, self.name)
        return True
