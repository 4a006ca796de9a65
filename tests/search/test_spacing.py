"""First fit and edge weighting under gaps and demands. The board refuses an invalid coloring."""

from fractions import Fraction
from itertools import chain, combinations
from random import Random

import numpy as np
import pytest
from support import checked, complete, cycle

import cgatools
from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.board import Board
from cgatools.graph.generate import from_pairs
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.demands import Demands
from cgatools.problem.rules.gaps import Apart, Gap
from cgatools.problem.rules.lists import Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.search.spacing import spaced_fit, squeezed
from cgatools.solver.color import color
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options, State
from cgatools.solver.methods import gap_weights
from cgatools.solver.solve import solve

K = 24
MIXES = ["", "demands", "positions", "wide", "lists demands", "capacity demands"]
MIXES.append("demands positions lists capacity")


def planted(mix, seed=1, n=30):
    """A problem whose gaps, and the other rules in the mix, leave just room for a hidden plan."""
    rng = Random(seed)
    step = 1000 if "wide" in mix else 1
    places = rng.sample(range(K + 6), K) if "positions" in mix else range(0, K * step, step)
    plan = [rng.sample(range(K), rng.randint(0, 3) if "demands" in mix else 1) for _ in range(n)]

    def distance(pairs):
        return min([4 * step, *(abs(places[a] - places[b]) for a, b in pairs)])

    gaps = {
        (u, v): distance((a, b) for a in plan[u] for b in plan[v])
        for u, v in combinations(range(n), 2)
        if rng.random() < 0.6
    }
    rules = [
        Apart(Entry(pair, (gap,)) for pair, gap in gaps.items()),
        Demands(Entry((v,), (len(c), distance(combinations(c, 2)))) for v, c in enumerate(plan)),
    ]
    if "positions" in mix or "wide" in mix:
        rules.append(Palette([f"c{i}" for i in range(K)], positions=list(places)))
    if "lists" in mix:
        rules.append(Preset(Entry((v,), (plan[v][0],)) for v in range(5) if plan[v]))
        closed = [tuple({*rng.sample(range(K), 8)} - {*own}) for own in plan]
        rules.append(Forbidden(Entry((v,), colors) for v, colors in enumerate(closed)))
    if "capacity" in mix:
        rules.append(Capacity(Fraction(int(np.bincount([*chain(*plan)]).max()))))
    return Problem(from_pairs(n, []), rules)


def searched(problem, methods=None, k=K, work=300, **options):
    board = Board(problem, k=k)
    settings = Options(Goal.COLORING, methods=methods, **options)
    solve(State(board, settings), Budget(work * MILLISECOND))
    return board.standing


@pytest.mark.parametrize("mix", MIXES)
def test_weighting_finds_a_hidden_plan_that_first_fit_misses(mix):
    problem = planted(mix)
    assert problem.missing(spaced_fit(problem.constraints, k=K)).any()
    coloring = checked(problem, searched(problem, ("gap-weights",)).evidence()).coloring
    assert coloring.colors <= K
    assert coloring.source == "gap-weights"


@pytest.mark.parametrize("mix", MIXES)
@pytest.mark.parametrize("seed", range(2, 6))
def test_what_the_kernel_calls_solved_keeps_every_rule(mix, seed):
    problem = planted(mix, seed, n=16)
    search = squeezed(problem.constraints, (), K, seed)
    search.run(Budget(300 * MILLISECOND))
    assert search.solved
    assert not problem.missing(search.classes()).any()
    assert problem.broken_by(search.classes()) is None


def test_weighting_runs_unasked_and_repeats_on_any_number_of_threads():
    problem = planted("demands")
    one, two = (
        searched(problem, k=None, work=60, threads=threads, lockstep=True, widen=False).coloring
        for threads in (1, 2)
    )
    assert one == two
    assert one.source == "gap-weights"


def test_a_tight_capacity_is_met_by_moving_copies_out_of_overfull_colors():
    problem = Problem(cycle(9), [Gap(Fraction(3)), Capacity(Fraction(1))])
    search = squeezed(problem.constraints, [[], [0], [], [], [1]], 9, 1)
    search.run(Budget(50 * MILLISECOND))
    assert search.solved
    assert sorted(search.classes()) == [[v] for v in range(9)]


def test_first_fit_gives_large_demands_and_leaves_out_a_demand_of_zero():
    demands = Demands([Entry((0,), (10_000, 3)), Entry((1,), (10_000,)), Entry((2,), (0,))])
    classes = spaced_fit(Problem(complete(3), [demands]).constraints)
    assert len(classes) == 29_998
    assert np.bincount(np.concatenate(classes).astype(int)).tolist() == [10_000, 10_000]


def test_a_start_keeps_its_empty_colors_and_is_mended_where_too_close():
    board = Board(Problem(complete(3), [Gap(Fraction(3))]))
    board.add_start(np.array([8, 4, -1], np.int32))
    assert board.standing.coloring.classes == [[2], [], [], [], [1], [], [], [], [0]]
    board.add_start(np.array([0, 0, 0], np.int32))
    assert [len(members) for members in board.standing.coloring.classes] == [1, 0, 0, 1, 0, 0, 1]


def test_a_start_in_python_may_give_a_vertex_several_colors():
    start = {"a": (1, 3), "b": [0, 2]}
    solution = cgatools.solve([("a", "b")], demands={"a": 2, "b": 2}, start=start)
    assert solution.colors_of == {"a": (1, 3), "b": (0, 2)}


def test_cga_color_starts_from_all_the_colors_of_each_vertex():
    problem = Problem(complete(2), [Demands([Entry((0,), (2, 3)), Entry((1,), (2,))])])
    start, records = [[1], [0], [1], [], [0]], []
    color(problem, 5, [start], Options(Goal.COLORING), Budget(0), records.append)
    assert (records[0].classes, records[0].source) == (start, "user")


def test_weighting_stands_aside_where_its_table_would_be_too_large(monkeypatch):
    monkeypatch.setattr(gap_weights, "TABLE_LIMIT", 30 * 2)
    assert searched(planted("positions"), ("gap-weights",), work=100).coloring is None
