"""Enumeration and its checker, each against brute force, and the symmetries that speed it up."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from support import (
    checked,
    chromatic_by_brute_force,
    heaviest_by_brute_force,
    shuffled,
    small_graph,
    solved,
)

from cgatools.budget import Budget
from cgatools.check.enumeration import check_enumeration
from cgatools.check.verdicts import Refuted
from cgatools.graph.coloring import count_colors, count_conflicts
from cgatools.graph.generate import queen, random_graph
from cgatools.graph.symmetry import small_groups
from cgatools.prove.enumeration import cover, list_columns
from cgatools.prove.orbits import color_by_orbits
from cgatools.records.types import Bound, Enumeration, Weights
from cgatools.stable.cliques import larger_clique

GRAPHS = [graph for seed in range(100) if (graph := small_graph(seed, most=16)).m]


def some_weights(graph, rng):
    """Equal, uneven or partly zero, and never all zero."""
    choices = rng.choice([[1], [3, 4, 5], [0, 0, 1, 7], range(1, 1000)])
    return np.array([1, *rng.choices(choices, k=graph.n - 1)], np.int64)


def cliques_of_size(graph, k):
    clique = [int(v) for v in larger_clique(graph, 1, Budget(), 1)]
    return [clique[:k]] if len(clique) >= k else []


def decide(graph, k, weights):
    listing = list_columns(graph, k, weights, 1, cliques_of_size(graph, k), 10**6, Budget())
    colors, ended = cover(listing, [], Budget())
    assert ended
    return listing.certificate(np.arange(graph.n)) if colors is None else colors


def test_it_colors_at_the_chromatic_number_and_refutes_one_less_under_any_weights():
    rng = Random(1)
    for graph in GRAPHS:
        chromatic, weights = chromatic_by_brute_force(graph), some_weights(graph, rng)
        colors = decide(graph, chromatic, weights)
        assert (count_colors(colors), count_conflicts(graph, colors)) == (chromatic, 0)
        proof = decide(graph, chromatic - 1, weights)
        assert checked(graph, [Bound(chromatic, "enumeration", proof)]).lower == chromatic


@pytest.mark.parametrize("error", [0, -1, 1, -3, 50])
def test_the_checker_accepts_no_bound_above_the_chromatic_number(error):
    rng = Random(error)
    for graph in GRAPHS:
        k, weights = chromatic_by_brute_force(graph), some_weights(graph, rng)
        heaviest = max(1, int(heaviest_by_brute_force(graph, weights)) + error)
        given = Weights(list(enumerate(weights.tolist())), heaviest)
        with pytest.raises(Refuted):
            check_enumeration(graph, Enumeration(given, cliques_of_size(graph, k)), k + 1, Budget())


@pytest.mark.parametrize("clique", [[0, 1, 2], [0, 1, 2, 3, 4, 8], [0, 0, 1, 2, 3, 4]])
def test_the_checker_accepts_only_cliques_of_k_vertices(clique):
    graph = queen(6, 6)
    proof = decide(graph, 6, np.ones(graph.n, np.int64))
    check_enumeration(graph, proof, 7, Budget())
    with pytest.raises(Refuted):
        check_enumeration(graph, replace(proof, cliques=[clique]), 7, Budget())


def test_symmetries_are_found_from_the_graph_alone():
    graph = shuffled(queen(7, 7), 1)
    groups = small_groups(graph, Random(1), Budget())
    assert max(map(len, groups)) >= 3
    edges = set(zip(*(ends.tolist() for ends in graph.edges()), strict=True))
    for mapping in (mapping.tolist() for group in groups for mapping in group):
        assert {tuple(sorted((mapping[u], mapping[v]))) for u, v in edges} == edges
    assert small_groups(random_graph(40, 0.5, 1), Random(1), Budget()) == []


@pytest.mark.parametrize(("side", "chromatic"), [(8, 9), (9, 10), (11, 11), (12, 12)])
def test_the_method_settles_queens(side, chromatic):
    graph = shuffled(queen(side, side), side)
    standing = checked(graph, solved(graph, methods=("enumeration",)).standing.evidence())
    assert standing.lower == chromatic <= standing.upper
    assert standing.upper == chromatic or side < 11


def test_a_fixed_orbit_leaves_a_part_that_can_be_listed_and_covered():
    graph, rng = shuffled(queen(12, 12), 1), Random(1)
    groups = [group for group in small_groups(graph, rng, Budget()) if len(group) == 3]
    tries = (color_by_orbits(graph, 12, 12, [], g, rng, Budget()) for g in groups * 200)
    colors = next(colors for colors in tries if colors is not None)
    assert (count_colors(colors), count_conflicts(graph, colors)) == (12, 0)
