"""The DIMACS text format, and its PACE variant, whose edge lines have no ``e``."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from cgatools.arrays import Ints
from cgatools.formats.rows import Rows, Selection, first_true
from cgatools.formats.source import Origin, Parsed, Source, build
from cgatools.formats.weights import weighed
from cgatools.formats.write import Pieces, edge_lines
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import HIGHEST_COLOR
from cgatools.problem.rule import Entry
from cgatools.problem.rules.lists import AllowedInFile

HEADER = "'p edge VERTICES EDGES'"
EDGE_LINES = b"ea"
OTHER_LINES = {
    ord("n"): "vertex weights (n lines)",
    ord("f"): "allowed colors (f lines; --allowed-from-graph takes them)",
    ord("v"): "vertex coordinates (v lines)",
    ord("d"): "geometry parameters (d lines)",
    ord("x"): "generator parameters (x lines)",
}


def has_shape(source: Source, head: bytes) -> bool:
    """Return whether this is DIMACS whose ``p`` line is missing, or lies past the head."""
    if re.match(rb"(?m)(?:\s*+c[^\n]*+)*+(?:\s*+e +\d+ +\d+[ \t]*+$){2}", head):
        return True
    return head.count(b"\nc ") > 100 and b"\np " in source.text


def read(source: Source) -> Parsed:
    # One published benchmark has a CR inside every line, so a CR ends lines only if LF does not.
    text = source.saved_text
    if b"\r" in text and text.count(b"\r") > 2 * text.count(b"\n"):
        text = source.text
    rows = Rows(source, comments=b"cC#%", width=4, text=text)
    n, declared = read_header(rows)
    if len(rows) > 1 and rows.column(0)[1] >= 0:
        chosen: Selection = slice(1, None)
        column = 0
    else:
        chosen, column = _edge_rows(rows), 1
    counts = rows.counts[chosen]
    if (most := counts.max(initial=0)) > column + 4:
        raise rows.unexpected(int(np.arange(len(rows))[chosen][counts.argmax()]), "one edge")
    if most > column + 2:
        source.ignore_weights("edge weights and bandwidths")
    tails, heads = rows.vertices(column, chosen, n), rows.vertices(column + 1, chosen, n)
    parsed = build(n, tails, heads)
    if most > column + 2 or source.hints.weights is not None:
        parsed = weighed(source, parsed, rows.listings(column + 2, chosen))
    if parsed.weights is not None and _lists_both_ways(tails, heads):
        source.note("every edge is listed from both ends, and its weight counts once")
        parsed = parsed._replace(mirrored=True)
    if source.hints.allowed_from_graph:
        parsed = parsed._replace(rules=[AllowedInFile(_allowed(source, text, n))])
    check_edge_count(source, parsed, len(tails), declared, rows.line(0))
    return parsed


def _lists_both_ways(tails: Ints, heads: Ints) -> bool:
    arcs = set(zip(tails.tolist(), heads.tolist(), strict=True))
    return bool(arcs) and all((v, u) in arcs for u, v in arcs)


def read_header(rows: Rows) -> tuple[int, int]:
    """Return the numbers of vertices and edges on the ``p`` line, which comes first."""
    if not len(rows):
        raise rows.source.error(f"no {HEADER} line")
    cells = rows.cells(0)
    if cells[0].lower() != "p":
        raise rows.unexpected(0, HEADER)
    if cells[1:2] in (["cnf"], ["wcnf"]):
        raise rows.error(0, "this is a SAT formula, not a graph")
    return rows.sizes(0, cells[2:], HEADER)


def _edge_rows(rows: Rows) -> Selection:
    """Return the rows that list an edge, having accounted for all the others."""
    codes = rows.column(0)[1:]
    if not len(codes) or (codes.min() == codes.max() and rows.spelling(int(codes[0])) == "e"):
        return slice(1, None)
    letters = [0] + [word.lower()[0] if len(word) == 1 else 0 for word in rows.words]
    kinds: Ints = np.array(letters, np.int32)[np.maximum(~codes, 0)]
    if (at := first_true(~np.isin(kinds, [*EDGE_LINES, *OTHER_LINES]))) >= 0:
        raise rows.unexpected(at + 1, "'e U V'")
    for letter, what in OTHER_LINES.items():
        if letter in kinds and not (letter == ord("f") and rows.source.hints.allowed_from_graph):
            rows.source.ignore(what)
    return np.flatnonzero(np.isin(kinds, [*EDGE_LINES])) + 1


def _allowed(source: Source, text: bytes, n: int) -> Iterator[Entry]:
    """Return the lists of the lines ``f VERTEX COLOR...``."""
    line, counted_to = 1, 0
    for match in re.finditer(rb"(?mi)^[ \t]*f(?!\S)(.*)", text):
        line, counted_to = line + text.count(b"\n", counted_to, match.start()), match.start()
        words = match[1].split()
        numbers = [int(word) for word in words if re.fullmatch(rb"[0-9]{1,10}", word)]
        if len(numbers) < max(1, len(words)) or min(numbers) < 1 or max(numbers) > HIGHEST_COLOR:
            raise source.error("expected 'f VERTEX COLOR...', all numbered from 1", line)
        if (v := numbers[0] - 1) >= n:
            raise source.error(f"vertex {v + 1} is not in 1..{n}", line)
        yield Entry((v,), tuple(color - 1 for color in numbers[1:]))


def check_edge_count(source: Origin, parsed: Parsed, listed: int, declared: int, line: int) -> None:
    """Hold a file to its header, which may count lines, distinct edges or both directions."""
    m, loops = parsed.graph.m, parsed.loops
    if declared in (listed, m, m + loops, m + parsed.repeats):
        return
    cause = f"the header declares {declared:,} edges, but {m:,} are listed"
    if declared < m:
        source.warn(cause, line)
    elif declared in (2 * m, 2 * m + loops, 2 * (m + loops)) and not parsed.repeats:
        source.warn(f"{cause}; taking it to count both directions", line)
    else:
        source.truncated(cause, line)


def write(graph: Graph) -> Pieces:
    yield f"p edge {graph.n} {graph.m}\n"
    yield from edge_lines(graph, "e %d %d\n")


def write_pace(graph: Graph) -> Pieces:
    yield f"p tw {graph.n} {graph.m}\n"
    yield from edge_lines(graph, "%d %d\n")
