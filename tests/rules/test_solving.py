"""Every mix of rules against brute force, through the records and the checker."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest
from ruled import MIXES, colorings, least_colors, listed, ruled_problem
from support import checked, solved

from cgatools.budget import Budget
from cgatools.check.claims import check_records
from cgatools.check.knapsack import heavier_within
from cgatools.errors import InputError
from cgatools.graph.anchors import anchored
from cgatools.graph.coloring import classes_by_color
from cgatools.graph.generate import from_pairs
from cgatools.problem.constraints import SizeLimit
from cgatools.problem.problem import Problem
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.lists import Allowed, Forbidden
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.records.decode import Decoder
from cgatools.records.encode import encode
from cgatools.records.types import Anchored, Bound, Clique, Coloring, Exhaustion, Located, Weights
from cgatools.report.culprits import why_infeasible
from cgatools.solver.catalog import METHODS
from cgatools.stable import knapsack
from cgatools.stable.cliques import larger_clique

SEEDS = range(5 * len(MIXES))
PROBLEMS = [ruled_problem(seed) for seed in SEEDS]
PROBLEMS += [ruled_problem(seed, True) for seed in SEEDS if PROBLEMS[seed].rule(Palette)]
CASES = [(problem, least_colors(problem)) for problem in PROBLEMS]


def through_json(problem, records):
    return [Decoder(problem).record(json.loads(json.dumps(encode(r, problem)))) for r in records]


def is_refused(problem, record):
    try:
        check_records(problem, [Located(record, "test", 1)], Budget())
    except InputError:
        return True
    return False


def test_the_cases_hold_feasible_and_infeasible_rules():
    assert 50 < sum(least is None for _, least in CASES) < len(CASES) - 200


def test_the_solver_finds_and_proves_the_least_colors_or_that_there_are_none(tmp_path):
    for problem, least in CASES:
        standing = solved(problem, proof_folder=str(tmp_path)).standing
        records = through_json(problem, [*standing.evidence(), standing.result()])
        result = checked(problem, records).result()
        assert (result.status, result.upper) == ("optimal" if least else "infeasible", least)
        assert least or why_infeasible(problem, standing.bound).endswith(".")


@pytest.mark.parametrize("method", ["relaxation", "exhaustion"])
def test_each_complete_method_alone(method, tmp_path):
    for problem, least in CASES:
        if method == "exhaustion" or problem.constraints.capacity is None:
            board = solved(problem, methods=(method,), proof_folder=str(tmp_path))
            result = checked(problem, through_json(problem, board.standing.evidence())).result()
            if problem.constraints.kinds:
                assert (result.status, result.upper) == (
                    "optimal" if least else "infeasible",
                    least,
                )


@pytest.mark.parametrize("method", ["list-tabu", "seating"])
def test_each_local_search_alone_finds_what_there_is(method):
    for problem, least in CASES:
        if least and frozenset() < problem.constraints.kinds <= METHODS[method].honors:
            board = solved(problem, least, methods=(method,))
            assert checked(problem, board.standing.evidence()).upper == least


@pytest.mark.parametrize("k", [1, 3, 6])
def test_a_question_gets_its_answer(k):
    for problem, least in CASES[::3]:
        answer = solved(problem, k).standing.result(k).answer
        assert answer == ("yes" if least and least <= k else "no")


def test_no_vertex_that_is_blamed_can_be_left_out():
    blamed = [
        (problem, solved(problem, methods=("exhaustion",)).standing.bound) for problem in PROBLEMS
    ]
    blamed = [(problem, bound) for problem, bound in blamed if bound.method == "exhaustion"]
    assert len(blamed) > 5
    for problem, bound in blamed:
        vertices = bound.certificate.vertices
        for fewer in combinations(vertices, len(vertices) - 1):
            assert next(colorings(problem, bound.lower - 1, fewer), None) is not None


def test_balance_reaches_the_most_even_loads():
    for problem, least in CASES:
        if least and problem.objective.has_cost and problem.graph.n <= 6:
            every = (
                np.array(list(colors.values()), np.int32) for colors in colorings(problem, least)
            )
            best = min(problem.cost(classes_by_color(colors)) for colors in every)
            assert solved(problem).standing.coloring.cost <= 1.25 * best


def test_the_checker_accepts_just_the_colorings_that_keep_the_rules():
    rng = Random(1)
    for problem in (problem for problem in PROBLEMS if problem.graph.n <= 5):
        k = problem.constraints.palette_length or 4
        legal = {tuple(colors.values()) for colors in colorings(problem, k)}
        for _ in range(20):
            colors = [
                rng.randrange(k + bool(problem.rule(Palette))) for _ in range(problem.graph.n)
            ]
            classes = classes_by_color(np.array(colors, np.int32))
            claim = Coloring(len(classes), 0, classes, "test")
            assert is_refused(problem, claim) == (tuple(colors) not in legal)


def forgeries(problem, k, rng):
    """Certificates that k colors are too few, each of them true of a somewhat easier claim."""
    everything = list(range(problem.graph.n))
    yield Exhaustion(everything)
    yield Clique(larger_clique(problem.graph, 0, Budget(), 1))
    yield Clique([rng.randrange(problem.graph.n)])
    weights = [(v, rng.randint(0, 4)) for v in everything]
    for heaviest in range(1, 12):
        yield Weights(weights, heaviest, capped=True)
        yield Weights(list(enumerate(problem.sizes.tolist())), heaviest, capped=True)
    for colors in (list(range(k)), list(range(k - 1)), list(range(1, k)), [0] * k):
        table = problem.constraints.allowed_table(colors)
        clique = (
            larger_clique(anchored(problem.graph, colors, table), 0, Budget(), 1) if colors else []
        )
        yield Anchored(colors, Bound.of_clique(clique))
        yield Anchored(colors, replace(Bound.of_clique(clique), lower=k + 1))


def test_the_checker_accepts_no_bound_above_the_optimum():
    rng = Random(1)
    for problem, least in CASES[::2]:
        for certificate in forgeries(problem, least, rng) if least else ():
            assert is_refused(problem, Bound(least + 1, "forged", certificate)), certificate


@pytest.mark.parametrize("scale", [1, 10**9 + 7])
def test_both_knapsack_searches_find_the_heaviest_set(scale):
    rng = Random(scale)
    for problem in (problem for problem in PROBLEMS if problem.constraints.capacity):
        sizes = problem.sizes * scale + [rng.randrange(scale) for _ in range(problem.graph.n)]
        capacity, edges = (
            problem.constraints.capacity * scale,
            set(zip(*problem.graph.edges(), strict=True)),
        )
        weights = np.array([rng.randint(0, 50) for _ in range(problem.graph.n)])
        sets = (
            list(s)
            for size in range(problem.graph.n + 1)
            for s in combinations(range(problem.graph.n), size)
        )
        stable = (s for s in sets if edges.isdisjoint(combinations(s, 2)))
        best = max(int(weights[s].sum()) for s in stable if sizes[s].sum() <= capacity)
        search = knapsack.Knapsack(problem.graph, SizeLimit(sizes, capacity), weights)
        assert search.heavier_than(0, 1, Budget(), 1).heaviest == best <= search.upper_bound()
        if scale == 1 or rng.random() < 0.1:  # The checker's table is large for such capacities.
            assert heavier_within(problem.graph, weights, sizes, capacity, best, Budget()) is None
            assert not best or heavier_within(
                problem.graph, weights, sizes, capacity, best - 1, Budget()
            )


def test_a_color_or_a_capacity_of_a_billion_is_only_a_number():
    far = frozenset([0, 10**9])
    lists = [listed(Allowed, {0: far}), listed(Forbidden, {1: far})]
    rules = [*lists, Sizes.of(np.full(3, 4 * 10**8)), Capacity(Fraction(10**9))]
    assert solved(Problem(from_pairs(3, [(0, 2)]), rules)).standing.result().upper == 2
    problem = Problem(from_pairs(2, [(0, 1)]), [listed(Allowed, {0: far, 1: far})])
    result = checked(problem, solved(problem).standing.evidence()).result()
    assert (result.status, result.lower, result.upper) == ("bounded", 10**9 + 1, None)
