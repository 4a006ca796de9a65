"""Finds where a table begins, and whether its first row is a header."""

from __future__ import annotations

import re
from itertools import permutations

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.question import Question
from cgatools.formats.rows import EMPTY, Rows, is_number
from cgatools.formats.table.cells import (
    PLACEHOLDERS,
    is_counted,
    is_entry,
    is_mark,
    kind_of,
    outline,
)
from cgatools.formats.table.vocabulary import ASIDES, GENERIC, Role, are_ends, folded, heading

TITLE_ROWS = 20
"""How far down a header is looked for."""
BELOW = 200
"""The rows that a header is compared with."""
SEPARATOR = re.compile(" ?[;|,\\n] ?")
VOTERS = 60
"""The cells of a row that say whether it is a header."""


def _is_wide(cells: list[str]) -> bool:
    cornered = len(cells) == 2 and heading(cells[1]).role == Role.NEIGHBORS
    return sum(map(bool, cells)) > 1 or cornered


class Top:
    """The first rows of a table. ``wide`` are those that fill two cells or more."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.cells = [rows.cells(row)[:2000] for row in range(min(len(rows), TITLE_ROWS + BELOW))]
        self.wide = [row for row, cells in enumerate(self.cells[:TITLE_ROWS]) if _is_wide(cells)]

    def below(self, row: int) -> list[list[str]]:
        """Return the rows under this one, but for copies of it and of its titles."""
        copies = self.cells[: row + 1]
        return [cells for cells in self.cells[row + 1 :] if cells not in copies]

    def recurs(self, row: int, index: int) -> bool:
        """Return whether this cell's text is in another row."""
        rows, text = self.rows, self.cells[row][index]
        if not text or any(text in cells for cells in self.below(row)):
            return bool(text)
        if len(rows) == len(self.cells):
            return False
        # Further down, a copy of the header has all its names equally often.
        counts = [np.count_nonzero(rows.codes == code) for code in rows.row(row)[:VOTERS].tolist()]
        named = [count for count, cell in zip(counts, self.cells[row], strict=False) if cell]
        return bool(counts[index] > min(named))

    def fresh(self, row: int) -> bool:
        return not any(self.recurs(row, index) for index in range(len(self.cells[row][:VOTERS])))

    @property
    def start(self) -> int:
        """The first row of the table. Above it are titles, or details set off by an empty row."""
        for row in filter(self.rows.follows_gap, self.wide[1:]):
            apart = 2 * row < len(self.rows) and self.may_open(row)
            opens = self.rows.delimiter and (self.fresh(row) or len(self.cells[row]) > 2)
            if apart and opens and all(map(self.fresh, range(row))):
                return row
        return self.wide[0] if self.wide else 0

    def may_open(self, row: int) -> bool:
        """Return whether all above this row could be a title, or details of the export."""
        above = [self.cells[r] for r in self.wide if r < row]
        words = [cell for cells in above for cell in set(cells) if not is_entry(cell)]
        if len(set(words)) < len(words) or any(all(map(is_entry, cells)) for cells in above):
            return False
        names = {cell for cells in self.below(row) for cell in cells if cell} if above else set()
        shape = list(map(outline, self.cells[row]))
        return not any(cells[0] in names or list(map(outline, cells)) == shape for cells in above)

    def vote(self, row: int, index: int) -> int:
        """Return 1 if the cell looks like a heading, -1 if like the cells below it, or else 0."""
        text = self.cells[row][index]
        column = [cells[index] for cells in self.below(row) if index < len(cells)]
        column = [cell for cell in column if cell and cell not in PLACEHOLDERS]
        if not text or text in PLACEHOLDERS:
            return 0
        if len(self.cells[row]) > 2 and column and all(map(is_mark, column)):
            return -1 if is_mark(text) or self.recurs(row, index) else 1
        outlines = set(map(outline, column))
        said = heading(text)
        known = said.role and (said.exact or said.role in ASIDES or len(text) > 30)
        if outline(text) in outlines:
            return -1
        if self.recurs(row, index):  # The column beside Member may say who is only a member.
            return 0 if known and len(self.cells[row]) > 2 else -1
        if is_number(text):
            return -1 if any(map(is_number, column)) else int(len(column) > 1)
        constant = len(column) > 3 and len(set(column)) == 1
        if known or constant or (column and all(map(is_number, column))):
            return 1
        coded = len(column) > 1 and all(re.search("[0-9@]", cell) for cell in column)
        if coded and not re.search("[0-9@]", text):
            return 1
        # A code, such as an exam's, may head a list of names of another kind.
        kinds = set(map(kind_of, column))
        return int(len(column) > 2 and kind_of(text) == "code" and "code" not in kinds)

    def score(self, row: int) -> int:
        """Return how many more of the row's cells look like headings than like data."""
        votes = [self.vote(row, index) for index in range(len(self.cells[row][:VOTERS]))]
        return 0 if votes[0] < 0 and votes.count(1) < 3 else sum(votes)


def find_header(top: Top) -> int | Question | None:
    """Return the header's row, or None if there is none."""
    rows, hints = top.rows, top.rows.source.hints
    if hints.header is False or not top.cells:
        return None
    if (named := _named_by_fields(top)) is not None:
        return named
    start, first = top.start, top.cells[top.start]
    if hints.of_matrix and hints.header is None:
        if not any(map(is_number, first)) and not all(map(is_entry, first[len(first) > 1 :])):
            return start
        if len(first) > 2 and all(map(str.isdecimal, first)) and is_counted(first):
            return _question(top, start)
    lists = hints.format in ("adjlist", "groups") and not hints.header
    if not top.wide or (lists and not rows.delimiter):
        return 0 if hints.header else None
    if (row := _likeliest(top, start)) is not None:
        return row
    if hints.header or _is_made_up(top, start):
        return start
    return None if lists else _in_doubt(top, start)


def _likeliest(top: Top, start: int) -> int | None:
    """Return the row whose cells show it to be the header, if there is one."""
    if _names_ends(top, start):
        return start
    openers = list(filter(top.may_open, top.wide))
    if (labels := next((row for row in openers if _labels_rows(top, row)), None)) is not None:
        return labels
    rows = [start, *(row for row in openers if row != start and _may_follow_title(top, row))]
    # Below the first row, or between blanks, one cell is too little to go by.
    headers = [row for row in rows if top.score(row) > (row != start or not top.rows.delimiter)]
    if not headers:
        return None
    best, first = max(headers, key=top.score), top.cells[start]
    fills_row = all(first) and len(first) >= len(top.cells[best])  # A title would not.
    return start if start in headers and fills_row else best


def _named_by_fields(top: Top) -> int | None:
    """Return the row that has the headings named in ``--fields``."""
    words = [folded(str(word)) for word in top.rows.source.hints.fields or ()]
    names = [word for word in words if not re.fullmatch("[-+0-9]+", word)]
    for row, cells in enumerate(top.cells[:TITLE_ROWS] if names else []):
        there = set(map(folded, cells))
        parts = [part.strip() for name in set(names) - there for part in name.split("+")]
        if all(part in there or part.isdecimal() for part in parts):
            return row
    return None


def _names_ends(top: Top, row: int) -> bool:
    """Return whether these are headings such as source and target, even if a vertex is so named."""
    for a, b in permutations(map(heading, top.cells[row][:VOTERS]), 2):
        if are_ends(a, b, strong=True) or (a.words, b.words) == (("from",), ("to",)):
            return True
        letters = len(a.text) == 1 and a.words[:1] not in (("u",), ("i",))
        if are_ends(a, b, strong=False) and not letters and top.fresh(row):
            return True
    return False


def _may_follow_title(top: Top, row: int) -> bool:
    """Of rows separated by blanks, only numbers are plainly not more of the same."""
    below = top.below(row)
    figures = all(is_number(cell) for cells in below for cell in cells)
    return len(below) >= min(row, 3) and bool(top.rows.delimiter or figures)


def _labels_rows(top: Top, row: int) -> bool:
    """Return whether the rows below open with this row's names, and go on as a matrix does."""
    below = top.below(row)[:12]
    entries = [cell for cells in below for cell in cells[1:] if cell and cell != "NA"]
    header, leads = top.cells[row], [cells[0] for cells in below]
    if len(below) < 2 or not entries or sum(map(is_entry, entries)) < 0.75 * len(entries):
        return False
    square = len(header) + 1 == len(top.rows) - row == len(below[0])
    if not top.rows.delimiter and len(set(map(len, below))) > 1:
        return False
    if all(map(is_mark, header)) or (is_number(header[0]) and not square):
        return False
    return any(labels[:2] == leads[:2] for labels in (header[1:], header)) and (
        len(header) > 3 or len(top.rows) - row in (3, 4)
    )


def _is_made_up(top: Top, row: int) -> bool:
    """Return whether the headings only count the columns, or stand beside an empty corner."""
    cells, below = top.cells[row], top.below(row)
    entries = [cell for others in below for cell in others if cell]
    if not below or (not cells[0] and all(cells[1:]) and all(other[0] for other in below[:-1])):
        return bool(below)
    family = [cell for cell in cells if outline(cell) == outline(cells[-1])]
    if len(family) < 2 or not is_counted(family):
        return False
    square = len(top.rows) - row - 1 == len(cells) > 2 and all(map(is_mark, entries))
    if is_number(cells[-1]):
        return square or not any(map(is_number, entries))
    return square or outline(cells[-1]) not in map(outline, entries)


def _question(top: Top, row: int) -> Question:
    cause = f"is {excerpt(top.cells[row], 60)} a header or data?"
    return Question(cause, top.rows.line(row), [{"header": True}, {"header": False}])


def _in_doubt(top: Top, row: int) -> Question | None:
    """Ask about a first row whose names never come again, unless it looks like the next."""
    rows, cells, below = top.rows, top.cells[row], top.below(row)
    question, source = _question(top, row), rows.source
    if all(map(GENERIC.fullmatch, cells)) and is_counted(cells):  # As pandas writes 0,1.
        codes = rows.select(slice(row + 1, None)).codes
        apart = codes[codes > EMPTY].min(initial=2**30) > len(cells)
        return question if below and rows.delimiter and cells[0] == "0" and apart else None
    if not below or any(map(is_number, cells)) or not top.fresh(row):
        return None
    listed = {part for others in below for cell in others for part in SEPARATOR.split(cell)}
    if any(listed.intersection(SEPARATOR.split(cell)) for cell in cells if cell):
        return None
    if any(outline(a) == outline(b) != "" for a, b in zip(cells, below[0], strict=False)):
        return None
    if rows.delimiter or source.hints.format not in (None, "edgelist"):
        return question
    cause = f"{excerpt(cells, 60)} is taken as data; if it is a header, give --header"
    source.warn(cause, rows.line(row))
    return None
