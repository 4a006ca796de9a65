"""Pajek's networks, as in the manual by Vladimir Batagelj and Andrej Mrvar."""

from __future__ import annotations

import re
from html import unescape

from cgatools.errors import counted, excerpt
from cgatools.formats.nodes import Nodes
from cgatools.formats.rows import is_number
from cgatools.formats.source import Parsed, Source
from cgatools.graph.limits import check_size

SECTIONS = ("vertices", "edges", "arcs", "edgeslist", "arcslist", "matrix")
ABOUT_VERTICES = ("partition", "vector", "cluster", "permutation", "hierarchy")
"""Sections of a project file. Each has a ``*Vertices`` of its own."""


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes = Nodes(source, one_if_missing=True)
        self.n: int | None = None
        self.first_mode = 0
        self.section = ""
        self.entries = 0
        self.line = 0
        self.sections: set[str] = set()

    def vertex(self, word: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", word) or not 0 < int(word) <= (self.n or 0):
            raise self.source.error(f"vertex {excerpt(word)} is not in 1..{self.n}", self.line)
        return int(word)

    @property
    def matrix_shape(self) -> tuple[int, int]:
        """A two-mode network has a row for each of one kind, and a column for each of the other."""
        n = self.n or 0
        return self.first_mode or n, n - self.first_mode

    def close(self) -> None:
        rows, columns = self.matrix_shape
        if self.section == "matrix" and self.entries != rows * columns:
            cause = f"the matrix has {counted(self.entries, 'entry')}, not {rows * columns:,}"
            raise self.source.error(cause, self.line)

    def open(self, text: str) -> None:
        self.close()
        keyword, *rest = text[1:].lower().split() or [""]
        self.entries = 0
        if keyword in ABOUT_VERTICES or (self.section, keyword) == ("other", "vertices"):
            self.section = "other"
            return
        self.section = keyword
        self.sections.add(keyword)
        if keyword not in (*SECTIONS, "network", "description"):
            raise self.source.error(f"{excerpt(text)} is no section that is read", self.line)
        if keyword == "vertices":
            if self.n is not None:
                raise self.source.error("a second network: only one is read", self.line)
            sizes = re.fullmatch("([0-9]{1,18})(?: ([0-9]{1,18}))?", " ".join(rest))
            if sizes is None or int(sizes[2] or 0) > int(sizes[1]):
                raise self.source.error(f"expected '*Vertices N', found {excerpt(text)}", self.line)
            self.n, self.first_mode = int(sizes[1]), int(sizes[2] or 0)
            check_size(self.n, 0, self.source.file, self.line)
            self.nodes.labels = dict.fromkeys(range(1, self.n + 1))

    def take(self, text: str) -> None:
        # In a network of several relations, an edge may open with the number of its own.
        words = re.sub(r"^[0-9]+: ", "", text).split()
        if self.section == "vertices":
            label = re.match(r'\S+\s*(?:"([^"]*)"|(\S*))', text)
            assert label is not None
            self.nodes.labels[self.vertex(words[0])] = unescape(label[1] or label[2] or "")
        elif self.section in ("edges", "arcs"):
            if len(words) < 2:
                raise self.source.error(f"expected two vertices, found {excerpt(text)}", self.line)
            self.nodes.join(self.vertex(words[0]), self.vertex(words[1]))
            self.nodes.weigh(words[2] if words[2:] else None, self.line)
            if len(words) > 2 and is_number(words[2]) and not re.fullmatch(r"1(\.0*)?", words[2]):
                self.source.ignore_weights()
        elif self.section in ("edgeslist", "arcslist"):
            tail, *heads = (self.vertex(word.removeprefix("-")) for word in words)
            for head in heads:
                self.nodes.join(tail, head)
                self.nodes.weigh(None, self.line)
        elif self.section == "matrix":
            self.take_entries(words)

    def take_entries(self, words: list[str]) -> None:
        rows, columns = self.matrix_shape
        for word in words:
            if not is_number(word) or self.entries == rows * columns:
                raise self.source.error(f"{excerpt(word)} is no entry of the matrix", self.line)
            if float(word.replace(",", ".")):
                row, column = divmod(self.entries, columns)
                self.nodes.join(row + 1, self.first_mode + column + 1)
                self.nodes.weigh(word, self.line)
            self.entries += 1


def read(source: Source) -> Parsed:
    reader = _Reader(source)
    for reader.line, text in source.numbered_lines():
        if text.startswith("*"):
            reader.open(text)
        elif not text.startswith("%"):
            reader.take(text)
    reader.close()
    if reader.n is None:
        raise source.error("no '*Vertices N' line")
    if reader.first_mode:
        source.warn("a two-mode network: both kinds of vertex are colored, as the file joins them")
    mirrored = "matrix" in reader.sections and reader.sections.isdisjoint(("edges", "arcs"))
    return reader.nodes.assemble()._replace(mirrored=mirrored)
