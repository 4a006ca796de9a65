"""What ``cgatools.solve`` returns."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

import numpy as np

from cgatools.formats.hints import Hints
from cgatools.formats.write_rules import as_tables_state_it, write_input, write_rules
from cgatools.graph.multicoloring import colors_by_vertex
from cgatools.graph.names import EitherWay, Name
from cgatools.problem.problem import Problem
from cgatools.records.costs import written_cost
from cgatools.records.encode import encode, to_line
from cgatools.records.files import replacing
from cgatools.records.header import encode_header
from cgatools.records.standing import Standing
from cgatools.records.types import Record
from cgatools.report.costs import explain_cost
from cgatools.report.culprits import result_of, why_infeasible
from cgatools.report.reasons import as_sentences, explain
from cgatools.report.ways_on import KEYWORD
from cgatools.report.wording import SCREEN, Namer


class Asked(NamedTuple):
    """A problem, its name in records, and the caller's own object for each vertex."""

    problem: Problem
    name: str
    labels: Sequence[Hashable]


@dataclass(frozen=True)
class Solution:
    """A verified coloring with ``upper`` colors, and a proof that ``lower`` are needed.

    Attributes
    ----------
    coloring
        The color of each vertex, counted from 0, under the caller's own vertex names. An edge is
        a pair, and is found in either order.
    status
        ``"optimal"`` when the bounds are equal, ``"infeasible"`` when the rules cannot be kept,
        else ``"bounded"``. Where rules leave no coloring, it is empty and ``upper`` is None.
    method
        What proved the lower bound, as in a ``bound`` record.
    answer
        With ``k``: ``"yes"``, ``"no"`` or ``"unknown"``. Otherwise None.
    fractional
        The fractional chromatic number, if it was proved.
    reason
        Why fewer than ``lower`` colors cannot do, why nothing costs less than ``least_cost``, or
        why the rules cannot be kept, in words.
    certificate
        The same as data: the fields of the ``bound`` record, such as ``"clique"``, or
        ``"weights"`` and ``"heaviest"``, with the caller's own vertices.
    colors_of
        All the colors of each vertex, ascending. Under demands, ``coloring`` has the first.
    loads
        The sizes in each color, added up.
    cost, least_cost, uncolored
        With ``minimize``: what the coloring costs, a proved bound on the cost of any, and the
        vertices that it leaves out. ``upper`` is then k, and ``status`` is about the cost.
    """

    coloring: dict[Hashable, int]
    lower: int
    upper: int | None
    status: str
    method: str
    answer: str | None
    fractional: float | None = None
    reason: str = ""
    certificate: dict[str, Any] = field(default_factory=dict, repr=False)
    loads: list[float] = field(default_factory=list)
    cost: float | None = None
    least_cost: float | None = None
    uncolored: list[Hashable] = field(default_factory=list)
    colors_of: dict[Hashable, tuple[int, ...]] = field(default_factory=dict, repr=False)

    @property
    def classes(self) -> list[list[Hashable]]:
        """The vertices of each color."""
        classes: list[list[Hashable]] = [[] for _ in range(self.upper or 0)]
        for vertex, first in self.coloring.items():
            for color in self.colors_of.get(vertex, (first,)):
                classes[color].append(vertex)
        return classes

    def write(
        self, path: str | os.PathLike[str], inputs: str | os.PathLike[str] | None = None
    ) -> list[str]:
        """Write the records, for ``cga-check`` and ``cga-show``.

        Those commands also need the graph as a file. If there is none, name a folder as
        ``inputs``: the graph, its weights and the tables of any rules are written there.

        Returns
        -------
        The arguments that name what was written, for either command.
        """
        if "_evidence" not in vars(self):
            raise ValueError("only a Solution that solve() returned has records")
        asked, records = cast("tuple[Asked, list[Record]]", vars(self)["_evidence"])
        if self.certificate.get("certificate", True) is None and self.least_cost != 0:
            cause = f"the bound of {self.lower} has no certificate; give solve() proof=FOLDER"
            warnings.warn(cause, stacklevel=2)
        problem, arguments = asked.problem, []
        listed = problem.background.weights
        hints = Hints(weights=listed.name if listed else None)
        if inputs is not None:
            problem, folder = as_tables_state_it(problem), os.fspath(inputs)
            graph, hints = write_input(problem, folder)
            arguments = [graph, *hints.arguments(), *write_rules(problem, folder)]
        with replacing(os.fspath(path)) as stream:
            for fields in (
                encode_header(problem, asked.name, hints=hints),
                *(encode(r, problem) for r in records),
            ):
                stream.write(to_line(fields).encode())
        return [*arguments, os.fspath(path)]


def solution_of(asked: Asked, standing: Standing, k: int | None) -> Solution:
    problem, labels, bound = asked.problem, asked.labels, standing.bound
    graph, result = problem.graph, result_of(problem, standing, k)
    labelled = replace(problem, graph=copy(graph))
    labelled.graph.names = cast("Sequence[Name]", labels)
    namer = Namer(labelled, SCREEN)
    if standing.infeasible:
        reason = why_infeasible(labelled, bound, KEYWORD)
    elif (least := standing.cost_bound) is not None:
        reason = as_sentences(explain_cost(least, namer)) if least.least_cost else ""
    else:
        reason = as_sentences(explain(bound, namer)) if bound.lower else ""
    coloring: dict[Hashable, int] = EitherWay() if graph.has_pairs else {}
    colors_of: dict[Hashable, tuple[int, ...]] = EitherWay() if graph.has_pairs else {}
    uncolored = []
    if result.classes is not None:
        colors = colors_by_vertex(result.classes, graph.n)
        colors_of.update(zip(labels, map(tuple, colors), strict=True))
        coloring.update((vertex, own[0]) for vertex, own in colors_of.items() if own)
        uncolored = [
            labels[v] for v in np.arange(graph.n).repeat(problem.missing(result.classes)).tolist()
        ]
    cost, least_cost = [
        c if c is None else written_cost(c, problem) for c in (result.cost, result.least_cost)
    ]
    proof = bound if standing.infeasible else standing.cost_bound or bound
    scaled = problem.loads(result.classes or [])
    loads = [load / problem.scale if problem.scale > 1 else load for load in scaled]
    certificate = encode(proof, labelled)
    del certificate["type"]
    solution = Solution(
        coloring,
        result.lower,
        result.upper,
        result.status,
        proof.method,
        result.answer,
        result.fractional,
        reason,
        certificate,
        loads,
        cost,
        least_cost,
        uncolored,
        colors_of,
    )
    # No field, so that dataclasses.asdict gives plain data. The copy leaves the caches behind.
    kept = copy(problem.graph)
    for cache in ("rows", "peeling", "index"):
        vars(kept).pop(cache, None)
    records = [*standing.evidence(), result]
    vars(solution)["_evidence"] = Asked(replace(problem, graph=kept), asked.name, ()), records
    return solution
