"""Edge colorings and odd sets, against the theorems and brute force."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from support import checked, chromatic_by_brute_force, solved

from cgatools.budget import Budget
from cgatools.check.claims import check_records
from cgatools.errors import InputError
from cgatools.formats.objects import as_graph
from cgatools.graph.coloring import count_conflicts
from cgatools.prove.odd_sets import overfull_set
from cgatools.records.types import Bound, Located, Weights
from cgatools.search._kempe import EdgeColorer


def line(graph, distance=1):
    return as_graph(graph, items="edges", distance=distance)[0].problem


def ends(edges):
    return edges.background.construction.edges_of


def most(graph):
    return max(degree for _, degree in graph.degree)


def first_colors(graph, seed, work=0):
    edges = line(graph)
    base, tails, heads = ends(edges)
    colorer = EdgeColorer(base.n, tails, heads, seed)
    colorer.run(Budget(work))
    colors = colorer.finish()
    assert colors.min(initial=0) >= 0 and count_conflicts(edges.graph, colors) == 0
    return colors.max(initial=-1) + 1


@pytest.mark.parametrize("seed", range(60))
def test_one_color_above_the_degree_always_does_and_none_if_bipartite(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.randint(2, 25), rng.choice([0.2, 0.6, 0.9, 1]), seed)
    nx.add_path(graph, [0, *range(100, 110)])
    assert first_colors(graph, seed, rng.choice([0, 10**5])) <= most(graph) + 1
    sides = nx.bipartite.random_graph(rng.randint(1, 20), 15, rng.choice([0.2, 0.9, 1]), seed)
    assert first_colors(sides, seed) == most(sides)


@pytest.mark.parametrize("seed", range(150))
def test_an_overfull_set_is_found_just_if_there_is_one(seed):
    rng = random.Random(seed)
    sizes = rng.choice([3, 5]), rng.choice([3, 4, 5])
    graph = nx.disjoint_union_all(nx.gnp_random_graph(n, 0.9, rng) for n in sizes)
    for _ in range(rng.randrange(3)):
        if graph.number_of_edges() > 2:
            (u, v), w = rng.choice(list(graph.edges)), rng.choice(list(graph))
            graph.remove_edge(u, v)
            graph.add_edge(u, w if w != u else v)
    graph = nx.Graph(rng.sample(list(graph.edges), graph.number_of_edges()))
    odd = (chosen for size in (3, 5, 7, 9) for chosen in combinations(graph, size))
    pairs = list(graph.edges)
    exists = any(sum(u in s and v in s for u, v in pairs) > len(s) // 2 * most(graph) for s in odd)
    edges = line(graph)
    bound = overfull_set(*ends(edges), Budget())
    assert (bound is not None) == exists
    assert bound is None or checked(edges, [bound]).lower == most(graph) + 1


@pytest.mark.parametrize("seed", range(25))
def test_the_answer_is_that_of_brute_force(seed):
    graph = nx.gnm_random_graph(5 + seed % 3, 6 + seed % 7, seed)
    edges = line(graph, 1 + (seed % 5 == 0))
    standing = checked(edges, solved(edges).standing.evidence())
    assert standing.lower == standing.upper == chromatic_by_brute_force(edges.graph)


@pytest.mark.parametrize("n", [21, 22, 99, 100])
def test_a_complete_graph_needs_no_search_but_exchanges(n):
    edges = line(nx.complete_graph(n))
    standing = checked(edges, solved(edges, methods=("kempe",)).standing.evidence())
    assert standing.lower == standing.upper == n - 1 + n % 2


def test_a_bridge_in_a_regular_graph_takes_a_color():
    graph = nx.disjoint_union(*(nx.random_regular_graph(5, 30, seed) for seed in (1, 2)))
    for side, end in enumerate((0, 30)):
        near = list(graph[end])
        other = next(e for e in graph.edges(range(end, end + 30)) if not {*e} & {end, near[0]})
        graph.remove_edges_from([(end, near[0]), other])
        graph.add_edges_from((f"new {side}", v) for v in (end, near[0], *other))
    graph.add_edge("new 0", "new 1")
    edges = line(graph)
    assert solved(edges, methods=()).lower == 5
    assert checked(edges, solved(edges, methods=("odd-sets",)).standing.evidence()).lower == 6


def test_a_forged_odd_set_is_refuted():
    edges = line(nx.complete_graph(6))
    forged = Bound.of_weights(Weights([(e, 1) for e in range(15)], 2))
    with pytest.raises(InputError, match="weighs 3"):
        check_records(edges, [Located(forged, "test", 1)], Budget())


@pytest.mark.parametrize(("distance", "colors"), [(2, 5), (3, 8)])
def test_the_square_grid(distance, colors):
    order = np.random.default_rng(1).permutation(400)
    grid = nx.to_scipy_sparse_array(nx.grid_2d_graph(20, 20))[order][:, order]
    problem = as_graph(grid, distance=distance)[0].problem
    assert len(problem.background.construction.clique) == colors
    assert checked(problem, solved(problem).standing.evidence()).upper == colors
