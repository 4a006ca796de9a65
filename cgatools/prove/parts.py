"""A least cost from parts of the graph that share out the weights of its edges."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from cgatools.budget import MILLISECOND, Budget
from cgatools.graph.graph import Graph
from cgatools.problem.background import Background
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.gaps import Apart, Gap
from cgatools.prove.best_cases import best_cases
from cgatools.prove.fixed import FREE, leaders_and_colors
from cgatools.records import types as t
from cgatools.search.greedy import greedy_clique
from cgatools.stable.cliques import larger_clique

CLIQUE_WORK = 5 * MILLISECOND
"""For each clique that greed does not find."""
WORK_PER_PART, WORK_PER_EDGE = 300_000, 100
"""For building the graph of the weight that is left."""
LARGEST_SPREAD = 100
"""Under proximity, no clique has more vertices. The work of its best case grows with them."""


class Packing:
    """Takes parts greedily, those with the heaviest edges first."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._edges, objective = problem, problem.edges, problem.objective
        self._k = problem.constraints.max_colors
        self._leaders, colors = leaders_and_colors(problem)
        tails, heads = self._edges.tails, self._edges.heads
        fixed = (colors[tails] != FREE) & (colors[heads] != FREE)
        self._best: list[int] = []
        """Under proximity, the best case of a clique of each size."""
        if isinstance(objective, Proximity):
            self._best = best_cases(problem, objective, LARGEST_SPREAD)
            places = problem.positions(self._k)[colors]
            certain = fixed * objective.penalties_at(abs(places[tails] - places[heads]))
        else:
            tied = self._leaders[tails] == self._leaders[heads]
            certain = tied | fixed & (colors[tails] == colors[heads])
        self._least_penalty = sum(self._best[2:3])
        colored = problem.constraints.demands > 0
        weights = self._edges.weights * (colored[tails] & colored[heads])
        self._settled = int(weights @ certain)
        self._left = np.where(certain, 0, weights)
        self._keys = tails.astype(np.int64) << 32 | heads
        self._parts: list[t.CostlyPart] = []

    @property
    def cost(self) -> int:
        rest = self._least_penalty * int(self._left.sum())
        return self._settled + sum(part.cost for part in self._parts) + rest

    @property
    def edges_left(self) -> int:
        """The number of those with weight that no part has taken."""
        return int(np.count_nonzero(self._left))

    @property
    def bound(self) -> t.CostBound:
        return t.CostBound(self.cost, "parts", t.Parts(list(self._parts)))

    def take_cliques(self, budget: Budget) -> Iterator[None]:
        """Yield after each clique that adds to the cost."""
        pairs = (self._least_penalty * size * (size - 1) // 2 for size in range(len(self._best)))
        harmless = sum(map(int.__eq__, self._best, pairs)) - 1 if self._best else self._k
        floor = int(self._left.max(initial=0))
        while floor and budget.spend(WORK_PER_PART + WORK_PER_EDGE * len(self._left)):
            graph = self.graph(floor)
            if len(clique := greedy_clique(graph, budget)) <= harmless:
                clique = larger_clique(graph, harmless, budget.part(CLIQUE_WORK), 1)
            clique = clique[: len(self._best) - 1] if self._best else clique
            if len(clique) <= harmless:
                floor = floor * 2 // 3
            else:
                self._take_clique(sorted(clique))
                yield

    def _take_clique(self, clique: list[int]) -> None:
        edges = self._keys.searchsorted([u << 32 | v for u, v in combinations(clique, 2)])
        weights = np.sort(self._left[edges]).tolist()
        if self._best:
            share, cost = weights[0], weights[0] * self._best[len(clique)]
        else:
            # Turán: equal classes hold the fewest pairs. The i-th vertex meets i // k others.
            lightest = weights[: sum(i // self._k for i in range(len(clique)))]
            share, cost = lightest[-1], sum(lightest)
        self._left[edges] = np.maximum(self._left[edges] - share, 0)
        self._parts.append(t.CostlyPart(clique, share, cost))

    def take_proved(self, bound: t.Bound) -> bool:
        """Take the part on which a bound above k rests, and return whether it has any weight."""
        inside = np.isin(self._leaders, self._leaders[self._resting_on(bound)])
        edges = inside[self._edges.tails] & inside[self._edges.heads] & (self._left > 0)
        if not edges.any():
            return False
        share = int(self._left[edges].min())
        self._left[edges] -= share
        self._parts.append(t.CostlyPart(np.flatnonzero(inside).tolist(), share, share, bound))
        return True

    def _resting_on(self, bound: t.Bound) -> list[int]:
        match bound.certificate:
            case t.Weights(weights) | t.Enumeration(t.Weights(weights)) | t.Span(weights):
                return [v for v, _ in weights]
            case t.Banded(_, inner):
                return self._resting_on(inner)
            case t.Mycielski(clique, steps):
                shadows = [shadow for step in steps for _, shadow in step.shadows]
                return [*clique, *shadows, *(step.apex for step in steps)]
            case t.Clique(some) | t.Tree(some) | t.Refutation(some) | t.Exhaustion(some):
                return some
        return list(range(self._problem.graph.n))

    def without_clashes(self) -> Problem:
        """Return the problem in which the edges that have weight left must keep their gaps."""
        problem, edges, kept = self._problem, self._edges, self._left > 0
        rules = [rule for rule in problem.rules if not isinstance(rule, Apart)]
        if len(rules) < len(problem.rules):
            gaps = np.ones_like(edges.weights) if edges.gaps is None else edges.gaps
            own = kept & (gaps != (int(usual.value) if (usual := problem.rule(Gap)) else 1))
            rows = np.column_stack((edges.tails[own], edges.heads[own], gaps[own])).tolist()
            rules.append(Apart(Entry((u, v), (gap,)) for u, v, gap in rows))
        sized_alike = Background(enrolments=problem.background.enrolments)
        return Problem(self.graph(1), rules, background=sized_alike)

    def graph(self, floor: int) -> Graph:
        """Return the graph of the edges that have at least so much weight left."""
        whole, edges, kept = self._problem.graph, self._edges, self._left >= floor
        graph = Graph.from_edges(whole.n, edges.tails[kept], edges.heads[kept], whole.names)
        graph.ids = whole.ids
        return graph
