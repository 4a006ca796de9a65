"""Even loads in the colors that a coloring has, for ``--balance``."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.problem.copies import Copies
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Classes
from cgatools.search.landscapes import InTheSameColors

WORK_PER_PAIR, MOST_WORK, WORK_PER_EDGE = MILLISECOND / 10, 2 * SECOND, 1000
"""Balancing gets work for each pair of vertices, up to a limit, and more for long chains."""
COOLING = (0.0, 1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0)
"""Of each stage of a cycle, as shares of its heat. Where it is 0, the search only descends."""
HEATS = (4.0, 32.0)
"""In squares of the mean size. Cycles alternate: tight rules need the hotter to move at all."""
FIRST_STAGE, STAGE_GROWTH = 1 / 200, 1.5
"""The share of the work for a stage. Short cycles come first, as most loads even out at once."""


def balanced(problem: Problem, classes: Classes, seed: int, budget: Budget) -> Iterator[Classes]:
    """Yield the leaders' classes in ever more even colorings, by cycles of annealing."""
    if budget.halted:
        return
    copies = Copies(problem)
    if len(classes) <= 1 or not copies.are_few:
        return
    landscape = InTheSameColors(problem, copies, start := copies.colors(classes))
    if not landscape.fits:
        return
    graph, search = landscape.graph, landscape.search(start, seed)
    budget = budget.part(min(WORK_PER_PAIR * graph.n**2, MOST_WORK) + WORK_PER_EDGE * graph.m)
    stage, least = FIRST_STAGE * budget.limit, None
    for heat in cycle(HEATS):
        for warmth in COOLING:
            search.run(heat * warmth * float(copies.sizes.mean()) ** 2, budget.part(stage))
            loads = search.loads()
            squares = sum(load * load for load in loads)
            if not warmth and (least is None or squares < least):
                least = squares
                yield copies.classes(landscape.coloring(search.colors()))
                if max(loads) - min(loads) <= 1:
                    return
        if budget.exhausted:
            return
        stage *= STAGE_GROWTH
