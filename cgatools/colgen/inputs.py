"""What column generation takes from records."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from cgatools.arrays import Bits, Floats, pack_sets
from cgatools.budget import Budget
from cgatools.colgen._columns import repair
from cgatools.colgen.board import Board
from cgatools.colgen.part import CORE_LIMIT, Part, require_master_size
from cgatools.colgen.pool import Pool, uncovered
from cgatools.colgen.snapshot import Snapshot
from cgatools.errors import InputError, excerpt
from cgatools.graph.coloring import colors_of, count_conflicts
from cgatools.graph.graph import Graph
from cgatools.graph.reduce import reduce
from cgatools.problem.problem import Problem
from cgatools.records.types import (
    Bound,
    Coloring,
    Column,
    Core,
    Duals,
    Located,
    Master,
    Pricing,
    Result,
    Steadied,
)

R = TypeVar("R")
_SUPPORT = 1e-7  # An interior-point solution gives every column a trace of value.


def last_duals(graph: Graph, records: Sequence[Located]) -> Floats | None:
    """Return the last duals among the records. A vertex that they omit weighs nothing."""
    for located in reversed(records):
        if isinstance(located.record, Duals):
            duals = np.zeros(graph.n)
            for v, value in located.record.values:
                if not -1e-6 <= value <= 1e9:
                    cause = f"vertex {excerpt(graph.names[v])} has the dual {value}"
                    raise InputError(f"{cause}, outside 0..1e9", located.file, located.line)
                duals[v] = value if value > 1e-15 else 0.0
            return duals
    return None


def part_of(graph: Graph, records: Sequence[Located], coloring: bool = False) -> Part:
    """Return the part that the records' pool or master is of, perhaps for ``coloring`` it."""
    cores = _of_type(records, Core)
    if not cores:
        require_master_size(graph)
        return Part.whole(graph)
    vertices = np.array(cores[-1].vertices, np.int32)
    require_master_size(part := graph.subgraph(vertices))
    # A coloring of the core extends only in the order in which the rest was removed.
    core = reduce(graph, cores[-1].k, Budget()) if coloring else None
    return Part(part, vertices, core if core and np.array_equal(core.vertices, vertices) else None)


def reduced_part(graph: Graph, records: Sequence[Located]) -> tuple[Part, list[Core]]:
    """Return the part in which the records' best bound can be beaten, and the record of that."""
    k = max(
        [1, *(r.lower for r in _of_type(records, Bound)), *(r.k for r in _of_type(records, Core))]
    )
    part = Part.of(graph, k, CORE_LIMIT, Budget())
    return part, [Core(k, part.vertices.tolist())] * (part.graph.n < graph.n)


def cores_in(records: Sequence[Located]) -> list[Core]:
    return _of_type(records, Core)[-1:]


def aiming_board(graph: Graph, records: Sequence[Located]) -> Board:
    """Return a board of what the records claim. Its bounds are not checked: never write them."""
    board = Board(graph.problem or Problem(graph))
    for coloring in _colorings(records):
        colors = colors_of(coloring.classes, graph.n)
        if colors.min(initial=0) >= 0 and not count_conflicts(graph, colors):
            board.add_coloring(colors, coloring.source)
    board.add_verified(_of_type(records, Bound))
    return board


def snapshot_of(graph: Graph, part: Part, records: Sequence[Located]) -> Snapshot | None:
    """Return the records' columns within the part, with the last values and the steadiest duals."""
    support, steadied = _last_support(records), _last_steadied(records)
    sets = [members for members, _ in support] + [c.vertices for c in _of_type(records, Column)]
    values = np.zeros(len(sets))
    values[: len(support)] = np.clip([value for _, value in support], 0, 1)
    duals = last_duals(graph, records)
    if steadied is not None:
        sets += [members for members, _ in steadied.support]
        values = np.concatenate((values, np.zeros(len(steadied.support))))
        duals = np.zeros(graph.n)
        duals[[v for v, _ in steadied.duals]] = np.clip([y for _, y in steadied.duals], 0, 1)
    if not sets and duals is None:
        return None
    columns = pack_sets(list(map(part.within, sets)), part.graph.n)
    mine = np.zeros(part.graph.n) if duals is None else np.minimum(duals[part.vertices], 1)
    return Snapshot(part.vertices, columns, values, mine)


def is_resumed(records: Sequence[Located]) -> bool:
    return _last_steadied(records) is not None


def build_pool(graph: Graph, part: Part, records: Sequence[Located], most: int | None) -> Pool:
    """Return the part's pool of all the classes and columns, those of the best coloring first."""
    colorings = _colorings(records)
    classes = [Column(members, c.source) for c in colorings for members in c.classes]
    first = len(colorings[0].classes) if colorings else 0
    support = [Column(members, "master") for members, _ in _last_support(records)]
    if steadied := _last_steadied(records):
        support += [Column(members, "steadied") for members, _ in steadied.support]

    def within(columns: list[Column]) -> list[Column]:
        if part.graph is not graph:
            columns = [Column(part.within(c.vertices), c.source) for c in columns]
        return [column for column in columns if column.vertices]

    pool = Pool(part.graph)
    pool.add_columns(
        within(classes[:first] + _of_type(records, Column) + classes[first:] + support)
    )
    pool.cover()
    if most is not None and len(pool) > most:
        duals = last_duals(graph, records)
        sets = pack_sets([column.vertices for column in within(support)], part.graph.n)
        protected = np.isin(pool.numbers, pool.place(sets, "master"))
        weights = np.ones(part.graph.n) if duals is None else duals[part.vertices]
        pool.prune(most, weights, protected)
    return pool


def master_columns(graph: Graph, part: Part, records: Sequence[Located]) -> Bits:
    """Return the columns and legal classes as they stand: stable, and covering the part."""
    sets = [(s, located) for located in records for s in _sets_in(located.record)]
    if part.graph is not graph:
        sets = [(part.within(members), located) for members, located in sets]
    found = [(members, located) for members, located in sets if members]
    columns = pack_sets([members for members, _ in found], part.graph.n)

    def name(v: int) -> str:
        return excerpt(graph.names[part.vertices[v]])

    for position in np.flatnonzero(repair(part.graph, columns)).tolist():
        members, located = found[position]
        edges = ((u, v) for u in members for v in np.intersect1d(part.graph.adjacent(u), members))
        faults = (f"the edge {name(u)}-{name(v)} lies inside this set" for u, v in edges)
        cause = next(faults, "this set exceeds the capacity")
        raise InputError(f"{cause}; cga-pool repairs such sets", located.file, located.line)
    for v in np.flatnonzero(uncovered(columns, part.graph.n)).tolist():
        cause = f"vertex {name(v)} is in no column; cga-pool completes a pool"
        raise InputError(cause, records[-1].file if records else None)
    return columns


def _of_type(records: Sequence[Located], kind: type[R]) -> list[R]:
    return [located.record for located in records if isinstance(located.record, kind)]


def _colorings(records: Sequence[Located]) -> list[Coloring]:
    """Return the colorings, those in results too, the best first."""
    results = [r.classes for r in _of_type(records, Result) if r.classes]
    colorings = _of_type(records, Coloring) + [Coloring(len(c), 0, c, "result") for c in results]
    return sorted(colorings, key=lambda coloring: (coloring.conflicts, coloring.colors))


def _last_support(records: Sequence[Located]) -> list[tuple[list[int], float]]:
    return [(s, x) for m in _of_type(records, Master)[-1:] for s, x in m.support if x > _SUPPORT]


def _last_steadied(records: Sequence[Located]) -> Steadied | None:
    return next((p.steadied for p in reversed(_of_type(records, Pricing)) if p.steadied), None)


def _sets_in(record: object) -> list[list[int]]:
    if isinstance(record, Coloring) and not record.conflicts:
        return record.classes
    return [record.vertices] if isinstance(record, Column) else []
