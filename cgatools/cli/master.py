"""rmp-solve: the restricted master problem."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cgatools.arrays import Ints
from cgatools.cli.options import Parser, whole
from cgatools.cli.session import Session, run
from cgatools.colgen.inputs import aiming_board, cores_in, master_columns, part_of
from cgatools.colgen.integer import solve_integer
from cgatools.records.types import Duals, Master


def main() -> None:
    parser = Parser(
        "rmp-solve",
        "Solve the master over a pool, and write its value and duals.",
        "a pool",
        "G=instances/queen6_6.col; cga-color $G | cga-pool $G | rmp-solve $G",
        is_filter=True,
    )
    parser.add_argument("--integer", action="store_true", help="write a coloring instead")
    parser.add_argument(
        "--nodes", type=whole(1), default=100, metavar="N", help="node limit of --integer: 100"
    )
    run(parser, lambda session: (_integer if session.options.integer else _relaxed)(session))


def _relaxed(session: Session) -> None:
    from cgatools.colgen.cvxpy_master import CvxpyMaster  # While the stage before still runs.

    graph, records = session.graph, session.records()
    part, core = part_of(graph, records), cores_in(records)
    columns = master_columns(graph, part, records)
    if part.graph.n == 0:
        session.write(*core, Master(0.0, 0, [], bool(core)), Duals(0.0, []))
        return
    session.progress.update(f"solving the master over {len(columns)} columns")
    solution = CvxpyMaster(part.graph.n).solve(columns, np.arange(len(columns)), session.start())
    if not solution.optimal:
        session.progress.warn("warning: HiGHS did not finish; this master is not optimal")
    master = replace(part.lift_master(solution.record(columns)), core=bool(core))
    session.write(*core, master, part.lift_duals(solution.duals))
    session.progress.summary(f"master {solution.objective:.6f} over {len(columns)} columns")


def _integer(session: Session) -> None:
    graph, records = session.graph, session.records()
    part = part_of(graph, records, coloring=True)
    columns = master_columns(graph, part, records)
    board = aiming_board(graph, records)
    colors: Ints | None = np.zeros(0, np.int32)
    if part.graph.n:
        session.progress.update(f"solving the integer master over {len(columns)} columns")
        nodes = session.options.nodes
        colors = solve_integer(columns, part.graph.n, board.upper, nodes, session.start())
    if colors is not None:
        board.add_coloring(part.extend(graph, colors), "master")
    if graph.rules is not None and graph.rules.balance:
        from cgatools.solver.solve import balance

        balance(board, session.options.seed, session.start())
    best = board.standing.coloring
    session.write(*([best] if best else []))
    found = f"{best.colors} colors" if best else "no coloring that keeps the rules"
    session.progress.summary(f"{found} from {len(columns)} columns")
