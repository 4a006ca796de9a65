"""Branching certificates: every leaf of a same-or-different tree needs ``lower`` colors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from cgatools.arrays import Bits, unpack
from cgatools.budget import Budget
from cgatools.check.heavier import heavier_in_rows
from cgatools.check.verdicts import (
    Refuted,
    Unfinished,
    Unverified,
    name,
    name_pair,
    require_distinct,
)
from cgatools.check.weights import too_heavy, weighted_vertices
from cgatools.errors import InputError
from cgatools.graph.graph import DENSE_LIMIT, Graph
from cgatools.problem.problem import Problem
from cgatools.records.decode import Decoder
from cgatools.records.fields import Malformed
from cgatools.records.read import read_objects
from cgatools.records.types import Branch, Weights

WORK_PER_NODE = 100_000


@dataclass
class _Turn:
    """A branch on the path from the root, and the neighbors that its side has given to u."""

    branch: Branch
    gained: Bits
    merged: bool


class _Walk:
    """The graph of the present node of a tree that is read in preorder."""

    def __init__(self, graph: Graph, vertices: list[int]) -> None:
        self.graph = graph
        self.vertices = vertices
        self.rows = graph.subgraph(vertices).rows
        self.live = {v: i for i, v in enumerate(vertices)}
        self.places = dict(self.live)
        self.path: list[_Turn] = []
        self.complete = False

    def place(self, v: int) -> int:
        if v not in self.live:
            fate = "has been merged away" if v in self.places else 'is not among "vertices"'
            raise Refuted(f"vertex {name(self.graph, v)} {fate}")
        return self.live[v]

    def merge(self, branch: Branch) -> None:
        u, v = self.place(branch.u), self.place(branch.v)
        if u == v:
            raise Refuted(f"it branches on vertex {name(self.graph, branch.u)} and itself")
        if int(self.rows[u, v // 64]) >> v % 64 & 1:
            pair = name_pair(self.graph, branch.u, branch.v)
            raise Refuted(f"it branches on {pair}, which are adjacent")
        del self.live[branch.v]
        self.path.append(_Turn(branch, self.rows[v] & ~self.rows[u], merged=True))
        self._toggle(self.path[-1])

    def leave_leaf(self) -> None:
        """Go to the second side of the nearest branch that is still on its first."""
        while self.path and not self.path[-1].merged:
            self._toggle(self.path.pop())
        if not self.path:
            self.complete = True
            return
        turn = self.path[-1]
        self._toggle(turn)
        v = self.live[turn.branch.v] = self.places[turn.branch.v]
        turn.merged = False
        turn.gained[:] = 0
        turn.gained[v // 64] = 1 << v % 64
        self._toggle(turn)

    def _toggle(self, turn: _Turn) -> None:
        """Add the turn's edges, or take them out again."""
        u = self.places[turn.branch.u]
        self.rows[u] ^= turn.gained
        self.rows[unpack(turn.gained[None], len(self.rows))[0], u // 64] ^= np.uint64(1 << u % 64)

    def check_leaf(self, leaf: Weights, lower: int, budget: Budget, threads: int) -> None:
        vertices, weights = weighted_vertices(self.graph, leaf, lower)
        places = np.array([self.place(v) for v in vertices.tolist()], np.int32)
        found = heavier_in_rows(self.rows, places, weights, leaf.heaviest, budget, threads)
        if found is not None:
            raise too_heavy(self.graph, leaf, [self.vertices[i] for i in found])


def check_tree(
    graph: Graph,
    vertices: list[int],
    nodes: Iterable[Branch | Weights],
    lower: int,
    budget: Budget,
    threads: int,
) -> None:
    require_distinct(graph, vertices, '"vertices"')
    if len(vertices) > DENSE_LIMIT:
        raise Unverified(f"its tree is on more than {DENSE_LIMIT} vertices")
    walk = _Walk(graph, vertices)
    number = 0
    for number, node in enumerate(nodes, 1):
        if walk.complete:
            raise Refuted(f"the tree is complete after node {number - 1}, but more nodes follow")
        if not budget.spend(WORK_PER_NODE):
            raise Unfinished
        try:
            if isinstance(node, Branch):
                walk.merge(node)
            else:
                walk.check_leaf(node, lower, budget, threads)
                walk.leave_leaf()
        except Refuted as flaw:
            raise Refuted(f"at node {number} of the tree, {flaw}") from None
    if not walk.complete:
        raise Refuted(f"the tree is cut off after node {number}")


def read_nodes(graph: Graph, path: str) -> Iterator[Branch | Weights]:
    decoder = Decoder(Problem(graph))
    for fields, file, line in read_objects(path):
        try:
            yield decoder.node(fields)
        except Malformed as error:
            raise InputError(str(error), file, line) from None
