"""The certificates that rest on gaps: spans, bands, and SAT proofs of the order encoding.

docs/certificates.md defines them. The solver has code of its own for them.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.budget import Budget
from cgatools.check.rules import Model
from cgatools.check.sat import MOST_PAIRS, TOO_LARGE, check_proof_file
from cgatools.check.sets import check_clique
from cgatools.check.verdicts import (
    Refuted,
    Unfinished,
    Unverified,
    name,
    name_pair,
    require_distinct,
)
from cgatools.errors import counted
from cgatools.problem.rules.palette import Palette
from cgatools.records.types import Banded, Refutation, Span


def check_span(model: Model, certificate: Span, lower: int, budget: Budget) -> None:
    """Return if the clique's colors reach further than ``lower`` - 1 colors do."""
    graph, widths = model.graph, dict(certificate.widths)
    check_clique(graph, [v for v, _ in certificate.widths])
    if not budget.spend(500 * len(widths) ** 2):
        raise Unfinished
    k, stated = _colors_ruled_out(model, lower), _stated_positions(model)
    shared = len(set(stated)) < len(stated)

    def step(gap: int) -> int:
        """A gap of 1 asks only for distinct colors, which may share a position."""
        return gap if gap > 1 else int(not shared)

    for v, width in widths.items():
        if model.demand(v) > 1 and width > step(model.own_gaps.get(v, 1)):
            raise Refuted(f"the width of vertex {name(graph, v)} is above its own gap")
    for u, v in combinations(sorted(widths), 2):
        if widths[u] + widths[v] > 2 * step(model.gaps.get((u, v), 1)):
            raise Refuted(f"the widths of vertices {name_pair(graph, u, v)} do not fit their gap")
    ends = sorted(width for v, width in widths.items() for _ in range(min(2, model.demand(v))))
    if len(ends) < 2:
        raise Refuted("its vertices take fewer than two colors")
    halves = 2 * sum(width * model.demand(v) for v, width in widths.items()) - sum(ends[-2:])
    reach = max(stated[:k]) - min(stated[:k]) if stated[:k] else k - 1
    if halves <= 2 * reach:
        raise Refuted(
            f"its vertices need a span of only {-(-halves // 2)}, "
            f"which fits in {counted(k, 'color')}"
        )


def check_bands(model: Model, certificate: Banded, lower: int) -> None:
    """Return if the inner bound, should it hold, leaves too few bands in ``lower`` - 1 colors."""
    gap, k = certificate.gap, _colors_ruled_out(model, lower)
    if gap < 2 or len(model.gaps) < model.graph.m or gap > min(model.gaps.values(), default=0):
        raise Refuted("its gap must be at least 2, and no edge may have a narrower one")
    positions = sorted(_stated_positions(model)[:k])
    start, bands = 0, 0 if positions else -(-k // gap)
    while start < len(positions):
        start, bands = bisect_left(positions, positions[start] + gap), bands + 1
    if bands >= certificate.bound.lower:
        raise Refuted(
            f"with {counted(k, 'color')} there can be {counted(bands, 'band')}, "
            "which its inner bound does not rule out"
        )


def _stated_positions(model: Model) -> list[int]:
    return [at for palette in model.rules(Palette) for at in palette.positions or ()]


def _colors_ruled_out(model: Model, lower: int) -> int:
    """There are no colors beyond the palette's."""
    return max(0, min([lower - 1, *(len(palette.names) for palette in model.rules(Palette))]))


def check_order_refutation(
    model: Model, certificate: Refutation, lower: int, path: str, budget: Budget
) -> None:
    """Return if the proof in ``path`` shows that ``lower`` - 1 colors are too few."""
    vertices, k = certificate.vertices, _colors_ruled_out(model, lower)
    require_distinct(model.graph, vertices, "its vertices")
    if not vertices or not all(map(model.demand, vertices)):
        raise Refuted("it must list vertices, and only such as take a color")
    if (variables := sum(map(model.demand, vertices)) * (k + 1)) > MOST_PAIRS:
        raise Unverified(TOO_LARGE)
    colors = sorted(range(k), key=model.position)
    if certificate.clique:
        steps = [model.position(b) - model.position(a) for a, b in pairwise(colors)]
        for v in vertices:
            if v in model.held or not all(model.may_take(v, color) for color in colors):
                raise Refuted(f"it uses the mirror, and vertex {name(model.graph, v)} has a list")
        if steps != steps[::-1]:
            raise Refuted("it uses the mirror, and the colors' positions are not symmetric")
    clauses = order_formula(model, vertices, colors, bool(certificate.clique))
    check_proof_file(variables, clauses, path, budget)


def order_formula(
    model: Model, vertices: list[int], colors: list[int], mirror: bool
) -> Iterator[Ints]:
    """Yield matrices with a clause in each row. ``colors`` are in order of position."""
    k, positions = len(colors), [model.position(color) for color in colors]
    places, starts, start = np.arange(k), {}, 1
    for v in vertices:  # The variable y(i, p) is the start of copy i, plus p.
        starts[v] = range(start, start := start + model.demand(v) * (k + 1), k + 1)

    @cache
    def beyond(gap: int) -> Longs:
        if gap <= 1:
            return places + 1
        return np.array([bisect_left(positions, at + gap) for at in positions], int)

    def rows(*columns: Longs | int) -> Ints:
        return np.column_stack(columns).astype(np.int32)

    if mirror:
        yield rows(-(starts[vertices[0]][0] + (k + 1) // 2))
    for v, copies in starts.items():
        barred = np.array([p for p in range(k) if not model.may_take(v, colors[p])], int)
        for y in copies:
            yield from (rows(y), rows(-(y + k)), rows(y + places, -(y + places + 1)))
            yield rows(-(y + barred), y + barred + 1)
        for y, z in pairwise(copies):
            yield rows(-(y + places), z + beyond(model.own_gaps.get(v, 1)))
        for color in model.held.get(v, ()) if len(copies) > 1 else ():
            if color >= k:
                yield rows(-copies[0])
                continue
            p = colors.index(color)
            yield from (rows(-(copies[0] + p + 1)), rows(copies[-1] + p))
            yield from (rows(y + p, -(z + p + 1)) for y, z in pairwise(copies))
        for u in model.graph.adjacent(v).tolist():
            if u > v and u in starts:
                high = beyond(model.gaps.get((v, u), 1))
                for y, z in product(*sorted((copies, starts[u]), key=lambda own: own[0])):
                    yield rows(-(y + places), y + high, -(z + places), z + high)
