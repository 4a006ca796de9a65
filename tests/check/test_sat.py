import io
import random
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22
from support import chromatic_by_brute_force, cycle, neighbor_sets, small_graph

from cgatools.budget import MILLISECOND, Budget
from cgatools.check import sat
from cgatools.check.bounds import ProofFiles, check_bound
from cgatools.check.rules import Model
from cgatools.check.verdicts import Refuted, Unfinished, Unverified
from cgatools.graph.generate import from_pairs, mycielski, queen
from cgatools.problem.problem import Problem
from cgatools.prove.sat import decide
from cgatools.prove.sat_formula import Formula

QUEEN = queen(6, 6)
SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


def as_lists(matrices):
    return sorted(sorted(filter(None, row)) for rows in matrices for row in rows.tolist())


def check(graph, bound):
    check_bound(Model.of(Problem(graph)), bound, Budget(), 1, ProofFiles())


def altered(bound, **fields):
    return replace(bound, certificate=replace(bound.certificate, **fields))


def drat(variables, clauses, proof):
    matrices = [np.array([clause], np.int32) for clause in clauses]
    sat.check_drat(variables, matrices, io.BytesIO(proof), Budget())


def satisfiable(clauses):
    with Minisat22() as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return solver.solve()


@pytest.fixture(scope="module")
def bound(tmp_path_factory):
    return decide(QUEEN, 6, [], 0, Budget(), str(tmp_path_factory.mktemp("sat") / "queen"))


@pytest.fixture(scope="module")
def long_bound(tmp_path_factory):
    return decide(mycielski(5), 5, [], 0, Budget(), str(tmp_path_factory.mktemp("sat") / "long"))


@pytest.mark.parametrize("seed", range(120))
def test_both_formulas_agree_and_are_satisfiable_exactly_when_k_colors_do(seed):
    graph, rng = small_graph(seed, 10), random.Random(seed)
    neighbors, chromatic = neighbor_sets(graph), chromatic_by_brute_force(graph)

    def is_clique(vertices):
        return all(u in neighbors[v] for u, v in combinations(vertices, 2))

    for k in range(1, graph.n + 1):
        fixed = rng.choice([q for q in range(k + 1) if is_clique(range(q))])
        cliques = [list(c) for c in combinations(range(graph.n), k) if is_clique(c)][:6]
        variables, matrices = sat.formula(graph, k, fixed, cliques)
        clauses, solvers = as_lists(matrices), Formula(graph, k, fixed, cliques)
        assert satisfiable(clauses) == (k >= chromatic)
        assert as_lists(solvers.blocks()) == clauses
        assert (solvers.variables, solvers.count_clauses()) == (variables, len(clauses))


def test_the_saved_formula_is_the_one_that_is_checked(bound):
    check(QUEEN, bound)
    proof = bound.certificate
    cliques = [[proof.vertices.index(v) for v in clique] for clique in proof.cliques]
    variables, matrices = sat.formula(QUEEN.subgraph(proof.vertices), 6, proof.clique, cliques)
    clauses, text = as_lists(matrices), Path(proof.file).with_suffix(".cnf").read_text()
    assert text.startswith(f"p cnf {variables} {len(clauses)}\n")
    assert sorted(map(sorted, CNF(from_string=text).clauses)) == clauses


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda c: {"vertices": [*c.vertices, c.vertices[0]]}, "repeated"),
        (lambda c: {"vertices": c.vertices[:3]}, "too few"),
        (lambda c: {"clique": 7}, "not adjacent"),
        (lambda c: {"clique": 2**40}, "too few"),
        (lambda c: {"cliques": [[0, 1, 2]]}, "3 vertices, not 6"),
        (lambda c: {"cliques": [[0, 1, 2, 3, 4, 4]]}, "repeated"),
        (lambda c: {"cliques": [[0, 1, 2, 3, 4, 17]]}, "not adjacent"),
        (lambda c: {"vertices": c.vertices[:-1]}, "not in its vertices"),
        (lambda c: {"cliques": []}, "of its proof|proof ends"),
    ],
)
def test_a_changed_record_is_refused(bound, change, message):
    with pytest.raises(Refuted, match=message):
        check(QUEEN, altered(bound, **change(bound.certificate)))


@pytest.mark.parametrize("lower", [7, 8, 2**53 - 1])
def test_a_proof_does_not_serve_for_more_colors(long_bound, lower):
    with pytest.raises(Refuted):
        check(mycielski(5), replace(long_bound, lower=lower))


def test_a_proof_fails_once_a_critical_edge_is_gone(long_bound):
    pairs = list(zip(*mycielski(5).edges(), strict=True))
    for gone in range(0, len(pairs), 20):
        with pytest.raises(Refuted):
            check(from_pairs(47, pairs[:gone] + pairs[gone + 1 :]), long_bound)


def test_a_foreign_proof_is_refused(bound, long_bound):
    with pytest.raises(Refuted):
        check(mycielski(5), altered(long_bound, file=bound.certificate.file))


@pytest.mark.parametrize("seed", range(12))
def test_a_truncated_or_damaged_proof_is_refused(long_bound, seed, tmp_path):
    proof, rng = Path(long_bound.certificate.file).read_bytes(), random.Random(seed)
    cut = rng.randrange(len(proof) // 2) if seed else 0
    damage = rng.randbytes(2000) + proof[cut + 2000 :] if seed % 2 else b""
    (tmp_path / "p.drat").write_bytes(proof[:cut] + damage)
    with pytest.raises(Refuted):
        check(mycielski(5), altered(long_bound, file=str(tmp_path / "p.drat")))


def test_what_cannot_be_checked_is_not_verified(long_bound, tmp_path):
    for fields in {"encoding": "newer"}, {"file": str(tmp_path / "missing.drat")}:
        with pytest.raises(Unverified):
            check(mycielski(5), altered(long_bound, **fields))
    with pytest.raises(Unfinished):
        check_bound(
            Model.of(Problem(mycielski(5))), long_bound, Budget(MILLISECOND), 1, ProofFiles()
        )


def test_a_formula_without_a_clique_or_a_color_is_checked(bound):
    check(cycle(5), replace(altered(bound, vertices=[0], clique=0, cliques=[]), lower=1))


@pytest.mark.parametrize(
    "proof", [b"1 0\n0\n", b"c note\r\n1 1\t0", b"d 1 3 0\n-2 0\n", b"a\x02\0a\0", b"a\x82\0\0"]
)
def test_text_and_binary_proofs_are_read_in_pieces(proof, monkeypatch):
    monkeypatch.setattr(sat, "CHUNK", 1)
    drat(3, SQUARE, proof)


@pytest.mark.parametrize(
    ("proof", "message"),
    [
        (b"", "ends after 0 steps"),
        (b"0\n", "step 1 .* does not follow"),
        (b"1", "ends after 0 steps"),
        (b"d 1 2 0\n1 0\n0\n", "step 2 .* does not follow"),
        (b"d\x04\x02\0a\x02\0a\0", "step 2 .* does not follow"),
        (b"4 0\n", "variable"),
        (b"- 0\n", "variable"),
        (b"a\x01\0", "variable"),
        (b"a\xff\xff\xff\xff\x7f\0", "variable"),
        (b"a" + b"\xff" * 20, "DRAT format"),
        (b"9" * 30, "DRAT format"),
        (b"1 d 0", "DRAT format"),
        (b"\0\0\0", "DRAT format"),
    ],
)
def test_a_bad_step_is_named(proof, message):
    with pytest.raises(Refuted, match=message):
        drat(3, SQUARE, proof)


def test_a_lemma_may_be_redundant_without_being_implied():
    clauses = [[a, 2 * b, 3 * c] for a, b, c in product([1, -1], repeat=3)]
    drat(4, clauses, b"4 0\n-4 1 2 0\n1 0\n2 0\n0\n")


@pytest.mark.parametrize("seed", range(150))
def test_every_accepted_step_keeps_a_formula_satisfiable(seed):
    rng = random.Random(seed)

    def clause(*sizes):
        return [rng.choice([1, -1]) * rng.randint(1, 7) for _ in range(rng.choice(sizes))]

    clauses = []
    for more in (clause(2, 3, 3, 4) for _ in range(rng.randint(5, 40))):
        clauses += [more] * satisfiable([*clauses, more])
    proof, held = b"", list(clauses)
    for _ in range(40):
        deleted = rng.random() < 0.15
        literals = rng.choice(held) if deleted else clause(1, 1, 2, 3)
        step = " ".join(["d"] * deleted + [*map(str, literals), "0\n"]).encode()
        with pytest.raises(Refuted) as refusal:
            drat(7, clauses, proof + step)
        if "without a contradiction" in str(refusal.value):
            proof += step
            held = [c for c in held if set(c) != set(literals)] if deleted else [*held, literals]
            held = held or [[1, -1]]
            assert satisfiable(held)
