"""Reads the rules that options and a workbook's sheets give, whichever rules those are."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from cgatools.arrays import collector_paused
from cgatools.errors import excerpt
from cgatools.formats.hints import Hints
from cgatools.formats.lookup import Colors
from cgatools.formats.palette import read_palette
from cgatools.formats.rule_tables import Row, RuleFile, read_rule_table
from cgatools.problem.catalog import OPTIONS
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry, NumberRule, Rule, TableForm, TableRule
from cgatools.problem.rules.demands import Demands
from cgatools.problem.rules.palette import Palette

Given = Mapping[str, Rule | Fraction | Sequence[RuleFile]]
"""By name, a rule's number or its tables, or the rule itself."""


@collector_paused()
def read_rules(plain: Problem, given: Given, hints: Hints) -> tuple[list[Rule], list[str]]:
    """Return the problem's own rules with those that are given, and what to warn of."""
    rules, warnings = {rule.name: rule for rule in plain.rules}, []
    has_demands = Demands.name in given or any(isinstance(rule, Demands) for rule in plain.rules)
    # The palette comes first, since the other tables may name its colors.
    for name in sorted(given, key=lambda name: name != Palette.name):
        kind, stated = OPTIONS[name], given[name]
        if isinstance(stated, Rule):
            rules[name] = stated
        elif isinstance(stated, Fraction):
            assert issubclass(kind, NumberRule)
            rules[name] = kind(stated)
        elif issubclass(kind, TableRule):
            colors = Colors(getattr(rules.get(Palette.name), "names", ()))
            rows: list[Row] = []
            several = kind.form.several and (has_demands or not kind.form.one_for_each_demand)
            for file in stated:
                found, said = read_rule_table(file, kind, plain, colors, hints)
                rows += found
                warnings += said
            in_file = getattr(rules.get(name), "entries", [])
            rules[name] = kind(
                [*in_file, *entries_of(kind.form._replace(several=several), rows, plain)]
            )
        else:
            rules[name], said = read_palette(stated[-1], hints)
            warnings += said
    return list(rules.values()), warnings


def entries_of(form: TableForm, rows: Sequence[Row], problem: Problem) -> Iterator[Entry]:
    """Yield the rows that state something. Where one value is wanted, they must agree."""
    first: dict[frozenset[int], Row] = {}
    for row in rows:
        values: tuple[int | Fraction, ...] = (*row.colors, *row.numbers)
        if form.values and not values:
            continue
        name = problem.graph.names[row.items[0]]
        if len(set(row.items)) < (form.items or 2):
            raise row.error(f"this row names only {excerpt(name)}")
        if not form.several and len(row.colors) > 1:
            raise row.error(f"expected one color for {excerpt(name)}, found {len(row.colors)}")
        earlier = first.setdefault(frozenset(row.items), row)
        if not form.several and (earlier.colors, earlier.numbers) != (row.colors, row.numbers):
            what = f"vertex {excerpt(name)}" if form.items == 1 else "this pair"
            cause = f"has another {form.values[0].name} at {earlier.file}:{earlier.line}"
            raise row.error(f"{what} {cause}")
        yield Entry(tuple(row.items), values)
