"""Completes a reading with how its cells are written: lists in them, and what stands for none."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.question import Question
from cgatools.formats.rows import EMPTY, is_number
from cgatools.formats.table import cells, layouts, matrix
from cgatools.formats.table.cells import BLANKS, CROSSES, LIST, PLACEHOLDERS, parts_of, plain_mark
from cgatools.formats.table.columns import SHARED, Column, Table, distinct
from cgatools.formats.table.reading import Reading

FIRM = (LIST, "\n", ";", "|")
"""Separators that names seldom hold."""
LOOSE = (",", "+", "&")
"""These stand in names too. The last two separate only between blanks: there is C++."""
WEAK = ("/", " ")
MOST_UNKNOWN_MARKS = 3
"""With more, the cells are not ticks at all."""


def with_spelling(table: Table, reading: Reading) -> Reading | Question:
    """Return the reading with its ``split`` and ``missing``, from the user or from the cells."""
    hints, grid = table.source.hints, reading.layout in ("matrix", "ticks")
    if reading.layout == "intervals":
        return reading
    if not grid:
        split = _separators(table, reading) if hints.split is None else hints.split
        if isinstance(split, Question):
            return split
        reading = reading._replace(split=split)
    find_blanks = _unticked if grid else _placeholders
    blanks = find_blanks(table, reading) if hints.missing is None else hints.missing
    return blanks if isinstance(blanks, Question) else reading._replace(missing=blanks)


class Split(NamedTuple):
    """A separator, whether the evidence settles it, and whether the parts are the rows' names."""

    separator: str
    sure: bool
    among_keys: bool
    example: str


def find_split(key: Column | None, pool: Sequence[Column]) -> Split | None:
    """Return how the cells of the pool seem to list names, if they do."""
    if not pool or not (pool[0].table.rows.words and pool[0].table.rows.delimiter):
        return None
    texts = sorted(_composed([c for c in pool[:50] if c.looks.kind != "time"]))
    keys = _composed([key] if key else [])
    once = len(pool) == 1 and (key is None or (key.unique and not key.merged))
    plural = any(column.heading.plural for column in pool)
    firm = sorted(FIRM, key=lambda sign: -sum(sign in text for text in texts))
    for sign in (*firm, *LOOSE, *WEAK):
        written = f" {sign} " if sign in "+&" else sign
        if joined := [text for text in texts if written in text and text not in keys]:
            parts = {part for text in joined for part in parts_of(text, sign)}
            known = len(parts & keys) / max(1, len(parts))
            sure = sign == LIST or known >= 0.9 or _separates(sign, texts, parts, once, plural)
            if sure is not None:
                return Split(sign, sure, known >= SHARED, joined[0])
    return None


def _composed(columns: Sequence[Column]) -> set[str]:
    return {unicodedata.normalize("NFC", text) for column in columns for text in column.texts}


def _separates(
    sign: str, texts: list[str], parts: set[str], once: bool, plural: bool
) -> bool | None:
    """Return True if the sign surely stands between these parts, False if it may, or else None.

    ``once`` says that each key has a single cell, and ``plural`` that the heading is a plural.
    """
    lists = [parts_of(text, sign) for text in texts]
    counts = Counter(part for listed in lists for part in set(listed))
    alone = any(len(listed) == 1 and listed[0] in parts for listed in lists)
    recurring = sum(counts[part] > 1 for part in parts) / max(1, len(parts))
    if sign in WEAK:
        coded = all(re.fullmatch(r"\w*[0-9]\w*", part) for part in parts)
        if not (once and (alone or (coded and recurring) or (plural and recurring > 0.5))):
            return None
        return coded or (plural and alone and recurring >= 0.8 and all(map(str.istitle, parts)))
    if not once:
        return (plural and sign in FIRM) if alone or (plural and recurring) else None
    if sign in FIRM:
        return plural or recurring > 0
    return (alone or plural) and recurring > 0 and not _inseparable(lists, counts)


def _inseparable(lists: list[list[str]], counts: Counter[str]) -> bool:
    """Return whether two parts only ever stand together, as those of "Law, Ethics" would."""
    pairs = Counter(pair for parts in lists for pair in pairwise(parts))
    return any(
        1 < count == counts[a] == counts[b] and not re.search("[0-9]", b)
        for (a, b), count in pairs.items()
    )


def _separators(table: Table, reading: Reading) -> str | Question:
    if reading.layout == "edges":
        return reading.split
    key, fields = layouts.key_and_pool(table, reading)
    pool = [field[0] for field in fields] or [table[index] for index in range(len(key), 5)]
    if (found := find_split(key[0] if key else None, [c for c in pool if c.filled])) is None:
        return ""
    if not found.sure:
        option = {sign: word for word, sign in cells.SPELLED.items()}.get(found.separator)
        return _one_or_several(table, found.example, option or found.separator, "")
    # Someone may have typed a list with another separator than the rest.
    listed = layouts.entries_of(table, reading._replace(split=found.separator))
    names = set(table.texts(distinct(listed.codes)))
    for name in sorted(names):
        pieces = re.split(r"\s*([;,|/&+]|\band\b)\s*", name)
        if len(pieces) > 1 and names.issuperset(pieces[::2]):
            if pieces[1] != "and":
                return _one_or_several(table, name, found.separator + pieces[1], found.separator)
            table.source.warn(f"{excerpt(name)} is taken as one name")
    return found.separator


def _one_or_several(table: Table, text: str, *answers: str) -> Question:
    cause = f"is {excerpt(text)} one name or several?"
    return Question(cause, table.line, [{"split": signs} for signs in answers])


def _placeholders(table: Table, reading: Reading) -> Sequence[str] | Question:
    """Return the words that stand for no name, such as N/A."""
    if not table.rows.words:
        return ()
    edges = reading.layout == "edges" and not reading.split
    suspects = (_among_ends if edges else _among_entries)(table, reading)
    blanks = tuple(word for word, sure in suspects.items() if sure)
    if word := next((word for word, sure in suspects.items() if not sure), None):
        answers = [{"missing": (*blanks, word)}, {"missing": blanks}]
        cause = f"is {excerpt(word)} a name, or an empty cell?"
        return Question(cause, table.line_of(word), answers)
    if blanks:
        cause = f"taken as an empty cell: {', '.join(map(excerpt, blanks))}"
        table.source.warn(cause, doubt=edges or not BLANKS.issuperset(blanks))
    return blanks


def _among_ends(table: Table, reading: Reading) -> dict[str, bool]:
    """Return the placeholders, and whether each is sure. In a graph, "None" may be a vertex."""
    if PLACEHOLDERS.isdisjoint(table.rows.texts):
        return {}
    ends = layouts.ends_of(table, reading)
    words = table.texts(distinct(ends[ends < EMPTY]))
    names = [word for word in words if word not in PLACEHOLDERS]
    numbers = all(map(is_number, names)) and len(distinct(ends.ravel())) > 2
    signs = any(not re.search(r"\w", name) for name in names)  # Beside + and *, - is a name.
    suspects = {}
    for word in filter(PLACEHOLDERS.__contains__, words):
        opens_row, closes_row = (ends == table.code(word)).T
        # R writes NA beside a vertex with no edge. Beside one that has edges, it is Namibia.
        namibia = word == "NA" and cells.is_like_codes(names)
        if namibia and np.isin(ends, ends[closes_row, 0]).sum() > closes_row.sum():
            continue
        if numbers or (word in BLANKS and not (signs and len(word) < 3)):
            suspects[word] = True
        elif table.rows.delimiter and not (opens_row.any() or signs):
            suspects[word] = False
    return suspects


def _among_entries(table: Table, reading: Reading) -> dict[str, bool]:
    """Return the placeholders in rows that list names, and whether each is sure."""
    entries, (key, _) = layouts.entries_of(table, reading), layouts.key_and_pool(table, reading)
    names = table.texts(distinct(entries.codes))
    subjects = set(table.texts(distinct(key[0].codes))) if key else set()
    suspects = {word: True for word in names if word in PLACEHOLDERS and word not in subjects}
    if len(names) > 2 and [*filter(str.isdecimal, names)] == ["0"] and "0" not in subjects:
        suspects["0"] = True
    if "NA" in suspects and cells.is_like_codes(names):
        suspects["NA"] = False
    if table.headings is not None and reading.layout != "resources":
        suspects |= {w: s for w, s in _padding(table, entries).items() if not suspects.get(w)}
    return suspects


def _padding(table: Table, entries: layouts.Entries) -> dict[str, bool]:
    """What fills up the rows, in any language, is repeated within them, and nothing follows it."""
    codes, rows = entries
    same_row = rows[1:] == rows[:-1]
    doubled = same_row & (codes[1:] == codes[:-1]) & (codes[1:] <= 0)
    for word in table.texts(np.setdiff1d(codes[1:][doubled], codes[:-1][same_row & ~doubled])):
        if word in PLACEHOLDERS:
            return {word: True}
        if np.ptp(np.bincount(rows)) == 0:  # All rows are full.
            return {word: len(distinct(rows[1:][doubled])) > 1}
    return {}


def _unticked(table: Table, reading: Reading) -> Sequence[str] | Question:
    """Return the marks of a grid that mean no, beyond those that always do."""
    if reading.layout == "ticks":
        grid = np.column_stack([column.codes for column in layouts.tick_columns(table, reading)[1]])
    else:
        grid = matrix.off_diagonal(table)
    words = table.texts(distinct(grid.ravel()))
    unknown = [word for word in words if cells.is_ticked(word) is None]
    crosses = [word for word in words if plain_mark(word) in CROSSES]
    ticks = [word for word in words if cells.is_ticked(word) and word not in crosses]
    if crosses and ticks and EMPTY not in grid and not any(map(is_number, ticks)):
        return crosses
    if not all(map(str.isascii, ticks)):
        unknown += crosses
    if not unknown:
        return ()
    word, line = excerpt(unknown[0]), table.line_of(unknown[0])
    if len(unknown) > MOST_UNKNOWN_MARKS:
        raise table.source.error(f"{word} is neither a tick nor a number", line)
    if len(unknown) == 1 and not (ticks or crosses):
        table.source.warn(f"{word} is taken as a tick")
        return ()
    yes_and_no = len(unknown) == 2 and not (ticks or crosses)
    guesses = [[mark] for mark in unknown] if yes_and_no else [unknown]
    answers = [{"missing": tuple(guess)} for guess in [*guesses, []]]
    return Question(f"is {word} a tick, or an empty cell?", line, answers)
