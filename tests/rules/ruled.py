"""Small graphs under every mix of rules, and brute force for them."""

from fractions import Fraction
from itertools import product
from random import Random

import numpy as np

from cgatools.graph.generate import from_pairs
from cgatools.problem.objective import Balanced, Objective
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.lists import Allowed, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes

MIXES = list(product([False, True], repeat=6))


def ruled_problem(seed, own_capacities=False, most=8):
    """The seed also chooses which of the six rules apply."""
    rng = Random(seed)
    preset, allowed, forbidden, palette, capacity, balance = MIXES[seed % len(MIXES)]
    n, density, k = rng.randint(1, most), rng.random() * 0.8, rng.randint(2, 5)
    pairs = [(u, v) for u in range(n) for v in range(u) if rng.random() < density]

    def lists(wanted, share, sizes):
        chosen = [v for v in range(n) if wanted and rng.random() < share]
        return {v: frozenset(rng.sample(range(k), min(k, rng.choice(sizes)))) for v in chosen}

    stated = {
        Preset: lists(preset, 0.2, [1]),
        Allowed: lists(allowed, 0.7, [2, 2, 3]),
        Forbidden: lists(forbidden, 0.4, [1, 1, 2]),
    }
    rules = [listed(kind, table) for kind, table in stated.items()]
    rules.append(Sizes.of(np.array([rng.choice([0, 1, 2, 3, 3, 4, 5]) for _ in range(n)])))
    rules += [Capacity(Fraction(rng.randint(4, 10)))] * capacity
    own = [rng.choice([None, *map(Fraction, (2, 3, 5, 6, 8, 11))]) for _ in range(k)]
    names = [f"c{color}" for color in range(k)]
    rules += [Palette(names, own if own_capacities else None)] * palette
    return Problem(from_pairs(n, pairs), rules, Balanced() if balance else Objective())


def listed(kind, table):
    return kind(Entry((v,), tuple(colors)) for v, colors in table.items())


def colorings(problem, k, vertices=None):
    """Every coloring that keeps the rules with colors below k."""
    graph, rules = problem.graph, problem.constraints
    vertices = list(range(graph.n) if vertices is None else vertices)
    capacities = rules.capacities_of(range(k))

    def extend(colors):
        if len(colors) == len(vertices):
            yield colors
            return
        v = vertices[len(colors)]
        for color in range(k):
            members = [u for u in colors if colors[u] == color]
            if (
                color in rules.allowed.get(v, [color])
                and color not in rules.forbidden.get(v, [])
                and not set(members) & set(graph.adjacent(v).tolist())
                and sum(rules.sizes[u] for u in [v, *members]) <= capacities[color]
            ):
                yield from extend(colors | {v: color})

    return extend({})


def least_colors(problem):
    """The optimum, or None if the rules cannot be kept."""
    graph, rules = problem.graph, problem.constraints
    hardest = sorted(
        range(graph.n), key=lambda v: (not rules.is_oversize(v), v not in rules.allowed)
    )
    most = rules.palette_length or 5 + graph.n
    return next((k for k in range(most + 1) if next(colorings(problem, k, hardest), None)), None)
