"""An induced subgraph on which columns are generated. A bound on it holds for the whole graph."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cgatools.arrays import Bits, Floats, Ints, pack, pack_sets
from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.colgen.rows import Rows
from cgatools.colgen.stop import MASTER_LIMIT
from cgatools.errors import InputError
from cgatools.graph.coloring import numbered_by_size
from cgatools.graph.graph import Graph
from cgatools.graph.reduce import Reduction, reduce
from cgatools.problem.constraints import Constraints, SizeLimit
from cgatools.problem.problem import Problem
from cgatools.records.types import Bound, Duals, Master, Weights
from cgatools.search.greedy import restore

CORE_LIMIT = 2000
"""Pricing could not keep up with a larger core, so it is cut down unless the master is the goal."""


@dataclass(frozen=True)
class Subproblem:
    """A graph whose columns are its stable sets that keep the ``limit``, if there is one.

    Its vertex i is ``vertices[i]`` of the whole graph. With a ``reduction``, its k-colorings
    extend to the whole graph.
    """

    graph: Graph
    vertices: Ints
    limit: SizeLimit | None = None
    reduction: Reduction | None = None
    asked: Rows | None = None
    """The rows of its master, where they ask for other than a single cover."""

    @cached_property
    def rows(self) -> Rows:
        return Rows.covering(self.graph.n) if self.asked is None else self.asked

    @classmethod
    def whole(cls, constraints: Constraints) -> Subproblem:
        graph = constraints.graph
        rows = Rows.covering(graph.n, constraints.demands)
        return cls(graph, np.arange(graph.n, dtype=np.int32), constraints.size_limit, asked=rows)

    @classmethod
    def for_cost(cls, problem: Problem) -> Subproblem:
        """Return the whole graph with the master of ``dropped``, in the user's units."""
        constraints = problem.constraints
        prices = constraints.sizes / problem.scale
        rows = Rows(constraints.demands.astype(np.float64), prices, constraints.max_colors)
        return replace(cls.whole(constraints), asked=rows)

    @classmethod
    def of(cls, constraints: Constraints, k: int, max_vertices: int, budget: Budget) -> Subproblem:
        """Return the core that decides whether k colors are enough, or its deepest vertices.

        Under constraints a free color may be full or forbidden, so the core is the whole graph.
        """
        core = cls.whole(constraints)
        if not constraints.kinds:
            reduction = reduce(core.graph, k, budget)
            core = cls(reduction.graph, reduction.vertices, None, reduction)
        if core.graph.n <= max_vertices:
            return core
        return core.induced(np.sort(core.graph.peeling[0][-max_vertices:]))

    def induced(self, vertices: ArrayLike) -> Subproblem:
        """Return the subproblem on some of its vertices, given in its own numbering."""
        chosen = np.asarray(vertices, np.int32)
        limit = self.limit and self.limit.on(chosen)
        asked = None if self.asked is None else self.asked.on(chosen)
        return Subproblem(self.graph.subgraph(chosen), self.vertices[chosen], limit, None, asked)

    def require_master_size(self) -> None:
        if self.graph.n > MASTER_LIMIT:
            raise InputError(
                f"the master would have {self.graph.n} rows and takes at most {MASTER_LIMIT}; "
                "cga-pool reduces such a graph to its core"
            )

    def restrict(self, vertices: Sequence[int]) -> list[int]:
        """Return those of the whole graph's vertices that are here, in its own numbering."""
        return [place for v in vertices if (place := self._places.get(v)) is not None]

    def best_classes(self, board: Board) -> Bits:
        """Return the distinct classes of the board's incumbent, restricted to the subproblem."""
        if "demands" not in board.constraints.kinds:
            return self.classes(board.colors)
        best = board.standing.coloring
        distinct = dict.fromkeys(map(tuple, best.classes if best else []))
        return pack_sets([*filter(None, map(self.restrict, distinct))], self.graph.n)

    def classes(self, colors: Ints) -> Bits:
        """Return the classes of a coloring of the whole graph, restricted to the subproblem."""
        mine = colors[self.vertices]
        return pack(np.unique(mine[mine >= 0])[:, None] == mine)

    def extend(self, graph: Graph, colors: Ints) -> Ints:
        """Return a legal coloring of the whole graph that goes on from one of the subproblem."""
        reduction = self.reduction
        if reduction is None:
            order = graph.peeling[0]
            reduction = Reduction(self.graph, self.vertices, order[~np.isin(order, self.vertices)])
        return restore(graph, reduction, numbered_by_size(colors), graph.n)

    def lift(self, vertices: Sequence[int]) -> list[int]:
        """Return its vertices as the whole graph numbers them."""
        names = self._names
        return [names[v] for v in vertices]

    def lift_bound(self, certificate: Weights) -> Bound:
        """Return the bound on the whole graph that weights on its vertices prove."""
        weights = [(self._names[v], weight) for v, weight in certificate.weights]
        return Bound.of_weights(replace(certificate, weights=weights))

    def lift_duals(self, duals: Floats, column_price: float = 1) -> Duals:
        objective = self.rows.worth(duals, column_price)
        return Duals(objective, list(zip(self._names, duals.tolist(), strict=True)))

    def lift_master(self, master: Master) -> Master:
        return replace(master, support=[(self.lift(s), x) for s, x in master.support])

    @cached_property
    def _names(self) -> list[int]:
        names: list[int] = self.vertices.tolist()
        return names

    @cached_property
    def _places(self) -> dict[int, int]:
        return {v: place for place, v in enumerate(self._names)}
