"""Decides with a SAT solver whether k colors are enough."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import IO

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, Budget
from cgatools.graph.coloring import count_conflicts
from cgatools.graph.graph import Graph
from cgatools.graph.reduce import Reduction, component_vertices, reduce
from cgatools.prove._sat import EdgeCliques, dimacs_lines
from cgatools.prove.order_formula import OrderFormula
from cgatools.prove.proofs import digest_of
from cgatools.prove.sat_formula import ENCODING, Formula
from cgatools.prove.sat_solver import Stopped, pay, solve
from cgatools.records.files import replacing
from cgatools.records.types import Bound, Refutation
from cgatools.search.greedy import restore
from cgatools.stable.cliques import walk_to_clique

MOST_CLAUSES = 12_000_000
MOST_PAIRS = 4_000_000
"""Of a vertex and a color."""
MOST_PARTS = 8
"""Components that get a formula each; the rest share the last."""
MOST_ORDERED = 2000
"""Vertices placed one by one, after which the order hardly matters."""


def decide(
    graph: Graph,
    k: int,
    clique: list[int],
    seed: int,
    budget: Budget,
    proof_stem: str | None,
    full: Sequence[list[int]] = (),
) -> Ints | Bound | None:
    """Return a k-coloring, or a bound above k, or None if the budget or the memory is too small.

    A refutation is saved as a .cnf and a .drat file under ``proof_stem``. Without a stem, or if
    they cannot be written whole, the bound has no certificate. A clique of over k vertices, should
    one turn up, is the bound instead and needs no files. ``full`` are cliques of k vertices that
    the caller knows to matter; the graph is then not reduced, which would break them up.
    """
    if len(clique) > k:
        return Bound.of_clique(clique)
    everything = np.arange(graph.n, dtype=np.int32)
    core = Reduction(graph, everything, everything[:0]) if full else reduce(graph, k, budget)
    parts = component_vertices(core.graph)
    if len(parts) > MOST_PARTS:
        parts[MOST_PARTS - 1 :] = [np.concatenate(parts[MOST_PARTS - 1 :])]
    colors = np.zeros(graph.n, np.int32)
    try:
        for part in parts:
            vertices = core.vertices[part]
            found = _decide_part(graph, vertices, k, [clique, *full], seed, budget, proof_stem)
            if isinstance(found, Bound):
                return found
            colors[found[0]] = found[1]
    except Stopped:
        return None
    colors = restore(graph, core, colors[core.vertices], k)
    if count_conflicts(graph, colors):
        raise AssertionError("the SAT solver's model is not a coloring")
    return colors


def _decide_part(
    graph: Graph,
    vertices: Ints,
    k: int,
    cliques: list[list[int]],
    seed: int,
    budget: Budget,
    proof_stem: str | None,
) -> tuple[Ints, Ints] | Bound:
    """Return the vertices in a new order with their colors, or a bound."""
    clique, *known = cliques
    clashes = int(graph.degrees[vertices].sum()) // 2 * max(1, k - len(clique))
    if len(vertices) * k > MOST_PAIRS or clashes > MOST_CLAUSES or budget.exhausted:
        raise Stopped
    part = graph.subgraph(vertices)
    given = np.flatnonzero(np.isin(vertices, clique)).tolist()
    inside = (np.flatnonzero(np.isin(vertices, members)).tolist() for members in known)
    best, full = given, [members for members in inside if members]
    if not full or len(given) < k:
        best, full = _cliques(part, k, given, seed, budget)
    if len(best) > k:
        return Bound.of_clique(vertices[best].tolist())
    if budget.halted:
        raise Stopped
    order = _order(part, best)
    place, vertices = np.argsort(order), vertices[order]
    formula = Formula(part.subgraph(order), k, len(best), [place[c].tolist() for c in full])
    pay(budget, 20 * part.n * k + 100 * part.m)
    if formula.count_clauses() > MOST_CLAUSES:
        raise Stopped
    if proof_stem is not None:  # Another run may use the same stem for another formula.
        proof_stem += f"-{digest_of([vertices.tolist(), len(best), formula.cliques])}"
    with Proof(proof_stem) as proof:
        model = solve(formula.blocks(), seed, budget, proof.write if proof_stem else None)
        if model is not None:
            return vertices, formula.coloring(model)
        if (file := proof.save(formula, budget)) is None:
            return Bound(k + 1, "sat", None)
    cliques = [vertices[members].tolist() for members in formula.cliques]
    return Bound(k + 1, "sat", Refutation(vertices.tolist(), len(best), ENCODING, file, cliques))


def _cliques(
    graph: Graph, k: int, given: list[int], seed: int, budget: Budget
) -> tuple[list[int], list[list[int]]]:
    """Return the clique to fix, large and of high degrees, and cliques that need every color."""
    effort = min(300 * MILLISECOND, MILLISECOND + 200 * graph.m * k)
    by_degree = np.argsort(-graph.degrees, kind="stable").astype(np.int32)
    best, full = EdgeCliques(graph).run(by_degree, k, budget.part(effort))
    found = [best, given, by_degree[:1].tolist()]
    if (size := max(map(len, found))) < k:
        found.append(walk_to_clique(graph, size, k, seed, budget.part(effort // 4)))
    return max(found, key=lambda c: (len(c), int(graph.degrees[c].sum()))), full


def _order(graph: Graph, clique: list[int]) -> list[int]:
    """Return the clique, then each time the vertex with most neighbors among those before it."""
    score = graph.degrees.astype(np.int64)
    order: list[int] = []
    for i in range(max(len(clique), min(graph.n, MOST_ORDERED, 10**8 // graph.n))):
        order.append(clique[i] if i < len(clique) else int(score.argmax()))
        score[graph.adjacent(order[-1])] += graph.n
        score[order[-1]] = -(graph.n**2)
    rest: list[int] = np.argsort(-score, kind="stable")[: graph.n - len(order)].tolist()
    return order + rest


class Proof:
    """Holds a proof in a file without a name, so that no way of ending leaves part of one."""

    def __init__(self, stem: str | None) -> None:
        self._stem = stem
        self._draft: IO[bytes] | None = None

    def __enter__(self) -> Proof:
        if self._stem is not None:
            with suppress(OSError):
                self._draft = tempfile.TemporaryFile(dir=os.path.dirname(self._stem) or os.curdir)
        return self

    def __exit__(self, *_: object) -> None:
        draft, self._draft = self._draft, None
        if draft is not None:
            with suppress(OSError):
                draft.close()

    def write(self, data: bytes) -> None:
        if self._draft is not None:
            try:
                self._draft.write(data)
            except OSError:
                self.__exit__()

    def save(self, formula: Formula | OrderFormula, budget: Budget) -> str | None:
        """Write both files and return the proof's name, or write neither."""
        if self._draft is None:
            return None
        file = f"{self._stem}.drat"
        try:
            self._draft.seek(0)
            with replacing(f"{self._stem}.cnf") as cnf, replacing(file) as drat:
                cnf.write(f"p cnf {formula.variables} {formula.count_clauses()}\n".encode())
                for stream, pieces in (
                    (cnf, map(dimacs_lines, formula.blocks())),
                    (drat, iter(partial(self._draft.read, 2**22), b"")),
                ):
                    for piece in pieces:
                        if budget.halted:
                            raise Stopped
                        stream.write(piece)
                    stream.flush()
        except (OSError, Stopped):
            return None
        return file
