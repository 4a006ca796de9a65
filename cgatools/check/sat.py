"""SAT proofs, checked against a formula that is built here from the graph alone.

docs/certificates.md defines the formula. The solver has code of its own for it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import BinaryIO

import numpy as np

from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.check._drat import Checker, Outcome
from cgatools.check.sets import check_clique
from cgatools.check.verdicts import Refuted, Unfinished, Unverified, name, require_distinct
from cgatools.errors import counted, excerpt
from cgatools.graph.graph import Graph
from cgatools.records.types import Refutation

MOST_PAIRS = 5_000_000
MOST_CLAUSES = 100_000_000
CHUNK = 2**20
FAULTS = {
    Outcome.NOT_IMPLIED: "does not follow from the formula and the steps before it",
    Outcome.UNREADABLE: "is not in the DRAT format",
    Outcome.UNKNOWN_VARIABLE: "has a variable that the formula lacks",
}
TOO_LARGE = "its formula or proof is too large to check in memory"


def check_refutation(
    graph: Graph, certificate: Refutation, lower: int, path: str, budget: Budget
) -> None:
    """Return if the proof in ``path`` shows that ``lower`` - 1 colors are too few."""
    if certificate.encoding != "assignment":
        raise Unverified(f"this version does not know the encoding {excerpt(certificate.encoding)}")
    vertices, fixed, k = certificate.vertices, certificate.clique, lower - 1
    require_distinct(graph, vertices, "its vertices")
    if max(fixed, lower) > len(vertices):
        raise Refuted(
            f"it lists {counted(len(vertices), 'vertex')}, "
            f"too few for {counted(max(fixed, lower), 'color')}"
        )
    check_clique(graph, vertices[:fixed])
    if fixed > k:
        return
    if len(vertices) * k > MOST_PAIRS:
        raise Unverified(TOO_LARGE)
    cliques = _placed_cliques(graph, certificate, k, budget)
    check_proof_file(*formula(graph.subgraph(vertices), k, fixed, cliques), path, budget)


def check_proof_file(variables: int, clauses: Iterable[Ints], path: str, budget: Budget) -> None:
    try:
        with open(path, "rb") as proof:
            check_drat(variables, clauses, proof, budget)
    except OSError as error:
        raise Unverified(f"its proof file could not be read: {error.strerror}") from None


def _placed_cliques(
    graph: Graph, certificate: Refutation, k: int, budget: Budget
) -> list[list[int]]:
    """Verify the cliques of k vertices, and return them as positions among the vertices."""
    place = {v: i for i, v in enumerate(certificate.vertices)}
    for number, clique in enumerate(certificate.cliques, 1):
        if not budget.spend(20_000 + graph.n + 10 * k * k):
            raise Unfinished
        if len(clique) != k:
            raise Refuted(f"its clique {number} has {counted(len(clique), 'vertex')}, not {k}")
        for v in clique:
            if v not in place:
                raise Refuted(f"vertex {name(graph, v)} of clique {number} is not in its vertices")
        check_clique(graph, clique)
    return [[place[v] for v in clique] for clique in certificate.cliques]


def formula(
    graph: Graph, k: int, fixed: int, cliques: list[list[int]]
) -> tuple[int, Iterator[Ints]]:
    """Return the number of variables, and matrices with a clause in each row, padded with 0."""
    tails, heads = graph.edges()
    x = np.ones((graph.n, k), np.int32)
    x[:fixed] = 0
    x[range(fixed), range(fixed)] = 1
    x[heads[tails < fixed], tails[tails < fixed]] = 0
    count = int(x.sum())
    x[x > 0] = np.arange(1, count + 1)
    s = np.zeros((graph.n + 1, k), np.int32)  # Row i + 1 is for vertex i.
    later = s[fixed + 1 :, fixed : k - 1]
    later[:] = count + 1 + np.arange(later.size).reshape(later.shape)

    def not_both(first: Ints, second: Ints) -> Ints:
        pairs = np.column_stack((first.ravel(), second.ravel()))
        return -pairs[(pairs[:, 0] > 0) & (pairs[:, 1] > 0)]

    def clauses() -> Iterator[Ints]:
        yield x
        for c in range(k):
            rows = x[x[:, c] > 0, c:]
            yield not_both(np.repeat(rows[:, 0], k - c - 1), rows[:, 1:])
            yield not_both(x[:, c][tails], x[:, c][heads])
        for clique in cliques:
            yield x[clique].T
        for c in range(fixed, k - 1):
            yield np.column_stack((-x[fixed:, c + 1], s[fixed:-1, c]))
            yield np.column_stack((-s[fixed + 1 :, c], s[fixed:-1, c], x[fixed:, c]))

    return count + later.size, clauses()


def check_drat(variables: int, clauses: Iterable[Ints], proof: BinaryIO, budget: Budget) -> None:
    """Return if the proof, binary or text, refutes the clauses."""
    with closing(Checker(variables)) as checker:
        count = 0
        for rows in clauses:
            if (count := count + len(rows)) > MOST_CLAUSES:
                raise Unverified(TOO_LARGE)
            if not budget.spend(5_000 + 10 * rows.size):
                raise Unfinished
            if _is_refuted(checker, checker.assume(np.ascontiguousarray(rows), budget)):
                return
        data = proof.read(CHUNK)
        binary = data.startswith(b"a") or b"\0" in data
        while data:
            if _is_refuted(checker, checker.read(data, binary, budget)):
                return
            data = proof.read(CHUNK)
        if binary or not _is_refuted(checker, checker.read(b"\n", binary, budget)):
            raise Refuted(
                f"its proof ends after {counted(checker.steps, 'step')} without a contradiction"
            )


def _is_refuted(checker: Checker, outcome: Outcome) -> bool:
    if outcome in FAULTS:
        raise Refuted(f"step {checker.steps + 1} of its proof {FAULTS[outcome]}")
    if outcome == Outcome.STOPPED:
        raise Unfinished
    if outcome == Outcome.TOO_LARGE:
        raise Unverified(TOO_LARGE)
    return outcome == Outcome.REFUTED
