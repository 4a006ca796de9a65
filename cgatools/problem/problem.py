"""The one value for what is asked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Context
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np

from cgatools.arrays import Ints, Longs, flatten
from cgatools.errors import InputError, counted, excerpt, joined
from cgatools.graph.coloring import colors_of, count_conflicts
from cgatools.graph.graph import Graph
from cgatools.graph.multicoloring import Multicoloring
from cgatools.graph.names import label
from cgatools.problem.background import Background
from cgatools.problem.catalog import COSTS, RULES
from cgatools.problem.constraints import LARGEST_TOTAL, WRITTEN_COLORS, Constraints, SizeLimit
from cgatools.problem.edges import WeightedEdges, weighted_edges
from cgatools.problem.objective import Cost, Objective
from cgatools.problem.rule import Classes, Rule
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.gaps import Apart
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes

R = TypeVar("R", bound=Rule)

MOST_NAMED = 12
"""Of the vertices or colors that one sentence lists."""
LONGEST_NAME = 40


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph, the rules that a coloring must keep, and what makes one better than another."""

    graph: Graph
    rules: Sequence[Rule] = ()
    objective: Objective = field(default_factory=Objective)
    background: Background = field(default_factory=Background)

    @classmethod
    def within(cls, graph: Graph, limit: SizeLimit | None) -> Problem:
        """Return the problem of coloring a graph with classes that keep this limit."""
        if limit is None:
            return cls(graph)
        return cls(graph, [Sizes.of(limit.sizes), Capacity(Fraction(limit.capacity))])

    def rule(self, kind: type[R]) -> R | None:
        return next((rule for rule in self.rules if type(rule) is kind), None)

    @property
    def format(self) -> int:
        """The oldest format of records that can hold this problem."""
        return max([self.objective.format, *(rule.format for rule in self.rules)])

    @property
    def is_plain(self) -> bool:
        """Whether it asks only for the chromatic number, so that a color's number means nothing."""
        return self.format == 1

    @property
    def max_colors(self) -> int | None:
        """The number of colors that a bound must pass to show that the rules cannot be kept."""
        return None if self.is_plain else self.constraints.max_colors

    @cached_property
    def scale(self) -> int:
        """The least number that makes all sizes and capacities whole."""
        return math.lcm(*{amount.denominator for rule in self.rules for amount in rule.amounts()})

    @cached_property
    def sizes(self) -> Longs:
        """Each vertex's own size, times the scale: as stated, else how many take it, else 1."""
        enrolments, stated = self.background.enrolments, self.rule(Sizes)
        seated = enrolments and enrolments.are_people
        sizes = enrolments.counts(self.graph.n) if enrolments and seated else None
        sizes = np.ones(self.graph.n, np.int64) if sizes is None else sizes
        given = stated.by_vertex if stated else {}
        sizes[list(given)] = 0
        amounts = [amount for rule in self.rules for amount in rule.amounts()]
        largest = max([sum(given.values()) + int(sizes.sum()), 1, *amounts])
        if largest > LARGEST_TOTAL:
            raise InputError("the capacity, and the sizes added up, must be at most 2^53 - 1")
        if largest * self.scale > LARGEST_TOTAL:
            raise InputError("the sizes and the capacity have too many decimals; round them")
        sizes *= self.scale
        sizes[list(given)] = [int(size * self.scale) for size in given.values()]
        return sizes

    @cached_property
    def constraints(self) -> Constraints:
        """What all the rules mean to a search."""
        objective, constraints = self.objective, Constraints(self.graph, self.sizes, self.scale)
        if objective.allows_clashes:
            constraints.set_edges(*np.zeros((3, 0), np.int64))
        for rule in self._in_order:
            if not (isinstance(rule, Apart) and objective.allows_clashes):
                rule.constrain(constraints)
        if self.rules and not constraints.demands.all():
            constraints.leave_out(constraints.demands == 0)
        objective.constrain(constraints)
        if (
            isinstance(objective, Cost)
            and objective.largest(self, constraints.demands) > LARGEST_TOTAL
        ):
            raise InputError(
                f"the {objective.name} could pass 2^53 - 1; give smaller or rounder numbers"
            )
        if constraints.palette_length is None and constraints.widest_gap >= WRITTEN_COLORS:
            raise InputError(
                f"a gap of {constraints.widest_gap:,} takes more than the {WRITTEN_COLORS:,} "
                "colors that a coloring can list; give a palette with positions"
            )
        for v, colors in constraints.allowed.items():
            first = min(colors, default=0)
            if constraints.max_colors > first >= constraints.max_written_colors:
                raise InputError(
                    f"vertex {excerpt(self.graph.names[v])} needs color {self.color_name(first)}, "
                    f"and a coloring can list only {WRITTEN_COLORS:,}"
                )
        return constraints

    @property
    def _in_order(self) -> list[Rule]:
        return sorted(self.rules, key=lambda rule: RULES.index(type(rule)))

    @property
    def states_gaps(self) -> bool:
        return any(rule.sets_gaps for rule in self.rules)

    @cached_property
    def gaps(self) -> tuple[Graph, Longs]:
        """The graph of all the pairs that must lie apart, and the gap of each of its edges."""
        stated = Constraints(self.graph, self.sizes)
        for rule in self._in_order:
            if rule.sets_gaps:
                rule.constrain(stated)
        return stated.graph, stated.edge_gaps

    @property
    def has_gaps(self) -> bool:
        """Whether any gap is above 1, be it a constraint or part of a cost of clashes."""
        soft = self.objective.allows_clashes and self.edges.gaps is not None
        return soft or "gaps" in self.constraints.kinds

    def missing(self, classes: Classes) -> Longs:
        """Return how many colors each vertex lacks. It is negative for one that has too many."""
        return self.constraints.demands - np.bincount(flatten(classes)[0], minlength=self.graph.n)

    def conflicts(self, classes: Classes) -> int:
        """Return the number of edges inside classes, counting each once for each class."""
        if "demands" not in self.constraints.kinds:
            return count_conflicts(self.graph, colors_of(classes, self.graph.n))
        return int(Multicoloring(classes).pairs_too_close(*self.graph.edges()).sum())

    def complete(self, colors: Ints) -> Ints:
        """Return a coloring that keeps the rules, from one that keeps the constraints."""
        for rule in self.rules:
            colors = rule.complete(self, colors)
        return colors

    def broken_by(self, classes: Classes) -> str | None:
        """Return how a coloring breaks a rule, to follow the words "this coloring"."""
        return next(filter(None, (rule.broken_by(self, classes) for rule in self.rules)), None)

    @property
    def minimized(self) -> Cost | None:
        """The cost, where the number of colors is fixed."""
        return self.objective if isinstance(self.objective, Cost) else None

    @property
    def weighs_edges(self) -> bool:
        return self.minimized is not None and self.minimized.weighs_edges

    def minimizing(self, name: str, k: int | None, penalties: Sequence[Fraction] = ()) -> Problem:
        """Return the problem of this cost, with k colors or else those of the palette.

        Raises ValueError if the arguments do not fit together.
        """
        palette = self.rule(Palette)
        if not (k := k or (len(palette.names) if palette else None)):
            raise ValueError(f"to minimize {name}, give the number of colors or a palette")
        if k > (most := len(palette.names) if palette else WRITTEN_COLORS):
            limit = "the palette has" if palette else "a coloring can list"
            raise ValueError(f"{k:,} colors are asked for, and {limit} {most:,}")
        usual = COSTS[name](k)
        if penalties and not usual.penalties:
            raise ValueError(f"penalties are for proximity, not for {name}")
        return replace(self, objective=COSTS[name](k, tuple(penalties) or usual.penalties))

    @cached_property
    def edges(self) -> WeightedEdges:
        """The edges that a cost counts. Under a cost of clashes, any pair with a gap is one."""
        soft_gaps = self.objective.allows_clashes and self.states_gaps
        graph, gaps = self.gaps if soft_gaps else (self.graph, None)
        return weighted_edges(self.graph, self.background).within(graph, gaps)

    def positions(self, k: int) -> Longs:
        """Return where the first k colors lie. Two are as far apart as their positions."""
        stated = (palette.positions or ()) if (palette := self.rule(Palette)) else ()
        return np.append(np.array(stated[:k], np.int64), np.arange(len(stated) + 1, k + 1))

    def cost(self, classes: Classes) -> int:
        return self.objective.cost(self, classes)

    def loads(self, classes: Classes) -> list[int]:
        (members, colors), loads = flatten(classes), np.zeros(len(classes), np.int64)
        np.add.at(loads, colors, self.sizes[members])
        return [*loads.tolist()]

    def color_name(self, color: int) -> str:
        names = palette.names if (palette := self.rule(Palette)) else ()
        return names[color] if color < len(names) else str(color + self.background.first_color)

    @property
    def color_noun(self) -> str:
        """What the user calls a color. Intervals take rooms, gates or drivers: resources."""
        palette = self.rule(Palette)
        if self.background.timeline:
            return "resource"
        if self.background.enrolments or (palette and palette.days):
            return "slot"
        return "channel" if palette and palette.positions else "color"

    def counted_colors(self, count: int) -> str:
        return counted(count, self.color_noun)

    def amount(self, scaled: int, grouping: str = ",") -> str:
        """Return a size, a load or a capacity as the user would write it: 1,200, 2.5 or 1/3."""
        decimal = Context(prec=100).divide(int(scaled), self.scale)
        exact = Fraction(int(scaled), self.scale)
        return format(decimal, f"{grouping}f") if decimal == exact else str(exact)

    def listing(self, vertices: Sequence[int]) -> str:
        """Return the vertices as a sentence names them: "Art, Bio and Law"."""
        names = [label(self.graph.names[v])[:LONGEST_NAME] for v in vertices[:MOST_NAMED]]
        more = [f"{len(vertices) - MOST_NAMED:,} more"] * (len(vertices) > MOST_NAMED)
        return joined([*names, *more])
