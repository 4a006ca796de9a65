"""cga-pool: merges colorings and columns into a pool."""

from __future__ import annotations

from cgatools.cli.options import Parser
from cgatools.cli.session import Session, run
from cgatools.cli.values import whole
from cgatools.colgen.inputs import build_pool, cores_in, reduced_subproblem, subproblem_of
from cgatools.colgen.stop import MASTER_LIMIT
from cgatools.colgen.subproblem import Subproblem
from cgatools.errors import counted
from cgatools.records.types import Column


def make_parser() -> Parser:
    parser = Parser(
        "cga-pool",
        "Merge colorings and stable sets into a pool for rmp-solve. Its stable sets, the columns, "
        "are maximal and distinct, and cover every vertex.",
        "colorings, columns and duals",
        "G=instances/queen6_6.col; cga-color $G | cga-pool $G -o pool.jsonl",
        "--max-columns --core -o --quiet",
        is_filter=True,
    )
    parser.add(
        "--max-columns",
        "keep only the N most promising columns",
        "Those are the heaviest under the last duals, or without duals the largest. Columns that "
        "the last master uses, or that a vertex needs, always stay",
        type=whole(1),
        unset="all",
        metavar="N",
    )
    parser.add(
        "--core",
        "keep only the vertices that could raise the best bound",
        "A graph that is too large for rmp-solve always gets this",
    )
    return parser


def main() -> None:
    run(make_parser(), _pool)


def _pool(session: Session) -> None:
    constraints, records = session.problem.constraints, session.records()
    graph = constraints.graph
    subproblem, core = Subproblem.whole(constraints), cores_in(records)
    if session.problem.objective.allows_uncolored:
        subproblem, core = subproblem_of(session.problem, records), []
    elif session.options.core or graph.n > MASTER_LIMIT:
        subproblem, core = reduced_subproblem(constraints, records)
    elif core:
        subproblem = subproblem_of(session.problem, records)
    pool = build_pool(graph, subproblem, records, session.options.max_columns)
    session.write(*core, *(Column(subproblem.lift(c.vertices), c.source) for c in pool.columns()))
    within = f" in a core of {counted(subproblem.graph.n, 'vertex')}" if core else ""
    session.progress.summary(f"{counted(len(pool), 'column')}{within}")
