"""Reads grids: adjacency matrices, and matrices of any shape whose columns or rows are colored."""

from __future__ import annotations

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import counted, excerpt
from cgatools.formats.items import Axis, of_entries
from cgatools.formats.names import MISSING, as_name, number_vertices
from cgatools.formats.nodes import repeated
from cgatools.formats.rows import EMPTY, Rows, first_true, is_number
from cgatools.formats.source import Parsed, build
from cgatools.formats.table.cells import TOTAL, is_entry, is_mark
from cgatools.formats.table.columns import Column, Table, distinct, grid_of
from cgatools.formats.table.layouts import ends_of, ticked
from cgatools.formats.table.reading import Reading
from cgatools.formats.table.vocabulary import GENERIC, Role, folded
from cgatools.formats.weights import WEIGHT, weighed


def entry_columns(table: Table) -> list[Column]:
    """Return the columns after the first, but for totals and what else has no row of its own."""
    leads = set(table[0].texts)
    columns = [c for c in table.columns[1:] if c.heading.text or c.filled]
    sums = {c for c in columns if TOTAL.fullmatch(c.heading.text) or c.role == Role.WEIGHTS}
    return [c for c in columns if c not in sums or c.heading.text in leads]


def label_codes(table: Table, columns: list[Column]) -> Ints:
    """Return the code of each heading, spelled as the rows spell it."""
    leads = {table.text(code): code for code in table[0].codes.tolist()}
    alike = {folded(text): code for text, code in leads.items()}
    leads |= {text[:-2]: code for text, code in leads.items() if text.endswith(".0")}
    texts = [column.heading.text for column in columns]
    codes = [leads.get(text, alike.get(folded(text))) for text in texts]
    found = [table.code(t) if code is None else code for t, code in zip(texts, codes, strict=True)]
    return np.array(found, np.int32)


def off_diagonal(table: Table) -> Ints:
    """Return the cells that can be entries: anything may strike out the diagonal."""
    if table.source.hints.of_matrix:
        return table.rows.codes[:0]  # Its cells are numbers, or refused.
    cells, down, across = _grid(table)
    entries: Ints = cells[down[:, None] != across]
    return entries


def read_matrix(table: Table, reading: Reading) -> Parsed:
    cells, down, across = _grid(table)
    cells = np.where((down[:, None] == across) & (cells < 0), np.int32(EMPTY), cells)
    tails, heads = np.array(ticked(table, reading, cells).nonzero(), np.int32)
    words = table.texts(distinct(cells[tails, heads]))
    if has_weights := any(is_number(word) and not is_mark(word) for word in words):
        table.source.ignore_weights("the weights in the matrix")
    names, vertices = number_vertices(table.rows, np.concatenate((down, across)))
    parsed = build(len(names), vertices[tails], vertices[len(down) + heads], names)
    if table.source.hints.weights is None:
        return parsed._replace(unread_weights=WEIGHT if has_weights else None)
    lines = table.rows.lines[-len(down) :][tails].tolist()
    listings = zip(table.texts(cells[tails, heads]), lines, strict=True)
    return weighed(table.source, parsed, listings, delimiter=table.rows.delimiter)


def _grid(table: Table) -> tuple[Ints, Ints, Ints]:
    """Return the cells of an adjacency matrix, and the names of its rows and of its columns."""
    rows = table.rows
    if table.headings is None:
        cells = _digit_rows(rows) if table.width == 1 < len(rows) else _unlabelled(rows)
        numbers = np.arange(1, len(cells) + 1, dtype=np.int32)
        return cells, numbers, numbers
    columns, down = entry_columns(table), table[0].codes
    across = label_codes(table, columns)
    known = np.isin(across, down)
    no_leads = table.headings[0] and all(map(is_entry, table[0].texts))
    made_up = all(GENERIC.fullmatch(column.heading.text) for column in columns)
    if no_leads and len(table.headings) == len(rows) == table.width:
        columns = table.columns
        down = across = np.array([table.code(text) for text in table.headings], np.int32)
    elif len(columns) == len(rows) and not known.all() and (made_up or not known.any()):
        across = down
    elif len(down) != len(across):
        shape = f"{counted(len(across), 'column')}, {counted(len(down), 'row')}"
        cause = f"the matrix is not square: {shape}"
        raise table.source.error(cause, table.line)
    # A triangle may leave out its one empty row and column.
    elif not (known.all() or (down[1:] == across[:-1]).all() or (down[:-1] == across[1:]).all()):
        at = first_true(down != across)
        raise rows.unexpected(at, f"the row of {excerpt(table.text(int(across[at])))}")
    if len(distinct(down)) < len(down) or len(distinct(across)) < len(across):
        raise table.source.error("each row and column needs a name of its own", table.line)
    if not rows.delimiter and (at := first_true(rows.counts != table.width)) >= 0:
        raise _not_square(rows, at, len(down), int(rows.counts[at]) - columns[0].index)
    return np.column_stack([column.codes for column in columns]), down, across


def _not_square(rows: Rows, row: int, n: int, width: int) -> Exception:
    return rows.error(
        row,
        f"the matrix is not square: {counted(n, 'row')}, but {counted(width, 'entry')} in this one",
    )


def _unlabelled(rows: Rows) -> Ints:
    first = rows.cells(0)
    sized = len(first) <= 2 < len(rows) and first[0] == first[-1]
    if sized and (first[0].isdecimal() or not rows.delimiter):
        if first[0] != str(len(rows) - 1):
            declared = f"{excerpt(first[0])} rows declared, {len(rows) - 1} found"
            raise rows.error(0, f"the matrix is not square: {declared}")
        rows = rows.select(slice(1, None))
    if (at := first_true(rows.counts != len(rows))) >= 0:
        raise _not_square(rows, at, len(rows), int(rows.counts[at]))
    return rows.codes.reshape(len(rows), -1)[:, : len(rows)]


def _digit_rows(rows: Rows) -> Ints:
    """Return rows of bare digits, as in ``0110``, which may stand under their number."""
    lines = [rows.cells(row)[0] for row in range(len(rows))]
    top = int(lines[0] == str(len(lines) - 1) and len(lines[1]) == len(lines) - 1)
    n = len(lines) - top
    for row in range(top, len(lines)):
        if lines[row].strip("01"):
            raise rows.unexpected(row, "a row of the digits 0 and 1")
        if len(lines[row]) != n:
            raise _not_square(rows, row, n, len(lines[row]))
    digits = np.frombuffer("".join(lines[top:]).encode(), np.uint8).reshape(n, n)
    return np.array(digits == ord("1"), np.int32)


def read_listed_entries(table: Table, reading: Reading) -> Parsed:
    """Read a matrix of any shape from the row and the column of each entry."""
    rows, cells = table.rows, ends_of(table, reading)
    if (at := first_true((cells == EMPTY).any(axis=1))) >= 0:
        raise rows.unexpected(at, "the row and the column of an entry")
    for codes in cells.T:
        words = rows.integers(codes) < 0
        if words.any() and not words.all():
            at = first_true(words if 2 * words.sum() <= len(words) else ~words)
            raise rows.unexpected(at, "an entry whose place is written as the others' are")
    if table.width > 2 and not table.source.hints.fields:
        table.source.note("values are ignored: every listed entry counts")
    (down, tails), (across, heads) = (number_vertices(rows, codes) for codes in cells.T)
    return of_entries(table.source, (Axis(down), Axis(across)), tails, heads)


def read_rectangle(table: Table, reading: Reading) -> Parsed:
    """Read a matrix of any shape from its cells. The one field, if any, names the rows."""
    rows, lead = table.rows, len(reading.fields)
    if not rows.delimiter and (at := first_true(rows.counts != table.width)) >= 0:
        raise rows.unexpected(at, counted(table.width, "entry"))
    down, across = Axis.numbered(len(rows)), Axis.numbered(table.width - lead)
    if lead:
        down = _axis(table, table[0].written, "row")
    if table.headings is not None:
        across = _axis(table, [column.heading.text for column in table.columns[lead:]], "column")
    grid = grid_of(rows, table.width)[:, lead:]
    for text in table.texts(distinct(grid[grid < EMPTY])):
        if (not is_entry(text) or MISSING.fullmatch(text)) and text not in reading.missing:
            raise table.source.error(
                f"the entry {excerpt(text)} is not a number", table.line_of(text)
            )
    return of_entries(table.source, (down, across), *ticked(table, reading, grid).nonzero())


def _axis(table: Table, texts: list[str], noun: str) -> Axis:
    names = [as_name(text) for text in texts]
    if "" in names or repeated(names) is not None:
        raise table.source.error(f"each {noun} needs a name of its own", table.line)
    if TOTAL.fullmatch(texts[-1]):
        table.source.warn(f"the {noun} {excerpt(texts[-1])} counts too; remove it if it is a total")
    return Axis(names)
