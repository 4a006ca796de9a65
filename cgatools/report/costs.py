"""A cost and its bound, in words."""

from __future__ import annotations

from cgatools.problem.problem import Problem
from cgatools.records.costs import written_cost
from cgatools.records.standing import Standing


def cost_so_far(problem: Problem, standing: Standing) -> str:
    """Return a line such as "clashes 5, at least 3, with 15 colors"."""
    assert problem.minimized is not None and standing.cost_bound is not None
    name, k, least = problem.minimized.name, problem.minimized.k, standing.cost_bound.least_cost
    if standing.coloring is None:
        return f"no coloring found with {k:,} colors"
    cost = written_cost(standing.coloring.cost, problem)
    return f"{name} {cost:,}, at least {written_cost(least, problem):,}, with {k:,} colors"
