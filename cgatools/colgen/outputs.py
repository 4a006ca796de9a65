"""A solver's last pool as records, for the filters to go on from."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from cgatools.arrays import unpack_sets
from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.stop import MASTER_LIMIT
from cgatools.colgen.subproblem import CORE_LIMIT, Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.records.types import Column, Core, Located, Record


def pool_records(board: Board, warm_start: WarmStart | None) -> list[Record]:
    """Return a pool that covers the graph, or its core if the graph is too large, and duals."""
    records: list[Record] = []
    subproblem = Subproblem.whole(board.constraints)
    if board.problem.objective.allows_uncolored:
        if not 0 < board.graph.n <= MASTER_LIMIT:
            return records
        subproblem = Subproblem.for_cost(board.problem)
    elif board.graph.n > MASTER_LIMIT:
        k = max(1, board.lower - board.settled)
        subproblem = Subproblem.of(board.constraints, k, CORE_LIMIT, Budget())
        records.append(Core(k, subproblem.vertices.tolist()))
    if not subproblem.graph.n or board.standing.infeasible:
        return records
    relaxation = Relaxation(subproblem, Random(0), warm_start, subproblem.best_classes(board))
    pool = relaxation.pool
    # No column may weigh more than 1, as under a master's own duals.
    duals = relaxation.duals
    if subproblem.rows.max_columns is None:
        duals = duals / max(1, pool.weights(duals).max())
    records += [Column(subproblem.lift(column.vertices), "solver") for column in pool.columns()]
    return [*records, subproblem.lift_duals(duals, relaxation.column_price)]


def new_columns(
    board: Board, warm_start: WarmStart | None, given: Sequence[Located]
) -> list[Column]:
    """Return the best coloring's classes and the columns that its master uses, unless given."""
    sets = list(board.standing.coloring.classes) if board.standing.coloring else []
    if warm_start is not None:
        used = unpack_sets(warm_start.columns[warm_start.values > 0])
        sets += [warm_start.vertices[members].tolist() for members in used]
    known = {frozenset(at.record.vertices) for at in given if isinstance(at.record, Column)}
    fresh = {frozenset(members): members for members in sets if members}
    return [Column(members, "dive") for key, members in fresh.items() if key not in known]
