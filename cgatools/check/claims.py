"""Checks every claim in a list of records, and keeps the best that it verified."""

from __future__ import annotations

import math
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.check.bounds import ProofFiles, check_bound
from cgatools.check.least_cost import check_cost_bound
from cgatools.check.results import check_result, coloring_of, require_cost_room, require_room
from cgatools.check.rules import Model, first_overfull
from cgatools.check.sets import check_coloring, check_master, first_unstable
from cgatools.check.timetables import why_it_fails
from cgatools.check.verdicts import Refuted, Unfinished, Unverified
from cgatools.errors import InputError
from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.records.standing import Standing

ROUNDS = (200 * MILLISECOND, 10 * SECOND, math.inf)
"""The work that a bound gets at each try, so that a hopeless one cannot starve the others."""


@dataclass
class Findings:
    """The best verified claims, a count by record type, and a line for each one not verified."""

    standing: Standing = field(default_factory=Standing)
    verified: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)


def check_records(
    problem: Problem,
    records: Sequence[t.Located],
    budget: Budget,
    threads: int = 1,
    proof_folder: str | None = None,
) -> Findings:
    """Return what the records prove. A false claim raises ``InputError``.

    Colorings, columns, masters and cliques take one pass, and are checked whatever the budget.
    """
    model = Model.of(problem)
    findings = Findings(Standing.of(problem, model.max_colors))
    _check_columns(model, records, findings)
    last_starts = {at.file: at for at in records if at.is_start}
    for at in records:
        if isinstance(at.record, t.Coloring):
            if at.is_start and (fault := why_it_fails(problem, at.record.classes)):
                if at is last_starts[at.file]:
                    raise InputError(f"this coloring {fault}", at.file, at.line or None)
                continue  # An earlier search wrote it on its way down.
            with _judging(at, findings):
                check_coloring(model, at.record)
                findings.standing.add(at.record)
        elif isinstance(at.record, t.Master):
            with _judging(at, findings):
                findings.standing.add(check_master(model, at.record))
    results = [(at, at.record) for at in records if isinstance(at.record, t.Result)]
    for at, result in results:
        if coloring := coloring_of(problem, result):
            try:
                check_coloring(model, coloring)
            except Refuted as flaw:
                raise _false(at, flaw) from None
            findings.standing.add(coloring)
    _check_bounds(model, _distinct_bounds(records, proof_folder), budget, threads, findings)
    cost_bounds = {
        repr(at.record): (at, at.record) for at in records if isinstance(at.record, t.CostBound)
    }
    for at, cost_bound in sorted(cost_bounds.values(), key=lambda claim: -claim[1].least_cost):
        with _judging(at, findings):
            require_cost_room(cost_bound.least_cost, findings.standing)
            proofs = ProofFiles(proof_folder, os.path.dirname(at.file))
            check_cost_bound(model, cost_bound, budget, threads, proofs)
            findings.standing.add(cost_bound)
    for at, result in results:
        with _judging(at, findings):
            check_result(result, findings.standing)
    return findings


def _kind(at: t.Located) -> str:
    return type(at.record).__name__.lower().removeprefix("cost")


def _false(at: t.Located, flaw: object) -> InputError:
    return InputError(f"false {_kind(at)}: {flaw}", at.file, at.line)


@contextmanager
def _judging(at: t.Located, findings: Findings) -> Iterator[None]:
    """Record how the check of one claim ends."""
    try:
        yield
    except Refuted as flaw:
        raise _false(at, flaw) from None
    except Unverified as gap:
        claim = f"bound of {at.record.lower}" if isinstance(at.record, t.Bound) else _kind(at)
        findings.warnings.append(f"{at.file}:{at.line}: {claim} not verified: {gap}")
    else:
        findings.verified[_kind(at)] += 1


def _check_columns(model: Model, records: Sequence[t.Located], findings: Findings) -> None:
    columns = [(at, at.record.vertices) for at in records if isinstance(at.record, t.Column)]
    sets = [vertices for _, vertices in columns]
    if flaw := first_unstable(model.graph, sets) or first_overfull(model, sets):
        raise _false(columns[flaw[0]][0], f"it {flaw[1]}")
    findings.verified += Counter(column=len(columns))


_BoundClaim = tuple[t.Located, t.Bound, ProofFiles]


def _distinct_bounds(records: Sequence[t.Located], proof_folder: str | None) -> list[_BoundClaim]:
    """Return each claim once, the strongest first."""
    claims: dict[tuple[str, ProofFiles | None], _BoundClaim] = {}
    for at in records:
        if isinstance(bound := at.record, t.Bound):
            proofs = ProofFiles(proof_folder, os.path.dirname(at.file))
            place = proofs if getattr(bound.certificate, "file", None) else None
            claims.setdefault((repr(bound), place), (at, bound, proofs))
    return sorted(claims.values(), key=lambda claim: (-claim[1].lower, -claim[1].ratio))


def _check_bounds(
    model: Model, claims: list[_BoundClaim], budget: Budget, threads: int, findings: Findings
) -> None:
    for work in ROUNDS:
        waiting, claims = claims, []
        for claim in waiting:
            at, bound, proofs = claim
            last_try = work == math.inf or (claim is waiting[-1] and not claims)
            part = budget if last_try else budget.part(work)
            gap = None
            try:
                check_bound(model, bound, part, threads, proofs)
            except (Refuted, Unverified) as verdict:
                gap = verdict
            if isinstance(gap, Unfinished) and not last_try and not budget.exhausted:
                claims.append(claim)
                continue
            with _judging(at, findings):
                if isinstance(gap, Unverified):
                    require_room(bound.lower, findings.standing)
                if gap is not None:
                    raise gap
                findings.standing.add(bound.under(model.demand))
