"""The rules and the start that a Python caller gives, under the caller's own vertex names."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count
from numbers import Real
from typing import Any

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import InputError, excerpt, suggestion
from cgatools.formats.amounts import parse_amount
from cgatools.formats.rules import Given
from cgatools.graph.graph import Graph
from cgatools.graph.names import EitherWay
from cgatools.keywords import whole, wrong
from cgatools.problem.catalog import OPTIONS
from cgatools.problem.constraints import HIGHEST_COLOR, LARGEST_TOTAL
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry, NumberRule, TableRule, Value
from cgatools.problem.rules.palette import Palette


class Labels:
    """Finds the vertices that a caller names."""

    def __init__(self, graph: Graph, labels: Sequence[Hashable]) -> None:
        self._labels = labels
        self._index = (EitherWay if graph.has_pairs else dict)(zip(labels, count()))

    def vertex(self, keyword: str, label: Hashable) -> int:
        if not isinstance(label, Hashable) or label not in self._index:
            hint = suggestion(str(label), self._labels)
            raise InputError(f"no vertex is named {excerpt(label)}{hint}", keyword)
        return self._index[label]

    def group(self, keyword: str, labels: Any, size: int | None) -> tuple[int, ...]:
        """Return one vertex, or ``size`` different ones, or with None two or more."""
        if size == 1:
            return (self.vertex(keyword, labels),)
        vertices = {
            self.vertex(keyword, label) for label in _collection(f"each of {keyword}", labels)
        }
        if len(vertices) < 2 or len(vertices) != (size or len(vertices)):
            wanted = f"{size or 'two or more'} different vertices"
            raise InputError(f"expected {wanted}, found {excerpt(labels)}", keyword)
        return tuple(sorted(vertices))

    def items(
        self, keyword: str, given: Any, size: int = 1
    ) -> Iterator[tuple[tuple[int, ...], Any]]:
        """Yield the vertices of each key of a dictionary, and its value."""
        if not hasattr(given, "items"):
            raise wrong(keyword, "a dictionary by vertex", given)
        seen = set()
        for key, value in given.items():
            if (vertices := self.group(keyword, key, size)) in seen:
                raise InputError(f"{excerpt(key)} is given twice", keyword)
            seen.add(vertices)
            yield vertices, value


def start_colors(problem: Problem, labels: Labels, start: object) -> Ints:
    """Return each vertex's color, or -1. Only lists, gaps and costs give its number a meaning."""
    colors = np.full(problem.graph.n, -1, np.int32)
    for (v,), color in labels.items("start", start):
        colors[v] = _within("a color in start", color, HIGHEST_COLOR - 1)
    if problem.minimized:
        colors[colors >= problem.minimized.k] = -1
    elif problem.constraints.kinds & {"lists", "gaps"}:
        colors[colors >= problem.constraints.max_written_colors] = -1
    else:
        colors[colors >= 0] = np.unique(colors[colors >= 0], return_inverse=True)[1]
    return colors


def start_classes(problem: Problem, labels: Labels, start: object) -> list[list[int]]:
    """Return the class of each color, where a vertex may be given one color or several."""
    classes: dict[int, list[int]] = {}
    for (v,), own in labels.items("start", start):
        for color in own if isinstance(own, Iterable) else [own]:
            classes.setdefault(_within("a color in start", color, HIGHEST_COLOR - 1), []).append(v)
    k = min(max(classes, default=0) + 1, problem.constraints.max_written_colors)
    return [classes.get(color, []) for color in range(k)]


def given_rules(keywords: Mapping[str, Any], labels: Labels) -> Given:
    """Return the rule that each keyword states. A table may also be given as its path."""
    given: dict[str, Any] = {}
    for name, value in keywords.items():
        kind = OPTIONS[name]
        if issubclass(kind, NumberRule):
            given[name] = Fraction(_number(Value(name, whole=kind.whole), name, value))
            if not given[name]:
                raise ValueError(f"{name} must be above 0")
        elif isinstance(value, str | os.PathLike):
            given[name] = [os.fspath(value)]
        elif issubclass(kind, TableRule):
            given[name] = kind(_entries(kind, value, labels))
        else:
            given[name] = _palette(value)
    return given


def given_penalties(given: object) -> list[Fraction]:
    return (
        [] if given is None else [_amount("a penalty", x) for x in _collection("penalties", given)]
    )


def _entries(kind: type[TableRule], given: object, labels: Labels) -> Iterator[Entry]:
    name, form = kind.name, kind.form
    if form.items is None:
        yield from (Entry(labels.group(name, group, None)) for group in _collection(name, given))
        return
    for vertices, value in labels.items(name, given, form.items):
        either = form.one_for_each_demand or len(form.values) > 1
        listed = isinstance(value, Iterable) if either else form.several
        cells = _collection(f"each value of {name}", value) if listed else [value]
        roles = [*form.values] * (len(cells) if form.several else 1)
        if not form.several and not 0 < len(cells) <= len(roles):
            raise wrong(f"each value of {name}", ", ".join(role.name for role in roles), value)
        numbers = (
            _number(role, f"a {role.name} in {name}", cell)
            for role, cell in zip(roles, cells, strict=False)
        )
        yield Entry(vertices, tuple(numbers))


def _palette(given: Any) -> Any:
    """Return a palette from its names, or the rows of one from a data frame or from records."""
    if hasattr(given, "columns") or isinstance(given, Mapping):
        columns = {heading: list(given[heading]) for heading in getattr(given, "columns", given)}
    elif (rows := _collection("palette", given)) and all(isinstance(row, Mapping) for row in rows):
        columns = {
            heading: [row.get(heading) for row in rows] for row in rows[:1] for heading in row
        }
    elif len(names := [str(name) for name in rows]) != len(set(names)) or not names:
        raise ValueError("palette must have names, and each only once")
    else:
        return Palette(names)
    from cgatools.formats.hints import Hints
    from cgatools.formats.source import Origin
    from cgatools.formats.table.values import Values

    if len({len(column) for column in columns.values()}) != 1:
        raise ValueError("the columns of palette must be of one length")
    return [Values(Origin("palette", Hints())).of_columns(list(columns), list(columns.values()))]


def _collection(name: str, value: object) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | bytes):
        raise wrong(name, "a collection", value)
    return list(value)


def _number(role: Value, name: str, value: object) -> int | Fraction:
    if role.is_color or role.whole:
        return _within(name, value, HIGHEST_COLOR - 1 if role.is_color else LARGEST_TOTAL)
    return _amount(name, value)


def _amount(name: str, value: object) -> Fraction:
    """Return a number exactly as it prints, so that three sizes of 0.1 fit a capacity of 0.3."""
    if not isinstance(value, Real | Decimal) or isinstance(value, bool):
        raise wrong(name, "a number", value)
    if (amount := parse_amount(str(value))) is None or amount > LARGEST_TOTAL:
        raise ValueError(f"{name} must be from 0 to {LARGEST_TOTAL}, not {excerpt(value)}")
    return amount


def _within(name: str, value: object, most: int) -> int:
    if (number := whole(name, value, 0)) is None:
        raise wrong(name, "a whole number", value)
    if number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number
