"""The greedy colorings and local searches say truly how far they are from a legal coloring."""

from itertools import combinations
from random import Random

import numpy as np
import pytest
from support import complete, cycle, neighbor_sets, small_graph

from cgatools.budget import Budget
from cgatools.graph.generate import random_graph
from cgatools.search._greedy import CliqueBuilder, Dsatur
from cgatools.search._tabu import Tabu
from cgatools.search._weighting import EdgeWalk, VertexWalk
from cgatools.search.extraction import extracted
from cgatools.search.greedy import smallest_last, squeeze


def conflicts_in(graph, colors):
    tails, heads = graph.edges()
    return int(((colors[tails] == colors[heads]) & (colors[tails] >= 0)).sum())


def random_colors(graph, k, seed):
    return np.random.default_rng(seed).integers(k, size=graph.n, dtype=np.int32)


@pytest.mark.parametrize("seed", range(30))
def test_tabu_counts_conflicts_truly_and_never_returns_worse(seed):
    graph, k = small_graph(seed, 150), [2, 3, 8, 32, 33][seed % 5]
    tabu, colors = Tabu(graph, k, seed), random_colors(graph, k, seed)
    for iterations in (0, 1, 20, 3000):  # The last outlasts the longest ban.
        start, before = colors, colors.copy()
        colors, conflicts = tabu.improve(start, iterations, Budget())
        assert conflicts == conflicts_in(graph, colors) <= conflicts_in(graph, start)
        assert set(colors.tolist()) <= set(range(k))
        assert (start == before).all()


def test_tabu_counts_its_iterations():
    tabu = Tabu(complete(5), 4, 1)
    assert tabu.improve(np.zeros(5, np.int32), 500, Budget())[1] == 1
    assert tabu.iterations == 500


@pytest.mark.parametrize("color", [-1, 3])
def test_tabu_refuses_a_start_outside_its_colors(color):
    with pytest.raises(ValueError, match="3 colors"):
        Tabu(cycle(5), 3, 1).improve(np.full(5, color, np.int32), 1, Budget())


def test_a_child_takes_the_largest_class_of_each_parent_in_turn():
    first = np.array([0, 0, 0, 0, 1, 1, 2, 2], np.int32)
    second = np.array([0, 0, 1, 1, 2, 2, 2, 1], np.int32)
    assert Tabu(cycle(8), 3, 1).cross(first, second).tolist() == [0, 0, 0, 0, 1, 1, 1, 2]


@pytest.mark.parametrize("seed", range(20))
def test_the_vertex_walk_stays_legal(seed):
    graph, k = small_graph(seed, 80), 1 + seed % 9
    walk = VertexWalk(graph, k, random_colors(graph, k + 2, seed) - 1, seed, seed % 2)
    for work in (0, 10**4, 10**5):
        walk.run(Budget(work))
        colors = walk.colors()
        assert conflicts_in(graph, colors) == 0
        assert colors.max() < k
        assert walk.distance <= (colors < 0).sum()
        assert (walk.distance == 0) == (colors.min() >= 0)


@pytest.mark.parametrize("noisy", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_vertex_walk_takes_the_same_steps_with_a_table(seed, noisy):
    graph, k = random_graph(60 + seed, 0.5, seed), 12

    def walked(tabled):
        walk = VertexWalk(graph, k, random_colors(graph, k + 2, seed) - 1, seed, tabled)
        if noisy:
            walk.unsettle([0, int(graph.adjacent(0)[0])])
        walk.run(Budget(10**9))
        assert (walk.distance, walk.tabled) == (0, tabled)
        return walk.colors().tolist()

    assert walked(True) == walked(False)


def test_the_vertex_walk_gives_up_a_table_that_could_overflow():
    walk = VertexWalk(cycle(7), 2, np.array([0, 1, 0, 1, 0, 1, -1], np.int32), 1, True)
    walk.unsettle([0, 2, 4])  # The heaviest weight, three times in one class.
    walk.run(Budget(10**5))
    assert not walk.tabled
    assert conflicts_in(cycle(7), walk.colors()) == 0


@pytest.mark.parametrize("work", [0, 200_000, 10**9])
@pytest.mark.parametrize("seed", range(10))
def test_extraction_colors_every_vertex_however_early_it_is_stopped(seed, work):
    graph = small_graph(seed, 150)
    colors = extracted(graph, 10, 10**5, Random(seed), Budget(work))
    assert colors.min(initial=0) == 0
    assert conflicts_in(graph, colors) == 0


@pytest.mark.parametrize("seed", range(20))
def test_the_edge_walk_keeps_a_true_count(seed):
    graph, k = small_graph(seed, 80), 2 + seed % 9
    walk = EdgeWalk(graph, k, random_colors(graph, k, seed), seed)
    for work in (10**4, 10**5):
        walk.run(Budget(work))
        walk.run(Budget(0))  # With no steps, the fewest conflicts are the present ones.
        assert walk.distance == conflicts_in(graph, walk.colors())
        assert set(walk.colors().tolist()) <= set(range(k))


@pytest.mark.parametrize("seed", range(20))
def test_greedy_colorings_are_legal_and_the_greedy_clique_is_a_clique(seed):
    graph = small_graph(seed, 100)
    greedy, dsatur = smallest_last(graph), Dsatur(graph).run(graph.n, Budget())
    for colors in (greedy, dsatur):
        assert (colors.min(), conflicts_in(graph, colors)) == (0, 0)
    assert greedy.max() <= graph.peeling[1].max()
    clique, neighbors = CliqueBuilder().run(graph, Budget()), neighbor_sets(graph)
    assert clique
    assert all(u in neighbors[v] for u, v in combinations(clique, 2))


def test_dsatur_is_exact_on_cycles():
    assert Dsatur(cycle(100)).run(2, Budget()).max() == 1
    assert Dsatur(cycle(101)).run(2, Budget()) is None


def test_squeezing_moves_only_the_vertices_without_a_color_below_k():
    graph = random_graph(60, 0.5, 1)
    colors = smallest_last(graph)
    squeezed = squeeze(graph, colors, 5)
    assert set(squeezed.tolist()) == set(range(5))
    assert (squeezed == colors)[colors < 5].all()
