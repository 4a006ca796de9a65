"""Text as rows of fields: what every line-based reader starts from."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from types import MappingProxyType
from typing import TypeAlias

import numpy as np

from cgatools.arrays import Flags, Ints, Longs
from cgatools.errors import InputError, counted, excerpt
from cgatools.formats import _scan
from cgatools.formats.hints import Hints
from cgatools.formats.source import Origin, Source
from cgatools.formats.weights import Listing
from cgatools.graph.limits import check_size

EMPTY = -1
"""The code of an empty field. A whole number is its own code, and ``words[i]`` has -2 - i."""

Selection: TypeAlias = slice | Longs


class Rows:
    """The lines that are neither blank nor comments, with each field as a code.

    Given a ``width``, only that many fields of a row are kept, and ``column`` returns them.
    Without one, ``codes`` holds every field, and row i begins at ``starts[i]``.
    A ``partial`` text may stop inside quotation marks.
    """

    faults: Mapping[tuple[int, int], str] = MappingProxyType({})
    """By line and column, in order, a workbook's cells that have no value, and so look empty.

    Each is worded as ``cell B7 holds #N/A``. A row of nothing else is here, and among no rows.
    """

    def __init__(
        self,
        source: Source,
        *,
        delimiter: bytes = b"",
        comments: bytes = b"#%",
        width: int = 0,
        keep_blank: bool = False,
        text: bytes | None = None,
        partial: bool = False,
    ) -> None:
        self.source: Origin = source
        self.width, self.delimiter = width, delimiter
        self.text = source.text if text is None else text
        self.codes, self.counts, self.lines, self.words, bad_line = _scan.scan(
            self.text, delimiter, comments, width, keep_blank
        )
        if bad_line and not partial:
            raise source.error("a quotation mark is not closed, or text follows it", bad_line)

    @classmethod
    def of_grid(cls, source: Origin, grid: Ints, words: list[bytes], lines: Ints) -> Rows:
        """Return the rows of cells that were never text, as if from a CSV file."""
        filled = grid != EMPTY
        counts = (filled * np.arange(1, grid.shape[1] + 1, dtype=np.int32)).max(axis=1, initial=0)
        rows = cls.__new__(cls)
        rows.source, rows.text, rows.words = source, b"", words
        rows.width, rows.delimiter = max(1, grid.shape[1]), b","
        kept = counts > 0
        rows.codes, rows.counts, rows.lines = grid[kept].ravel(), counts[kept], lines[kept]
        return rows

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def starts(self) -> Longs:
        if self.width:
            return np.arange(len(self) + 1) * self.width
        return np.concatenate(([0], self.counts.cumsum(dtype=np.int64)))

    def column(self, index: int) -> Ints:
        if index < self.width:
            return self.codes[index :: self.width]
        codes = np.full(len(self), EMPTY, np.int32)
        reaching = np.flatnonzero(self.counts > index)
        codes[reaching] = self.codes[self.starts[reaching] + index]
        return codes

    def filled(self) -> tuple[Ints, Ints, Ints]:
        """Return the fields that are not empty, and the row and the column of each."""
        places = np.flatnonzero(self.codes != EMPTY)
        rows = np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.starts))[places]
        return self.codes[places], rows, (places - self.starts[rows]).astype(np.int32)

    def row(self, row: int) -> Ints:
        start = row * self.width if self.width else int(self.starts[row])
        count = int(self.counts[row])
        return self.codes[start : start + min(count, self.width or count)]

    def spelling(self, code: int) -> str:
        """Return the text of a field."""
        if code >= EMPTY:
            return "" if code == EMPTY else str(code)
        return self.source.decode(self.words[-2 - code]).replace('""', '"').strip()

    @cached_property
    def texts(self) -> list[str]:
        """The text of each code that is no number, at ``~code``."""
        return [self.spelling(~place) for place in range(len(self.words) + 1)]

    def among(self, codes: Ints, places: Sequence[int]) -> Flags:
        """Return which codes stand for one of these places in ``texts``."""
        return np.isin(codes, ~np.array(places, np.int32))

    def cells(self, row: int) -> list[str]:
        return [self.spelling(code) for code in self.row(row).tolist()]

    def listings(self, column: int, chosen: Selection | Flags) -> Iterator[Listing]:
        """Yield the text, or None, and the line of the chosen rows' cells in this column."""
        for code, line in zip(self.column(column)[chosen], self.lines[chosen], strict=True):
            yield self.spelling(int(code)) or None, int(line)

    def line(self, row: int) -> int:
        return int(self.lines[row])

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(cause, self.line(row))

    def select(self, chosen: slice | Flags) -> Rows:
        """Return some of the rows. A slice has a start at most."""
        rest = copy(self)
        if self.width:
            rest.codes = self.codes.reshape(-1, self.width)[chosen].ravel()
        elif isinstance(chosen, slice):
            rest.codes = self.codes[self.starts[chosen.start] :]
        else:
            rest.codes = self.codes[np.repeat(chosen, self.counts)]
        rest.counts, rest.lines = self.counts[chosen], self.lines[chosen]
        vars(rest).pop("starts", None)
        return rest

    def read_by(self, source: Origin) -> Rows:
        rows = copy(self)
        rows.source = source
        return rows

    def refuse_faults(self, columns: Collection[int] | None) -> None:
        """Refuse a cell without a value in these columns (None: in any), and warn of others."""
        hints = self.source.hints
        missing = tuple(hints.missing or ())
        read: dict[str, tuple[str, int]] = {}
        unread: list[tuple[str, int]] = []
        for (line, column), cause in self.faults.items():
            if (held := cause.partition(" holds ")[2]) in missing:
                continue
            if columns is None or column in columns:
                read.setdefault(held, (cause, line))
            else:
                unread.append((cause, line))
        for held, (cause, line) in read.items():
            if " " in held:  # An error is one word.
                advice = "open the workbook in a spreadsheet program, and save it"
            else:
                errors = [text for text in read if " " not in text]
                option = hints.spell(Hints(missing=(*missing, *errors)))
                advice = f"correct it, or give {option} to take such cells as empty"
            raise self.source.error(f"{cause}; {advice}", line)
        for cause, line in unread[:1]:
            more = f" (and {counted(len(unread) - 1, 'such cell')} more)" * (len(unread) > 1)
            self.source.warn(f"{cause}, in a column that is not read{more}", line)

    def row_with(self, code: int) -> int:
        """Return the first row that has this field."""
        return max(0, int(self.starts.searchsorted(first_true(self.codes == code), "right")) - 1)

    def text_of(self, row: int) -> str:
        """Return the beginning of a row's line."""
        if not self.text:
            return ",".join(self.cells(row))
        return self._line_text(self.line(row))

    def follows_gap(self, row: int) -> bool:
        """Return whether an empty row stands above this one, and another row above that."""
        if not row or self.line(row) == self.line(row - 1) + 1:
            return False
        return not self.text or not self._line_text(self.line(row) - 1).strip(',;|\t "')

    def _line_text(self, line: int) -> str:
        start, above = 0, line - 1
        while above > 1 << 16:  # Far down a large file, pass many lines at a time.
            above -= self.text.count(b"\n", start, start + (1 << 16))
            start += 1 << 16
        for _ in range(above):
            start = self.text.index(b"\n", start) + 1
        return self.text[start : start + 200].partition(b"\n")[0].decode(errors="replace").strip()

    def unexpected(self, row: int, wanted: str) -> InputError:
        return self.error(row, f"expected {wanted}, found {excerpt(self.text_of(row))}")

    def sizes(self, row: int, cells: list[str], wanted: str) -> tuple[int, int]:
        """Return the vertices and edges that a header declares, which must be within limits."""
        if len(cells) != 2 or not all(re.fullmatch("[0-9]{1,30}", cell) for cell in cells):
            raise self.unexpected(row, wanted)
        n, m = int(cells[0]), int(cells[1])
        check_size(n, m // 2, self.source.file, self.line(row))
        return n, m

    def integers(self, codes: Ints) -> Ints:
        """Return the fields' values, however spelled (007, 7.0); -1 for any other field."""
        if codes.min(initial=0) >= 0:
            return codes
        spelled = [re.fullmatch(rb"\+?0*([0-9]{1,9})(?:\.0*)?", word) for word in self.words]
        values = [-1] + [int(match[1]) if match else -1 for match in spelled]
        return np.where(codes < 0, np.array(values, np.int32)[np.maximum(~codes, 0)], codes)

    def vertices(self, column: int, chosen: Selection, n: int, first: int = 1) -> Ints:
        """Return a column of the chosen rows, numbered from ``first``, as vertices from 0."""
        codes = self.column(column)[chosen]
        vertices = self.integers(codes) - np.int32(first)
        if len(vertices) and vertices.view(np.uint32).max() >= n:
            at = first_true((vertices < 0) | (vertices >= n))
            raise self.outside(int(np.arange(len(self))[chosen][at]), int(codes[at]), n, first)
        return vertices

    def outside(self, row: int, code: int, n: int, first: int = 1) -> InputError:
        if code == EMPTY:
            return self.unexpected(row, "two vertices")
        found = excerpt(code if code >= 0 else self.spelling(code))
        return self.error(row, f"vertex {found} is not in {first}..{first + n - 1}")


class Coder:
    """Gives texts the codes that the scanner would, adding to a list of words."""

    def __init__(self, words: Sequence[bytes] = ()) -> None:
        self.words = list(words)
        self._codes = {word: -2 - place for place, word in enumerate(words)} | {b"": EMPTY}

    def __call__(self, text: str) -> int:
        word = text.strip().replace('"', '""').encode(errors="surrogatepass")
        if (code := self._codes.get(word)) is None:
            if re.fullmatch(rb"0|[1-9][0-9]{0,9}", word) and int(word) < 2**31:
                code = int(word)
            else:
                code = -2 - len(self.words)
                self.words.append(word)
            self._codes[word] = code
        return code


def first_true(flags: Flags) -> int:
    """Return the first index at which ``flags`` holds, or -1."""
    return int(flags.argmax()) if flags.any() else -1


def is_number(text: str) -> bool:
    """Return whether the text is a decimal number, with a point or a comma."""
    return (
        re.fullmatch(r"[-+]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?", text)
        is not None
    )
