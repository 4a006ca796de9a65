"""Each width of vector code gives what the portable code gives, move for move."""

import numpy as np
import pytest

from cgatools.budget import Budget
from cgatools.graph.generate import random_graph
from cgatools.native.kernel import use_vectors
from cgatools.search._tabu import Tabu
from cgatools.stable._walk import MAX_TOTAL, StableWalk

WIDEST = 2


@pytest.fixture(params=[1, 2], ids=["avx2", "avx512"])
def both_ways(request):
    """Run a search with portable code and then with vectors, and return both results."""

    def run(search):
        if use_vectors(request.param) != request.param:
            pytest.skip("this processor lacks these instructions")
        with_vectors = search()
        assert use_vectors(0) == 0
        return search(), with_vectors

    yield run
    use_vectors(WIDEST)


# The sizes lie on both sides of a word of 64 vertices and of a block of 32 colors.
@pytest.mark.parametrize(
    ("n", "density", "k"),
    [
        *((5, 0.9, 2), (63, 0.5, 7), (64, 0.5, 8), (65, 0.2, 3), (129, 0.9, 31)),
        *((128, 0.9, 32), (150, 0.9, 33), (200, 0.97, 65)),
    ],
)
def test_tabu_search(both_ways, n, density, k):
    graph = random_graph(n, density, n)
    start = np.random.default_rng(n).integers(k, size=n, dtype=np.int32)

    def search():
        tabu = Tabu(graph, k, 7)
        first, _ = tabu.improve(start, 1500, Budget())
        colors, conflicts = tabu.improve(tabu.cross(first, start), 1500, Budget())
        return colors.tolist(), conflicts, tabu.iterations

    portable, vectors = both_ways(search)
    assert portable == vectors
    assert portable[2] > 1500


@pytest.mark.parametrize("heaviest", [1, 1000, MAX_TOTAL // 4200])
@pytest.mark.parametrize("n", [7, 63, 64, 65, 200, 4200])
def test_the_walk_among_stable_sets(both_ways, n, heaviest):
    graph = random_graph(n, min(0.3, 60 / n), n)
    weights = np.random.default_rng(n).integers(heaviest + 1, size=n, dtype=np.int32)

    def search():
        sets, totals = StableWalk(graph.rows, 7).search(weights, 30, 40, MAX_TOTAL, Budget())
        return sets.tolist(), totals.tolist()

    portable, vectors = both_ways(search)
    assert portable == vectors
    assert len(portable[0]) == 30
