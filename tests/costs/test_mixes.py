"""Gaps and demands with every other rule and every aim, against brute force."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from mixed import AIMS, Mixed
from priced import COSTS, weighted
from ruled import listed
from support import checked, complete
from test_least_cost import parts, refusal, through_json

import cgatools
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.check.rules import Model
from cgatools.check.sets import check_coloring
from cgatools.check.verdicts import Refuted
from cgatools.colgen.board import Board
from cgatools.graph.conflicts import Construction
from cgatools.graph.generate import from_pairs
from cgatools.problem.copies import Copies
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.demands import Demands, Repeats
from cgatools.problem.rules.gaps import Apart, Gap
from cgatools.problem.rules.lists import Preset
from cgatools.problem.rules.together import Together
from cgatools.records import types as t
from cgatools.search.landscapes import LANDSCAPES, OfProximity
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve

SEEDS = range(128)


@cache
def cases(aim):
    return [Mixed(aim, seed) for seed in SEEDS]


def solved(problem, *methods, work=20 * SECOND):
    """The standing and every record on the way, once the checker has agreed with them all."""
    heard = []
    board = Board(problem, heard.append)
    solve(State(board, Options(methods=methods or None)), Budget(work))
    claims = [r for r in heard if not isinstance(r, t.Bound) or r.certificate is not None]
    checked(problem, through_json(problem, claims))
    return board.standing, heard


def is_accepted(case, classes):
    problem = case.problem
    record = t.Coloring(
        len(classes), problem.conflicts(classes), classes, "", problem.cost(classes)
    )
    try:
        check_coloring(Model.of(problem), record)
    except Refuted:
        return False
    return bool(problem.minimized or not record.conflicts)


@pytest.mark.parametrize("aim", AIMS[:5])
def test_the_problem_and_the_checker_agree_with_brute_force_on_colorings(aim):
    verdicts = []
    for case in (case for case in cases(aim) if case.plans):
        problem, rng = case.problem, Random(case.seed)
        for change in range(8):  # The first changes nothing; the last adds or drops a color.
            plan, v = list(rng.choice(case.plans)), rng.randrange(case.n)
            count = max(0, len(plan[v]) + (change == 7) * rng.choice([-1, 1]))
            if change:
                plan[v] = tuple(sorted(rng.sample(range(case.k), min(count, case.k))))
            classes, counts = case.classes(plan), case.counts(plan)
            missing = problem.missing(classes)
            whole = missing.min() >= 0 if aim == "dropped" else not missing.any()
            clash = aim != "clashes" and problem.conflicts(classes)
            assert (whole and not clash and not problem.broken_by(classes)) == counts, (case, plan)
            assert is_accepted(case, classes) == counts, (case, plan)
            if counts and aim in COSTS:
                assert problem.cost(classes) == case.whole(case.price(plan)), (case, plan)
            verdicts.append(counts)
    assert 50 < sum(verdicts) < len(verdicts) - 50


@pytest.mark.parametrize("cost", COSTS)
def test_small_mixes_are_proved_and_one_unit_more_is_refused(cost):
    for case in cases(cost):
        standing, _ = solved(case.problem, "search", "exhaustion")
        status = "infeasible" if case.least is None else "optimal"
        assert (standing.result().status, standing.result().cost) == (status, case.least), case
        if case.least is not None:
            assert case.counts(case.plan(standing.coloring.classes)), case
            forged = t.CostBound(case.least + 1, "search", t.FullSearch())
            assert "it proves" in refusal(case.problem, forged), case


@pytest.mark.parametrize("cost", COSTS)
def test_the_quick_bounds_hold_and_the_checker_grants_nothing_false(cost):
    positive = 0
    for case in (case for case in cases(cost) if case.least is not None):
        quick = "coverage" if cost == "dropped" else "parts"
        work = 40 * MILLISECOND if cost == "dropped" else SECOND
        _, heard = solved(case.problem, quick, "exhaustion", work=work)
        bounds = [record for record in heard if isinstance(record, t.CostBound)]
        assert all(bound.least_cost <= case.least for bound in bounds), case
        positive += bool(bounds)
        people = t.CostBound(0, "people", t.BestCases())
        for bound in [*bounds, *[people] * (cost == "proximity"), parts(0)]:
            assert refusal(case.problem, replace(bound, least_cost=case.least + 1))
    assert positive > 3


@pytest.mark.parametrize("aim", AIMS[4:])
@pytest.mark.parametrize("methods", [("exhaustion",), ()])
def test_the_least_span_is_proved(aim, methods):
    for case in cases(aim)[:: 1 if aim == "span" else 3]:
        result = solved(case.problem, *methods)[0].result()
        assert result.status != "bounded", case
        if case.least is None:
            assert result.upper is None or (not case.palette and result.upper > case.k), case
        else:
            assert result.upper == case.least, case
        assert result.classes is None or case.counts(case.plan(result.classes)), case


def test_a_forged_exhaustion_is_refused():
    for case in (case for case in cases("span") if case.least):
        proof = t.Bound(case.least, "exhaustion", t.Exhaustion(list(range(case.n))))
        checked(case.problem, [proof])
        assert "can be colored" in refusal(case.problem, replace(proof, lower=case.least + 1)), case


@pytest.mark.parametrize("cost", COSTS)
def test_annealing_keeps_the_rules_and_counts_its_cost_right(cost):
    moved = 0
    for seed in range(64):
        case = Mixed(cost, seed, n=9, k=5 if cost in COSTS[:2] else 14)
        problem, copies = case.problem, Copies(case.problem)
        best = solved(problem, "anneal", work=4 * MILLISECOND)[0].coloring
        if best is None:
            continue
        assert case.counts(case.plan(best.classes)), case
        landscape = LANDSCAPES[type(problem.objective)](
            problem, copies, copies.colors(best.classes)
        )
        search = landscape.search(copies.colors(best.classes), seed)
        search.run(5 * landscape.temperatures()[0], Budget(MILLISECOND))
        leaders = case.plan(copies.classes(landscape.coloring(search.colors())))
        plan = [leaders[Model.of(problem).leader(v)] for v in range(case.n)]
        assert case.counts(plan), case
        assert case.whole(case.price(plan)) == best.cost + search.cost, case
        moved += search.cost != 0
    assert moved > 5


def test_balance_evens_the_loads_and_keeps_gaps_and_demands():
    pairs, demands = [(0, 1), *((v, v + 1) for v in range(2, 22, 2))], {22: 2, 23: 0}
    graph = nx.empty_graph(24)
    graph.add_edges_from(pairs)
    found = cgatools.solve(graph, apart={(0, 1): 5}, gap=2, demands=demands, balance=True, seed=1)
    assert sorted(map(len, found.classes)) == [4] * 6


def test_a_part_cannot_pay_twice_for_a_pair_that_only_a_rule_names():
    gaps = Apart(Entry(pair, (2,)) for pair in combinations(range(3), 2))
    problem = Problem(from_pairs(3, []), [gaps]).minimizing("clashes", 4)
    part = [0, 1, 2], 1, 1, t.Bound(5, "exhaustion", t.Exhaustion([0, 1, 2]))
    checked(problem, [parts(1, part)])
    assert "can be colored" in refusal(problem, parts(2, part, part))


def test_a_vertex_that_takes_no_color_makes_no_clique():
    problem = Problem(
        from_pairs(3, list(combinations(range(3), 2))), [Demands([Entry((0,), (0,))])]
    )
    assert "adds only 0" in refusal(problem.minimizing("clashes", 2), parts(1, ([0, 1, 2], 1, 1)))


def test_repeats_keep_their_gap_where_other_pairs_may_clash():
    rules = [Gap(Fraction(3)), Repeats([Entry((0,), (2,))])]
    problem = Problem(from_pairs(1, []), rules).minimizing("clashes", 4)
    assert solved(problem)[0].coloring.classes == [[0], [], [], [0]]


def test_a_group_that_clashes_cannot_drop_its_one_preset_color():
    rules = [Demands(Entry((v,), (2,)) for v in (0, 1)), listed(Preset, {1: [0]})]
    problem = Problem(complete(2), [*rules, Together([Entry((0, 1))])]).minimizing("dropped", 3)
    assert solved(problem)[0].result().status == "infeasible"


@pytest.mark.parametrize("cost", ["clashes", "dropped"])
def test_annealing_finds_a_hidden_channel_plan(cost):
    rng = Random(1)
    hidden = [(c, c + 4) for c in (rng.randrange(12) for _ in range(30))]
    pairs = [pair for pair in combinations(range(30), 2) if rng.random() < 0.6]
    gaps = {(u, v): min(abs(c - d) for c in hidden[u] for d in hidden[v]) for u, v in pairs}
    rules = [Apart(Entry(pair, (min(gap, 3),)) for pair, gap in gaps.items())]
    rules.append(Demands(Entry((v,), (2, 3)) for v in range(30)))
    problem = Problem(from_pairs(30, []), rules).minimizing(cost, 16)
    best = solved(problem, "anneal", work=SECOND)[0].coloring
    assert (best.cost, best.source) == (0, "anneal")


def test_moves_that_may_clash_end_with_the_gaps_kept():
    rng = Random(1)
    graph = from_pairs(60, [pair for pair in combinations(range(60), 2) if rng.random() < 0.1])
    problem = Problem(graph, [Gap(Fraction(2))]).minimizing("proximity", 11)
    first, copies = solved(problem, "parts")[0].coloring, Copies(problem)
    start = copies.colors(first.classes)
    stages = ((stage / 50, Budget(MILLISECOND / 5)) for stage in range(1, 51))
    classes = copies.classes(OfProximity(problem, copies, start).loosened(start, 1, stages)[0])
    assert not problem.broken_by(classes)
    assert not problem.missing(classes).any()
    assert problem.cost(classes) < 0.7 * first.cost


@pytest.mark.parametrize("cost", COSTS)
def test_a_demand_of_ten_thousand_is_priced_without_its_pairs(cost):
    demands = Demands(Entry((v,), (10_000,)) for v in range(2))
    problem = Problem(complete(2), [demands]).minimizing(cost, 20_000)
    assert not Copies(problem).are_few
    best = solved(problem, "anneal")[0].coloring
    assert best.cost == {"proximity": 16 + 2 * 8 + 3 * 4 + 4 * 2 + 5, "imbalance": 20_000}.get(
        cost, 0
    )


def test_parts_that_rest_on_spans_add_up():
    triangles = [pair for v in (0, 7, 14) for pair in combinations(range(v, v + 3), 2)]
    problem = Problem(from_pairs(21, triangles), [Gap(Fraction(3))]).minimizing("clashes", 6)
    assert solved(problem, "parts")[0].cost_bound.least_cost == 3


def test_a_part_cannot_pay_twice_for_an_odd_set_of_edges():
    ends = complete(3).edges()
    made = Construction("edges", 1, [0, 1], complete(3), ends)
    graph, background = weighted(3, {(0, 1): 1, (0, 2): 1, (1, 2): 2})
    problem = Problem(graph, background=background._replace(construction=made))
    part = [0, 1, 2], 1, 1, t.Bound.of_weights(t.Weights([(v, 1) for v in range(3)], 1))
    checked(problem.minimizing("clashes", 2), [parts(1, part)])
    assert "stable set" in refusal(problem.minimizing("clashes", 2), parts(2, part, part))
