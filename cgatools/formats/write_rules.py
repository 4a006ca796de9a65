"""Writes a problem as the files and options that the commands would read it from."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from cgatools.errors import InputError
from cgatools.formats.hints import Hints
from cgatools.formats.read import read_graph
from cgatools.formats.weights import WEIGHT
from cgatools.formats.write import write_graph
from cgatools.formats.write_table import key_heading, to_field
from cgatools.problem.background import Enrolments
from cgatools.problem.catalog import RULES
from cgatools.problem.objective import Balanced
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry, NumberRule, Rule, TableRule
from cgatools.problem.rules.demands import Demands, OwnGapsInFile
from cgatools.problem.rules.gaps import Apart, ApartInFile, Gap
from cgatools.problem.rules.lists import Allowed, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes


def as_tables_state_it(problem: Problem) -> Problem:
    """Return the same problem in rules that options can give beside a bare graph."""
    # A preset says more than a list where a vertex may be dropped, or takes several colors.
    keeps_preset = problem.minimized is not None or "demands" in problem.constraints.kinds
    lists = [
        rule
        for rule in problem.rules
        if isinstance(rule, Allowed) and not (keeps_preset and isinstance(rule, Preset))
    ]
    restated = Apart | Demands | OwnGapsInFile | Sizes
    rules = [r for r in problem.rules if r not in lists and not isinstance(r, restated)]
    rules += _gaps_and_demands(problem)
    combined = Problem(problem.graph, lists).constraints
    # A table cannot list a vertex with no color, but it can allow one and forbid it.
    closed = {v: frozenset([0]) for v, colors in combined.allowed.items() if not colors}
    for kind, table in ((Allowed, combined.allowed), (Forbidden, combined.forbidden)):
        if entries := [Entry((v,), tuple(colors)) for v, colors in (table | closed).items()]:
            rules.append(kind(entries))
    if problem.constraints.capacity is not None or problem.objective.has_cost:
        sizes = enumerate(problem.sizes.tolist())
        rules.append(Sizes(Entry((v,), (Fraction(size, problem.scale),)) for v, size in sizes))
    return replace(problem, rules=rules)


def _gaps_and_demands(problem: Problem) -> Iterator[Rule]:
    """Yield one table for each, whether options or the graph's file stated them."""
    if pairs := [
        e for kind in (ApartInFile, Apart) if (r := problem.rule(kind)) for e in r.entries
    ]:
        yield Apart(pairs)
    stating = [rule for rule in problem.rules if isinstance(rule, Gap | Demands | OwnGapsInFile)]
    stated = Problem(problem.graph, stating).constraints
    if several := np.flatnonzero(stated.demands != 1).tolist():
        demands, gaps = stated.demands.tolist(), stated.own_gaps.tolist()
        yield Demands(Entry((v,), (demands[v], gaps[v])) for v in several)


def write_input(problem: Problem, folder: str) -> tuple[str, Hints]:
    """Write the graph into the folder, and return its path and how to read it."""
    background, graph, hints = problem.background, problem.graph, Hints()
    if (made := background.construction) is not None and made.base is not None:
        graph, hints = made.base, Hints(items=made.items, distance=made.distance)
    if graph.ids is not None:
        raise ValueError("this graph's file has both ids and labels; give the commands that file")
    os.makedirs(folder, exist_ok=True)
    if problem.weighs_edges and background.enrolments is not None:
        return _write_rosters(problem, background.enrolments, folder, hints.distance)
    pieces = write_graph(graph, "json")
    if problem.weighs_edges and background.weights is not None:
        pieces, hints = iter([_weighted_json(problem).encode()]), Hints(weights=WEIGHT)
    with open(path := os.path.join(folder, "graph.json"), "wb") as stream:
        stream.writelines(pieces)
    return path, hints


def _weighted_json(problem: Problem) -> str:
    """Return the nodes and the edges. A weight that is not whole is exact, as in ``"5/2"``."""
    names, (tails, heads, weights, scale, _) = problem.graph.names, problem.edges
    edges = [
        {
            "source": names[u],
            "target": names[v],
            WEIGHT: str(Fraction(w, scale)) if w % scale else w // scale,
        }
        for u, v, w in zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True)
    ]
    return json.dumps({"nodes": [{"id": name} for name in names], "edges": edges})


def _write_rosters(
    problem: Problem, enrolments: Enrolments, folder: str, distance: int
) -> tuple[str, Hints]:
    """Write who takes each vertex, since weights and bounds rest on that."""
    names, people = problem.graph.names, enrolments.people
    if len({to_field(person) for person in people} - {""}) < len(people):
        people = range(1, len(people) + 1)
    members = enrolments.takes.members.tolist()
    owners = np.arange(len(people)).repeat(enrolments.takes.sizes).tolist()
    rows = [(names[v], people[p]) for v, p in zip(members, owners, strict=True)]
    rows += [(names[v], "") for v, count in enumerate(enrolments.counts(len(names))) if not count]
    with open(path := os.path.join(folder, "rosters.csv"), "w", encoding="utf-8") as stream:
        stream.writelines(
            ",".join(map(to_field, row)) + "\n" for row in [("item", "person"), *rows]
        )
    hints = Hints("rosters", ("1", "2"), header=True, split="", missing=("",), distance=distance)
    with suppress(InputError):
        if read_graph(path, **hints.given()).graph.digest == problem.graph.digest:
            return path, hints
    raise ValueError("a table cannot hold these names as they are; use plain text or numbers")


def write_rules(problem: Problem, folder: str) -> list[str]:
    """Write the tables into the folder, and return the options that give the rules and the cost."""
    options = []
    for rule in sorted(problem.rules, key=lambda rule: RULES.index(type(rule))):
        value = (
            problem.amount(int(rule.value * problem.scale), "")
            if isinstance(rule, NumberRule)
            else os.path.join(folder, f"{rule.name}.csv")
        )
        if isinstance(rule, TableRule | Palette):
            rows = _palette_rows(rule) if isinstance(rule, Palette) else _rows(problem, rule)
            with open(value, "w", encoding="utf-8") as stream:
                stream.writelines(",".join(row) + "\n" for row in rows)
        options += [f"--{rule.name}", value]
    if cost := problem.minimized:
        options += ["--minimize", cost.name, "-k", str(cost.k)]
        options += ["--penalties", ",".join(map(str, cost.penalties))] * bool(cost.penalties)
    return options + ["--balance"] * isinstance(problem.objective, Balanced)


def _rows(problem: Problem, rule: TableRule) -> Iterable[list[str]]:
    form, palette = rule.form, problem.rule(Palette)
    if form.items == 1:
        yield [key_heading(problem.graph), *(value.name for value in form.values)]
    for vertices, values in rule.entries:
        names = [to_field(problem.graph.names[v]) for v in vertices]
        if form.values and form.values[0].is_color:
            colors = (
                palette.names[c] if palette else c + 1
                for c in map(int, values)
                if not palette or c < len(palette.names)
            )
            yield from ([*names, to_field(color)] for color in colors)
        else:
            yield [*names, *map(str, values)]


def _palette_rows(palette: Palette) -> Iterable[list[str]]:
    headings = ("color", "capacity", "position", "day")
    columns = {
        h: column for h, column in zip(headings, vars(palette).values(), strict=True) if column
    }
    yield list(columns)
    for cells in zip(*columns.values(), strict=True):
        yield [to_field("" if cell is None else str(cell)) for cell in cells]
