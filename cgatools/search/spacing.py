"""First fit and the start of edge weighting under gaps and demands, with any other constraints."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes
from cgatools.search._gap_weighting import GapWeighting
from cgatools.search._spacing import SpacedFit


def spaced_fit(constraints: Constraints, preferred: Classes = (), k: int = 0) -> list[list[int]]:
    """Return classes that keep the constraints, though a vertex may lack colors that fit nowhere.

    Held colors are given first, then the preferred ones that fit. With ``k``, the colors are the
    first k. A vertex that cannot have all its held colors gets no others.
    """
    k = k or constraints.palette_length or constraints.max_written_colors
    return _fit(constraints, preferred, k)[0].classes()


def squeezed(constraints: Constraints, start: Classes, k: int, seed: int) -> GapWeighting | None:
    """Return a search for k colors from what fits of the start, or None if they plainly fail."""
    allowed, demands = constraints.allowed_table(range(k)), constraints.demands
    if constraints.positions is None:
        # A color must leave room for the vertex's others. The busiest cell has hardly any choice.
        several, colors = np.flatnonzero(demands > 1), np.arange(k)
        gaps = constraints.own_gaps[several, None]
        allowed[several] &= colors // gaps + colors[::-1] // gaps + 1 >= demands[several, None]
    kept = [[v for v in members if allowed[v, color]] for color, members in enumerate(start[:k])]
    fit, stuck = _fit(constraints, kept, k)
    if stuck or (allowed.sum(axis=1) < demands).any():
        return None
    return GapWeighting(constraints, fit, allowed, seed)


def _fit(constraints: Constraints, preferred: Classes, k: int) -> tuple[SpacedFit, set[int]]:
    """Also return the vertices that cannot have their held colors."""
    fit, allowed = SpacedFit(constraints, k), constraints.allowed
    held = {v: allowed[v] for v in sorted(constraints.required)} | constraints.held
    stuck = {v for v, own in held.items() if fit.fill(v, own & allowed.get(v, own)) < len(own)}
    order = [v for v in _hardest_first(constraints) if v not in stuck]
    wishes = defaultdict(list)
    for color, members in enumerate(preferred):
        for v in members:
            if constraints.may_take(v, color):
                wishes[v].append(color)
    for v in filter(wishes.__contains__, order):
        fit.fill(v, wishes[v])
    for v in order:
        fit.fill(v, allowed.get(v))
    return fit, stuck


def _hardest_first(constraints: Constraints) -> list[int]:
    """Short lists go first, then wide own spans, large sizes, and deep cores."""
    graph, allowed = constraints.graph, constraints.allowed
    choices = np.full(graph.n, np.inf)
    choices[list(allowed)] = [len(colors) for colors in allowed.values()]
    spans = (constraints.demands - 1) * constraints.own_gaps
    sizes = constraints.sizes * (constraints.capacity is not None)
    order: list[int] = np.lexsort((-np.argsort(graph.peeling[0]), -sizes, -spans, choices)).tolist()
    return order
