"""True, false and unsupported claims, mostly about a five-cycle. Vertex v is named v + 1."""

import re
from dataclasses import replace

import pytest
from support import complete, cycle

from cgatools.budget import SECOND, Budget
from cgatools.check.claims import check_records
from cgatools.errors import InputError
from cgatools.graph.generate import from_pairs, random_graph
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.records import types as t

C5 = cycle(5)
CLASSES = [[0, 2], [1, 3], [4]]
PAIRS = [[0, 2], [1, 3], [2, 4], [3, 0], [4, 1]]
COLORING = t.Coloring(3, 0, CLASSES, "user")
RESULT = t.Result("optimal", 3, 3, 2.5, CLASSES)


def ones(vertices, heaviest, lower=None, scale=1):
    weights = t.Weights([(v, scale) for v in vertices], heaviest)
    return t.Bound(lower or weights.lower, "weights", weights)


def master(value=0.5, sets=PAIRS):
    return t.Master(value * len(sets), len(sets), [(s, value) for s in sets])


def check(graph, *records, work=10 * SECOND):
    located = [t.Located(record, "in", line) for line, record in enumerate(records, 1)]
    return check_records(Problem(graph), located, Budget(work))


BOUND = ones(range(5), 2)

FALSE = [
    (t.Column([0, 2, 3], "user"), "holds the edge between 3 and 4"),
    (t.Column([0, 2, 0], "user"), "repeats vertex 1"),
    (replace(COLORING, classes=[[0, 2], [1, 3]], colors=2), "vertex 5 has no color"),
    (replace(COLORING, classes=[[0, 2], [1, 3], [4, 1]]), "vertex 2 is listed 2 times"),
    (replace(COLORING, classes=[*CLASSES, []], colors=4), "class 4 is empty"),
    (replace(COLORING, colors=2), "claims 2 colors, but has 3"),
    (replace(COLORING, conflicts=1), "claims 1 conflict, but has 0"),
    (t.Coloring(2, 0, [[1, 3], [0, 2, 4]], "user"), "class 2 holds the edge between 1 and 5"),
    (master(sets=[*PAIRS, [0, 1]]), "set 6 of its support holds the edge between 1 and 2"),
    (master(sets=[[v, v] for v in range(5)]), "set 1 of its support repeats vertex 1"),
    (master(sets=PAIRS[:4]), "vertex 2 is covered 0.5 times"),
    (master(sets=[]), "vertex 1 is covered 0 times"),
    (t.Master(2.5, 7, [*master().support, ([0], 1), ([], -1)]), "set 7 of its support has the"),
    (replace(master(), objective=2.4), "values sum to 2.5"),
    (t.Bound.of_clique([0, 1, 2]), "vertices 1 and 3 of the clique are not adjacent"),
    (t.Bound.of_clique([0, 1, 1]), "vertex 2 is repeated"),
    (t.Bound(3, "clique", t.Clique([0, 1])), "proves 2, not 3"),
    (ones([0, 1, 2, 3, 4, 0, 1], 2), "vertex 1 is repeated"),
    (ones(range(5), 2, lower=4), "proves 3, not 4"),
    (ones(range(5), 1), "the stable set {1, 3} weighs 2"),
    (ones(range(3), 1), "the stable set {1, 3} weighs 2"),
    (ones([1], 1, scale=2), "the stable set {2} weighs 2"),
    (ones(range(5), 2**53 - 1, scale=2**52), f"weighs {2**53}"),
    (t.Bound(4, "sat", None), "at least 4 colors, but a coloring has 3"),
    (replace(RESULT, classes=[[0, 1], [2, 4], [3]]), "class 1 holds the edge between 1 and 2"),
    (replace(RESULT, lower=2, upper=2), "claims 2 colors, but has 3"),
    (replace(RESULT, lower=2, upper=2, classes=None), "upper bound of 2 is below 3"),
    (replace(RESULT, lower=4), "at least 4 colors"),
    (replace(RESULT, lower=2), 'must be "bounded"'),
    (replace(RESULT, status="bounded"), 'must be "optimal"'),
    (replace(RESULT, fractional=2.49), "a bound proves 2.5"),
    (replace(RESULT, fractional=2.51), "a solution reaches 2.5"),
]


@pytest.mark.parametrize(("record", "flaw"), FALSE)
def test_a_false_claim_is_refused_with_its_place_and_its_flaw(record, flaw):
    with pytest.raises(InputError, match=f"^in:4: false .*{re.escape(flaw)}"):
        check(C5, COLORING, BOUND, master(), record)


def test_flaws_use_the_names_of_the_user():
    graph = Graph.from_edges(2, [0], [1], ["math", "art"])
    with pytest.raises(InputError, match="between 'math' and 'art'"):
        check(graph, t.Column([0, 1], "user"))


def test_an_edge_at_a_hub_is_found():
    star = from_pairs(100, [(0, v) for v in range(2, 100)])
    assert check(star, t.Column([1, 0], "user")).verified == {"column": 1}
    with pytest.raises(InputError, match="between 100 and 1"):
        check(star, t.Column([1, 99, 0], "user"))


def test_a_coloring_with_admitted_conflicts_is_true_but_no_upper_bound():
    findings = check(C5, t.Coloring(2, 1, [[0, 2, 4], [1, 3]], "user"))
    assert (findings.verified, findings.standing.upper) == ({"coloring": 1}, None)


def test_a_result_alone_proves_only_its_coloring():
    findings = check(C5, RESULT)
    assert findings.standing.result() == t.Result("bounded", 0, 3, None, CLASSES)
    assert findings.warnings == [
        "in:1: result not verified: "
        "nothing verified supports its lower bound of 3 or its fractional value of 2.5"
    ]


def test_an_earlier_and_weaker_result_is_still_true():
    findings = check(C5, t.Result("bounded", 2, 4, None, None), COLORING, BOUND)
    assert (findings.warnings, findings.standing.result().status) == ([], "optimal")


@pytest.mark.parametrize(("value", "fractional"), [(0.5, 2.5), (0.5 - 1e-6, 2.5), (0.5001, None)])
def test_the_fractional_value_needs_a_master_that_meets_the_bound(value, fractional):
    assert check(C5, BOUND, master(value)).standing.fractional == fractional


def test_noise_in_a_master_cannot_meet_a_weaker_bound():
    weaker = ones(range(5), 2_000_004, scale=10**6)
    thin = master(weaker.ratio / 5)
    assert check(C5, weaker, thin).standing.fractional is None


def test_the_empty_graph_needs_no_colors():
    findings = check(from_pairs(0, []), t.Coloring(0, 0, [], "user"), master(sets=[]), ones([], 1))
    assert findings.standing.result() == t.Result("optimal", 0, 0, 0.0, [])


def test_a_total_beyond_64_bits_is_exact():
    bound = ones(range(1100), 2**53 - 1, scale=2**53 - 1)
    assert check(complete(1100), bound).standing.lower == 1100


def test_a_long_odd_cycle_needs_no_search():
    n = 100_001
    assert check(cycle(n), ones(range(n), n // 2), work=0).standing.lower == 3
    with pytest.raises(InputError, match="and 49800 more} weighs 50000"):
        check(cycle(n), ones(range(n), n // 2 - 1))


def test_a_long_path_is_no_cycle():
    n = 100_001
    with pytest.raises(InputError, match="weighs 50001"):
        check(from_pairs(n, [(v, v + 1) for v in range(n - 1)]), ones(range(n), n // 2))


def test_a_hopeless_claim_does_not_starve_a_weaker_one():
    graph = random_graph(600, 0.05, 1)
    findings = check(graph, ones(range(600), 125), ones(range(60), 50), work=0.3 * SECOND)
    assert findings.standing.lower == 2
    assert [warning[:30] for warning in findings.warnings] == ["in:1: bound of 5 not verified:"]
