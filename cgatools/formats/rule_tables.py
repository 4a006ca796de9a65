"""Reads a rule's table, whatever the rule: from a file to rows of items and values."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from cgatools.errors import InputError, excerpt
from cgatools.formats.amounts import number_or_fault, unclear_marks
from cgatools.formats.delimiters import split_rows
from cgatools.formats.detect import detect
from cgatools.formats.hints import Hints
from cgatools.formats.lookup import Colors, Names
from cgatools.formats.rows import Rows
from cgatools.formats.source import Source
from cgatools.formats.table.body import without_rules
from cgatools.formats.table.cells import CROSSES, MARKS, TOTAL, plain_mark
from cgatools.formats.table.columns import Table
from cgatools.formats.table.evidence import propose
from cgatools.formats.table.reading import Reading
from cgatools.formats.table.rule_columns import (
    MISSPELLED,
    Request,
    cells_of,
    find_header,
)
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.problem.rule import TableRule

RuleFile: TypeAlias = str | Rows
"""The path of a table, or a sheet of the graph's own workbook."""


class Row(NamedTuple):
    """Vertices of the graph that is colored, and the filled value cells. Colors count from 0."""

    items: list[int]
    colors: list[int]
    numbers: list[Fraction]
    file: str
    line: int

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)


class _Cells(NamedTuple):
    """A row as text: the names of its vertices, and its value cells in the order of their roles."""

    names: Sequence[str]
    values: Sequence[str]
    line: int


def read_rule_table(
    file: RuleFile, kind: type[TableRule], problem: Problem, colors: Colors, hints: Hints
) -> tuple[list[Row], list[str]]:
    """Return the rows of the table, and the warnings that reading it brought up."""
    graph, made, wanted = problem.graph, problem.background.construction, kind.form
    base = made.edges_of[0] if made and made.edges_of else graph
    request = Request(
        kind.name, wanted, Names(base.index, "vertex"), colors, 1 + (base is not graph)
    )
    rows = open_table(file, kind.name, hints, lambda source: split_rows(source, colons=False))
    source = rows.source
    header = find_header(rows, request)
    table, reading = settle(rows, header, _data_rows(rows, header, request), request)
    texts = list((_ticks if reading.layout == "ticks" else _pairs)(table, reading, request))
    marks = unclear_marks([cell for row in texts for cell in row.values], rows.delimiter)
    found = []
    for names, values, line in texts:
        row = Row([], [], [], source.file, line)
        row.items.extend(_items(names, graph, base, request, row))
        _add_values(values, request, marks, row)
        found.append(row)
    if not any(row.colors or row.numbers or not wanted.values for row in found):
        source.warn("this table states no rule")
    return found, [remark.placed(source.file) for remark in source.remarks]


def open_table(path: RuleFile, option: str, hints: Hints, split: Callable[[Source], Rows]) -> Rows:
    """Return the rows of a text file, or of a workbook whose sheet may follow a colon."""
    if isinstance(path, Rows):
        return without_rules(path.read_by(path.source.trial(path.source.hints)))
    if path == "-":
        raise InputError(f"--{option} needs a file, not stdin")
    book, _, sheet = path.rpartition(":")
    in_book = not os.path.exists(path) and os.path.isfile(book)
    own = Hints(sheet=sheet if in_book else None, encoding=hints.encoding, missing=hints.missing)
    source = Source(book if in_book else path, own)
    is_binary = source.head.startswith((b"PK", b"\xd0\xcf"))
    if is_binary and getattr(detect(source), "name", "") == "workbook":
        from cgatools.formats.workbook import sheet_rows

        likely = (option, "timetable") if option == "preset" else (option,)
        return without_rules(sheet_rows(source, *likely))
    if in_book:
        raise source.error(f"this is no workbook, so it has no sheet {excerpt(sheet)}")
    return without_rules(split(source))


def settle(
    rows: Rows, header: int | None, data: Sequence[int], request: Request
) -> tuple[Table, Reading]:
    """Return the table of these rows of data, and the one way to read it."""
    body = rows.select(np.isin(np.arange(len(rows)), data))
    if header is None:
        table = Table(body, None, None)
    else:
        table = Table(body, rows.cells(header), rows.line(header))
        for row in np.flatnonzero(body.counts > rows.counts[header]).tolist():
            if any((cells := body.cells(row))[rows.counts[header] :]):
                cause = f"this row has more fields than the header: {excerpt(cells, 80)}"
                raise body.error(row, cause)
    table.wanted = request
    proposal = propose(table)
    if proposal.question:
        raise rows.source.error(proposal.question, proposal.line)
    if proposal.warning:
        rows.source.warn(proposal.warning, proposal.line)
    reading = proposal.readings[0]
    read = {column.index for field in reading.fields for column in field}
    empty = {column.index for column in table.columns if not column.filled}  # Or all are faults.
    rows.refuse_faults(None if header is None else read | empty)
    return table, reading


def _data_rows(rows: Rows, header: int | None, request: Request) -> list[int]:
    """Return the rows that are no title, header, total or note. One that names a vertex is data."""
    headings = None if header is None else rows.cells(header)
    data: list[int] = []
    if header:
        rows.source.note("taken as the header", rows.line(header))
    for row in range(0 if header is None else header + 1, len(rows)):
        cells = rows.cells(row)
        lead, *others = filter(None, cells)
        is_set_off = not others and (rows.follows_gap(row) if data else header is None)
        if lead in request.vertices:
            data.append(row)
        elif cells == headings:
            continue
        elif TOTAL.fullmatch(lead[:80]) and not request.vertices.resemble(lead, MISSPELLED):
            rows.source.note(f"{excerpt(lead)} is skipped as a total", rows.line(row))
        elif is_set_off and " " in lead and not request.vertices.resemble(lead.rpartition(" ")[0]):
            rows.source.warn(f"{excerpt(lead)} is skipped as a title or a note", rows.line(row))
        else:
            data.append(row)
    return data


def _pairs(table: Table, reading: Reading, request: Request) -> Iterator[_Cells]:
    rows = zip(*map(cells_of, reading.fields), strict=True)
    for cells, line in zip(rows, table.rows.lines.tolist(), strict=False):
        if (keys := request.keys) is None:
            yield _Cells([cell for cell in cells if cell], (), line)
        else:
            yield _Cells([*cells, *[""] * keys][:keys], cells[keys:], line)


def _ticks(table: Table, reading: Reading, request: Request) -> Iterator[_Cells]:
    """Yield a row for each tick. Among ticks, a cross says no."""
    keys, grid = reading.fields[: request.ends], reading.fields[request.ends :]
    marks = {plain_mark(cell) for field in grid for cell in cells_of(field)}
    ticks = {mark for mark in marks if MARKS.get(mark)}
    if ticks & CROSSES and ticks - CROSSES:
        if request.wanted.excludes:
            cause = "this grid has both ticks and crosses; keep only those that forbid"
            raise table.source.error(cause, table.line)
        ticks -= CROSSES
    lines, named, ticked = (
        table.rows.lines.tolist(),
        list(zip(*map(cells_of, keys), strict=True)),
        set(),
    )
    for field in grid:
        across = field[0].heading.text
        if across not in (known := request.vertices if reading.transpose else request.colors):
            raise table.source.error(known.unknown(across), table.line)
        for names, cell, line in zip(named, cells_of(field), lines, strict=True):
            if plain_mark(cell) not in MARKS:
                raise table.source.error(f"{excerpt(cell)} is neither a tick nor empty", line)
            if plain_mark(cell) in ticks:
                item, color = ((across,), names) if reading.transpose else (names, (across,))
                ticked.add(item)
                yield _Cells(item, color, line)
    listed = [(field[0].heading.text,) for field in grid] if reading.transpose else named
    if not request.wanted.excludes and (free := [item for item in listed if item not in ticked]):
        table.source.warn(f"{excerpt(' '.join(free[0]))} has no tick, and so is left free")


def _items(
    names: Sequence[str], graph: Graph, base: Graph, request: Request, row: Row
) -> list[int]:
    """Return the vertices of these names, or the edge between each two."""
    vertices = []
    for name in [*names, *[""] * (len(names) % request.ends)]:
        if (vertex := request.vertices.find(name)) is None:
            raise row.error(request.vertices.unknown(name))
        vertices.append(vertex)
    if base is graph:
        return vertices
    ends = [base.names[vertex] for vertex in vertices]
    edges = list(zip(ends[::2], ends[1::2], strict=True))
    for u, v in edges:
        if (u, v) not in graph.index:
            raise row.error(f"no edge joins {excerpt(u)} and {excerpt(v)}")
    return [graph.index[edge] for edge in edges]


def _add_values(cells: Sequence[str], request: Request, marks: str, row: Row) -> None:
    """Add each value to the row. The last role takes all the cells that are left."""
    roles = request.wanted.values
    for place, role in enumerate(roles):
        own = cells[place:] if role is roles[-1] else cells[place : place + 1]
        texts = [cell for cell in own if cell]
        if role.is_color:
            texts = [name for cell in texts for name in request.colors.split(cell)]
        if role.required and not texts:
            raise row.error(f"this row names no {role.name}")
        if len(texts) > 1 and not request.wanted.several:
            raise row.error(f"expected one {role.name}, found {excerpt(texts)}")
        for text in texts:
            if not role.is_color:
                if isinstance(number := number_or_fault(text, marks), str):
                    raise row.error(f"{role.name} {number}")
                if role.whole and number.denominator > 1:
                    raise row.error(f"{role.name} {excerpt(text)} is not a whole number")
                row.numbers.append(number)
            elif (color := request.colors.find(text)) is not None:
                row.colors.append(color)
            else:
                raise row.error(request.colors.unknown(text))
