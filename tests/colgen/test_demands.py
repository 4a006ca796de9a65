"""Demands as the master's right-hand side, against brute force, and forgeries of its bounds."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from support import checked, complete, cycle, is_stable, parse, run, small_graph, solved

from cgatools.arrays import pack_sets
from cgatools.budget import Budget
from cgatools.colgen import rounding
from cgatools.colgen.board import Board
from cgatools.colgen.integer import solve_integer
from cgatools.colgen.rows import Rows
from cgatools.errors import InputError
from cgatools.graph.generate import from_pairs, random_graph
from cgatools.problem.problem import Problem
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.demands import Demands
from cgatools.problem.rules.lists import Forbidden, Preset
from cgatools.prove.odd_sets import overfull_set
from cgatools.records.types import Bound, Clique, Coloring, Master, Weights
from cgatools.solver.goal import Goal
from cgatools.solver.methods import rounding as method


def demanding(graph, demands, *rules):
    return Problem(graph, [Demands([((v,), (d,)) for v, d in enumerate(demands)]), *rules])


def drawn(seed):
    rng, graph = random.Random(seed), small_graph(seed, 7)
    if seed % 2:
        graph = from_pairs(7, [*((v, (v + 1) % 5) for v in range(5)), (5, rng.randrange(5))])
    return graph, [rng.randint(2, 3), *(rng.randint(0, 3) for _ in range(graph.n - 1))]


def stable_sets(graph, most):
    sets = (s for size in range(1, most + 1) for s in combinations(range(graph.n), size))
    return [s for s in sets if is_stable(graph, s)]


def fewest_colors(sets, demands):
    @cache
    def fewest(left):
        if not any(left):
            return 0
        first = next(v for v, demand in enumerate(left) if demand)
        fitting = (s for s in sets if first in s and all(left[v] for v in s))
        return 1 + min(fewest(tuple(d - (v in s) for v, d in enumerate(left))) for s in fitting)

    return fewest(tuple(demands))


@pytest.mark.parametrize("seed", range(60))
def test_the_master_and_its_rounding_give_the_answer_of_brute_force(seed, monkeypatch):
    graph, demands = drawn(seed)
    if seed % 4 < 2:  # The dive goes all the way down.
        monkeypatch.setattr(method, "TAILS", (0, 20))
    if seed % 5 == 0:
        monkeypatch.setattr(rounding, "_SIMPLEX_VERTICES", 0)
    most = graph.n if seed % 3 else 2
    problem = demanding(graph, demands, *[Capacity(Fraction(most))] * (most == 2))
    board = solved(problem, methods=("columns", "rounding"), seed=seed)
    standing = checked(problem, board.standing.evidence())
    assert standing.lower == standing.upper == fewest_colors(stable_sets(graph, most), demands)


@pytest.mark.parametrize("seed", range(12))
def test_the_integer_master_has_whole_multiplicities(seed):
    graph, demands = drawn(seed)
    sets, rows = stable_sets(graph, graph.n), Rows.covering(graph.n, np.array(demands))
    columns, fewest = pack_sets(sets, graph.n), fewest_colors(sets, demands)
    classes = solve_integer(columns, rows, 100, 1000, Budget())
    assert checked(demanding(graph, demands), [Coloring(fewest, 0, classes, "")]).upper == fewest
    assert solve_integer(columns, rows, fewest, 1000, Budget()) is None


def test_large_demands_are_rounded_at_once():
    problem = demanding(cycle(7), [10_000, 10_001, 9_999, 10_000, 10_002, 10_000, 10_001])
    standing = checked(problem, solved(problem).standing.evidence())
    assert standing.lower == standing.upper == 23_335  # 70,003 in classes of 3.


def test_the_fractional_number_counts_the_demands():
    problem = demanding(from_pairs(6, [(v, (v + 1) % 5) for v in range(5)]), [3, 3, 3, 3, 3, 0])
    evidence = solved(problem, goal=Goal.FRACTIONAL).standing.evidence()
    assert checked(problem, evidence).fractional == 7.5


@pytest.mark.parametrize("seed", range(4))
def test_rounded_classes_are_mended_to_keep_lists_and_held_colors(seed, tmp_path):
    rng = random.Random(seed)
    lists = Forbidden([((v,), (0, 2)) for v in range(1, 6)]), Preset([((0,), (3,))])
    problem = demanding(random_graph(8, 0.3, seed), [rng.randint(2, 4) for _ in range(8)], *lists)
    standing = checked(problem, solved(problem, proof_folder=str(tmp_path)).standing.evidence())
    assert standing.lower == standing.upper


def bound(lower, certificate):
    return Bound(lower, type(certificate).__name__.lower(), certificate)


RING = demanding(cycle(5), [3, 3, 3, 3, 3])
ONES = [(v, 1) for v in range(5)]
ONE_LEFT_OUT = demanding(complete(3), [2, 0, 1])


@pytest.mark.parametrize(
    ("problem", "true", "false"),
    [
        (RING, bound(6, Clique([0, 1])), bound(7, Clique([0, 1]))),
        (RING, bound(6, Clique([0, 1])), bound(7, Clique([0, 1], demanded=7))),
        (RING, bound(3, Clique([0])), bound(6, Clique([0, 2]))),
        (RING, bound(3, Clique([0])), bound(6, Clique([0, 0]))),
        (RING, bound(8, Weights(ONES, 2)), bound(9, Weights(ONES, 2))),
        (RING, bound(8, Weights(ONES, 2)), bound(9, Weights(ONES, 2, demanded=17))),
        (RING, bound(8, Weights(ONES, 2)), bound(9, Weights(ONES, 1))),
        (ONE_LEFT_OUT, bound(3, Clique([0, 2])), bound(3, Clique([0, 1, 2]))),
        (ONE_LEFT_OUT, bound(1, Clique([2])), bound(1, Clique([1]))),
        (ONE_LEFT_OUT, bound(2, Weights(ONES[:3], 2)), bound(2, Weights([(1, 9), (2, 1)], 1))),
    ],
)
def test_a_forged_certificate_is_refuted(problem, true, false):
    assert checked(problem, [true]).lower == true.lower
    with pytest.raises(InputError, match="false bound"):
        checked(problem, [false])


def test_the_master_of_dropped_counts_the_demands():
    problem = demanding(cycle(5), [30, 30, 30, 30, 31]).minimizing("dropped", 50)
    proof = solved(problem, methods=("coverage",)).standing.cost_bound
    assert checked(problem, [proof]).cost_bound.least_cost == 151 - 2 * 50
    with pytest.raises(InputError, match="false bound"):
        checked(problem, [replace(proof, least_cost=52)])


def test_a_bound_of_the_plain_graph_loses_the_weight_of_what_is_left_out():
    problem = demanding(complete(4), [1, 1, 1, 0])
    (board := Board(problem)).add_bound(Bound.of_weights(Weights([*ONES[:3], (3, 1)], 2)))
    board.add_bound(Bound.of_weights(Weights([(0, 2), (1, 2), (2, 2), (3, 1)], 3)))
    assert checked(problem, [board.standing.bound]).lower == board.lower == 2


def test_a_master_must_meet_the_demands():
    master = Master(7.5, 5, [([v, (v + 2) % 5], 1.5) for v in range(5)])
    assert checked(RING, [master]).master.objective == 7.5
    once = replace(master, objective=2.5, support=[(s, 0.5) for s, _ in master.support])
    with pytest.raises(InputError, match="covered 1 times, less than its demand of 3"):
        checked(RING, [once])


@pytest.mark.parametrize("seed", range(40))
def test_odd_sets_count_repeated_edges(seed):
    rng = random.Random(seed)
    base = from_pairs(6, [*combinations(range(5), 2), (0, 5)])
    tails, heads = base.edges()
    counts = np.array([1 if head == 5 else rng.randint(3, 4) for head in heads])
    degree = int(np.bincount(np.append(tails, heads), np.tile(counts, 2)).max())
    inside = {
        s: np.isin(tails, s) & np.isin(heads, s) for n in (3, 5) for s in combinations(range(6), n)
    }
    needed = max(-(-counts[edges].sum() // (len(s) // 2)) for s, edges in inside.items())
    for k in range(degree, max(degree, needed) + 1):
        found = overfull_set(base, tails, heads, Budget(), counts, k)
        assert (found is not None) == (k < needed)
        assert found is None or found.under(counts.item).certificate.lower > k


@pytest.mark.parametrize(
    ("teams", "rounds", "reason"),
    [
        (6, 10, "has 10 edges, with repeats, and so needs 10 colors"),
        (20, 38, "has 38 edges"),
        (7, 14, "These 7 vertices have 42 edges among them"),
    ],
)
def test_a_double_round_robin(tmp_path, teams, rounds, reason):
    games = (f"T{a},T{b}\n" for a in range(teams) for b in range(teams) if a != b)
    (league := tmp_path / "league.csv").write_text("home,away\n" + "".join(games))
    records = run("cga-solve", league, "--items", "edges", "--repeats", "--effort", 1).stdout
    result = parse(run("cga-check", league, stdin=records).stdout, "result")[-1]
    assert (result["lower"], result["upper"]) == (rounds, rounds)
    assert reason in " ".join(run("cga-show", league, stdin=records).stdout.split())


def test_a_teacher_with_too_many_lessons_is_named(tmp_path):
    (week := tmp_path / "week.csv").write_text(
        "lesson,teacher,class\nMaths,Ada,7a\nPhysics,Ada,7b\nArt,Bo,7a\n"
    )
    (counts := tmp_path / "counts.csv").write_text("lesson,count\nMaths,14\nPhysics,12\nArt,2\n")
    (periods := tmp_path / "periods.csv").write_text("".join(f"P{p}\n" for p in range(25)))
    rules = "--format", "resources", "--demands", counts, "--palette", periods
    reason = parse(run("cga-solve", week, *rules).stdout, "result")[-1]["reason"]
    assert "Ada has Maths and Physics, which need 26 " in reason and "has 25" in reason
