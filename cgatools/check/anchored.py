"""Anchored certificates: a plain bound on the graph with a vertex for each color."""

from __future__ import annotations

from cgatools.budget import Budget
from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted, Unfinished, Unverified
from cgatools.errors import counted
from cgatools.graph.anchors import anchored_names
from cgatools.graph.graph import Graph
from cgatools.records.types import Anchored

MOST_PAIRS = 20_000_000
"""Of a color and a vertex or another color."""


def anchored_graph(model: Model, certificate: Anchored, lower: int, budget: Budget) -> Graph:
    """Return the graph of the inner bound, having checked that its bound would prove this one."""
    graph, colors, n = model.graph, certificate.colors, model.graph.n
    _check_colors(model, colors, lower - 1)
    if certificate.bound.lower <= len(colors):
        raise Refuted(f"its inner bound does not rule out its {counted(len(colors), 'color')}")
    if (n + len(colors)) * len(colors) > MOST_PAIRS:
        raise Unverified("it is too large to check")
    if not budget.spend(200 * (n + len(colors)) * len(colors)):
        raise Unfinished
    left = [sum(model.may_take(v, c) << i for i, c in enumerate(colors)) for v in range(n)]
    forced = {v: mask for v, mask in enumerate(left) if mask.bit_count() == 1}
    while forced:
        changed = set()
        for v, mask in forced.items():
            for u in graph.adjacent(v).tolist():
                if left[u] & mask:
                    left[u] &= ~mask
                    changed.add(u)
        forced = {u: left[u] for u in changed if left[u].bit_count() == 1}
    tails, heads = (ends.tolist() for ends in graph.edges())
    for i in range(len(colors)):
        barred = [*(v for v in range(n) if not left[v] >> i & 1), *range(n, n + i)]
        tails += barred
        heads += [n + i] * len(barred)
    return Graph.from_edges(n + len(colors), tails, heads, anchored_names(graph.names, colors))


def _check_colors(model: Model, colors: list[int], k: int) -> None:
    """Require all k colors.

    Of those that no list names, it is enough to have one for each vertex that could take them,
    or one more than any degree.
    """
    given, named = set(colors), {color for color in model.listed_colors() if color < k}
    if len(given) < len(colors) or not all(0 <= color < k for color in colors):
        raise Refuted(f"its colors must be distinct, and from 1 to {k}")
    free = model.graph.n - len(model.allowed)
    alike = min(k - len(named), free, int(model.graph.degrees.max(initial=0)) + 1)
    if not named <= given or len(given - named) < alike:
        raise Refuted(f"it leaves out some of the {counted(k, 'color')} that it claims to rule out")
