"""The search behind cga-color, against brute force."""

import numpy as np
import pytest
from support import chromatic_by_brute_force, complete, is_stable, small_graph

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.check.claims import check_records
from cgatools.graph.coloring import classes_by_color, colors_of, count_conflicts
from cgatools.graph.generate import from_pairs, mycielski, queen, random_graph
from cgatools.problem.problem import Problem
from cgatools.records.types import Bound, Coloring, Located
from cgatools.solver.color import color, color_as_paper
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options


def search(graph, k=None, starts=(), work=20 * MILLISECOND, method=color, **settings):
    """Return the colorings, bounds and columns of a run, having verified each."""
    records = []
    options = Options(Goal.COLORING, lockstep=True, widen=False, **settings)
    starts = [classes_by_color(start) for start in starts]
    columns, _ = method(Problem(graph), k, starts, options, Budget(work), records.append)
    colorings = [record for record in records if isinstance(record, Coloring)]
    bounds = [record for record in records if isinstance(record, Bound)]
    for coloring in colorings:
        assert sorted(v for members in coloring.classes for v in members) == list(range(graph.n))
        assert coloring.conflicts == count_conflicts(graph, colors_of(coloring.classes, graph.n))
        assert coloring.colors == len(coloring.classes) <= (k or graph.n)
    findings = check_records(
        Problem(graph), [Located(bound, "test", 1) for bound in bounds], Budget()
    )
    assert findings.verified["bound"] == len(bounds)
    assert all(is_stable(graph, column.vertices) for column in columns)
    return colorings, bounds, columns


def side_by_side(*graphs):
    pairs, n = [], 0
    for graph in graphs:
        pairs += [(u + n, v + n) for u, v in zip(*graph.edges(), strict=True)]
        n += graph.n
    return from_pairs(n, pairs)


@pytest.mark.parametrize("seed", [1, 2, 5, 7, 11])
def test_colorings_improve_down_to_the_chromatic_number(seed):
    graph = random_graph(26, 0.5, seed)
    colorings = search(graph, seed=seed)[0]
    counts = [coloring.colors for coloring in colorings]
    assert counts == sorted(set(counts), reverse=True)
    assert counts[-1] == chromatic_by_brute_force(graph)
    assert colorings[-1].source not in ("greedy", "dsatur")


@pytest.mark.parametrize("seed", range(8))
def test_with_k_conflicts_remain_only_below_the_chromatic_number(seed):
    graph = small_graph(seed, 18)
    chromatic = chromatic_by_brute_force(graph)
    for k in {1, max(1, chromatic - 1), chromatic, graph.n + 5}:
        assert (search(graph, k, work=5 * MILLISECOND)[0][-1].conflicts > 0) == (k < chromatic)


def test_with_too_few_colors_the_conflicts_are_fewest():
    assert search(complete(9), 3)[0][-1].conflicts == 9


def test_components_and_removed_vertices_are_all_colored():
    graph = side_by_side(queen(7, 7), mycielski(4), from_pairs(3, []), queen(6, 7), queen(6, 6))
    assert search(graph, work=5 * SECOND)[0][-1].colors == 7


def test_the_search_stops_when_the_colors_meet_a_clique():
    colorings, bounds, _ = search(queen(7, 7), work=float("inf"))
    assert colorings[-1].colors == bounds[-1].lower == 7


@pytest.mark.parametrize("method", [color, color_as_paper])
def test_no_budget_still_gives_a_legal_coloring(method):
    assert search(queen(6, 6), work=0, method=method)[0][-1].conflicts == 0


@pytest.mark.parametrize("method", [color, color_as_paper])
def test_an_earlier_coloring_is_never_lost(method):
    row, column = np.divmod(np.arange(121, dtype=np.int32), 11)
    start = (2 * row + column) % 11
    assert search(queen(11, 11), starts=[start], work=0, method=method)[0][-1].colors == 11


@pytest.mark.parametrize("k", [None, 5, 8])
@pytest.mark.parametrize("start", [[-1] * 36, [0] * 36, [-1, 3, 40] * 12, list(range(100, 136))])
def test_a_partial_or_clashing_start_is_mended(start, k):
    best = search(queen(6, 6), k, [np.array(start, np.int32)])[0][-1]
    assert (best.conflicts > 0) == (k == 5)


@pytest.mark.parametrize("k", [None, 12])
def test_the_seed_decides_the_outcome_and_the_threads_do_not(k):
    graph, work = random_graph(90, 0.5, 1), 40 * MILLISECOND
    first = search(graph, k, work=work, threads=1)
    assert search(graph, k, work=work, threads=3) == first
    assert search(graph, k, work=work, seed=2) != first
