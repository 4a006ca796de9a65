"""A round of pricing, against brute force. The duals are arbitrary, as a user's may be."""

import numpy as np
import pytest
from support import chromatic_by_brute_force, cycle, heaviest_by_brute_force, small_graph, whole

from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.colgen.round import METHODS, Request, price_round
from cgatools.graph.generate import random_graph
from cgatools.problem.problem import Problem
from cgatools.records.types import LARGEST_INTEGER, Bound, Column, Pricing


def price(graph, duals, method, work=float("inf"), most=5, **request):
    board = Board(Problem(graph))
    board.add_bound(Bound(request.pop("lower", 0), "claimed", None))
    records = price_round(
        board, whole(graph), duals, Request(method, most, **request), Budget(work)
    )
    columns, (pricing,), bounds = (
        [record for record in records if isinstance(record, kind)]
        for kind in (Column, Pricing, Bound)
    )
    return [column.vertices for column in columns], pricing, bounds


def random_duals(graph, seed, sets, heaviest):
    """Return duals, some of them 0, under which the heaviest stable set has this weight."""
    rng = np.random.default_rng(seed)
    duals = rng.random(graph.n) * (rng.random(graph.n) < 0.8) if seed % 3 else np.ones(graph.n)
    duals[0] += not duals.any()
    return duals * (heaviest / max(duals[members].sum() for members in sets))


def assert_proved(graph, bounds):
    for bound in bounds:
        certificate, weights = bound.certificate, [0] * graph.n
        for v, weight in certificate.weights:
            weights[v] = weight
        assert heaviest_by_brute_force(graph, weights) <= certificate.heaviest
        assert bound.lower == -(-sum(weights) // certificate.heaviest)
        assert bound.lower <= chromatic_by_brute_force(graph)
        assert sum(weights) <= LARGEST_INTEGER


@pytest.mark.parametrize("heaviest", [1e-6, 1, 1 + 1e-6, 1.4, 1e8])
@pytest.mark.parametrize("method", METHODS)
def test_columns_improve_and_bounds_hold(method, heaviest, maximal_sets):
    for seed in range(2 if method == "cga" else 6):
        graph = small_graph(seed, 16)
        sets = maximal_sets(graph)
        duals = random_duals(graph, seed, sets, heaviest)
        columns, pricing, bounds = price(graph, duals, method, seed=seed, fractional=seed % 2 == 0)
        assert pricing.columns == len(set(map(tuple, columns))) == len(columns) <= 5
        assert all(members in sets and duals[members].sum() > 1 for members in columns)
        assert_proved(graph, bounds)
        if method != "cga":
            assert pricing.best_weight == pytest.approx(heaviest, rel=1e-8)
            assert pricing.farley == pytest.approx(duals.sum() / heaviest)
            assert bool(columns) == (heaviest > 1)
        if method in ("local", "cga"):
            assert (pricing.exact, bounds) == (False, [])
        elif method == "exact":
            assert pricing.exact
            assert bounds[-1].ratio == pytest.approx(pricing.farley, rel=1e-3)


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("density", [0.1, 0.3, 0.6])
def test_a_budget_that_runs_out_claims_nothing_false(method, density, maximal_sets):
    graph, outcomes = random_graph(26, density, 1), set()
    for heaviest in (1, 1.02):
        duals = random_duals(graph, 1, maximal_sets(graph), heaviest)
        for work in (0, *(4**power for power in range(5, 16, 2))):
            _, pricing, bounds = price(graph, duals, method, work, fractional=True)
            assert_proved(graph, bounds)
            assert not pricing.exact or pricing.best_weight == pytest.approx(heaviest)
            outcomes.add(pricing.exact)
    assert outcomes == {False, True}


@pytest.mark.parametrize("noise", [-1e-10, 0, 1e-10])
@pytest.mark.parametrize(("n", "lower"), [(6, 2), (7, 3)])
def test_noise_in_the_duals_never_adds_a_color(n, lower, noise):
    _, pricing, bounds = price(cycle(n), np.full(n, 1 / 3 + noise), "auto", fractional=True)
    assert (pricing.columns, pricing.exact, bounds[-1].lower) == (0, True, lower)


@pytest.mark.parametrize("method", METHODS)
def test_zero_duals_price_nothing(method):
    columns, pricing, bounds = price(cycle(5), np.zeros(5), method)
    assert (columns, pricing.farley, bounds) == ([], None, [])


def test_the_papers_pricing_tells_its_k_and_conflicts():
    _, pricing, _ = price(cycle(5), np.full(5, 0.6), "cga", k=2)
    assert (pricing.k, pricing.conflicts) == (2, 1)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_call_gives_many_columns_and_the_same_on_any_threads(method):
    graph = random_graph(120, 0.4, 1)
    duals = np.random.default_rng(1).random(120) / 5
    one, three = (price(graph, duals, method, most=100, threads=threads) for threads in (1, 3))
    assert one == three
    assert len(one[0]) > 50
