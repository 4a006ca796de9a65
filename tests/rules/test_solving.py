"""Every mix of rules against brute force, through the records and the checker."""

import json
from dataclasses import replace
from itertools import combinations
from random import Random

import numpy as np
import pytest
from ruled import MIXES, colorings, least_colors, listed, ruled_graph
from support import checked, solved

from cgatools.budget import Budget
from cgatools.check.claims import check_records
from cgatools.check.knapsack import heavier_within
from cgatools.errors import InputError
from cgatools.graph.anchors import anchored
from cgatools.graph.coloring import classes_by_color
from cgatools.graph.generate import from_pairs
from cgatools.graph.rules import Rules
from cgatools.problem.problem import Problem
from cgatools.problem.rules.lists import Allowed
from cgatools.records.decode import Decoder
from cgatools.records.encode import encode
from cgatools.records.types import Anchored, Bound, Clique, Coloring, Exhaustion, Located, Weights
from cgatools.report.culprits import why_infeasible
from cgatools.stable import knapsack
from cgatools.stable.cliques import larger_clique

GRAPHS = [ruled_graph(seed) for seed in range(8 * len(MIXES))]
CASES = [(graph, least_colors(graph)) for graph in GRAPHS]


def through_json(graph, records):
    return [
        Decoder(graph.problem).record(json.loads(json.dumps(encode(r, graph.problem))))
        for r in records
    ]


def is_refused(graph, record):
    try:
        check_records(graph.problem, [Located(record, "test", 1)], Budget())
    except InputError:
        return True
    return False


def test_the_cases_hold_feasible_and_infeasible_rules():
    assert 50 < sum(least is None for _, least in CASES) < len(CASES) - 200


def test_the_solver_finds_and_proves_the_least_colors_or_that_there_are_none(tmp_path):
    for graph, least in CASES:
        standing = solved(graph, proof_folder=str(tmp_path)).standing
        records = through_json(graph, [*standing.evidence(), standing.result()])
        result = checked(graph, records).result()
        assert (result.status, result.upper) == ("optimal" if least else "infeasible", least)
        assert least or why_infeasible(graph.problem, standing.bound).endswith(".")


@pytest.mark.parametrize("method", ["plain", "exhaustion"])
def test_each_complete_method_alone(method, tmp_path):
    for graph, least in CASES:
        if method == "exhaustion" or graph.rules.capacity is None:
            board = solved(graph, methods=(method,), proof_folder=str(tmp_path))
            result = checked(graph, through_json(graph, board.standing.evidence())).result()
            if graph.binding:
                assert (result.status, result.upper) == (
                    "optimal" if least else "infeasible",
                    least,
                )


def test_tabu_search_within_lists_finds_what_there_is():
    for graph, least in CASES:
        if least and graph.binding == {"lists"}:
            board = solved(graph, least, methods=("list-tabu",))
            assert checked(graph, board.standing.evidence()).upper == least


@pytest.mark.parametrize("k", [1, 3, 6])
def test_a_question_gets_its_answer(k):
    for graph, least in CASES[::3]:
        answer = solved(graph, k).standing.result(k).answer
        assert answer == ("yes" if least and least <= k else "no")


def test_no_vertex_that_is_blamed_can_be_left_out():
    blamed = [(graph, solved(graph, methods=("exhaustion",)).standing.bound) for graph in GRAPHS]
    blamed = [(graph, bound) for graph, bound in blamed if bound.method == "exhaustion"]
    assert len(blamed) > 5
    for graph, bound in blamed:
        vertices = bound.certificate.vertices
        for fewer in combinations(vertices, len(vertices) - 1):
            assert next(colorings(graph, bound.lower - 1, fewer), None) is not None


def test_balance_reaches_the_most_even_loads():
    for graph, least in CASES:
        if least and graph.rules.balance and graph.n <= 6:
            every = (
                np.array(list(colors.values()), np.int32) for colors in colorings(graph, least)
            )
            best = min(graph.rules.unevenness(classes_by_color(colors)) for colors in every)
            assert solved(graph).standing.coloring.cost <= 1.25 * best


def test_the_checker_accepts_just_the_colorings_that_keep_the_rules():
    rng = Random(1)
    for graph in (graph for graph in GRAPHS if graph.n <= 5):
        k = len(graph.rules.palette or "four")
        legal = {tuple(colors.values()) for colors in colorings(graph, k)}
        for _ in range(20):
            colors = [rng.randrange(k + bool(graph.rules.palette)) for _ in range(graph.n)]
            classes = classes_by_color(np.array(colors, np.int32))
            claim = Coloring(len(classes), 0, classes, "test")
            assert is_refused(graph, claim) == (tuple(colors) not in legal)


def forgeries(graph, k, rng):
    """Certificates that k colors are too few, each of them true of a somewhat easier claim."""
    everything = list(range(graph.n))
    yield Exhaustion(everything)
    yield Clique(larger_clique(graph, 0, Budget(), 1))
    yield Clique([rng.randrange(graph.n)])
    weights = [(v, rng.randint(0, 4)) for v in everything]
    for heaviest in range(1, 12):
        yield Weights(weights, heaviest, capped=True)
        yield Weights(list(enumerate(graph.rules.sizes.tolist())), heaviest, capped=True)
    for colors in (list(range(k)), list(range(k - 1)), list(range(1, k)), [0] * k):
        clique = larger_clique(anchored(graph, colors), 0, Budget(), 1) if colors else []
        yield Anchored(colors, Bound.of_clique(clique))
        yield Anchored(colors, replace(Bound.of_clique(clique), lower=k + 1))


def test_the_checker_accepts_no_bound_above_the_optimum():
    rng = Random(1)
    for graph, least in CASES[::2]:
        for certificate in forgeries(graph, least, rng) if least else ():
            assert is_refused(graph, Bound(least + 1, "forged", certificate)), certificate


@pytest.mark.parametrize("scale", [1, 10**9 + 7])
def test_both_knapsack_searches_find_the_heaviest_set(scale):
    rng = Random(scale)
    for graph in (graph for graph in GRAPHS if graph.rules.capacity):
        sizes = graph.rules.sizes * scale + [rng.randrange(scale) for _ in range(graph.n)]
        capacity, edges = graph.rules.capacity * scale, set(zip(*graph.edges(), strict=True))
        weights = np.array([rng.randint(0, 50) for _ in range(graph.n)])
        sets = (list(s) for size in range(graph.n + 1) for s in combinations(range(graph.n), size))
        stable = (s for s in sets if edges.isdisjoint(combinations(s, 2)))
        best = max(int(weights[s].sum()) for s in stable if sizes[s].sum() <= capacity)
        search = knapsack.Knapsack(graph.under(Rules(sizes, capacity)), weights)
        assert search.heavier_than(0, 1, Budget(), 1).heaviest == best <= search.upper_bound()
        if scale == 1 or rng.random() < 0.1:  # The checker's table is large for such capacities.
            assert heavier_within(graph, weights, sizes, capacity, best, Budget()) is None
            assert not best or heavier_within(graph, weights, sizes, capacity, best - 1, Budget())


def test_a_color_or_a_capacity_of_a_billion_is_only_a_number():
    far = frozenset([0, 10**9])
    rules = Rules(np.full(3, 4 * 10**8), 10**9, {0: far}, {1: frozenset([0, 10**9])})
    assert solved(from_pairs(3, [(0, 2)]).under(rules)).standing.result().upper == 2
    graph = Problem(from_pairs(2, [(0, 1)]), [listed(Allowed, {0: far, 1: far})]).shim
    result = checked(graph, solved(graph).standing.evidence()).result()
    assert (result.status, result.lower, result.upper) == ("bounded", 10**9 + 1, None)
