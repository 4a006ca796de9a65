"""Writes a graph in any format that has a writer, and holds what the writers share."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np

from cgatools.errors import InputError, excerpt
from cgatools.formats.catalog import FORMATS, load
from cgatools.graph import limits
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name

Pieces = Iterator[str | bytes]


def write_graph(graph: Graph, format: str) -> Iterator[bytes]:
    """Yield the file piece by piece. What the format cannot hold is refused before the first."""
    if graph.has_pairs:  # No format has pairs for names.
        names = [f"{u}--{v}" for u, v in cast("list[tuple[Name, Name]]", graph.names)]
        if len(set(names)) < graph.n and FORMATS[format].first_number is None:
            raise InputError("two edges would get the same name; use dimacs")
        graph = Graph(graph.starts, graph.neighbors, names)
    for piece in load(str(FORMATS[format].writer))(graph):
        yield piece if isinstance(piece, bytes) else piece.encode()


def renames(graph: Graph, format: str) -> bool:
    """Return whether the format loses the graph's names."""
    first = FORMATS[format].first_number
    return first is not None and list(graph.names) != list(range(first, first + graph.n))


def edge_lines(
    graph: Graph, line: str, labels: Sequence[str] | None = None, higher_first: bool = False
) -> Pieces:
    """Yield ``line % (u, v)`` for each edge, with labels or else numbers from 1."""
    ends = np.column_stack(graph.edges()[:: -1 if higher_first else 1])
    table = np.arange(1, graph.n + 1) if labels is None else np.array(labels, object)
    for start in range(0, graph.m, 2**16):
        block = table[ends[start : start + 2**16]]
        yield line * len(block) % tuple(block.ravel().tolist())


def name_texts(graph: Graph, forbidden: str) -> list[str]:
    """Return the names for a format that holds only text, in which 7 and "7" are one."""
    texts = [str(name) for name in graph.names]
    unfit = re.compile(
        rf"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufeff\ufffe\uffff{forbidden}]|\A\s|\s\Z|\A\Z"
    )
    for name in graph.names:
        if isinstance(name, str) and unfit.search(name):
            raise InputError(f"this format cannot hold the name {excerpt(name)}; use json")
    if len(set(texts)) < graph.n:
        raise InputError("two names differ only as number and text; use json")
    return texts


def check_bytes(size: int) -> None:
    if size > limits.BYTES:
        raise InputError(f"this format would take {size:,} bytes; use a sparse one, such as dimacs")
