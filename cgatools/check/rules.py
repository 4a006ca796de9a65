"""What the rules ask of a coloring, and what they add to a bound.

It reads only the rules' own tables, and none of what the solver makes of them.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations, islice, pairwise, product
from typing import TypeVar

import numpy as np

from cgatools.check.verdicts import Refuted, name, name_pair
from cgatools.graph.graph import Graph
from cgatools.graph.names import in_order, spelled
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Rule
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.demands import Demands, DemandsInFile, OwnGapsInFile, Repeats
from cgatools.problem.rules.gaps import Apart, ApartInFile, Gap
from cgatools.problem.rules.lists import Allowed, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.together import Together

R = TypeVar("R", bound=Rule)
Pair = tuple[int, int]


@dataclass
class Model:
    """What every coloring that keeps the rules must keep. Bounds are checked against this."""

    problem: Problem
    graph: Graph
    """Its edges join the vertices that cannot share a color."""
    sizes: list[int] = field(default_factory=list)
    capacity: int | None = None
    """The most that any color holds."""
    own_capacities: list[int] = field(default_factory=list)
    """Of each color of the palette, where they differ."""
    allowed: dict[int, set[int]] = field(default_factory=dict)
    forbidden: dict[int, set[int]] = field(default_factory=dict)
    required: set[int] = field(default_factory=set)
    """The vertices that must have a color even where others may go without."""
    leaders: dict[int, int] = field(default_factory=dict)
    """Of the vertices in groups."""
    held: dict[int, set[int]] = field(default_factory=dict)
    """Colors that a vertex must have among its own."""
    demands: dict[int, int] = field(default_factory=dict)
    """Of the vertices that do not take exactly one color."""
    own_gaps: dict[int, int] = field(default_factory=dict)
    stated_gaps: dict[Pair, int] = field(default_factory=dict)
    """Of each pair that a rule names, by its ends in ascending order."""
    gaps: dict[Pair, int] = field(default_factory=dict)
    """Of those edges of ``graph`` whose ends must lie more than 1 apart."""

    @classmethod
    def of(cls, problem: Problem) -> Model:
        model = cls(problem, problem.graph)
        if not problem.is_plain:
            model.sizes = problem.sizes.tolist()
            model._take_gaps()
            model._take_demands()
            model._take_lists()
            model._take_groups()
            model._leave_out({v for v, demand in model.demands.items() if not demand})
            model._take_capacities()
        return model

    def rules(self, *kinds: type[R]) -> list[R]:
        return [rule for kind in kinds if (rule := self.problem.rule(kind))]

    def _edges(self) -> dict[Pair, int]:
        tails, heads = self.graph.edges()
        return dict.fromkeys(zip(tails.tolist(), heads.tolist(), strict=True), 1) | self.gaps

    def _set_edges(self, gaps: dict[Pair, int]) -> None:
        old, (tails, heads) = self.graph, np.reshape(list(gaps), (-1, 2)).T
        self.graph = Graph.from_edges(old.n, tails, heads, old.names)
        self.graph.ids, self.gaps = old.ids, {pair: gap for pair, gap in gaps.items() if gap > 1}

    def _take_gaps(self) -> None:
        usual, tables = self.problem.rule(Gap), self.rules(ApartInFile, Apart)
        if usual or tables:
            gaps = dict.fromkeys(self._edges(), int(usual.value) if usual else 1)
            for (u, v), (gap,) in (entry for rule in tables for entry in rule.entries):
                if gap or (u, v) in gaps:
                    gaps[u, v] = max(1, int(gap))
            self.stated_gaps = gaps
            self._set_edges(gaps)
        if self.problem.objective.allows_clashes:
            self._set_edges({})

    def _take_demands(self) -> None:
        if self.problem.rule(Repeats) and (usual := self.problem.rule(Gap)):
            self.own_gaps = dict.fromkeys(range(self.graph.n), int(usual.value))
        for own in self.rules(OwnGapsInFile):
            self.own_gaps |= {v: int(gap) for (v,), (gap,) in own.entries}
        for rule in self.rules(Repeats, DemandsInFile, Demands):
            for (v,), (count, *gap) in rule.entries:
                self.demands[v] = int(count)
                self.own_gaps |= {v: int(gap[0])} if gap else {}
        self.demands = {v: count for v, count in self.demands.items() if count != 1}

    def _leave_out(self, vertices: set[int]) -> None:
        if vertices:
            self._set_edges({e: gap for e, gap in self._edges().items() if vertices.isdisjoint(e)})
        for v in vertices:
            self.sizes[v] = 0
            self.allowed.pop(v, None)
            self.forbidden.pop(v, None)

    def _take_lists(self) -> None:
        for rule in self.problem.rules:
            for (v,), colors in rule.entries if isinstance(rule, Allowed) else ():
                listed = set(map(int, colors))
                if isinstance(rule, Forbidden):
                    self.forbidden.setdefault(v, set()).update(listed)
                elif not isinstance(rule, Preset) or len(listed) >= self.demand(v):
                    self.allowed[v] = self.allowed.get(v, listed) & listed
        for preset in self.rules(Preset):
            self.held = {v: set(map(int, colors)) for (v,), colors in preset.entries}
            self.required = {v for v, colors in self.held.items() if len(colors) >= self.demand(v)}
        for v, colors_left in self.allowed.items():
            colors_left -= self.forbidden.pop(v, set())

    def _take_groups(self) -> None:
        """Give each group's first member the lists, sizes and edges of all: it has their color."""
        if (together := self.problem.rule(Together)) is None:
            return
        graph, groups = self.graph, dict[int, set[int]]()
        for vertices, _ in together.entries:
            group = max((groups.get(v, {v}) for v in vertices), key=len)
            joining = set().union(*(groups.get(v, {v}) for v in vertices if v not in group))
            group |= joining
            groups |= dict.fromkeys([*vertices, *joining], group)
        names, leaders = graph.ids or graph.names, np.arange(graph.n)
        for group in {id(group): group for group in groups.values()}.values():
            named = {spelled(names[v]): v for v in group}
            leaders[list(group)] = leader = named[in_order(named)[0]]
            self.leaders |= dict.fromkeys(group, leader)
            lists = [self.allowed[v] for v in group if v in self.allowed]
            held = set().union(*(self.held.get(v, ()) for v in group))
            clash = any(not group.isdisjoint(graph.adjacent(v).tolist()) for v in group)
            if (demand := self.demand(leader)) and (clash or len(held) > demand > 1):
                lists.append(set())
            if held:
                self.held[leader] = held
            self.own_gaps[leader] = max(self.own_gaps.get(v, 1) for v in group)
            closed = set().union(*(self.forbidden.get(v, ()) for v in group))
            self.forbidden.pop(leader, None)
            self.required |= group if self.required & group else set()
            if lists:
                self.allowed[leader] = set.intersection(*lists) - closed
            elif closed:
                self.forbidden[leader] = closed
            for v in group - {leader}:
                self.sizes[leader], self.sizes[v] = self.sizes[leader] + self.sizes[v], 0
        merged: dict[Pair, int] = {}
        for (u, v), gap in self._edges().items():
            for a, b in product((u, int(leaders[u])), (v, int(leaders[v]))):
                pair = min(a, b), max(a, b)
                merged |= {pair: max(gap, merged.get(pair, 1))} if a != b else {}
        self._set_edges(merged)

    def _take_capacities(self) -> None:
        problem = self.problem
        if common := problem.rule(Capacity):
            self.capacity = int(common.value * problem.scale)
        stated = (palette.capacities or ()) if (palette := problem.rule(Palette)) else ()
        if any(most is not None for most in stated):
            usual = self.capacity or max(1, sum(self.sizes))
            own = [usual if most is None else int(most * problem.scale) for most in stated]
            self.capacity, self.own_capacities = max(own), own if min(own) < max(own) else []

    @property
    def max_colors(self) -> int | None:
        """A number of colors that will do if any does, or None where there are no rules.

        Above the highest color that a list names, all are alike. It is enough to take one of them
        for each color that a vertex needs, the widest gap apart.
        """
        if self.problem.is_plain:
            return None
        if cost := self.problem.minimized:
            return cost.k
        if palette := self.problem.rule(Palette):
            return len(palette.names)
        return max(self.listed_colors(), default=-1) + 1 + self.total_demand * self.widest_gap

    @cached_property
    def widest_gap(self) -> int:
        own = (self.own_gaps.get(v, 1) for v, demand in self.demands.items() if demand > 1)
        return max([1, *self.gaps.values(), *own])

    def gap_between(self, u: int, v: int) -> int:
        """Return how far apart a color of u and another of v must lie, or 0 if they may be one."""
        if u == v:
            return max(1, self.own_gaps.get(v, 1))
        return self.gaps.get((min(u, v), max(u, v)), int(v in self.graph.adjacent(u)))

    def are_close(self, color: int, other: int, gap: int) -> bool:
        return abs(self.position(color) - self.position(other)) < gap if gap > 1 else color == other

    @cached_property
    def weights(self) -> dict[tuple[int, int], int | Fraction]:
        """The weight of each pair that a cost counts, by its ends in ascending order.

        Under ``clashes`` every pair with a gap counts. A vertex that takes no color pays nothing.
        """
        stated = self.stated_gaps if self.problem.objective.allows_clashes else {}
        weights = dict.fromkeys(stated, 1) | self._edge_weights()
        if 0 in self.demands.values():
            weights |= {pair: 0 for pair in weights if not all(map(self.demand, pair))}
        return weights

    def _edge_weights(self) -> dict[Pair, int | Fraction]:
        tails, heads = self.problem.graph.edges()
        edges = list(zip(tails.tolist(), heads.tolist(), strict=True))
        if (listed := self.problem.background.weights) is None:
            shared = Counter(pair for taken in self.lists_taken for pair in combinations(taken, 2))
            return {edge: shared.get(edge, 1) for edge in edges}
        weights: dict[tuple[int, int], int | Fraction] = dict.fromkeys(edges, 0)
        for u, v, weight in zip(
            listed.tails.tolist(), listed.heads.tolist(), listed.values, strict=True
        ):
            if u != v:
                weights[min(u, v), max(u, v)] += weight
        return weights

    @cached_property
    def lists_taken(self) -> list[list[int]]:
        """The vertices of each person, ascending, where the input says who takes what."""
        if (enrolments := self.problem.background.enrolments) is None:
            return []
        starts, members = (array.tolist() for array in enrolments.takes)
        return [list(filter(self.demand, members[start:end])) for start, end in pairwise(starts)]

    def leader(self, v: int) -> int:
        return self.leaders.get(v, v)

    @cached_property
    def fixed(self) -> dict[int, int]:
        """Under a cost, the color of each vertex that has the same one in every coloring."""
        k, fixed = self.max_colors or 0, {}
        for v in self.required if self.problem.objective.allows_uncolored else range(self.graph.n):
            colors = self.allowed.get(leader := self.leader(v), range(k))
            left = list(islice((c for c in colors if c < k and self.may_take(leader, c)), 2))
            if len(left) == 1:
                fixed[v] = left[0]
        return fixed

    def demand(self, v: int) -> int:
        return self.demands.get(v, 1)

    @property
    def total_demand(self) -> int:
        return self.graph.n - len(self.demands) + sum(self.demands.values())

    def colors_by_vertex(self, classes: Sequence[Sequence[int]]) -> list[list[int]]:
        colors: list[list[int]] = [[] for _ in range(self.graph.n)]
        for color, members in enumerate(classes):
            for v in members:
                colors[v].append(color)
        return colors

    def too_close(self, ours: Sequence[int], theirs: Sequence[int], gap: int) -> int:
        """Return how many pairs of these colors break the gap. A gap of 1 means distinct."""
        if gap == 1:
            return len(set(ours).intersection(theirs))
        places = sorted(map(self.position, theirs))
        near = map(self.position, ours)
        return sum(bisect_left(places, at + gap) - bisect_right(places, at - gap) for at in near)

    def position(self, color: int) -> int:
        palette = self.problem.rule(Palette)
        return palette.positions[color] if palette and palette.positions else color

    def listed_colors(self) -> set[int]:
        """Return the colors that a rule tells from the others."""
        held = {v: colors for v, colors in self.held.items() if self.demand(v) > 1}
        tables = (self.allowed, self.forbidden, held)
        listed = {color for table in tables for colors in table.values() for color in colors}
        return listed | set(range(len(self.own_capacities)))

    def capacity_of(self, color: int) -> int | None:
        return (
            self.own_capacities[color] if 0 <= color < len(self.own_capacities) else self.capacity
        )

    def may_take(self, v: int, color: int) -> bool:
        """Return whether the lists, and the color's own capacity, leave the vertex this color."""
        if 0 <= color < len(self.own_capacities) and self.sizes[v] > self.own_capacities[color]:
            return False
        if v in self.allowed:
            return color in self.allowed[v]
        return color not in self.forbidden.get(v, ())

    def excess(self, members: Sequence[int], capacity: int | None) -> str | None:
        """Return by what a set exceeds the capacity, if it does."""
        if capacity is None or (load := sum(self.sizes[v] for v in members)) <= capacity:
            return None
        has, most = self.problem.amount(load, ""), self.problem.amount(capacity, "")
        return f"has a load of {has}, above the capacity of {most}"


def first_overfull(model: Model, sets: Sequence[Sequence[int]]) -> tuple[int, str] | None:
    """Return the position of the first set that no color could hold, and by what."""
    for position, members in enumerate(sets if model.capacity is not None else ()):
        if excess := model.excess(members, model.capacity):
            return position, excess
    return None


def check_classes(model: Model, classes: Sequence[Sequence[int]]) -> None:
    if not model.problem.rules:
        return
    if (palette := model.problem.rule(Palette)) and len(classes) > len(palette.names):
        raise Refuted(f"it has {len(classes)} colors, and the palette {len(palette.names)}")
    colors, graph = model.colors_by_vertex(classes), model.graph
    for preset in model.rules(Preset):
        for (v,), wanted in preset.entries:
            for color in sorted(set(wanted) - set(colors[v]))[:1]:
                raise Refuted(f"vertex {name(graph, v)} lacks its preset color {color + 1}")
    for together in model.rules(Together):
        for (first, *others), _ in together.entries:
            for v in (v for v in others if colors[v] != colors[first]):
                raise Refuted(f"vertices {name_pair(graph, first, v)} must share a color")
    for (u, v), gap in () if model.problem.objective.allows_clashes else model.stated_gaps.items():
        if model.too_close(colors[u], colors[v], gap) and (
            gap > 1 or v not in model.problem.graph.adjacent(u)
        ):
            raise Refuted(f"vertices {name_pair(graph, u, v)} must lie {gap} apart")
    for v, gap in model.own_gaps.items():
        if gap > 1 and model.too_close(colors[v], colors[v], gap) > len(colors[v]):
            raise Refuted(f"the colors of vertex {name(graph, v)} must lie {gap} apart")
    for color, members in enumerate(classes):
        if excess := model.excess(members, model.capacity_of(color)):
            raise Refuted(f"color {color + 1} {excess}")
        for v in members:
            if not model.may_take(v, color):
                raise Refuted(f"vertex {name(model.graph, v)} may not take color {color + 1}")


def classes_to_prove(model: Model, vertices: Sequence[int], lower: int) -> int:
    """Return one more than the colors below ``lower`` that any of these vertices may take."""
    if model.problem.is_plain or not lower:
        return lower
    if model.capacity is not None:
        vertices = [v for v in vertices if model.sizes[v] <= model.capacity]
    listed = [color for color in model.listed_colors() if color < lower - 1]
    free = [v for v in vertices if v not in model.allowed]
    bound = [v for v in vertices if v in model.allowed]
    usable = {color for v in bound for color in model.allowed[v] if model.may_take(v, color)}
    count = sum(c in usable or any(model.may_take(v, c) for v in free) for c in listed)
    return 1 + count + (lower - 1 - len(listed) if free else 0)
