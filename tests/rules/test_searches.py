"""Each rule changes an answer, and each search under rules does what the first bounds cannot."""

from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest
from ruled import listed
from support import checked, cycle, solved

from cgatools.colgen.board import Board
from cgatools.graph.anchors import anchored
from cgatools.graph.generate import from_pairs, random_graph
from cgatools.problem.objective import Balanced
from cgatools.problem.problem import Problem
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.lists import Allowed, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.search._partial import PartialColoring
from cgatools.solver.catalog import method_names


def rooms(*capacities):
    return Palette([f"room {i}" for i in range(len(capacities))], [*map(Fraction, capacities)])


@pytest.mark.parametrize(
    ("rules", "colors"),
    [
        ([], 2),
        ([listed(Preset, {0: [0], 3: [0]})], 3),
        ([listed(Allowed, {0: [3, 4]})], 4),
        ([listed(Forbidden, {0: [0, 1]})], 3),
        ([Capacity(Fraction(2))], 3),
        ([Capacity(Fraction(3)), Sizes.of(np.full(6, 2))], 6),
        ([Palette(["only"])], None),
        ([rooms(1, 1, 3, 3)], 4),
    ],
)
def test_each_rule_changes_the_two_colors_of_a_hexagon(rules, colors):
    problem = Problem(cycle(6), rules)
    result = checked(problem, solved(problem).standing.evidence()).result()
    assert (result.status, result.upper) == ("optimal" if colors else "infeasible", colors)


@pytest.mark.parametrize(("rules", "loads"), [([], [6, 6]), ([rooms(4, 11)], [4, 8])])
def test_balance_shares_out_lone_vertices_as_far_as_the_capacities_let_it(rules, loads):
    problem = Problem(from_pairs(12, [(0, 1)]), rules, Balanced())
    assert problem.loads(solved(problem).standing.coloring.classes) == loads


def test_a_start_is_mended_to_each_colors_own_capacity():
    board = Board(Problem(from_pairs(6, []), [rooms(1, 2, 6)]))
    board.add_start(np.zeros(6, np.int32))
    assert [len(members) for members in board.standing.coloring.classes] == [1, 2, 3]


def latin_square(order=12):
    """A cyclic square, shuffled, with a third of its cells given."""
    rng, cells = Random(1), range(order**2)
    rows, columns = (rng.sample(range(order), order) for _ in range(2))
    lines = [
        (u, v)
        for u, v in combinations(cells, 2)
        if u // order == v // order or (v - u) % order == 0
    ]
    given = {
        v: [(rows[v // order] + columns[v % order]) % order]
        for v in rng.sample(cells, len(cells) // 3)
    }
    return Problem(from_pairs(len(cells), lines), [listed(Preset, given)]), order


def full_rooms():
    """Eight rooms, each of which three of the vertices fill exactly."""
    sizes = np.random.default_rng(1).integers(10, 30, (8, 3))
    rules = [Sizes.of(sizes.ravel()), rooms(*sizes.sum(axis=1).tolist(), 100)]
    return Problem(from_pairs(24, [(v, v + 3) for v in range(21)]), rules), 8


@pytest.mark.parametrize(
    ("method", "make"),
    [
        ("seating", full_rooms),
        ("seating", latin_square),
        ("list-tabu", latin_square),
        ("relaxation", latin_square),
    ],
)
def test_a_search_finds_a_coloring_that_first_fit_misses(method, make):
    problem, k = make()
    assert solved(problem, k, methods=()).upper > k
    coloring = checked(problem, solved(problem, k, methods=(method,)).standing.evidence()).coloring
    assert (coloring.colors, coloring.source) == (k, method)


@pytest.mark.parametrize("method", ["exhaustion", "plain"])
def test_a_search_proves_a_bound_that_no_clique_shows(method, tmp_path):
    problem = Problem(cycle(7), [listed(Forbidden, dict.fromkeys(range(7), (0,)))])
    assert solved(problem, methods=()).lower == 3
    board = solved(problem, methods=method_names([method]), proof_folder=str(tmp_path))
    assert checked(problem, board.standing.evidence()).lower == 4


def test_the_copies_of_the_relaxation_build_each_graph_once(monkeypatch):
    built = []

    def recording(graph, colors, table):
        built.append(len(colors))
        return anchored(graph, colors, table)

    monkeypatch.setattr("cgatools.solver.methods.relaxation.anchored", recording)
    monkeypatch.setattr("cgatools.solver.methods.relaxation.SAT_DELAY", 0)
    monkeypatch.setattr("cgatools.solver.methods.relaxation.DELAY", 0)
    problem, k = latin_square(18)
    solved(problem, k, methods=("relaxation",))
    assert built == [k]


@pytest.mark.parametrize("weighted", [False, True])
def test_the_kernels_table_and_loads_follow_every_move(weighted):
    rng, graph, k = np.random.default_rng(1), random_graph(20, 0.4, 1), 4
    tails, sizes = np.arange(graph.n).repeat(graph.degrees), rng.integers(0, 9, graph.n)
    weights = (tails + graph.neighbors) * 10**10 if weighted else None
    matrix = np.zeros((graph.n, graph.n), np.int64)
    matrix[tails, graph.neighbors] = weights if weighted else 1
    coloring = PartialColoring(graph, k, 0, sizes=sizes)
    table = coloring.keep_table(weights)
    for colors in rng.integers(-1, k, (5, graph.n)):
        coloring.assign(colors)
        members = colors[:, None] == np.arange(k)
        assert (table == matrix @ members).all()
        assert coloring.loads() == (sizes @ members).tolist()
