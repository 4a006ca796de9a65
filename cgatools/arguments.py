"""Holds the arguments of ``cgatools.solve`` to their types, before any work begins."""

from __future__ import annotations

import codecs
from collections.abc import Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count
from numbers import Integral, Real
from typing import Any

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import InputError, excerpt
from cgatools.formats.amounts import parse_amount
from cgatools.formats.hints import DATE_ORDERS, DURATIONS, ITEMS, OPTIONS
from cgatools.formats.lookup import Names
from cgatools.formats.rules import Stated
from cgatools.graph.graph import Graph
from cgatools.graph.names import EitherWay
from cgatools.graph.rules import HIGHEST_COLOR, LARGEST_TOTAL, Lists

FLAGS = ("header", "transpose", "ids", "allow_truncated", "allowed_from_graph")
CHOICES = {"items": ITEMS, "dates": DATE_ORDERS, "duration": DURATIONS}


def _wrong(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {excerpt(value)}")


def whole(name: str, value: object, least: int) -> int | None:
    if value is None:
        return None
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise _wrong(name, "a whole number", value)
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return int(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise _wrong(name, "True or False", value)
    return bool(value)


def seconds(name: str, value: object) -> float:
    if not isinstance(value, Real) or isinstance(value, bool):
        raise _wrong(name, "a number of seconds", value)
    if not float(value) > 0:
        raise ValueError(f"{name} must be above 0, not {value}")
    return float(value)


def reading_options(given: dict[str, Any]) -> dict[str, Any]:
    """Return the keywords that say how to read a graph, as ``Hints`` takes them."""
    for name in given:
        if name not in OPTIONS:
            raise TypeError(f"solve() got an unexpected keyword argument {name!r}")
    return {name: _reading(name, value) for name, value in given.items() if value is not None}


def _reading(name: str, value: Any) -> object:
    if name in FLAGS:
        return flag(name, value)
    if name == "distance":
        return whole(name, value, 1)
    if name in ("fields", "missing"):
        if isinstance(value, str):
            value = map(str.strip, value.split(",")) if name == "fields" else [value]
        words = list(value) if isinstance(value, Iterable) else [None]
        if not all(isinstance(word, str | Integral) for word in words):
            raise _wrong(name, "a list of texts or numbers", value)
        return tuple(map(str, words))
    if name == "split" and value is False:
        return ""
    if not isinstance(value, str | Integral if name == "sheet" else str):
        raise _wrong(name, "text", value)
    if name in CHOICES and value not in CHOICES[name]:
        raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, not {excerpt(value)}")
    if name == "encoding":
        try:
            codecs.lookup(str(value))
        except LookupError:
            raise ValueError(f"{value!r} is not a text encoding") from None
    return str(value)


class _Vertices:
    """Finds the vertices that a caller's dictionaries name."""

    def __init__(self, graph: Graph, labels: Sequence[Hashable]) -> None:
        self._labels = labels
        self._index = (dict if graph.edges_of is None else EitherWay)(zip(labels, count()))

    def items(self, name: str, given: object) -> Iterator[tuple[int, object]]:
        if given is not None and not hasattr(given, "items"):
            raise _wrong(name, "a dictionary by vertex", given)
        seen = set()
        for label, value in getattr(given, "items", tuple)():
            if label not in self._index:
                nearest = Names({str(v): 0 for v in self._labels}, "vertex").nearest(str(label))
                hint = f"; the nearest is {excerpt(nearest)}" if nearest else ""
                raise InputError(f"no vertex is named {excerpt(label)}{hint}", name)
            if (v := self._index[label]) in seen:
                raise InputError(f"{excerpt(label)} is given twice", name)
            seen.add(v)
            yield v, value


def start_colors(graph: Graph, labels: Sequence[Hashable], start: object) -> Ints:
    """Return each vertex's color, or -1. Only lists give a color's number a meaning."""
    colors = np.full(graph.n, -1, np.int32)
    for v, color in _Vertices(graph, labels).items("start", start):
        colors[v] = _within("a color in start", color, HIGHEST_COLOR - 1)
    if graph.rules is not None and "lists" in graph.binding:
        colors[colors >= graph.rules.writable] = -1
    else:
        colors[colors >= 0] = np.unique(colors[colors >= 0], return_inverse=True)[1]
    return colors


def stated_rules(
    graph: Graph,
    labels: Sequence[Hashable],
    preset: object,
    allowed: object,
    forbidden: object,
    sizes: object,
    capacity: object,
    balance: object,
) -> Stated | None:
    """Return the rules that these keywords state, or None if they state none."""
    balance = flag("balance", balance)
    if not balance and all(v is None for v in (preset, allowed, forbidden, sizes, capacity)):
        return None
    if capacity is not None and not _amount("capacity", capacity):
        raise ValueError("capacity must be above 0")
    items = _Vertices(graph, labels).items

    def lists(name: str, given: object) -> Lists:
        found = {}
        for v, colors in items(name, given):
            if not isinstance(colors, Iterable) or isinstance(colors, str | bytes):
                raise _wrong(f"each value of {name}", "a collection of colors", colors)
            found[v] = frozenset(
                _within(f"a color in {name}", c, HIGHEST_COLOR - 1) for c in colors
            )
        return found

    fixed = {
        v: _within("a color in preset", c, HIGHEST_COLOR - 1) for v, c in items("preset", preset)
    }
    return Stated(
        {v: frozenset([color]) for v, color in fixed.items()},
        lists("allowed", allowed),
        lists("forbidden", forbidden),
        {v: _amount("a size", size) for v, size in items("sizes", sizes)},
        None if capacity is None else _amount("capacity", capacity),
        balance,
        first=0,
    )


def _amount(name: str, value: object) -> Fraction:
    """Return a number exactly as it prints, so that three sizes of 0.1 fit a capacity of 0.3."""
    if not isinstance(value, Real | Decimal) or isinstance(value, bool):
        raise _wrong(name, "a number", value)
    if (amount := parse_amount(str(value))) is None or amount > LARGEST_TOTAL:
        raise ValueError(f"{name} must be from 0 to {LARGEST_TOTAL}, not {excerpt(value)}")
    return amount


def _within(name: str, value: object, most: int) -> int:
    if (number := whole(name, value, 0)) is None:
        raise _wrong(name, "a whole number", value)
    if number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number
