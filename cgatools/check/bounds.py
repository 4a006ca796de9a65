"""Sends each ``bound`` to the check for its kind of certificate."""

from __future__ import annotations

import os
from dataclasses import dataclass

from cgatools.budget import Budget
from cgatools.check.anchored import anchored_graph
from cgatools.check.enumeration import check_enumeration
from cgatools.check.exhaustion import check_exhaustion
from cgatools.check.gaps import check_bands, check_order_refutation, check_span
from cgatools.check.mycielski import check_mycielski
from cgatools.check.rules import Model, classes_to_prove
from cgatools.check.sat import check_refutation
from cgatools.check.sets import check_clique
from cgatools.check.tree import check_tree, read_nodes
from cgatools.check.verdicts import Refuted, Unverified
from cgatools.check.weights import check_weights, exceeds_capacities
from cgatools.errors import excerpt
from cgatools.problem.problem import Problem
from cgatools.records.types import (
    Anchored,
    Banded,
    Bound,
    Clique,
    Enumeration,
    Exhaustion,
    Mycielski,
    Refutation,
    Span,
    Tree,
    Weights,
)


@dataclass(frozen=True)
class ProofFiles:
    """Where proof files are: in ``folder`` if there is one, else as recorded or ``beside``."""

    folder: str | None = None
    beside: str = ""

    def find(self, recorded: str) -> str:
        base = os.path.basename(recorded)
        if self.folder is not None:
            places = [os.path.join(self.folder, base)]
        else:
            places = [recorded, *(os.path.join(self.beside, path) for path in (recorded, base))]
        for path in places:
            if os.path.isfile(path) and os.access(path, os.R_OK):  # A pipe would never end.
                return os.path.join(os.curdir, path) if path == "-" else path
        raise Unverified(f"its proof file {excerpt(base, 80)} was not found (see --proof)")


def check_bound(
    model: Model, bound: Bound, budget: Budget, threads: int, proofs: ProofFiles
) -> None:
    """Return if the certificate proves the bound; else raise ``Refuted`` or ``Unverified``."""
    graph, lower = model.graph, bound.lower
    if model.problem.objective.allows_uncolored and lower:
        _require_preset(model, bound)
    if lower and not model.total_demand:
        raise Refuted("no vertex takes a color")
    match certificate := bound.under(model.demand).certificate:
        case Clique(vertices):
            check_clique(graph, vertices)
            if classes_to_prove(model, vertices, lower) > certificate.lower:
                raise Refuted(f"its clique proves {certificate.lower}, not {lower}")
        case Weights() if exceeds_capacities(model, certificate, lower - 1):
            pass
        case Weights():
            weighted = [v for v, weight in certificate.weights if weight]
            classes = classes_to_prove(model, weighted, lower)
            check_weights(model, certificate, classes, budget, threads)
        case Exhaustion(vertices):
            check_exhaustion(model, vertices, lower, budget)
        case Anchored():
            plain = anchored_graph(model, certificate, lower, budget)
            check_bound(Model.of(Problem(plain)), certificate.bound, budget, threads, proofs)
        case Mycielski():
            check_mycielski(graph, certificate, lower, budget)
        case Tree(vertices, nodes, file):
            tree = nodes if file is None else read_nodes(graph, proofs.find(file))
            check_tree(graph, vertices, tree, lower, budget, threads)
        case Enumeration():
            check_enumeration(graph, certificate, lower, budget)
        case Banded():
            check_bands(model, certificate, lower)
            check_bound(Model.of(Problem(graph)), certificate.bound, budget, threads, proofs)
        case Span():
            check_span(model, certificate, lower, budget)
        case Refutation(encoding="order"):
            check_order_refutation(model, certificate, lower, proofs.find(certificate.file), budget)
        case Refutation():
            check_refutation(graph, certificate, lower, proofs.find(certificate.file), budget)
        case _:
            raise Unverified("it has no certificate that this version knows")


def _require_preset(model: Model, bound: Bound) -> None:
    """Where vertices may go without a color, a bound must rest on those that may not."""
    match bound.certificate:
        case None:
            return
        case Clique(vertices) if model.required.issuperset(vertices):
            return
        case Exhaustion(vertices) if model.required.union(model.held).issuperset(vertices):
            return
        case Weights(weights) if model.required.issuperset(v for v, w in weights if w):
            return
    raise Refuted("it rests on vertices that may go without a color")
