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
TRIES = 8
FLAWS = 0.03
"""A lattice with at most this part of the vertices uncolored is worth mending."""
TOLERANCE = 0.005
"""A growth that leaves out more has gone wrong near its seed, and starts again."""
BLURS = (0, 3, 10)
"""The best-looking color is wrong where the lattice is skew, so some growths blur the choice."""
GROWING, MENDING = 50, 300
"""Work for each edge, in each try."""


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
        return 2 * MILLISECOND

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
            budget.spend(100 * graph.n)
            near |= self._mend(packer.run(order, k, attempt % 2 == 0, budget), k, budget)
            if k <= MOST_COLORS and self.board.upper > k:
                near |= self._mend(self._grow(order, k, budget.part(GROWING * graph.m)), k, budget)
            self._promising = near or attempt < 2

    def _grow(self, order: Ints, k: int, budget: Budget) -> Ints:
        """Return the first growth that reached every vertex it could, or else the last."""
        grower = Grower(self.board.graph, k, self.rng.getrandbits(64))
        while not budget.exhausted:
            start = int(order[self.rng.randrange(1 + len(order) // 4)])
            colored, failed = grower.run(start, TOLERANCE, self.rng.choice(BLURS), budget)
            if failed <= TOLERANCE * colored:
                break
        return grower.colors()

    def _mend(self, colors: Ints, k: int, budget: Budget) -> bool:
        """Post the coloring if local search can complete it. Return whether it came near."""
        graph, missing = self.board.graph, int(np.count_nonzero(colors < 0))
        if missing > FLAWS * graph.n or budget.halted:
            return False
        if missing and graph.n * k <= TABLE_LIMIT:
            walk = EdgeWalk(graph, k, squeeze(graph, colors, k), self.rng.getrandbits(64))
            walk.run(budget.part(MENDING * graph.m))
            colors, missing = walk.colors(), walk.distance
        if not missing:
            self.board.add_coloring(colors, self.name)
        return True
