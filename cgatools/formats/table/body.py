"""From rows to a table: sets aside titles, drawn lines, repeated headers, totals and notes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.question import Question
from cgatools.formats.rows import EMPTY, Rows, is_number
from cgatools.formats.table.cells import TOTAL, is_entry, outline
from cgatools.formats.table.columns import Table, distinct, grid_of
from cgatools.formats.table.header import Top, find_header
from cgatools.formats.table.vocabulary import CELL_WORDS
from cgatools.formats.times import is_time

RULE = re.compile(r"[-=+:|\s─┼]*[-=─]{2}[-=+:|\s─┼]*|:-:?|-:|sep=.?")
SECTION = re.compile(rf"(?i)\W*(?:{'|'.join(CELL_WORDS['sections'])}) (?:[0-9]+|[a-z])\b.*")
SIGN_OFF = re.compile(rf"(?i)(?:{'|'.join(CELL_WORDS['sign_offs'])})(?:[ :].*)?")
PLAIN_TOTAL = re.compile(r"(?i)[:= (][0-9]|^[0-9]|grand | total")
"""What no name has, so that a total needs no figures beside it."""
MOST_WORDS = 200_000
"""In a table of more names, totals are sought only at the end."""
LAST_ROWS = 5
"""Notes, and the totals of a table with no header, stand within so many rows of the end."""
MOST_CHECKED = 10_000
"""Of the rows that may be totals or headings of sections."""


def find_table(rows: Rows) -> Table | Question:
    """Return the table that these rows hold, turned if the user says so."""
    rows = _without_totals(without_rules(rows), [])
    if rows.source.hints.transpose and len(rows):
        rows = _without_totals(_transposed(rows), [])
    top = Top(rows)
    if isinstance(header := find_header(top), Question):
        return header
    if isinstance(start := _title_rows(top) if header is None else header, Question):
        return start
    _note_title(top, start)
    if header is None:
        body = rows.select(slice(start, None)) if start else rows
        return Table(_without_notes(_without_sections(body)) if rows.delimiter else body)
    headings, body = rows.cells(header), _body(rows, header)
    if len(body) and _has_row_names(body, headings):
        headings = ["", *headings]
    return Table(body, headings, rows.line(header))


def without_rules(rows: Rows) -> Rows:
    """Return the rows without the lines that Markdown, databases and Excel put around a table."""
    ends = {*range(min(len(rows), 8)), *range(max(0, len(rows) - LAST_ROWS), len(rows))}
    ruled = [row for row in ends if all(map(RULE.fullmatch, filter(None, rows.cells(row))))]
    if 1 in ruled and rows.delimiter == b"|" and rows.source.hints.header is None:
        rows.source.hints = rows.source.hints._replace(header=True)
    return _without(rows, ruled)


def _body(rows: Rows, header: int) -> Rows:
    body = rows.select(slice(header + 1, None))
    for row in range(header + 1):
        body = _without_copies(body, rows, row)
    return _without_notes(_without_sections(_without_totals(body, rows.cells(header))))


def _without(rows: Rows, dropped: Sequence[int], why: str = "", *, doubt: bool = False) -> Rows:
    if not dropped:
        return rows
    if why:
        rows.source.warn(f"skipped as {why}", rows.line(dropped[0]), doubt=doubt)
    return rows.select(~np.isin(np.arange(len(rows)), dropped))


def _transposed(rows: Rows) -> Rows:
    """Return the columns as rows, from below any title."""
    source = rows.source
    upright = source.trial(source.hints._replace(header=True, fields=None, format=None))
    at = found if isinstance(found := find_header(Top(rows.read_by(upright))), int) else 0
    _note_title(Top(rows), at)
    rows = rows.select(np.isin(rows.lines, _body(rows, at).lines) | (np.arange(len(rows)) == at))
    grid = grid_of(rows, int(rows.counts.max(initial=0))).T
    return Rows.of_grid(source, grid, rows.words, rows.lines[:1].repeat(len(grid)))


def _note_title(top: Top, count: int) -> None:
    if count:
        doubt = any(row < count for row in top.wide)
        top.rows.source.warn("skipped as a title, down to the table", top.rows.line(0), doubt=doubt)


def _title_rows(top: Top) -> int | Question:
    """Return how many rows stand above a table that has no header."""
    rows, first, hints = top.rows, top.wide[0] if top.wide else 0, top.rows.source.hints
    if hints.format in ("adjlist", "groups") and not rows.delimiter:
        return 0
    if top.start > first and hints.header is None:
        return top.start
    titles = [cell for cells in top.cells[:first] for cell in cells if cell]
    names = {cell for cells in top.cells[first:] for cell in cells}
    if not titles or any(map(is_number, titles)) or names.intersection(titles):
        return 0
    numbers = all(map(is_entry, names)) and hints.header is None
    if numbers or (" " in titles[0] and (rows.follows_gap(first) or SECTION.match(titles[-1]))):
        return first
    if " " in titles[0] and hints.header is None:
        cause = f"is {excerpt(titles[0])} a title or a name? Remove a title."
        return Question(cause, rows.line(0), [{"header": False}])
    return 0


def _without_copies(body: Rows, rows: Rows, row: int) -> Rows:
    """Return the body without the copies of a header or a title that joined exports leave."""
    header = rows.row(row)
    copies = body.column(0) == header[0]
    if not copies.any():
        return body
    copies &= body.counts == len(header)
    for index, code in enumerate(header.tolist()[:50]):
        copies &= body.column(index) == code
    # Two names that occur apart as well are an edge.
    apart = len(header) < 3 and np.isin(body.codes, header).sum() > copies.sum() * len(header)
    return (
        body if apart else _without(body, np.flatnonzero(copies).tolist(), "a copy of the header")
    )


def _without_totals(rows: Rows, headings: list[str]) -> Rows:
    """Return the rows without those that hold a word such as Total, and otherwise figures."""
    if not rows.words or not (headings or rows.delimiter) or len(rows) < 2:
        return rows
    if rows.source.hints.of_matrix:  # An equation may be called "total", and must not be lost.
        return rows
    places = np.arange(max(0, len(rows) - LAST_ROWS), len(rows))
    if headings and len(rows.texts) < MOST_WORDS:
        words = [place for place, text in enumerate(rows.texts) if TOTAL.fullmatch(text[:80])]
        leading = rows.among(rows.column(0), words) | rows.among(rows.column(1), words)
        places = np.union1d(places, np.flatnonzero(leading)[:MOST_CHECKED])
    labels = {row: _total_label(rows, row, headings) for row in places.tolist()}
    # A vertex may be called "sum", but then its name is in other rows too.
    uses = Counter(labels.values())
    own = {code for code in uses if code and np.count_nonzero(rows.codes == code) == uses[code]}
    totals = [row for row, code in labels.items() if code in own]
    return _without(rows, totals, "a total")


def _total_label(rows: Rows, row: int, headings: list[str]) -> int | None:
    """Return the code of the word that makes this row a total, if one does."""
    codes = [code for code in rows.row(row).tolist() if code != EMPTY]
    if len(codes) > 2 and not TOTAL.fullmatch(rows.spelling(codes[0])[:80]):
        codes = codes[rows.spelling(codes[1]).istitle() :]  # As in "Ada,Total,2".
    word, *figures = map(rows.spelling, codes or [EMPTY])
    in_corner = [word] == headings[-1:] and row == len(rows) - 1 and not word.islower()
    if not TOTAL.fullmatch(word[:80]) or (word in headings and not in_corner):
        return None  # Among the headings, it labels a row and a column of a matrix.
    if not figures:
        return codes[0] if PLAIN_TOTAL.search(word) else None
    return codes[0] if all(re.match(r"[*_]*[-0-9]", figure) for figure in figures) else None


def _without_sections(rows: Rows) -> Rows:
    """Return the rows without those such as "Round 2" or a date, which stand alone between them."""
    alone = rows.counts == 1
    if not rows.words or not 0 < alone.sum() < min(len(rows), MOST_CHECKED):
        return rows
    others = distinct(rows.select(~alone).column(0))[:MOST_CHECKED].tolist()
    usual = {outline(rows.spelling(code)) for code in others}
    texts = {row: rows.cells(row)[0] for row in np.flatnonzero(alone).tolist()}
    heads = [row for row, text in texts.items() if SECTION.fullmatch(text) or is_time(text)]
    odd = [row for row in heads if outline(texts[row]) not in usual]
    return _without(rows, odd, "the heading of a section")


def _without_notes(rows: Rows) -> Rows:
    """Return the rows without the notes and sign-offs at the end, whose words are in no other."""
    for first in range(max(1, len(rows) - LAST_ROWS), len(rows) if rows.words else 0):
        above, below = np.split(rows.codes, [rows.starts[first]])
        if _opens_note(rows, first) and not np.isin(below[below < EMPTY], above).any():
            doubt = rows.counts[first:].max() > 1
            return _without(rows, range(first, len(rows)), "a note below the table", doubt=doubt)
    return rows


def _opens_note(rows: Rows, row: int) -> bool:
    """Return whether this is a sign-off, or after the only empty row a sentence or a date."""
    lead, *others = [cell for cell in rows.cells(row) if cell] or [""]
    signed = SIGN_OFF.fullmatch(lead) is not None
    if not rows.follows_gap(row) or any(map(rows.follows_gap, range(1, row)[-50:])):
        return signed and (" " in lead or lead.endswith(":"))
    prose = ": " in lead + " " or (lead.count(" ") > 2 and not others)
    dated = any(map(is_time, others)) and not any(map(is_time, rows.cells(0)))
    return signed or prose or dated


def _has_row_names(body: Rows, headings: list[str]) -> bool:
    """Return whether the first column has no heading at all, as R and pandas print a table."""
    if (body.counts[:200] > len(headings) + 1).any() or body.counts.max() <= len(headings):
        return False
    if not headings[0] or len(distinct(body.column(0))) < len(body):
        return False
    first, whole = body.cells(0)[0], int(body.counts.min()) > len(headings)
    return first == headings[0] or (whole and (first in ("0", "1") or body.source.hints.of_matrix))
