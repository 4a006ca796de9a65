"""A table whose header is settled, and the evidence that each column gives."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cgatools.arrays import Ints
from cgatools.formats.catalog import LAYOUTS
from cgatools.formats.rows import EMPTY, Coder, Rows
from cgatools.formats.table.cells import PLACEHOLDERS, Looks, is_like_codes, is_mark
from cgatools.formats.table.vocabulary import Heading, Role, folded, heading
from cgatools.graph import limits

EVIDENCE = 100_000
"""The rows that a decision looks at. What it decides is then held to every row."""
EXAMPLES = 5000
INDEX = ("", "unnamed: 0", "index", "#", "row", "s.no", "sl no")
"""What pandas, R and people write above the numbers of the rows."""
SHARED = 0.2
"""Columns hold the same kind of thing if this share of the smaller one's names is in both."""


def distinct(codes: Ints) -> Ints:
    """Return the codes that are not empty, each once. Sorting beats ``np.unique`` here."""
    ordered = np.sort(codes[codes != EMPTY])
    return ordered[np.concatenate(([True], ordered[1:] != ordered[:-1]))[: len(ordered)]]


def filled_down(codes: Ints) -> Ints:
    """Return the codes with each empty one, as merged cells leave them, taken from above."""
    return codes[np.maximum.accumulate(np.arange(len(codes)) * (codes != EMPTY))]


def grid_of(rows: Rows, width: int) -> Ints:
    """Return all the cells, with empty ones at the ends of short rows."""
    if len(rows) * width > limits.CELLS:
        raise rows.source.error(f"more than the limit of {limits.CELLS:,} cells")
    grid = np.full((len(rows), width), EMPTY, np.int32)
    codes, owners, places = rows.filled()
    grid[owners, places] = codes
    return grid


class Table:
    """The rows of data. ``headings`` is None if there is no header, and else on ``line``."""

    colons = False
    """Whether a colon follows the first field of each line."""
    lists: Sequence[Any] | None = None
    """The rows themselves, if they are a Python program's lists."""
    wanted: Any = None
    """What the table of a rule must hold. None for the table of a graph."""

    def __init__(
        self, rows: Rows, headings: list[str] | None = None, line: int | None = None
    ) -> None:
        self.rows, self.headings, self.line = rows, headings, line
        self.source = rows.source
        self.width = max(int(rows.counts.max(initial=0)), len(headings or ()))
        self._columns: dict[int, Column] = {}
        self._coder: Coder | None = None

    def __getitem__(self, index: int) -> Column:
        return self._columns.setdefault(index, Column(self, index))

    @property
    def columns(self) -> list[Column]:
        return [self[index] for index in range(self.width)]

    @property
    def layout(self) -> str | None:
        """The layout that the user has named."""
        return self.source.hints.format if self.source.hints.format in LAYOUTS else None

    @property
    def first_two(self) -> tuple[Column, Column]:
        """The first two columns that are not empty, where there are so many."""
        columns = map(self.__getitem__, range(self.width))
        filled = (c for c in columns if c.filled or (c.codes != EMPTY).any())
        first = next(filled, self[0])
        return first, next(filled, self[first.index + 1])

    @cached_property
    def data(self) -> list[Column]:
        """The columns that hold something, without one that only numbers the rows."""
        first, *others = [c for c in self.columns if c.filled] or [self[0]]
        needs_names = all(c.marks for c in others) or all(c.role == Role.NEIGHBORS for c in others)
        skipped = self.headings and len(others) > 1 and first.is_index and not needs_names
        return others if skipped else [first, *others]

    @cached_property
    def alike(self) -> Ints:
        """At ``~code``, one code for all spellings of a name, and none for a placeholder."""
        first: dict[str, int] = {}
        codes, blanks = [], PLACEHOLDERS - ({"NA"} if is_like_codes(self.rows.texts) else set())
        for place, text in enumerate(self.rows.texts):
            if not text or text in blanks:
                codes.append(EMPTY)
            elif text[-1] == "0" and (whole := re.fullmatch(r"([0-9]{1,9})\.0+", text)):
                codes.append(int(whole[1]))
            else:
                codes.append(first.setdefault(unicodedata.normalize("NFC", text), ~place))
        return np.array(codes, np.int32)

    def unify(self, codes: Ints) -> Ints:
        if codes.min(initial=0) >= EMPTY:
            return codes
        return np.where(codes < 0, self.alike[np.maximum(~codes, 0)], codes)

    def text(self, code: int) -> str:
        return str(code) if code >= 0 else self.rows.texts[~code]

    def texts(self, codes: Ints) -> list[str]:
        return list(map(self.text, codes.tolist()))

    def line_of(self, text: str) -> int:
        return self.rows.line(self.rows.row_with(self.code(text)))

    def code(self, text: str) -> int:
        """Return the code of a name that is made of several cells, or of part of one."""
        if self._coder is None:
            self._coder = Coder(self.rows.words)
            self.rows.texts, self.rows.words = list(self.rows.texts), self._coder.words
        if ~(code := self._coder(text)) == len(self.rows.texts):
            self.rows.texts.append(text.strip())
        return code


class Column:
    def __init__(self, table: Table, index: int) -> None:
        self.table, self.index = table, index

    @cached_property
    def heading(self) -> Heading:
        headings = self.table.headings or []
        return heading(headings[self.index] if self.index < len(headings) else "")

    @property
    def role(self) -> Role | None:
        return self.heading.role

    def says(self, *lists: str) -> bool:
        return self.heading.says(*lists)

    @property
    def title(self) -> str:
        """What to call it to the user."""
        return " ".join(self.heading.text.split())[:40] or str(self.index + 1)

    @property
    def field(self) -> str:
        """What to call it in ``--fields``."""
        text, others = self.heading.text, [folded(h) for h in self.table.headings or []]
        plain = re.fullmatch(r"[^\W\d][\w .()/-]{0,39}", text) and others.count(folded(text)) == 1
        return text if plain and not any(map(str.isdecimal, others)) else str(self.index + 1)

    @cached_property
    def codes(self) -> Ints:
        return self.table.rows.column(self.index)

    @cached_property
    def cells(self) -> Ints:
        return self.table.unify(self.codes[:EVIDENCE])

    @cached_property
    def names(self) -> Ints:
        return distinct(self.cells)

    @cached_property
    def filled(self) -> int:
        return int(np.count_nonzero(self.cells != EMPTY))

    @cached_property
    def texts(self) -> list[str]:
        """Its names, or if they are many a sample."""
        return self.table.texts(self.names[:: 1 + len(self.names) // EXAMPLES])

    @property
    def written(self) -> list[str]:
        """The text of each row's cell."""
        return self.table.texts(self.codes)

    @property
    def continued(self) -> list[str]:
        """The same, where an empty cell stands for the one above."""
        return self.table.texts(filled_down(self.codes))

    @cached_property
    def looks(self) -> Looks:
        return Looks.of(self.texts)

    @property
    def numeric(self) -> bool:
        return self.looks.kind in ("number", "decimal")

    @property
    def measures(self) -> bool:
        """Whether it holds times, dates or measurements, which seldom name anything."""
        return self.looks.kind in ("time", "decimal")

    @property
    def full(self) -> bool:
        return self.filled == len(self.cells)

    @property
    def constant(self) -> bool:
        return len(self.names) == 1 < self.filled and self.full

    def ascends_to(self, other: Column) -> bool:
        """Return whether both hold whole numbers, and on each row the other's is the larger."""
        return bool(self.cells.min() >= 0 and (self.cells < other.cells).all())

    @property
    def unique(self) -> bool:
        """Whether it names each row, or nearly: forms are sometimes sent twice."""
        return len(self.names) >= 0.9 * self.filled

    @property
    def repeats(self) -> bool:
        return len(self.names) < self.filled

    @property
    def merged(self) -> bool:
        """Whether each name stands once, above empty cells that belong to it."""
        gaps = bool((self.codes[:EVIDENCE] == EMPTY).any())
        return gaps and not self.repeats and self.cells[0] != EMPTY

    @property
    def marks(self) -> bool:
        return len(self.names) < 9 and all(map(is_mark, self.texts))

    @property
    def serial(self) -> bool:
        """Whether it counts the rows."""
        first = int(self.cells[0])
        return first in (0, 1) and np.array_equal(self.cells, first + np.arange(len(self.cells)))

    @property
    def is_index(self) -> bool:
        """Whether it numbers the rows in any order, as pandas and R do."""
        headed = self.heading.text.lower() in INDEX
        return headed and self.looks.kind == "number" and not self.repeats

    def determines(self, other: Column) -> bool:
        """Return whether rows that agree here agree in the other column too."""
        both = (self.cells != EMPTY) & (other.cells != EMPTY)
        ours, theirs = self.cells[both], other.cells[both].view(np.uint32)
        return len(np.unique(ours.astype(np.int64) << 32 | theirs)) == len(distinct(ours))

    def is_described_by(self, other: Column) -> bool:
        """Return whether the other says the same of each name here, as its title or age would."""
        return self.repeats and other.filled >= 0.9 * self.filled and self.determines(other)


def combinations_in(columns: Sequence[Column]) -> int:
    """Return how many different rows these columns have."""
    return len(np.unique(np.column_stack([column.cells for column in columns]), axis=0))


def titles(columns: Sequence[Column]) -> str:
    names = [column.title for column in columns]
    return ", ".join(names) if len(names) < 5 else f"{names[0]} to {names[-1]}"


def names_in(columns: Sequence[Column]) -> Ints:
    return distinct(np.concatenate([column.names for column in columns]))


def looks_of(columns: Sequence[Column]) -> Looks:
    return Looks.of([text for column in columns[:20] for text in column.texts])


def overlap(ours: Sequence[Column], theirs: Sequence[Column]) -> float:
    """Return the share of the smaller side's names that the other has too."""
    left, right = names_in(ours), names_in(theirs)
    share = np.count_nonzero(np.isin(left, right)) / max(1, min(len(left), len(right)))
    if len(ours[0].codes) <= EVIDENCE or share >= SHARED:
        return float(share)
    a, b = ours[0].codes, theirs[0].codes  # The first rows of a long table say too little.
    return float(share > 0 or np.isin(a[a != EMPTY], b).any())
