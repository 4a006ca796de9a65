"""The certificates that prove a least cost, and their JSON."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from cgatools.errors import counted
from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.records.fields import (
    Json,
    Malformed,
    count,
    flag,
    list_of,
    number,
    optional,
    required,
)

if TYPE_CHECKING:
    from cgatools.records.decode import Decoder


def written_cost(cost: int, problem: Problem) -> int | float:
    """Return a cost in the user's own units."""
    return _written(cost, problem.objective.scale(problem))


def in_words(coloring: t.Coloring, problem: Problem) -> str:
    """Return how good a coloring is: "5 colors", or "a cost of 12"."""
    if problem.minimized:
        return f"a cost of {written_cost(coloring.cost, problem)}"
    return counted(coloring.colors, "color")


def scaled_cost(written: float, problem: Problem) -> int:
    return _amount(problem.objective.scale(problem))(written)


def encode_certificate(
    bound: t.CostBound, problem: Problem, encode_bound: Callable[[t.Bound], Json]
) -> Json:
    def part_fields(part: t.CostlyPart) -> Json:
        return {
            "vertices": [problem.graph.names[v] for v in part.vertices],
            "share": _written(part.share, problem.edges.scale),
            "cost": written_cost(part.cost, problem),
        } | ({"bound": encode_bound(part.bound)} if part.bound else {})

    match bound.certificate:
        case None:
            return {"certificate": None}
        case t.Parts(parts):
            return {"parts": list(map(part_fields, parts))}
        case t.EvenLoads(loads):
            return {"loads": [_written(load, problem.scale) for load in loads]}
        case t.Uncovered(weights, scale):
            fields = encode_bound(t.Bound.of_weights(weights))
            del fields["lower"]
            return fields | {"scale": scale}
        case t.BestCases() | t.FullSearch():
            return {}


def decode_certificate(
    method: str, fields: Json, problem: Problem, decoder: Decoder
) -> t.CostCertificate | None:
    def part(fields: Json) -> t.CostlyPart:
        return t.CostlyPart(
            required(fields, "vertices", list_of(decoder.vertex)),
            required(fields, "share", _amount(problem.edges.scale)),
            required(fields, "cost", _amount(problem.objective.scale(problem))),
            optional(fields, "bound", decoder.bound),
        )

    if "certificate" in fields and fields["certificate"] is None:
        return None
    match method:
        case "parts":
            return t.Parts(required(fields, "parts", list_of(part)))
        case "weights":
            weights = replace(
                decoder.weights(fields), capped=bool(optional(fields, "capped", flag))
            )
            if (scale := required(fields, "scale", count)) == 0:
                raise Malformed('"scale" must be at least 1')
            return t.Uncovered(weights, scale)
        case "people":
            return t.BestCases()
        case "loads":
            return t.EvenLoads(required(fields, "loads", list_of(_amount(problem.scale))))
        case "search":
            return t.FullSearch()
    return None


def _written(whole: int, scale: int) -> int | float:
    return whole // scale if whole % scale == 0 else whole / scale


def _amount(scale: int) -> Callable[[object], int]:
    """Return the reader of a number in the user's units, which makes it whole."""

    def read(value: object) -> int:
        if (written := number(value)) < 0:
            raise Malformed(f"{written:.15g} is negative")
        return round(Fraction(written) * scale)

    return read
