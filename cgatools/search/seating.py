"""Greedy and even colorings under rules."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import Constraints
from cgatools.search._seating import FirstFit, Leveler

_LEVELING_WORK = 2 * SECOND
_COOLING = (0.0, 1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0)
"""The tolerance in each stage of a cycle, in squares of the mean size."""
_LARGEST_TABLE = 200_000_000


def first_fit(constraints: Constraints, wishes: Ints | None = None, by_size: bool = True) -> Ints:
    """Return a coloring that keeps the constraints, with -1 where no color fitted.

    A vertex keeps its wish if it can. Short lists go first, then large sizes or deep cores.
    """
    graph, allowed = constraints.graph, constraints.allowed
    choices = np.full(graph.n, graph.n + len(constraints.listed_colors))
    choices[list(allowed)] = [len(colors) for colors in allowed.values()]
    sizes = constraints.sizes * (by_size and constraints.capacity is not None)
    order = np.lexsort((-np.argsort(graph.peeling[0]), -sizes, choices))
    wanted = [-1] * graph.n if wishes is None else wishes.tolist()
    return FirstFit(constraints, constraints.max_written_colors, 0).run(order, wanted)


def more_even(graph: Graph, colors: Ints, seed: int, budget: Budget) -> Iterator[Ints]:
    """Yield ever more even colorings in the same colors, by cycles of threshold accepting."""
    rules, k = graph.rules, int(colors.max(initial=0)) + 1
    assert rules is not None
    listed = "lists" in rules.kinds
    if k == 1 or (listed and graph.n * k > _LARGEST_TABLE):
        return
    leveler = Leveler(graph, k, rules.table(range(k)) if listed else None, colors, seed)
    budget = budget.part(min(MILLISECOND * graph.n**2 / 10, _LEVELING_WORK) + 1000 * graph.m)
    stage, scale = budget.limit / 200, 4 * float(rules.sizes.mean()) ** 2
    least, heat = None, 1.0
    while not budget.exhausted:
        for tolerance in _COOLING:
            loads = leveler.run(heat * scale * tolerance, budget.part(stage))
            total = sum(load * load for load in loads)
            if not tolerance and (least is None or total < least):
                least = total
                yield leveler.colors()
                if max(loads) - min(loads) <= 1:
                    return
        stage, heat = 1.5 * stage, 8 / heat
