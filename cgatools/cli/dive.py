"""cga-dive: colorings from the master's columns."""

from __future__ import annotations

from cgatools.cli.options import Parser
from cgatools.cli.session import Session, run
from cgatools.colgen.board import Board
from cgatools.colgen.inputs import subproblem_of, unverified_board, warm_start_of
from cgatools.colgen.outputs import new_columns
from cgatools.errors import counted
from cgatools.records.costs import in_words
from cgatools.records.types import Coloring, Record
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options, State
from cgatools.solver.methods.dive import LARGEST_CLASS
from cgatools.solver.solve import solve

_EFFORT = 5.0
_EFFORT_PER_PAIR = 4e-6
"""Of vertices. It pays for about two dives."""
_SLOW_EFFORT = 1.0
"""Where the classes are so large that dives do not compete with local search."""


def make_parser() -> Parser:
    parser = Parser(
        "cga-dive",
        "Build colorings from a pool: fix the stable sets that the linear program favors, solve "
        "it again for the other vertices, and color the last ones by local search. Write each "
        "better coloring, and the new stable sets.",
        "a pool, and any duals, colorings and bounds",
        "G=instances/queen6_6.col; cga-color $G | cga-pool $G | cga-dive $G",
        "-k --time-limit --effort --seed -o --quiet",
        is_filter=True,
    )
    parser.add_colors("stop at a coloring with K colors")
    parser.add_effort(f"more for a larger graph, up to {_EFFORT:g}")
    return parser


def main() -> None:
    run(make_parser(), _dive)


def _dive(session: Session) -> None:
    options, graph = session.options, session.problem.constraints.graph
    records = session.records()
    given = unverified_board(session.problem, records)
    start = warm_start_of(graph, subproblem_of(session.problem, records), records)
    is_slow = session.problem.is_plain and graph.n > LARGEST_CLASS * given.upper
    most = _SLOW_EFFORT if is_slow else _EFFORT
    budget = session.start(min(most, _EFFORT_PER_PAIR * graph.n**2 + 0.05))

    def report(record: Record) -> None:
        if isinstance(record, Coloring):
            session.write(record)
            session.progress.update(in_words(record, session.problem))

    board = Board(session.problem, report, options.colors)
    # The bounds say only when to stop, and none is written.
    board.add_verified(given.standing.evidence())
    threads = options.threads if session.timed else 1
    methods = ("coverage",) if session.problem.objective.allows_uncolored else ("dive",)
    if methods == ("dive",) and "demands" in board.constraints.kinds:
        methods = ("rounding",)
    settings = Options(Goal.COLORING, options.seed, threads, methods, lockstep=True)
    solve(state := State(board, settings, start), budget)
    columns = new_columns(board, state.warm_start, records)
    session.write_all(columns)
    best = board.standing.coloring
    found = in_words(best, session.problem) if best else "no coloring"
    session.progress.summary(f"{found}; {counted(len(columns), 'new column')}")
