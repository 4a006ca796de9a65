"""The problem of a command: from its options and its workbook, or else from its input records."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from cgatools.errors import InputError
from cgatools.formats.hints import FROM_GRAPH, OPTIONS, Hints
from cgatools.formats.read import GraphFile, read_graph
from cgatools.problem import catalog
from cgatools.problem.objective import Balanced
from cgatools.problem.problem import Problem
from cgatools.records.fields import Malformed
from cgatools.records.header import (
    check_graph,
    encode_rules,
    recorded_cost,
    recorded_options,
    recorded_problem,
)
from cgatools.records.read import Line

Say = Callable[[str], None]


def hints_of(options: Namespace) -> dict[str, Any]:
    """Return the reading options that are given, as keywords for ``read_graph``."""
    return Hints(**{name: getattr(options, name) for name in OPTIONS}).given()


def rules_of(options: Namespace) -> dict[str, Any]:
    """Return the rules that are given: each a number, or the paths of its tables."""
    return {name: value for name in catalog.OPTIONS if (value := getattr(options, name))}


def first_header(lines: Sequence[Line]) -> Line | None:
    return next((line for line in lines if line.fields.get("type") == "graph"), None)


def read_as_recorded(options: Namespace, header: Line | None, note: Say) -> GraphFile | None:
    """Return the graph as the records say to read it, if no option says otherwise and that fits.

    It need not fit: the records may have come from another file of the same graph.
    """
    if header is None:
        return None
    given, wanted = hints_of(options), set(OPTIONS)
    if given.keys() - {"weights"}:  # The weights belong to the cost, and so are taken apart.
        wanted = {"weights"}
    elif options.graph == "-":  # It can be read only once.
        wanted = {"items", "distance", "weights"}
    with _placed(header):
        recorded = recorded_options(header.fields)
    recorded = {name: recorded[name] for name in recorded if name in wanted - given.keys()}
    if not recorded:
        return None
    try:
        with _placed(header):
            loaded = read_graph(options.graph, **recorded, **given)
            check_graph(header.fields, loaded.problem)
    except InputError:
        # Any other reading would lose the weights, and so give another cost.
        if options.graph == "-" or ("weights" in recorded and _needs_weights(options, header)):
            raise
        return None
    note(f"from the records: {Hints().spell(Hints(**recorded))}")
    return loaded


def _needs_weights(options: Namespace, header: Line) -> bool:
    with _placed(header):
        name = options.minimize or (recorded_cost(header.fields) or [None])[0]
    return name is not None and catalog.COSTS[name].weighs_edges


def problem_of(
    loaded: GraphFile, options: Namespace, header: Line | None, note: Say, warn: Say, alert: Say
) -> Problem:
    """Return the graph under its rules. A command that is given none takes those of the records.

    Make has given the notes and warnings already for its steps, but cannot know of an ``alert``.
    """
    problem, given = loaded.problem, rules_of(options)
    in_file = options.repeats or any(getattr(options, name) for name in FROM_GRAPH)
    fields = {} if header is None or given or in_file else header.fields
    # Records of format 2 may hold only the digest of their rules.
    recorded = "problem" in fields or ("sha256" in fields and "rules" not in fields)
    if header is not None and recorded:
        with _placed(header):
            problem = recorded_problem(header.fields, problem)
        taken = [
            *(rule.name for rule in problem.rules if not rule.taken_by),
            *["balance"] * problem.objective.has_cost,
        ]
        if taken:
            note(f"from the records: {', '.join(taken)}")
        for name in _edited_sheets(loaded, problem):
            alert(f"ignoring the sheet {name}, since the records were made under other rules")
    elif given or loaded.sheets:
        from cgatools.formats.rules import read_rules

        if sheets := [
            rows.source.file for name, rows in loaded.sheets.items() if name not in given
        ]:
            note(f"rules from {', '.join(sheets)}")
        tables = {name: [rows] for name, rows in loaded.sheets.items()}
        rules, warnings = read_rules(problem, tables | given, loaded.hints)
        problem = replace(problem, rules=rules)
        for warning in warnings:
            warn(warning)
    if options.balance:
        problem = replace(problem, objective=Balanced())
    problem = _with_cost(problem, options, header, note, warn)
    if (options.weights or problem.weighs_edges) and (doubt := loaded.doubt_about_weights(problem)):
        warn(doubt)
    for rule in () if recorded else problem.rules:
        for warning in rule.warnings(problem):
            warn(warning)
    return problem


class Misuse(Exception):
    """Options that do not fit together, as only the input shows."""


def _with_cost(
    problem: Problem, options: Namespace, header: Line | None, note: Say, warn: Say
) -> Problem:
    """Return the problem with the cost of the options, or else of the records."""
    name, k, penalties = options.minimize, options.colors, options.penalties
    if header is not None:
        with _placed(header):
            recorded = recorded_cost(header.fields)
        if recorded and name in (None, recorded[0]):
            penalties = penalties or recorded[2]
        if recorded and not (name and k):
            name, k = name or recorded[0], k or recorded[1]
            note(
                f"from the records: --minimize {name} -k {k}"
                if not options.minimize
                else f"from the records: -k {k}"
            )
    if name is None:
        if penalties:
            raise Misuse("--penalties is for --minimize proximity")
        return problem
    if options.balance:
        warn("--balance has no effect beside --minimize")
    try:
        return problem.minimizing(name, k, penalties)
    except ValueError as fault:
        if header is not None and not (options.minimize or options.colors or options.penalties):
            raise InputError(
                f"its cost does not fit: {fault}", header.file, header.number
            ) from None
        raise Misuse(
            str(fault).replace("the number of colors or a palette", "-k K or a --palette")
        ) from None


def _edited_sheets(loaded: GraphFile, recorded: Problem) -> list[str]:
    """Return the sheets whose rules differ from the recorded: edited, or replaced by an option."""
    if not loaded.sheets:
        return []
    from cgatools.formats.rules import read_rules

    tables = {name: [rows] for name, rows in loaded.sheets.items()}
    try:
        rules = read_rules(loaded.problem, tables, loaded.hints)[0]
    except InputError:
        return [" or ".join(name.title() for name in tables)]
    ours, theirs = encode_rules(replace(recorded, rules=rules)), encode_rules(recorded)
    return [name.title() for name in tables if ours[name] != theirs.get(name)]


@contextmanager
def _placed(line: Line) -> Iterator[None]:
    try:
        yield
    except Malformed as error:
        raise InputError(str(error), line.file, line.number) from None
