"""Vertices that must share a color.

Groups that overlap are one group. Its leader, the member whose name comes first, takes on the
edges, lists and sizes of all. Each member then gets the color that the search gave its leader.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import InputError, counted, joined
from cgatools.graph.graph import Graph
from cgatools.graph.names import in_order, label, spelled
from cgatools.problem.constraints import Constraints
from cgatools.problem.rule import Classes, TableForm, TableRule

if TYPE_CHECKING:
    from cgatools.problem.problem import Problem

MOST_EXPLAINED = 3
"""Groups that one reason spells out."""


class Together(TableRule):
    name = "together"
    help = "two or more vertices on each row: they share a color"
    form = TableForm(items=None)

    def leaders(self, graph: Graph) -> Ints:
        """Return each vertex's leader, which outside the groups is the vertex itself."""
        pairs = [(vertices[0], v) for vertices, _ in self.entries for v in vertices]
        group = Graph.from_edges(graph.n, *np.reshape(pairs, (-1, 2)).T).components()
        names = graph.ids or graph.names
        members = {spelled(names[v]): v for _, v in pairs}
        leader_of_group = np.empty(graph.n, np.int32)
        leader_of_group[group] = np.arange(graph.n)
        for name in reversed(in_order(members)):
            leader_of_group[group[members[name]]] = members[name]
        leaders: Ints = leader_of_group[group]
        return leaders

    def constrain(self, constraints: Constraints) -> None:
        graph = constraints.graph
        leaders, (tails, heads) = self.leaders(graph), graph.edges()
        for v in np.flatnonzero(leaders != np.arange(graph.n)).tolist():
            _share_demand(constraints, v, int(leaders[v]))
            if v in constraints.allowed:
                constraints.allow(int(leaders[v]), constraints.allowed[v])
            constraints.forbid(int(leaders[v]), constraints.forbidden.get(v, frozenset()))
        wanted = constraints.demands[tails] > 0
        for leader in set(leaders[tails[wanted & (leaders[tails] == leaders[heads])]].tolist()):
            constraints.allow(leader, frozenset())
        constraints.required |= set(leaders[list(constraints.required)].tolist())
        sizes, constraints.sizes = constraints.sizes, np.zeros(graph.n, np.int64)
        np.add.at(constraints.sizes, leaders, sizes)
        # With all four edges the leaders dominate their members, and reductions remove those.
        moved = (leaders[tails] != tails) | (leaders[heads] != heads)
        us, vs, gaps = tails[moved], heads[moved], constraints.edge_gaps
        tails = np.concatenate((tails, us, leaders[us], leaders[us]))
        heads = np.concatenate((heads, leaders[vs], vs, leaders[vs]))
        gaps = np.append(gaps, np.tile(gaps[moved], 3))
        order = gaps.argsort(kind="stable")  # The widest counts.
        constraints.set_edges(tails[order], heads[order], gaps[order])

    def complete(self, problem: Problem, colors: Ints) -> Ints:
        completed: Ints = colors[self.leaders(problem.graph)]
        return completed

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        grouped = {v for vertices, _ in self.entries for v in vertices}
        colors: dict[int, list[int]] = {}
        for color, members in enumerate(classes):
            for v in grouped.intersection(members):
                colors.setdefault(v, []).append(color)
        for (first, *others), _ in self.entries:
            for v in others:
                if colors.get(v) != colors.get(first):
                    return f"parts {problem.listing([first, v])}, which must share a color"
        return None

    def explain(self, problem: Problem, vertices: Sequence[int]) -> str | None:
        if self.contradiction(problem, vertices):
            return None
        leaders = self.leaders(problem.graph)
        led = np.intersect1d(leaders[list(vertices)], leaders[leaders != np.arange(len(leaders))])
        groups = [np.flatnonzero(leaders == leader).tolist() for leader in led[:MOST_EXPLAINED]]
        sentences = [
            f"{problem.listing(group)} must share a {problem.color_noun}, and count as one."
            for group in groups
        ]
        rest = len(led) - MOST_EXPLAINED
        more = [f"The same holds for {counted(rest, 'more group')}."] * (rest > 0)
        return " ".join(sentences + more) or None

    def contradiction(self, problem: Problem, vertices: Sequence[int]) -> str | None:
        leaders, (tails, heads) = self.leaders(problem.graph), problem.gaps[0].edges()
        inside = (leaders[tails] == leaders[heads]) & np.isin(leaders[tails], vertices)
        if not inside.any() or problem.objective.allows_clashes:
            return None
        pair = [int(tails[inside.argmax()]), int(heads[inside.argmax()])]
        why, enrolments = "they clash", problem.background.enrolments
        if enrolments and (shared := enrolments.taking_all(*pair)):
            one = shared[0] if isinstance(shared[0], str) else f"{enrolments.noun[0]} {shared[0]}"
            who = joined([label(one), *[f"{len(shared) - 1:,} more"] * (len(shared) > 1)])
            sit = f"{who} sit{'s' * (len(shared) == 1)} both"
            why = sit if enrolments.are_people else f"both need {who}"
        return f"{problem.listing(pair)} must share a {problem.color_noun}, but {why}."


def _share_demand(constraints: Constraints, v: int, leader: int) -> None:
    """Members share all their colors, so they must take equally many."""
    held = constraints.held.get(leader, frozenset()) | constraints.held.get(v, frozenset())
    if constraints.demands[v] != constraints.demands[leader]:
        pair = joined([label(constraints.graph.names[u]) for u in (leader, v)])
        raise InputError(f"{pair} must share their colors, but have different demands")
    if len(held) > constraints.demands[v]:
        constraints.allow(leader, frozenset())
    elif held:
        constraints.held[leader] = held
    constraints.own_gaps[leader] = constraints.own_gaps[[v, leader]].max()
