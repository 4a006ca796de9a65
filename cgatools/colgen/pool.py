"""The columns of the master."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cgatools.arrays import (
    Bits,
    Flags,
    Floats,
    Ints,
    Longs,
    holding,
    no_sets,
    pack_sets,
    unpack,
    unpack_sets,
)
from cgatools.colgen import _columns
from cgatools.colgen.subproblem import Subproblem
from cgatools.errors import InputError
from cgatools.graph.coloring import classes_of
from cgatools.problem.constraints import Constraints
from cgatools.records.types import Column
from cgatools.search.constrained import first_fit
from cgatools.search.greedy import smallest_last


def uncovered(columns: Bits, n: int) -> Flags:
    """Return whether each vertex is in none of the columns."""
    missing: Flags = ~unpack(np.bitwise_or.reduce(columns, keepdims=True), n)[0]
    return missing


class Pool:
    """Distinct maximal columns of a subproblem, each with a source and a unique number."""

    def __init__(self, subproblem: Subproblem) -> None:
        subproblem.require_master_size()
        self.subproblem, self.graph = subproblem, subproblem.graph
        self.rows: Bits = no_sets(self.graph.n)
        self._sources = np.zeros(0, object)
        self.numbers: Longs = np.zeros(0, np.int64)
        self._issued = 0

    def __len__(self) -> int:
        return len(self.rows)

    def add(self, sets: Bits, source: str | Sequence[str]) -> int:
        """Repair and extend the sets, append those that are new, and return how many were."""
        before = len(self)
        self.place(sets, source)
        return len(self) - before

    def place(self, sets: Bits, source: str | Sequence[str]) -> Longs:
        """As ``add``, but return the number of the column that each set became."""
        given = len(sets)
        sets = sets[: given if self.graph.n else 0].copy()
        _columns.repair(self.graph, self.subproblem.limit, sets)
        _columns.extend(self.graph, self.subproblem.limit, sets)
        old, rows = len(self), np.concatenate((self.rows, sets))
        first = _columns.first_equal(rows)
        kept = first == np.arange(len(rows))
        numbers = np.concatenate((self.numbers, self._issued + kept[old:].cumsum() - 1))
        sources = np.broadcast_to(np.array(source, object), given)[: len(sets)]
        self._issued += int(kept[old:].sum())
        self.rows, self.numbers = rows, numbers
        self._sources = np.concatenate((self._sources, sources))
        self._keep(kept)
        placed: Longs = numbers[first[old:]]
        return placed

    def add_columns(self, columns: Sequence[Column]) -> None:
        sets = pack_sets([column.vertices for column in columns], self.graph.n)
        self.add(sets, [column.source for column in columns])

    def cover(self) -> None:
        """Add columns until every vertex is in one, but for any that fits none and need not."""
        missing = np.flatnonzero(uncovered(self.rows, self.graph.n))
        if (limit := self.subproblem.limit) and self.subproblem.rows.max_columns is not None:
            missing = missing[limit.sizes[missing] <= limit.capacity]
        if len(missing):
            classes = classes_of(_greedy_coloring(self.subproblem.induced(missing)))
            self.add(pack_sets([missing[c].tolist() for c in classes], self.graph.n), "cover")

    def weights(self, duals: Floats) -> Floats:
        return _columns.column_weights(self.rows, duals)

    def prune(self, max_columns: int, duals: Floats, protected: Flags) -> Flags:
        """Keep the protected columns, a cover, and the heaviest others up to ``max_columns``.

        Return which of the old columns remain.
        """
        order = np.argsort(-self.weights(duals), kind="stable")
        kept = protected.copy()
        for v in np.flatnonzero(uncovered(self.rows[kept], self.graph.n)).tolist():
            holders = holding(self.rows, v)[order]
            if holders.any() and not kept[order[holders]].any():
                kept[order[holders.argmax()]] = True
        kept[order[~kept[order]][: max(0, max_columns - int(kept.sum()))]] = True
        self._keep(kept)
        return kept

    def columns(self) -> list[Column]:
        return list(map(Column, unpack_sets(self.rows), self._sources))

    def _keep(self, kept: Flags) -> None:
        if not kept.all():
            self.rows, self.numbers = self.rows.compress(kept, axis=0), self.numbers[kept]
            self._sources = self._sources[kept]


def _greedy_coloring(subproblem: Subproblem) -> Ints:
    graph, limit = subproblem.graph, subproblem.limit
    if limit is None:
        return smallest_last(graph)
    colors = first_fit(Constraints(graph, limit.sizes, capacity=limit.capacity))
    if colors.min() < 0:
        raise InputError("a vertex is larger than the capacity; cga-solve says which")
    return colors
