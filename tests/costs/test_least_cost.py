"""Each cost against brute force, through the records and the checker; and forged claims."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from priced import COSTS, Case, enrolled, weighted
from ruled import listed
from support import checked, complete, cycle

from cgatools.budget import SECOND, Budget
from cgatools.check.claims import check_records
from cgatools.colgen.board import Board
from cgatools.errors import InputError
from cgatools.graph.generate import from_pairs, mycielski
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.lists import Allowed, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.problem.rules.together import Together
from cgatools.prove.best_cases import best_cases
from cgatools.records import types as t
from cgatools.records.decode import Decoder
from cgatools.records.encode import encode
from cgatools.records.fields import Malformed
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve

SEEDS = range(128)
CASES = {cost: [Case(cost, seed) for seed in SEEDS] for cost in COSTS}


def run(problem, method, **options):
    """The standing after one method for the cost, and every bound on the cost that it posted."""
    heard = []
    board = Board(problem, heard.append)
    solve(State(board, Options(methods=(method,), **options)), Budget(20 * SECOND))
    return board.standing, [record for record in heard if isinstance(record, t.CostBound)]


def through_json(problem, records):
    return [Decoder(problem).record(json.loads(json.dumps(encode(r, problem)))) for r in records]


def proved(problem, method, **options):
    """The standing, once the checker has agreed with all of it."""
    standing, bounds = run(problem, method, **options)
    records = through_json(problem, [*bounds, *standing.evidence(), standing.result()])
    assert records[: len(bounds)] == bounds
    result = checked(problem, records).result()
    assert (result.status, result.least_cost) == (records[-1].status, records[-1].least_cost)
    return standing


def refusal(problem, *records):
    with pytest.raises(InputError) as refused:
        check_records(problem, [t.Located(record, "test", 1) for record in records], Budget())
    return str(refused.value)


def with_weights(n, weights):
    graph, background = weighted(n, weights)
    return Problem(graph, background=background)


def sized(sizes, *rules):
    table = Sizes(Entry((v,), (size,)) for v, size in enumerate(sizes))
    return Problem(from_pairs(len(sizes), []), [table, *rules])


@pytest.mark.parametrize("cost", COSTS)
def test_the_full_search_agrees_with_brute_force(cost):
    assert 5 < sum(case.least is None for case in CASES[cost]) < 0.7 * len(SEEDS)
    for case in CASES[cost]:
        result = proved(case.problem, "search").result()
        status = "infeasible" if case.least is None else "optimal"
        assert (result.status, result.cost) == (status, case.least), case


@pytest.mark.parametrize("cost", COSTS)
def test_the_checkers_search_refuses_one_unit_more(cost):
    for case in (case for case in CASES[cost] if case.least is not None):
        bound = t.CostBound(int(case.least), "search", t.FullSearch())
        checked(case.problem, [bound])
        assert "it proves" in refusal(case.problem, replace(bound, least_cost=bound.least_cost + 1))


@pytest.mark.parametrize("cost", ["clashes", "proximity", "imbalance"])
def test_the_quick_bounds_hold_and_the_checker_grants_no_more(cost):
    positive = 0
    for case in (case for case in CASES[cost] if case.least is not None):
        least = proved(case.problem, "parts").cost_bound
        assert least.least_cost <= case.least, case
        if least.least_cost:
            positive += 1
            more = replace(least, least_cost=least.least_cost + 1)
            assert "it proves" in refusal(case.problem, more), case
        assert least.least_cost or not case.least or cost != "clashes", case
    assert positive > 15


@pytest.mark.parametrize("cost", COSTS)
def test_a_dozen_vertices_are_proved_under_mixed_rules(cost):
    for seed in range(0, 64, 9):
        problem = Case(cost, seed, n=12, k=4 if cost in COSTS[:2] else 9).problem
        assert proved(problem, "search").result().status in ("optimal", "infeasible")


@pytest.mark.parametrize("cost", COSTS)
def test_fixed_vertices_do_not_count_toward_the_dozen(cost):
    presets = listed(Preset, {v: [v % 2] for v in range(3, 601)})
    problem = Problem(cycle(601), [presets]).minimizing(cost, 2 if cost in COSTS[:2] else 3)
    result = proved(problem, "search").result()
    least = {"clashes": 1, "dropped": 1, "proximity": 598 * 16 + 3 * 8}
    assert (result.status, result.cost) == ("optimal", least.get(cost, 300**2 + 299**2 + 2**2))


def test_a_clique_is_named_and_is_worth_its_lightest_edges():
    weights = {pair: 10 + i for i, pair in enumerate(combinations(range(16), 2))}
    bound = proved(with_weights(16, weights).minimizing("clashes", 15), "parts").cost_bound
    assert bound == t.CostBound(10, "parts", t.Parts([t.CostlyPart(list(range(16)), 10, 10)]))
    assert proved(Problem(complete(20)).minimizing("clashes", 3), "parts").result().least_cost == 57


def test_parts_share_out_a_heavy_edge():
    weights = {(0, 1): 5, (0, 2): 2, (1, 2): 2, (0, 3): 3, (1, 3): 3}
    assert (
        proved(with_weights(4, weights).minimizing("clashes", 2), "parts").result().least_cost == 5
    )


def test_parts_without_a_large_clique_add_up():
    pairs = [(start + v, start + (v + 1) % 7) for start in (0, 7, 14) for v in range(7)]
    cycles = Problem(from_pairs(21, pairs)).minimizing("clashes", 2)
    assert proved(cycles, "parts").cost_bound.least_cost == 3
    grown = Problem(mycielski(4)).minimizing("clashes", 4)
    assert proved(grown, "parts").cost_bound.certificate.parts[0].bound.lower > 4


def test_clashes_that_the_rules_force_are_paid():
    rules = [listed(Preset, {0: [1], 1: [1]}), Together([Entry((5, 6), ())])]
    problem = Problem(cycle(40), rules).minimizing("clashes", 3)
    assert proved(problem, "parts").cost_bound == t.CostBound(2, "parts", t.Parts([]))


def test_a_best_case_is_exact_within_the_window_and_never_too_high():
    for seed in range(40):
        rng = Random(seed)
        k, penalties = (
            rng.randint(1, 12),
            [Fraction(rng.randint(0, 9)) for _ in range(seed % 13 + 1)],
        )
        places = rng.sample(range(1, 16), k)
        palette = Palette(list(map(str, range(k))), positions=places)
        problem = Problem(complete(2), [palette]).minimizing("proximity", k, penalties)
        by_gap = dict(enumerate(map(int, penalties), 1))
        for size, best in enumerate(best_cases(problem, problem.objective, 5)):
            ways = (combinations(some, 2) for some in combinations(places, size))
            exact = min(sum(by_gap.get(abs(p - q), 0) for p, q in way) for way in ways)
            assert best == exact or (best < exact and len(penalties) > 8 and k > 9)


def test_each_persons_best_case_adds_up():
    graph, background = enrolled(30, [[v, v + 1, v + 2] for v in range(28)])
    problem = Problem(graph, background=background).minimizing("proximity", 5)
    bound = t.CostBound(28 * (8 + 8 + 2), "people", t.BestCases())
    assert bound in run(problem, "parts")[1]
    checked(problem, [bound])
    assert "it proves" in refusal(problem, replace(bound, least_cost=bound.least_cost + 1))
    ones = weighted(30, dict.fromkeys(zip(*graph.edges(), strict=True), 1))[1].weights
    reweighted = replace(problem, background=background._replace(weights=ones))
    assert "less than the 2 who take both" in refusal(reweighted, bound)


@pytest.mark.parametrize(
    ("problem", "loads"),
    [
        (sized([1] * 102), [25, 25, 26, 26]),
        (sized([6] * 21), [30, 30, 30, 36]),
        (sized([50, *[1] * 31]), [10, 10, 11, 50]),
        (sized([1] * 40, Palette("abcd", [Fraction(4), None, None, None])), [4, 12, 12, 12]),
        (sized([1] * 40, listed(Preset, {v: [2] for v in range(19)})), [7, 7, 7, 19]),
    ],
)
def test_the_most_even_loads(problem, loads):
    bound = proved(problem.minimizing("imbalance", 4), "parts").cost_bound
    assert sorted(bound.certificate.loads) == loads
    assert bound.least_cost == sum(load * load for load in loads)


def parts(cost, *given):
    return t.CostBound(cost, "parts", t.Parts([t.CostlyPart(*part) for part in given]))


def loads(*given):
    return t.CostBound(sum(load * load for load in given), "loads", t.EvenLoads(list(given)))


TRIANGLE, PENTAGON, ALL = Problem(complete(3)), Problem(cycle(5)), list(range(5))
ODD = t.Bound.of_weights(t.Weights([(v, 1) for v in ALL], 2))
FORGED = [
    (PENTAGON, "clashes", 2, parts(1, ([0, 1, 2], 1, 1)), "not adjacent"),
    (TRIANGLE, "clashes", 2, parts(1, ([0, 1, 1], 1, 1)), "repeated"),
    (TRIANGLE, "clashes", 3, parts(1, ([0, 1, 2], 1, 1)), "adds only 0"),
    (TRIANGLE, "clashes", 2, parts(5, ([0, 1, 2], 5, 5)), "adds only 1"),
    (TRIANGLE, "clashes", 2, parts(2, ([0, 1, 2], 1, 1), ([0, 1, 2], 1, 1)), "part 2 adds only 0"),
    (PENTAGON, "clashes", 3, parts(1, (ALL, 1, 1, ODD)), "forces no clash"),
    (PENTAGON, "clashes", 2, parts(1, (ALL[:4], 1, 1, ODD)), "stable set"),
    (PENTAGON, "clashes", 2, parts(2, (ALL, 1, 1, ODD), (ALL, 1, 1, ODD)), "stable set"),
    (PENTAGON, "proximity", 2, parts(1, (ALL, 1, 1, ODD)), "forces no clash"),
    (TRIANGLE, "proximity", 5, parts(19, ([0, 1, 2], 1, 19)), "adds only 18"),
    (TRIANGLE, "proximity", 5, t.CostBound(1, "people", t.BestCases()), "proves a cost of 0"),
    (PENTAGON, "imbalance", 3, loads(3, 1, 1), "more even"),
    (PENTAGON, "imbalance", 3, loads(2, 2, 2), "add up"),
    (PENTAGON, "imbalance", 3, loads(3, 2), "add up"),
    (PENTAGON, "clashes", 3, loads(2, 2, 1), "says nothing of this cost"),
    (TRIANGLE, "dropped", 2, parts(1, ([0, 1, 2], 1, 1)), "says nothing of this cost"),
    (TRIANGLE, "clashes", 2, t.Bound.of_clique([0, 1, 2]), "not adjacent"),
    (TRIANGLE, "clashes", 2, t.Bound(3, "exhaustion", t.Exhaustion([0, 1, 2])), "can be colored"),
    (PENTAGON, "clashes", 2, ODD, "stable set"),
    (TRIANGLE, "dropped", 2, t.Bound.of_clique([0, 1, 2]), "may go without"),
    (PENTAGON, "dropped", 2, ODD, "may go without"),
    (TRIANGLE, "clashes", 2, t.Coloring(2, 1, [[0, 1], [2]], "user", 0), "but costs 1"),
    (TRIANGLE, "dropped", 2, t.Coloring(2, 0, [[0], [2]], "user", 0), "but costs 1"),
    (TRIANGLE, "dropped", 2, t.Coloring(2, 1, [[0, 1], [2]], "user", 0), "holds the edge"),
    (TRIANGLE, "proximity", 3, t.Coloring(3, 0, [[0], [1], [2]], "user", 41), "but costs 40"),
    (TRIANGLE, "imbalance", 3, t.Coloring(3, 0, [[0], [1], []], "user", 2), "has no color"),
    (TRIANGLE, "imbalance", 2, t.Coloring(3, 0, [[0], [1], [2]], "user", 3), "K is 2"),
]


@pytest.mark.parametrize(("problem", "cost", "k", "record", "cause"), FORGED)
def test_a_forged_claim_is_refused(problem, cost, k, record, cause):
    assert cause in refusal(problem.minimizing(cost, k), record)


def test_a_bound_on_colors_cannot_rest_on_what_may_be_dropped():
    rules = [listed(Allowed, {0: [0], 1: [0]}), listed(Preset, {2: [1]}), Capacity(Fraction(1))]
    problem = Problem(complete(3), rules).minimizing("dropped", 2)
    capped = t.Weights([(v, 1) for v in range(3)], 1, capped=True)
    for proof in (t.Exhaustion([0, 1]), capped, t.Mycielski([0, 1, 2], []), t.Tree([0, 1, 2])):
        assert "may go without" in refusal(problem, t.Bound(3, "any", proof))


def test_a_result_is_held_to_its_evidence():
    problem = TRIANGLE.minimizing("clashes", 2)
    result = t.Result("optimal", 0, 2, None, [[0, 1], [2]], cost=1, least_cost=1)
    findings = check_records(problem, [t.Located(result, "test", 1)], Budget())
    assert "nothing verified supports" in findings.warnings[0]
    assert findings.standing.result().status == "bounded"
    assert "status must be" in refusal(problem, replace(result, least_cost=0))
    assert "but costs 1" in refusal(problem, replace(result, cost=0, least_cost=0))
    assert "costs less" in refusal(problem, replace(result, least_cost=2))
    assert "but one does" in refusal(problem, replace(result, status="infeasible"))
    assert "costs less" in refusal(problem, result, t.CostBound(2, "other", None))


def test_a_negative_share_cannot_give_weight_back():
    part = {"vertices": [1, 2, 3], "share": -1, "cost": 0}
    fields = {"type": "bound", "least_cost": 2, "method": "parts", "parts": [part]}
    with pytest.raises(Malformed, match="negative"):
        Decoder(TRIANGLE.minimizing("clashes", 2)).record(fields)
