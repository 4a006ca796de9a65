"""Records sorted by type, and what their colorings really are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from cgatools.arrays import Floats, Ints
from cgatools.errors import counted, printable
from cgatools.graph.coloring import clashing, colors_of
from cgatools.graph.multicoloring import Multicoloring, colors_by_vertex
from cgatools.graph.names import label
from cgatools.problem.problem import Problem
from cgatools.records.standing import Standing
from cgatools.records.types import Bound, Coloring, CostBound, Duals, Located, Record, Result
from cgatools.report.blocks import Note

R = TypeVar("R", bound=Record)


def is_plan(problem: Problem) -> bool:
    """Return whether a vertex may have several colors, or a rule keeps colors apart."""
    return "demands" in problem.constraints.kinds or problem.states_gaps


@dataclass(frozen=True)
class Examined:
    """A coloring with its conflicts counted afresh. A ``flaw`` is any other fault."""

    problem: Problem
    classes: list[list[int]]
    colors: Ints
    conflicts: int
    flaw: str | None
    claim: Coloring
    where: Located

    @property
    def legal(self) -> bool:
        """Whether it counts, which under some costs it does with conflicts."""
        return self.flaw is None and (self.problem.objective.allows_clashes or not self.conflicts)

    @property
    def fault(self) -> str:
        """Why it is not legal, as the rest of a sentence about it."""
        if self.flaw is not None:
            return self.flaw
        claimed = self.claim.conflicts
        despite = "" if claimed == self.conflicts else f", though its record says {claimed:,}"
        return f"is not legal: it has {counted(self.conflicts, 'conflict')}{despite}"

    @cached_property
    def cost(self) -> int:
        return self.problem.cost(self.classes)

    @cached_property
    def uncolored(self) -> list[int]:
        """The vertices that lack a color, or one of those that they demand."""
        return [*np.flatnonzero(self.problem.missing(self.classes) > 0).tolist()]

    @cached_property
    def colors_by_vertex(self) -> list[list[int]]:
        return colors_by_vertex(self.classes, self.problem.graph.n)

    @cached_property
    def clashes(self) -> list[tuple[int, int]]:
        """The edges whose ends share a color, or lie nearer than their gap."""
        problem, colors = self.problem, self.colors
        if is_plan(problem):
            graph, gaps = problem.gaps
            tails, heads = graph.edges()
            coloring = Multicoloring(self.classes, problem.positions(len(self.classes)))
            inside = coloring.pairs_too_close(tails, heads, gaps) > 0
        else:
            involved = np.flatnonzero(clashing(problem.graph, colors) & (colors >= 0))
            among = problem.graph.subgraph(involved).edges()
            tails, heads = (involved[ends].astype(np.int32) for ends in among)
            inside = colors[tails] == colors[heads]
        return list(zip(tails[inside].tolist(), heads[inside].tolist(), strict=True))

    def nearest_color(self, u: int, v: int) -> int:
        """Return the color of u that lies nearest to one of v's."""
        theirs = np.array(self.colors_by_vertex[v])
        return min(self.colors_by_vertex[u], key=lambda color: int(abs(theirs - color).min()))


def examine(problem: Problem, claim: Coloring, where: Located) -> Examined:
    graph, classes = problem.graph, _classes(problem, claim)
    colors = colors_of(classes, graph.n)
    missing = problem.missing(classes)
    for v in np.flatnonzero(missing < 0 if problem.objective.allows_uncolored else missing)[:1]:
        uses = int(problem.constraints.demands[v] - missing[v])
        fault = f"is listed {counted(uses, 'time')}" if uses else "has no color"
        flaw = f"is not a coloring: vertex {label(graph.names[v])} {fault}"
        return Examined(problem, classes, colors, 0, flaw, claim, where)
    broken = problem.broken_by(classes)
    if problem.minimized and len(classes) > problem.minimized.k:
        broken = f"has more than the {problem.counted_colors(problem.minimized.k)} asked for"
    conflicts = problem.conflicts(classes)
    return Examined(problem, classes, colors, conflicts, broken and printable(broken), claim, where)


def _classes(problem: Problem, claim: Coloring) -> list[list[int]]:
    """Under rules a class's place is its color, so an empty one counts."""
    return [members for members in claim.classes if members or not problem.is_plain]


class Contents:
    def __init__(self, problem: Problem, records: Iterable[Located]) -> None:
        self.problem = problem
        self.verdict = Note("To verify the bound, give these records to cga-check.", "faint")
        """What is known of the bound's truth."""
        self._by_type: defaultdict[type, list[Any]] = defaultdict(list)
        self._colorings: list[tuple[Coloring, Located]] = []
        for located in records:
            record = located.record
            self._by_type[type(record)].append(record)
            if isinstance(record, Coloring):
                self._colorings.append((record, located))
            elif isinstance(record, Result) and record.classes is not None:
                claim = Coloring(len(record.classes), 0, record.classes, "result")
                self._colorings.append((claim, located))

    def all(self, kind: type[R]) -> list[R]:
        return self._by_type[kind]

    def last(self, kind: type[R]) -> R | None:
        return next(reversed(self.all(kind)), None)

    @cached_property
    def _examined(self) -> list[Examined]:
        """The colorings from the fewest colors up, as far as the first legal one."""
        found = []
        # Of equals the later comes first, but a result only repeats a coloring.
        ranked = sorted(
            self._colorings,
            key=lambda pair: (
                -len(_classes(self.problem, pair[0])),
                -self.problem.cost(pair[0].classes),
                pair[0].source != "result",
            ),
        )
        for claim, where in reversed(ranked):
            found.append(examine(self.problem, claim, where))
            if found[-1].legal:
                break
        return found

    @property
    def coloring(self) -> Examined | None:
        """The legal coloring with the fewest colors, or else the one with the fewest conflicts."""
        return min(self._examined, key=_faults, default=None)

    @property
    def passed_over(self) -> Examined | None:
        """The best of those that would beat ``coloring``, but are not legal."""
        best = self.coloring
        better = [each for each in self._examined if best and _merit(each) < _merit(best)]
        return min((each for each in better if not each.where.is_start), key=_faults, default=None)

    @property
    def upper(self) -> int | None:
        best = self.coloring
        return len(best.classes) if best and best.legal else None

    @cached_property
    def bound(self) -> Bound | None:
        """The highest lower bound that any record claims."""
        bounds = self.all(Bound) + [Bound(r.lower, "result", None) for r in self.all(Result)]
        standing = Standing()
        for bound in bounds:
            standing.add(bound)
        return standing.bound if bounds else None

    @cached_property
    def cost_bound(self) -> CostBound | None:
        """The highest least cost that any record claims; of equals, one with a certificate."""
        results = [
            CostBound(r.least_cost, "result", None) for r in self.all(Result) if r.least_cost
        ]
        claims = self.all(CostBound) + results
        return max(claims, key=lambda c: (c.least_cost, c.certificate is not None), default=None)

    @property
    def infeasible(self) -> bool:
        """Whether the bound says that the rules cannot be kept, and no coloring keeps them."""
        bound, most = self.bound, self.problem.max_colors
        return bound is not None and most is not None and bound.lower > most and self.upper is None

    @cached_property
    def duals(self) -> Floats | None:
        """The last duals, by vertex."""
        if (record := self.last(Duals)) is None:
            return None
        values = np.zeros(self.problem.graph.n)
        values[[v for v, _ in record.values]] = [value for _, value in record.values]
        return values


def _merit(examined: Examined) -> tuple[int, int]:
    return len(examined.classes), examined.cost if examined.problem.minimized else 0


def _faults(examined: Examined) -> tuple[bool, int]:
    return examined.flaw is not None, examined.conflicts
