"""The best widths for a clique's span, by a linear program, and a climb from clique to clique.

The widths are dual to the path's relaxation as a transportation problem, which allows subtours.
Gaps need not keep the triangle inequality, so a clique may grow longer by losing a vertex.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import highspy
import numpy as np

from cgatools.budget import MILLISECOND, Budget
from cgatools.problem.constraints import Constraints
from cgatools.prove.spans import Spans
from cgatools.records.types import Bound, Span

MOST_MEMBERS = 40
"""Of a clique. The program has a row for each pair, and is solved for each member left out."""
LISTING_SHARE = 0.2
"""Of the budget, for the greedy cliques at which the climbs start."""
WORK_PER_PROGRAM, WORK_PER_ROW = MILLISECOND // 2, 10_000
ROUNDING = 1e-4
"""Widths are rounded down, but for this much. Two of them still fit into a whole gap."""


def longer_spans(constraints: Constraints, budget: Budget) -> Iterator[Bound]:
    """Yield the bound of each clique that is longer than those before it."""
    spans, longest = Spans(constraints), 0
    listing = budget.part(LISTING_SHARE * budget.remaining)
    greedy = sorted(spans.cliques(listing), key=spans.length, reverse=True)
    program, tried = _Program(spans, budget), set[frozenset[int]]()
    for start in greedy:
        steps, reached = [frozenset(v for v, _ in start.widths)], 0
        while steps := [s for s in steps if 1 < len(s) <= MOST_MEMBERS and s not in tried]:
            tried.update(steps)
            best = max(map(program.best_widths, steps), key=spans.length)
            if (length := spans.length(best)) > longest:
                longest = length
                yield spans.bound(best)
            if budget.exhausted:
                return
            if length <= reached:
                break
            clique, reached = frozenset(v for v, _ in best.widths), length
            common = set.intersection(*(set(spans.gaps(v)) for v in clique))
            steps = [clique ^ {v} for v in sorted(clique | common)]


class _Program:
    def __init__(self, spans: Spans, budget: Budget) -> None:
        self._spans, self._budget = spans, budget
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in ("output_flag", False), ("presolve", "off"), ("threads", 1):
            self._highs.setOptionValue(option, value)

    def best_widths(self, clique: frozenset[int]) -> Span:
        """Maximize the sum of demand times width, less the largest width: that is the last column.

        The span is empty if the budget has ended.
        """
        spans, highs, members, q = self._spans, self._highs, sorted(clique), len(clique)
        pairs = list(combinations(range(q), 2))
        if not self._budget.spend(WORK_PER_PROGRAM + WORK_PER_ROW * len(pairs)):
            return Span([])
        room = [2 * spans.step(spans.gaps(members[i])[members[j]]) for i, j in pairs] + [0] * q
        columns = np.array(pairs + [(i, q) for i in range(q)], np.int32).ravel()
        values = np.array([1.0, 1.0] * len(pairs) + [1.0, -1.0] * q)
        widest = [spans.own[v] if spans.demands[v] > 1 else np.inf for v in members] + [np.inf]
        costs = [-spans.demands[v] for v in members] + [1]
        highs.clearModel()
        highs.addVars(q + 1, np.zeros(q + 1), np.array(widest, float))
        highs.changeColsCost(q + 1, np.arange(q + 1, dtype=np.int32), np.array(costs, float))
        starts, below = 2 * np.arange(len(room), dtype=np.int32), np.full(len(room), -np.inf)
        highs.addRows(len(room), below, np.array(room, float), len(values), starts, columns, values)
        highs.run()
        widths = [max(0, int(x + ROUNDING)) for x in highs.getSolution().col_value[:q]]
        fit = len(widths) == q and all(w <= most for w, most in zip(widths, widest, strict=False))
        if fit and all(widths[i] + widths[j] <= room[at] for at, (i, j) in enumerate(pairs)):
            return Span(list(zip(members, widths, strict=True)))
        return Span([])
