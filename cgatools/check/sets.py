"""Claims that one pass over the edges settles: stable sets, colorings, masters and cliques."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from cgatools.arrays import Ints, Longs
from cgatools.check import _edges
from cgatools.check.costs import check_cost
from cgatools.check.rules import Model, check_classes, first_overfull
from cgatools.check.verdicts import Refuted, name, name_pair, require_distinct
from cgatools.errors import counted
from cgatools.graph.coloring import colors_of, count_conflicts
from cgatools.graph.graph import Graph
from cgatools.records.types import Coloring, Master

NOISE = 1e-5
"""How far an LP solver's answer may miss a constraint before it is called false."""


def _flatten(sets: Sequence[Sequence[int]]) -> tuple[Longs, Ints]:
    cuts = np.cumsum([0, *map(len, sets)], dtype=np.int64)
    return cuts, np.fromiter(chain.from_iterable(sets), np.int32, int(cuts[-1]))


def first_unstable(graph: Graph, sets: Sequence[Sequence[int]]) -> tuple[int, str] | None:
    """Return the position of the first set that is not stable, and what is wrong with it."""
    flaw = _edges.first_unstable(graph, *_flatten(sets))
    if flaw is None:
        return None
    position, u, v = flaw
    if u == v:
        return position, f"repeats vertex {name(graph, v)}"
    return position, f"holds the edge between {name_pair(graph, u, v)}"


def check_coloring(model: Model, coloring: Coloring) -> None:
    graph, classes = model.problem.graph, coloring.classes
    uses = np.bincount(_flatten(classes)[1], minlength=graph.n)
    objective, cost = model.problem.objective, model.problem.minimized
    demands = np.ones(graph.n, np.int64)
    demands[list(model.demands)] = list(model.demands.values())
    for v in np.flatnonzero(uses > demands if objective.allows_uncolored else uses != demands)[
        :1
    ].tolist():
        fault = f"is listed {uses[v]} times" if uses[v] else "has no color"
        raise Refuted(
            f"vertex {name(graph, v)} {fault}" + f", and takes {demands[v]}" * (v in model.demands)
        )
    for color, members in enumerate(classes, 1):
        if not members and not cost and (model.problem.is_plain or color == len(classes)):
            raise Refuted(f"class {color} is empty")
    if cost and len(classes) != cost.k:
        raise Refuted(f"it has {counted(len(classes), 'color')}, but K is {cost.k}")
    check_classes(model, classes)
    if coloring.colors != len(classes):
        raise Refuted(
            f"it claims {counted(coloring.colors, 'color')}, "
            f"but has {counted(len(classes), 'class')}"
        )
    conflicts = _conflicts(model, classes)
    if conflicts != coloring.conflicts:
        flaw = first_unstable(graph, classes)
        example = f"; class {flaw[0] + 1} {flaw[1]}" if flaw else ""
        raise Refuted(
            f"it claims {counted(coloring.conflicts, 'conflict')}, but has {conflicts}{example}"
        )
    if cost:
        if not objective.allows_clashes and (flaw := first_unstable(graph, classes)):
            raise Refuted(f"class {flaw[0] + 1} {flaw[1]}")
        check_cost(model, coloring)


def _conflicts(model: Model, classes: Sequence[Sequence[int]]) -> int:
    """Return the number of edges inside classes. No class may list a vertex twice."""
    graph = model.problem.graph
    if not model.demands:
        return count_conflicts(graph, colors_of(classes, graph.n))
    if first_unstable(graph, classes) is None:
        return 0
    for color, members in enumerate(classes, 1):
        require_distinct(graph, members, f"class {color}")
    return sum(graph.subgraph(members).m for members in classes)


def check_master(model: Model, master: Master) -> Master:
    """Return the master with an objective that the fractional chromatic number cannot exceed.

    Dividing all values by the least cover of a vertex removes the LP solver's noise.
    """
    graph = model.graph
    sets, values = [s for s, _ in master.support], [x for _, x in master.support]
    if flaw := first_unstable(graph, sets) or first_overfull(model, sets):
        raise Refuted(f"set {flaw[0] + 1} of its support {flaw[1]}")
    if (least := min(values, default=0)) < 0:
        raise Refuted(f"set {values.index(least) + 1} of its support has the value {least}")
    cuts, members = _flatten(sets)
    cover = np.bincount(members, np.repeat(values, np.diff(cuts)), graph.n)
    if model.problem.objective.allows_uncolored:
        _check_shortfall(model, master, cover)
        return replace(master, core=True)  # Like a core's, it is no fractional coloring.
    shares = cover.astype(np.float64)
    for v, demand in model.demands.items():
        shares[v] = cover[v] / demand if demand else 1
    if master.core:  # It claims nothing of the other vertices, and so nothing of the graph.
        shares[np.setdiff1d(np.arange(graph.n), members)] = 1
    thinnest = float(shares.min(initial=1))
    if thinnest < 1 - NOISE:
        v = int(shares.argmin())
        due = f"its demand of {model.demand(v)}" if v in model.demands else "once"
        raise Refuted(f"vertex {name(graph, v)} is covered {cover[v]:.6g} times, less than {due}")
    total = math.fsum(values)
    if not math.isclose(master.objective, total, rel_tol=2 * NOISE, abs_tol=NOISE):
        raise Refuted(f"its objective is {master.objective}, but its values sum to {total:.9g}")
    return replace(master, objective=total / thinnest)


def _check_shortfall(model: Model, master: Master, cover: NDArray[np.number]) -> None:
    """Under ``dropped`` the values add up to at most K, and the objective is what they leave."""
    k, total = model.max_colors or 0, math.fsum(x for _, x in master.support)
    if total > k * (1 + NOISE):
        raise Refuted(f"its values sum to {total:.9g}, more than its {counted(k, 'color')}")
    sizes = np.array(model.sizes, np.float64) / model.problem.scale
    demands = np.array([model.demand(v) for v in range(model.graph.n)])
    left = math.fsum(sizes * np.maximum(0, demands - cover))
    if abs(master.objective - left) > NOISE * math.fsum(sizes * demands):
        raise Refuted(f"its objective is {master.objective}, but it leaves {left:.9g} uncovered")


def check_clique(graph: Graph, vertices: Sequence[int]) -> None:
    require_distinct(graph, vertices, "the clique")
    inside = graph.subgraph(vertices)
    for i in np.flatnonzero(inside.degrees < inside.n - 1)[:1].tolist():
        j = min(set(range(inside.n)) - {i, *inside.adjacent(i).tolist()})
        pair = name_pair(graph, vertices[i], vertices[j])
        raise Refuted(f"vertices {pair} of the clique are not adjacent")
