"""Lower bounds from Mycielski subgraphs, which can need many colors without a large clique.

After Hébrard and Katsirelos, "Constraint and satisfiability reasoning for graph coloring".
"""

from __future__ import annotations

from collections.abc import Iterator

from cgatools.budget import Budget
from cgatools.colgen.subproblem import Subproblem
from cgatools.graph.reduce import reduce
from cgatools.prove._mycielski import Diver
from cgatools.records.types import Bound, Mycielski, MycielskiStep


def mycielski_bounds(
    subproblem: Subproblem, clique: list[int], seed: int, budget: Budget
) -> Iterator[Bound]:
    """Yield ever better bounds above the size of ``clique``, until the budget ends.

    Each is sought in the core that the last one leaves, where far fewer vertices mislead the
    search. An empty core ends it. Memory is quadratic: 23 MB for 6000 vertices.
    """
    lower = len(clique)
    while not budget.exhausted:
        core = reduce(subproblem.graph, lower, budget)
        subproblem = Subproblem(core.graph, subproblem.vertices[core.vertices])
        if subproblem.graph.n == 0:
            return
        found = Diver(subproblem.graph, subproblem.restrict(clique), seed).beat(lower, budget)
        if found is None:
            return
        clique, name = subproblem.lift(found[0]), subproblem.vertices.tolist()
        steps = [
            MycielskiStep(name[apex], [(name[v], name[shadow]) for v, shadow in pairs])
            for apex, pairs in found[1]
        ]
        lower = len(clique) + len(steps)
        yield Bound(lower, "mycielski", Mycielski(clique, steps))
