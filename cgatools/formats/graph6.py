"""nauty's graph6 and sparse6.

See Brendan McKay's "Description of graph6, sparse6 and digraph6 encodings".
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from cgatools.arrays import Longs
from cgatools.errors import counted, excerpt
from cgatools.formats import decoding
from cgatools.formats.source import Parsed, Source, build
from cgatools.formats.write import Pieces, check_bytes
from cgatools.graph import _adjacency
from cgatools.graph.graph import Graph
from cgatools.graph.limits import check_size

OTHERS = {
    rb"(?:>>digraph6<<)?&[?-~]+": "digraph6 is not read; nauty's underlyingg makes graph6 of it",
    rb";[?-~]*": "incremental sparse6 is not read; nauty's copyg -s writes each graph in full",
}
LINE = re.compile(rb"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
"""The mark of sparse6, the number of vertices, and the edges."""
SIX_BITS = np.unpackbits((np.arange(256) - 63).astype(np.uint8)[:, None], axis=1)[:, 2:].copy()


def vertex_count(field: bytes) -> int:
    n = 0
    for byte in field[len(field) // 4 :]:
        n = 64 * n + byte - 63
    return n


def graph6_length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6


def _first_line(head: bytes) -> re.Match[bytes] | None:
    """Return the parts of the first line, unless the lines hold several fields."""
    lines = head.strip().split(b"\n", 20)[:20]
    if any(re.search(rb"\S[\s,;]+[^\s,;]", line) for line in lines):
        return None
    return LINE.fullmatch(lines[0].strip())


def has_shape(_source: Source, head: bytes) -> bool:
    if re.match(rb"(?:[&;][?-~]+\s+)*+\Z", head + b"\n"):
        return True  # So that the reader names these relatives as the cause.
    if not (first := _first_line(head)) or first[1]:
        return False
    cut = len(head) >= decoding.BLOCK and b"\n" not in head.strip()
    return cut or len(first[3]) == graph6_length(vertex_count(first[2]))


def has_sparse_shape(_source: Source, head: bytes) -> bool:
    return bool((first := _first_line(head)) and first[1])


def read(source: Source) -> Iterator[tuple[Parsed, int | None]]:
    """Yield each graph6 or sparse6 graph, with its line unless it is the only one."""
    stripped = enumerate(map(bytes.strip, source.lines()), 1)
    lines = (item for item in stripped if item[1] not in (b"", b">>graph6<<", b">>sparse6<<"))
    first, second = next(lines, None), next(lines, None)
    if first is not None:
        yield _decode(source, *first), None if second is None else first[0]
    if second is not None:
        yield _decode(source, *second), second[0]
    for number, line in lines:
        yield _decode(source, number, line), number


def _decode(source: Source, number: int, line: bytes) -> Parsed:
    if not (match := LINE.fullmatch(line)):
        for pattern, cause in OTHERS.items():
            if re.fullmatch(pattern, line):
                raise source.error(cause, number)
        found = excerpt(line[:100].decode(errors="replace"))
        raise source.error(f"expected a graph in graph6 or sparse6, found {found}", number)
    n, body = vertex_count(match[2]), match[3]
    check_size(n, 0, source.file, number)
    if not match[1] and len(body) != graph6_length(n):
        needed = counted(graph6_length(n), "character")
        cause = f"a graph of {counted(n, 'vertex')} needs {needed} of graph6, not {len(body):,}"
        raise source.error(cause, number)
    bits = SIX_BITS.take(np.frombuffer(body, np.uint8), axis=0).ravel()
    if match[1]:
        return _sparse6(n, bits)
    check_size(n, int(np.count_nonzero(bits)), source.file, number)
    places, firsts = bits.nonzero()[0], _triangular(n)
    if len(places) and places[-1] >= firsts[n]:
        raise source.error("the graph6 line ends in bits that stand for no edge", number)
    heads = firsts.searchsorted(places, "right") - 1
    tails = (places - firsts[heads]).astype(np.int32)
    return Parsed(Graph(*_adjacency.compress(n, tails, heads.astype(np.int32)), range(n)))


@lru_cache(maxsize=16)
def _triangular(n: int) -> Longs:
    """Return where the pairs of each vertex with those before it begin, and where all end."""
    v = np.arange(n + 1, dtype=np.int64)
    return v * (v - 1) // 2


def _sparse6(n: int, bits: np.ndarray[Any, np.dtype[np.uint8]]) -> Parsed:
    k = max(n - 1, 0).bit_length()
    items = bits[: len(bits) // (k + 1) * (k + 1)].reshape(-1, k + 1)
    x = np.zeros(len(items), np.int64)
    for column in range(1, k + 1):
        x = 2 * x + items[:, column]
    # Each item adds its first bit to v, then either raises v to x or stands for the edge x-v.
    steps = items[:, 0].cumsum(dtype=np.int64)
    v = steps + np.maximum.accumulate(np.concatenate(([0], x - steps)))[:-1]
    edge = (x <= v) & (v < n)
    return build(n, x[edge].astype(np.int32), v[edge].astype(np.int32), range(n))


def _count_field(n: int) -> bytes:
    mark, digits = (b"", 1) if n < 63 else (b"~", 3) if n < 63 * 64**2 else (b"~~", 6)
    return mark + bytes(63 + (n >> 6 * place) % 64 for place in reversed(range(digits)))


def write(graph: Graph) -> Pieces:
    check_bytes(graph6_length(graph.n))
    lower, higher = (side.astype(np.int64) for side in graph.edges())
    places = higher * (higher - 1) // 2 + lower
    body = np.full(graph6_length(graph.n), 63, np.uint8)
    np.add.at(body, places // 6, (32 >> places % 6).astype(np.uint8))
    yield _count_field(graph.n) + body.tobytes() + b"\n"


def write_sparse(graph: Graph) -> Pieces:
    n, k = graph.n, max(graph.n - 1, 0).bit_length()
    lower, higher = graph.edges()
    order = np.argsort(higher, kind="stable")
    lower, higher = lower[order].astype(np.int64), higher[order].astype(np.int64)
    steps = np.diff(higher, prepend=0)
    jumps = np.flatnonzero(steps > 1)
    items: Longs = np.insert((steps == 1) << k | lower, jumps, 1 << k | higher[jumps])
    bits = np.empty((len(items), k + 1), np.uint8)
    for place in range(k + 1):
        bits[:, place] = items >> (k - place) & 1
    padding = np.ones(-bits.size % 6, np.uint8)
    if n == 1 << k and len(padding) > k and higher[-1] == n - 2:
        padding[0] = 0  # All ones would read as a loop on the last vertex.
    sixes = np.packbits(np.append(bits, padding).reshape(-1, 6), axis=1) // 4 + 63
    yield b":" + _count_field(n) + sixes.tobytes() + b"\n"
