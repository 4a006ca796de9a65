"""Graphs held in dictionaries and lists, from Python or from JSON."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.clashes import clash_graph
from cgatools.formats.matrices import from_dense, from_numbers
from cgatools.formats.question import Question, settle
from cgatools.formats.rows import Rows
from cgatools.formats.source import Origin, Parsed, build
from cgatools.formats.weights import weighed
from cgatools.graph.limits import check_size
from cgatools.graph.names import Name, in_order
from cgatools.problem.background import Background


def as_names(labels: Sequence[Any]) -> Sequence[Name] | None:
    """Return the labels if records can hold them all. The graph's names are 1..n otherwise."""
    fit = isinstance(labels, range) or all(
        type(label) is str or (type(label) is int and abs(label) < 2**53) for label in labels
    )
    return labels if fit else None


def labelled(source: Origin, labels: Sequence[Hashable], vertices: Any) -> Parsed:
    """Return the graph. ``vertices`` holds the two ends of each edge in turn, as numbers."""
    check_size(len(labels), len(vertices) // 4, source.file)
    parsed = build(len(labels), vertices[0::2], vertices[1::2], as_names(labels))
    return parsed._replace(labels=labels)


def _numbered(labels: Sequence[Hashable], ends: Sequence[Hashable]) -> Any:
    index = dict(zip(labels, range(len(labels)), strict=True))
    return np.fromiter(map(index.__getitem__, ends), np.int32, len(ends))


def _ordered(ends: Iterable[Hashable]) -> Sequence[Hashable]:
    labels = list(dict.fromkeys(ends))
    names = as_names(labels)
    return labels if names is None else in_order(names)


def from_ends(
    source: Origin, ends: Sequence[Hashable], labels: Sequence[Hashable] | None = None
) -> Parsed:
    labels = _ordered(ends) if labels is None else labels
    return labelled(source, labels, _numbered(labels, ends))


def _vertex(source: Origin, value: Any, place: str) -> Hashable:
    try:
        hash(value)
        if value is not None and bool(value == value):  # Not NaN.
            return value.item() if isinstance(value, np.integer | np.str_) else value
    except (TypeError, ValueError):
        pass
    raise source.error(f"{place}: {excerpt(value)} cannot be a vertex")


def is_list(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping)


def from_pairs(source: Origin, pairs: Iterable[Any]) -> Parsed:
    """Return the graph of these edges. Each may have data after its ends, or as its value."""
    ends: list[Hashable] = []
    listed = list(pairs)
    for number, pair in enumerate(listed, 1):
        if not is_list(pair) or not 2 <= len(pair) <= 4:
            raise source.error(f"edge {number}: expected a pair of vertices, found {excerpt(pair)}")
        u, v, *_ = pair
        ends += _vertex(source, u, f"edge {number}"), _vertex(source, v, f"edge {number}")
    last = ([*pair][-1] if len(pair) > 2 else None for pair in listed)
    data = pairs.values() if isinstance(pairs, Mapping) else last
    return weighed(source, from_ends(source, ends), ((value, None) for value in data))


def from_mapping(source: Origin, mapping: Mapping[Any, Any]) -> Parsed:
    """Read each key's neighbors. Keys that are pairs are edges, if their values are only data."""
    return settle(source, lambda trial: _mapping(trial, mapping))


def _mapping(source: Origin, mapping: Mapping[Any, Any]) -> Parsed | Question:
    layout = source.hints.format
    if layout not in (None, "json", "edges", "adjlist", "enrolments", "rosters", "groups"):
        raise source.error(f"a dictionary cannot be read as {layout}")
    edges = layout == "edges" or (layout is None and _keys_are_edges(mapping))
    if edges is None:
        answers = [{"format": "edges"}, {"format": "adjlist"}]
        return Question("is each key an edge, or a vertex?", None, answers)
    if edges:
        return from_pairs(source, mapping)
    keys = [_vertex(source, key, "a key") for key in mapping]
    lists = [_members(source, key, value, len(keys)) for key, value in mapping.items()]
    owners = [key for key, members in zip(keys, lists, strict=True) for _ in members]
    members = [member for found in lists for member in found]
    if layout in ("enrolments", "rosters", "groups"):
        items, people = (owners, members) if layout == "rosters" else (members, owners)
        labels = _ordered(keys if layout == "rosters" else members)
        names = as_names(labels) or range(1, len(labels) + 1)
        takers = _ordered(people)
        graph, enrolments = clash_graph(
            source,
            names,
            _numbered(labels, items),
            _numbered(takers, people),
            list(map(str, takers)),
        )
        return Parsed(graph, labels=labels, background=Background(enrolments=enrolments))
    if layout != "adjlist" and len(keys) > 1 and len(members) > 1 and set(keys).isdisjoint(members):
        answers = [{"format": name} for name in ("enrolments", "rosters", "adjlist")]
        return Question("no key is in a list; color their items, the keys, or both?", None, answers)
    ends = [end for pair in zip(owners, members, strict=True) for end in pair]
    parsed = from_ends(source, ends, _ordered([*keys, *members]))._replace(mirrored=True)
    listings = (
        (value[member] if isinstance(value, Mapping) else None, None)
        for value, found in zip(mapping.values(), lists, strict=True)
        for member in found
    )
    return weighed(source, parsed, listings)


def _keys_are_edges(mapping: Mapping[Any, Any]) -> bool | None:
    """Return None where the keys could as well be vertices that are pairs."""
    if not mapping or not all(isinstance(k, tuple | frozenset) and len(k) == 2 for k in mapping):
        return False
    values = [v for v in mapping.values() if is_list(v) or isinstance(v, Mapping)]
    members = [member for value in values for member in value]
    if not values or (members and not any(isinstance(m, tuple | frozenset) for m in members)):
        if all(isinstance(value, Mapping) for value in values):
            return True
    elif members:
        return False
    return None


def _members(source: Origin, key: Any, value: Any, n: int) -> list[Hashable]:
    """Return a key's neighbors. Where they map to numbers, 0 is no edge, as in a matrix."""
    if isinstance(value, Mapping):
        zeros = {
            member for member, weight in value.items() if isinstance(weight, Number) and not weight
        }
        if zeros and len(value) < n:
            source.warn("a neighbor whose value is 0 is taken as no neighbor")
        value = [member for member in value if member not in zeros]
    elif not isinstance(value, Iterable) or isinstance(value, str | bytes):
        raise source.error(f"{excerpt(key)}: expected a list of neighbors, found {excerpt(value)}")
    return [_vertex(source, member, excerpt(key)) for member in value]


def from_sequence(source: Origin, rows: Sequence[Any]) -> Parsed:
    """Read edges, records, a matrix, or for each number its neighbors."""
    from cgatools.formats.table.values import read_columns, read_lists

    hints = source.hints
    if rows and all(isinstance(row, Mapping) for row in rows):
        headings = list(dict.fromkeys(key for row in rows for key in row))
        return read_columns(source, headings, [[row.get(key) for row in rows] for key in headings])
    if hints.of_matrix and hints.format != "edges":
        return from_numbers(source, rows)
    if hints.of_matrix and all(map(is_list, rows)):
        source.hints = hints._replace(header=bool(hints.header))
        return read_lists(source, [list(row) for row in rows])
    if not all(map(is_list, rows)):
        return from_pairs(source, rows)  # Which names the first that is wrong.
    if (
        hints.fields
        or hints.format in ("enrolments", "rosters", "ticks", "intervals", "resources")
        or hints.header
    ):
        return read_lists(source, [list(row) for row in rows])
    return settle(source, lambda trial: _lists(trial, rows))


def _lists(source: Origin, rows: Sequence[Any]) -> Parsed | Question:
    from cgatools.formats.table.bare_rows import are_places
    from cgatools.formats.table.columns import Table
    from cgatools.formats.table.read import decide

    if (layout := source.hints.format) in (None, "json"):
        table = Table(Rows.of_grid(source, np.zeros((0, 0), np.int32), [], np.zeros(0, np.int32)))
        table.lists = rows
        if isinstance(reading := decide(table), Question):
            return reading
        layout = reading.layout
    if layout == "edges":
        return from_pairs(source, rows)
    if layout == "matrix":
        numbers = all(isinstance(x, Number | np.bool_) for row in rows for x in row)
        if not numbers or {len(row) for row in rows} - {len(rows)}:
            raise source.error("a matrix must be square, and hold only numbers")
        return from_dense(
            source, np.array([list(row) for row in rows], float).reshape(len(rows), len(rows))
        )
    if layout == "adjlist" and all(len(row) == 2 and is_list([*row][1]) for row in rows):
        return _mapping(source, {_vertex(source, key, "a key"): value for key, value in rows})
    if layout == "adjlist" and not are_places(rows):
        raise source.error("list i must hold the numbers, from 0, of the neighbors of vertex i")
    if layout not in ("adjlist", "groups"):
        raise source.error(f"lists cannot be read as {layout}")
    return _mapping(source.trial(source.hints._replace(format=layout)), dict(enumerate(rows)))
