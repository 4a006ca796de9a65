"""Bounds under gaps, against brute force, and forgeries of their certificates."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from support import checked, complete, cycle, solved

from cgatools.budget import Budget
from cgatools.check.gaps import order_formula
from cgatools.check.rules import Model
from cgatools.errors import InputError
from cgatools.graph.generate import from_pairs
from cgatools.problem.problem import Problem
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.demands import Demands
from cgatools.problem.rules.gaps import Apart, Gap
from cgatools.problem.rules.lists import Allowed, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.prove import order_sat
from cgatools.prove.bands import banded, narrowest_gap
from cgatools.prove.order_formula import OrderFormula
from cgatools.prove.order_sat import Cores
from cgatools.prove.spans import span_bounds
from cgatools.prove.widths import longer_spans
from cgatools.records.decode import Decoder
from cgatools.records.encode import encode
from cgatools.records.types import Banded, Bound, Span
from cgatools.report.culprits import blame, result_of


class Plan:
    """A small channel plan, in plain lists, and its answer by trying everything."""

    def __init__(self, n, gaps, demands=(), positions=None, forbidden=(), preset=()):
        self.n, self.gaps, self.positions = n, gaps, positions
        self.demands, self.forbidden, self.preset = dict(demands), dict(forbidden), dict(preset)

    @classmethod
    def drawn(cls, seed):
        rng = random.Random(seed)
        n = rng.randint(2, 5)
        pairs = [pair for pair in combinations(range(n), 2) if rng.random() < 0.7]
        gaps = {pair: rng.randint(1, 3) for pair in pairs} | {(0, 1): 2}
        plan = cls(n, gaps)
        if seed % 2:
            plan.demands = {v: (rng.randint(1, 2), rng.randint(1, 4)) for v in range(2)}
            plan.demands[n - 1] = rng.choice([0, 3] if n > 2 else [3]), rng.randint(1, 2)
        if seed % 3 == 0:
            plan.positions = rng.choice([[rng.randint(0, 12) for _ in range(9)], range(0, 18, 2)])
        if seed % 5 < 2:
            plan.forbidden = {rng.randrange(n): rng.sample(range(6), 2)}
            plan.preset = {0: [rng.randrange(6)]}
        return plan

    @property
    def problem(self):
        rules = [Apart([(pair, (gap,)) for pair, gap in self.gaps.items()])]
        for kind, table in (
            (Demands, self.demands),
            (Forbidden, self.forbidden),
            (Preset, self.preset),
        ):
            rules += [kind([((v,), tuple(row)) for v, row in table.items()])] if table else []
        if self.positions:
            rules.append(Palette(list(map(str, range(len(self.positions)))), None, self.positions))
        return Problem(from_pairs(self.n, []), rules)

    def apart(self, a, b, gap):
        at = self.positions or range(99)
        return a != b and (gap == 1 or abs(at[a] - at[b]) >= gap)

    def fits(self, k, chosen=()):
        if (v := len(chosen)) == self.n:
            return True
        count, own = self.demands.get(v, (1, 1))
        near = [(c, self.gaps[u, v]) for u in range(v) if (u, v) in self.gaps for c in chosen[u]]
        left = [c for c in range(k) if all(self.apart(c, *other) for other in near)]
        return any(
            all(self.apart(a, b, own) for a, b in combinations(colors, 2))
            and set(self.preset.get(v, ())) <= set(colors)
            and self.fits(k, (*chosen, colors))
            for colors in combinations(set(left) - set(self.forbidden.get(v, ())), count)
        )

    @property
    def least(self):
        """The least number of colors, or one more than all that there are."""
        most = len(self.positions) if self.positions else self.problem.max_colors
        if not self.fits(min(most, 30)):
            return most + 1
        return next(k for k in range(most + 1) if self.fits(k))


def refuses(problem, bound, words):
    with pytest.raises(InputError, match=words):
        checked(problem, [bound])


def decided(problem, k, folder):
    return Cores(problem.constraints, Budget()).decide(k, 1, Budget(), str(folder / "proof"))


@pytest.mark.parametrize("seed", range(120))
def test_a_span_is_verified_and_is_all_that_its_widths_prove(seed):
    plan = Plan.drawn(seed)
    problem, least = plan.problem, plan.least
    for bound in [
        *span_bounds(problem.constraints, Budget()),
        *longer_spans(problem.constraints, Budget()),
    ]:
        assert checked(problem, [bound]).lower == bound.lower <= least
        if bound.lower <= problem.max_colors:
            refuses(problem, replace(bound, lower=bound.lower + 1), "span of only")


@pytest.mark.parametrize("seed", range(120))
def test_no_widths_prove_more_than_is_true(seed):
    plan, rng = Plan.drawn(seed), random.Random(seed)
    problem, least = plan.problem, plan.least
    for _ in range(10 if least <= problem.max_colors else 0):
        vertices = rng.sample(range(plan.n), rng.randint(1, plan.n))
        forged = Span([(v, rng.randint(0, 4)) for v in vertices])
        refuses(problem, Bound(least + 1, "span", forged), "false bound")


@pytest.mark.parametrize("seed", range(45))
def test_sat_finds_the_least_span_and_proves_it(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(order_sat, "CORE_SIZES", (3,))
    plan = Plan.drawn(seed)
    problem, least = plan.problem, plan.least
    bound = decided(problem, least - 1, tmp_path)
    assert checked(problem, [bound]).lower == least
    if least <= problem.max_colors:
        classes = decided(problem, least, tmp_path)
        assert not problem.broken_by(classes) and not problem.missing(classes).any()
        refuses(problem, replace(bound, lower=least + 1), "false bound")


@pytest.mark.parametrize("seed", range(60))
def test_the_checker_builds_the_solvers_formula(seed):
    problem, k = Plan.drawn(seed).problem, 1 + seed % 8
    vertices = [v for v, demand in enumerate(problem.constraints.demands) if demand][::-1]
    model, ours = Model.of(problem), OrderFormula(problem.constraints, vertices, k)
    colors = sorted(range(k), key=model.position)
    theirs = order_formula(model, vertices, colors, ours.can_be_mirrored)
    solver, checker = (
        {tuple(c) for rows in f for c in rows.tolist()} for f in (ours.blocks(), theirs)
    )
    assert solver == checker


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (Plan(2, {(0, 1): 3}, forbidden={0: [0, 1], 1: [1]}), "has a list"),
        (Plan(2, {(0, 1): 3}, demands={0: (2, 1)}, preset={0: [2]}), "has a list"),
        (Plan(2, {(0, 1): 3}, positions=[0, 0, 1, 9]), "not symmetric"),
    ],
)
def test_the_mirror_is_refused_where_it_would_lose_colorings(plan, words, tmp_path):
    bound = decided(plan.problem, 3, tmp_path)
    assert bound.certificate.clique == 0
    refuses(plan.problem, replace(bound, certificate=replace(bound.certificate, clique=1)), words)


def test_a_proof_does_not_hold_under_narrower_gaps(tmp_path):
    bound = decided(Problem(complete(4), [Gap(Fraction(3))]), 9, tmp_path)
    refuses(Problem(complete(4), [Gap(Fraction(2))]), bound, "its proof")


def test_a_busy_cell_is_the_reason():
    problem = Plan(2, {(0, 1): 1}, demands={0: (77, 7)}).problem
    reason = result_of(problem, solved(problem).standing).reason
    assert reason == "Vertex 1 needs 77 colors, 7 apart: that takes 533 colors."


def test_a_center_with_wide_gaps_counts_three_colors_for_each_of_its_own():
    gaps = {(0, 1): 2, (0, 2): 2, (1, 2): 1}
    problem = Plan(3, gaps, demands={0: (77, 5), 1: (99, 1), 2: (99, 1)}).problem
    *_, bound = span_bounds(problem.constraints, Budget())
    assert checked(problem, [bound]).lower == 3 * 77 + 198 - 2
    assert "at least 1 apart and further from those of 1" in blame(problem, bound)


def test_colors_at_one_position_are_no_step_apart():
    problem = Plan(3, {(0, 1): 1, (1, 2): 2}, positions=[5, 5, 7]).problem
    refuses(problem, Bound(2, "span", Span([(0, 1), (1, 1)])), "do not fit their gap")


def test_the_method_settles_a_plan_with_lists(tmp_path):
    problem = Problem(complete(4), [Gap(Fraction(3)), Allowed([((0,), (4,))])])
    board = solved(problem, methods=("sat",), proof_folder=str(tmp_path))
    assert checked(problem, board.standing.evidence()).result().status == "optimal"
    assert board.lower == 11


@pytest.mark.parametrize("seed", range(60))
def test_the_ordinary_bounds_hold_in_bands(seed):
    plan = Plan.drawn(seed)
    plan.gaps = {pair: max(gap, 2 + seed % 2) for pair, gap in plan.gaps.items()}
    problem, least = plan.problem, plan.least
    constraints = problem.constraints
    if (gap := narrowest_gap(constraints)) > 1:
        bound = banded(constraints, gap, solved(constraints.graph).standing.bound)
        assert checked(problem, [bound]).lower <= least
        if bound.lower <= problem.max_colors:
            refuses(problem, replace(bound, lower=bound.lower + 1), "does not rule out")
        wider = replace(bound.certificate, gap=gap + 1)
        refuses(problem, replace(bound, certificate=wider), "narrower")


def test_one_gap_for_all_edges_is_the_ordinary_problem():
    problem = Problem(cycle(41), [Gap(Fraction(1000))])
    board = solved(problem, methods=("relaxation",))
    result = checked(problem, board.standing.evidence()).result()
    assert (result.status, result.lower) == ("optimal", 2001)
    forged = Bound(
        3001, "bands", Banded(1000, replace(board.standing.bound.certificate.bound, lower=4))
    )
    refuses(problem, forged, "false bound")


@pytest.mark.parametrize("seed", range(60))
def test_the_methods_that_know_no_gaps_claim_nothing_false(seed):
    plan = Plan.drawn(seed)
    problem, board = plan.problem, solved(plan.problem, methods=("relaxation",))
    standing = checked(problem, board.standing.evidence())
    assert standing.lower <= plan.least <= (standing.upper or plan.least)


@pytest.mark.parametrize("method", ["relaxation", "sat", "span"])
def test_a_certificate_survives_its_record(method, tmp_path):
    problem = Problem(complete(3) if method == "span" else cycle(5), [Gap(Fraction(3))])
    methods = ("sat",) if method == "span" else (method,)
    bound = solved(problem, methods=methods, proof_folder=str(tmp_path)).standing.bound
    assert (bound.lower, bound.method) == (7, "bands" if method == "relaxation" else method)
    assert Decoder(problem).bound(json.loads(json.dumps(encode(bound, problem)))) == bound


def test_the_best_widths_beat_one_wide_vertex():
    gaps = {(0, 1): 5, (0, 2): 4, (1, 2): 3}
    problem = Plan(3, gaps, demands=dict.fromkeys(range(3), (10, 10))).problem
    *_, greedy = span_bounds(problem.constraints, Budget())
    best = solved(problem, methods=("spans",)).standing.bound
    assert greedy.lower < checked(problem, [best]).lower == 10 * (6 + 4 + 2) - 6 + 1


def test_a_model_that_breaks_the_capacity_is_no_coloring(tmp_path):
    """With three colors and a gap of 2, the leaves must all share one."""
    star = from_pairs(4, [(0, 1), (0, 2), (0, 3)])
    assert decided(Problem(star, [Gap(Fraction(2)), Capacity(Fraction(3))]), 3, tmp_path)
    assert decided(Problem(star, [Gap(Fraction(2)), Capacity(Fraction(2))]), 3, tmp_path) is None
