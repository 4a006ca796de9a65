"""What ``cgatools.solve`` returns."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

import numpy as np

from cgatools.formats.problem import write_problem
from cgatools.formats.rules import usual_sizes
from cgatools.graph.coloring import colors_of
from cgatools.graph.graph import Graph
from cgatools.graph.names import EitherWay, Name
from cgatools.records.encode import encode, encode_graph, to_line
from cgatools.records.files import replacing
from cgatools.records.standing import Standing
from cgatools.records.types import Record
from cgatools.report.culprits import why_infeasible
from cgatools.report.reasons import as_sentences
from cgatools.report.wording import SCREEN, Namer


class Problem(NamedTuple):
    """A graph under its rules, with the caller's own object for each vertex."""

    graph: Graph
    labels: Sequence[Hashable]
    name: str
    noun: str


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
        Why fewer than ``lower`` colors cannot do, or why the rules cannot be kept, in words.
    certificate
        The same as data: the fields of the ``bound`` record, such as ``"clique"``, or
        ``"weights"`` and ``"heaviest"``, with the caller's own vertices.
    loads
        The sizes in each color, added up.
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

    @property
    def classes(self) -> list[list[Hashable]]:
        """The vertices of each color."""
        classes: list[list[Hashable]] = [[] for _ in range(self.upper or 0)]
        for vertex, color in self.coloring.items():
            classes[color].append(vertex)
        return classes

    def write(
        self, path: str | os.PathLike[str], inputs: str | os.PathLike[str] | None = None
    ) -> list[str]:
        """Write the records, for ``cga-check`` and ``cga-show``.

        Those commands also need the graph and any rules, as files. If there are none, name a
        folder as ``inputs``, and they are written there.

        Returns
        -------
        The arguments that name what was written, for either command.
        """
        if "_evidence" not in vars(self):
            raise ValueError("only a Solution that solve() returned has records")
        problem, records = cast("tuple[Problem, list[Record]]", vars(self)["_evidence"])
        if self.certificate.get("certificate", True) is None:
            cause = f"the bound of {self.lower} has no certificate; give solve() proof=FOLDER"
            warnings.warn(cause, stacklevel=2)
        graph = problem.graph
        arguments = [] if inputs is None else write_problem(graph, os.fspath(inputs))
        with replacing(os.fspath(path)) as stream:
            for fields in (encode_graph(graph, problem.name), *(encode(r, graph) for r in records)):
                stream.write(to_line(fields).encode())
        return [*arguments, os.fspath(path)]


def solution_of(problem: Problem, standing: Standing, k: int | None) -> Solution:
    graph, labels, bound = problem.graph, problem.labels, standing.bound
    result = standing.result(k)
    own = copy(graph)
    own.names = cast("Sequence[Name]", labels)
    if standing.infeasible:
        reason = why_infeasible(own, bound)
        result = replace(result, reason=why_infeasible(graph, bound))
    else:
        reason = as_sentences(bound, Namer(own, SCREEN, problem.noun)) if bound.lower else ""
    coloring: dict[Hashable, int] = {} if graph.edges_of is None else EitherWay()
    loads: np.ndarray = np.zeros(result.upper or 0, np.int64)
    if result.classes is not None:
        colors = colors_of(result.classes, graph.n)
        coloring.update(zip(labels, colors.tolist(), strict=True))
        np.add.at(loads, colors, graph.rules.sizes if graph.rules else usual_sizes(graph))
    if graph.rules and graph.rules.scale > 1:
        loads = loads / graph.rules.scale
    certificate = encode(bound, own)
    del certificate["type"]
    solution = Solution(
        *(coloring, result.lower, result.upper, result.status, bound.method, result.answer),
        *(result.fractional, reason, certificate, loads.tolist()),
    )
    # No field, so that dataclasses.asdict gives plain data. The copy leaves the caches behind.
    kept = copy(graph)
    for cache in ("rows", "peeling", "index"):
        vars(kept).pop(cache, None)
    records = [*standing.evidence(), result]
    vars(solution)["_evidence"] = problem._replace(graph=kept, labels=()), records
    return solution
