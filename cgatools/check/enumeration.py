"""Enumeration certificates: no k of the sets that could be classes cover the weighted vertices.

Make each class of a k-coloring maximal. It meets every clique of k vertices. If none that does so
weighs more than ``heaviest``, each weighs at least the total less k - 1 times that.
"""

from __future__ import annotations

from itertools import chain

import numpy as np

from cgatools.budget import Budget
from cgatools.check._cover import Covers, Sets
from cgatools.check.sets import check_clique
from cgatools.check.verdicts import Refuted, Unfinished, Unverified, require_distinct
from cgatools.check.weights import too_heavy
from cgatools.errors import counted
from cgatools.graph.graph import Graph
from cgatools.records.types import LARGEST_INTEGER, Enumeration

MOST_VERTICES = 5000
MOST_MEMBERS = 30_000_000
"""Of all the listed sets together."""


def check_enumeration(graph: Graph, certificate: Enumeration, lower: int, budget: Budget) -> None:
    given, k = certificate.weights, lower - 1
    vertices = np.array([v for v, _ in given.weights], np.int32)
    require_distinct(graph, vertices.tolist(), "the weights")
    if lower > len(vertices):
        raise Refuted(
            f"its {counted(len(vertices), 'vertex')} cannot need {counted(lower, 'color')}"
        )
    if k < 1:
        return
    if len(vertices) > MOST_VERTICES or max(given.total, k * given.heaviest) > LARGEST_INTEGER:
        raise Unverified("it is too large to check")
    place = {v: i for i, v in enumerate(vertices.tolist())}
    for clique in certificate.cliques:
        check_clique(graph, clique)
        if len(clique) != k or not all(v in place for v in clique):
            raise Refuted(f"each of its cliques must have {k} of the weighted vertices")
    cliques = np.array([[place[v] for v in q] for q in certificate.cliques], np.int32).reshape(
        -1, k
    )
    weights = np.array([weight for _, weight in given.weights], np.int64)

    floor = min(given.total - (k - 1) * given.heaviest, given.heaviest + 1)
    sets = Sets(graph.subgraph(vertices), weights, cliques, floor, MOST_MEMBERS)
    if not sets.run(budget):
        raise Unfinished if budget.exhausted else Unverified("it has too many sets to list")
    for members in sets.found:
        if weights[members].sum() > given.heaviest:
            raise too_heavy(graph, given, vertices[members].tolist())
    flat = np.fromiter(chain.from_iterable(sets.found), np.int32)
    cuts = np.cumsum([0, *map(len, sets.found)], dtype=np.int64)
    exists = Covers(flat, cuts, weights, given.heaviest).run(k, given.total, budget)
    if exists is None:
        raise Unfinished if budget.exhausted else Unverified("its search goes too deep")
    if exists:
        raise Refuted(f"{k} of the sets that it lists cover all its vertices")
