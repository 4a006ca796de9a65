"""The evidence that a table is a matrix."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.indices import places_among
from cgatools.formats.items import needs_matrix
from cgatools.formats.rows import EMPTY, is_number
from cgatools.formats.table import matrix
from cgatools.formats.table.cells import is_entry, is_mark
from cgatools.formats.table.columns import Column, Table
from cgatools.formats.table.reading import Proposal, Reading
from cgatools.formats.table.relations import side
from cgatools.formats.table.vocabulary import GENERIC

MOST_LOOKED_AT = 300
"""Of the columns of a wide grid."""


def any_matrix(table: Table) -> Proposal | None:
    """Under ``--items columns`` or ``rows``, a table is a grid of entries or a list of them."""
    hints, first = table.source.hints, table[0]
    if not hints.of_matrix:
        return None
    if table.layout not in (None, "matrix", "edges"):
        raise needs_matrix(table.source, f"read as {table.layout}")
    if hints.transpose:
        raise table.source.error("a matrix needs no transposing: color its rows, or its columns")
    named = [table[index] for index in places_among(table.headings or ())]
    entries = Reading.of("edges", *named or table.columns[:2])
    if table.layout == "edges" or (table.layout is None and named):
        return Proposal([entries])
    words = not any(map(is_number, first.texts)) and not all(map(is_entry, first.texts))
    labelled = (table.headings and not table.headings[0]) or (table.width > 1 and words)
    if table.headings and not labelled and len(table.rows) > 2 and first.serial:
        cause = f"the column {excerpt(first.title)} counts the rows, so it is left out"
        return Proposal([Reading.of("matrix", first)], None, cause)
    grid = Reading.of("matrix", *[first][: bool(labelled)])
    places = table.rows.integers(np.concatenate((first.codes, table[1].codes)))
    if table.layout or table.width not in (2, 3) or places.min() < 0 or places.max() < 2:
        return Proposal([grid])
    cause = "is each line a row of the matrix, or the row and the column of an entry?"
    return Proposal([Reading("matrix"), Reading("edges")], cause)


def is_bare_matrix(table: Table) -> bool:
    """Return whether rows with no labels are a matrix, and not edges with weights."""
    rows = table.rows
    first = [rows.cells(row) for row in range(min(len(rows), 12))]
    if table.width == 1:
        return len(first) > 1 and all(re.fullmatch("[01]{2,}", row[0]) for row in first[1:])
    size = first[0][0] if len(first[0]) <= 2 and first[0][0] == first[0][-1] else None
    top = int(size is not None and table.headings is None)
    body = first[top:]
    if len(body) < 2 or min(map(len, body[:2])) < 3:
        return False
    if not all(is_number(cell) for row in body for cell in row):
        return len(rows) - top == table.width and all(is_mark(c) for row in body for c in row)
    values = [[float(cell.replace(",", ".")) for cell in row] for row in body]
    width, zeros = len(body[0]), [row.count(0) for row in values]
    if all(value in (0, 1) for row in values for value in row) or (width > 4 and max(zeros) > 2):
        return any(zeros)
    if any(len(row) != width for row in body) or (width > 12 and not any(zeros)):
        return False
    hollow = all(row[i] == 0 for i, row in enumerate(values[:width]))
    if len(rows) - top != width:
        return hollow and width > 3
    return hollow or (width > 3 and (sum(zeros) > width or size == str(width)))


def labelled_matrix(table: Table) -> Proposal | None:
    """The headings open the rows too, or a square of entries is its own mirror image."""
    corner, columns = table[0], matrix.entry_columns(table)
    labelled = not corner.repeats and _hold_entries(columns, corner)
    share = np.isin(matrix.label_codes(table, columns), corner.codes).mean() if labelled else 0
    if not share and len(table.rows) == table.width and corner.heading.text:
        ticks = not corner.marks and all(c.marks for c in table.columns[1:MOST_LOOKED_AT])
        return Proposal([Reading("matrix")]) if not ticks and is_bare_matrix(table) else None
    if share >= 0.5 and not corner.numeric:
        return Proposal([Reading("matrix")])
    return _square(corner, columns, share) if labelled and len(columns) == len(table.rows) else None


def _hold_entries(columns: Sequence[Column], corner: Column) -> bool:
    texts = [text for column in columns[:50] for text in column.texts]
    few = len(set(texts)) <= 2 and set(texts).isdisjoint(corner.texts)
    return len(columns) > 1 and (few or sum(map(is_entry, texts)) >= 0.75 * len(texts))


def _square(corner: Column, columns: Sequence[Column], share: float) -> Proposal | None:
    """Weigh a square whose labels prove nothing: ``share`` of them agree, but may be numbers."""
    reading, mirrored = Reading("matrix"), _is_mirrored(columns)
    question = "are the rows and the columns the same things?"
    if share == 1 and (mirrored or not corner.heading.words):
        return Proposal([reading])
    if mirrored and not side([corner]):
        if all(GENERIC.fullmatch(column.heading.text) for column in columns):
            return Proposal([reading])
        if corner.table.width > 3:
            return Proposal([reading, Reading("ticks")], question)
    if share and corner.heading.words:
        return Proposal([Reading("ticks"), Reading("ticks", transpose=True), reading], question)
    return None


def _is_mirrored(columns: Sequence[Column]) -> bool:
    """Return whether a square grid is symmetric or a triangle, with one value on its diagonal."""
    grid = np.column_stack([column.cells for column in columns])
    if grid.shape[0] != grid.shape[1] or len(np.unique(grid.diagonal())) > 1:
        return False
    halves = (grid[np.triu_indices(len(grid), 1)], grid.T[np.triu_indices(len(grid), 1)])
    return np.array_equal(*halves) or any(np.isin(half, [EMPTY, 0]).all() for half in halves)
