"""Why the rules cannot be kept, or not with fewer colors, in the user's own names.

A certificate is about the problem's constraints, so every sentence here argues from those.
Nothing here checks a bound.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice, takewhile
from typing import cast

import numpy as np

from cgatools.errors import counted, joined, printable
from cgatools.graph.names import Name, label
from cgatools.problem.problem import LONGEST_NAME, MOST_NAMED, Problem
from cgatools.problem.rules.palette import Palette
from cgatools.records import types as t
from cgatools.records.standing import Standing
from cgatools.report.progress import cut
from cgatools.report.ways_on import FLAG, ways_on

MOST_TOLD = 6
"""Vertices whose own constraints one sentence spells out."""
MOST_COUNTED = 10**5
"""Colors that are counted one by one; a list may name a color in the billions."""


def result_of(problem: Problem, standing: Standing, k: int | None = None) -> t.Result:
    """Return the standing's result, with the reason if it is infeasible or bounded by a span."""
    reason = why_infeasible(problem, standing.bound) if standing.infeasible else None
    if isinstance(standing.bound.certificate, t.Span) and not (reason or problem.minimized):
        reason = blame(problem, standing.bound)
    return replace(standing.result(k), reason=reason)


def why_infeasible(problem: Problem, bound: t.Bound, spelling: str = FLAG) -> str:
    """Return the reason in a sentence, then what the rules add to it, and then any ways on."""
    reason = "No coloring keeps the rules."
    if (length := problem.constraints.palette_length) is not None:
        needed = problem.counted_colors(bound.lower)
        reason = f"It takes at least {needed}, and {_there_are(problem)} {length:,}."
    sentences = [blame(problem, bound) or reason, *rule_remarks(problem, bound)]
    return " ".join(filter(None, [*sentences, ways_on(problem, spelling)]))


def _there_are(problem: Problem) -> str:
    """Return the words before the number of colors, which ``-k`` may set in place of a palette."""
    palette = problem.rule(Palette)
    is_whole = palette and len(palette.names) == problem.constraints.palette_length
    return "the palette has" if is_whole else "you allow"


def blame(problem: Problem, bound: t.Bound) -> str | None:
    """Return the bound's argument in a sentence, where the rules have a part in it."""
    if problem.is_plain:
        return None
    vertices, constraints = _vertices_in(bound, problem), problem.constraints
    for rule in problem.rules:
        if contradiction := rule.contradiction(problem, vertices):
            return printable(contradiction)
    k, infeasible = (
        min(bound.lower - 1, constraints.max_colors),
        bound.lower > constraints.max_colors,
    )
    within = "" if infeasible else f" among the first {problem.counted_colors(k)}"
    names = problem.listing(vertices)
    match bound.certificate:
        case t.Clique([v]) if constraints.is_oversize(v):
            largest = "largest " * (constraints.capacities is not None)
            capacity = problem.amount(constraints.capacity or 0)
            return f"{names} has {_size(problem, v)} and the {largest}capacity is {capacity}."
        case t.Clique(_, int(demanded)):
            need = _demands_of(problem, vertices, demanded)
            if bound.lower > demanded:
                return f"{need}, and the rules leave {_colors_of(problem, vertices, k)}{within}."
            return f"{need}, and {_there_are(problem)} {k:,}." if infeasible else f"{need}."
        case t.Clique([_]) if infeasible or bound.lower > 1:
            return f"The rules leave {names} no {problem.color_noun}{within}."
        case t.Clique() if vertices and (infeasible or bound.lower > len(vertices)):
            moment = at_one_moment(problem, vertices)
            clash = f"{moment}," if moment else f"{names} clash with each other"
            return f"{clash} and have {_colors_of(problem, vertices, k)} between them{within}."
        case t.Weights() as weights if weights.total:
            return _too_heavy(problem, weights, bound.lower, k, within)
        case t.Span() as span if vertices:
            return _too_wide(problem, span, k, infeasible)
        case t.Exhaustion() if vertices:
            facts = "; ".join(_facts(problem, vertices, k, infeasible))
            claim = f"{names} cannot all have a {problem.color_noun}{within}"
            return f"{claim}: {facts}." if facts else f"{claim}."
        case t.Anchored(_, t.Bound(certificate=t.Clique())) if vertices:
            return (
                f"Once each {problem.background.singular} with one {problem.color_noun} left has "
                f"taken it, too few {problem.color_noun}s remain{within} for {names}."
            )
    return None


def rule_remarks(problem: Problem, bound: t.Bound) -> list[str]:
    """Return what each rule says of its own part in the bound."""
    vertices = _vertices_in(bound, problem)
    remarks = (rule.explain(problem, vertices) for rule in problem.rules)
    return [printable(remark) for remark in remarks if remark]


def _vertices_in(bound: t.Bound, problem: Problem) -> list[int]:
    """Return the problem's vertices that the certificate names."""
    match bound.certificate:
        case (
            t.Clique(vertices) | t.Exhaustion(vertices) | t.Tree(vertices) | t.Refutation(vertices)
        ):
            return vertices
        case t.Weights(weights) | t.Enumeration(t.Weights(weights)):
            return [v for v, weight in weights if weight]
        case t.Span(widths):
            return [v for v, _ in widths]
        case t.Mycielski(clique, steps):
            added = ([step.apex, *(shadow for _, shadow in step.shadows)] for step in steps)
            return list(dict.fromkeys(chain(clique, *added)))
        case t.Anchored(_, inner) | t.Banded(_, inner):
            return [v for v in _vertices_in(inner, problem) if v < problem.graph.n]
        case None:
            return []


def at_one_moment(problem: Problem, vertices: Sequence[int]) -> str | None:
    """Return "A, B and C all run at 11:00", if these are intervals that do."""
    timeline = problem.background.timeline
    moment = timeline and timeline.shared_moment(vertices)
    if moment is None or len(vertices) < 2:
        return None
    each = "both" if len(vertices) == 2 else "all"
    return f"{problem.listing(vertices)} {each} run at {printable(moment)}"


def _demands_of(problem: Problem, clique: list[int], total: int) -> str:
    """Return "Ada has A and B, which need 26 slots between them", or what is nearest to that."""
    names, colors = problem.listing(clique), problem.counted_colors(total)
    enrolments, made = problem.background.enrolments, problem.background.construction
    if len(clique) == 1:
        return f"{names} needs {colors}"
    if enrolments and (shared := enrolments.taking_all(*clique)):
        who = shared[0] if isinstance(shared[0], str) else f"{enrolments.noun[0]} {shared[0]}"
        return f"{printable(label(who))} has {names}, which need {colors} between them"
    if made and made.ends is not None:
        pairs = [cast("tuple[Name, Name]", problem.graph.names[edge]) for edge in clique]
        for end in (end for end in pairs[0] if all(end in pair for pair in pairs)):
            return f"{label(end)} has {counted(total, 'edge')}, with repeats, and so needs {colors}"
    moment = at_one_moment(problem, clique)
    return f"{moment or f'{names} clash'}, and need {colors} between them"


def _too_heavy(problem: Problem, weights: t.Weights, lower: int, k: int, within: str) -> str | None:
    constraints = problem.constraints
    vertices = [v for v, weight in weights.weights if weight]
    names, colors = problem.listing(vertices), problem.counted_colors(weights.lower)
    have = f"have {_colors_of(problem, vertices, k)} between them{within}"
    sized = all(constraints.sizes[v] == weight for v, weight in weights.weights)
    if not (weights.capped and sized and weights.heaviest == constraints.capacity):
        return f"{names} need {colors} and {have}." if lower > weights.lower else None
    each_time = ", counted for each color taken," * (weights.demanded is not None)
    enrolments = problem.background.enrolments
    sizes = "The seats needed" if enrolments and enrolments.are_people else "The sizes"
    if constraints.capacities is not None and weights.total > (
        room := constraints.capacities[:k].sum()
    ):
        hold = f"{problem.counted_colors(k)} hold {problem.amount(room)} between them"
        which = "the first" if within else "the"
        return f"{sizes}{each_time} add up to {problem.amount(weights.total)}, and {which} {hold}."
    each = "at most " * (constraints.capacities is not None) + problem.amount(weights.heaviest)
    total = f"{problem.amount(weights.total)}, which takes {colors} of {each}"
    everyone = len(vertices) == problem.graph.n
    if lower > weights.lower or not (within or everyone):
        return f"{names}{each_time} add up to a size of {total}, and {have}."
    whose = "" if everyone else f" for {names}"
    short = "" if within else f", and {_there_are(problem)} {constraints.max_colors:,}"
    return f"{sizes}{whose}{each_time} add up to {total}{short}."


def _too_wide(problem: Problem, span: t.Span, k: int, infeasible: bool) -> str:
    constraints, noun = problem.constraints, problem.color_noun
    vertices, widths = [v for v, _ in span.widths], [width for _, width in span.widths]
    names, demands = problem.listing(vertices), constraints.demands.tolist()
    colors, length = counted(sum(demands[v] for v in vertices), noun), span.length(demands)
    if len(vertices) == 1:
        numbered = isinstance(problem.graph.names[vertices[0]], int)
        need = f"{problem.background.singular.capitalize()} " * numbered
        need += f"{names} needs {colors}, {widths[0]:,} apart"
    else:
        wide = [v for v, width in span.widths if width > min(widths)]
        need = f"{names} clash with each other and need {colors}, "
        if len(wide) > 1 or not min(widths):
            need += "in any order with their gaps between them"
        else:
            need += f"at least {min(widths):,} apart"
            need += f" and further from those of {problem.listing(wide)}" if wide else ""
    if constraints.positions is None:
        short = f", and {_there_are(problem)} {k:,}" * infeasible
        return f"{need}: that takes {counted(length + 1, noun)}{short}."
    reach = int(np.ptp(constraints.positions[:k])) if k > 0 else 0
    which = f"the {'' if infeasible else 'first '}{counted(k, 'position')}"
    return f"{need}: the outermost lie {length:,} apart, and {which} at most {reach:,}."


def _facts(problem: Problem, vertices: list[int], k: int, infeasible: bool) -> Iterable[str]:
    """Yield the constraints on these vertices, within k colors."""
    constraints = problem.constraints
    for v in vertices if len(vertices) <= MOST_TOLD else ():
        said = []
        if v in constraints.allowed or v in constraints.forbidden:
            said.append(f"has {_colors_of(problem, [v], k)}")
        if constraints.capacity is not None:
            said.append(f"has size {problem.amount(constraints.sizes[v])}")
        if clashes := sorted(set(constraints.graph.adjacent(v).tolist()) & set(vertices)):
            said.append(f"clashes with {problem.listing(clashes)}")
        if said:
            yield f"{problem.listing([v])} {', '.join(said)}"
    if constraints.capacities is not None and 0 < k <= MOST_NAMED:
        capacities = enumerate(map(problem.amount, constraints.capacities_of(range(k))))
        yield joined([f"{_color(problem, color)} holds {most}" for color, most in capacities])
    elif constraints.capacity is not None:
        largest = "largest " * (constraints.capacities is not None)
        yield f"the {largest}capacity is {problem.amount(constraints.capacity)}"
    if infeasible and constraints.palette_length is not None:
        yield f"{_there_are(problem)} {problem.counted_colors(k)}"


def _size(problem: Problem, v: int) -> str:
    size, enrolments = problem.constraints.sizes[v], problem.background.enrolments
    if enrolments and enrolments.are_people:
        takers = int(enrolments.counts(problem.graph.n)[v])
        if takers * problem.scale == size:
            return counted(takers, *enrolments.noun)
    return f"size {problem.amount(size)}"


def _colors_of(problem: Problem, vertices: Iterable[int], k: int) -> str:
    open_colors = takewhile(lambda color: color < k, problem.constraints.colors_open_to(vertices))
    colors = list(islice(open_colors, MOST_COUNTED))
    noun = problem.color_noun
    if not colors:
        return f"no {noun}"
    if len(colors) > MOST_NAMED:
        return f"only {len(colors):,} {noun}s" if len(colors) < MOST_COUNTED else f"many {noun}s"
    names = joined([_color(problem, color) for color in colors])
    if problem.rule(Palette):
        return f"only {names}"
    return f"only {noun}{'s' * (len(colors) > 1)} {names}"


def _color(problem: Problem, color: int) -> str:
    return cut(printable(problem.color_name(color)), LONGEST_NAME)
