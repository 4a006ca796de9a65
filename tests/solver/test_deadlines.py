"""After a halt, only the work for one valid answer is done. No test here reads a clock."""

import gc
import time
from contextlib import ExitStack
from fractions import Fraction
from itertools import combinations, count
from random import Random

import numpy as np
import pytest
from support import ROOT, checked, complete, small_graph

import cgatools
from cgatools.arrays import collector_paused
from cgatools.budget import Budget
from cgatools.cga._assignment import Assigner
from cgatools.cga.schema import FREE, SEED
from cgatools.cli import session as sessions
from cgatools.cli.solve import make_parser
from cgatools.colgen.board import Board
from cgatools.graph.coloring import count_conflicts
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.demands import Demands
from cgatools.problem.rules.gaps import Gap
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.prove import spans
from cgatools.records.types import Coloring
from cgatools.search import constrained, landscapes, spacing
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve

WHEEL = [(v, (v + 1) % 7) for v in range(7)] + [(v, 7) for v in range(7)]
AT_ONCE = 1e-9


@pytest.fixture
def fits(monkeypatch):
    """Has an entry for each first fit that is made."""
    made = []
    for module, name in (constrained, "FirstFit"), (spacing, "SpacedFit"):
        kind = getattr(module, name)
        monkeypatch.setattr(
            module, name, lambda *given, kind=kind: made.append(kind) or kind(*given)
        )
    return made


@pytest.mark.parametrize("items", [{}, {"items": "edges"}, {"distance": 2}])
@pytest.mark.parametrize(
    ("rules", "passes"),
    [({"capacity": 2}, 2), ({"gap": 2}, 1), ({"capacity": 2, "balance": True}, 2)],
)
def test_after_the_deadline_one_coloring_is_made(fits, items, rules, passes):
    """Under a capacity, the board goes over a coloring again before it takes it."""
    solution = cgatools.solve(WHEEL, time_limit=AT_ONCE, **items, **rules)
    assert solution.upper >= 4
    assert len(fits) == passes


def test_after_the_deadline_another_order_is_tried_if_the_first_gives_no_answer():
    """By size, the ends of this path share a color, and its middle needs two more."""
    path, sizes = [(0, 1), (1, 2), (2, 3)], {0: 2, 3: 2}
    rules = {"sizes": sizes, "capacity": 4, "palette": ["a", "b"]}
    assert cgatools.solve(path, time_limit=AT_ONCE, **rules).upper == 2


def test_after_a_halt_no_clique_is_sought_for_a_span(monkeypatch):
    monkeypatch.delattr(spans, "heaviest_first")
    constraints = Problem(complete(4), [Gap(Fraction(3))]).constraints
    assert list(spans.span_bounds(constraints, Budget(deadline=0))) == []


def test_a_halt_while_annealing_sets_up_builds_no_kernel(monkeypatch):
    budget, records = Budget(), []
    monkeypatch.setattr(landscapes.OfClashes, "temperatures", lambda _: budget.cancel() or (2, 1))
    monkeypatch.delattr(landscapes.Landscape, "search")
    problem = Problem(complete(5)).minimizing("clashes", 2)
    solve(State(Board(problem, records.append), Options(methods=("anneal",))), budget)
    assert budget.halted
    assert checked(problem, records).coloring is not None


def test_a_halt_cuts_a_long_assignment_short_and_its_conflicts_are_still_right():
    n, rng = 6000, np.random.default_rng(1)
    graph = Graph.from_edges(n, *rng.integers(n, size=(2, 100 * n)))
    schema = np.where(np.arange(n) < 30, SEED, FREE).astype(np.int8)
    whole, used_up, halted = Budget(), Budget(0), Budget(deadline=0)
    for budget in (whole, used_up, halted):
        clusters, conflicts = Assigner(graph, 30, 1).assign(schema, budget)
        assert clusters.min() == 0
        assert conflicts == count_conflicts(graph, clusters)
    assert halted.spent < whole.spent / 2
    assert used_up.spent == whole.spent


@pytest.mark.parametrize("capacity", [3, 4])
def test_clashes_are_offered_just_if_first_fit_seats_everyone(capacity):
    """Two vertices of size 2 and four of size 1 fill two colors of 4."""
    rules = {"sizes": {0: 2, 1: 2}, "capacity": capacity, "palette": ["a", "b"]}
    solution = cgatools.solve(list(combinations(range(6), 2)), **rules)
    assert ('minimize="clashes"' in solution.reason) == (capacity == 4)


@pytest.mark.parametrize(("write", "kept_back"), [(0.1, 0), (2, 5.5)])
def test_a_slow_write_brings_the_deadline_forward(monkeypatch, tmp_path, write, kept_back):
    parser = make_parser()
    arguments = [ROOT / "instances/queen9_9.col", "--time-limit", "99", "-o", tmp_path / "out"]
    with ExitStack() as cleanup:
        session = sessions.Session(parser, parser.parse_args(map(str, arguments)), cleanup)
        budget = session.start()
        deadline = budget.deadline
        monkeypatch.setattr(time, "thread_time", count(0, write).__next__)
        for _ in range(2):
            session.write(Coloring(81, 0, [[v] for v in range(81)], "user"))
    assert deadline - budget.deadline == pytest.approx(kept_back)


@pytest.mark.parametrize("seed", range(30))
def test_first_fit_skips_only_colors_without_room(seed):
    rng, graph = Random(seed), small_graph(seed, 30)
    k, gap = rng.choice([1, 7, 8, 9, 64]), rng.choice([1, 1, 3])
    sizes, room = rng.choices(range(6), k=graph.n), rng.choices(range(1, 9), k=k)
    demands = rng.choices([1, 1, 3], k=graph.n) if seed % 2 else [1] * graph.n
    rules = [
        Sizes.of(np.array(sizes)),
        Capacity(Fraction(8)),
        Palette([f"c{color}" for color in range(k)], [*map(Fraction, room)]),
        Demands(Entry((v,), (demand,)) for v, demand in enumerate(demands)),
        Gap(Fraction(gap)),
    ]
    constraints = Problem(graph, rules).constraints
    fit, colors = spacing.SpacedFit(constraints, k), [[] for _ in range(graph.n)]
    for v in range(graph.n):
        fit.fill(v)
        around = [color for u in graph.adjacent(v) for color in colors[u]]
        for color in range(k):
            is_open = all(abs(color - other) >= gap for other in around)
            if is_open and room[color] >= sizes[v] and len(colors[v]) < demands[v]:
                colors[v].append(color)
                room[color] -= sizes[v]
    classes = fit.classes()
    assert [[c for c, each in enumerate(classes) if v in each] for v in range(graph.n)] == colors
    if not constraints.has_gaps_or_demands:
        search = constrained.FirstFit(
            graph, k, 0, None, constraints.sizes, constraints.capacities_of(range(k))
        )
        found = search.run(constraints, np.arange(graph.n), [-1] * graph.n)
        assert found.tolist() == [min(own, default=-1) for own in colors]


@pytest.mark.parametrize("enabled", [True, False])
def test_the_collector_is_left_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        with pytest.raises(KeyError), collector_paused():
            raise KeyError
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
