"""Matrices in memory, dense or sparse: an adjacency matrix, or one whose columns or rows clash."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

from cgatools.errors import counted
from cgatools.formats.items import Axis, not_square, of_entries
from cgatools.formats.source import Origin, Parsed, build
from cgatools.formats.weights import weighed
from cgatools.graph.conflicts import Numbers
from cgatools.graph.limits import check_size

LOOKED_AT = 100
"""Of the entries, to tell whether a matrix has weights that were not asked for."""


def _check_shape(source: Origin, shape: tuple[int, ...], entries: int) -> None:
    if len(shape) != 2:
        raise source.error(f"a matrix has rows and columns, but this has the shape {shape}")
    if shape[0] != shape[1] and not source.hints.of_matrix:
        raise source.error(f"the matrix is not square: its shape is {shape}{not_square(source)}")
    check_size(max(shape), entries // 2, source.file)


def _graph(
    source: Origin,
    shape: tuple[int, ...],
    rows: Numbers,
    columns: Numbers,
    values: Iterable[Any] = (),
) -> Parsed:
    if source.hints.of_matrix:
        down, across = (Axis.numbered(count, source.first_index) for count in shape)
        return of_entries(source, (down, across), rows, columns)
    tails, heads = (side.astype(np.int32, copy=False) for side in (rows, columns))
    parsed = build(shape[0], tails, heads, range(shape[0]))._replace(mirrored=True)
    if source.hints.weights is None:  # Ones only say where the edges are.
        values = (value for value in islice(values, LOOKED_AT) if value != 1)
    return weighed(source, parsed, ((value, None) for value in values))


def from_sparse(source: Origin, matrix: Any) -> Parsed:
    """Return the graph in which each stored entry counts, as in Matrix Market.

    A zero that fills a block or a band is no edge. But it is an entry where columns or rows are
    colored: a Jacobian may be zero there just now, and a missed entry would make it wrong.
    """
    _check_shape(source, matrix.shape, 0)
    entries, whole = matrix.tocoo(), source.hints.of_matrix
    rows, columns, nonzero = entries.row, entries.col, entries.data != 0
    values = entries.data
    format = getattr(matrix, "format", None)
    padded = format in ("bsr", "dia")
    if padded and not whole:
        rows, columns, values = rows[nonzero], columns[nonzero], values[nonzero]
    elif format == "dia":  # tocoo leaves out its zeros.
        bands = type(matrix)((np.ones(matrix.data.shape, np.bool_), matrix.offsets), matrix.shape)
        rows, columns = bands.nonzero()
    _check_shape(source, matrix.shape, len(rows))
    if whole:
        zeros = len(rows) - int(np.count_nonzero(nonzero))
    else:
        zeros = 0 if padded else int(np.count_nonzero(~nonzero & (rows != columns)))
    if zeros:
        taken = f"{counted(zeros, 'stored zero')} taken as {'entries' if whole else 'edges'}"
        source.warn(f"{taken}; {'tocsr() and then ' * padded}eliminate_zeros() removes them")
    return _graph(source, matrix.shape, rows, columns, values)


def from_indices(source: Origin, rows: Numbers, columns: Numbers) -> Parsed:
    """Return the graph of the columns or rows of the least matrix that has these entries."""
    if min(rows.min(initial=0), columns.min(initial=0)) < 0:
        raise source.error("the row and the column of an entry cannot be negative")
    shape = tuple(int(side.max()) + 1 if len(side) else 0 for side in (rows, columns))
    _check_shape(source, shape, len(rows))
    return _graph(source, shape, rows.astype(np.int32), columns.astype(np.int32))


def from_dense(source: Origin, matrix: np.ndarray[Any, Any]) -> Parsed:
    """Return the graph in which each entry other than zero counts."""
    _check_shape(source, matrix.shape, int(np.count_nonzero(matrix)))
    unclear, whole = ~np.isfinite(matrix), source.hints.of_matrix
    if not whole:
        np.fill_diagonal(unclear, False)
    for row, column in np.argwhere(unclear)[:1].tolist():
        advice = f"put 0 where there is no {'entry' if whole else 'edge'}"
        raise source.error(f"entry [{row}, {column}] is {matrix[row, column]}; {advice}")
    rows, columns = matrix.nonzero()
    values = (matrix[entry] for entry in zip(rows, columns, strict=True))
    return _graph(source, matrix.shape, rows, columns, values)


def from_numbers(source: Origin, rows: Any) -> Parsed:
    """Return the graph of a matrix's columns or rows, from what numpy can make an array of."""
    try:
        matrix = np.asarray(rows)
        matrix = matrix.astype(complex) if matrix.dtype.kind == "O" else matrix
    except (TypeError, ValueError, OverflowError):
        matrix = None
    if matrix is None or matrix.dtype.kind not in "biufc":
        raise source.error("a matrix must hold only numbers, and as many in each row")
    return from_dense(source, matrix)


def is_adjacency(rows: Any) -> bool:
    """Return whether a square of values is plainly a matrix, and not two or three edges."""
    try:
        square = np.asarray(rows)
    except ValueError:
        return False
    if square.dtype.kind not in "biuf" or square.ndim != 2:
        return False
    if square.dtype.kind == "b":
        return True
    hollow, symmetric = not square.diagonal().any(), np.array_equal(square, square.T)
    if len(square) == 2:
        return hollow and symmetric
    return hollow or bool(np.isin(square, (0, 1)).all()) or (symmetric and len(square) > 3)
