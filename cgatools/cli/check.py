"""cga-check: verifies records, and writes the result that they prove."""

from __future__ import annotations

from cgatools.check.claims import Findings, check_records
from cgatools.cli.options import Parser
from cgatools.cli.session import Session, run
from cgatools.errors import counted
from cgatools.problem.problem import Problem
from cgatools.records.types import Result
from cgatools.report.costs import cost_so_far

EFFORT = 600
"""Seconds' worth of counted work, when there is no time limit."""


def check(session: Session) -> None:
    options = session.options
    records = session.records()
    budget = session.start(EFFORT)
    session.progress.update(f"checking {counted(len(records), 'record')}")
    findings = check_records(session.problem, records, budget, options.threads, options.proof)
    for warning in findings.warnings:
        session.progress.warn(f"warning: {warning}")
    result = session.result(findings.standing)
    session.write(*findings.standing.evidence(), result)
    session.progress.summary(_tally(findings))
    session.progress.summary(
        f"{session.graph_file.name}: {_outcome(session.problem, findings, result)}"
    )


def _tally(findings: Findings) -> str:
    verified = ", ".join(counted(count, kind) for kind, count in findings.verified.items())
    gaps = f"; {counted(len(findings.warnings), 'claim')} not verified" * bool(findings.warnings)
    return f"verified {verified or 'nothing'}{gaps}"


def _outcome(problem: Problem, findings: Findings, result: Result) -> str:
    if result.status == "infeasible":
        return f"infeasible: {result.reason}"
    standing = findings.standing
    if problem.minimized:
        return f"{cost_so_far(problem, standing)}: {result.status}"
    parts = ["no legal coloring" if result.upper is None else counted(result.upper, "color")]
    method = f" ({standing.bound.method})" if result.lower else ""
    parts.append(f"lower bound {result.lower}{method}")
    if result.fractional is not None:
        parts.append(f"fractional {result.fractional:.7g}")
    return f"{', '.join(parts)}: {result.status}"


def make_parser() -> Parser:
    parser = Parser(
        "cga-check",
        "Verify each coloring and bound, with code that the solver does not share. Write the best "
        "of them, and the result that they prove. A false claim ends in exit status 1. A claim "
        "that cannot be checked gets a warning and does not count.",
        "the records to check",
        "G=instances/myciel3.col; cga-solve $G | cga-check $G -o result.jsonl",
        "--proof --time-limit --threads -o --quiet",
        is_filter=True,
    )
    parser.add(
        "--proof",
        "look for proof files in this folder",
        unset="where the records say",
        metavar="DIR",
    )
    parser.options["--time-limit"].default = f"about {EFFORT} seconds' worth of work"
    return parser


def main() -> None:
    run(make_parser(), check)
