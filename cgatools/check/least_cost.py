"""Sends each ``least_cost`` to the check for its kind of certificate."""

from __future__ import annotations

import math
from fractions import Fraction

from cgatools.budget import Budget
from cgatools.check.bounds import ProofFiles, check_bound
from cgatools.check.cheapest import cheapest
from cgatools.check.parts import least_of_parts, least_of_people
from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted, Unverified, name
from cgatools.check.weights import check_weights
from cgatools.problem.costs.clashes import Clashes
from cgatools.problem.costs.dropped import Dropped
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.objective import Cost
from cgatools.records import types as t


def check_cost_bound(
    model: Model, bound: t.CostBound, budget: Budget, threads: int, proofs: ProofFiles
) -> None:
    """Return if the certificate proves the least cost; else raise ``Refuted`` or ``Unverified``."""
    problem = model.problem
    claimed = Fraction(bound.least_cost, problem.objective.scale(problem))

    def check_inner(inner_model: Model, inner: t.Bound) -> None:
        check_bound(inner_model, inner, budget, threads, proofs)

    match bound.certificate, problem.objective:
        case t.Parts(parts), Clashes(k) | Proximity(k):
            proved = least_of_parts(model, k, parts, budget, check_inner)
        case t.BestCases(), Proximity(k):
            proved = least_of_people(model, k, budget)
        case t.EvenLoads(loads), Imbalance(k):
            proved = _least_of_loads(model, k, loads)
        case t.Uncovered(weights, scale), Dropped(k):
            proved = _least_dropped(model, k, weights, scale)
            check_weights(model, weights, 0, budget, threads)
        case t.FullSearch(), Cost() as cost:
            proved = cheapest(model, cost, claimed, budget)
        case None, _ if bound.least_cost > 0:
            raise Unverified("it has no certificate that this version knows")
        case None, _:
            return
        case _:
            raise Refuted(f"a bound of method {bound.method} says nothing of this cost")
    if claimed > proved:
        raise Refuted(f"it proves a cost of {float(proved):.15g}, not {float(claimed):.15g}")


def _least_dropped(model: Model, k: int, weights: t.Weights, scale: int) -> Fraction:
    """What k classes cannot carry is dropped, and its sizes are at least its weight over scale."""
    unit = model.problem.scale
    for v, weight in weights.weights:
        if weight * unit > scale * model.sizes[v]:
            raise Refuted(f'vertex {name(model.graph, v)} weighs more than "scale" times its size')
    total = sum(weight * model.demand(v) for v, weight in weights.weights)
    left = Fraction(max(0, total - k * weights.heaviest), scale)
    return Fraction(math.ceil(left * unit), unit)


def _least_of_loads(model: Model, k: int, loads: list[int]) -> Fraction:
    """Squares are convex, so loads are the most even if moving one unit cannot improve them."""
    total = sum(size * model.demand(v) for v, size in enumerate(model.sizes))
    unit = math.gcd(*model.sizes) or 1
    if len(loads) != k or sum(loads) != total or any(load % unit for load in loads):
        raise Refuted(f"its loads are not {k} that the sizes could add up to")

    def is_most_even(least: list[int], most: list[int]) -> bool:
        givers = [load for load, low in zip(loads, least, strict=True) if load > low]
        takers = [load for load, high in zip(loads, most, strict=True) if load + unit <= high]
        return max(givers, default=0) <= min(takers, default=total) + unit

    largest, fixed = [*sorted(model.sizes, reverse=True), *[0] * k][:k], [0] * k
    for v, color in model.fixed.items():
        fixed[color] += model.sizes[v]
    capacities = [total if most is None else most for most in map(model.capacity_of, range(k))]
    if not (is_most_even(largest, [total] * k) or is_most_even(fixed, capacities)):
        raise Refuted("loads could be more even than those that it lists")
    return Fraction(sum(load * load for load in loads), model.problem.scale**2)
