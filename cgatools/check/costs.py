"""Recounts a coloring's cost, with none of the solver's arithmetic."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted
from cgatools.problem.costs.clashes import Clashes
from cgatools.problem.costs.dropped import Dropped
from cgatools.problem.costs.proximity import Proximity
from cgatools.records.types import Coloring


def penalty(objective: Proximity, distance: int) -> Fraction:
    penalties = objective.penalties
    return penalties[max(0, distance - 1)] if distance <= len(penalties) else Fraction(0)


def edge_price(model: Model, color: int, other: int) -> int | Fraction:
    """Return what a unit of weight costs between two colors."""
    if isinstance(objective := model.problem.objective, Proximity):
        return penalty(objective, abs(model.position(color) - model.position(other)))
    return int(objective.allows_clashes and color == other)


def recount(model: Model, classes: Sequence[Sequence[int]]) -> Fraction:
    """Return the cost of a coloring that counts, in the user's own units."""
    problem, objective = model.problem, model.problem.objective
    colors = model.colors_by_vertex(classes)
    if isinstance(objective, Clashes):
        weights, gaps = model.weights, model.stated_gaps
        near = (
            (model.too_close(colors[u], colors[v], gaps.get((u, v), 1)), w)
            for (u, v), w in weights.items()
        )
        return Fraction(sum(pairs * weight for pairs, weight in near if pairs))
    if isinstance(objective, Proximity):
        places = [sorted(map(model.position, own)) for own in colors]
        reach = len(objective.penalties)
        by_distance: dict[int, int | Fraction] = defaultdict(int)
        for (u, v), weight in model.weights.items():
            for at in places[u]:
                first, end = bisect_left(places[v], at - reach), bisect_right(places[v], at + reach)
                for other in places[v][first:end]:
                    by_distance[abs(at - other)] += weight
        return Fraction(sum(penalty(objective, d) * total for d, total in by_distance.items()))
    sizes = problem.sizes.tolist()
    if isinstance(objective, Dropped):
        lacking = (model.demand(v) - len(own) for v, own in enumerate(colors))
        return Fraction(sum(map(mul, sizes, lacking)), problem.scale)
    loads = [sum(sizes[v] for v in members) for members in classes]
    return Fraction(sum(load * load for load in loads), problem.scale**2)


def check_cost(model: Model, coloring: Coloring) -> None:
    problem = model.problem
    cost, claimed = (
        recount(model, coloring.classes),
        Fraction(coloring.cost, problem.objective.scale(problem)),
    )
    if cost != claimed:
        raise Refuted(f"it claims a cost of {float(claimed):.15g}, but costs {float(cost):.15g}")
