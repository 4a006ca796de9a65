"""The passes over whole colorings and edge lists, against their definitions."""

from itertools import product
from random import Random

import numpy as np
import pytest
from support import small_graph

from cgatools.graph.coloring import colors_of
from cgatools.graph.multicoloring import Multicoloring, colors_by_vertex, with_followers

K = 60
POSITIONS = {
    "numbers": lambda rng: list(range(K)),
    "ascending": lambda rng: sorted(rng.sample(range(3 * K), K)),
    "shuffled and shared": lambda rng: rng.choices(range(K), k=K),
    "far": lambda rng: rng.choices([0, 1, 2 * 10**9], k=K),
}


def random_classes(rng, n):
    """Vertices have no color, a few, a run of them or nearly all."""
    shares = rng.choices([0, 0.02, 0.2, 0.9], k=n)
    spans = [
        sorted(rng.choices(range(K + 1), k=2)) if rng.random() < 0.5 else (0, K) for _ in shares
    ]
    return [
        [v for v in range(n) if color in range(*spans[v]) and rng.random() < shares[v]]
        for color in range(K)
    ]


@pytest.mark.parametrize("positions", POSITIONS)
@pytest.mark.parametrize("seed", range(10))
def test_the_pairs_that_break_a_gap_are_counted_exactly(positions, seed):
    rng, graph = Random(seed), small_graph(seed)
    classes, at = random_classes(rng, graph.n), POSITIONS[positions](rng)
    (tails, heads), colors = graph.edges(), colors_by_vertex(classes, graph.n)
    gaps = rng.choices([1, 1, 2, 7, 2 * 10**9], k=graph.m)
    expected = [
        sum(
            a == b if gap == 1 else abs(at[a] - at[b]) < gap
            for a, b in product(colors[u], colors[v])
        )
        for u, v, gap in zip(tails, heads, gaps, strict=True)
    ]
    coloring = Multicoloring(classes, np.array(at))
    assert coloring.pairs_too_close(tails, heads, np.array(gaps, np.int64)).tolist() == expected


def test_a_vertex_twice_in_one_class_is_a_repeat():
    assert Multicoloring([[0, 1], [1, 2, 1]]).repeats()
    assert not Multicoloring([[0, 1], [1, 2]]).repeats()


def test_followers_take_the_colors_of_their_leader_and_lose_their_own():
    leaders = np.array([2, 1, 2, 3], np.int32)
    assert with_followers([[3, 2], [], [0, 1], [2]], leaders) == [[0, 2, 3], [], [1], [0, 2]]


def test_a_vertex_in_several_classes_has_the_first_as_its_color():
    assert colors_of([[2], [0, 2], [0]], 4).tolist() == [1, -1, 0, -1]


@pytest.mark.parametrize("seed", range(10))
def test_both_arcs_of_an_edge_get_its_value(seed):
    graph = small_graph(seed)
    arcs = [(u, v) for u in range(graph.n) for v in graph.adjacent(u).tolist()]
    edges = [arc for arc in arcs if arc[0] < arc[1]]
    assert list(zip(*graph.edges(), strict=True)) == edges
    expected = [edges.index((min(arc), max(arc))) for arc in arcs]
    assert graph.by_arc(np.arange(graph.m)).tolist() == expected
