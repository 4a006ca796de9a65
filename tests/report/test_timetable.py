"""Timetables and costs: in the terminal, in a workbook, and in a Solution's reason."""

import io
import random
import zipfile
from itertools import combinations

import openpyxl
import pytest
from support import complete, lines, parse, run

import cgatools
from cgatools.formats.read import read_graph
from cgatools.problem.problem import Problem
from cgatools.problem.rules.palette import Palette
from cgatools.records import types as t
from cgatools.report.costs import explain_cost
from cgatools.report.reasons import as_sentences
from cgatools.report.timetable import burden_of, days_of
from cgatools.report.wording import SCREEN, Namer

SITTINGS = {"Ada": "Art Bio Law", "Bo": "Art Bio", "Cy": "Law Zoo", "Di": "Zoo"}
WEEK = "slot,seats\nMon am,5\nMon pm,5\nTue am,4\nTue pm,4\n"


@pytest.fixture
def exams(tmp_path):
    rows = [f"{who},{exam}\n" for who, taken in SITTINGS.items() for exam in taken.split()]
    (tmp_path / "week.csv").write_text(WEEK)
    (tmp_path / "fixed.csv").write_text("exam,slot\nArt,Mon am\n")
    (tmp_path / "exams.csv").write_text("student,exam\n" + "".join(rows))

    def show(flags, classes, *records):
        given = lines({"type": "coloring", "classes": classes}, *records)
        done = run("cga-show", "exams.csv", "--quiet", *flags.split(), stdin=given, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return show


def flat(text):
    return " ".join(text.split())


def test_a_timetable_comes_first_with_days_across_and_every_slot(exams):
    text = exams("--palette week.csv --preset fixed.csv", [["Art", "Zoo"], ["Bio"], ["Law"]])
    assert [flat(line) for line in text.splitlines() if line.strip()][:10] == [
        "exams 4 exams, 4 students",
        "Timetable " + "─" * 70,
        "students with a clash 0 students with two in a row 2",
        "students with two on a day 2",
        "Mon am (4 of 5 seats) Tue am (2 of 4 seats)",
        "Art*, Zoo Law",
        "Mon pm (2 of 5 seats) Tue pm (0 of 4 seats)",
        "Bio",
        "* fixed in its slot",
        "Input " + "─" * 74,
    ]


def test_clashes_count_under_their_cost_and_are_named(exams):
    worse = {"type": "coloring", "classes": [["Art", "Bio", "Law"], ["Zoo"]]}
    text = flat(exams("--minimize clashes -k 2", [["Art", "Bio", "Zoo"], ["Law"]], worse))
    assert "Slot 1 6 seats Art!, Bio!, Zoo" in text and "Slot 1 Art Bio 2 Ada, Bo" in text
    assert "clashes 2 at least 0 slots 2 status bounded" in text and "not legal" not in text


def test_what_is_dropped_is_named_and_has_no_color(exams):
    flags, classes = "--minimize dropped -k 2", [["Art", "Zoo"], ["Bio"]]
    text = flat(exams(flags, classes))
    assert "Without a slot 1 exam Law" in text and "Law 2 Ada, Cy" in text
    assert "students who miss one of their exams 2" in text and "dropped 2 at least 0" in text
    assert exams(f"{flags} --csv", classes) == "vertex,color\nArt,1\nBio,2\nLaw,\nZoo,1\n"
    dot = exams(f"{flags} --dot", [["Art"], ["Bio"]])
    assert dot.count('no color", fillcolor="white"') == 2 and "conflict" not in dot


def test_a_cost_is_recounted_and_a_coloring_that_does_not_count_is_passed_over(exams):
    clashing = {"type": "coloring", "classes": [["Art", "Zoo"], [], ["Bio", "Law"]]}
    claim = {"type": "result", "status": "bounded", "cost": 1, "least_cost": 0}
    flags = "--minimize proximity -k 3 --penalties 1"
    text = flat(exams(flags, [["Art", "Zoo"], ["Bio"], ["Law"]], clashing, claim))
    assert "proximity 3 per student 0.75" in text and "Another, with 3 slots, is not legal" in text
    assert "A result claims a cost of 1, but no such coloring is here." in text


def test_a_least_cost_is_checked(exams, tmp_path):
    solved = run("cga-solve", tmp_path / "exams.csv", "--minimize", "clashes", "-k", 2).stdout
    bound, classes = parse(solved, "bound")[-1], parse(solved, "result")[0]["classes"]
    text = flat(exams("--minimize clashes -k 2", classes, bound))
    assert "status optimal" in text and "The bound is verified." in text
    text = flat(exams("--minimize clashes -k 2", classes, dict(bound, least_cost=2)))
    assert "The bound of 2 is false" in text and "certificate fails" in text


@pytest.mark.parametrize("seed", range(10))
def test_what_students_bear_is_that_of_a_count_by_pairs(seed, tmp_path):
    rng = random.Random(seed)
    taken = [rng.sample(range(8), rng.randint(2, 4)) for _ in range(15)]
    rows = "".join(f"s{who},e{exam}\n" for who, some in enumerate(taken) for exam in some)
    (tmp_path / "e.csv").write_text("student,exam\n" + rows)
    read = read_graph(tmp_path / "e.csv").problem
    names = [f"{day} {hour}" for day in ("Mon", "Tue", "Mon") for hour in range(3)]
    problem = Problem(read.graph, [Palette(names)], background=read.background)
    color = {name: rng.randint(-1, 8) for name in read.graph.names}
    classes = [[v for v, c in enumerate(color.values()) if c == slot] for slot in range(9)]
    slots = [[color[f"e{exam}"] for exam in some] for some in taken]
    pairs = [[*combinations([c for c in some if c >= 0], 2)] for some in slots]
    gaps = [{abs(a - b) for a, b in some if a // 3 == b // 3} for some in pairs]
    burden = burden_of(problem, classes)
    assert len({who for who, *_ in burden.clashes}) == sum(0 in some for some in gaps)
    assert len(burden.missed) == sum(-1 in some for some in slots)
    assert burden.in_a_row == sum(1 in some for some in gaps)
    assert burden.on_a_day == sum(bool(some - {0}) for some in gaps)


@pytest.mark.parametrize(
    ("names", "days"),
    [
        ("Mon am|Mon pm|Tuesday, 9:00", "Mon|Mon|Tuesday"),
        ("Mon 5 June am|2028-06-06 09:00|Day 3 late", "Mon 5 June|2028-06-06|Day 3"),
        ("Mon1|Mon-2|Tue_1", "Mon|Mon|Tue"),
        ("Mon 9|Mon 14|Mon 09:00", "Mon|Mon|Mon"),
        ("Mon am|Spare", None),
        ("Red|Monkey", None),
        ("1|2", None),
    ],
)
def test_days_are_taken_from_names_that_plainly_begin_with_one(names, days):
    assert days_of(Problem(complete(1), [Palette(names.split("|"))])) == (days and days.split("|"))


@pytest.mark.parametrize(
    ("cost", "certificate", "words"),
    [
        (
            "clashes",
            t.Parts([t.CostlyPart([0, 1, 2], 1, 1)]),
            "These 3 vertices all clash, so with 2 colors two of them must share one. That costs "
            "at least 1: 1, 2, 3. Single pairs of vertices cost at least 7 more",
        ),
        ("clashes", t.Parts([t.CostlyPart([0, 1, 2], 1, 2)] * 4), "In 1 more such group it"),
        ("proximity", t.Parts([t.CostlyPart([0, 1], 1, 8)]), "This bound can be weak"),
        ("proximity", t.BestCases(), "This bound can be weak"),
        ("imbalance", t.EvenLoads([2, 2]), "than with 2 each"),
        ("dropped", t.FullSearch(), "none costs less than 8"),
        (
            "dropped",
            t.Uncovered(t.Weights([(v, 10) for v in range(4)], 15), 10),
            "add up to 4. No color can carry more than 1.5 without a clash. So with 2 colors at "
            "most 3 is carried",
        ),
        ("dropped", None, "no certificate"),
    ],
)
def test_each_certificate_of_a_least_cost_is_put_in_words(cost, certificate, words):
    namer = Namer(Problem(complete(4)).minimizing(cost, 2), SCREEN)
    assert words in as_sentences(explain_cost(t.CostBound(8, "test", certificate), namer))


TRIANGLE = [("a", "b"), ("b", "c"), ("a", "c")]


def test_under_gaps_a_clash_is_not_said_to_share_a_color():
    """Three colors give each corner its own, but not 2 apart."""
    solution = cgatools.solve(TRIANGLE, gap=2, minimize="clashes", k=3)
    assert "two of them must lie too close" in solution.reason


def test_a_solution_gives_the_reason_for_its_least_cost():
    solution = cgatools.solve(TRIANGLE, k=2, minimize="clashes", threads=1)
    assert solution.least_cost == 1 and "with 2 colors two of them must" in solution.reason


@pytest.mark.parametrize(
    ("rules", "ways"),
    [
        ({"palette": ["x"]}, ["clashes", "dropped"]),
        ({"palette": ["x", "y"], "capacity": 1}, ["dropped"]),
        ({"palette": ["x", "y", "z"], "preset": {"a": 0, "b": 0}}, ["clashes"]),
        ({"palette": ["x", "y", "z"], "preset": {"a": 0, "b": 0}, "capacity": 1}, []),
        ({"palette": ["x", "y"], "capacity": 1, "minimize": "clashes"}, ["dropped"]),
    ],
)
def test_only_real_ways_on_are_named(rules, ways):
    solution = cgatools.solve(TRIANGLE, threads=1, **rules)
    assert solution.status == "infeasible" and "1 colors" not in solution.reason
    for cost in ("clashes", "dropped"):
        again = cgatools.solve(TRIANGLE, threads=1, **rules | {"minimize": cost})
        assert (
            (f'minimize="{cost}"' in solution.reason) == (cost in ways) == (again.cost is not None)
        )


def test_a_workbook_has_the_days_and_who_clashes_and_no_clock_reading(exams, tmp_path):
    classes = [["Art", "Bio"], ["Law"], ["Zoo"]]
    exams("--palette week.csv --minimize clashes --xlsx t.xlsx", classes)
    data = (tmp_path / "t.xlsx").read_bytes()
    book = {s.title: list(s.values) for s in openpyxl.load_workbook(io.BytesIO(data))}
    assert list(book) == ["Timetable", "By day", "Clashes", "Summary"]
    assert book["By day"][:3] == [
        ("Mon", "Tue"),
        ("am: 4 of 5 seats", "am: 2 of 4 seats"),
        ("Art!", "Zoo"),
    ]
    assert book["Clashes"][1:] == [("Ada", "Mon am", "Art, Bio"), ("Bo", "Mon am", "Art, Bio")]
    assert ("clashes", "2") in book["Summary"]
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert {member.date_time[0] for member in archive.infolist()} == {1980}
    assert archive.read("docProps/core.xml").count(b">1980-01-01T") == 2


@pytest.mark.parametrize("flags", ["", "--palette week.csv --minimize dropped"])
def test_a_workbook_keeps_names_as_text_and_works_as_a_preset(exams, tmp_path, flags):
    names = ["0023", "24", "=1+1", "<r>&</r>", "http://a.example", "1e5", "_x0041_", "数学"]
    rows = "".join(f"s{who},{name}\n" for who in range(8) for name in (names * 2)[who : who + 2])
    (tmp_path / "exams.csv").write_text("student,exam\n" + rows)
    (tmp_path / "week.csv").write_text("slot\n=A1\n007\nlate\n")
    names[1] = 24
    classes = [names[1::2], names[0:4:2], names[4 : 6 if flags else 8 : 2]]
    exams(f"{flags} --xlsx t.xlsx", classes)
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").worksheets[0]
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert {"0023", "=1+1", "<r>&</r>"} < {row[0] for row in sheet.values}
    done = run("cga-solve", "exams.csv", *flags.split(), "--preset", "t.xlsx", cwd=tmp_path)
    found = parse(done.stdout, "result")[0]["classes"]
    assert all(set(old) <= set(new) for old, new in zip(classes, found, strict=True))


def test_a_workbook_of_edges_works_as_a_preset(c5, tmp_path):
    classes = [[[2, 3]], [[1, 2], [3, 4]], [[4, 5]], [[5, 1]]]
    given, book = lines({"type": "coloring", "classes": classes}), tmp_path / "t.xlsx"
    run("cga-show", c5, "--items", "edges", "--xlsx", book, stdin=given)
    done = run("cga-solve", c5, "--items", "edges", "--preset", book)
    assert parse(done.stdout, "result")[0]["classes"] == classes
