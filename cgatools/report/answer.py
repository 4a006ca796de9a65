"""The views of an answer: its bounds, the reason for the lower one, and the coloring."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations

from cgatools.errors import counted
from cgatools.graph.names import label
from cgatools.problem.problem import MOST_NAMED, Problem
from cgatools.records.types import Bound, Clique, Result
from cgatools.report.blocks import (
    Block,
    Cell,
    Drawing,
    Facts,
    Listing,
    Note,
    Section,
    Swatch,
    Table,
)
from cgatools.report.contents import Contents, Examined, is_plan
from cgatools.report.costs import cost_text, explain_cost, meaning, per_person
from cgatools.report.culprits import why_infeasible
from cgatools.report.plan import plan_of
from cgatools.report.reasons import as_sentences, explain
from cgatools.report.timetable import Burden, burden_facts, burden_of, is_timetable, timetable_of
from cgatools.report.wording import Namer

DRAWN_VERTICES, DRAWN_EDGES = 150, 5000
"""A larger graph could not be read in a drawing."""


def result_sections(contents: Contents, namer: Namer) -> list[Section]:
    """Return the bounds and the reason, if the records claim a lower bound."""
    problem, bound, upper = contents.problem, contents.bound, contents.upper
    if bound is not None and contents.infeasible:
        return _infeasible(bound, contents.verdict, namer)
    if problem.minimized:
        return _cost_sections(contents, problem.minimized.k, problem.minimized.name, namer)
    if bound is None:
        return []
    lower, used = bound.lower, "-" if upper is None else f"{upper:,}"
    figures = {f"{problem.color_noun}s": used, "lower bound": f"{lower:,}"}
    if upper is not None and lower <= upper:
        figures["status"] = "optimal" if lower == upper else "bounded"
    for result in contents.all(Result):
        if result.fractional is not None:
            figures["fractional"] = f"{result.fractional:.7g}"
        if result.answer is not None:
            figures["answer"] = namer.text(result.answer)
    blocks: list[Block] = [Facts(figures), _verdict(lower, upper, problem)]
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


def _cost_sections(contents: Contents, k: int, name: str, namer: Namer) -> list[Section]:
    problem, best, bound = contents.problem, contents.coloring, contents.cost_bound
    if best is None and bound is None and not contents.all(Result):
        return []
    least, cost = bound.least_cost if bound else 0, best.cost if best and best.legal else None
    figures = {name: "-" if cost is None else cost_text(cost, problem)}
    if cost is not None and (each := per_person(cost, problem)):
        figures.update([each])
    figures |= {"at least": cost_text(least, problem), f"{problem.color_noun}s": f"{k:,}"}
    if cost is not None and least <= cost:
        figures["status"] = "optimal" if least == cost else "bounded"
    blocks: list[Block] = [Facts(figures), _cost_verdict(least, cost, k, problem)]
    claims = [result.cost for result in contents.all(Result) if result.cost is not None]
    if claims and (cost is None or min(claims) < cost):
        claimed = f"A result claims a cost of {cost_text(min(claims), problem)}"
        blocks.append(Note(f"{claimed}, but no such coloring is here.", "alarm"))
    blocks.append(Note(meaning(namer), "faint"))
    if bound is None or not least:
        return [Section("Result", blocks)]
    why = Section(f"Why not less than {cost_text(least, problem)}", explain_cost(bound, namer))
    return [Section("Result", [*blocks, contents.verdict]), why]


def _cost_verdict(least: int, cost: int | None, k: int, problem: Problem) -> Note:
    colors, bound = problem.counted_colors(k), cost_text(least, problem)
    if cost is None:
        return Note(f"No legal coloring with {colors} is here.")
    if least > cost:
        return Note(f"The bound of {bound} is false: a legal coloring costs less.", "alarm")
    found = f"With {colors} it can be done at a cost of {cost_text(cost, problem)}"
    if least == cost:
        return Note(f"{found}{', and not for less' * bool(cost)}.", "good")
    return Note(
        f"{found}. Whether less would do{f', down to {bound},' * bool(least)} is still open."
    )


def _infeasible(bound: Bound, verdict: Note, namer: Namer) -> list[Section]:
    reason = Note(why_infeasible(namer.problem, bound), "alarm")
    result = Section("Result", [Facts({"status": "infeasible"}), reason, verdict])
    return [result] + [Section("Why", explain(bound, namer))] * (
        not reason.text.startswith(as_sentences(explain(bound, namer)))
    )


def _verdict(lower: int, upper: int | None, problem: Problem) -> Note:
    if upper is None:
        return Note(
            f"It takes at least {problem.counted_colors(lower)}. No legal coloring is here."
        )
    colors = problem.counted_colors(upper)
    if lower > upper:
        return Note(f"The bound of {lower:,} is false: a legal coloring has {colors}.", "alarm")
    if lower == upper:
        return Note(f"It can be done with {colors}, and not with fewer.", "good")
    if not lower:
        return Note(f"It can be done with {colors}. No lower bound was proved.")
    doubt = f"{lower:,}" if lower == upper - 1 else f"{lower:,} to {upper - 1:,}"
    return Note(f"It can be done with {colors}. Whether {doubt} would do is still open.")


def timetable_sections(contents: Contents, namer: Namer) -> list[Section]:
    """Return the timetable and its clashes, if the coloring is one."""
    problem = contents.problem
    if (best := contents.coloring) is None or not is_timetable(problem):
        return []
    blocks: list[Block] = [*_faults(best, contents)]
    burden = burden_of(problem, best.classes) if problem.background.enrolments else None
    if burden is not None:
        blocks.append(burden_facts(burden, namer))
    blocks.append(timetable_of(best, namer))
    title = "Timetable" if problem.color_noun == "slot" else f"{problem.color_noun.title()}s"
    troubles = {"Clashes": _conflicts(best, burden, namer), "Left out": _missed(burden, namer)}
    return [Section(title, blocks)] + [Section(key, [t]) for key, t in troubles.items() if t]


def coloring_sections(contents: Contents, namer: Namer) -> list[Section]:
    """Return the classes, or of a timetable only the drawing."""
    if (best := contents.coloring) is None:
        return []
    drawing = _drawing(best, contents)
    if is_timetable(contents.problem):
        if is_plan(namer.problem):
            return [Section(f"By {namer.item}", [plan_of(best, namer)])]
        return [Section("Graph", drawing)] if drawing else []
    table = plan_of(best, namer) if is_plan(namer.problem) else _classes(best.classes, namer)
    blocks: list[Block] = [*_faults(best, contents), *drawing, table]
    if best.legal:
        colors, source = counted(len(best.classes), "color"), namer.text(best.claim.source)
        found = len(best.clashes) if namer.problem.states_gaps else best.conflicts
        conflicts = counted(found, "conflict") if found else "no conflicts"
        blocks.insert(0, Note(f"{colors}, {conflicts}; source: {source}."))
    if best.flaw is None and (left := best.uncolored):
        lack = (
            "Too few colors are" if "demands" in namer.problem.constraints.kinds else "No color is"
        )
        blocks += [Note(f"{lack} given to {namer.some(len(left))}:"), namer.listing(left)]
    if conflicts_table := _conflicts(best, None, namer):
        blocks.append(conflicts_table)
    return [Section("Coloring", blocks)]


def _faults(best: Examined, contents: Contents) -> list[Note]:
    colors = contents.problem.counted_colors
    notes = []
    if not best.legal:
        notes.append(Note(f"This one, with {colors(len(best.classes))}, {best.fault}.", "alarm"))
    if (other := contents.passed_over) is not None:
        notes.append(Note(f"Another, with {colors(len(other.classes))}, {other.fault}."))
    return notes


def _drawing(best: Examined, contents: Contents) -> list[Block]:
    graph = contents.problem.graph
    is_whole = best.flaw is None and all(best.classes) and not best.uncolored
    is_whole = is_whole and not is_plan(contents.problem)
    if not (is_whole and 0 < graph.n <= DRAWN_VERTICES and graph.m <= DRAWN_EDGES):
        return []
    certificate = contents.bound.certificate if contents.bound else None
    clique = certificate.vertices if isinstance(certificate, Clique) else []
    return [Drawing(graph, best.classes, clique)]


def _classes(classes: list[list[int]], namer: Namer) -> Table:
    shown, problem = classes[: namer.room.long_rows], namer.problem
    constraints, colors = problem.constraints, range(len(shown))
    table: dict[str, list[Cell]] = {"color": [Swatch(color) for color in colors]}
    table["size"] = [f"{len(members):,}" for members in shown]
    loads = map(problem.amount, problem.loads(shown))
    if constraints.capacity is not None:
        capacities = map(problem.amount, constraints.capacities_of(colors))
        table["load"] = [f"{load} of {most}" for load, most in zip(loads, capacities, strict=True)]
    elif not problem.is_plain and (problem.sizes != problem.scale).any():
        table["load"] = [*loads]
    members = [namer.listing(each, len(shown)) for each in shown]
    rows = list(zip(*table.values(), members, strict=True))
    return Table("", (*table, namer.noun), ">" * len(table) + "<", rows, len(classes) - len(shown))


def _conflicts(coloring: Examined, burden: Burden | None, namer: Namer) -> Table | None:
    """Return the edges inside classes; with people, who they are, and the most people first."""
    if not coloring.conflicts and not (namer.problem.states_gaps and coloring.clashes):
        return None
    problem, people = namer.problem, defaultdict(list)
    for person, _, vertices in burden.clashes if burden else ():
        for pair in combinations(vertices, 2):
            people[pair].append(person)
    pairs, hidden = namer.top(sorted(coloring.clashes, key=lambda p: -len(people.get(p, ()))))
    headings, rows = [problem.color_noun, namer.item, "clashes with"], []
    for u, v in pairs:
        color = coloring.nearest_color(u, v)
        where: Cell = namer.color(color) if is_timetable(problem) else Swatch(color)
        rows.append([where, namer.name(u), namer.name(v), *_who(people[u, v], problem)])
    if enrolments := problem.background.enrolments:
        return Table("", [*headings, enrolments.noun[1], "who"], "<<<><", rows, hidden)
    if is_timetable(problem):
        return Table("", headings, "<<<", rows, hidden)
    return Table("Conflicts", headings, "><<", rows, hidden)


def _missed(burden: Burden | None, namer: Namer) -> Table | None:
    """Return the vertices that have no color, and who takes them."""
    if (
        burden is None
        or not burden.missed
        or not (enrolments := namer.problem.background.enrolments)
    ):
        return None
    people = defaultdict(list)
    for person, vertices in burden.missed:
        for v in vertices:
            people[v].append(person)
    shown, hidden = namer.top(sorted(people, key=lambda v: (-len(people[v]), v)))
    rows = [[namer.name(v), *_who(people[v], namer.problem)] for v in shown]
    return Table("", (namer.item, enrolments.noun[1], "who"), "<><", rows, hidden)


def _who(people: list[int], problem: Problem) -> list[Cell]:
    """Return how many they are, and the first names."""
    if (enrolments := problem.background.enrolments) is None:
        return []
    names = [label(enrolments.people[person]) for person in people[:MOST_NAMED]]
    return [f"{len(people):,}", Listing(names, len(people) - len(names))]
