"""cga-solve: the chromatic number, with a certificate."""

from __future__ import annotations

import math
import os
from collections import Counter
from contextlib import nullcontext
from dataclasses import replace
from typing import BinaryIO, TypeVar

from cgatools.budget import SECOND, Budget
from cgatools.cli.methods import add_method_options, show_accounts
from cgatools.cli.options import Parser, printing
from cgatools.cli.session import Session, run
from cgatools.colgen.board import Board
from cgatools.errors import counted
from cgatools.records.encode import encode, to_line
from cgatools.records.files import replacing
from cgatools.records.types import (
    Anchored,
    Banded,
    Bound,
    Coloring,
    Located,
    Record,
    Refutation,
    Result,
    Tree,
)
from cgatools.report.costs import cost_so_far
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options, State
from cgatools.solver.solve import DEFAULT_SECONDS, solve

R = TypeVar("R", bound=Record)
_CHECK_EFFORT = 600


def _makefile(_: object) -> str:
    from cgatools.pipeline import makefile_text

    return makefile_text()


def make_parser() -> Parser:
    parser = Parser(
        "cga-solve",
        "Color a graph with as few colors as possible, and prove how many it needs. Write the "
        "answer as records, which cga-show displays and cga-check verifies.",
        "records of an earlier run, to check and go on from",
        "G=instances/exams.xlsx; cga-solve $G -o answer.jsonl\ncga-show $G answer.jsonl",
        "--time-limit -k --minimize --palette --preset --capacity --items --format --proof -o",
    )
    add = parser.add
    parser.options["--time-limit"].default = f"{DEFAULT_SECONDS:g}"
    parser.add_colors("answer whether K colors are enough")
    goals = parser.add_mutually_exclusive_group()
    for goal, meaning in (
        ("root", "stop at the fractional chromatic number, rounded up"),
        ("fractional", "stop at the fractional chromatic number itself"),
    ):
        add(f"--{goal}", meaning, within=goals, dest="goal", action="store_const", const=goal)
    add(
        "--proof",
        "keep large proofs in this folder, for cga-check",
        "Without it, a bound from SAT or from a large branching tree has no certificate",
        metavar="DIR",
    )
    add(
        "--relative",
        "record the proofs' paths from the folder of -o",
        "The two can then be moved together",
    )
    add("--pool", "write the last stable sets and duals to this file", metavar="FILE")
    parser.add_effort("stop at the time limit")
    add_method_options(parser)
    add(
        "--print-makefile",
        "print the Makefile of the pipeline",
        action=printing(_makefile),
        nargs=0,
    )
    return parser


def main() -> None:
    run(make_parser(), _with_pool)


def _with_pool(session: Session) -> None:
    path = session.options.pool
    with nullcontext() if path is None else replacing(path) as pool:
        _solve_all(session, pool)


def _solve_all(session: Session, pool: BinaryIO | None) -> None:
    """Solve each graph in the file: most hold one, a graph6 stream many."""
    options = session.options
    if options.proof is not None:
        os.makedirs(options.proof, exist_ok=True)
    statuses: Counter[str] = Counter()
    summary = "no graph"
    for _ in session.graphs():
        earlier = session.records()
        budget = session.start(seconds=math.inf if options.effort else DEFAULT_SECONDS)
        if statuses and budget.halted:
            session.progress.warn(
                f"warning: the time limit struck after {counted(statuses.total(), 'graph')}"
            )
            break
        state = _solve(session, earlier, budget)
        board = state.board
        result = session.result(board.standing, options.colors)
        session.write(result)
        if pool is not None:
            _write_pool(session, state, pool)
        statuses[result.status] += 1
        summary = _describe(board, result)
        session.finish()
        if session.signal is not None:
            break
    if statuses.total() > 1:
        summary = f"{statuses.total()} graphs, {statuses['optimal']} colored optimally"
    session.progress.summary(summary)


def _solve(session: Session, earlier: list[Located], budget: Budget) -> State:
    options = session.options
    written: list[Record] = []

    def report(record: Record) -> None:
        session.write(_placed(session, record))
        written.append(record)
        del written[:-8]
        least, upper = counted(board.lower, "color"), board.standing.upper
        most = "" if upper is None else f", at most {upper:,}"
        costs = board.problem.minimized and cost_so_far(board.problem, board.standing)
        session.progress.update(costs or f"at least {least}{most}")

    if options.goal and session.problem.minimized:
        session.parser.error(f"--{options.goal} is about the number of colors, not about a cost")
    board = Board(session.problem, report, options.colors)
    by_work = options.effort is not None
    settings = Options(
        Goal(options.goal or Goal.CHROMATIC),
        options.seed,
        options.threads,
        options.methods,
        lockstep=by_work,
        widen=not by_work,
        proof_folder=options.proof,
        warn=lambda message: session.progress.warn(f"warning: {message}"),
    )
    state = State(board, settings)
    if earlier:
        _resume(session, state, earlier, budget)
    show_accounts(session, solve(state, budget))
    if options.proof is not None and board.standing.bound.certificate is None:
        session.progress.warn(f"warning: {options.proof}: the proof could not be saved whole")
    closing = [record for record in board.standing.evidence() if not isinstance(record, Coloring)]
    master = board.standing.master
    if settings.goal.ends_with_lp and master is not None and master not in closing:
        closing = [master, *closing]
    fresh = [record for record in closing if record not in written]
    session.write_all(_placed(session, record) for record in fresh if board.graph.n)
    return state


def _resume(session: Session, state: State, earlier: list[Located], budget: Budget) -> None:
    from cgatools.check.claims import check_records
    from cgatools.colgen.inputs import cores_in, subproblem_of, warm_start_of
    from cgatools.colgen.stop import MASTER_LIMIT

    options, graph = session.options, session.problem.constraints.graph
    checking = budget.fraction(0.5)
    if options.effort:  # What a check costs depends on the threads, so it is counted apart.
        checking = Budget(_CHECK_EFFORT * SECOND, budget.deadline, until=lambda: budget.halted)
    claims = [located for located in earlier if not located.is_start]
    findings = check_records(session.problem, claims, checking, options.threads, options.proof)
    for warning in findings.warnings:
        session.progress.warn(f"warning: {warning}")
    state.board.add_verified(findings.standing.evidence())
    for start in earlier:
        if start.is_start and isinstance(start.record, Coloring):
            state.board.add_start_classes(start.record.classes)
    if graph.n <= MASTER_LIMIT or cores_in(earlier):
        state.warm_start = warm_start_of(graph, subproblem_of(session.problem, earlier), earlier)


def _placed(session: Session, record: R) -> R:
    """Return the record, with the path of its proof as ``--relative`` wants it."""
    options = session.options
    if options.relative and options.proof is not None and isinstance(record, Bound):
        proof = record.certificate
        if isinstance(proof, Anchored | Banded):
            inner = _placed(session, proof.bound)
            return replace(record, certificate=replace(proof, bound=inner))
        if isinstance(proof, Tree | Refutation) and proof.file:
            path = os.path.join(options.proof, os.path.basename(proof.file))
            file = os.path.relpath(path, os.path.dirname(options.output or "") or os.curdir)
            return replace(record, certificate=replace(proof, file=file))
    return record


def _write_pool(session: Session, state: State, stream: BinaryIO) -> None:
    from cgatools.colgen.outputs import pool_records

    records = pool_records(state.board, state.warm_start)
    for fields in (session.header, *(encode(record, session.problem) for record in records)):
        stream.write(to_line(fields).encode())


def _describe(board: Board, result: Result) -> str:
    bound, master = board.standing.bound, board.standing.master
    kept = "" if bound.certificate else ", no certificate: see --proof"
    if result.status == "infeasible":
        return f"infeasible{kept}: {result.reason}"
    if board.problem.minimized:
        return f"{cost_so_far(board.problem, board.standing)}: {result.status}"
    found = "no coloring found" if result.upper is None else counted(result.upper, "color")
    parts = [found, f"lower bound {result.lower} ({bound.method}{kept})"]
    if result.fractional is not None and result.fractional != result.upper:
        parts.append(f"fractional {result.fractional:.7g}")
    elif master is not None and result.fractional is None:
        parts.append(f"master at {master.objective:.4f}")
    answer = "" if result.k is None else f"; {counted(result.k, 'color')}: {result.answer}"
    return f"{', '.join(parts)}: {result.status}{answer}"
