"""The views of an answer: its bounds, the reason for the lower one, and the coloring."""

from __future__ import annotations

import numpy as np

from cgatools.errors import counted
from cgatools.graph.coloring import clashing
from cgatools.records.types import Bound, Clique, Result
from cgatools.report.blocks import (
    Block,
    Cell,
    Drawing,
    Facts,
    Note,
    Section,
    Swatch,
    Table,
)
from cgatools.report.contents import Contents, Examined
from cgatools.report.culprits import why_infeasible
from cgatools.report.reasons import as_sentences, explain
from cgatools.report.wording import Namer

DRAWN_VERTICES, DRAWN_EDGES = 150, 5000
"""A larger graph could not be read in a drawing."""


def result_sections(contents: Contents, namer: Namer) -> list[Section]:
    """Return the bounds and the reason, if the records claim a lower bound."""
    if (bound := contents.bound) is None:
        return []
    lower, upper = bound.lower, contents.upper
    if (most := contents.problem.max_colors) is not None and lower > most and upper is None:
        return _infeasible(bound, contents.verdict, namer)
    figures = {"colors": "-" if upper is None else f"{upper:,}", "lower bound": f"{lower:,}"}
    if upper is not None and lower <= upper:
        figures["status"] = "optimal" if lower == upper else "bounded"
    for result in contents.all(Result):
        if result.fractional is not None:
            figures["fractional"] = f"{result.fractional:.7g}"
        if result.answer is not None:
            figures["answer"] = namer.text(result.answer)
    blocks: list[Block] = [Facts(figures), _verdict(lower, upper)]
    claims = [result.upper for result in contents.all(Result) if result.upper is not None]
    if claims and (upper is None or min(claims) < upper):
        text = (
            f"A result claims {counted(min(claims), 'color')}, but no such legal coloring is here."
        )
        blocks.append(Note(text, "alarm"))
    if not lower:
        return [Section("Result", blocks)]
    why = Section(f"Why not fewer than {lower:,}", explain(bound, namer))
    return [Section("Result", [*blocks, contents.verdict]), why]


def _infeasible(bound: Bound, verdict: Note, namer: Namer) -> list[Section]:
    reason = Note(why_infeasible(namer.problem, bound), "alarm")
    result = Section("Result", [Facts({"status": "infeasible"}), reason, verdict])
    return [result] + [Section("Why", explain(bound, namer))] * (
        as_sentences(bound, namer) != reason.text
    )


def _verdict(lower: int, upper: int | None) -> Note:
    if upper is None:
        return Note(f"It takes at least {counted(lower, 'color')}. No legal coloring is here.")
    colors = counted(upper, "color")
    if lower > upper:
        return Note(f"The bound of {lower:,} is false: a legal coloring has {colors}.", "alarm")
    if lower == upper:
        return Note(f"It can be done with {colors}, and not with fewer.", "good")
    if not lower:
        return Note(f"It can be done with {colors}. No lower bound was proved.")
    doubt = f"{lower:,}" if lower == upper - 1 else f"{lower:,} to {upper - 1:,}"
    return Note(f"It can be done with {colors}. Whether {doubt} would do is still open.")


def coloring_sections(contents: Contents, namer: Namer) -> list[Section]:
    if (best := contents.coloring) is None:
        return []
    colors = counted(len(best.classes), "color")
    source = f"source: {namer.text(best.claim.source)}"
    blocks: list[Block] = [
        Note(f"{colors}, no conflicts; {source}.")
        if best.legal
        else Note(f"This one, with {colors}, {best.fault}.", "alarm")
    ]
    if (other := contents.passed_over) is not None:
        blocks.append(Note(f"Another, with {counted(len(other.classes), 'color')}, {other.fault}."))
    graph = contents.problem.graph
    if (
        best.flaw is None
        and 0 < graph.n <= DRAWN_VERTICES
        and all(best.classes)
        and graph.m <= DRAWN_EDGES
    ):
        certificate = contents.bound.certificate if contents.bound else None
        clique = certificate.vertices if isinstance(certificate, Clique) else []
        blocks.append(Drawing(graph, best.classes, clique))
    blocks.append(_classes(best.classes, namer))
    if best.conflicts:
        blocks.append(_conflicts(best, namer))
    return [Section("Coloring", blocks)]


def _classes(classes: list[list[int]], namer: Namer) -> Table:
    shown, problem = classes[: namer.room.long_rows], namer.problem
    constraints, colors = problem.constraints, range(len(shown))
    table: dict[str, list[Cell]] = {"color": [Swatch(color) for color in colors]}
    if constraints.palette_length is not None:
        table["name"] = [namer.text(problem.color_name(color)) for color in colors]
    table["size"] = [f"{len(members):,}" for members in shown]
    loads = map(problem.amount, problem.loads(shown))
    if constraints.capacity is not None:
        capacities = map(problem.amount, constraints.capacities_of(colors))
        table["load"] = [f"{load} of {most}" for load, most in zip(loads, capacities, strict=True)]
    elif not problem.is_plain and (problem.sizes != problem.scale).any():
        table["load"] = [*loads]
    align = "".join("<" if heading == "name" else ">" for heading in table) + "<"
    members = [namer.listing(each, len(shown)) for each in shown]
    rows = list(zip(*table.values(), members, strict=True))
    return Table("", (*table, namer.noun), align, rows, len(classes) - len(shown))


def _conflicts(coloring: Examined, namer: Namer) -> Table:
    graph, colors = namer.problem.graph, coloring.colors
    involved = np.flatnonzero(clashing(graph, colors))
    tails, heads = (involved[ends] for ends in graph.subgraph(involved).edges())
    inside = np.flatnonzero(colors[tails] == colors[heads])[: namer.room.rows]
    rows: list[list[Cell]] = [
        [Swatch(int(colors[u])), namer.name(u), namer.name(v)]
        for u, v in zip(tails[inside].tolist(), heads[inside].tolist(), strict=True)
    ]
    hidden = coloring.conflicts - len(rows)
    return Table("Conflicts", ("color", "vertex", "clashes with"), "><<", rows, hidden)
