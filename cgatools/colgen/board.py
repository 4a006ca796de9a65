"""Where searches post what they find, and read what the others have found."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext

import numpy as np

from cgatools.arrays import Ints
from cgatools.graph.coloring import colors_of, count_colors, numbered_by_size
from cgatools.graph.graph import Graph
from cgatools.graph.rules import Rules
from cgatools.records.encode import coloring_record
from cgatools.records.standing import Standing
from cgatools.records.types import Bound, Clique, Coloring, Master, Record
from cgatools.search.seating import first_fit


class Board:
    """The best legal coloring and proved bound so far. ``report`` hears of each improvement.

    With ``k``, the question is whether k colors are enough rather than how few are. ``colors`` and
    ``upper`` may exceed a palette, as steps on the way; the standing never does.
    """

    def __init__(
        self, graph: Graph, report: Callable[[Record], None] | None = None, k: int | None = None
    ) -> None:
        self.graph = graph
        rules = graph.rules
        self.k = k if k is None or rules is None else max(1, min(k, rules.most))
        self.standing = Standing(max_colors=rules.most if rules else None)
        self.colors: Ints = np.arange(graph.n, dtype=np.int32)
        self.upper = (rules.enough if rules else graph.n) + 1
        self.clique: list[int] = []
        self.listeners = [] if report is None else [report]
        self.gate: Callable[[], AbstractContextManager[object]] = nullcontext
        """Every change goes through this. Where several searches run, it keeps them apart."""

    @property
    def lower(self) -> int:
        return self.standing.lower

    @property
    def settled(self) -> bool:
        if self.standing.infeasible:
            return True
        if self.k is not None and (self.upper <= self.k or self.lower > self.k):
            return self.standing.coloring is not None or self.graph.rules is not None
        return self.lower >= self.upper

    def add_coloring(self, colors: Ints, source: str) -> None:
        """Keep a legal coloring if it is the best so far. One that breaks a rule is mended."""
        if self.graph.rules is not None:
            self._add_under_rules(self.graph.rules, colors, source)
        elif count_colors(colors) < self.upper:
            self._keep(colors, numbered_by_size(colors), count_colors(colors), source)

    def _add_under_rules(self, rules: Rules, colors: Ints, source: str) -> None:
        listed = "lists" in rules.kinds
        if rules.kinds:
            colors = first_fit(self.graph, colors)
            if colors.min(initial=0) < 0:
                return
        if not listed:
            colors = np.unique(colors, return_inverse=True)[1].astype(np.int32)
        if (count := int(colors.max(initial=-1)) + 1) < self.upper + rules.balance:
            self._keep(colors, colors if listed else numbered_by_size(colors), count, source)

    def _keep(self, colors: Ints, working: Ints, count: int, source: str) -> None:
        with self.gate():
            record = coloring_record(self.graph, colors, source)
            if record.conflicts:
                raise AssertionError(f"{source} took a coloring with conflicts for legal")
            if count < self.upper:
                self.colors, self.upper = working, count
            if self.standing.max_colors is None or count <= self.standing.max_colors:
                self._post(record)

    def add_bound(self, bound: Bound) -> None:
        self._post(bound)

    def add_verified(self, records: Iterable[Record]) -> None:
        """Build on records whose claims have been checked."""
        for record in records:
            if isinstance(record, Coloring) and not record.conflicts:
                self.add_coloring(colors_of(record.classes, self.graph.n), record.source)
            elif isinstance(record, Bound | Master):
                self._post(record)

    def _post(self, record: Coloring | Bound | Master) -> None:
        with self.gate():
            if isinstance(record, Bound) and isinstance(record.certificate, Clique):
                self.clique = max(self.clique, record.certificate.vertices, key=len)
            if self.standing.add(record):
                for listener in self.listeners:
                    listener(record)
