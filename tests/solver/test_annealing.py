"""The searches that lower a cost, and the colorings that they start from."""

from itertools import combinations, product
from random import Random

import networkx as nx
import numpy as np
import pytest

import cgatools
from cgatools.budget import MILLISECOND, Budget
from cgatools.check.claims import check_records
from cgatools.colgen.board import Board
from cgatools.graph.coloring import classes_by_color, colors_of, count_conflicts
from cgatools.native.kernel import use_vectors
from cgatools.problem.copies import Copies
from cgatools.records.types import Located
from cgatools.search import landscapes

COSTS = ("clashes", "dropped", "proximity", "imbalance")


def solved(monkeypatch, graph, **keywords):
    """Return the board after a short run of the annealing alone."""
    boards = []

    def keep(*arguments):
        boards.append(Board(*arguments))
        return boards[0]

    monkeypatch.setattr("cgatools.api.Board", keep)
    cgatools.solve(graph, **{"methods": ["anneal"], "effort": 0.02, "seed": 1} | keywords)
    return boards[0]


def assert_checked(board):
    records = [Located(record, "test", 1) for record in board.standing.evidence()]
    found = check_records(board.problem, records, Budget(), 1, None).standing
    assert (found.coloring, found.infeasible) == (
        board.standing.coloring,
        board.standing.infeasible,
    )


def mixed_rules(rng, n, k):
    some = rng.sample(range(n), 6)
    sizes = {v: rng.randint(0, 5) for v in range(n)}
    rules = {
        "preset": {v: rng.randrange(k) for v in some[:2]},
        "allowed": {v: rng.sample(range(k), 2) for v in some[2:4]},
        "forbidden": {v: [rng.randrange(k)] for v in some[4:]},
        "together": [rng.sample(range(n), 2)],
        "capacity": sum(sizes.values()) // k + rng.randint(1, 5),
    }
    return {"sizes": sizes} | {name: rule for name, rule in rules.items() if rng.random() < 0.5}


@pytest.mark.parametrize("cost", COSTS)
@pytest.mark.parametrize("seed", range(8))
def test_mixed_rules_are_kept_and_the_kernel_counts_its_cost_right(monkeypatch, cost, seed):
    n, k = 24, 3 if cost in ("clashes", "dropped") else 9
    graph = nx.gnp_random_graph(n, 0.25, seed)
    board = solved(monkeypatch, graph, minimize=cost, k=k, **mixed_rules(Random(seed), n, k))
    assert_checked(board)
    if (best := board.standing.coloring) is None:
        assert board.standing.infeasible or cost != "dropped"
        return
    problem, copies = board.problem, Copies(board.problem)
    start = copies.colors(best.classes)
    landscape = landscapes.LANDSCAPES[type(problem.objective)](problem, copies, start)
    search = landscape.search(start, seed)
    search.run(landscape.temperatures()[0], Budget(MILLISECOND))
    now = problem.complete(colors_of(copies.classes(landscape.coloring(search.colors())), n))
    assert problem.cost(classes := classes_by_color(now, k)) == best.cost + search.cost
    assert problem.broken_by(classes) is None


@pytest.mark.parametrize(
    ("cost", "k"), [("clashes", 2), ("dropped", 2), ("proximity", 5), ("imbalance", 3)]
)
def test_annealing_reaches_the_least_cost_of_a_small_graph(monkeypatch, cost, k):
    graph = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2), (4, 5), (5, 0)])
    graph.add_edges_from([(1, 5), (1, 3)] * (k == 2))
    keywords = {"minimize": cost, "k": k, "sizes": dict(enumerate([1, 2, 3, 9, 5, 7]))}
    board = solved(monkeypatch, graph, **keywords)
    problem, (tails, heads) = board.problem, board.problem.graph.edges()
    everything = np.array(list(product(range(-(cost == "dropped"), k), repeat=6)), np.int32)
    clash = ((everything[:, tails] == everything[:, heads]) & (everything[:, tails] >= 0)).any(1)
    counting = everything if cost == "clashes" else everything[~clash]
    least = min(problem.cost(classes_by_color(colors, k)) for colors in counting)
    assert board.standing.coloring.cost == least


@pytest.mark.parametrize("cost", ["clashes", "dropped"])
def test_annealing_finds_a_hidden_coloring(monkeypatch, cost):
    rng = Random(1)
    pairs = combinations(range(90), 2)
    graph = nx.Graph((u, v) for u, v in pairs if (u - v) % 5 and rng.random() < 0.25)
    best = solved(monkeypatch, graph, minimize=cost, k=5, effort=0.5).standing.coloring
    assert (best.cost, best.source) == (0, "anneal")


def test_imbalance_fills_empty_colors():
    found = cgatools.solve(nx.path_graph(40), minimize="imbalance", k=8, effort=0.02, seed=1)
    assert found.cost == 8 * 5**2


@pytest.mark.parametrize("table", [landscapes.LARGEST_TABLE, 3000])
def test_proximity_is_counted_right_in_large_classes_and_without_a_table(monkeypatch, table):
    board = solved(monkeypatch, nx.gnp_random_graph(500, 0.01, 1), minimize="proximity", k=6)
    monkeypatch.setattr(landscapes, "LARGEST_TABLE", table)
    problem, best = board.problem, board.standing.coloring
    start = colors_of(best.classes, 500)
    landscape, outcomes = landscapes.OfProximity(problem, Copies(problem), start), set()
    for level in (0, 2):
        use_vectors(level)
        search = landscape.search(start, 1)
        search.run(20.0, Budget(5 * MILLISECOND))
        assert problem.cost(classes_by_color(search.colors(), 6)) == best.cost + search.cost
        outcomes.add(search.cost)
    assert len(outcomes) == 1
    assert outcomes != {0}


def test_moves_that_may_clash_end_in_a_cheap_coloring_without_clashes(monkeypatch):
    graph = nx.gnp_random_graph(150, 0.1, 1)
    board = solved(monkeypatch, graph, minimize="proximity", k=11, effort=0.001)
    problem, start = board.problem, board.colors
    landscape, costs = landscapes.OfProximity(problem, Copies(problem), start), set()
    for level in (0, 2):
        use_vectors(level)
        stages = ((stage / 50, Budget(MILLISECOND / 5)) for stage in range(1, 51))
        colors, _ = landscape.loosened(start, 1, stages)
        assert not count_conflicts(problem.graph, colors)
        costs.add(problem.cost(classes_by_color(colors, 11)))
    (cost,) = costs
    assert cost < problem.cost(classes_by_color(start, 11)) / 2


@pytest.mark.parametrize("cost", COSTS)
def test_counted_work_repeats_on_any_number_of_threads(monkeypatch, cost):
    graph, k = nx.gnp_random_graph(60, 0.3, 1), 4 if cost in COSTS[:2] else 11
    one, two = (solved(monkeypatch, graph, minimize=cost, k=k, threads=t) for t in (1, 3))
    assert one.standing.coloring == two.standing.coloring


@pytest.mark.parametrize("cost", COSTS)
def test_a_huge_palette_needs_no_huge_table(monkeypatch, cost):
    board = solved(monkeypatch, nx.cycle_graph(9), minimize=cost, k=50_000)
    assert board.standing.coloring.cost == (9 if cost == "imbalance" else 0)


def first_posted(monkeypatch, graph, start, **keywords):
    problem, posted = solved(monkeypatch, graph, **keywords).problem, []
    Board(problem, posted.append).add_start(np.array(start, np.int32))
    return colors_of(posted[0].classes, len(start)).tolist()


@pytest.mark.parametrize(
    ("cost", "start"),
    [
        ("proximity", [19, 3, 11, 3]),
        ("imbalance", [7, 2, 7, 2]),
        ("clashes", [5, 5, 9, 9]),
        ("dropped", [6, -1, 6, -1]),
    ],
)
def test_a_start_that_counts_is_kept_as_it_is(monkeypatch, cost, start):
    assert first_posted(monkeypatch, nx.path_graph(4), start, minimize=cost, k=20) == start


def test_a_start_that_does_not_count_is_changed_little(monkeypatch):
    start = [9, 3, 3, 8, 2, 7]
    mended = first_posted(monkeypatch, nx.path_graph(6), start, minimize="proximity", k=10)
    assert sum(old != new for old, new in zip(start, mended, strict=True)) == 1


def test_python_keeps_the_numbers_of_a_start():
    start = {0: 2, 1: 9, 2: 17}
    found = cgatools.solve(nx.complete_graph(3), minimize="proximity", k=20, start=start)
    assert (found.cost, found.coloring) == (0, start)


@pytest.mark.parametrize(
    "rules",
    [
        {"preset": {0: 1, 1: 1}},
        {"preset": {0: 1}, "forbidden": {0: [1]}},
        {"preset": {0: 1, 2: 1, 4: 1}, "capacity": 2},
        {"preset": {0: 0, 2: 1}, "together": [[0, 2]]},
        {"preset": {0: 0, 4: 0}, "together": [[0, 3]]},
    ],
)
def test_presets_that_cannot_all_hold_are_refuted_under_dropped(monkeypatch, rules):
    board = solved(monkeypatch, nx.path_graph(6), minimize="dropped", k=2, **rules)
    assert board.standing.infeasible
    assert_checked(board)
