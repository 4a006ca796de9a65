"""What cga-show says of records, mostly of the five-cycle."""

import random
import typing

import pytest
from rich.cells import cell_len
from support import INSTANCES, lines, run

from cgatools.records.types import Certificate

COLORING = {"type": "coloring", "classes": [[1, 3], [2, 4], [5]]}
CLASHING = {"type": "coloring", "conflicts": 1, "classes": [[1, 3, 5], [2, 4]]}
ALL = [1, 2, 3, 4, 5]
ONES = {"weights": [[v, 1] for v in ALL], "heaviest": 2}
DUALS = {"type": "duals", "values": [[1, 0.7], [2, 0.1], [3, 0.5], [4, 0.4]]}


def column(*vertices, source="cga"):
    return {"type": "column", "vertices": vertices, "source": source}


def bound(lower, method, **certificate):
    return {"type": "bound", "lower": lower, "method": method, **certificate}


def test_a_pool_is_counted(show):
    text = show(column(1, 3), column(3, 1), column(1, 4), column(2, source="mine"))
    assert "columns 4 distinct 3 mean size 1.8 covered 4 of 5" in text
    assert "cga 3" in text and "mine 1" in text
    assert "vertex columns degree 5 0 2 2 1 2 4 1 2 3 2 2 1 3 2" in text


def test_duals_rank_the_columns_and_the_vertices(show):
    text = show(column(2, 4), column(1, 4), column(1, 3), DUALS)
    assert "improving 2" in text
    assert "-0.200000 2 cga 1, 3 -0.100000 2 cga 1, 4 0.500000 2 cga 2, 4" in text
    assert "sum 1.700000 above zero 4 of 5" in text
    assert "vertex degree dual 1 2 0.700000" in text


def test_the_support_is_listed_by_value(show):
    support = [{"vertices": [1, 3], "value": 0.25}, {"vertices": [2, 4], "value": 0.75}]
    text = show({"type": "master", "objective": 1, "columns": 9, "support": support})
    assert "0.750000 2 2, 4 0.250000 2 1, 3" in text


@pytest.mark.parametrize(("exact", "words"), [(True, "has converged"), (False, "gave up")])
def test_pricing_that_gave_up_is_not_called_converged(show, exact, words):
    assert words in show({"type": "pricing", "columns": 0, "best_weight": 1, "exact": exact})


def test_a_diff_ignores_the_order_of_vertices(show, tmp_path):
    before, after = tmp_path / "a", tmp_path / "b"
    before.write_text(lines(column(1, 3), column(2, 4)))
    after.write_text(lines(column(3, 1), column(2, 5), column(1, 4)))
    head, left = show(options=["--diff", before, after]).split("Left")
    assert "before 2 entered 2 left 1 stayed 1 after 3" in head
    assert head.endswith("2 cga 2, 5 2 cga 1, 4 ") and left.endswith("2 cga 2, 4")


STEP = {"apex": 4, "shadows": [[1, 3], [2, 5]]}
REASONS = {
    "Clique": (bound(2, "clique", clique=[1, 2]), "These 2 vertices all clash"),
    "Weights": (bound(3, "weights", **ONES), "more than 2 of these 5 vertices"),
    "uneven": (
        bound(3, "weights", weights=[[1, 5], [2, 4], [3, 4], [4, 4], [5, 4]], heaviest=9),
        "add up to 2.3333, so it takes at least 3 colors",
    ),
    "barely": (
        bound(2, "weights", weights=[[1, 10**9], [2, 1]], heaviest=10**9),
        "add up to just over 1,",
    ),
    "Mycielski": (bound(3, "mycielski", clique=[1, 2], steps=[STEP]), "colors needed 1 4 2 3"),
    "Tree": (
        bound(3, "branching", vertices=ALL, tree=[{"branch": [1, 3]}, ONES, ONES]),
        "more than 2 colors can carry. The record lists 2 cases.",
    ),
    "Enumeration": (bound(3, "enumeration", **ONES, cliques=[]), "listed every such set"),
    "Exhaustion": (bound(3, "exhaustion", vertices=ALL), "tried every way to give these"),
    "tree file": (bound(3, "branching", vertices=[1, 2], proof="t.jsonl"), "are in t.jsonl"),
    "Refutation": (
        bound(3, "sat", vertices=ALL, fixed=2, encoding="order", proof="r.drat"),
        "derivation is in r.drat",
    ),
    "none": (bound(3, "sat", certificate=None), "only the solver's word"),
    "unknown": (bound(3, "theta"), 'the method "theta" ruled out 2 colors'),
    "short": (bound(3, "clique", clique=[1, 2]), "reaches only 2, not the 3"),
    "result alone": ({"type": "result", "status": "bounded", "lower": 3}, "no bound record"),
}


@pytest.mark.parametrize("kind", REASONS)
def test_a_bound_is_explained_and_said_to_be_verified_only_if_it_is(show, kind):
    record, words = REASONS[kind]
    text = show(record)
    verdict = "The bound is verified."
    if kind in ("Tree", "short"):
        verdict = "The bound's certificate fails"
    elif kind in ("none", "unknown", "result alone"):
        verdict = "The bound cannot be verified from these records."
    elif kind in ("tree file", "Refutation"):
        verdict = "To verify the bound, give these records to cga-check."
    assert words in text and verdict in text


UNDER_GAPS = {
    "Span": (bound(4, "span", widths=[[1, 3], [2, 3]]), "4 colors"),
    "Banded": (bound(7, "bands", gap=3, bound=REASONS["Weights"][0]), "lie at least 3 apart"),
}


@pytest.mark.parametrize("kind", UNDER_GAPS)
def test_a_bound_under_gaps_is_explained_and_verified(show, kind):
    record, words = UNDER_GAPS[kind]
    text = show(record, options=["--gap", 3])
    assert words in text.partition("Why not")[2] and "The bound is verified." in text


def test_no_kind_of_certificate_is_left_out():
    """An anchored bound needs rules, so tests/rules/test_commands.py shows that one."""
    shown = {*REASONS, *UNDER_GAPS, "Anchored"}
    assert {kind.__name__ for kind in typing.get_args(Certificate)} <= shown


@pytest.mark.parametrize(
    ("lower", "words"),
    [
        (0, "No lower bound"),
        (1, "Whether 1 to 2 would do"),
        (2, "Whether 2 would"),
        (3, "not with fewer"),
        (4, "false"),
    ],
)
def test_the_bound_is_held_against_the_coloring(show, lower, words):
    text = show(COLORING, bound(lower, "sat", certificate=None))
    assert words in text and ("optimal" in text) == (lower == 3)


def test_a_result_with_conflicts_is_not_called_optimal(show):
    claims = {"type": "result", "status": "optimal", "lower": 2, "upper": 2}
    text = show(claims | {"classes": CLASHING["classes"]})
    assert "optimal" not in text
    assert "it has 1 conflict, though its record says 0" in text
    assert text.endswith("clashes with 1 1 5")


def test_a_legal_coloring_is_preferred_and_the_other_mentioned(show):
    text = show(COLORING, CLASHING)
    assert "3 colors, no conflicts" in text and "Another, with 2 colors, is not legal" in text


def test_enrolments_are_called_exams(tmp_path):
    (graph := tmp_path / "term.stu").write_text("Art Latin Maths\nArt Music\n")
    record = bound(3, "clique", clique=["Art", "Latin", "Maths"])
    assert "These 3 exams all clash" in run("cga-show", graph, stdin=lines(record)).stdout


def test_names_stay_text(awkward):
    graph, records, names = awkward
    text = run("cga-show", graph, records).stdout
    assert "\x1b" not in text and text.startswith("<i>[red]")
    assert all(name.replace("\x1b", "\\x1b") in text for name in names)
    assert all(cell_len(line) <= 80 and line == line.rstrip() for line in text.splitlines())


def test_long_names_fit_80_columns_until_all_is_asked_for(tmp_path):
    names = ["数" * 70, "x" * 200]
    (graph := tmp_path / "long.csv").write_text("source,target\n" + ",".join(names) + "\n")
    duals = {"type": "duals", "values": [[name, 1] for name in names]}
    records = lines({"type": "coloring", "classes": [names]}, column(*names), duals)
    assert max(map(cell_len, run("cga-show", graph, stdin=records).stdout.splitlines())) <= 80
    assert names[1] in run("cga-show", graph, "--rows", "all", stdin=records).stdout


def test_rows_cuts_and_uncuts(show):
    pool = [column(1, 3)] * 14
    assert show(*pool).endswith("and 4 more (--rows all)")
    assert show(*pool, options=["--rows", 2]).endswith("and 12 more (--rows all)")
    assert show(*pool, options=["--rows", "all"]).count("cga 1, 3") == 14


def test_a_pool_of_100000_makes_a_short_text_and_a_small_page(tmp_path):
    rng, graph, page = random.Random(1), INSTANCES / "myciel7.col", tmp_path / "pool.html"
    pool = lines(*(column(*rng.sample(range(1, 192), 8)) for _ in range(100_000)))
    text = run("cga-show", graph, stdin=pool).stdout
    assert "columns 100,000" in text and len(text.splitlines()) < 60
    assert run("cga-show", graph, "--html", page, stdin=pool).returncode == 0
    assert "1,000 of 100,000 rows" in page.read_text() and page.stat().st_size < 5e6


@pytest.mark.parametrize("options", [[], ["--html", "-"], ["--csv"], ["--dot"]])
def test_the_empty_graph_and_empty_records_can_be_shown(tmp_path, options):
    (graph := tmp_path / "empty.col").write_text("p edge 0 0\n")
    records = lines(
        {"type": "coloring", "classes": []},
        column(),
        {"type": "master", "objective": 0, "support": []},
        {"type": "duals", "values": []},
        bound(1, "weights", weights=[], heaviest=1),
    )
    done = run("cga-show", graph, *options, stdin=records)
    assert done.returncode == 0 and done.stdout


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "nothing to show"),
        (lines({"type": "graph"}, {"some": "json"}), "nothing to show"),
        (lines(COLORING)[:30], ":1: this line is cut off"),
        (lines(COLORING) + "vertex,color\n", ":2: this line is not a JSON record"),
        (lines({"type": "graph", "name": "k9", "vertices": 9}), "another graph"),
        (lines(column(1, 9)), ":1: vertex 9 is not in the graph"),
    ],
)
def test_a_bad_file_gets_one_line_and_spares_the_old_page(c5, tmp_path, content, cause):
    (records := tmp_path / "bad").write_text(content)
    (page := tmp_path / "page.html").write_text("old")
    done = run("cga-show", c5, records, "--html", page)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1 and line.startswith(f"cga-show: {records}") and cause in line
    assert page.read_text() == "old"


def test_a_forgotten_file_name_does_not_cost_the_records(c5, tmp_path):
    (records := tmp_path / "result.jsonl").write_text(lines(COLORING))
    for target in (records, c5):
        before = target.read_text()
        assert run("cga-show", c5, "--html", target, stdin=lines(COLORING)).returncode == 2
        assert target.read_text() == before
