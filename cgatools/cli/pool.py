"""cga-pool: merges colorings and columns into a pool."""

from __future__ import annotations

from cgatools.cli.options import Parser, whole
from cgatools.cli.session import Session, run
from cgatools.colgen.inputs import build_pool, cores_in, reduced_subproblem, subproblem_of
from cgatools.colgen.stop import MASTER_LIMIT
from cgatools.colgen.subproblem import Subproblem
from cgatools.errors import counted
from cgatools.records.types import Column


def main() -> None:
    parser = Parser(
        "cga-pool",
        "Merge colorings and columns into stable, maximal, distinct columns that cover the graph.",
        "colorings, columns, a master and duals",
        "G=instances/queen6_6.col; cga-color $G | cga-pool $G -o pool.jsonl",
        is_filter=True,
    )
    parser.add_argument(
        "--max-columns",
        type=whole(1),
        metavar="N",
        help="keep the N heaviest by the duals, but always the master's support and a cover",
    )
    parser.add_argument(
        "--core",
        action="store_true",
        help="keep only the vertices that could raise the best bound given; large graphs always do",
    )
    run(parser, _pool)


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
    within = f" in a core of {subproblem.graph.n} vertices" if core else ""
    session.progress.summary(f"{counted(len(pool), 'column')}{within}")
