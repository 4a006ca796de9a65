"""Both exact searches, against brute force."""

import numpy as np
import pytest
from support import heaviest_by_brute_force, is_stable, small_graph

from cgatools.arrays import pack
from cgatools.budget import Budget
from cgatools.graph.generate import random_graph
from cgatools.stable import exact
from cgatools.stable._exact import DenseSearch, SparseSearch
from cgatools.stable.exact import WeightedGraph


def weighted(graph, seed, least=0):
    """Weights with many ties, with few, or as large as pricing makes them."""
    most = [1, 4, 100, 2**36][seed % 4]
    return np.random.default_rng(seed).integers(least, most + 1, graph.n)


def assert_sound(graph, weights, floor, truth, found):
    """Whatever the budget, the sets are real and a proved weight is right."""
    totals = [int(weights[members].sum()) for members in found.sets]
    assert all(is_stable(graph, s) and len(set(s)) == len(s) for s in found.sets)
    assert all(floor < total <= truth for total in totals)
    if found.heaviest is not None:
        assert found.heaviest == max(floor, truth) == max(totals, default=floor)


@pytest.fixture(params=["one lane", "many lanes"])
def lanes(request, monkeypatch):
    if request.param == "many lanes":
        monkeypatch.setattr(exact, "_SOLO_WORK", 0)


@pytest.mark.parametrize("first", range(0, 100, 50))
def test_each_kernel_finds_the_heaviest_set_at_any_density(first):
    for seed in range(first, first + 50):
        graph = small_graph(seed, 24)
        weights = weighted(graph, seed, least=1)
        truth = heaviest_by_brute_force(graph, weights)
        for floor in (0, truth - 1, truth, truth + 1):
            dense, sparse = (k(graph.rows, weights, floor) for k in (DenseSearch, SparseSearch))
            assert dense.run(0, 1, 1 + seed % 5, Budget())
            assert sparse.run(pack(np.ones((1, graph.n), bool)), Budget())
            assert_sound(graph, weights, floor, truth, exact.Found(dense.found, dense.heaviest))
            assert_sound(graph, weights, floor, truth, exact.Found(sparse.found, sparse.floor))


@pytest.mark.usefixtures("lanes")
@pytest.mark.parametrize("density", [0.05, 0.12, 0.3, 0.8])
def test_the_search_equals_brute_force(density):
    for seed in range(8):
        graph = random_graph(26 + seed % 5, density, seed)
        weights = weighted(graph, seed)
        truth, search = heaviest_by_brute_force(graph, weights), WeightedGraph(graph, weights)
        assert search.upper_bound() >= truth
        for floor in (0, truth - 1, truth, truth + 1):
            found = search.heavier_than(floor, 1 + seed, Budget(), 1)
            assert found.heaviest is not None
            assert_sound(graph, weights, floor, truth, found)


@pytest.mark.usefixtures("lanes")
@pytest.mark.parametrize(("n", "density"), [(64, 0.7), (65, 0.7), (130, 0.85)])
def test_rows_of_several_words(n, density):
    graph = random_graph(n, density, n)
    weights = weighted(graph, 2, least=1)
    found = WeightedGraph(graph, weights).heavier_than(0, 10, Budget(), 2)
    assert found.heaviest is not None
    assert_sound(graph, weights, 0, heaviest_by_brute_force(graph, weights), found)


@pytest.mark.usefixtures("lanes")
@pytest.mark.parametrize(("n", "density"), [(80, 0.04), (90, 0.1), (130, 0.5)])
def test_any_budget_is_sound_and_the_threads_change_nothing(n, density):
    graph, outcomes = random_graph(n, density, n), set()
    weights = weighted(graph, 2, least=1)
    # Too large for brute force, so the other kind of search supplies the answer.
    if density < 0.2:
        other = DenseSearch(graph.rows, weights, 0)
        other.run(0, 1, 1, Budget())
    else:
        other = SparseSearch(graph.rows, weights, 0)
        other.run(pack(np.ones((1, n), bool)), Budget())
    truth = max(int(weights[members].sum()) for members in other.found)
    for work in (0, *(3**power for power in range(4, 21))):
        for floor in (0, truth - 1):
            one, three = (
                WeightedGraph(graph, weights).heavier_than(floor, 16, Budget(work), threads)
                for threads in (1, 3)
            )
            assert one == three
            assert_sound(graph, weights, floor, truth, one)
            outcomes.add(one.heaviest)
    assert outcomes == {None, truth}


def test_vertices_without_weight_are_ignored():
    found = WeightedGraph(random_graph(9, 0.5, 1), np.zeros(9, np.int64))
    assert found.heavier_than(0, 5, Budget(), 1) == exact.Found([], 0)
