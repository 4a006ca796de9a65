"""Puts a graph under the rules that the options state."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from cgatools.arrays import Longs
from cgatools.errors import InputError, counted, excerpt
from cgatools.formats.amounts import may_be_thousands, parse_amount
from cgatools.formats.rule_tables import Names, Row, pairs_of, palette_of, read_rows, whole_number
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name
from cgatools.graph.rules import HIGHEST_COLOR, LARGEST_TOTAL, WRITTEN_COLORS, Lists, Rules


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

    def __init__(self, graph: Graph, palette: str | None, encoding: str | None) -> None:
        self._graph, self._encoding = graph, encoding
        self._base = graph if graph.edges_of is None else graph.edges_of[0]
        self._vertices = Names(self._base.index, "vertex")
        self.warnings: list[str] = []
        self.palette: list[str] | None = None
        self._colors: Names | None = None
        if palette is not None:
            rows, source = read_rows(palette, "palette", encoding)
            self.palette = names = palette_of(rows, source)
            if not names:
                raise source.error("this palette names no color")
            self.warnings += [remark.placed(source.file) for remark in source.remarks]
            index: dict[Name, int] = {name: color for color, name in enumerate(names)}
            if all(whole_number(name) is None for name in names):  # Then a number is a position.
                index |= {color + 1: color for color in range(len(names))}
            self._colors = Names(index, "color of the palette")

    def preset(self, paths: Sequence[str]) -> Lists:
        """A row without a color leaves its vertex free."""
        found = self._single(paths, "preset")
        return {v: frozenset([color]) for v, color in found.items()}

    def lists(self, paths: Sequence[str], option: str) -> Lists:
        lists: dict[int, set[int]] = {}
        for v, cells, row in self._rows(paths, option):
            if not cells:
                raise row.error("this row names no color")
            lists.setdefault(v, set()).update(self._color(cell, row) for cell in cells)
        return {v: frozenset(colors) for v, colors in lists.items()}

    def sizes(self, paths: Sequence[str]) -> dict[int, Fraction]:
        sizes, graph = self._single(paths, "sizes"), self._graph
        if paths and (missing := [v for v in range(graph.n) if v not in sizes]):
            usual = "1" if graph.takers is None else "the number who take it"
            self.warnings.append(
                f"{paths[0]}: no size for {counted(len(missing), 'vertex', 'vertices')}, such as "
                f"{excerpt(graph.names[missing[0]])}; that of each is {usual}"
            )
        return sizes

    def _single(self, paths: Sequence[str], option: str) -> dict[int, Any]:
        read, noun = (_size, "size") if option == "sizes" else (self._color, "color")
        found: dict[int, tuple[Any, Row]] = {}
        for v, cells, row in self._rows(paths, option):
            if len(cells) > 1:
                raise row.error(f"expected one {noun}, found {excerpt(cells)}")
            for value in (read(cell, row) for cell in cells):
                earlier, first = found.setdefault(v, (value, row))
                if earlier != value:
                    name = excerpt(self._graph.names[v])
                    raise row.error(
                        f"vertex {name} has another {noun} at {first.file}:{first.line}"
                    )
        return {v: value for v, (value, _) in found.items()}

    def _rows(self, paths: Sequence[str], option: str) -> Iterator[tuple[int, list[str], Row]]:
        sizes = option == "sizes"
        for path in paths:
            rows, source = read_rows(path, option, self._encoding)
            values = None if sizes else self._colors
            width = 1 if self._base is self._graph else 2
            found = pairs_of(rows, source, self._vertices, values, sizes, width)
            pairs = [(self._item(vertices, row), cells, row) for vertices, cells, row in found]
            if not any(cells for _, cells, _ in pairs):
                source.warn("this table states no rule")
            yield from pairs
            self.warnings += [remark.placed(source.file) for remark in source.remarks]

    def _item(self, vertices: list[int], row: Row) -> int:
        """Return the one vertex, or the edge between the two."""
        if len(vertices) == 1:
            return vertices[0]
        u, v = (self._base.names[end] for end in vertices)
        if (u, v) not in self._graph.index:
            raise row.error(f"no edge joins {excerpt(u)} and {excerpt(v)}")
        return self._graph.index[u, v]

    def _color(self, text: str, row: Row) -> int:
        if self._colors is not None:
            return self._colors.require(text, row)
        if (number := whole_number(text)) is None or not 1 <= number <= HIGHEST_COLOR:
            advice = "; names need --palette" if number is None else ""
            raise row.error(f"color {excerpt(text)} is not in 1..{HIGHEST_COLOR}{advice}")
        return number - 1


def _size(text: str, row: Row) -> Fraction:
    if (size := parse_amount(text)) is None or size > LARGEST_TOTAL or may_be_thousands(text):
        raise row.error(f"size {excerpt(text)} is not a number from 0 to 2^53 - 1")
    return size
