"""The binary DIMACS format."""

from __future__ import annotations

import re

import numpy as np

from cgatools.arrays import Longs
from cgatools.errors import counted
from cgatools.formats.dimacs import check_edge_count, read_header
from cgatools.formats.rows import Rows, first_true
from cgatools.formats.source import Parsed, Source, build
from cgatools.formats.write import Pieces, check_bytes
from cgatools.graph.graph import Graph
from cgatools.graph.limits import check_size


def _row_starts(n: int) -> Longs:
    """Return where each row of a binary DIMACS body begins, and where the last ends."""
    return np.concatenate(([0], (np.arange(n, dtype=np.int64) // 8 + 1).cumsum()))


def read(source: Source) -> Parsed:
    """Read the length of a text preamble, the preamble, and the lower triangle in bits."""
    data = source.data
    if not (length := re.match(rb" *([0-9]{1,10})\r?\n", data)):
        raise source.error("expected the length of the preamble of a binary DIMACS file", 1)
    end = length.end() + int(length[1])
    rows = Rows(source, comments=b"cC", width=4, text=b"\n" + data[length.end() : end])
    n, declared = read_header(rows)
    eights, rest = divmod(n, 8)
    if (needed := (eights + 1) * (4 * eights + rest)) != len(data) - end:
        cause = (
            f"a graph of {counted(n, 'vertex')} needs {counted(needed, 'byte')} "
            f"after the preamble, not {len(data) - end:,}"
        )
        raise rows.error(0, f"{cause}; the file is damaged, or was copied as text")
    body, starts = np.frombuffer(data, np.uint8)[end:], _row_starts(n)
    check_size(n, int(np.bitwise_count(body).sum()), source.file)
    filled = np.flatnonzero(body)
    which, bit = np.nonzero(np.unpackbits(body[filled][:, None], axis=1))
    tails = np.searchsorted(starts, filled, "right")[which] - 1
    heads = 8 * (filled[which] - starts[tails]) + bit
    if (at := first_true(heads > tails)) >= 0:
        raise rows.error(0, f"the body is damaged: row {tails[at] + 1} has a bit past the diagonal")
    parsed = build(n, tails.astype(np.int32), heads.astype(np.int32))
    check_edge_count(source, parsed, len(tails), declared, rows.line(0))
    return parsed


def write(graph: Graph) -> Pieces:
    starts = _row_starts(graph.n)
    check_bytes(int(starts[-1]))
    lower, higher = graph.edges()
    body = np.zeros(starts[-1], np.uint8)
    np.bitwise_or.at(body, starts[higher] + lower // 8, (128 >> lower % 8).astype(np.uint8))
    preamble = f"p edge {graph.n} {graph.m}\n"
    yield f"{len(preamble)}\n{preamble}"
    yield body.tobytes()
