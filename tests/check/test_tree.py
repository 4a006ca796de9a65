import os
import random
from itertools import combinations

import pytest
from support import chromatic_by_brute_force, cycle, neighbor_sets, small_graph

from cgatools.budget import Budget
from cgatools.check.claims import check_records
from cgatools.check.tree import check_tree
from cgatools.check.verdicts import Refuted, Unfinished
from cgatools.errors import InputError
from cgatools.graph.generate import from_pairs, mycielski
from cgatools.problem.problem import Problem
from cgatools.records.encode import encode_node, to_line
from cgatools.records.types import Bound, Branch, Located, Tree, Weights


def clique(*vertices):
    return Weights([(v, 1) for v in vertices], 1)


C5 = cycle(5)
NODES = [Branch(0, 2), clique(0, 3, 4), clique(0, 1, 2)]


def check(graph, nodes, lower, vertices=None):
    check_tree(graph, vertices or list(range(graph.n)), nodes, lower, Budget(), 1)


def zykov(around, lower, rng):
    """Branch at random until a clique appears; ``lower`` must be a true bound."""
    for members in combinations(around, lower):
        if all(v in around[u] for u, v in combinations(members, 2)):
            return [clique(*members)]
    u, v = rng.choice([(u, v) for u in around for v in around if u != v and v not in around[u]])
    merged = {x: {u if y == v else y for y in around[x]} for x in around if x != v}
    merged[u] |= around[v]
    joined = around | {u: around[u] | {v}, v: around[v] | {u}}
    return [Branch(u, v), *zykov(merged, lower, rng), *zykov(joined, lower, rng)]


def tree_of(graph, lower, seed):
    return zykov(dict(enumerate(neighbor_sets(graph))), lower, random.Random(seed))


def test_a_true_tree_is_accepted_with_its_vertices_in_any_order():
    check(C5, NODES, 3, [3, 1, 4, 0, 2])


@pytest.mark.parametrize(
    ("nodes", "flaw"),
    [
        ([], "cut off after node 0"),
        (NODES[:2], "cut off after node 2"),
        ([*NODES, NODES[2]], "complete after node 3"),
        ([NODES[0], NODES[2], NODES[1]], "node 2 of the tree, vertex 3 has been merged away"),
        ([*NODES[:2], NODES[1]], r"node 3 of the tree, the stable set \{1, 4\} weighs 2"),
        ([*NODES[:2], clique(0, 1)], "proves 2, not 3"),
        ([*NODES[:2], clique(0, 1, 1)], "vertex 2 is repeated"),
        ([Branch(0, 1), *NODES[1:]], "1 and 2, which are adjacent"),
        ([Branch(0, 0), *NODES[1:]], "vertex 1 and itself"),
        ([NODES[0], Branch(2, 4)], "vertex 3 has been merged away"),
        ([NODES[0], Branch(3, 0)], "4 and 1, which are adjacent"),
        ([*NODES[:2], Branch(2, 0)], "3 and 1, which are adjacent"),
    ],
)
def test_a_corrupt_tree_is_refused(nodes, flaw):
    with pytest.raises(Refuted, match=flaw):
        check(C5, nodes, 3)


@pytest.mark.parametrize(
    ("vertices", "flaw"), [([0, 1, 2, 3], "5 is not among"), ([0, 1, 2, 3, 4, 4], "5 is repeated")]
)
def test_the_vertices_must_be_distinct_and_complete(vertices, flaw):
    with pytest.raises(Refuted, match=flaw):
        check(C5, NODES, 3, vertices)


@pytest.mark.parametrize("seed", range(4))
def test_a_tree_fails_on_any_graph_that_needs_fewer_colors(seed):
    graph = mycielski(3)
    nodes, edges = tree_of(graph, 4, seed), list(zip(*graph.edges(), strict=True))
    check(graph, nodes, 4)
    for edge in edges:  # The graph is critical: each edge is needed for the fourth color.
        with pytest.raises(Refuted):
            check(from_pairs(graph.n, [e for e in edges if e != edge]), nodes, 4)


def test_trees_of_random_graphs_prove_the_chromatic_number_and_no_more():
    for seed in range(100):
        graph = small_graph(seed, 10)
        lower = chromatic_by_brute_force(graph)
        check(graph, tree_of(graph, lower, seed), lower)
        with pytest.raises(Refuted):
            check(graph, tree_of(graph, lower, seed), lower + 1)


def deep_tree(n):
    """Fold an odd cycle down to a triangle; each added edge closes a triangle too."""
    merges = [Branch(0, v) for v in range(2, n - 1, 2)]
    return [*merges, clique(0, n - 2, n - 1), *(clique(0, b.v - 1, b.v) for b in merges[::-1])]


def test_depth_is_not_limited():
    check(cycle(4001), deep_tree(4001), 3)


def test_a_tree_that_outlasts_the_budget_proves_nothing():
    with pytest.raises(Unfinished):
        check_tree(cycle(201), list(range(201)), deep_tree(201), 3, Budget(10**6), 1)


def check_file(recorded, records_file="in", folder=None):
    bound = Bound(3, "branching", Tree(list(range(5)), file=str(recorded)))
    return check_records(Problem(C5), [Located(bound, str(records_file), 1)], Budget(), 1, folder)


@pytest.fixture
def proof(tmp_path):
    path = tmp_path / "tree.jsonl"
    path.write_text("".join(to_line(encode_node(node, C5.names)) for node in NODES))
    return path


def test_a_proof_file_is_found_as_recorded_beside_the_records_or_in_the_folder(proof):
    assert check_file(proof).standing.lower == 3
    assert check_file("gone/tree.jsonl", proof.parent / "in").standing.lower == 3
    assert check_file("gone/tree.jsonl", folder=str(proof.parent)).standing.lower == 3


def test_a_missing_or_irregular_proof_file_does_not_count(proof):
    os.mkfifo(proof.parent / "pipe")
    for findings in (
        check_file(proof.parent / "gone"),
        check_file(proof.parent / "pipe"),
        check_file(proof.parent),
        check_file("-"),
        check_file("a\0b"),
        check_file(proof, folder=str(proof.parent / "elsewhere")),
    ):
        assert findings.standing.lower == 0
        assert "was not found" in findings.warnings[0]


def test_a_damaged_proof_file_is_refused_with_its_line(proof):
    proof.write_text(proof.read_text().replace("[4,1]", "[6,1]"))
    with pytest.raises(InputError, match=r"tree\.jsonl:2: vertex 6 is not in the graph"):
        check_file(proof)
