"""The DIMACS text format, and its PACE variant, whose edge lines have no ``e``."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import counted
from cgatools.formats.rows import Rows, Selection, first_true
from cgatools.formats.source import Origin, Parsed, Source, build
from cgatools.formats.weights import weighed
from cgatools.formats.write import Pieces, edge_lines
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import HIGHEST_COLOR
from cgatools.problem.rule import Entry, Rule
from cgatools.problem.rules.demands import DemandsInFile, OwnGapsInFile
from cgatools.problem.rules.gaps import ApartInFile
from cgatools.problem.rules.lists import AllowedInFile

HEADER = "'p edge VERTICES EDGES'"
EDGE_LINES = b"ea"
OTHER_LINES = {
    ord("n"): "vertex weights (n lines; --demands-from-graph takes them as demands)",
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
    if has_weights := most > column + 2 and not source.hints.gaps_from_graph:
        source.ignore_weights("edge weights and bandwidths (--gaps-from-graph takes them as gaps)")
    tails, heads = rows.vertices(column, chosen, n), rows.vertices(column + 1, chosen, n)
    parsed = build(n, tails, heads)
    if has_weights or source.hints.weights is not None:
        parsed = weighed(source, parsed, rows.listings(column + 2, chosen))
    if parsed.weights is not None and _lists_both_ways(tails, heads):
        source.note("every edge is listed from both ends, and its weight counts once")
        parsed = parsed._replace(mirrored=True)
    check_edge_count(source, parsed, len(tails), declared, rows.line(0))
    rules: list[Rule] = []
    if source.hints.allowed_from_graph:
        rules.append(AllowedInFile(_allowed(source, text, n)))
    if source.hints.gaps_from_graph:
        gaps = _numbers(rows, chosen, column + 2, "'e U V GAP'")
        order = gaps.argsort(kind="stable")  # Of two listings, the wider gap holds.
        listed = list(zip(*(side[order].tolist() for side in (tails, heads, gaps)), strict=True))
        rules.append(ApartInFile(Entry((u, v), (gap,)) for u, v, gap in listed if u != v))
        rules.append(OwnGapsInFile(Entry((u,), (gap,)) for u, v, gap in listed if u == v))
        parsed = parsed._replace(loops=0)
    if source.hints.demands_from_graph:
        rules.append(DemandsInFile(_demands(rows, n)))
    return parsed._replace(rules=rules)


def _numbers(rows: Rows, chosen: Selection, column: int, wanted: str) -> Ints:
    numbers = rows.integers(rows.column(column)[chosen])
    if (at := first_true(numbers < 0)) >= 0:
        row = int(np.arange(len(rows))[chosen][at])
        raise rows.unexpected(row, f"{wanted}, with a whole number from 0 to 2^31 - 1")
    return numbers


def _demands(rows: Rows, n: int) -> Iterator[Entry]:
    """Return the demands of the lines ``n VERTEX COUNT``."""
    letters = [place for place, text in enumerate(rows.texts) if text.lower() == "n"]
    chosen = np.flatnonzero(rows.among(rows.column(0), letters))
    if not len(chosen):
        raise rows.source.error("there is no line 'n VERTEX COUNT' to take demands from")
    vertices, counts = rows.vertices(1, chosen, n), _numbers(rows, chosen, 2, "'n VERTEX COUNT'")
    demands: dict[int, int] = {}
    for row, v, count in zip(chosen.tolist(), vertices.tolist(), counts.tolist(), strict=True):
        if demands.setdefault(v, count) != count:
            raise rows.error(row, f"vertex {v + 1} already has the demand {demands[v]}")
        yield Entry((v,), (count,))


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
        taken = {
            ord("f"): rows.source.hints.allowed_from_graph,
            ord("n"): rows.source.hints.demands_from_graph,
        }
        if letter in kinds and not taken.get(letter):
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
    cause = f"the header declares {counted(declared, 'edge')}, but the file lists {m:,}"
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
