"""A least proximity: vertices that all clash pay at least for the best colors that so many have."""

from __future__ import annotations

import numpy as np

from cgatools.problem.constraints import LARGEST_TOTAL
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.records.types import BestCases, CostBound

WINDOW = 8
"""Colors that are more places apart, in order of position, count only the least penalty."""
MOST_COLORS = 1000
"""With more there is room to spread out, and a bound would be 0."""


def best_cases(problem: Problem, objective: Proximity, most: int) -> list[int]:
    """Return what t different colors cost at least between them, for t up to ``most`` or k.

    Dynamic programming goes along the colors, and remembers which of the last few are taken.
    """
    places, most = np.sort(problem.positions(objective.k)), min(most, objective.k)
    penalties = objective.penalties_at(abs(places[:, None] - places))
    least = int(penalties[np.triu_indices(len(places), 1)].min()) if len(places) > 1 else 0
    # Bit i of a row's number is the color i + 1 places back.
    taken = np.arange(1 << WINDOW)[:, None] >> np.arange(WINDOW) & 1
    floats_are_exact = int(penalties.max()) * most**2 <= LARGEST_TOTAL
    costs = np.full((1 << WINDOW, most + 1), np.inf, float if floats_are_exact else object)
    costs[0, 0] = 0
    for color, row in enumerate(penalties):
        back = row[:color][::-1][:WINDOW] - least
        taking = np.full_like(costs, np.inf)
        taking[:, 1:] = costs[:, :-1] + (taken[:, : len(back)] @ back)[:, None]
        both = np.stack((costs, taking), axis=1).reshape(2, 1 << WINDOW, most + 1)
        costs = both.min(axis=0)
    return [int(cost) + least * t * (t - 1) // 2 for t, cost in enumerate(costs.min(axis=0))]


def of_people(problem: Problem, objective: Proximity) -> CostBound | None:
    """Return the sum of each person's best case, if the weights count the people."""
    enrolments = problem.background.enrolments
    if enrolments is None or problem.background.weights is not None:
        return None
    starts, members = enrolments.takes
    colored_before = np.append(0, np.cumsum(problem.constraints.demands[members] > 0))
    people = np.bincount(np.diff(colored_before[starts])).tolist()
    best = best_cases(problem, objective, len(people))
    total = sum(count * cost for count, cost in zip(people, best, strict=False))
    return CostBound(total, "people", BestCases())
