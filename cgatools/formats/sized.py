"""Edge lists that declare their size: on a first line, or in a comment as SNAP does."""

from __future__ import annotations

import re

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import counted
from cgatools.formats.dimacs import check_edge_count
from cgatools.formats.rows import Rows
from cgatools.formats.source import Origin, Parsed, build
from cgatools.formats.weights import weighed
from cgatools.graph.limits import check_size

SNAP_SIZES = re.compile(rb"(?m)^# *Nodes: *([0-9]{1,18}),? +Edges: *([0-9]{1,18})")


def declared_sizes(rows: Rows) -> tuple[int, int | None] | None:
    """Return what the first row declares, if it is ``n m``, ``n n m`` or ``n`` and not an edge."""
    source, told = rows.source, rows.source.hints.header
    first = rows.cells(0) if len(rows) else []
    if len(first) == 3 and first[0] == first[1] and rows.counts[1:].max(initial=0) == 2:
        first = first[1:]
    if told is False or len(first) not in (1, 2):
        return None
    if not all(re.fullmatch("0|[1-9][0-9]{0,29}", cell) for cell in first):
        return None
    ends, listed = _ends(rows), len(rows) - 1
    n, m = int(first[0]), int(first[-1])
    low, top = int(ends.min(initial=1)), int(ends.max(initial=0))
    fits = low >= 0 and top <= n - (low == 0)
    if len(first) == 1:
        if not (fits and listed) and not told:
            return None
        if not told:
            source.warn(
                "taken as the number of vertices; if it is one, give --no-header", rows.line(0)
            )
        check_size(n, 0, source.file, rows.line(0))
        return n, None
    no_edge = m > max(n, top) + 1
    if m == listed and fits and not (no_edge or told):
        source.warn("taken as an 'n m' line; if it is an edge, give --no-header", rows.line(0))
    counted = m == listed and (fits or no_edge)
    # A wrong count leaves only the shape: a number far above ids that are otherwise dense.
    shaped = (
        no_edge
        and fits
        and m <= n * n
        and 0 < top < 2 * len(np.unique(ends[:100_000])) + (n if len(ends) > 100_000 else 0)
    )
    if counted or shaped or (told and not rows.delimiter):
        return rows.sizes(0, first, "'n m'")
    return None


def _ends(rows: Rows) -> Ints:
    if rows.width == 2:
        return rows.codes[2:]
    return np.column_stack((rows.column(0), rows.column(1)))[1:].ravel()


def read_sized(rows: Rows, n: int, declared: int | None) -> Parsed:
    first = 0 if (_ends(rows) == 0).any() else 1
    tails, heads = (rows.vertices(column, slice(1, None), n, first) for column in (0, 1))
    parsed = build(n, tails, heads, range(first, first + n))
    parsed = weighed(rows.source, parsed, rows.listings(2, slice(1, None)))
    if declared is not None:
        check_edge_count(rows.source, parsed, len(tails), declared, rows.line(0))
    return parsed


def hold_to_comment(source: Origin, parsed: Parsed, n: int, m: int) -> Parsed:
    """Apply SNAP's ``# Nodes: n Edges: m``, which alone tells of isolated vertices."""
    graph = parsed.graph
    if (listed := graph.m + parsed.repeats + parsed.loops) < m != 2 * graph.m:
        source.truncated(
            f"the comment declares {counted(m, 'edge')}, but the file lists {listed:,}"
        )
    if graph.n >= n:
        return parsed
    numbers = [name for name in graph.names if isinstance(name, int) and 0 <= name <= n]
    first = 1 if n in numbers[-1:] else 0
    if len(numbers) < graph.n or min(numbers, default=first) < first:
        source.warn(
            f"the comment declares {counted(n, 'vertex')}, but the edges name only {graph.n:,}"
        )
        return parsed
    check_size(n, 0, source.file)
    place = np.array(numbers, np.int32) - np.int32(first)
    tails, heads = parsed.arcs or graph.edges()
    whole = build(n, place[tails], place[heads], range(first, first + n))
    return parsed._replace(graph=whole.graph, arcs=whole.arcs)
