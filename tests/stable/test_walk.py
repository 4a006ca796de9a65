"""The local search for stable sets, and cliques through the complement."""

from itertools import combinations

import networkx
import numpy as np
import pytest
from support import cycle, heaviest_by_brute_force, is_stable, neighbor_sets, small_graph

from cgatools.arrays import unpack_sets
from cgatools.budget import MILLISECOND, Budget
from cgatools.stable._walk import MAX_TOTAL, StableWalk
from cgatools.stable.cliques import larger_clique, walk_to_clique


@pytest.mark.parametrize("seed", range(15))
def test_the_walk_reports_true_weights_and_reaches_the_heaviest(seed):
    graph = small_graph(seed, 22)
    walk = StableWalk(graph.rows, seed)
    for most in (3, MAX_TOTAL // graph.n):  # One walk for both: nothing may linger between calls.
        weights = np.random.default_rng(seed).integers(most + 1, size=graph.n, dtype=np.int32)
        rows, totals = walk.search(weights, 40, 30, MAX_TOTAL, Budget())
        assert all(is_stable(graph, members) for members in unpack_sets(rows))
        assert [weights[members].sum() for members in unpack_sets(rows)] == totals.tolist()
        assert totals.max(initial=0) == heaviest_by_brute_force(graph, weights)


def test_the_walk_ends_at_a_weight_that_is_enough():
    _, totals = StableWalk(cycle(9).rows, 1).search(np.ones(9, np.int32), 100, 50, 4, Budget())
    assert totals.tolist() == [4]


@pytest.mark.parametrize("weight", [-1, MAX_TOTAL])
def test_weights_that_would_overflow_are_refused(weight):
    with pytest.raises(ValueError, match="weights"):
        StableWalk(cycle(5).rows, 1).search(np.full(5, weight, np.int32), 1, 1, 1, Budget())


@pytest.mark.parametrize("seed", range(15))
def test_both_clique_searches_reach_the_maximum(seed):
    graph = small_graph(seed, 35)
    neighbors = neighbor_sets(graph)
    size = max(map(len, networkx.find_cliques(networkx.Graph(dict(enumerate(neighbors))))))
    walked = walk_to_clique(graph, 0, size, seed, Budget(20 * MILLISECOND))
    for clique in (walked, *(larger_clique(graph, s, Budget(), 2) for s in (0, size - 1))):
        assert len(clique) == size
        assert all(u in neighbors[v] for u, v in combinations(clique, 2))
    assert len(larger_clique(graph, size, Budget(), 1)) <= size
