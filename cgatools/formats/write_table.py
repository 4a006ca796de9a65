"""Writes a graph as a table."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from cgatools.formats.names import FORMULA
from cgatools.formats.write import Pieces, check_bytes, edge_lines, name_texts
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def key_heading(graph: Graph) -> str:
    return "source,target" if graph.has_pairs else "vertex"


def to_field(name: Name) -> str:
    """Return a name as a cell of CSV that no spreadsheet would run, or an edge as two cells."""
    if isinstance(name, int):
        return str(name)
    if isinstance(name, tuple):
        return ",".join(map(to_field, name))
    text = _CONTROL.sub(lambda match: repr(match[0])[1:-1], name)
    if FORMULA.match(text.lstrip()):
        text = f"'{text}"
    # The csv module leaves ; and tabs bare, and many spreadsheets would start a new cell there.
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;"\t\n]|\A | \Z', text) else text


def _quoted(texts: list[str]) -> list[str]:
    plain = re.compile(r"[\w.+-]+")
    return [t if plain.fullmatch(t) else '"' + t.replace('"', '""') + '"' for t in texts]


def _isolated(graph: Graph, labels: list[str], end: str) -> str:
    return "".join(labels[v] + end for v in np.flatnonzero(graph.degrees == 0).tolist())


def write_edgelist(graph: Graph) -> Pieces:
    labels = _quoted(name_texts(graph, r"\n"))
    yield f"# Nodes: {graph.n} Edges: {graph.m}\n"
    yield from edge_lines(graph, "%s %s\n", labels)
    yield _isolated(graph, labels, "\n")


def _table(delimiter: str, graph: Graph) -> Pieces:
    texts = zip(graph.names, name_texts(graph, ""), strict=True)
    labels = _quoted(
        ["'" * bool(name == text and FORMULA.match(text)) + text for name, text in texts]
    )
    yield f"source{delimiter}target\n"
    yield from edge_lines(graph, f"%s{delimiter}%s\n", labels)
    yield _isolated(graph, labels, f"{delimiter}\n")


write_csv = partial(_table, ",")
write_tsv = partial(_table, "\t")


def write_adjlist(graph: Graph) -> Pieces:
    labels = _quoted(name_texts(graph, r"\n"))
    for v in range(graph.n):
        yield " ".join(labels[u] for u in [v, *graph.adjacent(v).tolist()]) + "\n"


def write_matrix(graph: Graph) -> Pieces:
    check_bytes(2 * graph.n**2)
    for v in range(graph.n):
        row = np.frombuffer(bytearray(b"0 " * graph.n), np.uint8)
        row[2 * graph.adjacent(v)], row[-1] = ord("1"), ord("\n")
        yield row.tobytes()
