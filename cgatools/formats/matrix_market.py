"""Matrix Market files, in the coordinate and array formats.

See Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design".
"""

from __future__ import annotations

import re

import numpy as np

from cgatools.arrays import Floats, Ints, Longs
from cgatools.errors import counted, excerpt
from cgatools.formats.items import Axis, not_square, of_entries
from cgatools.formats.rows import EMPTY, Rows
from cgatools.formats.source import Parsed, Source, build
from cgatools.formats.weights import WEIGHT, weighed
from cgatools.formats.write import Pieces, edge_lines
from cgatools.graph.graph import Graph

BANNER = re.compile(rb"\s*%+ ?MatrixMarket\b(.*)", re.IGNORECASE)
HALVES = (b"symmetric", b"skew-symmetric", b"hermitian")
"""A file of these kinds lists one triangle."""
FIELDS = (b"real", b"double", b"integer", b"complex", b"pattern")


def read(source: Source) -> Parsed:
    banner = BANNER.match(source.text)
    kind = banner[1].lower().split() if banner else [b"matrix", b"coordinate", b"pattern"]
    if kind[:1] != [b"matrix"] or kind[1:2] not in ([b"coordinate"], [b"array"]):
        raise source.error("expected '%%MatrixMarket matrix coordinate' or 'array'", 1)
    sparse = kind[1] == b"coordinate"
    weighted = source.hints.weights is not None
    if weighted and (b"complex" in kind or b"skew-symmetric" in kind):
        raise source.error("the entries of a complex or skew-symmetric matrix are no weights", 1)
    rows = Rows(source, comments=b"%", width=2 + weighted)
    if not len(rows):
        raise source.error("no line with the size of the matrix")
    wanted = "'ROWS COLUMNS ENTRIES'" if sparse else "'ROWS COLUMNS'"
    size = rows.text_of(0).split()
    if len(size) != 2 + sparse:
        raise rows.unexpected(0, wanted)
    entries = size[2] if sparse else "0"
    (height, declared), (width, _) = (rows.sizes(0, [side, entries], wanted) for side in size[:2])
    whole, halved = source.hints.of_matrix, kind[-1] in HALVES
    if height != width and (halved or not whole):
        advice = f", but it is declared {kind[-1].decode()}" if halved else not_square(source)
        shape = f"{counted(height, 'row')}, {counted(width, 'column')}"
        raise rows.error(0, f"the matrix is not square: {shape}{advice}")
    if whole and banner and not halved and kind[-1] not in (b"general", *FIELDS):
        raise source.error("expected general, symmetric, skew-symmetric or hermitian", 1)
    if sparse:
        tails, heads = _coordinates(rows, height, width, declared)
        listings = rows.listings(2, slice(1, None))
    else:
        tails, heads, places = _array(rows, height, width, kind[-1])
        listings = rows.listings(0, places + 1)
    if not whole:
        parsed = build(height, tails, heads)._replace(mirrored=not halved)
        if weighted:
            return weighed(source, parsed, listings)
        return parsed._replace(unread_weights=None if b"pattern" in kind else WEIGHT)
    if halved:
        tails, heads = np.concatenate((tails, heads)), np.concatenate((heads, tails))
    del rows, listings
    source.release()
    return of_entries(source, (Axis.numbered(height), Axis.numbered(width)), tails, heads)


def _coordinates(rows: Rows, height: int, width: int, declared: int) -> tuple[Ints, Ints]:
    source = rows.source
    if len(rows) - 1 != declared:
        report = source.truncated if len(rows) - 1 < declared else source.warn
        report(
            f"the header declares {counted(declared, 'entry')}, "
            f"but the file lists {len(rows) - 1:,}",
            rows.line(0),
        )
    if (most := rows.counts[1:].max(initial=0)) > 4:
        raise rows.unexpected(1 + int(rows.counts[1:].argmax()), "one entry")
    if most > 2 and source.hints.weights is None:
        fate = "counts" if source.hints.of_matrix else "is an edge"
        source.note(f"values are ignored: every stored entry {fate}")
    return rows.vertices(0, slice(1, None), height), rows.vertices(1, slice(1, None), width)


def _array(rows: Rows, height: int, width: int, symmetry: bytes) -> tuple[Ints, Ints, Longs]:
    """Read the entries column by column, only the lower triangle if the matrix is symmetric."""
    below, halved = int(symmetry == b"skew-symmetric"), symmetry in HALVES
    count = height * (height + 1) // 2 - height * below if halved else height * width
    if len(rows) - 1 != count:
        raise rows.error(
            0, f"expected {counted(count, 'entry')}, one on a line, found {len(rows) - 1:,}"
        )
    real, imaginary = (_values(rows, rows.column(part)[1:]) for part in (0, 1))
    places = np.flatnonzero((real != 0) | (imaginary != 0))
    if (real[places] != 1).any() and not rows.source.hints.of_matrix:
        rows.source.ignore_weights("the weights in the matrix")
    if halved:
        across, down = (side[places] for side in np.triu_indices(height, below))
    else:
        across, down = np.divmod(places, max(height, 1))
    return down.astype(np.int32), across.astype(np.int32), places


def _values(rows: Rows, codes: Ints) -> Floats:
    """Return the numbers in these fields, as C or Fortran writes them. An empty one is 0."""
    table = np.zeros(len(rows.words) + 1)
    for code in np.unique(codes[codes < EMPTY]).tolist():
        word = rows.spelling(code)
        try:
            table[~code] = float(
                re.sub(r"(?<=[\d.])(?:[dD]|(?=[-+]))", "e", word).replace(",", ".")
            )
        except ValueError:
            cause = f"the entry {excerpt(word)} is not a number"
            raise rows.error(rows.row_with(code), cause) from None
    return np.where(codes < 0, table[np.maximum(~codes, 0)], codes)


def write(graph: Graph) -> Pieces:
    yield f"%%MatrixMarket matrix coordinate pattern symmetric\n{graph.n} {graph.n} {graph.m}\n"
    yield from edge_lines(graph, "%d %d\n", higher_first=True)
