"""Branch-and-price, after Mehrotra and Trick, "A column generation approach for graph coloring".

Two vertices that are not adjacent either share a color, and can be merged, or do not, and can be
joined by an edge. Both cases are again graphs to color. A case is closed only by integer weights
that exact pricing has verified, so nothing rests on floating point.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from cgatools.arrays import Bits, Ints, Longs, holding, pack, set_members, unpack
from cgatools.budget import Budget
from cgatools.colgen.integer import coloring_from
from cgatools.colgen.master import greedy_cover
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.stop import round_up
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.graph.coloring import count_colors
from cgatools.graph.graph import Graph
from cgatools.records.types import Branch, Weights

_ROUNDS = 16  # Of column generation at a node, before it branches anyway.
_LEAST_ROUNDS = 6  # Before these, duals that fall short of k say too little to give up on.
_PRICING_MOVES = 20  # For each vertex. A node differs little from its parent, so few are enough.
_INHERITED = 3  # Columns for each vertex. Every open node keeps its own.
_SETUP_WORK, _WORK_PER_PAIR = 500_000, 10  # Of building a node's graph and pool.
_WORK_PER_SCORE, _PRODUCTS_PER_WORK = 25, 20  # Of choosing a pair, for each that there is.
_TIE = 1e-3  # Added to values and weights of 0, so that other things decide among them.
_PRODUCT = 10**9  # Multiplications to choose a pair. No time limit can interrupt them.


@dataclass(frozen=True)
class Leaf:
    """Weights as arrays, which take a tenth of the room in a large tree."""

    vertices: Ints
    weights: Longs
    heaviest: int

    def expanded(self, names: Ints) -> Weights:
        pairs = zip(names[self.vertices].tolist(), self.weights.tolist(), strict=True)
        return Weights(list(pairs), self.heaviest)


@dataclass(frozen=True)
class _Node:
    """A case, with its parent's master. ``homes`` says where each of the root's vertices is now."""

    adjacency: Bits
    homes: Ints
    master: WarmStart

    @property
    def names(self) -> Ints:
        """Its vertices as the root numbers them."""
        return self.master.vertices


class BranchAndPrice:
    """Decides whether k colors are enough, depth first and the merged case first.

    Merging what the master already puts together is a dive toward a coloring, so each node also
    rounds its master, and ``found`` hears of each coloring better than those before.
    """

    def __init__(
        self, root: Relaxation, k: int, rng: Random, found: Callable[[Ints], None]
    ) -> None:
        self.tree: list[Branch | Leaf] = []
        self._k = k
        self._rng = rng
        self._found = found
        self._fewest = root.graph.n + 1
        everyone = np.arange(root.graph.n, dtype=np.int32)
        self._open = [
            _Node(root.graph.rows, everyone, replace(_handed_on(root), vertices=everyone))
        ]

    def refute(self, budget: Budget) -> bool:
        """Search on, and return whether ``tree`` now proves that k colors are too few."""
        while self._open and self._fewest > self._k and not budget.exhausted:
            node = self._open[-1]
            relaxation = self._relax(node, budget)
            certificate = self._bound(relaxation, budget)
            if certificate is not None:
                vertices, weights = np.array(certificate.weights).T
                self.tree.append(Leaf(node.names[vertices], weights, certificate.heaviest))
                self._open.pop()
            elif not budget.exhausted and not self._round(node, relaxation):
                u, v = _branching_pair(relaxation, budget)
                if budget.halted:
                    break
                self.tree.append(Branch(int(node.names[u]), int(node.names[v])))
                parent = replace(node, master=_handed_on(relaxation))
                self._open[-1:] = [_joined(parent, u, v), _merged(parent, u, v)]
        return not self._open

    def _relax(self, node: _Node, budget: Budget) -> Relaxation:
        n = len(node.names)
        starts, neighbors = set_members(node.adjacency)
        graph = Graph(starts.astype(np.int64), neighbors)
        budget.spend(_SETUP_WORK + _WORK_PER_PAIR * n * n)
        return Relaxation(Subproblem(graph, node.names), self._rng, node.master)

    def _bound(self, relaxation: Relaxation, budget: Budget) -> Weights | None:
        """Return weights that close the case, if column generation finds any."""
        k, n = self._k, relaxation.graph.n
        if 2 * relaxation.graph.m == n * (n - 1) and n > k:
            return Weights([(v, 1) for v in range(n)], 1)
        for done in range(1, _ROUNDS + 1):
            if budget.halted:
                break
            relaxation.ascend(budget)
            if relaxation.value < k or budget.halted:
                break
            relaxation.price(budget, _PRICING_MOVES)
            if round_up(relaxation.estimate) > k:
                certificate = relaxation.prove(k + 1, budget)
                if certificate is not None and certificate.lower > k:
                    return certificate
            elif done >= _LEAST_ROUNDS and relaxation.duals.sum() < k:
                break
        return None

    def _round(self, node: _Node, relaxation: Relaxation) -> bool:
        """Turn the master into a coloring, and return whether it has at most k colors."""
        n = relaxation.graph.n
        colors = np.arange(n, dtype=np.int32)
        if n > self._k:
            columns = relaxation.pool.rows
            colors = coloring_from(columns[greedy_cover(columns, relaxation.values + _TIE)], n)
        if count_colors(colors) < self._fewest:
            self._fewest = count_colors(colors)
            self._found(colors[node.homes])
        return self._fewest <= self._k


def _handed_on(relaxation: Relaxation) -> WarmStart:
    return relaxation.warm_start().best(_INHERITED * relaxation.graph.n)


def _branching_pair(relaxation: Relaxation, budget: Budget) -> tuple[int, int]:
    """Return the heavy pair that the master most nearly half puts together."""
    n = relaxation.graph.n
    most = min(_PRODUCT // n**2, int(np.count_nonzero(relaxation.values)))
    used = np.argsort(-relaxation.values, kind="stable")[:most]
    budget.spend(n * n * (_WORK_PER_SCORE + most / _PRODUCTS_PER_WORK))
    members = unpack(relaxation.pool.rows[used], n).astype(np.float64)
    # Whole numbers make the product exact, whatever order the processor adds in.
    together = (members.T * np.rint(relaxation.values[used] * 1024)) @ members / 1024
    weight = relaxation.duals[:, None] + relaxation.duals
    score = np.maximum(np.minimum(together, 1 - together), _TIE) * (weight + _TIE)
    score[unpack(relaxation.graph.rows, n) | np.tri(n, dtype=np.bool_)] = -1
    return divmod(int(score.argmax()), n)


def _joined(node: _Node, u: int, v: int) -> _Node:
    """Return the case in which u and v are adjacent. A column with both becomes two."""
    n = len(node.names)
    adjacency = unpack(node.adjacency, n)
    adjacency[u, v] = adjacency[v, u] = True
    both = holding(node.master.columns, u) & holding(node.master.columns, v)
    members = unpack(node.master.columns, n)
    without_u = members[both]
    without_u[:, u] = members[both, v] = False
    values = np.concatenate((node.master.values / (1 + both), node.master.values[both] / 2))
    columns = pack(np.concatenate((members, without_u)))
    return _Node(pack(adjacency), node.homes, replace(node.master, columns=columns, values=values))


def _merged(node: _Node, u: int, v: int) -> _Node:
    """Return the case in which v, the later vertex, has become part of u."""
    n = len(node.names)
    stays = np.arange(n) != v
    adjacency = unpack(node.adjacency, n)
    adjacency[u] = adjacency[:, u] = adjacency[u] | adjacency[v]
    members = unpack(node.master.columns, n)
    members[:, u] = (members[:, u] | members[:, v]) & ~(members & adjacency[u]).any(axis=1)
    duals = node.master.duals.copy()
    duals[u] += duals[v]
    homes = np.where(node.homes == v, u, node.homes - (node.homes > v)).astype(np.int32)
    master = WarmStart(node.names[stays], pack(members[:, stays]), node.master.values, duals[stays])
    return _Node(pack(adjacency[stays][:, stays]), homes, master)
