"""Writes a problem's rules as the tables and options that the commands would read them from."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from cgatools.formats.write_table import key_heading, to_field
from cgatools.problem.catalog import RULES
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry, NumberRule, Rule, TableRule
from cgatools.problem.rules.lists import Allowed, Forbidden
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes


def as_tables_state_it(problem: Problem) -> Problem:
    """Return the same problem in rules that options can give beside a bare graph."""
    lists = [rule for rule in problem.rules if isinstance(rule, Allowed)]
    rules: list[Rule] = [rule for rule in problem.rules if not isinstance(rule, Allowed | Sizes)]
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


def write_rules(problem: Problem, folder: str) -> list[str]:
    """Write the tables into the folder, and return the options that give all the rules."""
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
    return options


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
