"""A graph file on its way to a reader, and the rules that all readers share."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import InputError, counted
from cgatools.formats import decoding
from cgatools.formats.hints import Hints
from cgatools.graph import limits
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name
from cgatools.problem.background import Background
from cgatools.problem.rule import Rule

if TYPE_CHECKING:
    from cgatools.formats.rows import Rows


class Remark(NamedTuple):
    """Something to know of a reading. A ``doubt`` says that the graph may not be the one meant."""

    cause: str
    line: int | None
    doubt: bool

    def placed(self, file: str | None) -> str:
        """Return it as an error would be worded, or for a record, which names no path."""
        if file is not None:
            return str(InputError(self.cause, file, self.line))
        return self.cause if self.line is None else f"line {self.line}: {self.cause}"


class Parsed(NamedTuple):
    """A graph, the vertices that had a self-loop, and the listings of an edge beyond its first.

    ``told`` says how it was read, where the format and the sizes would not say enough. ``format``
    is the layout, if that was found only in reading. ``rules`` are those that the file states, and
    ``sheets`` the tables in its workbook that are called after a rule.
    ``labels`` are a Python caller's own objects for the vertices. ``arcs`` are the edges as
    listed; if ``mirrored``, to list one from both ends is the format's way and no repetition.
    ``weights`` has one for each arc, under ``--weights``. Without that option, ``unread_weights``
    names what it could take.
    """

    graph: Graph
    loops: int = 0
    repeats: int = 0
    told: str | None = None
    background: Background = Background()
    format: str | None = None
    labels: Sequence[Hashable] | None = None
    arcs: tuple[Ints, Ints] | None = None
    mirrored: bool = False
    rules: Sequence[Rule] = ()
    sheets: Mapping[str, Rows] = MappingProxyType({})
    weights: Sequence[int | Fraction] | None = None
    unread_weights: str | None = None


def build(n: int, tails: Ints, heads: Ints, names: Sequence[Name] | None = None) -> Parsed:
    """Return the simple graph on these arcs, and count what that dropped."""
    graph = Graph.from_edges(n, tails, heads, names)
    looped = tails[tails == heads]
    loops = int(np.count_nonzero(np.bincount(looped)))
    return Parsed(graph, loops, len(tails) - len(looped) - graph.m, arcs=(tails, heads))


def sizes_of(graph: Graph) -> str:
    return f"{counted(graph.n, 'vertex')}, {counted(graph.m, 'edge')}"


class Origin:
    """Where a graph comes from, what the user says of it, and what reading it has brought up."""

    suffix = ""
    first_index = 0
    """What a matrix's first row and column are called."""
    most_pairs = limits.EDGES
    """A trial may lower this. A reading that would join more pairs raises OverflowError."""

    def __init__(self, file: str, hints: Hints) -> None:
        self.file = file
        self.hints = hints
        self.remarks: list[Remark] = []

    def trial(self, hints: Hints) -> Self:
        """Return the same content under other hints, with remarks of its own."""
        other = copy(self)
        other.hints, other.remarks = hints, list(self.remarks)
        return other

    def decode(self, word: bytes) -> str:
        return word.decode(errors="surrogatepass")

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.file, line)

    def warn(self, cause: str, line: int | None = None, *, doubt: bool = True) -> None:
        if (remark := Remark(cause, line, doubt)) not in self.remarks:
            self.remarks.append(remark)

    def note(self, cause: str, line: int | None = None) -> None:
        """Say something that leaves no doubt about the graph."""
        self.warn(cause, line, doubt=False)

    def ignore(self, what: str) -> None:
        """Note something that describes another problem than coloring."""
        lead = "only the edges are colored; ignored: "
        for place, remark in enumerate(self.remarks):
            if remark.cause.startswith(lead):
                if what not in remark.cause:
                    self.remarks[place] = remark._replace(cause=f"{remark.cause}, {what}")
                return
        self.note(lead + what)

    def ignore_weights(self, what: str = "edge weights") -> None:
        if self.hints.weights is None:
            self.ignore(what)

    def truncated(self, cause: str, line: int | None = None) -> None:
        """Refuse a file that holds less than it declares, unless the user allows that."""
        if not self.hints.allow_truncated:
            advice = self.hints.spell(Hints(allow_truncated=True))
            raise self.error(f"{cause}; is the file cut off? {advice} reads it", line)
        self.warn(cause, line)

    def take_remarks(self, parsed: Parsed, line: int | None = None) -> tuple[Remark, ...]:
        """Return all that there is to say of this graph, and start afresh for the next."""
        if parsed.loops:
            loops = counted(parsed.loops, "self-loop")
            self.warn(f"dropped {loops}: no coloring could satisfy one", line)
        remarks, self.remarks = tuple(self.remarks), []
        return remarks


class Source(Origin):
    """An open graph file. Only ``head`` is read until a reader asks for more."""

    first_index = 1

    def __init__(self, path: str, hints: Hints) -> None:
        super().__init__(decoding.label_of(path), hints)
        unpacked = re.sub(r"(?i)\.(gz|bz2|xz)$", "", os.path.basename(self.file))
        self.stem, suffix = os.path.splitext(unpacked)
        self.suffix = suffix.lower()
        self._path, self._rest = path, decoding.read_blocks(path)
        self.head = next(self._rest, b"")

    @cached_property
    def data(self) -> bytes:
        return decoding.read_plain(self._path, self.head) or decoding.join(
            self.head, self._rest, self.file
        )

    @cached_property
    def saved_text(self) -> bytes:
        """The content in an encoding that extends ASCII, with its line ends as they were."""
        text = decoding.to_utf8(self.data, self.file, self.hints.encoding)
        if (at := text.find(b"\0")) >= 0:
            line = text.count(b"\n", 0, at) + 1
            raise self.error("a zero byte: this is not text, or it is damaged", line)
        if decoding.is_fenced(text[: decoding.BLOCK]):
            if (inside := decoding.unfenced(text)) is None:
                raise self.error("this text has several fenced blocks; keep only the graph's")
            self.note("read what is inside the code fence")
            return inside
        return text

    @cached_property
    def text(self) -> bytes:
        return decoding.unix_lines(self.saved_text)

    @cached_property
    def encoding(self) -> str:
        """The encoding of ``text``. Asked for only when a name needs it, as it may warn."""
        try:
            self.text.decode()
        except UnicodeDecodeError as error:
            line = self.text.count(b"\n", 0, error.start) + 1
        else:
            return "utf-8"
        try:
            self.text.decode("cp1252")
        except UnicodeDecodeError:
            raise self.error("not UTF-8; name the code page with --encoding", line) from None
        self.warn("not UTF-8, so read as Windows-1252; if names look wrong, give --encoding", line)
        return "cp1252"

    def decode(self, word: bytes) -> str:
        try:
            return word.decode()
        except UnicodeDecodeError:
            return word.decode(self.encoding, "replace")

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        """Yield the number and the text of each line that is not blank."""
        stripped = map(str.strip, self.decode(self.text).split("\n"))
        return ((number, line) for number, line in enumerate(stripped, 1) if line)

    def fits(self, reader: Callable[[Self], Parsed]) -> Parsed | None:
        """Return what the reader makes of the file, or None if it refuses. Nothing is said."""
        if not self.text:  # It is loaded here, since copies could not share the open file.
            return None
        try:
            return reader(self.trial(self.hints._replace(allow_truncated=False)))
        except InputError:
            return None

    def lines(self) -> Iterator[bytes]:
        """Yield the lines, without waiting for the end of a plain file or pipe."""
        plain = self.head.isascii() and b"\0" not in self.head and b"\n" in self.head
        if not plain or "data" in vars(self) or decoding.is_fenced(self.head):
            yield from self.text.splitlines()
            return
        block = self.head
        pieces: list[bytes] = []
        while block:
            whole, newline, rest = block.rpartition(b"\n")
            if newline:
                yield from decoding.unix_lines(b"".join([*pieces, whole, newline])).splitlines()
                pieces.clear()
            pieces.append(rest)
            if len(pieces) * decoding.BLOCK > limits.BYTES:
                raise self.error(f"a line is longer than the limit of {limits.BYTES:,} bytes")
            block = next(self._rest, b"")
        yield from b"".join(pieces).splitlines()

    def release(self) -> None:
        """Free the content, which for a large graph outweighs the graph."""
        for name in ("data", "saved_text", "text"):
            vars(self).pop(name, None)
