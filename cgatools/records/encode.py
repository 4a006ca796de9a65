"""Records to JSON, under the user's vertex names."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from cgatools.arrays import Ints
from cgatools.graph.anchors import anchored_names
from cgatools.graph.coloring import classes_by_color, classes_of, count_conflicts
from cgatools.graph.multicoloring import Multicoloring
from cgatools.graph.names import Name
from cgatools.problem.objective import Cost
from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.records.costs import encode_certificate, written_cost
from cgatools.records.fields import Json


def to_line(fields: Json) -> str:
    """Return one line of JSON. It is ASCII, so no name can act on a terminal."""
    return json.dumps(fields, separators=(",", ":"), allow_nan=False) + "\n"


def coloring_record(problem: Problem, colors: Ints, source: str) -> t.Coloring:
    """Return the record of a coloring. Under rules, each class keeps its color's place."""
    k = problem.minimized.k if problem.minimized else 0
    classes = classes_of(colors) if problem.is_plain else classes_by_color(colors, k)
    conflicts = count_conflicts(problem.graph, colors)
    return t.Coloring(len(classes), conflicts, classes, source, problem.cost(classes))


def encode(record: t.Record, problem: Problem) -> Json:
    """Return the record's fields. No coloring gets past here without being verified."""
    names = problem.graph.names
    fields: Json
    match record:
        case t.Coloring():
            _verify(problem, record.classes, record.colors, record.conflicts)
            fields = vars(record) | {"classes": _all_named(record.classes, names)}
            del fields["cost"]
            fields |= _priced(problem, record.classes, record.cost) if problem.minimized else {}
        case t.Column():
            fields = {"vertices": _named(record.vertices, names), "source": record.source}
        case t.Core():
            fields = {"k": record.k, "vertices": _named(record.vertices, names)}
        case t.Master():
            fields = {k: v for k, v in vars(record).items() if v or k != "core"}
            fields["support"] = _support(record.support, names)
        case t.Duals():
            fields = vars(record) | {"values": [[names[v], y] for v, y in record.values]}
        case t.Pricing():
            fields = {k: v for k, v in vars(record).items() if v is not None or k == "farley"}
            if steadied := record.steadied:
                fields["steadied"] = {
                    "objective": steadied.objective,
                    "support": _support(steadied.support, names),
                    "duals": [[names[v], y] for v, y in steadied.duals],
                }
        case t.Generation():
            fields = asdict(record)
        case t.Bound():
            fields = _bound(record, names)
        case t.CostBound():
            claim = {
                "least_cost": written_cost(record.least_cost, problem),
                "method": record.method,
            }
            proof = encode_certificate(record, problem, lambda inner: _bound(inner, names))
            return {"type": "bound"} | claim | proof
        case t.Result() if problem.minimized:
            fields = _cost_result(record, problem, problem.minimized)
        case t.Result():
            extras = ("answer", "k", "reason", "cost", "least_cost")
            fields = {k: v for k, v in vars(record).items() if v is not None or k not in extras}
            if record.classes is not None:
                _verify(problem, record.classes, record.upper, 0)
                fields["classes"] = _all_named(record.classes, names)
    return {"type": type(record).__name__.lower()} | fields


def _priced(problem: Problem, classes: list[list[int]], cost: int | None) -> Json:
    if cost != problem.cost(classes):
        raise AssertionError("refusing to write a coloring that does not cost what it claims to")
    uncolored = np.arange(problem.graph.n).repeat(problem.missing(classes)).tolist()
    return {
        "uncolored": _named(uncolored, problem.graph.names),
        "cost": written_cost(cost, problem),
    }


def _cost_result(result: t.Result, problem: Problem, objective: Cost) -> Json:
    fields: Json = {
        "status": result.status,
        "minimize": objective.name,
        "colors": objective.k,
        "cost": None,
        "least_cost": written_cost(result.least_cost or 0, problem),
        "classes": None,
        "uncolored": None,
    }
    if (classes := result.classes) is not None:
        _verify(problem, classes, objective.k, None)
        fields |= _priced(problem, classes, result.cost)
        fields["classes"] = _all_named(classes, problem.graph.names)
    return fields | ({"reason": result.reason} if result.reason else {})


def encode_node(node: t.Branch | t.Weights, names: Sequence[Name]) -> Json:
    if isinstance(node, t.Branch):
        return {"branch": [names[node.u], names[node.v]]}
    return _certificate(node, names)


def _named(vertices: Sequence[int], names: Sequence[Name]) -> list[Name]:
    return [names[v] for v in vertices]


def _all_named(classes: list[list[int]], names: Sequence[Name]) -> list[list[Name]]:
    name = list(names).__getitem__  # Far quicker than a range, which makes each number anew.
    return [[*map(name, members)] for members in classes]


def _support(support: list[tuple[list[int], float]], names: Sequence[Name]) -> list[Json]:
    return [{"vertices": _named(members, names), "value": x} for members, x in support]


def _bound(bound: t.Bound, names: Sequence[Name]) -> Json:
    return {"lower": bound.lower, "method": bound.method} | _certificate(bound.certificate, names)


def _certificate(certificate: t.Certificate | None, names: Sequence[Name]) -> Json:
    match certificate:
        case None:
            return {"certificate": None}
        case t.Clique(vertices):
            return {"clique": _named(vertices, names)}
        case t.Weights(weights, heaviest, capped):
            fields = {"weights": [[names[v], w] for v, w in weights], "heaviest": heaviest}
            return fields | ({"capped": True} if capped else {})
        case t.Exhaustion(vertices):
            return {"vertices": _named(vertices, names)}
        case t.Span(widths):
            return {"widths": [[names[v], width] for v, width in widths]}
        case t.Banded(gap, bound):
            return {"gap": gap, "bound": _bound(bound, names)}
        case t.Anchored(colors, bound):
            inner = _bound(bound, anchored_names(names, colors))
            return {"colors": [color + 1 for color in colors], "bound": inner}
        case t.Mycielski(clique, steps):
            named_steps = [
                {"apex": names[step.apex], "shadows": [_named(p, names) for p in step.shadows]}
                for step in steps
            ]
            return {"clique": _named(clique, names), "steps": named_steps}
        case t.Enumeration(weights, cliques):
            return _certificate(weights, names) | {"cliques": [_named(q, names) for q in cliques]}
        case t.Tree(vertices, nodes, file):
            tree = {"proof": file} if file else {"tree": [encode_node(n, names) for n in nodes]}
            return {"vertices": _named(vertices, names)} | tree
        case t.Refutation(vertices, clique, encoding, file, cliques):
            return {
                "vertices": _named(vertices, names),
                "fixed": clique,
                "cliques": [_named(members, names) for members in cliques],
                "encoding": encoding,
                "proof": file,
            }


def _verify(
    problem: Problem, classes: list[list[int]], count: int | None, conflicts: int | None
) -> None:
    objective, missing, found = (
        problem.objective,
        problem.missing(classes),
        problem.conflicts(classes),
    )
    several = "demands" in problem.constraints.kinds
    disjoint = count == len(classes) and not (several and Multicoloring(classes).repeats())
    whole = missing.min(initial=0) >= 0 and (objective.allows_uncolored or not missing.any())
    counts = problem.minimized is None or objective.allows_clashes or not found
    if not (disjoint and whole and counts and conflicts in (None, found)):
        raise AssertionError("refusing to write a coloring that is not what it claims to be")
    if fault := problem.broken_by(classes):
        raise AssertionError(f"refusing to write a coloring that {fault}")
