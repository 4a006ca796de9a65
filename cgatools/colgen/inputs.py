"""What column generation takes from records."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from cgatools.arrays import Bits, Floats, pack_sets
from cgatools.budget import Budget
from cgatools.colgen._columns import repair
from cgatools.colgen.board import Board
from cgatools.colgen.pool import Pool, uncovered
from cgatools.colgen.rows import Rows
from cgatools.colgen.subproblem import CORE_LIMIT, Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.errors import InputError, excerpt
from cgatools.graph.coloring import colors_of, count_conflicts
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import Constraints
from cgatools.problem.problem import Problem
from cgatools.records.types import (
    LARGEST_INTEGER,
    Bound,
    Coloring,
    Column,
    Core,
    CostBound,
    Duals,
    Located,
    Master,
    Pricing,
    Result,
    StabilizedMaster,
)

R = TypeVar("R")
_SUPPORT = 1e-7  # An interior-point solution gives every column a trace of value.


def last_duals(graph: Graph, records: Sequence[Located]) -> Floats | None:
    """Return the last duals among the records. A vertex that they omit weighs nothing."""
    for located in reversed(records):
        if isinstance(located.record, Duals):
            duals = np.zeros(graph.n)
            for v, value in located.record.values:
                if not -1e-6 <= value <= LARGEST_INTEGER:
                    cause = f"vertex {excerpt(graph.names[v])} has the dual {value}"
                    raise InputError(f"{cause}, outside 0..2^53", located.file, located.line)
                duals[v] = value if value > 1e-15 else 0.0
            return duals
    return None


def column_price(problem: Problem, rows: Rows, records: Sequence[Located]) -> float:
    """Return the dual of the limit on the columns, which the last duals' objective pays for."""
    if rows.max_columns is None:
        return 1
    duals = _of_type(records, Duals)[-1]
    total = math.fsum(y * problem.constraints.demands[v] for v, y in duals.values)
    return max(0, (total - duals.objective) / rows.max_columns)


def subproblem_of(problem: Problem, records: Sequence[Located]) -> Subproblem:
    """Return the subproblem that the records' pool or master is of."""
    drops = problem.objective.allows_uncolored
    subproblem = Subproblem.for_cost(problem) if drops else Subproblem.whole(problem.constraints)
    for core in [] if drops else cores_in(records):
        subproblem = subproblem.induced(core.vertices)
    subproblem.require_master_size()
    return subproblem


def extensible_subproblem(problem: Problem, records: Sequence[Located]) -> Subproblem:
    """Return the same, with the order in which a coloring of a core extends to the rest."""
    constraints, subproblem = problem.constraints, subproblem_of(problem, records)
    for core in cores_in(records):
        reduced = Subproblem.of(constraints, core.k, constraints.graph.n, Budget())
        if np.array_equal(reduced.vertices, subproblem.vertices):
            return reduced
    return subproblem


def reduced_subproblem(
    constraints: Constraints, records: Sequence[Located]
) -> tuple[Subproblem, list[Core]]:
    """Return the core in which the records' best bound can be beaten, and the record of that."""
    k = max(
        [1, *(r.lower for r in _of_type(records, Bound)), *(r.k for r in _of_type(records, Core))]
    )
    core = Subproblem.of(constraints, k, CORE_LIMIT, Budget())
    return core, [Core(k, core.vertices.tolist())] * (core.graph.n < constraints.graph.n)


def cores_in(records: Sequence[Located]) -> list[Core]:
    """Return the last ``core`` record, if there is one."""
    return _of_type(records, Core)[-1:]


def unverified_board(problem: Problem, records: Sequence[Located]) -> Board:
    """Return a board of what the records claim. Its bounds are not checked: never write them."""
    board, graph = Board(problem), problem.constraints.graph
    for coloring in _colorings(records):
        colors = colors_of(coloring.classes, graph.n)
        if problem.constraints.has_gaps_or_demands:
            if problem.minimized or len(coloring.classes) < board.upper:
                board.add_fitted(coloring.classes, coloring.source)
        elif problem.minimized:
            board.add_mended(np.where(colors < problem.minimized.k, colors, -1), coloring.source)
        elif colors.min(initial=0) >= 0 and not count_conflicts(graph, colors):
            board.add_coloring(colors, coloring.source)
    board.add_verified(_of_type(records, CostBound))
    if not problem.objective.allows_uncolored:
        board.add_verified(_of_type(records, Bound))
    return board


def warm_start_of(
    graph: Graph, subproblem: Subproblem, records: Sequence[Located]
) -> WarmStart | None:
    """Return the records' columns and last values, with stabilized duals if they have any."""
    support, stabilized = _last_support(records), _last_stabilized(records)
    sets = [members for members, _ in support] + [c.vertices for c in _of_type(records, Column)]
    values = np.zeros(len(sets))
    values[: len(support)] = np.clip(
        [value for _, value in support], 0, subproblem.rows.demands.max(initial=1)
    )
    duals = last_duals(graph, records)
    if stabilized is not None:
        sets += [members for members, _ in stabilized.support]
        values = np.concatenate((values, np.zeros(len(stabilized.support))))
        duals = np.zeros(graph.n)
        duals[[v for v, _ in stabilized.duals]] = [y for _, y in stabilized.duals]
    if not sets and duals is None:
        return None
    columns = pack_sets(list(map(subproblem.restrict, sets)), subproblem.graph.n)
    most = 1 if subproblem.rows.max_columns is None else subproblem.rows.prices
    mine = np.clip((np.zeros(graph.n) if duals is None else duals)[subproblem.vertices], 0, most)
    return WarmStart(subproblem.vertices, columns, values, mine)


def is_resumed(records: Sequence[Located]) -> bool:
    """Return whether an earlier round of pricing has left its stabilized master."""
    return _last_stabilized(records) is not None


def build_pool(
    graph: Graph, subproblem: Subproblem, records: Sequence[Located], max_columns: int | None
) -> Pool:
    """Return the pool of all the classes and columns, those of the best coloring first."""
    colorings = _colorings(records)
    classes = [Column(members, c.source) for c in colorings for members in c.classes]
    first = len(colorings[0].classes) if colorings else 0
    support = [Column(members, "master") for members, _ in _last_support(records)]
    if stabilized := _last_stabilized(records):
        support += [Column(members, "steadied") for members, _ in stabilized.support]

    def restricted(columns: list[Column]) -> list[Column]:
        columns = [Column(subproblem.restrict(c.vertices), c.source) for c in columns]
        return [column for column in columns if column.vertices]

    pool = Pool(subproblem)
    pool.add_columns(
        restricted(classes[:first] + _of_type(records, Column) + classes[first:] + support)
    )
    pool.cover()
    if max_columns is not None and len(pool) > max_columns:
        duals = last_duals(graph, records)
        sets = pack_sets([column.vertices for column in restricted(support)], subproblem.graph.n)
        protected = np.isin(pool.numbers, pool.place(sets, "master"))
        weights = np.ones(subproblem.graph.n) if duals is None else duals[subproblem.vertices]
        pool.prune(max_columns, weights, protected)
    return pool


def master_columns(graph: Graph, subproblem: Subproblem, records: Sequence[Located]) -> Bits:
    """Return the columns and legal classes as they stand: stable, and covering the subproblem."""
    sets = [
        (subproblem.restrict(s), located) for located in records for s in _sets_in(located.record)
    ]
    found = [(members, located) for members, located in sets if members]
    columns = pack_sets([members for members, _ in found], subproblem.graph.n)

    def name(v: int) -> str:
        return excerpt(graph.names[subproblem.vertices[v]])

    for position in np.flatnonzero(repair(subproblem.graph, subproblem.limit, columns)).tolist():
        members, located = found[position]
        edges = (
            (u, v) for u in members for v in np.intersect1d(subproblem.graph.adjacent(u), members)
        )
        faults = (f"the edge {name(u)}-{name(v)} lies inside this set" for u, v in edges)
        cause = next(faults, "this set exceeds the capacity")
        raise InputError(f"{cause}; cga-pool repairs such sets", located.file, located.line)
    needed = np.isinf(subproblem.rows.prices) & (subproblem.rows.demands > 0)
    for v in np.flatnonzero(uncovered(columns, subproblem.graph.n) & needed).tolist():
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


def _last_stabilized(records: Sequence[Located]) -> StabilizedMaster | None:
    return next((p.steadied for p in reversed(_of_type(records, Pricing)) if p.steadied), None)


def _sets_in(record: object) -> list[list[int]]:
    if isinstance(record, Coloring) and not record.conflicts:
        return [*map(list, dict.fromkeys(map(tuple, record.classes)))]
    return [record.vertices] if isinstance(record, Column) else []
