"""The ``graph`` record: which graph, how it was read, and the problem that is asked of it."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from cgatools.errors import InputError, excerpt
from cgatools.formats.amounts import parse_amount
from cgatools.formats.hints import OPTIONS, Hints, checked_options
from cgatools.graph.names import Name, in_order, spelled
from cgatools.problem.catalog import COSTS, RULES
from cgatools.problem.constraints import HIGHEST_COLOR
from cgatools.problem.objective import Balanced, Cost, Objective
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry, NumberRule, Rule, TableRule, Value
from cgatools.problem.rules.palette import Palette
from cgatools.records import types as t
from cgatools.records.decode import Decoder
from cgatools.records.fields import (
    Json,
    Malformed,
    count,
    flag,
    items,
    list_of,
    mapping,
    optional,
    required,
    text,
)


def encode_header(
    problem: Problem,
    name: str,
    reading: str | None = None,
    warnings: Sequence[str] = (),
    hints: Hints | None = None,
) -> Json:
    graph, made = problem.graph, problem.background.construction
    fields = {
        "type": "graph",
        "format": problem.format,
        "name": name,
        "vertices": graph.n,
        "edges": graph.m,
        "sha256": graph.digest,
    }
    fields |= {"items": made.items, "distance": made.distance} if made else {}
    if not problem.is_plain:
        fields |= {"rules": rules_digest(problem), "most_colors": problem.max_colors}
    stated = encode_rules(problem) | encode_objective(problem.objective)
    said = {
        "reading": reading,
        "warnings": list(warnings),
        "options": hints and hints.given(),
        "problem": stated,
    }
    return fields | {key: value for key, value in said.items() if value}


def encode_rules(problem: Problem) -> Json:
    """Return each rule under its name, in a form that no order of vertices or rows affects."""
    names = (
        [spelled(name) for name in problem.graph.ids or problem.graph.names]
        if problem.rules
        else []
    )
    ordered = in_order(names)
    places = dict(zip(ordered, range(len(ordered)), strict=True))
    stated: Json = {}
    for rule in sorted(problem.rules, key=lambda rule: RULES.index(type(rule))):
        if isinstance(rule, NumberRule):
            stated[rule.name] = _number(rule.value)
        elif isinstance(rule, Palette):
            own = [None if most is None else _number(most) for most in rule.capacities or ()]
            columns = vars(rule) | {"capacities": own}
            stated[rule.name] = {key: list(value) for key, value in columns.items() if value}
        elif isinstance(rule, TableRule):
            colors = any(value.is_color for value in rule.form.values)
            rows = sorted(
                (sorted(places[names[v]] for v in vs), values) for vs, values in rule.entries
            )
            stated[rule.name] = [
                [*(ordered[place] for place in row), *(_number(x + colors) for x in values)]
                for row, values in rows
            ]
    return json.loads(json.dumps(stated))  # type: ignore[no-any-return]


def encode_objective(objective: Objective) -> Json:
    if not isinstance(objective, Cost):
        return {"balance": True} if isinstance(objective, Balanced) else {}
    penalties = {"penalties": [*map(_number, objective.penalties)]} if objective.penalties else {}
    return {"minimize": objective.name, "colors": objective.k} | penalties


def has_other_cost(fields: Json, problem: Problem, weights: str | None) -> bool:
    """Return whether the record is of another cost than the problem's, or of none."""
    stated = optional(fields, "problem", mapping) or {}
    theirs = {key: stated[key] for key in ("minimize", "colors", "penalties") if key in stated}
    ours = encode_objective(problem.objective) if problem.minimized else {}
    reweighted = (optional(fields, "options", mapping) or {}).get("weights") != weights
    return "sha256" in fields and (theirs != ours or bool(ours and reweighted))


def _number(value: int | Fraction) -> int | str:
    """Return a whole number as it is, and any other exactly, as in ``"5/2"``."""
    return int(value) if value.denominator == 1 else str(value)


def rules_digest(problem: Problem) -> str:
    """Return a SHA-256 of all the rules say of what is true. docs/records.md defines it."""
    import hashlib

    early = [rule for rule in problem.rules if rule.format == 2]
    first = problem
    if len(early) < len(problem.rules):
        first = Problem(problem.graph, early, background=problem.background)
    names, constraints = problem.graph.ids or problem.graph.names, first.constraints

    def by_name(values: Mapping[int, object]) -> list[list[object]]:
        named: dict[Name, object] = {spelled(names[v]): value for v, value in values.items()}
        return [[name, named[name]] for name in in_order(named)]

    palette, capped = first.rule(Palette), constraints.capacity is not None
    parts: list[object] = [
        by_name({v: [color + 1 for color in sorted(colors)] for v, colors in lists.items()})
        for lists in (constraints.allowed, constraints.forbidden)
    ]
    parts += [palette and list(palette.names), constraints.capacity]
    parts.append(by_name(dict(enumerate(constraints.sizes.tolist())) if capped else {}))
    if first is not problem:
        sized = problem.constraints.capacity is not None
        parts += [
            encode_rules(problem),
            by_name(dict(enumerate(problem.sizes.tolist())) if sized else {}),
        ]
    return hashlib.sha256(json.dumps(parts, separators=(",", ":")).encode()).hexdigest()


def check_graph(fields: Json, problem: Problem) -> None:
    """Refuse a ``graph`` record that is of another graph, or of a newer format."""
    if (version := optional(fields, "format", count) or 1) > t.FORMAT:
        newest = f"newer than this cgatools reads ({t.FORMAT})"
        raise Malformed(f"format {version} is {newest}; upgrade it")
    graph, made = problem.graph, problem.background.construction
    ours = {"vertices": graph.n, "edges": graph.m, "sha256": graph.digest}
    if any(fields.get(key, value) != value for key, value in ours.items()):
        theirs = fields.get("items", "vertices"), fields.get("distance", 1)
        differ = theirs != (made[:2] if made else ("vertices", 1))
        advice = "; give every command the same --items and --distance" * differ
        raise Malformed(
            f"these records are of another graph ({excerpt(fields.get('name'))}){advice}"
        )


def check_header(fields: Json, problem: Problem) -> None:
    """Refuse a ``graph`` record that is of another graph, or of other rules."""
    check_graph(fields, problem)
    if "rules" not in fields and ("sha256" not in fields or not problem.rules):
        return
    same = fields.get("rules", rules_digest(Problem(problem.graph))) == rules_digest(problem)
    ours, theirs = encode_rules(problem), optional(fields, "problem", mapping) or {}
    differing = [kind for kind in RULES if ours.get(kind.name) != theirs.get(kind.name)]
    # The digest leaves out what only a cost reads, such as positions.
    if same and not (differing and problem.minimized and "minimize" in theirs):
        return
    if not differing or ("rules" in fields and not theirs):  # Format 2 once had only the digest.
        how = "under other rules" if ours else "under rules, such as --preset or --capacity"
    else:
        name = differing[0].name
        option = differing[0].taken_by or f"--{name}"
        how = (
            f"with {'another ' * (name in ours)}{option}" if name in theirs else f"without {option}"
        )
        how += f" ({theirs[name]})" if isinstance(theirs.get(name), int) else ""
    raise Malformed(
        f"these records were made {how}; give every command the same rules, or only the first"
    )


def recorded_options(fields: Json) -> dict[str, Any]:
    """Return the options with which the record's graph was read."""
    given = {key: fields[key] for key in ("items", "distance") if key in fields}
    given |= optional(fields, "options", mapping) or {}
    try:
        return checked_options({name: given[name] for name in OPTIONS if name in given})
    except (TypeError, ValueError) as fault:
        raise Malformed(f"its options are damaged: {fault}") from None


def recorded_problem(fields: Json, plain: Problem) -> Problem:
    """Return the problem that the record states of this graph."""
    check_graph(fields, plain)
    stated, decoder = optional(fields, "problem", mapping) or {}, Decoder(plain)
    rules = []
    for kind in (kind for kind in RULES if kind.name in stated):
        try:
            rules.append(_rule(kind, stated[kind.name], decoder))
        except Malformed as fault:
            raise Malformed(f"its rule {kind.name!r} is damaged: {fault}") from None
    objective = Balanced() if optional(stated, "balance", flag) else Objective()
    problem = Problem(plain.graph, rules, objective, plain.background)
    try:
        problem.constraints  # noqa: B018  (Rules that cannot be used fail here.)
    except InputError as fault:
        raise Malformed(f"its rules cannot be used: {fault}") from None
    return problem


def recorded_cost(fields: Json) -> tuple[str, int, list[Fraction]] | None:
    """Return the cost that the record minimizes, its number of colors, and its penalties."""
    stated = optional(fields, "problem", mapping) or {}
    if (name := optional(stated, "minimize", text)) is None:
        return None
    if name not in COSTS:
        raise Malformed(f"the cost {excerpt(name)} is not known; upgrade cgatools")
    return (
        name,
        required(stated, "colors", count),
        optional(stated, "penalties", list_of(_amount)) or [],
    )


def _rule(kind: type[Rule], stated: Any, decoder: Decoder) -> Rule:
    if issubclass(kind, NumberRule):
        if not (value := Fraction(count(stated)) if kind.whole else _amount(stated)):
            raise Malformed(f"the {kind.name} must be above 0")
        return kind(value)
    if issubclass(kind, TableRule):
        return kind(_entry(kind, items(row), decoder) for row in items(stated))
    palette = Palette(
        optional(mapping(stated), "names", list_of(text)) or [],
        optional(stated, "capacities", list_of(lambda x: None if x is None else _amount(x))),
        optional(stated, "positions", list_of(count)),
        optional(stated, "days", list_of(text)),
    )
    lengths = {len(column) for column in vars(palette).values() if column is not None}
    if not palette.names or len(lengths) > 1:
        raise Malformed("the palette must have names, and as many of all else")
    return palette


def _entry(kind: type[TableRule], row: list[Any], decoder: Decoder) -> Entry:
    form = kind.form
    named, cells = row[: form.items], row[len(row) if form.items is None else form.items :]
    vertices = tuple(map(decoder.vertex, named))
    least = min(1, len(form.values)) if form.one_for_each_demand or not form.several else 0
    fits = least <= len(cells) and (form.several or len(cells) <= len(form.values))
    if not fits or len(set(vertices)) != (form.items or len(set(vertices))):
        raise Malformed(f"{excerpt(row)} is not a row of {kind.name}")
    roles = [*form.values] * (len(cells) if form.several else 1)
    return Entry(vertices, tuple(map(_value, roles, cells)))


def _value(role: Value, cell: Any) -> int | Fraction:
    if not role.is_color:
        return count(cell) if role.whole else _amount(cell)
    if not 1 <= count(cell) <= HIGHEST_COLOR:
        raise Malformed(f"color {cell} is not in 1..{HIGHEST_COLOR}")
    return count(cell) - 1


def _amount(cell: Any) -> Fraction:
    if (value := parse_amount(cell) if isinstance(cell, str) else Fraction(count(cell))) is None:
        raise Malformed(f"{excerpt(cell)} is not a number")
    return value
