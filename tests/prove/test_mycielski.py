from itertools import combinations

import numpy as np
import pytest
from support import chromatic_by_brute_force, complete, cycle, small_graph, whole

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.check.mycielski import check_mycielski
from cgatools.graph.generate import from_pairs, mycielski
from cgatools.prove.mycielski import mycielski_bounds


def shuffled(graph, seed):
    return graph.subgraph(np.random.default_rng(seed).permutation(graph.n))


def checked_bounds(graph, clique, seed, work):
    for bound in mycielski_bounds(whole(graph), clique, seed, Budget(work)):
        check_mycielski(graph, bound.certificate, bound.lower, Budget())
        yield bound.lower


@pytest.mark.parametrize("seed", range(50))
def test_bounds_rise_and_never_pass_the_chromatic_number(seed):
    graph = small_graph(seed)
    bounds = list(checked_bounds(graph, [], seed, MILLISECOND))
    assert bounds == sorted(set(bounds))
    assert 1 <= bounds[-1] <= chromatic_by_brute_force(graph)


@pytest.mark.parametrize("level", range(3, 8))
def test_a_shuffled_mycielski_graph_gets_its_chromatic_number(level):
    assert level + 1 in checked_bounds(shuffled(mycielski(level), level), [], 0, 5 * SECOND)


def test_steps_on_a_large_clique_are_found_among_other_edges():
    n, pairs = 6, list(combinations(range(6), 2))
    for _ in range(2):
        pairs += [pair for u, v in pairs for pair in ((u, v + n), (u + n, v))]
        pairs += [(n + v, 2 * n) for v in range(n)]
        n = 2 * n + 1
    pairs += [(v, n + (7 * v + j) % 101) for v in range(n) for j in range(3)]
    assert 8 in checked_bounds(shuffled(from_pairs(n + 101, pairs), 0), [], 0, SECOND)


@pytest.mark.parametrize("n", [0, 1, 2, 64, 65, 130])
def test_nothing_beats_the_clique_of_a_complete_graph(n):
    assert list(checked_bounds(complete(n), list(range(n)), 0, MILLISECOND)) == []


def test_a_seed_repeats_its_bounds_and_its_work():
    budgets = [Budget(5 * MILLISECOND), Budget(5 * MILLISECOND)]
    first, second = (list(mycielski_bounds(whole(mycielski(5)), [0, 1], 3, b)) for b in budgets)
    assert first == second != []
    assert budgets[0].spent == budgets[1].spent


def test_an_ended_budget_yields_nothing():
    assert list(checked_bounds(cycle(5), [0, 1], 0, 0)) == []
