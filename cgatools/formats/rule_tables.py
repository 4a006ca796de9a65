"""The small tables that state rules: their rows, their header, and the names in them."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from cgatools.errors import InputError, excerpt
from cgatools.formats.detect import detect
from cgatools.formats.hints import Hints
from cgatools.formats.names import FORMULA, as_name
from cgatools.formats.rows import Rows
from cgatools.formats.source import Source
from cgatools.formats.table.body import RULE
from cgatools.formats.table.cells import TOTAL
from cgatools.formats.table.delimiters import find_delimiter, split_rows
from cgatools.graph.names import Name

COLOR_HEADING = re.compile(
    r"(?i)(?:(?:allowed|forbidden|preset|fixed|time)[ _-]?)?"
    r"(?:colou?r|slot|period|session|round|day|time|register|channel|frequency|palette|label)s?"
    r"[ _-]?(?:name|id|no\.?|number)?"
)
SIZE_HEADING = re.compile(r"(?i).*(?:size|seats|students|weight|load|count|enrol+ment).*")
_PALETTE_HEADING = re.compile(f"{COLOR_HEADING.pattern}|name")
_MOST_TITLES = 5
_MOST_COMPARED = 20_000


class Row(NamedTuple):
    cells: list[str]
    file: str
    line: int

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)


def whole_number(text: str) -> int | None:
    """Return the value, however a spreadsheet spells it."""
    return int(match[1]) if (match := re.fullmatch(r"\+?([0-9]{1,30})(?:\.0+)?", text)) else None


class Names:
    """Finds a name as a spreadsheet hands it back: without its leading zeros, for one."""

    def __init__(self, index: dict[Name, int], noun: str) -> None:
        self._index, self._noun = index, noun

    @cached_property
    def _loosely(self) -> dict[int | str, int | None]:
        """By loose spelling, the one that is meant, or None if several could be."""
        found: dict[int | str, int | None] = {}
        for name, place in self._index.items():
            key = _loose(str(name))
            found[key] = place if found.get(key, place) == place else None
        return found

    def find(self, text: str) -> int | None:
        bare = text[1:] if text.startswith("'") and FORMULA.match(text[1:].lstrip()) else text
        for name in (as_name(bare), bare, text):
            if name in self._index:
                return self._index[name]
        return self._loosely.get(_loose(bare))

    def nearest(self, text: str, cutoff: float) -> str | None:
        names = [str(name) for name, _ in zip(self._index, range(_MOST_COMPARED), strict=False)]
        folded = {name.casefold()[:100]: name for name in names}
        close = get_close_matches(text.casefold()[:100], folded, 1, cutoff)
        return folded[close[0]] if close else None

    def require(self, text: str, row: Row) -> int:
        if (found := self.find(text)) is not None:
            return found
        if not text:
            raise row.error(f"this row names no {self._noun}")
        nearest = self.nearest(text, 0)
        hint = "" if nearest is None else f"; the nearest is {excerpt(nearest)}"
        raise row.error(f"no {self._noun} is named {excerpt(text)}{hint}")


def _loose(text: str) -> int | str:
    number = whole_number(text)
    return unicodedata.normalize("NFC", " ".join(text.split())) if number is None else number


def read_rows(path: str, option: str, encoding: str | None) -> tuple[list[Row], Source]:
    """Return the rows of a text file or a workbook, whose sheet may follow a colon."""
    if path == "-":
        raise InputError(f"--{option} needs a file, not stdin")
    book, _, sheet = path.rpartition(":")
    in_book = not os.path.exists(path) and os.path.isfile(book)
    hints = Hints(sheet=sheet if in_book else None, encoding=encoding)
    source = Source(book if in_book else path, hints)
    if (
        source.head.startswith((b"PK", b"\xd0\xcf"))
        and getattr(detect(source), "name", "") == "workbook"
    ):
        from cgatools.formats.workbook import sheet_rows

        rows = sheet_rows(source, option)
    elif in_book:
        raise source.error(f"this is no workbook, so it has no sheet {excerpt(sheet)}")
    elif option == "palette":  # Its names may hold blanks, and begin with #.
        source.hints = hints._replace(format="csv")
        rows = Rows(source, delimiter=find_delimiter(source) or b",", comments=b"")
    else:
        rows = split_rows(source, colons=False)
    found = [Row(_trimmed(rows.cells(i)), source.file, rows.line(i)) for i in range(len(rows))]
    return [row for row in found if row.cells and not all(map(RULE.fullmatch, row.cells))], source


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def palette_of(rows: Sequence[Row], source: Source) -> list[str]:
    rows = [row for row in rows if not row.cells[0].startswith(("# ", "sep="))]
    column, body = _palette_column(rows, source)
    names: dict[str, int] = {}
    for row in body:
        if len(row.cells) > 1 if column is None else not "".join(row.cells[column : column + 1]):
            raise row.error(f"expected one name on a row, found {excerpt(row.cells)}")
        if (name := row.cells[column or 0]) in names:
            raise row.error(f"{excerpt(name)} is already on line {names[name]}")
        names[name] = row.line
    return list(names)


def _palette_column(rows: Sequence[Row], source: Source) -> tuple[int | None, Sequence[Row]]:
    """Return the column that a header of several names, and the rows below any header."""
    shifts = {"day", "night"} <= {row.cells[0].casefold() for row in rows}
    for place, row in enumerate(rows[:_MOST_TITLES] if not shifts else ()):
        headings = [i for i, cell in enumerate(row.cells) if _PALETTE_HEADING.fullmatch(cell)]
        if len(headings) > 1:
            raise row.error("which column holds the names? Keep only that one")
        if headings:
            if place:
                source.warn("taken as the header, and what is above it as a title", row.line)
            return headings[0] if len(row.cells) > 1 else None, rows[place + 1 :]
    gaps = [place for place, (a, b) in enumerate(pairwise(rows)) if b.line > a.line + 1]
    if gaps == [0] and len(rows) > 2:
        source.warn("taken as the first color; remove it if it is a title", rows[0].line)
    return None, rows


def pairs_of(
    rows: Sequence[Row],
    source: Source,
    vertices: Names,
    values: Names | None,
    sizes: bool,
    width: int = 1,
) -> Iterator[tuple[list[int], list[str], Row]]:
    """Yield each row's ``width`` vertices and its cells. ``values`` is None for numbers."""
    wanted = SIZE_HEADING if sizes else COLOR_HEADING
    keys, columns, body = _layout(rows, source, vertices, values, wanted, width)
    for row in body:
        names = [row.cells[key] if key < len(row.cells) else "" for key in keys]
        if row is body[-1] and vertices.find(names[0]) is None and TOTAL.fullmatch(names[0]):
            source.note("skipped as a total", row.line)
            continue
        if columns is not None and len(row.cells) > columns[1]:
            raise row.error(f"this row has more fields than the header: {excerpt(row.cells, 80)}")
        places = range(width, len(row.cells)) if columns is None else columns[0]
        cells = [row.cells[i] for i in places if i < len(row.cells) and row.cells[i]]
        yield [vertices.require(name, row) for name in names], cells, row


def _layout(
    rows: Sequence[Row],
    source: Source,
    vertices: Names,
    values: Names | None,
    wanted: re.Pattern[str],
    width: int,
) -> tuple[list[int], tuple[list[int], int] | None, Sequence[Row]]:
    """Return the vertices' columns, under a header the values' and its width, and the data."""

    def is_value(text: str) -> bool:
        return (whole_number(text) if values is None else values.find(text)) is not None

    bare = list(range(width)), None, rows
    titles = next((i for i, row in enumerate(rows) if len(row.cells) > 1), 0)
    if not rows or any(vertices.find(row.cells[0]) is not None for row in rows[:titles]):
        return bare
    header, body = rows[titles], rows[titles + 1 :]
    cells, usual = header.cells, ["vertex"] if width == 1 else ["source", "target"]
    named = [i for i, cell in enumerate(cells) if wanted.fullmatch(cell.rstrip("0123456789 _"))]
    is_data = any(map(is_value, cells[width:])) or (
        cells[:width] != usual and vertices.find(cells[0]) is not None
    )
    if is_data or (not named and _may_be_data([cells[0], *cells[width:]], vertices, values)):
        return bare
    keys = [i for i, cell in enumerate(cells) if cell and i not in named] or named[:1]
    named = [i for i in named if i != keys[0]]
    if len(keys) < width or (not named and len(keys) != width + 1):
        kind = "size" if wanted is SIZE_HEADING else "color"
        raise header.error(f"which columns are meant? Head them {', '.join(usual)} and {kind}")
    if titles or not named:
        source.note("taken as the header", header.line)
    if len(keys) > width and named and body:  # Of other columns, the first that name vertices.
        first = body[0].cells
        keys.sort(key=lambda i: i >= len(first) or vertices.find(first[i]) is None)
    return keys[:width], (named or keys[width:], len(cells)), body


def _may_be_data(cells: list[str], vertices: Names, values: Names | None) -> bool:
    """A misspelled first row must be refused, not taken for a header."""
    if len(cells) < 2 or vertices.nearest(cells[0], 0.8):
        return True
    return bool(re.match(r"[-+.]?[0-9]", cells[1]) or (values and values.nearest(cells[1], 0.6)))
