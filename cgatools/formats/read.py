"""Opens a graph file of any format."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from types import MappingProxyType
from typing import Any, NamedTuple

from cgatools.errors import InputError, choices, excerpt
from cgatools.formats.catalog import FORMATS, Format, load
from cgatools.formats.decoding import label_of
from cgatools.formats.detect import detect
from cgatools.formats.hints import TABLE_OPTIONS, Hints
from cgatools.formats.items import as_asked, check_items
from cgatools.formats.rows import Rows
from cgatools.formats.source import Parsed, Remark, Source, sizes_of
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem


class GraphFile(NamedTuple):
    """A graph as its file states it, its name in records, and what to know of its reading."""

    problem: Problem
    name: str
    file: str | None = None
    reading: str | None = None
    remarks: tuple[Remark, ...] = ()
    format: str | None = None
    loops: int = 0
    repeats: int = 0
    hints: Hints = Hints()
    sheets: Mapping[str, Rows] = MappingProxyType({})
    """The tables in its workbook that are called after a rule."""
    unread_weights: str | None = None
    """A column or an attribute that ``--weights`` could name."""

    @property
    def graph(self) -> Graph:
        return self.problem.graph

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(remark.placed(self.file) for remark in self.remarks)

    def doubt_about_weights(self, asked: Problem) -> str | None:
        """Return a warning if the cost misses the input's weights, or has no use for them."""
        hints = self.hints
        if hints.weights is not None and not asked.weighs_edges:
            option = hints.spell(Hints(weights=hints.weights))
            return f"{option} has no effect: only clashes and proximity count weights"
        if self.unread_weights and hints.weights is None and asked.weighs_edges:
            option = hints.spell(Hints(weights=self.unread_weights))
            return f"every edge counts as 1; {option} takes the input's own weights"
        return None


def read_graph(path: str | os.PathLike[str], format: str | None = None, **hints: Any) -> GraphFile:
    """Return the one graph in the file, or on standard input if ``path`` is ``-``.

    The keywords are the fields of ``Hints``.
    """
    found = list(islice(read_graphs(path, format, **hints), 2))
    if len(found) != 1:
        cause = (
            "holds several graphs; cga-solve takes them one by one" if found else "holds no graph"
        )
        raise InputError(cause, label_of(os.fspath(path)))
    return found[0]


def read_graphs(
    path: str | os.PathLike[str], format: str | None = None, **hints: Any
) -> Iterator[GraphFile]:
    """Yield each graph in the file, reading no further than needed.

    Where there are several, each is named after the file and its line, as in ``stdin:7``.
    """
    check_format(format)
    source = Source(os.fspath(path), Hints(format, **hints).hashable())
    check_items(source)
    found = detect(source)
    _check_hints(source, found or FORMATS["csv"])
    reader, name = load((found or FORMATS["csv"]).reader), _name(source)
    if found is None or not found.stream:
        yield _whole(source, reader, name, found and found.name)
        return
    for parsed, line in reader(source):
        yield _finish(source, parsed, name if line is None else f"{name}:{line}", found.name, line)


def _whole(
    source: Source, reader: Callable[[Source], Parsed], name: str, format: str | None
) -> GraphFile:
    """Read a file of one graph, in a frame of its own so that nothing but the graph is kept."""
    given = source.hints
    parsed = reader(source)
    source.hints = given  # The reader may have added what the file's name implies.
    source.release()
    return _finish(source, parsed, name, parsed.format or format)


def check_format(format: str | None) -> None:
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {excerpt(format)}{choices(format, FORMATS)}")


def _check_hints(source: Source, found: Format) -> None:
    """Refuse the options that this format would pass over in silence."""
    if (option := source.hints.from_graph) and found.reader != "dimacs.read":
        raise source.error(f"{option} is for DIMACS, but this is {found.name}")
    idle = [] if found.holds_tables else list(TABLE_OPTIONS)
    for option in idle + ["sheet"] * (found.name != "workbook"):
        if getattr(source.hints, option) != getattr(Hints(), option):
            what = "a workbook" if option == "sheet" else "a table"
            raise source.error(f"--{option} is for {what}, but this is {found.name}")


def _name(source: Source) -> str:
    """Return the file's name without its endings. In ``DSJC125.1`` the ``.1`` is not one."""
    if source.suffix == ".b":
        return source.stem.removesuffix(".col").removesuffix(".clq")
    ending = re.fullmatch(r"\.[a-z][a-z0-9]*", source.suffix)
    return source.stem if ending else source.stem + source.suffix


def _finish(
    source: Source, parsed: Parsed, name: str, format: str | None, line: int | None = None
) -> GraphFile:
    parsed = as_asked(source, parsed, format)
    return GraphFile(
        Problem(parsed.graph, parsed.rules, background=parsed.background),
        name,
        source.file,
        parsed.told or f"{format}: {sizes_of(parsed.graph)}",
        source.take_remarks(parsed, line),
        format,
        parsed.loops,
        parsed.repeats,
        source.hints,
        parsed.sheets,
        parsed.unread_weights,
    )
