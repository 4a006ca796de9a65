"""Tabu search within pruned lists, at the lowest open k, for lists that leave little choice."""

from __future__ import annotations

from itertools import cycle

import numpy as np

from cgatools.arrays import Flags
from cgatools.budget import SECOND, Budget
from cgatools.graph.anchors import propagate
from cgatools.graph.graph import Graph
from cgatools.search._constrained import ListTabu
from cgatools.solver.goal import COLORING_GOALS
from cgatools.solver.method import HIGH, LOW, SHORT_DELAY, TABLE_LIMIT, OncePerK, State

TENURES = ((4, 3), (10, 1), (6, 1), (10, 6))
"""Tried in turn. Short ones did best on Latin squares, and the last is the usual one."""
STAGE = SECOND // 4
"""The work for one tenure: enough to finish most squares that it suits."""


class ListTabuSearch(OncePerK):
    name = "list-tabu"
    goals = COLORING_GOALS
    honors = frozenset(("lists",))

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if state.board.constraints.kinds else "needs lists of colors"

    @classmethod
    def copies(cls, state: State) -> int:
        return state.options.width

    def delay(self) -> float:
        return SHORT_DELAY

    def claim_while_untried(self) -> float:
        """Once there is a coloring, the searches on the relaxation lower it well enough."""
        return HIGH if self.board.standing.coloring is None else LOW / (1 + self.copy)

    def decide(self, k: int, budget: Budget) -> None:
        graph, constraints = self.board.graph, self.board.constraints
        colors = constraints.representative_colors(min(k, constraints.max_written_colors), graph.n)
        if not 0 < graph.n * len(colors) <= TABLE_LIMIT:
            return
        table = _pruned(graph, constraints.allowed_table(colors), budget)
        if budget.exhausted or not table.any(axis=1).all():
            return
        free = np.flatnonzero(table.sum(axis=1) > 1)
        search = ListTabu(graph.subgraph(free), table[free], self.rng.getrandbits(64))
        for tenure in cycle(TENURES):
            search.run(*tenure, budget.part(STAGE))
            if budget.exhausted or not search.num_conflicting:
                break
        if not search.num_conflicting:
            positions = table.argmax(axis=1)
            positions[free] = search.colors()
            self.board.add_coloring(np.array(colors, np.int32)[positions], self.name)


def _pruned(graph: Graph, table: Flags, budget: Budget) -> Flags:
    """Also give a color to the only vertex that can take it, in a clique that needs every color."""
    from cgatools.prove.full_cliques import full_cliques

    cliques = [np.array(q) for q in full_cliques(graph, table.shape[1], budget)]
    left = None
    while budget.spend(10 * table.size + 20_000 * len(cliques)):
        propagate(graph, table)
        if left == (left := int(table.sum())):
            break
        for clique in cliques:
            for color in np.flatnonzero(table[clique].sum(axis=0) == 1).tolist():
                table[clique[table[clique, color]]] = np.arange(table.shape[1]) == color
    return table
