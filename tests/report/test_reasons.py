"""Reasons argue from the constraints, and every rule is heard in them."""

from fractions import Fraction

import pytest
from support import complete

from cgatools.graph.generate import from_pairs
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.records import types as t
from cgatools.records.standing import Standing
from cgatools.report.answer import timetable_sections
from cgatools.report.contents import Contents
from cgatools.report.culprits import result_of, why_infeasible
from cgatools.report.reasons import as_sentences, explain
from cgatools.report.wording import SCREEN, Namer
from cgatools.solution import Asked, solution_of

WEIGHTS = t.Weights([(0, 1), (1, 1), (2, 1), (3, 0)], 1)
CERTIFICATES = [
    t.Clique([0, 1, 2]),
    WEIGHTS,
    t.Mycielski([0], [t.MycielskiStep(1, [(0, 2)])]),
    t.Tree([0, 1, 2]),
    t.Refutation([0, 1, 2], 1, "direct", "proof.drat"),
    t.Enumeration(WEIGHTS, []),
    t.Exhaustion([0, 1, 2]),
    t.Anchored([0, 1], t.Bound.of_clique([0, 1, 2, 4])),
    t.Anchored([0, 1], t.Bound(3, "tree", t.Tree([0, 1, 2, 5]))),
]


def reasons(certificate, colors):
    """The result's reason if any, the report's and the Solution's, for a bound of 3 on K4."""
    problem = Problem(complete(4), [Palette(colors)])
    standing = Standing(bound=t.Bound(3, "test", certificate), max_colors=len(colors))
    told = [
        result_of(problem, standing).reason,
        as_sentences(explain(standing.bound, Namer(problem, SCREEN))),
        solution_of(Asked(problem, "k4", [1, 2, 3, 4]), standing, None).reason,
    ]
    assert (told[0] is None) == (len(colors) >= 3)
    return [reason.partition(" To make the best of")[0] for reason in told if reason is not None]


@pytest.mark.parametrize("certificate", CERTIFICATES)
def test_a_rules_contradiction_is_the_reason(certificate, monkeypatch):
    monkeypatch.setattr(Palette, "contradiction", lambda _, p, vs: f"Not {p.listing(vs)}.")
    assert reasons(certificate, "ab") == ["Not 1, 2 and 3."] * 3


@pytest.mark.parametrize("colors", ["ab", "abcd"])
@pytest.mark.parametrize("certificate", CERTIFICATES)
def test_a_rules_explanation_follows_the_reason_once(certificate, colors, monkeypatch):
    before = reasons(certificate, colors)
    monkeypatch.setattr(Palette, "explain", lambda _, p, vs: f"See {p.listing(vs)}.")
    assert reasons(certificate, colors) == [f"{reason} See 1, 2 and 3." for reason in before]


def rooms(*sizes):
    """Vertices that do not clash, and a hall for 5 and a lab for 3."""
    stated = Sizes(Entry((v,), (size,)) for v, size in enumerate(sizes))
    palette = Palette(["Hall", "Lab"], [Fraction(5), Fraction(3)])
    return Problem(from_pairs(len(sizes), []), [stated, palette])


def test_a_reason_uses_the_edges_that_a_rule_adds():
    problem = rooms(1, 1, 1)
    problem.constraints.graph = complete(3)
    reason = why_infeasible(problem, t.Bound(3, "exhaustion", t.Exhaustion([0, 1, 2])))
    assert "1 has size 1, clashes with 2 and 3;" in reason


def test_each_color_is_told_with_its_own_capacity():
    reason = why_infeasible(rooms(6), t.Bound(3, "clique", t.Clique([0])))
    assert reason.startswith("1 has size 6 and the largest capacity is 5. To make the best of 2 ")
    reason = why_infeasible(rooms(3, 3, 3), t.Bound(3, "exhaustion", t.Exhaustion([0, 1, 2])))
    assert "; Hall holds 5 and Lab holds 3;" in reason
    problem, coloring = rooms(4, 2), t.Coloring(2, 0, [[0], [1]], "test")
    contents = Contents(problem, [t.Located(coloring, "test", 1)])
    days = timetable_sections(contents, Namer(problem, SCREEN))[0].blocks[-1].days
    assert [day.slots[0].load for day in days] == ["4 of 5", "2 of 3"]
