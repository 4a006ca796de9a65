"""Why the rules cannot be kept, or not with fewer colors, in the user's own names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice, takewhile

from cgatools.errors import counted, printable
from cgatools.graph.graph import Graph
from cgatools.graph.names import label
from cgatools.graph.rules import Rules
from cgatools.records.types import Anchored, Bound, Clique, Exhaustion, Weights
from cgatools.report.progress import cut

MOST_NAMED = 12
MOST_TOLD = 6
"""Vertices whose own rules one sentence spells out."""


def why_infeasible(graph: Graph, bound: Bound) -> str:
    """Return one sentence. Nothing here checks the bound."""
    assert graph.rules is not None
    if sentence := blame(graph, graph.rules, bound):
        return sentence
    if graph.rules.palette is None:
        return "No coloring keeps the rules."
    return f"It takes at least {bound.lower:,} colors, and the palette has {graph.rules.most:,}."


def blame(graph: Graph, rules: Rules, bound: Bound) -> str | None:
    """Return the bound's argument, where the rules have a part in it."""
    k, infeasible = min(bound.lower - 1, rules.most), bound.lower > rules.most
    within = "" if infeasible else f" among the first {counted(k, 'color')}"
    match bound.certificate:
        case Clique([v]) if rules.is_oversize(v):
            return f"{_name(graph, v)} has {_size(graph, rules, v)} and {_capacity(rules)}."
        case Clique([v]) if infeasible or bound.lower > 1:
            return f"The rules leave {_name(graph, v)} no color{within}."
        case Clique(vertices) if vertices and (infeasible or bound.lower > len(vertices)):
            have = f"{_colors_of(rules, vertices, k)} between them{within}"
            clash = at_one_moment(graph, vertices)
            clash = f"{clash}," if clash else f"{_names(graph, vertices)} clash with each other"
            return f"{clash} and have {have}."
        case Weights() as weights if weights.total:
            return _weighed(graph, rules, weights, bound.lower, within)
        case Exhaustion(vertices) if vertices:
            return _together(graph, rules, vertices, k, within)
        case Anchored(_, Bound(certificate=Clique(members))):
            if vertices := [v for v in members if v < graph.n]:
                return (
                    "Once each vertex with one color left has taken it, too few colors remain"
                    f"{within} for {_names(graph, vertices)}."
                )
    return None


def at_one_moment(graph: Graph, vertices: Sequence[int]) -> str | None:
    """Return "A, B and C all run at 11:00", if these are intervals that do."""
    moment = graph.timeline and graph.timeline.shared_moment(vertices)
    if moment is None or len(vertices) < 2:
        return None
    each = "both" if len(vertices) == 2 else "all"
    return f"{_names(graph, vertices)} {each} run at {printable(moment)}"


def _weighed(graph: Graph, rules: Rules, weights: Weights, lower: int, within: str) -> str | None:
    vertices = [v for v, weight in weights.weights if weight]
    names, colors = _names(graph, vertices), counted(weights.lower, "color")
    have = f"have {_colors_of(rules, vertices, min(lower - 1, rules.most))} between them{within}"
    sized = all(rules.sizes[v] == weight for v, weight in weights.weights)
    if not (weights.capped and sized and weights.heaviest == rules.capacity):
        return f"{names} need {colors} and {have}." if lower > weights.lower else None
    total = (
        f"{rules.amount(weights.total)}, which takes {colors} of {rules.amount(weights.heaviest)}"
    )
    if lower > weights.lower or (not within and len(vertices) < graph.n):
        return f"{names} add up to a size of {total}, and {have}."
    whose = "" if len(vertices) == graph.n else f" of {names}"
    short = "" if within else f", and the palette has {rules.most:,}"
    return f"The sizes{whose} add up to {total}{short}."


def _together(graph: Graph, rules: Rules, vertices: list[int], k: int, within: str) -> str:
    facts = []
    for v in vertices if len(vertices) <= MOST_TOLD else ():
        clashes = sorted(set(graph.adjacent(v).tolist()) & set(vertices))
        said = [f"has {_colors_of(rules, [v], k)}"] * (v in rules.allowed or v in rules.forbidden)
        said += [f"has size {rules.amount(rules.sizes[v])}"] * (rules.capacity is not None)
        said += [f"clashes with {_names(graph, clashes)}"] if clashes else []
        facts += [f"{_name(graph, v)} {', '.join(said)}"] * bool(said)
    facts += [] if rules.capacity is None else [_capacity(rules)]
    facts += [f"the palette has {counted(k, 'color')}"] * bool(rules.palette and not within)
    told = f": {'; '.join(facts)}" if facts else ""
    return f"{_names(graph, vertices)} cannot all have a color{within}{told}."


def _size(graph: Graph, rules: Rules, v: int) -> str:
    if graph.takers is not None and int(graph.takers[v]) * rules.scale == rules.sizes[v]:
        return counted(int(graph.takers[v]), "student")
    return f"size {rules.amount(rules.sizes[v])}"


def _capacity(rules: Rules) -> str:
    return f"the capacity is {rules.amount(rules.capacity or 0)}"


def _colors_of(rules: Rules, vertices: Iterable[int], k: int) -> str:
    colors = list(islice(takewhile(lambda color: color < k, rules.open_to(vertices)), 10**5))
    if not colors:
        return "no color"
    if len(colors) > MOST_NAMED:
        return f"only {len(colors):,} colors" if len(colors) < 10**5 else "many colors"
    names = _joined([cut(printable(rules.color_name(color)), 40) for color in colors])
    return f"only {names}" if rules.palette else f"only color{'s' * (len(colors) > 1)} {names}"


def _name(graph: Graph, v: int) -> str:
    return cut(label(graph.names[v]), 40)


def _names(graph: Graph, vertices: Sequence[int]) -> str:
    more = [f"{len(vertices) - MOST_NAMED:,} more"] * (len(vertices) > MOST_NAMED)
    return _joined([*(_name(graph, v) for v in vertices[:MOST_NAMED]), *more])


def _joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
