"""The pool: its columns are stable, maximal, distinct and cover every vertex."""

from random import Random

import numpy as np
import pytest
from support import cycle, small_graph, whole

from cgatools.arrays import pack_sets
from cgatools.colgen.inputs import build_pool
from cgatools.colgen.pool import Pool
from cgatools.graph.generate import random_graph
from cgatools.records.types import Coloring, Column, Duals, Located, Master

C6 = [[0, 2, 4], [1, 3, 5], [0, 3], [1, 4], [2, 5]]


def pool_of(graph, records, most=None):
    return build_pool(
        graph, whole(graph), [Located(record, "file", 1) for record in records], most
    ).columns()


def sets_of(columns):
    return [column.vertices for column in columns]


def any_columns(graph, rng, count):
    sets = (rng.sample(range(graph.n), rng.randint(0, min(graph.n, 6))) for _ in range(count))
    return [Column(members, "user") for members in sets]


@pytest.mark.parametrize("seed", range(15))
def test_any_sets_become_a_pool_that_pooling_again_leaves_alone(seed, maximal_sets):
    graph = small_graph(seed, 20) if seed % 5 else random_graph(60 + seed, 0.8, seed)
    columns = pool_of(graph, any_columns(graph, Random(seed), seed))
    found = set(map(tuple, sets_of(columns)))
    assert len(found) == len(columns)
    assert found <= set(map(tuple, maximal_sets(graph)))
    assert set().union(*found) == set(range(graph.n))
    assert pool_of(graph, columns + columns) == columns


def test_a_column_keeps_its_vertices_and_its_first_source():
    columns = pool_of(cycle(6), [Column([4, 2], "mine"), Column([0, 2, 4], "theirs")])
    assert columns == [Column([0, 2, 4], "mine"), Column([1, 3, 5], "cover")]


def test_repair_drops_the_vertex_with_most_conflicts():
    assert sets_of(pool_of(cycle(6), [Column([0, 1, 2], "user")]))[0] == [0, 2, 4]


def test_the_classes_of_the_best_coloring_come_first():
    worse, best = Coloring(3, 0, C6[2:], "worse"), Coloring(2, 0, C6[:2], "best")
    assert sets_of(pool_of(cycle(6), [worse, best])) == C6


def test_pruning_keeps_the_heaviest_by_the_last_duals():
    earlier, last = (Duals(2, [(u, 1.0), (v, 1.0)]) for u, v in ([0, 3], [2, 5]))
    master = Master(2, 5, [(members, 1.0) for members in C6[:2]])
    records = [*(Column(members, "user") for members in C6), master, earlier, last]
    assert sets_of(pool_of(cycle(6), records, 3)) == [*C6[:2], [2, 5]]


@pytest.mark.parametrize("most", [1, 30, 1000])
@pytest.mark.parametrize("seed", range(5))
def test_pruning_never_loses_the_support_or_the_cover(seed, most):
    graph, rng = random_graph(70, 0.3, seed), Random(seed)
    columns = pool_of(graph, any_columns(graph, rng, 100))
    support = rng.sample(sets_of(columns), 4)
    master = Master(4, len(columns), [(members, 1.0) for members in support])
    duals = Duals(1, [(v, rng.random()) for v in range(graph.n)])
    kept = pool_of(graph, [*columns, master, duals], most)
    assert all(column in columns for column in kept)
    assert all(members in sets_of(kept) for members in support)
    assert set().union(*sets_of(kept)) == set(range(graph.n))
    assert len(kept) < 30 if most == 1 else len(kept) == min(most, len(columns))


def test_a_pruned_column_may_return_under_a_new_number():
    pool = Pool(whole(cycle(6)))
    assert pool.add(pack_sets(C6, 6), "user") == 5
    pool.prune(2, np.ones(6), np.zeros(5, bool))
    assert pool.add(pack_sets(C6, 6), "again") == 3
    assert pool.numbers.tolist() == [0, 1, 5, 6, 7]
