"""Why a coloring that was not made for this problem does not count, in the user's words."""

from __future__ import annotations

import numpy as np

from cgatools.errors import counted, excerpt
from cgatools.graph.multicoloring import Multicoloring
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Classes


def why_it_fails(problem: Problem, classes: Classes) -> str | None:
    """Return the first fault, to follow the words "this coloring"."""
    graph, objective, noun = problem.graph, problem.objective, problem.color_noun
    if (cost := problem.minimized) and len(classes) > cost.k:
        return f"takes {counted(len(classes), noun)}, and may take only {cost.k:,}"
    missing, demands = problem.missing(classes), problem.constraints.demands
    wrong = np.flatnonzero(missing < 0 if objective.allows_uncolored else missing)
    if left := wrong[missing[wrong] == demands[wrong]].tolist():
        return f"gives no {noun} to {problem.listing(left)}"
    for v in wrong[:1].tolist():
        given = counted(int(demands[v] - missing[v]), noun)
        return f"gives {given} to {problem.listing([v])}, which takes {demands[v]:,}"
    tails, heads = graph.edges()
    clashes = np.flatnonzero(Multicoloring(classes).pairs_too_close(tails, heads))
    if objective.allows_clashes or not len(clashes):
        return problem.broken_by(classes)
    u, v = int(tails[clashes[0]]), int(heads[clashes[0]])
    color = next(c for c, members in enumerate(classes) if u in members and v in members)
    where = f"one {noun}" if problem.is_plain else f"{noun} {problem.color_name(color)}"
    why = "they clash"
    if (enrolments := problem.background.enrolments) and (both := enrolments.taking_all(u, v)):
        why = f"both have {enrolments.noun[0]} {excerpt(both[0])}"
    others = f" ({len(clashes):,} clashes in all)" * (len(clashes) > 1)
    return f"puts {problem.listing([u, v])} in {where}, but {why}{others}"
