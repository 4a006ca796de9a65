"""JSON to records. This checks shapes and names; whether a claim is true is the checker's job."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from cgatools.errors import excerpt
from cgatools.graph.anchors import anchored_names
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.records.costs import decode_certificate, scaled_cost
from cgatools.records.fields import (
    Json,
    Malformed,
    count,
    flag,
    items,
    list_of,
    mapping,
    number,
    optional,
    required,
    text,
)

T = TypeVar("T")


class Decoder:
    """Reads the records of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._graph = problem, problem.graph

    def record(self, fields: Json) -> t.Record | None:
        """Return the record, or None if its type is unknown."""
        match fields.get("type"):
            case "coloring" | "result" if self._problem.minimized:
                return self._priced(fields, self._problem.minimized.k)
            case "bound" if "least_cost" in fields:
                if not self._problem.minimized:
                    raise Malformed(
                        'a "least_cost" is of a problem with --minimize, and none is given'
                    )
                method = required(fields, "method", text)
                least = scaled_cost(required(fields, "least_cost", number), self._problem)
                proof = decode_certificate(method, fields, self._problem, self)
                return t.CostBound(least, method, proof)
            case "column":
                return t.Column(required(fields, "vertices", self._vertices), _source(fields))
            case "coloring":
                classes = required(fields, "classes", list_of(self._vertices))
                colors = count(fields.get("colors", len(classes)))
                conflicts = count(fields.get("conflicts", 0))
                cost = self._problem.cost(classes)
                return t.Coloring(colors, conflicts, classes, _source(fields), cost)
            case "master":
                support = required(fields, "support", list_of(self._valued_column))
                columns = count(fields.get("columns", len(support)))
                core = bool(optional(fields, "core", flag))
                return t.Master(required(fields, "objective", number), columns, support, core)
            case "core":
                vertices = sorted(set(required(fields, "vertices", self._vertices)))
                return t.Core(required(fields, "k", count), vertices)
            case "duals":
                values = required(fields, "values", self._pairs(number))
                return t.Duals(number(fields.get("objective", sum(y for _, y in values))), values)
            case "pricing":
                return t.Pricing(
                    required(fields, "columns", count),
                    required(fields, "best_weight", number),
                    required(fields, "exact", flag),
                    optional(fields, "farley", number),
                    optional(fields, "k", count),
                    optional(fields, "conflicts", count),
                    optional(fields, "work", number),
                    optional(fields, "steadied", self._steadied),
                )
            case "generation":
                return t.Generation(
                    required(fields, "k", count),
                    required(fields, "generation", count),
                    required(fields, "alpha", number),
                    required(fields, "population", count),
                    required(fields, "best", count),
                )
            case "bound":
                bound, problem = self.bound(fields), self._problem
                return bound if problem.is_plain else bound.under(problem.constraints.demands.item)
            case "result":
                return t.Result(
                    required(fields, "status", text),
                    required(fields, "lower", count),
                    optional(fields, "upper", count),
                    optional(fields, "fractional", number),
                    optional(fields, "classes", list_of(self._vertices)),
                    optional(fields, "answer", text),
                    optional(fields, "k", count),
                )
        return None

    def _priced(self, fields: Json, k: int) -> t.Coloring | t.Result:
        """Return a coloring or a result under ``--minimize``. What it does not claim is counted."""
        problem, is_result = self._problem, fields["type"] == "result"
        read = optional if is_result else required
        cost = optional(fields, "cost", lambda value: scaled_cost(number(value), problem))
        conflicts, colors = optional(fields, "conflicts", count), None
        if (classes := read(fields, "classes", list_of(self._vertices))) is not None:
            colors = count(fields.get("colors", len(classes))) + max(0, k - len(classes))
            classes += [[] for _ in range(k - len(classes))]
            lacking = np.arange(self._graph.n).repeat(np.maximum(problem.missing(classes), 0))
            left = optional(fields, "uncolored", self._vertices)
            if left is not None and sorted(left) != lacking.tolist():
                raise Malformed('"uncolored" must list just the vertices that are in no class')
            cost = problem.cost(classes) if cost is None else cost
            conflicts = problem.conflicts(classes) if conflicts is None else conflicts
        if not is_result:
            return t.Coloring(
                colors or 0, conflicts or 0, classes or [], _source(fields), cost or 0
            )
        least = scaled_cost(optional(fields, "least_cost", number) or 0, problem)
        status = required(fields, "status", text)
        return t.Result(status, 0, colors, None, classes, cost=cost, least_cost=least)

    def node(self, fields: Any) -> t.Branch | t.Weights:
        """Return a node of a branching tree."""
        if "branch" not in mapping(fields):
            return self.weights(fields)
        return t.Branch(*self._pair(fields["branch"], self.vertex))

    def bound(self, fields: Json) -> t.Bound:
        lower, method = required(fields, "lower", count), required(fields, "method", text)
        return t.Bound(lower, method, self._certificate(method, fields))

    def _anchored(self, fields: Json) -> t.Anchored:
        if self._problem.is_plain:
            raise Malformed("an anchored bound is of a graph with rules, and none are given")
        colors = [color - 1 for color in required(fields, "colors", list_of(count))]
        names = anchored_names(self._graph.names, colors)
        inner = Decoder(Problem(Graph.from_edges(len(names), [], [], names)))
        return t.Anchored(colors, inner.bound(required(fields, "bound", mapping)))

    def _banded(self, fields: Json) -> t.Banded:
        if self._problem.is_plain:
            raise Malformed("a bound by bands is of a graph with gaps, and none are given")
        inner = Decoder(Problem(self._graph)).bound(required(fields, "bound", mapping))
        return t.Banded(required(fields, "gap", count), inner)

    def _certificate(self, method: str, fields: Json) -> t.Certificate | None:
        if "certificate" in fields and fields["certificate"] is None:
            return None
        match method:
            case "clique":
                return t.Clique(required(fields, "clique", self._vertices))
            case "weights":
                return replace(self.weights(fields), capped=bool(optional(fields, "capped", flag)))
            case "exhaustion":
                return t.Exhaustion(required(fields, "vertices", self._vertices))
            case "span":
                return t.Span(required(fields, "widths", self._pairs(count)))
            case "bands":
                return self._banded(fields)
            case "anchored":
                return self._anchored(fields)
            case "mycielski":
                steps = required(fields, "steps", list_of(self._step))
                return t.Mycielski(required(fields, "clique", self._vertices), steps)
            case "branching":
                vertices = required(fields, "vertices", self._vertices)
                if "proof" in fields:
                    return t.Tree(vertices, file=text(fields["proof"]))
                return t.Tree(vertices, required(fields, "tree", list_of(self.node)))
            case "enumeration":
                cliques = optional(fields, "cliques", list_of(self._vertices)) or []
                return t.Enumeration(self.weights(fields), cliques)
            case "sat":
                return t.Refutation(
                    required(fields, "vertices", self._vertices),
                    required(fields, "fixed", count),
                    required(fields, "encoding", text),
                    required(fields, "proof", text),
                    optional(fields, "cliques", list_of(self._vertices)) or [],
                )
        return None

    def weights(self, fields: Json) -> t.Weights:
        heaviest = required(fields, "heaviest", count)
        if heaviest == 0:
            raise Malformed('"heaviest" must be at least 1')
        return t.Weights(required(fields, "weights", self._pairs(count)), heaviest)

    def _steadied(self, fields: Any) -> t.StabilizedMaster:
        return t.StabilizedMaster(
            required(fields, "objective", number),
            required(fields, "support", list_of(self._valued_column)),
            required(fields, "duals", self._pairs(number)),
        )

    def _step(self, fields: Any) -> t.MycielskiStep:
        shadows = required(fields, "shadows", self._pairs(self.vertex))
        return t.MycielskiStep(required(fields, "apex", self.vertex), shadows)

    def _valued_column(self, fields: Any) -> tuple[list[int], float]:
        return required(fields, "vertices", self._vertices), required(fields, "value", number)

    def _pair(self, value: Any, read: Callable[[Any], T]) -> tuple[int, T]:
        if len(items(value)) != 2:
            raise Malformed(f"{excerpt(value)} is not a pair")
        return self.vertex(value[0]), read(value[1])

    def _pairs(self, read: Callable[[Any], T]) -> Callable[[Any], list[tuple[int, T]]]:
        return list_of(lambda value: self._pair(value, read))

    def _vertices(self, value: Any) -> list[int]:
        # The types matter: to a dict, true and 1.0 are both the key 1.
        if set(map(type, items(value))) <= {int, str}:
            try:
                return list(map(self._graph.index.__getitem__, value))
            except KeyError:
                pass
        return [self.vertex(name) for name in value]

    def vertex(self, name: Any) -> int:
        index, names = self._graph.index, self._graph.names
        pair = type(name) is list and set(map(type, name)) <= {int, str}
        if (pair or type(name) in (int, str)) and (key := tuple(name) if pair else name) in index:
            return index[key]
        span = isinstance(names, range) and len(names) > 0
        hint = f" (vertices are {names[0]}..{names[-1]})" if span else ""
        raise Malformed(
            f"vertex {excerpt(name)} is not in the graph{hint}; "
            "were these records made for another graph?"
        )


def _source(fields: Json) -> str:
    return optional(fields, "source", text) or "user"
