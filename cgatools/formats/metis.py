"""The graph files of METIS, as in the manual by George Karypis."""

from __future__ import annotations

import re

import numpy as np

from cgatools.errors import counted
from cgatools.formats.rows import Rows, first_true
from cgatools.formats.source import Parsed, Source, build
from cgatools.formats.write import Pieces
from cgatools.graph.graph import Graph


def has_shape(source: Source, head: bytes) -> bool:
    """Return whether the whole file keeps to METIS's rules, which hardly happens by chance."""
    header = re.match(
        rb"(?:\s*+%.*+)*+\s*+(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+\d+){0,2}[ \t]*\n", head
    )
    if header is None or source.hints.header is False:
        return False
    lengths = {len(line.split()) for line in head[header.end() :].split(b"\n")[:-1]}
    if source.suffix == ".graph" and lengths - {0, 2} and b"\n#" not in head:
        return True
    n, lines = int(header[1]), source.text.count(b"\n")
    if not 0 < n < lines + (header[2] != b"0") or lines > n + head.count(b"%") + 100:
        return False
    parsed = source.fits(read)
    return parsed is not None and not parsed.loops and not parsed.repeats


def read(source: Source) -> Parsed:
    """Read a header ``n m [fmt [ncon]]``, then line i holds the neighbors of vertex i."""
    rows = Rows(source, comments=b"%", keep_blank=True)
    if (top := first_true(rows.counts > 0)) < 0:
        raise source.error("no 'n m' line")
    header = rows.cells(top)
    n, declared = rows.sizes(top, header[:2], "'n m [fmt [ncon]]'")
    if not (flags := re.fullmatch(r"([01]{1,3})?(?: ([0-9]{1,6}))?", " ".join(header[2:]))):
        raise rows.unexpected(top, "'n m [fmt [ncon]]'")
    sized, weighted, edge_weights = (digit == "1" for digit in (flags[1] or "").zfill(3))
    skipped, step = sized + weighted * max(1, int(flags[2] or 1)), 1 + edge_weights
    counts = rows.counts[top + 1 :]
    if (at := first_true(counts[n:] > 0)) >= 0:
        raise rows.error(
            top + 1 + n + at, f"more lines than the {counted(n, 'vertex')} in the header"
        )
    counts = counts[:n]
    if (at := first_true((counts < skipped) | ((counts - skipped) % step != 0))) >= 0:
        raise rows.unexpected(top + 1 + at, f"the weights that fmt {flags[1]} declares")

    codes = rows.codes[rows.starts[top + 1] :]
    tails = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    if skipped or edge_weights:
        source.ignore("vertex and edge weights")
        offsets = np.arange(len(codes)) - (rows.starts[top + 1 :] - rows.starts[top + 1])[tails]
        neighbor = (offsets >= skipped) & ((offsets - skipped) % step == 0)
        codes, tails = codes[neighbor], tails[neighbor]
    heads = rows.integers(codes) - np.int32(1)
    if (at := first_true((heads < 0) | (heads >= n))) >= 0:
        raise rows.outside(top + 1 + int(tails[at]), int(codes[at]), n)
    parsed = build(n, tails, heads)
    m = parsed.graph.m
    if parsed.repeats < m or declared not in (m, 2 * m, m + parsed.loops):
        cause = f"the header declares {counted(declared, 'edge')}, each to be listed from both ends"
        source.truncated(
            f"{cause}, but the file has {counted(len(heads), 'entry')}", rows.line(top)
        )
    return parsed._replace(repeats=max(0, parsed.repeats - m), mirrored=True)


def write(graph: Graph) -> Pieces:
    yield f"{graph.n} {graph.m}\n"
    for v in range(graph.n):
        yield " ".join(map(str, (graph.adjacent(v) + 1).tolist())) + "\n"
