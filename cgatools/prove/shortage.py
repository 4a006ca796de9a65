"""Vertices that need more colors, or more room, than their lists leave them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice, takewhile

import numpy as np

from cgatools.budget import Budget
from cgatools.problem.constraints import Constraints
from cgatools.records.types import Bound, Clique, Weights

_LARGEST_CLIQUE = 300  # The matching recurses.


def of_clique(constraints: Constraints, vertices: list[int]) -> Bound:
    return Bound(
        constraints.colors_needed(vertices, len(vertices)), "clique", Clique(sorted(vertices))
    )


def of_single_vertices(constraints: Constraints) -> Bound:
    """Return the bound from the vertex whose first color is highest."""
    largest = [int(constraints.sizes.argmax())] if constraints.graph.n else []
    singles = (
        of_clique(constraints, [v])
        for v in chain(largest, constraints.allowed, constraints.forbidden)
    )
    return max(singles, key=lambda bound: bound.lower, default=Bound.of_clique([]))


def of_total_sizes(constraints: Constraints, budget: Budget) -> Iterator[Bound]:
    """Yield bounds from the total size of the vertices that one list confines, and of them all.

    For a list, each color counts as having the largest capacity.
    """
    sizes, capacity, allowed = constraints.sizes, constraints.capacity, constraints.allowed
    if not capacity:
        return
    for colors in [*sorted(set(allowed.values()), key=lambda c: (len(c), sorted(c))), None]:
        if colors is None:
            confined = np.arange(len(sizes))
        elif budget.spend(200 * len(allowed)):
            confined = np.array([v for v, own in allowed.items() if own <= colors])
        else:
            continue
        confined = confined[np.argsort(-sizes[confined], kind="stable")]
        totals = sizes[confined].cumsum()
        # The largest few may need as many classes as all do, and are easier to name.
        classes = -(-int(totals[-1]) // capacity) if len(totals) else 0
        if colors is not None:
            classes = min(classes, len(colors) + 1)
            confined = confined[: totals.searchsorted((classes - 1) * capacity, "right") + 1]
        pairs = [(v, int(sizes[v])) for v in sorted(confined.tolist()) if sizes[v]]
        lower = constraints.colors_needed((v for v, _ in pairs), classes)
        if colors is None and constraints.capacities is not None and pairs:
            lower = max(lower, 1 + int(constraints.capacities.cumsum().searchsorted(totals[-1])))
        yield Bound(lower, "weights", Weights(pairs, capacity, capped=True))


def listed_cliques(constraints: Constraints, budget: Budget) -> Iterator[list[int]]:
    """Yield cliques of vertices with lists, each grown by the vertex that adds fewest colors."""
    graph, allowed = constraints.graph, constraints.allowed
    for v in sorted(allowed, key=lambda v: (len(allowed[v]), v)):
        if not budget.spend(5000 + 50 * int(graph.degrees[v])):
            return
        clique, colors = [v], allowed[v]
        common = set(graph.adjacent(v).tolist()) & allowed.keys()
        while common and len(clique) < _LARGEST_CLIQUE:
            if not budget.spend(2000 + len(common) * (300 + 20 * len(colors))):
                return
            u = min((len(allowed[u] - colors), u) for u in common)[1]
            clique, colors = [*clique, u], colors | allowed[u]
            common.intersection_update(graph.adjacent(u).tolist())
        yield clique


def hall_violator(constraints: Constraints, clique: list[int], k: int, budget: Budget) -> list[int]:
    """Return part of the clique that has fewer colors below k than vertices, or else nothing."""
    clique = clique[:_LARGEST_CLIQUE]
    budget.spend(10_000 + 300 * len(clique) ** 2)
    below = {v: takewhile(lambda color: color < k, constraints.colors_open_to([v])) for v in clique}
    lists = {v: list(islice(colors, len(clique))) for v, colors in below.items()}
    holders: dict[int, int] = {}

    def place(v: int, tried: set[int]) -> bool:
        for color in sorted(lists[v], key=holders.__contains__):
            if color not in tried:
                tried.add(color)
                if color not in holders or place(holders[color], tried):
                    holders[color] = v
                    return True
        return False

    for v in sorted(clique, key=lambda v: len(lists[v])):
        tried: set[int] = set()
        if not place(v, tried):
            return [v, *(holders[color] for color in tried)]
    return []
