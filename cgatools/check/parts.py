"""Least costs that add up over parts of the graph, or over people."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

from cgatools.budget import Budget
from cgatools.check.costs import edge_price
from cgatools.check.rules import Model
from cgatools.check.sets import check_clique
from cgatools.check.verdicts import Refuted, Unfinished, Unverified, name_pair
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.gaps import Apart
from cgatools.records.types import Bound, CostlyPart

WINDOW = 8
"""Two colors count their own penalty if at most so many places apart, and else the least."""
MOST_COLORS = 1000

_Weights = dict[tuple[int, int], int | Fraction]


def _best_cases(model: Model, k: int, most: int, budget: Budget) -> list[Fraction]:
    """Return what any t different colors cost between them, for each t up to ``most``."""
    if k > MOST_COLORS:
        raise Unverified("it is too large to check")
    colors = sorted(range(k), key=model.position)
    prices = {pair: edge_price(model, *pair) for pair in combinations(colors, 2)}
    least = min(prices.values(), default=0)
    unit = math.lcm(*{price.denominator for price in prices.values()})
    # By the last colors that are taken: the least cost, above the least penalty, of each number.
    ways: dict[tuple[int, ...], dict[int, int]] = {(): {0: 0}}
    for place, color in enumerate(colors):
        extra = {c: int((prices[c, color] - least) * unit) for c in colors[:place][-WINDOW:]}
        earlier, ways = ways, {}
        for taken, costs in earlier.items():
            if not budget.spend(5000 + 500 * len(costs)):
                raise Unfinished
            taken = tuple(c for c in taken if c in extra)
            for more, added in (((), 0), ((color,), sum(extra[c] for c in taken))):
                known = ways.setdefault(taken + more, {})
                for count, cost in costs.items():
                    if (count := count + len(more)) <= most:
                        known[count] = min(cost + added, known.get(count, cost + added))
    best = [min((w[t] for w in ways.values() if t in w), default=0) for t in range(most + 1)]
    return [Fraction(cost, unit) + least * math.comb(t, 2) for t, cost in enumerate(best)]


def least_of_people(model: Model, k: int, budget: Budget) -> Fraction:
    """Each person is a clique, and takes 1 of the weight of each of its edges."""
    shared = Counter(pair for taken in model.lists_taken for pair in combinations(taken, 2))
    for pair, people in shared.items():
        if model.weights.get(pair, 0) < people:
            ends = name_pair(model.graph, *pair)
            raise Refuted(f"the weight between {ends} is less than the {people} who take both")
    people_with = Counter(map(len, model.lists_taken))
    best = _best_cases(model, k, max(people_with, default=0), budget)
    return Fraction(sum(people * best[t] for t, people in people_with.items()))


def least_of_parts(
    model: Model,
    k: int,
    parts: list[CostlyPart],
    budget: Budget,
    check_inner: Callable[[Model, Bound], None],
) -> Fraction:
    problem, clashes = model.problem, model.problem.objective.allows_clashes
    sizes = [2, *(len(part.vertices) for part in parts)]
    best = [] if clashes else _best_cases(model, k, max(sizes), budget)
    left, total, graph = dict(model.weights), Fraction(0), problem.graph
    if len(left) > graph.m:
        graph = _graph_of(problem, list(left))
    for u, v in left if problem.rules or k == 1 else ():
        if clashes and model.leader(u) == model.leader(v):
            price: int | Fraction = 1
        elif u in model.fixed and v in model.fixed:
            price = edge_price(model, model.fixed[u], model.fixed[v])
        else:
            continue
        if price:
            total, left[u, v] = total + price * left[u, v], 0
    for number, part in enumerate(parts, 1):
        if not budget.spend(50_000 + 500 * min(len(left), len(part.vertices) ** 2)):
            raise Unfinished
        share = Fraction(part.share, problem.edges.scale)
        if part.bound is None:
            check_clique(graph, part.vertices)
            edges = list(combinations(sorted(part.vertices), 2))
        elif not clashes or part.bound.lower <= k:
            raise Refuted(f"the bound in part {number} forces no clash")
        else:
            edges = _edges_left(graph, part.vertices, left)
            check_inner(_without_clashes(model, edges), part.bound)
        taken = sorted(min(share, left[edge]) for edge in edges)
        for edge in edges:
            left[edge] -= share if share < left[edge] else left[edge]
        if clashes:
            worth = sum(taken[: 1 if part.bound else _fewest_clashes(len(part.vertices), k)])
        else:
            worth = sum(taken[:1]) * best[len(part.vertices)]
        if worth * problem.objective.scale(problem) < part.cost:
            raise Refuted(f"part {number} adds only {float(worth):.15g} to the cost")
        total += worth
    return total if clashes else total + best[2] * sum(left.values())


def _fewest_clashes(size: int, k: int) -> int:
    """Return the pairs within k classes of a clique. They are fewest when the classes are even."""
    small, larger = divmod(size, k)
    return larger * math.comb(small + 1, 2) + (k - larger) * math.comb(small, 2)


def _edges_left(graph: Graph, vertices: list[int], left: _Weights) -> list[tuple[int, int]]:
    inside = set(vertices)
    pairs = ((u, v) for u in inside for v in graph.adjacent(u).tolist() if u < v and v in inside)
    return [pair for pair in pairs if left[pair]]


def _graph_of(problem: Problem, edges: list[tuple[int, int]]) -> Graph:
    tails, heads = [u for u, _ in edges], [v for _, v in edges]
    graph = Graph.from_edges(problem.graph.n, tails, heads, problem.graph.names)
    graph.ids = problem.graph.ids
    return graph


def _without_clashes(model: Model, edges: list[tuple[int, int]]) -> Model:
    """Return the model in which the rules hold, and these edges alone must keep their gaps."""
    problem, gaps = model.problem, model.stated_gaps
    rules = [rule for rule in problem.rules if not isinstance(rule, Apart)]
    rules += [Apart(Entry(edge, (gaps[edge],)) for edge in edges)] if gaps else []
    background = problem.background._replace(construction=None)  # It implies all the edges.
    return Model.of(Problem(_graph_of(problem, edges), rules, background=background))
