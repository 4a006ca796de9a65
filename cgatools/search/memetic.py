"""The memetic search for a k-coloring."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial
from random import Random

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.graph.graph import DENSE_LIMIT
from cgatools.search._tabu import MAX_DEGREE, Tabu
from cgatools.search.attempt import Candidate, Component

Runner = Callable[[Sequence[Callable[[], Candidate]]], list[Candidate]]
"""Runs the jobs that make a generation's children."""

_CYCLE = 10
"""Generations between the returns of an elite coloring, as in Moalic and Gondran's paper."""
_FIRST_ITERATIONS, _GROWTH, _MOST_ITERATIONS = (3, 12), 1.5, 200
"""Tabu iterations for each vertex of a child. Easy graphs fall to few, and hard ones need many."""
_ITERATIONS_PER_DENSITY = 24
"""Sets the first number between those two. On a sparse graph, long runs keep the parents apart."""
_ALIKE = 0.99
"""Parents that agree on this share of the vertices breed nothing new."""
_GENERATION_OVERHEAD = 50_000
"""The work that is charged for the Python around a generation."""


def suits_tabu(component: Component) -> bool:
    """Return whether the component is within the limits of the tabu kernel."""
    graph = component.graph
    return component.k > 1 and graph.n <= DENSE_LIMIT and int(graph.degrees.max()) <= MAX_DEGREE


class MemeticSearch:
    """Two colorings that replace themselves by their children, each improved by tabu search.

    After Moalic and Gondran, "Variations on memetic algorithms for graph coloring problems".
    Every so often the best coloring of the cycle before last returns as a parent. Once the parents
    agree, the search starts again with longer tabu runs, which converge later and deeper.
    """

    def __init__(self, component: Component, rng: Random, run: Runner) -> None:
        self._component, self._rng, self._run = component, rng, run
        self._tabus = [Tabu(component.graph, component.k, rng.getrandbits(64)) for _ in "ab"]
        first = np.clip(_ITERATIONS_PER_DENSITY * component.graph.density, *_FIRST_ITERATIONS)
        self._iterations = int(first * component.graph.n)
        self._parents: list[Ints] = []
        self._elite = self._old_elite = Candidate(component.start, sys.maxsize)
        self._generation = 0
        self._warm: Ints | None = None
        self._restarts = 0

    def turn(self, work: int, budget: Budget) -> Candidate:
        if self._warm is None:  # Far above the optimum this alone succeeds, at little cost.
            candidate = Candidate(
                *self._tabus[0].improve(self._component.warm_start(), self._iterations, budget)
            )
            self._warm = candidate.colors
            return candidate
        end = budget.spent + len(self._tabus) * work
        best = self._breed(budget)
        while best.violations and budget.spent < end and not budget.exhausted:
            best = min(self._breed(budget), best, key=lambda candidate: candidate.violations)
        return best

    def _breed(self, budget: Budget) -> Candidate:
        """Run one generation, and return the better child."""
        component, parents = self._component, self._parents
        starts = []
        if not parents:
            warm = None if self._restarts else self._warm
            starts = [
                component.random_start(self._rng) if warm is None else warm,
                component.random_start(self._rng),
            ]
            self._generation = 0
        budgets = [budget.part() for _ in self._tabus]

        def child(side: int) -> Candidate:
            tabu = self._tabus[side]
            start = starts[side] if starts else tabu.cross(parents[side], parents[1 - side])
            return Candidate(*tabu.improve(start, self._iterations, budgets[side]))

        children = self._run([partial(child, 0), partial(child, 1)])
        best = min(children, key=lambda candidate: candidate.violations)
        self._parents = [candidate.colors for candidate in children]
        self._update_parents(best)
        budget.spend(_GENERATION_OVERHEAD)
        return best

    def _update_parents(self, best: Candidate) -> None:
        if self._generation % _CYCLE == 0 or best.violations <= self._elite.violations:
            self._elite = best
        if self._generation == 0:
            self._old_elite = best
        self._generation += 1
        if self._generation % _CYCLE == 0:
            old, self._old_elite = self._old_elite.colors, self._elite
            side = self._rng.randrange(2)
            if self._alike(old, self._parents[1 - side]):
                side = 1 - side
            self._parents[side] = old
        if self._alike(*self._parents):
            self._parents = []
            self._restarts += 1
            longer = int(_GROWTH * self._iterations)
            self._iterations = min(longer, _MOST_ITERATIONS * self._component.graph.n)

    def _alike(self, first: Ints, second: Ints) -> bool:
        k = self._component.k
        overlap = np.bincount(first * k + second, minlength=k * k).reshape(k, k)
        return bool(overlap.max(axis=1).sum() >= _ALIKE * len(first))
