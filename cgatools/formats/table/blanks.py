"""Completes a reading with how its cells are written: lists in them, and what stands for none."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import excerpt
from cgatools.formats.question import Question
from cgatools.formats.rows import EMPTY, is_number
from cgatools.formats.table import layouts, matrix
from cgatools.formats.table.cells import (
    BLANKS,
    CROSSES,
    PLACEHOLDERS,
    is_like_codes,
    is_ticked,
    plain_mark,
)
from cgatools.formats.table.columns import Table, distinct
from cgatools.formats.table.lists import find_split
from cgatools.formats.table.reading import Reading

MOST_UNKNOWN_MARKS = 3
"""With more, the cells are not ticks at all."""


def with_spelling(table: Table, reading: Reading) -> Reading | Question:
    """Return the reading with its ``split`` and ``missing``, from the user or from the cells."""
    hints = table.source.hints
    if reading.layout in ("matrix", "ticks"):
        blanks = _unticked(table, reading) if hints.missing is None else hints.missing
    elif reading.layout == "intervals":
        blanks = hints.missing or ()
    else:
        split = _separators(table, reading) if hints.split is None else hints.split
        if isinstance(split, Question):
            return split
        reading = reading._replace(split=split)
        blanks = _placeholders(table, reading) if hints.missing is None else hints.missing
    return blanks if isinstance(blanks, Question) else reading._replace(missing=blanks)


def _separators(table: Table, reading: Reading) -> str | Question:
    key, fields = layouts.key_and_pool(table, reading)
    if reading.layout == "edges":
        return reading.split
    pool = [field[0] for field in fields] or [table[index] for index in range(len(key), 5)]
    if (found := find_split(key[0] if key else None, [c for c in pool if c.filled])) is None:
        return ""
    example, answers = found.example, [found.option, ""]
    if found.sure:
        # Someone may have typed a list with another separator than the rest.
        codes = layouts.entries_of(table, reading._replace(split=found.separator)).codes
        names = {table.text(code) for code in distinct(codes).tolist()}
        parted = (re.split(r"\s*([;,|/&+]|\band\b)\s*", name) for name in sorted(names))
        pieces = next((p for p in parted if len(p) > 1 and names.issuperset(p[::2])), None)
        if pieces and pieces[1] == "and":
            table.source.warn(f"{excerpt(' '.join(pieces))} is taken as one name")
        if not pieces or pieces[1] == "and":
            return found.separator
        example, answers = "".join(pieces), [found.separator + pieces[1], found.separator]
    cause = f"is {excerpt(example)} one name or several?"
    return Question(cause, table.line, [{"split": signs} for signs in answers])


def _placeholders(table: Table, reading: Reading) -> Sequence[str] | Question:
    """Return the words that stand for no name, such as N/A."""
    if not table.rows.words:
        return ()
    edges = reading.layout == "edges" and not reading.split
    blanks, doubtful = (_among_ends if edges else _among_entries)(table, reading)
    if doubtful:
        line = table.rows.line(table.rows.row_with(table.code(doubtful[0])))
        answers = [{"missing": (*blanks, doubtful[0])}, {"missing": tuple(blanks)}]
        return Question(f"is {excerpt(doubtful[0])} a name, or an empty cell?", line, answers)
    if blanks:
        cause = f"taken as an empty cell: {', '.join(map(excerpt, blanks))}"
        table.source.warn(cause, doubt=edges or not BLANKS.issuperset(blanks))
    return blanks


def _among_ends(table: Table, reading: Reading) -> tuple[list[str], list[str]]:
    """Return the sure placeholders and the doubtful. In a graph, "None" may well be a vertex."""
    suspects = [~place for place, text in enumerate(table.rows.texts) if text in PLACEHOLDERS]
    if not suspects:
        return [], []
    cells = layouts.ends_of(table, reading)
    used = distinct(cells.ravel())
    names = [table.text(code) for code in np.setdiff1d(used[used < 0], suspects).tolist()]
    numbers = all(re.fullmatch(r"[0-9]+(\.0+)?", name) for name in names) and len(used) > 2
    signs = any(not re.search(r"\w", name) for name in names)
    blanks, doubtful = [], []
    for code in np.intersect1d(suspects, used).tolist():
        word, opens_row = table.text(code), bool((cells[:, 0] == code).any())
        partners = cells[cells[:, 1] == code, 0]
        if word == "NA" and is_like_codes(names):
            doubtful += [word] * (
                not opens_row and int(np.isin(cells, partners).sum()) == len(partners)
            )
        elif numbers or (word in BLANKS and not (signs and len(word) < 3)):
            blanks.append(word)
        elif table.rows.delimiter and not opens_row and not signs:
            doubtful.append(word)
    return blanks, doubtful


def _among_entries(table: Table, reading: Reading) -> tuple[list[str], list[str]]:
    """Return the sure placeholders and the doubtful, in rows that list names."""
    (codes, rows), key = layouts.entries_of(table, reading), layouts.key_and_pool(table, reading)[0]
    used = distinct(codes)
    subjects = {table.text(code) for code in distinct(key[0].codes).tolist()} if key else set()
    words = [table.text(code) for code in used[used <= 0].tolist()]
    blanks = [word for word in words if word in PLACEHOLDERS and word not in subjects]
    if "0" in words and "0" not in subjects and len(words) > 2 and len(words) >= len(used) - 1:
        blanks += ["0"] * (sum(word.isdecimal() for word in words) == 1)
    # What fills up the rows, in any language, is repeated within them, and nothing follows it.
    same_row = rows[1:] == rows[:-1]
    doubled = same_row & (codes[1:] == codes[:-1]) & (codes[1:] <= 0)
    lists = table.headings is not None and reading.layout != "resources"
    padding = (
        np.setdiff1d(codes[1:][doubled], codes[:-1][same_row & ~doubled]) if lists else used[:0]
    )
    for word in map(table.text, padding[:1].tolist()):
        full = len(np.unique(np.bincount(rows))) == 1
        if word in PLACEHOLDERS or (full and len(distinct(rows[1:][doubled])) > 1):
            return list(dict.fromkeys([*blanks, word])), []
        if full and word not in blanks:
            return blanks, [word]
    if "NA" in blanks and is_like_codes(words):
        return [word for word in blanks if word != "NA"], ["NA"]
    return blanks, []


def _unticked(table: Table, reading: Reading) -> Sequence[str] | Question:
    """Return the marks of a grid that mean no, beyond those that always do."""
    grid: Ints
    if reading.layout == "ticks":
        grid = np.column_stack([column.codes for column in layouts.tick_columns(table, reading)[1]])
    else:
        grid = matrix.off_diagonal(table)
    words = [table.text(code) for code in distinct(grid[grid < EMPTY]).tolist()]
    unknown = [word for word in words if is_ticked(word) is None]
    ticks = {plain_mark(word) for word in words if is_ticked(word)} | (
        {"1"} if (grid > 0).any() else set()
    )
    crosses = [word for word in words if plain_mark(word) in CROSSES]
    if crosses and ticks - CROSSES and not (grid == EMPTY).any() and not any(map(is_number, ticks)):
        return crosses
    if any(not mark.isascii() for mark in ticks - CROSSES):
        unknown += crosses
    if not unknown:
        return ()
    word, line = excerpt(unknown[0]), table.rows.line(table.rows.row_with(table.code(unknown[0])))
    if len(unknown) > MOST_UNKNOWN_MARKS:
        raise table.source.error(f"{word} is neither a tick nor a number", line)
    if len(unknown) == 1 and not ticks:
        table.source.warn(f"{word} is taken as a tick")
        return ()
    guesses = [[mark] for mark in unknown] if len(unknown) == 2 and not ticks else [unknown]
    answers = [{"missing": tuple(guess)} for guess in [*guesses, []]]
    return Question(f"is {word} a tick, or an empty cell?", line, answers)
