"""Turns cells that are Python values into rows, and remembers whose object each name is."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import zip_longest
from numbers import Integral, Real
from typing import Any

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import excerpt
from cgatools.formats.rows import EMPTY, Coder, Rows
from cgatools.formats.source import Origin, Parsed
from cgatools.formats.table.cells import LIST
from cgatools.formats.table.read import read_cells
from cgatools.graph import limits


def text_of(value: object) -> str | None:
    """Return a value as a spreadsheet shows it, or None if it is no such thing."""
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, np.datetime64 | np.timedelta64) and np.isnat(value):
        return ""
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return _duration(value)
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        number = float(value)
        return "" if number != number else str(int(number)) if number.is_integer() else str(number)
    if isinstance(value, datetime.date | datetime.time | np.datetime64):
        return re.sub(r"[ T]00:00:00(\.0+)?$", "", str(value))
    return None


def _duration(value: datetime.timedelta | np.timedelta64) -> str:
    """Return H:MM:SS, where the hours may pass 24."""
    if isinstance(value, datetime.timedelta):
        micros = value // datetime.timedelta(microseconds=1)
    elif np.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):  # These have no fixed length.
        return str(value)
    else:
        micros = int(value.astype("timedelta64[us]").astype(np.int64))
    seconds, fraction = divmod(abs(micros), 10**6)
    clock = f"{'-' * (micros < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return clock + f".{fraction:06}".rstrip("0").rstrip(".")


class Values:
    """Gives each value a code. Numbers that are their own code need no entry in ``objects``."""

    def __init__(self, source: Origin) -> None:
        self.source = source
        self.coder = Coder()
        self.objects: dict[str, Hashable] = {}
        self._others: dict[Hashable, str] = {}

    def _text(self, value: Any) -> str:
        if isinstance(value, list | set | np.ndarray):
            # The last mark tells a list of one from a name that holds a comma.
            return "".join(self._text(item) + LIST for item in value) + "\0"[: len(value)]
        if (text := text_of(value)) is None:
            if not isinstance(value, Hashable):
                raise self.source.error(f"{excerpt(value)} cannot be a name")
            plain = re.sub(r"\W+", "_", str(value))[:100]
            text = self._others.setdefault(value, f"{plain}_{len(self._others)}")
        self.objects.setdefault(unicodedata.normalize("NFC", text.strip()), value)
        return text

    def codes(self, values: Any) -> Ints:
        if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
            if values.min(initial=0) >= 0 and values.max(initial=0) < 2**31:
                return values.astype(np.int32)
            values = values.tolist()
        known: dict[str, int] = {}
        codes = []
        for value in values:
            if type(value) is not str or (code := known.get(value)) is None:
                code = self.coder(self._text(value))
                if type(value) is str:
                    known[value] = code
            codes.append(code)
        return np.array(codes, np.int32)

    def of_columns(self, headings: Sequence[object], columns: Sequence[Any]) -> Rows:
        body = np.column_stack([self.codes(column) for column in columns])
        grid = np.vstack((self.codes(headings), body))
        return Rows.of_grid(
            self.source, grid, self.coder.words, np.arange(len(grid), dtype=np.int32)
        )

    def of_rows(self, rows: Sequence[Sequence[object]], first_line: int = 1) -> Rows:
        if len(rows) * max(map(len, rows), default=0) > limits.CELLS:
            raise self.source.error(f"more than the limit of {limits.CELLS:,} cells")
        columns = [self.codes(column) for column in zip_longest(*rows)]
        grid = np.column_stack(columns or [np.full(len(rows), EMPTY, np.int32)])
        lines = np.arange(first_line, first_line + len(rows), dtype=np.int32)
        return Rows.of_grid(self.source, grid, self.coder.words, lines)

    def read(self, rows: Rows) -> Parsed:
        """Return the table's graph, with the caller's own object for each name that was one."""
        parsed = read_cells(self.source, rows)
        if parsed.labels is not None:
            return parsed
        keys = (unicodedata.normalize("NFC", str(name)) for name in parsed.graph.names)
        pairs = zip(keys, parsed.graph.names, strict=True)
        return parsed._replace(labels=[self.objects.get(key, name) for key, name in pairs])


def read_columns(source: Origin, headings: Sequence[object], columns: Sequence[Any]) -> Parsed:
    if not columns:
        raise source.error("this table has no column")
    if source.hints.header is None:
        source.hints = source.hints._replace(header=True)
    values = Values(source)
    return values.read(values.of_columns(headings, columns))


def read_lists(source: Origin, rows: Sequence[Sequence[object]]) -> Parsed:
    values = Values(source)
    return values.read(values.of_rows(rows))
