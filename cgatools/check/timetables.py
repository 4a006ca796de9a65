"""Why a coloring that was not made for this problem does not count, in the user's words."""

from __future__ import annotations

import numpy as np

from cgatools.errors import counted, excerpt
from cgatools.graph.coloring import colors_of
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Classes


def why_it_fails(problem: Problem, classes: Classes) -> str | None:
    """Return the first fault, to follow the words "this coloring"."""
    graph, objective, noun = problem.graph, problem.objective, problem.color_noun
    if (cost := problem.minimized) and len(classes) > cost.k:
        return f"takes {counted(len(classes), noun)}, and may take only {cost.k:,}"
    colors = colors_of(classes, graph.n)
    if not objective.allows_uncolored and (left := np.flatnonzero(colors < 0).tolist()):
        return f"gives no {noun} to {problem.listing(left)}"
    tails, heads = graph.edges()
    clashes = np.flatnonzero((colors[tails] == colors[heads]) & (colors[tails] >= 0))
    if objective.allows_clashes or not len(clashes):
        return problem.broken_by(classes)
    u, v = int(tails[clashes[0]]), int(heads[clashes[0]])
    where = f"one {noun}" if problem.is_plain else f"{noun} {problem.color_name(int(colors[u]))}"
    why = "they clash"
    if (enrolments := problem.background.enrolments) and (both := enrolments.taking_both(u, v)):
        why = f"both have {enrolments.noun[0]} {excerpt(both[0])}"
    others = f" ({len(clashes):,} clashes in all)" * (len(clashes) > 1)
    return f"puts {problem.listing([u, v])} in {where}, but {why}{others}"
