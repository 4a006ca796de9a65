"""rmp-solve: the restricted master problem."""

from __future__ import annotations

from dataclasses import replace

from cgatools.cli.deferring import import_deferring
from cgatools.cli.options import Parser
from cgatools.cli.session import Session, run
from cgatools.cli.values import whole
from cgatools.colgen.inputs import (
    cores_in,
    extensible_subproblem,
    master_columns,
    subproblem_of,
    unverified_board,
)
from cgatools.colgen.integer import most_covering, solve_integer
from cgatools.errors import counted
from cgatools.graph.coloring import colors_of
from cgatools.problem.objective import Balanced
from cgatools.records.costs import in_words
from cgatools.records.types import Duals, Master

_UNUSED_BY_CVXPY = (
    *("clarabel", "osqp", "scs", "scipy.optimize"),
    *("numpy.f2py", "numpy.fft", "numpy.ma", "numpy.polynomial", "numpy.testing"),
)
"""Its other solvers, and parts of numpy that scipy only names. They are half of its import."""


def make_parser() -> Parser:
    parser = Parser(
        "rmp-solve",
        "Solve the master: the linear program that covers the vertices with as few of a pool's "
        "stable sets as it can. Write its solution, and the vertices' prices (the duals) for "
        "wmip-price.",
        "a pool, from cga-pool",
        "G=instances/queen6_6.col; cga-color $G | cga-pool $G | rmp-solve $G",
        "--integer --nodes --time-limit -o --quiet",
        is_filter=True,
    )
    parser.add("--integer", "choose whole stable sets, and write a coloring")
    parser.add(
        "--nodes", "the most nodes that --integer searches", type=whole(1), default=100, metavar="N"
    )
    return parser


def main() -> None:
    run(make_parser(), lambda session: (_integer if session.options.integer else _relaxed)(session))


def _relaxed(session: Session) -> None:
    import_deferring("cvxpy", _UNUSED_BY_CVXPY)  # While the stage before still runs.
    from cgatools.colgen.cvxpy_master import solve_master

    graph, records = session.problem.constraints.graph, session.records()
    subproblem, core = subproblem_of(session.problem, records), cores_in(records)
    columns = master_columns(graph, subproblem, records)
    if subproblem.graph.n == 0:
        session.write(*core, Master(0.0, 0, [], bool(core)), Duals(0.0, []))
        return
    session.progress.update(f"solving the master over {counted(len(columns), 'column')}")
    solution = solve_master(columns, subproblem.rows, session.start())
    if not solution.optimal:
        session.progress.warn("warning: HiGHS did not finish; this master is not optimal")
    master = replace(subproblem.lift_master(solution.record(columns)), core=bool(core))
    session.write(*core, master, subproblem.lift_duals(solution.duals, solution.column_price))
    session.progress.summary(
        f"master {solution.objective:.6f} over {counted(len(columns), 'column')}"
    )


def _integer(session: Session) -> None:
    import_deferring("cvxpy", _UNUSED_BY_CVXPY)
    graph, records = session.problem.constraints.graph, session.records()
    subproblem = extensible_subproblem(session.problem, records)
    columns = master_columns(graph, subproblem, records)
    board = unverified_board(session.problem, records)
    nodes = session.options.nodes
    classes: list[list[int]] | None = []
    if subproblem.graph.n and (k := subproblem.rows.max_columns):
        for each in most_covering(columns, subproblem.rows, k, nodes, session.start()):
            if board.constraints.has_gaps_or_demands:
                board.add_fitted(each, "master")
            else:
                board.add_mended(colors_of(each, graph.n), "master")
        classes = None
    elif subproblem.graph.n:
        session.progress.update(
            f"solving the integer master over {counted(len(columns), 'column')}"
        )
        classes = solve_integer(columns, subproblem.rows, board.upper, nodes, session.start())
    if classes is not None and board.constraints.has_gaps_or_demands:
        board.add_fitted(list(map(subproblem.lift, classes)), "master")
    elif classes is not None:
        colors = colors_of(classes, subproblem.graph.n)
        board.add_coloring(subproblem.extend(graph, colors), "master")
    if isinstance(session.problem.objective, Balanced):
        from cgatools.solver.solve import balance

        balance(board, session.options.seed, session.start())
    best = board.standing.coloring
    session.write(*([best] if best else []))
    found = in_words(best, session.problem) if best else "no coloring that keeps the rules"
    session.progress.summary(f"{found} from {counted(len(columns), 'column')}")
