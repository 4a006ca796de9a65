"""What is colored: a graph's vertices or edges, at a distance, or a matrix's columns or rows."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.errors import InputError, counted, excerpt
from cgatools.formats.hints import Hints
from cgatools.formats.source import Origin, Parsed, sizes_of
from cgatools.formats.weights import with_weights
from cgatools.graph import conflicts, limits
from cgatools.graph.conflicts import Construction, Numbers, Sets, TooLarge
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name
from cgatools.problem.background import Background
from cgatools.problem.rule import Entry
from cgatools.problem.rules.demands import Repeats


class Axis(NamedTuple):
    """The names of a matrix's rows or columns, and a Python caller's own labels for them."""

    names: Sequence[Name]
    labels: Sequence[Hashable] | None = None

    @classmethod
    def numbered(cls, count: int, first: int = 1) -> Axis:
        """Records count from 1, as files do, whatever the caller counts from."""
        return cls(range(1, count + 1), None if first == 1 else range(first, first + count))


def check_items(source: Origin) -> None:
    hints = source.hints
    if hints.of_matrix and hints.distance != 1:
        raise source.error(f"a distance is between vertices or edges, not between {hints.items}")
    if hints.from_graph and hints.items != "vertices":
        raise source.error(f"{hints.from_graph} takes rules for vertices, not for {hints.items}")
    if hints.repeats and hints.items != "edges":
        repeats, edges = hints.spell(Hints(repeats=True)), hints.spell(Hints(items="edges"))
        raise source.error(f"{repeats} counts the listings of each edge, so it needs {edges}")
    if hints.weights is not None and (hints.items, hints.distance) != ("vertices", 1):
        made = hints.spell(Hints(items=hints.items, distance=hints.distance))
        raise source.error(f"weights are for the input's own edges, and {made} makes others")


def needs_matrix(source: Origin, found: str) -> InputError:
    asked, other = (source.hints.spell(h) for h in (Hints(items=source.hints.items), _TWO_APART))
    return source.error(f"{asked} is for a matrix, but this is {found}; for a graph, see {other}")


_TWO_APART = Hints(distance=2)


def not_square(source: Origin) -> str:
    """Return the end of the message that refuses such a matrix as a graph."""
    return f"; {source.hints.spell(Hints(items='columns'))} colors its columns"


def of_entries(source: Origin, axes: tuple[Axis, Axis], rows: Numbers, columns: Numbers) -> Parsed:
    """Return the graph of the columns that share a row, or of the rows that share a column."""
    shape = f"{len(axes[0].names):,} by {len(axes[1].names):,}"
    limits.check_size(max(len(axis.names) for axis in axes), 0, source.file)
    items, (across, along), other = source.hints.items, axes, "row"
    if items == "rows":
        rows, columns, across, along, other = columns, rows, along, across, "column"
    groups = Sets.of(len(across.names), rows, columns)
    try:
        graph = conflicts.sharing(len(along.names), groups, limits.EDGES)
    except TooLarge as fault:
        name = excerpt((across.labels or across.names)[fault.culprit])
        cause = f"the densest {other}, {name}, has {fault.size:,} entries"
        raise _too_large(source, items, cause) from None
    graph.names = along.names
    background = Background(items, construction=Construction(items, 1, groups.largest()))
    entries = counted(len(groups.members), "entry")
    told = f"matrix: {shape}, {entries}; {_outcome(graph, items[:-1], items)}"
    return Parsed(graph, told=told, background=background, labels=along.labels)


def _too_large(source: Origin, noun: str, cause: str) -> InputError:
    return source.error(f"its {noun} have more clashes than the limit of {limits.EDGES:,}; {cause}")


def _outcome(graph: Graph, one: str, several: str, within: str = "") -> str:
    return f"{counted(graph.n, one, several)} to color{within}, {counted(graph.m, 'clash')}"


def as_asked(source: Origin, parsed: Parsed, format: str | None = None) -> Parsed:
    """Return the graph whose vertices are what the hints ask to color."""
    items, distance, base = source.hints.items, source.hints.distance, parsed.graph
    if source.hints.of_matrix and parsed.background.construction is None:
        raise needs_matrix(source, format or "a graph")
    if source.hints.of_matrix or (items, distance) == ("vertices", 1):
        return with_weights(source, parsed, format)
    graph, clique, ends = base, [], None
    try:
        if items == "edges":
            ends, listings = _listed_edges(source, parsed)
            repeated = np.flatnonzero(listings > 1).tolist()
            if source.hints.repeats:
                entries = (Entry((edge,), (int(listings[edge]),)) for edge in repeated)
                parsed = parsed._replace(rules=[Repeats(entries)])
            groups = conflicts.stars(base.n, *ends)
            graph, clique = conflicts.sharing(base.m, groups, limits.EDGES), groups.largest()
        if distance > 1:
            graph, clique = conflicts.power(graph, distance, limits.EDGES)
    except TooLarge:
        hub = int(base.degrees.argmax())
        name = excerpt((parsed.labels or base.names)[hub])
        cause = f"the busiest vertex, {name}, has {base.degrees[hub]:,} neighbors"
        raise _too_large(source, items, cause) from None
    made = Construction(items, distance, clique, base, ends)
    within = f" at distance {distance}" * (distance > 1)
    outcome = _outcome(graph, "vertex" if ends is None else "edge", items, within)
    told = f"{parsed.told or f'{format}: {sizes_of(base)}'}; {outcome}"
    parsed = parsed._replace(graph=graph, told=told, unread_weights=None)
    if ends is None:
        graph.names, graph.ids = base.names, base.ids
        background = parsed.background._replace(construction=made, timeline=None)
        return parsed._replace(background=background)
    graph.names = _pairs(base.names, ends)
    graph.ids = base.ids and _pairs(base.ids, ends)
    labels = parsed.labels and _pairs(parsed.labels, ends)
    return parsed._replace(background=Background("edges", construction=made), labels=labels)


def _pairs(names: Sequence[Any], ends: tuple[Ints, Ints]) -> list[tuple[Any, Any]]:
    name = list(names).__getitem__
    return list(zip(map(name, ends[0].tolist()), map(name, ends[1].tolist()), strict=True))


def _listed_edges(source: Origin, parsed: Parsed) -> tuple[tuple[Ints, Ints], Longs]:
    """Return the ends of each edge as it is first listed, and how often it is listed."""
    if parsed.arcs is None:
        return parsed.graph.edges(), np.ones(parsed.graph.m, np.int64)
    tails, heads = (side[parsed.arcs[0] != parsed.arcs[1]] for side in parsed.arcs)
    keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    _, first, edges, listings = np.unique(keys, True, True, True)
    ends = tails[first].astype(np.int32), heads[first].astype(np.int32)
    if parsed.mirrored:  # Each listing may have its mirror image.
        forward = np.bincount(edges[tails < heads], minlength=len(first))
        ends, listings = parsed.graph.edges(), np.maximum(forward, listings - forward)
    if len(twice := np.flatnonzero(listings > 1)) and not source.hints.repeats:
        names, option = parsed.labels or parsed.graph.names, source.hints.spell(Hints(repeats=True))
        example = excerpt(tuple(names[end[twice[0]]] for end in ends), 80)
        source.warn(
            f"{counted(len(twice), 'pair is', 'pairs are')} listed more than once, such as "
            f"{example}; each is one edge, unless {option} gives it a color for each listing"
        )
    return ends, listings
