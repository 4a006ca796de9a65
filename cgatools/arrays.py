"""Array types, and vertex sets packed as rows of bits."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, pairwise
from typing import Any, TypeAlias

import numpy as np

Ints: TypeAlias = np.ndarray[Any, np.dtype[np.int32]]
Longs: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
Floats: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
Flags: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]
Bits: TypeAlias = np.ndarray[Any, np.dtype[np.uint64]]
"""One vertex set a row; vertex v is bit v % 64 of word v // 64."""


def word_count(n: int) -> int:
    """Return the width of a bit row for ``n`` vertices."""
    return max(1, (n + 63) // 64)


def no_sets(n: int) -> Bits:
    return np.zeros((0, word_count(n)), np.uint64)


def pack(flags: Flags) -> Bits:
    """Return the rows of a boolean matrix as bit rows."""
    count, n = flags.shape
    packed = np.zeros((count, 8 * word_count(n)), np.uint8)
    packed[:, : (n + 7) // 8] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view(np.uint64)


def unpack(rows: Bits, n: int) -> Flags:
    """Return bit rows as a boolean matrix of ``n`` columns."""
    return np.unpackbits(rows.view(np.uint8), axis=1, count=n, bitorder="little").view(np.bool_)


def holding(rows: Bits, v: int) -> Flags:
    """Return whether each set holds v."""
    held: Flags = rows[:, v >> 6] & np.uint64(1 << (v & 63)) != 0
    return held


def pack_sets(sets: Sequence[Sequence[int]], n: int) -> Bits:
    """Return lists of vertices as bit rows."""
    rows = np.zeros((len(sets), word_count(n)), np.uint64)
    owners = np.repeat(np.arange(len(sets)), [len(members) for members in sets])
    vertices = np.fromiter(chain.from_iterable(sets), np.uint64, len(owners))
    np.bitwise_or.at(rows, (owners, vertices >> 6), np.uint64(1) << (vertices & 63))
    return rows


def set_members(rows: Bits) -> tuple[Ints, Ints]:
    """Return bit rows in compressed form: where each set starts, and all the members."""
    starts = np.zeros(len(rows) + 1, np.int32)
    np.cumsum(np.bitwise_count(rows).sum(axis=1), out=starts[1:])
    width = 64 * rows.shape[1]
    step = max(1, 2**24 // width)
    blocks = [
        np.flatnonzero(unpack(rows[first : first + step], width)) % width
        for first in range(0, len(rows), step)
    ]
    return starts, np.concatenate([np.zeros(0, np.intp), *blocks]).astype(np.int32)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Make many lists that are no garbage. Python's searches for cycles would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def flatten(sets: Sequence[Sequence[int]]) -> tuple[Longs, Ints]:
    """Return the members of all the sets in a row, and for each the number of its set."""
    sizes = np.fromiter(map(len, sets), np.int64, len(sets))
    members = np.fromiter(chain.from_iterable(sets), np.int64, sizes.sum())
    return members, np.arange(len(sets), dtype=np.int32).repeat(sizes)


def split(members: Ints, starts: Ints | Longs) -> list[list[int]]:
    """Return compressed sets as lists."""
    flat, cuts = members.tolist(), starts.tolist()
    with collector_paused():
        return [flat[first:end] for first, end in pairwise(cuts)]


def unpack_sets(rows: Bits) -> list[list[int]]:
    """Return bit rows as ascending lists of vertices."""
    starts, members = set_members(rows)
    return split(members, starts)
