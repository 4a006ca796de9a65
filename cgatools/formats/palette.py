"""Reads a palette: the colors' names, and any capacity, position and day of each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats import times
from cgatools.formats.amounts import number_or_fault, unclear_marks
from cgatools.formats.delimiters import find_delimiter
from cgatools.formats.hints import Hints
from cgatools.formats.lookup import Colors, Names, whole_number
from cgatools.formats.rows import Rows
from cgatools.formats.rule_tables import (
    RuleFile,
    open_table,
    settle,
)
from cgatools.formats.source import Source
from cgatools.formats.table.columns import Table
from cgatools.formats.table.reading import Field
from cgatools.formats.table.rule_columns import Request, cells_of, find_header
from cgatools.problem.constraints import HIGHEST_COLOR
from cgatools.problem.rule import TableForm
from cgatools.problem.rules.palette import Palette

REMARK = re.compile(
    r"(?i)\W*(?:(?:notes?|nb|n\.b\.|source|updated) ?:.*|(?:grand )?total(?:\b\D{0,9}\d+.*|\W*))"
)
SENTENCE = 3
"""A row with so many more words than any other reads as a sentence, and not as a name."""


def read_palette(path: RuleFile, hints: Hints) -> tuple[Palette, list[str]]:
    """Return the palette, and the warnings that reading it brought up."""
    rows = open_table(path, Palette.name, hints, _split)
    source = rows.source
    comments = [rows.cells(row)[0].startswith("# ") for row in range(len(rows))]
    rows = rows.select(~np.array(comments, np.bool_))
    request = Request(Palette.name, TableForm(items=0), Names({}, "vertex"), Colors())
    header = find_header(rows, request)
    table, reading = settle(rows, header, _data_rows(rows, header), request)
    name, capacity, position, day = reading.fields
    days = day[0].continued if day else None
    palette = Palette(
        _names(table, name),
        _capacities(table, capacity) if capacity else None,
        _positions(table, position) if position else _with_nights(days) if days else None,
        days,
    )
    if not palette.names:
        raise source.error("this palette names no color")
    return palette, [remark.placed(source.file) for remark in source.remarks]


def _split(source: Source) -> Rows:
    """Return the rows of a text. A name may hold blanks, and begin with #."""
    source.hints = source.hints._replace(format="csv")
    decimals = re.fullmatch(rb"[^,\n]+(?:\n+[0-9]+,[0-9]+)+\s*", source.text)  # Under one heading.
    return Rows(
        source, delimiter=b";" if decimals else find_delimiter(source) or b",", comments=b""
    )


def _data_rows(rows: Rows, header: int | None) -> list[int]:
    """Return the rows below any header, without a title above them and the notes below."""
    if header:
        rows.source.warn("taken as the header, and what is above it as a title", rows.line(header))
    data = list(range(0 if header is None else header + 1, len(rows)))
    texts = {row: " ".join(filter(None, rows.cells(row))) for row in data}
    gaps = [row for row in data[1:] if rows.follows_gap(row)]
    titles = [row for row in data if row < gaps[0]] if gaps and header is None else []
    notes = [row for row in data if row >= gaps[-1]] if gaps else []
    for block in (notes, titles):
        names = [texts[row] for row in data if row not in block]
        if 0 < len(block) < len(names) and all(_is_unlike(texts[row], names) for row in block):
            data = [row for row in data if row not in block]
    while data and REMARK.fullmatch(texts[data[-1]]):
        data.pop()
    for row in sorted(texts.keys() - set(data))[:2]:
        rows.source.warn(f"{excerpt(texts[row])} is skipped as a title or a note", rows.line(row))
    for row, place in zip(data[:1] + data[-1:], ("first", "last"), strict=False):
        others = [len(texts[other].split()) for other in data if other != row]
        is_long = len(texts[row].split()) >= max(others, default=0) + SENTENCE
        if len(others) > 1 and (is_long or (len(gaps) == 1 and [row] in (titles, notes))):
            cause = f"taken as the {place} color; remove it if it is a title or a note"
            rows.source.warn(cause, rows.line(row))
    return data


def _is_unlike(text: str, names: Sequence[str]) -> bool:
    """Return whether a row that a blank one sets off is too wordy to be one of these names."""
    words = text.casefold().split()
    more = len(words) - max(len(name.split()) for name in names)
    if REMARK.fullmatch(text) or more >= SENTENCE:
        return True
    is_foreign = not any(set(words) & set(name.casefold().split()) for name in names)
    return is_foreign and len(words) > 1 and len(text) > 1.5 * max(map(len, names))


def _names(table: Table, field: Field) -> list[str]:
    lines: dict[str, int] = {}
    for row, name in enumerate(cells_of(field)):
        cells = table.rows.cells(row)
        if not name or (table.headings is None and any(cells[1:])):
            advice = "" if table.headings else "; several columns need a header, such as Day,Time"
            raise table.rows.error(row, f"expected one name, found {excerpt(cells)}{advice}")
        if name in lines:
            raise table.rows.error(row, f"{excerpt(name)} is already on line {lines[name]}")
        lines[name] = table.rows.line(row)
    return list(lines)


def _capacities(table: Table, field: Field) -> list[Fraction | None]:
    cells, capacities = cells_of(field), []
    marks = unclear_marks(cells, table.rows.delimiter)
    for row, cell in enumerate(cells):
        if isinstance(capacity := number_or_fault(cell, marks) if cell else None, str):
            raise table.rows.error(row, f"capacity {capacity}")
        capacities.append(capacity)
    return capacities


def _positions(table: Table, field: Field) -> list[int]:
    positions = []
    for row, cell in enumerate(cells_of(field)):
        if (position := whole_number(cell)) is None or position > HIGHEST_COLOR:
            raise table.rows.error(row, f"position {excerpt(cell)} is not in 0..{HIGHEST_COLOR}")
        positions.append(position)
    return positions


def _with_nights(days: Sequence[str]) -> list[int]:
    """Return each color's number, plus one for each night that has passed."""
    steps = [[_nights(*pair, day_first) for pair in pairwise(days)] for day_first in (True, False)]
    # Of the two ways to read 05/06, the right one has the days ascend, and nearer together.
    nights = min(steps, key=lambda found: (found.count(None), sum(filter(None, found))))
    return list(accumulate((1 + (1 if n is None else n) for n in nights), initial=1))


def _nights(day: str, next_day: str, day_first: bool) -> int | None:
    """Return the nights between two days, or None if their names do not say."""
    if day == next_day:
        return 0
    first, last = (times.day_in_column(text, day_first) for text in (day, next_day))
    if first is None or last is None or first.scale != last.scale:
        return None
    nights = (last.day - first.day) % 7 if first.scale == times.WEEKDAY else last.day - first.day
    return nights if nights >= 0 else None
