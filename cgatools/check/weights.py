"""Weight certificates: no stable set outweighs ``heaviest``."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.budget import Budget
from cgatools.check import _edges
from cgatools.check.heavier import heavier_in_graph
from cgatools.check.knapsack import heavier_within
from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted, name_set, require_distinct
from cgatools.graph.graph import Graph
from cgatools.records.types import Weights


def check_weights(
    model: Model, certificate: Weights, lower: int, budget: Budget, threads: int
) -> None:
    graph, limit = model.graph, certificate.heaviest
    vertices, weights = weighted_vertices(graph, certificate, lower)
    if _is_odd_set(model, vertices, weights, limit) or _is_light_cycle(
        graph, vertices, weights, limit
    ):
        return
    inside = graph.subgraph(vertices)
    if certificate.capped and model.capacity is not None:
        sizes = np.array(model.sizes, np.int64)[vertices]
        found = heavier_within(inside, weights, sizes, model.capacity, limit, budget)
    else:
        found = heavier_in_graph(inside, weights, limit, budget, threads)
    if found is not None:
        raise too_heavy(graph, certificate, vertices[found].tolist())


def exceeds_capacities(model: Model, certificate: Weights, k: int) -> bool:
    """Return whether the weights are sizes, and more than the first k colors hold between them."""
    own, weights = model.own_capacities, certificate.weights
    if not (own and certificate.capped and 0 <= k <= len(own) and certificate.heaviest == max(own)):
        return False
    require_distinct(model.graph, (v for v, _ in weights), "the weights")
    return all(weight == model.sizes[v] for v, weight in weights) and certificate.total > sum(
        own[:k]
    )


def weighted_vertices(graph: Graph, certificate: Weights, lower: int) -> tuple[Ints, Longs]:
    """Check the arithmetic, and return the vertices of positive weight with their weights."""
    require_distinct(graph, (v for v, _ in certificate.weights), "the weights")
    if lower > certificate.lower:
        raise Refuted(
            f"a total weight of {certificate.total} at {certificate.heaviest} a color "
            f"proves {certificate.lower}, not {lower}"
        )
    vertices = np.array([v for v, weight in certificate.weights if weight], np.int32)
    return vertices, np.array([weight for _, weight in certificate.weights if weight], np.int64)


def too_heavy(graph: Graph, certificate: Weights, stable_set: list[int]) -> Refuted:
    weight = sum(map(dict(certificate.weights).__getitem__, stable_set))
    return Refuted(
        f"the stable set {name_set(graph, stable_set)} weighs {weight}, "
        f'more than "heaviest" ({certificate.heaviest})'
    )


def _is_light_cycle(graph: Graph, vertices: Ints, weights: Longs, heaviest: int) -> bool:
    """A stable set holds at most half of the vertices of a cycle, whatever its chords."""
    if int(weights.max(initial=0)) * (len(vertices) // 2) > heaviest:
        return False
    return _edges.first_non_edge(graph, vertices, np.roll(vertices, 1)) is None


def _is_odd_set(model: Model, edges: Ints, weights: Longs, heaviest: int) -> bool:
    """Edges of one color have no end in common, so they are at most half as many as all ends."""
    made = model.problem.background.construction
    if made is None or made.ends is None or model.problem.objective.allows_clashes:
        return False
    tails, heads = made.ends
    ends = len(np.union1d(tails[edges], heads[edges]))
    return int(weights.max(initial=0)) * (ends // 2) <= heaviest
