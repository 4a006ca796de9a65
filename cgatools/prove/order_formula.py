"""The formula that is satisfiable when k colors are enough under gaps and demands.

It is the order encoding of Faber, Jabrayilov and Mutzel, "SAT encoding of partial ordering models
for graph coloring problems", on a copy of each vertex for each color that it takes.
Its clauses for an edge say that no window of the gap's width holds both ends. That is refuted
in two thirds of the time that a clause for each place of one end takes.
docs/certificates.md defines it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.problem.constraints import Constraints

ENCODING = "order"


class OrderFormula:
    """A color's place is its rank by position. Its size is known before any of it is made."""

    def __init__(self, constraints: Constraints, vertices: list[int], k: int) -> None:
        self._constraints, self._vertices, self._k = constraints, vertices, k
        self._demands = constraints.demands[vertices]
        index = np.full(constraints.graph.n, -1)
        index[vertices] = range(len(vertices))
        tails, heads = (index[ends] for ends in constraints.graph.edges())
        inside = (tails >= 0) & (heads >= 0)
        self._edges = np.minimum(tails, heads)[inside], np.maximum(tails, heads)[inside]
        self._gaps = constraints.edge_gaps[inside]
        copies = int(self._demands.sum())
        pairs = int(self._demands[tails[inside]] @ self._demands[heads[inside]])
        self.variables = copies * (k + 1)
        self.most_clauses = (pairs + 4 * copies) * (k + 1)

    @property
    def _positions(self) -> Longs:
        stated = self._constraints.positions
        return np.arange(self._k) if stated is None else stated[: self._k]

    @property
    def _colors(self) -> Longs:
        """The color at each place."""
        return np.argsort(self._positions, kind="stable")

    @property
    def can_be_mirrored(self) -> bool:
        """Whether every coloring stays one when the order of the places is reversed."""
        rules, steps = self._constraints, np.diff(np.sort(self._positions))
        listed = rules.allowed.keys() | rules.forbidden.keys() | rules.held.keys()
        return listed.isdisjoint(self._vertices) and np.array_equal(steps, steps[::-1])

    def count_clauses(self) -> int:
        return sum(map(len, self.blocks()))

    def blocks(self) -> Iterator[Ints]:
        """Yield the clauses as matrices of literals, a clause in each row."""
        rules, k, colors = self._constraints, self._k, self._colors.tolist()
        # Entry (i, p) says that copy i lies at place p or above.
        above = np.arange(1, self.variables + 1, dtype=np.int32).reshape(-1, k + 1)
        yield from (_clauses(above[:, 0]), _clauses(-above[:, k]))
        yield _clauses(above[:, :-1], -above[:, 1:])
        if self.can_be_mirrored:
            yield _clauses(-above[:1, (k + 1) // 2])
        copies = np.split(above, self._demands.cumsum()[:-1])
        for v, own in zip(self._vertices, copies, strict=True):
            yield _clauses(-own[:-1, :-1], own[1:, self._beyond(rules.own_gaps[v])])
            if v in rules.allowed or v in rules.forbidden:
                barred = np.flatnonzero([not rules.may_take(v, color) for color in colors])
                yield _clauses(-own[:, barred], own[:, barred + 1])
            for color in sorted(rules.held.get(v, ())):
                if color >= k:
                    yield _clauses(-own[0, 0])
                    continue
                place = colors.index(color)
                yield from (_clauses(-own[0, place + 1]), _clauses(own[-1, place]))
                yield _clauses(own[:-1, place], -own[1:, place + 1])
        (tails, heads), gaps = self._edges, self._gaps
        for gap in np.unique(gaps).tolist():
            beyond = self._beyond(gap)
            for u, v in zip(tails[gaps == gap], heads[gaps == gap], strict=True):
                ours, theirs = copies[u][:, None], copies[v]
                yield _clauses(
                    -ours[..., :-1], ours[..., beyond], -theirs[:, :-1], theirs[:, beyond]
                )

    def _beyond(self, gap: int) -> Longs:
        """Return, for each place, the first that lies a gap above it."""
        if gap == 1:
            return np.arange(1, self._k + 1)
        at = np.sort(self._positions)
        return at.searchsorted(at + gap)

    def classes(self, true_variables: list[int]) -> list[list[int]]:
        copies = (np.array(true_variables) - 1) // (self._k + 1)
        classes: list[list[int]] = [[] for _ in range(self._k)]
        owners = np.repeat(self._vertices, self._demands).tolist()
        for v, color in zip(owners, self._colors[np.bincount(copies) - 1], strict=True):
            classes[color].append(v)
        return classes


def _clauses(*literals: Ints) -> Ints:
    return np.stack(np.broadcast_arrays(*literals), -1).reshape(-1, len(literals))
