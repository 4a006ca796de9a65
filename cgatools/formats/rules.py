"""Puts a graph under the rules that the options state."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Longs
from cgatools.errors import InputError, counted, excerpt
from cgatools.formats.hints import Hints
from cgatools.formats.lookup import Colors
from cgatools.formats.palette import read_palette
from cgatools.formats.rule_tables import Row, read_rule_table
from cgatools.formats.table.rule_columns import COLOR, Value, Wanted
from cgatools.graph.graph import Graph
from cgatools.graph.rules import LARGEST_TOTAL, WRITTEN_COLORS, Lists, Rules

_COLORS = [Value("color", COLOR, is_color=True)]
_SIZE = ".*(?:size|seats|students|weight|load|count|enrol+ment).*"
PRESET = Wanted("preset", values=[Value("color", COLOR, is_color=True, required=False)])
ALLOWED = Wanted("allowed", values=_COLORS, several=True)
FORBIDDEN = Wanted("forbidden", values=_COLORS, several=True, excludes=True)
SIZES = Wanted("sizes", values=[Value("size", _SIZE, required=False)])


class Stated(NamedTuple):
    """Rules by vertex, from tables or from Python. ``sizes`` need not name every vertex."""

    preset: Lists
    allowed: Lists
    forbidden: Lists
    sizes: Mapping[int, Fraction]
    capacity: Fraction | None = None
    balance: bool = False
    palette: Sequence[str] | None = None
    first: int = 1


def usual_sizes(graph: Graph) -> Longs:
    return np.ones(graph.n, np.int64) if graph.takers is None else graph.takers.copy()


def under(graph: Graph, stated: Stated) -> Graph:
    """Return the graph under these rules and any lists of its own."""
    sizes, capacity, scale = _in_whole_numbers(graph, stated)
    choices = [stated.preset, stated.allowed, graph.rules.allowed if graph.rules else {}]
    allowed, forbidden = Rules.combine(choices, stated.forbidden)
    rules = Rules(
        sizes, capacity, allowed, forbidden, stated.palette, stated.balance, stated.first, scale
    )
    for v, colors in allowed.items():
        if rules.most > (first := min(colors, default=0)) >= rules.writable:
            raise InputError(
                f"vertex {excerpt(graph.names[v])} needs color {rules.color_name(first)}, "
                f"and a coloring can list only {WRITTEN_COLORS:,}"
            )
    return graph.under(rules)


def _in_whole_numbers(graph: Graph, stated: Stated) -> tuple[Longs, int | None, int]:
    """Return the sizes and the capacity times the least scale that makes them whole, and that."""
    usual, capacity = usual_sizes(graph), stated.capacity or Fraction(0)
    usual[list(stated.sizes)] = 0
    scale = math.lcm(*{amount.denominator for amount in (capacity, *stated.sizes.values())})
    total = sum(stated.sizes.values()) + int(usual.sum())
    if max(total, capacity) > LARGEST_TOTAL:
        raise InputError("the capacity, and the sizes added up, must be at most 2^53 - 1")
    if max(total, capacity, 1) * scale > LARGEST_TOTAL:
        raise InputError("the sizes and the capacity have too many decimals to add up; round them")
    sizes = usual * scale
    sizes[list(stated.sizes)] = [int(size * scale) for size in stated.sizes.values()]
    return sizes, int(capacity * scale) or None, scale


class RuleTables:
    """Reads the files of one graph's rules, and collects what there is to say of them."""

    def __init__(self, graph: Graph, palette: str | None, hints: Hints) -> None:
        self._graph, self._hints = graph, hints
        self.warnings: list[str] = []
        self.palette: list[str] | None = None
        if palette is not None:
            found, self.warnings = read_palette(palette, hints)
            if found.capacities is not None:
                cause = "a capacity for each color is not supported; remove that column"
                raise InputError(f"{cause}, and give one for all with --capacity", palette)
            self.palette = found.names
        self._colors = Colors(self.palette or ())

    def preset(self, paths: Sequence[str]) -> Lists:
        """A row without a color leaves its vertex free."""
        rows = self._one_each(paths, PRESET)
        return {v: frozenset(row.colors) for v, row in rows.items()}

    def lists(self, paths: Sequence[str], option: str) -> Lists:
        lists: dict[int, set[int]] = {}
        for row in self._rows(paths, ALLOWED if option == ALLOWED.option else FORBIDDEN):
            lists.setdefault(row.items[0], set()).update(row.colors)
        return {v: frozenset(colors) for v, colors in lists.items()}

    def sizes(self, paths: Sequence[str]) -> dict[int, Fraction]:
        rows, graph = self._one_each(paths, SIZES), self._graph
        if paths and (missing := [v for v in range(graph.n) if v not in rows]):
            usual = "1" if graph.takers is None else "the number who take it"
            self.warnings.append(
                f"{paths[0]}: no size for {counted(len(missing), 'vertex', 'vertices')}, such as "
                f"{excerpt(graph.names[missing[0]])}; that of each is {usual}"
            )
        return {v: row.numbers[0] for v, row in rows.items()}

    def _one_each(self, paths: Sequence[str], wanted: Wanted) -> dict[int, Row]:
        """Return the first row that gives each vertex a value. Later ones must agree."""
        found: dict[int, Row] = {}
        for row in self._rows(paths, wanted):
            if not (row.colors or row.numbers):
                continue
            first = found.setdefault(row.items[0], row)
            if (first.colors, first.numbers) != (row.colors, row.numbers):
                name, noun = excerpt(self._graph.names[row.items[0]]), wanted.values[0].name
                raise row.error(f"vertex {name} has another {noun} at {first.file}:{first.line}")
        return found

    def _rows(self, paths: Sequence[str], wanted: Wanted) -> Iterator[Row]:
        for path in paths:
            rows, warnings = read_rule_table(path, wanted, self._graph, self._colors, self._hints)
            self.warnings += warnings
            yield from rows
