"""From rows to a table: sets aside titles, drawn lines, repeated headers, totals and notes."""

from __future__ import annotations

import re

import numpy as np

from cgatools.arrays import Flags
from cgatools.errors import excerpt
from cgatools.formats.question import Question
from cgatools.formats.rows import EMPTY, Rows, first_true, is_number
from cgatools.formats.table.cells import TOTAL, is_entry, kind_of, outline
from cgatools.formats.table.columns import Table, distinct
from cgatools.formats.table.header import Top, find_header
from cgatools.formats.table.vocabulary import CELL_WORDS
from cgatools.graph import limits

RULE = re.compile(r"[-=+:|\s─┼]*[-=─]{2}[-=+:|\s─┼]*|:-:?|-:")
SECTION = re.compile(rf"(?i)\W*(?:{'|'.join(CELL_WORDS['sections'])}) (?:[0-9]+|[a-z])\b.*")
SIGN_OFF = re.compile(rf"(?i)(?:{'|'.join(CELL_WORDS['sign_offs'])})(?:[ :].*)?")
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
    if isinstance(header_at := find_header(top), Question):
        return header_at
    if header_at is None and isinstance(titles := _title_rows(top), Question):
        return titles
    return to_table(rows, header_at)


def to_table(rows: Rows, header_at: int | None) -> Table:
    """Return the table below this header, or with none."""
    top = Top(rows)
    if header_at is None:
        count = titles if isinstance(titles := _title_rows(top), int) else 0
        _note_title(top, count)
        body = rows.select(slice(count, None)) if count else rows
        return Table(
            _without_notes(_without_sections(body)) if rows.delimiter else body, None, None
        )
    _note_title(top, header_at)
    headings, body = rows.cells(header_at), _body(rows, header_at)
    if len(body) and _has_row_names(body, headings):
        headings = ["", *headings]
    return Table(body, headings, rows.line(header_at))


def without_rules(rows: Rows) -> Rows:
    """Return the rows without the lines that Markdown and databases draw around a table."""
    ends = {*range(min(len(rows), 8)), *range(max(0, len(rows) - LAST_ROWS), len(rows))}
    ruled = [row for row in ends if all(map(RULE.fullmatch, filter(None, rows.cells(row))))]
    if 1 in ruled and rows.delimiter == b"|" and rows.source.hints.header is None:
        rows.source.hints = rows.source.hints._replace(header=True)
    return rows.select(~np.isin(np.arange(len(rows)), ruled)) if ruled else rows


def _body(rows: Rows, header: int) -> Rows:
    body = rows.select(slice(header + 1, None))
    for row in range(header + 1):
        body = _without_copies(body, rows, row)
    return _without_notes(_without_sections(_without_totals(body, rows.cells(header))))


def _without(rows: Rows, dropped: Flags, why: str, *, doubt: bool = False) -> Rows:
    if (at := first_true(dropped)) < 0:
        return rows
    rows.source.warn(f"skipped as {why}", rows.line(at), doubt=doubt)
    return rows.select(~dropped)


def _transposed(rows: Rows) -> Rows:
    """Return the columns as rows, from below any title."""
    source = rows.source
    upright = source.trial(source.hints._replace(header=True, fields=None, format=None))
    at = found if isinstance(found := find_header(Top(rows.read_by(upright))), int) else 0
    _note_title(Top(rows), at)
    rows = rows.select(np.isin(rows.lines, _body(rows, at).lines) | (np.arange(len(rows)) == at))
    width = int(rows.counts.max(initial=0))
    if width * len(rows) > limits.CELLS:
        raise source.error(f"more than the limit of {limits.CELLS:,} cells to transpose")
    grid = np.full((width, len(rows)), EMPTY, np.int32)
    codes, owners, places = rows.filled()
    grid[places, owners] = codes
    return Rows.of_grid(source, grid, rows.words, rows.lines[:1].repeat(width))


def _note_title(top: Top, count: int) -> None:
    if titles := [row for row in range(count) if not top.rows.text_of(row).startswith("sep=")]:
        doubt = any(row in top.wide for row in titles)
        cause = "skipped as a title, down to the table"
        top.rows.source.warn(cause, top.rows.line(titles[0]), doubt=doubt)


def _title_rows(top: Top) -> int | Question:
    """Return how many rows stand above a table that has no header."""
    rows, first, hints = top.rows, top.wide[0] if top.wide else 0, top.rows.source.hints
    if hints.format in ("adjlist", "groups") and not rows.delimiter:
        return 0
    if rows.delimiter and len(rows) and rows.text_of(0).startswith("sep="):
        return max(1, top.start)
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
    return body if apart else _without(body, copies, "a copy of the header")


def _without_totals(rows: Rows, headings: list[str]) -> Rows:
    """Return the rows without those that hold a word such as Total, and otherwise figures."""
    if not rows.words or not (headings or rows.delimiter) or len(rows) < 2:
        return rows
    if rows.source.hints.of_matrix:  # An equation may be called "total", and must not be lost.
        return rows
    places = np.arange(max(0, len(rows) - LAST_ROWS), len(rows))
    if headings and len(rows.texts) < 200_000:
        words = [place for place, text in enumerate(rows.texts) if TOTAL.fullmatch(text[:80])]
        leading = rows.among(rows.column(0), words) | rows.among(rows.column(1), words)
        places = np.union1d(places, np.flatnonzero(leading)[:MOST_CHECKED])
    totals, labels = np.zeros(len(rows), np.bool_), {}
    for row in places.tolist():
        cells = [cell for cell in rows.cells(row) if cell] or [""]
        # In "Ada,Total,2" the name says whose total it is.
        at = int(len(cells) > 2 and not TOTAL.fullmatch(cells[0][:80]) and cells[1].istitle())
        word, figures = cells[at], cells[at + 1 :]
        if word in headings and (word.islower() or word != headings[-1] or row < len(rows) - 1):
            continue  # It labels a row and a column of a matrix.
        if TOTAL.fullmatch(word[:80]) and all(re.match(r"[*_]*[-0-9]", f) for f in figures):
            totals[row] = bool(figures or re.search(r"(?i)[:= (][0-9]|^[0-9]|grand | total", word))
            labels[int(rows.row(row)[rows.row(row) != EMPTY][at])] = word
    for code in labels:
        holding = np.searchsorted(rows.starts, np.flatnonzero(rows.codes == code), "right") - 1
        if not totals[holding].all():  # A vertex may be called "sum".
            totals[holding] = False
    return _without(rows, totals, "a total")


def _without_sections(rows: Rows) -> Rows:
    """Return the rows without those such as "Round 2" or a date, which stand alone between them."""
    alone = rows.counts == 1
    if not rows.words or not 0 < alone.sum() < min(len(rows), MOST_CHECKED):
        return rows
    others = distinct(rows.select(~alone).column(0))[:MOST_CHECKED].tolist()
    usual = {outline(rows.spelling(code)) for code in others}
    for row in np.flatnonzero(alone).tolist():
        text = rows.cells(row)[0]
        heads = SECTION.fullmatch(text) or kind_of(text) == "time"
        alone[row] = bool(heads) and outline(text) not in usual
    return _without(rows, alone, "the heading of a section")


def _without_notes(rows: Rows) -> Rows:
    """Return the rows without the notes and sign-offs at the end, whose words are in no other."""
    notes = np.zeros(len(rows), np.bool_)
    last = range(max(1, len(rows) - LAST_ROWS), len(rows) if rows.words else 0)
    for first in last:
        codes, above = rows.select(slice(first, None)).codes, rows.codes[: rows.starts[first]]
        lead, *others = [cell for cell in rows.cells(first) if cell] or [""]
        set_off = rows.follows_gap(first) and not any(map(rows.follows_gap, range(1, first)[-50:]))
        prose = ": " in lead + " " or (lead.count(" ") > 2 and not others)
        signs = SIGN_OFF.fullmatch(lead) and (set_off or prose or lead.count(" ") > 0)
        dated = any(kind_of(cell) == "time" for cell in others) and not any(
            kind_of(cell) == "time" for cell in rows.cells(0)
        )
        if (signs or (set_off and (prose or dated))) and not np.isin(
            codes[codes < EMPTY], above
        ).any():
            notes[first:] = True
            break
    return _without(
        rows, notes, "a note below the table", doubt=rows.counts[notes].sum() > notes.sum()
    )


def _has_row_names(body: Rows, headings: list[str]) -> bool:
    """Return whether the first column has no heading at all, as R and pandas print a table."""
    if (body.counts[:200] > len(headings) + 1).any() or body.counts.max() <= len(headings):
        return False
    if not headings[0] or len(distinct(body.column(0))) < len(body):
        return False
    first, whole = body.cells(0)[0], int(body.counts.min()) > len(headings)
    return first == headings[0] or (whole and (first in ("0", "1") or body.source.hints.of_matrix))
