"""A cost, and the reason why it cannot be less, in words. Nothing here checks a bound."""

from __future__ import annotations

from cgatools.errors import counted, joined
from cgatools.problem.costs.clashes import Clashes
from cgatools.problem.costs.dropped import Dropped
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.records.costs import written_cost
from cgatools.records.standing import Standing
from cgatools.report.blocks import Block, Note
from cgatools.report.wording import Namer

_ROWS_FOR_A_PART = 3


def cost_text(cost: int, problem: Problem) -> str:
    return f"{written_cost(cost, problem):,}"


def per_person(cost: int, problem: Problem) -> tuple[str, str] | None:
    """Return "per student" and the proximity for each, by which timetables are compared."""
    enrolments = problem.background.enrolments
    if not isinstance(problem.objective, Proximity) or not enrolments or not enrolments.people:
        return None
    each = written_cost(cost, problem) / len(enrolments.people)
    return f"per {enrolments.noun[0]}", f"{each:,.2f}"


def cost_so_far(problem: Problem, standing: Standing) -> str:
    """Return a line such as "clashes 5, at least 3, with 15 slots"."""
    assert problem.minimized is not None and standing.cost_bound is not None
    colors = problem.counted_colors(problem.minimized.k)
    if standing.coloring is None:
        return f"no coloring found with {colors}"
    cost = cost_text(standing.coloring.cost, problem)
    if each := per_person(standing.coloring.cost, problem):
        cost += f" ({each[1]} {each[0]})"
    least = cost_text(standing.cost_bound.least_cost, problem)
    return f"{problem.minimized.name} {cost}, at least {least}, with {colors}"


def meaning(namer: Namer) -> str:
    """Return a sentence on what the cost adds up."""
    problem, color = namer.problem, namer.problem.color_noun
    enrolments, weights = problem.background.enrolments, problem.background.weights
    pairs = f"each pair of {namer.noun} that clash"
    if enrolments and not weights:
        pairs = f"each pair of one {enrolments.noun[0]}'s {namer.noun}"
    weighted = f", times its {namer.text(weights.name)}" if weights else ""
    match objective := problem.objective:
        case Clashes() if problem.states_gaps:
            return f"The cost counts {pairs} in one {color}, or nearer than their gap{weighted}."
        case Clashes():
            return f"The cost counts {pairs} in one {color}{weighted}."
        case Dropped() if (problem.sizes == problem.scale).all():
            return f"The cost counts the {namer.noun} that have no {color}."
        case Dropped():
            sizes = "seats" if enrolments and enrolments.are_people else "sizes"
            return f"The cost adds up the {sizes} of the {namer.noun} that have no {color}."
        case Proximity():
            penalties = [f"{float(penalty):g}" for penalty in objective.penalties]
            apart = "next to each other" if len(penalties) == 1 else f"1 to {len(penalties)} apart"
            return f"In {color}s {apart}, {pairs} costs {joined(penalties)}{weighted}."
    return f"The cost adds up the squares of the {color}s' loads, and is least when they are even."


def explain_cost(bound: t.CostBound, namer: Namer) -> list[Block]:
    """Return the argument that the record of a least cost makes."""
    problem = namer.problem
    assert problem.minimized is not None
    least, colors = (
        cost_text(bound.least_cost, problem),
        problem.counted_colors(problem.minimized.k),
    )
    match bound.certificate:
        case t.Parts(parts):
            return _parts(parts, bound.least_cost, colors, namer)
        case t.BestCases():
            enrolments = problem.background.enrolments
            person = enrolments.noun[0] if enrolments else "person"
            text = (
                f"If each {person} had the {colors} to themselves, and spread their own "
                f"{namer.noun} as well as can be, that would still cost {least} in all."
            )
            return [Note(text), _weak(namer)]
        case t.EvenLoads(loads):
            ends = sorted({min(loads, default=0), max(loads, default=0)})
            text = (
                f"The loads add up to {problem.amount(sum(loads))}. The sizes and the rules let "
                f"{colors} share that no more evenly than with "
                f"{' to '.join(map(problem.amount, ends))} each, "
                f"and the squares of those loads add up to {least}."
            )
        case t.Uncovered(weights, scale):
            return _uncovered(weights, scale, problem.minimized.k, least, namer)
        case t.FullSearch():
            text = (
                f"A search went through every way to give the {namer.noun} {colors}, "
                f"and none costs less than {least}."
            )
        case _ if bound.method == "result":
            text = (
                f"The result says that nothing costs less than {least}, but no bound record here "
                "says why. Name the whole file that it came from."
            )
        case _:
            text = (
                f'The record says that the method "{namer.text(bound.method)}" proved {least}, but '
                "it carries no certificate that this version knows. cga-check will not count it."
            )
    return [Note(text)]


def _uncovered(weights: t.Weights, scale: int, k: int, least: str, namer: Namer) -> list[Block]:
    problem = namer.problem
    vertices = [v for v, weight in sorted(weights.weights, key=lambda pair: -pair[1]) if weight]
    demanded = sum(weight * int(problem.constraints.demands[v]) for v, weight in weights.weights)
    times = ", each times its demand," * (demanded != weights.total)
    total, most, carried = (
        f"{weight / scale:,.2f}".rstrip("0").rstrip(".")
        for weight in (demanded, weights.heaviest, k * weights.heaviest)
    )
    text = (
        f"Give these {namer.some(len(vertices))} the weights in the record: none is above its "
        f"size, and they add up{times} to {total}. No {problem.color_noun} can carry more than "
        f"{most} without a clash{' or an overflow' * weights.capped}. So with "
        f"{problem.counted_colors(k)} at most {carried} is carried, "
        f"and at least {least} is left out:"
    )
    return [Note(text), namer.listing(vertices)]


def _weak(namer: Namer) -> Note:
    return Note(
        f"This bound can be weak: it ignores that one choice of {namer.problem.color_noun}s must "
        "suit all at once. A cost far above it may still be the best there is."
    )


def _parts(parts: list[t.CostlyPart], least: int, colors: str, namer: Namer) -> list[Block]:
    problem, parts = namer.problem, sorted(parts, key=lambda part: -part.cost)
    spread, enrolments = isinstance(problem.objective, Proximity), problem.background.enrolments
    outcome = "two of them must share one"
    if spread:
        outcome = "they cannot all lie far apart"
    elif problem.states_gaps:
        outcome = "two of them must lie too close"
    elif enrolments and enrolments.are_people:
        outcome = "somebody must sit two at once"
    told = max(1, namer.room.rows // _ROWS_FOR_A_PART) if len(parts) > 1 else 1
    blocks: list[Block] = []
    for part in parts[:told]:
        these = f"These {namer.some(len(part.vertices))}"
        why = f"{these} all clash, so with {colors}"
        if part.bound is not None:
            why = f"{these} need more than {colors}, so"
        text = f"{why} {outcome}. That costs at least {cost_text(part.cost, problem)}:"
        blocks += [Note(text), namer.listing(part.vertices)]
    if others := parts[told:]:
        total = cost_text(sum(part.cost for part in others), problem)
        blocks.append(Note(f"In {counted(len(others), 'more such group')} it costs {total}."))
    if (rest := least - sum(part.cost for part in parts)) > 0:
        single = f"Single pairs of {namer.noun} cost at least {cost_text(rest, problem)}"
        cause = f"wherever the rules and the {colors} let them lie"
        blocks.append(Note(f"{single}{' more' * bool(parts)}, {cause}."))
    if len(parts) > 1:
        blocks.append(
            Note(f"Nothing is counted twice, so it adds up to {cost_text(least, problem)}.")
        )
    return blocks + [_weak(namer)] * spread
