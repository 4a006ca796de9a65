"""The certificates that prove a least cost, and their JSON."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.records.fields import Json

if TYPE_CHECKING:
    from cgatools.records.decode import Decoder


def written_cost(cost: int, problem: Problem) -> int | float:
    """Return a cost in the user's own units."""
    scale = problem.objective.scale(problem)
    return cost // scale if cost % scale == 0 else cost / scale


def scaled_cost(written: float, problem: Problem) -> int:
    return round(Fraction(written) * problem.objective.scale(problem))


def encode_certificate(bound: t.CostBound, problem: Problem) -> Json:
    return {"certificate": None}


def decode_certificate(method: str, fields: Json, decoder: Decoder) -> t.CostCertificate | None:
    return None
