"""Where searches post what they find, and read what the others have found."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

import numpy as np

from cgatools.arrays import Ints
from cgatools.graph.coloring import (
    classes_by_color,
    colors_of,
    count_colors,
    numbered_by_size,
    without_gaps,
)
from cgatools.graph.graph import Graph
from cgatools.graph.multicoloring import with_followers
from cgatools.problem.background import Background
from cgatools.problem.copies import Copies
from cgatools.problem.problem import Problem
from cgatools.records.encode import coloring_record
from cgatools.records.standing import Standing
from cgatools.records.types import Bound, Clique, Coloring, CostBound, Master, Record, Weights
from cgatools.search.constrained import first_fit, mended_within
from cgatools.search.greedy import mended
from cgatools.search.spacing import spaced_fit


class Board:
    """The best legal coloring and proved bound so far. ``report`` hears of each improvement.

    With ``k``, the question is whether k colors are enough rather than how few are. ``colors`` and
    ``upper`` may exceed a palette, as steps on the way; the standing never does.
    """

    def __init__(
        self, problem: Problem, report: Callable[[Record], None] | None = None, k: int | None = None
    ) -> None:
        self.problem, self.constraints = problem, problem.constraints
        self.graph = self.constraints.graph
        """The graph that the searches color."""
        max_colors = problem.max_colors
        k = problem.minimized.k if problem.minimized else k
        self.k = k if k is None or max_colors is None else max(1, min(k, max_colors))
        self.standing = Standing.of(problem, max_colors)
        self.colors: Ints = np.arange(self.graph.n, dtype=np.int32)
        """The incumbent. Unless lists tell the colors apart, the largest class comes first."""
        self.upper = self.constraints.sufficient_colors + 1
        self._cost = 0
        self.clique: list[int] = []
        self.listeners = [] if report is None else [report]
        self.gate: Callable[[], AbstractContextManager[object]] = nullcontext
        """Every change goes through this. Where several searches run, it keeps them apart."""

    @property
    def background(self) -> Background:
        """What the input says of the graph that the searches color, if that is the one it gave."""
        return (
            self.problem.background
            if self.constraints.graph is self.problem.graph
            else Background()
        )

    @property
    def lower(self) -> int:
        return self.standing.lower

    @property
    def line_graph_of(self) -> tuple[Graph, Ints, Ints] | None:
        """If ``graph`` is a line graph to which no rule adds an edge: its base, and the ends."""
        made = self.background.construction
        return made.edges_of if made and made.is_line_graph else None

    @property
    def has_incumbent(self) -> bool:
        return self.upper <= self.constraints.sufficient_colors

    @property
    def settled(self) -> bool:
        if self.standing.infeasible:
            return True
        if self.k is not None and (self.upper <= self.k or self.lower > self.k):
            return self.has_incumbent or not self.problem.is_plain
        return self.lower >= self.upper

    def add_start(self, colors: Ints) -> None:
        """Build on the user's coloring, which may be partial, have conflicts or break rules."""
        if self.constraints.has_gaps_or_demands:
            most = self.constraints.palette_length or self.constraints.max_written_colors
            self.add_fitted(classes_by_color(np.where(colors < most, colors, -1)), "user")
        elif self.problem.minimized and self.add_mended(colors, "user"):
            return
        elif self.constraints.kinds:
            self.add_coloring(first_fit(self.constraints, colors), "user")
        else:
            self.add_coloring(mended(self.graph, colors), "user")

    def add_start_classes(self, classes: Sequence[Sequence[int]]) -> None:
        """As ``add_start``, for a coloring in which a vertex may have several colors."""
        if "demands" in self.constraints.kinds:
            self.add_fitted(classes, "user")
        else:
            self.add_start(colors_of(classes, self.graph.n))

    def add_fitted(self, preferred: Sequence[Sequence[int]], source: str) -> bool:
        """Under gaps or demands, keep what fits of these classes, and complete it by first fit.

        Return whether the outcome counts.
        """
        classes = spaced_fit(self.constraints, preferred)
        if self.problem.objective.allows_uncolored:
            counts = not len(Copies(self.problem).lacking_presets(classes))
        else:
            counts = not self.problem.missing(classes).any()
        if counts:
            self.add_classes(classes, source)
        return counts

    def add_mended(self, colors: Ints, source: str) -> bool:
        """Under ``--minimize``, price a coloring as it is if it counts, and else a mended one.

        Return whether either counts.
        """
        if self.constraints.has_gaps_or_demands:
            return self.add_fitted(classes_by_color(colors), source)
        problem, all_colored = self.problem, not self.problem.objective.allows_uncolored
        fitted = problem.complete(mended_within(self.constraints, colors, all_colored))
        needed = np.full(self.graph.n, all_colored)
        needed[list(self.constraints.required)] = True
        if (fitted[needed] < 0).any():
            return False
        left_out = (colors < 0) & ~needed
        if ((fitted == colors) | left_out).all() and (problem.complete(colors) == colors).all():
            self.add_priced(colors, source)
        self.add_priced(fitted, source)
        return True

    def add_coloring(self, colors: Ints, source: str) -> None:
        """Keep a coloring without conflicts if it is the best so far.

        One that breaks a constraint is mended first. One that leaves a vertex out is ignored.
        """
        if self.constraints.has_gaps_or_demands:
            self.add_fitted(classes_by_color(colors), source)
            return
        if not self._may_improve(colors):
            return
        if self.constraints.kinds:
            colors = first_fit(self.constraints, colors)
            if not self._may_improve(colors):
                return
        colors = self.problem.complete(colors)
        interchangeable = "lists" not in self.constraints.kinds
        if interchangeable:
            colors = without_gaps(colors)
        with self.gate():
            if self.problem.minimized:
                if (count := int(colors.max(initial=-1)) + 1) < self.upper:
                    self.colors, self.upper = colors, count
                if count <= self.constraints.max_colors:
                    self.add_priced(colors, source)
                return
            record = coloring_record(self.problem, colors, source)
            if record.conflicts:
                raise AssertionError(f"{source} took a coloring with conflicts for legal")
            if (record.colors, record.cost) >= (self.upper, self._cost):
                return
            self.colors = numbered_by_size(colors) if interchangeable else colors
            self.upper, self._cost = record.colors, record.cost
            if record.colors <= self.constraints.max_colors:
                self._post_legal(record)

    def add_priced(self, colors: Ints, source: str) -> None:
        """Under ``--minimize``, keep a coloring that keeps the constraints if it costs least."""
        self._post_legal(coloring_record(self.problem, self.problem.complete(colors), source))

    def add_classes(self, classes: Sequence[Sequence[int]], source: str) -> None:
        """Keep a coloring that meets the demands and keeps the constraints, if it is the best."""
        problem, everyone = self.problem, np.arange(self.graph.n, dtype=np.int32)
        whole = with_followers(classes, problem.complete(everyone))
        while whole and not whole[-1]:
            whole.pop()
        with self.gate():
            self.upper = min(self.upper, len(whole))
            if len(whole) <= self.constraints.max_colors:
                whole += [
                    [] for _ in range(len(whole), problem.minimized.k if problem.minimized else 0)
                ]
                conflicts, cost = problem.conflicts(whole), problem.cost(whole)
                self._post_legal(Coloring(len(whole), conflicts, whole, source, cost))

    def _post_legal(self, record: Coloring) -> None:
        """Post a search's coloring. If it is not legal, the fault is ours and ends the run."""
        if record.conflicts and not self.problem.objective.allows_clashes:
            raise AssertionError(f"{record.source} took a coloring with conflicts for legal")
        if fault := self.problem.broken_by(record.classes):
            raise AssertionError(f"the coloring from {record.source} {fault}")
        self._post(record)

    def _may_improve(self, colors: Ints) -> bool:
        """Return whether every vertex has a color, and the colors are few enough to matter."""
        if colors.min(initial=0) < 0:
            return False
        listed = "lists" in self.constraints.kinds
        count = int(colors.max(initial=-1)) + 1 if listed else count_colors(colors)
        return count < self.upper or (count == self.upper and self.problem.objective.has_cost)

    def add_bound(self, bound: Bound | CostBound) -> None:
        """Keep a bound if it is the best. A clique or weights count for all that they demand."""
        constraints = self.constraints
        if isinstance(bound, Bound) and "demands" in constraints.kinds:
            bound = bound.under(constraints.demands.item)
            if isinstance(proof := bound.certificate, Clique | Weights):
                lower = proof.lower
                if "lists" in constraints.kinds:
                    lower = constraints.colors_needed(proof.vertices, lower)
                if constraints.demands[proof.vertices].all():  # Else it proves less than it did.
                    lower = max(lower, bound.lower)
                bound = replace(bound, lower=lower)
        self._post(bound)

    def add_verified(self, records: Iterable[Record]) -> None:
        """Build on records whose claims have been checked."""
        for record in records:
            if isinstance(record, Coloring) and self.constraints.has_gaps_or_demands:
                if not record.conflicts or self.problem.minimized:
                    self.add_classes(record.classes, record.source)
            elif isinstance(record, Coloring) and self.problem.minimized:
                self.add_priced(colors_of(record.classes, self.graph.n), record.source)
            elif isinstance(record, Coloring) and not record.conflicts:
                self.add_coloring(colors_of(record.classes, self.graph.n), record.source)
            elif isinstance(record, Bound | CostBound | Master):
                self._post(record)

    def _post(self, record: Coloring | Bound | CostBound | Master) -> None:
        with self.gate():
            if isinstance(record, Bound) and isinstance(record.certificate, Clique):
                self.clique = max(self.clique, record.certificate.vertices, key=len)
            if self.standing.add(record):
                for listener in self.listeners:
                    listener(record)
