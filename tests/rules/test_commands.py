"""Rules as users state them: tables, commands, Make and Python."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from support import INSTANCES, parse, run

import cgatools

EXAMS = """Student,Exam
Ada,Law
Ada,Art
Bo,Art
Bo,Bio
Cy,Bio
Cy,Law
Di,Physics
Ed,Physics
Flo,Physics
"""
WEEK = "Mon\nTue\nWed\nThu\n"


@pytest.fixture
def ruled(tmp_path):
    """Run a command on the exams, with each keyword's text as the file of that option."""
    (graph := tmp_path / "exams.csv").write_text(EXAMS)

    def ruled(tool, *flags, stdin="", **tables):
        for option, text in tables.items():
            (path := tmp_path / f"{option}.csv").write_bytes(text.encode())
            flags += (f"--{option}", path)
        return run(tool, graph, *flags, stdin=stdin)

    return ruled


def result_of(done):
    assert done.returncode == 0, done.stderr
    return parse(done.stdout, "result")[0]


def test_classes_are_in_order_of_color_and_may_be_empty(ruled):
    done = ruled("cga-solve", preset="vertex,color\nLaw,5\nArt,1\nBio,2\nPhysics,2\n")
    assert result_of(done)["classes"] == [["Art"], ["Bio", "Physics"], [], [], ["Law"]]
    assert result_of(done)["status"] == "optimal" and parse(done.stdout)[0]["format"] == 2
    assert parse(ruled("cga-solve").stdout)[0]["format"] == 1


@pytest.mark.parametrize(
    ("flags", "tables", "reason"),
    [
        (
            [],
            {"palette": WEEK, "allowed": "Law,Mon,Tue\nArt,Mon,Tue\nBio,Tue,Mon\n"},
            "Art, Bio and Law clash with each other and have only Mon and Tue between them.",
        ),
        (["--capacity", 2], {}, "Physics has 3 students and the capacity is 2."),
        (
            [],
            {"palette": "Mon\nTue\n"},
            "Art, Bio and Law clash with each other and have only Mon and Tue between them.",
        ),
        (
            ["--capacity", 4],
            {"palette": WEEK, "preset": "Law,Mon\nPhysics,Mon\n"},
            "Law and Physics add up to a size of 5, which takes 2 slots of 4, "
            "and have only Mon between them.",
        ),
        ([], {"preset": "Law,1\n", "forbidden": "Law,1\n"}, "The rules leave Law no slot."),
    ],
)
def test_rules_that_cannot_be_kept_are_explained_and_checked(ruled, flags, tables, reason):
    solved = ruled("cga-solve", *flags, **tables)
    checked = ruled("cga-check", *flags, stdin=solved.stdout, **tables)
    assert result_of(checked) == result_of(solved) and "not verified" not in checked.stderr
    cause = result_of(solved)["reason"].partition(" To make the best of")[0]
    assert (result_of(solved)["status"], cause) == ("infeasible", reason)
    shown = ruled("cga-show", *flags, stdin=solved.stdout, **tables)
    assert reason in " ".join(shown.stdout.split())


def test_a_proof_with_anchors_is_kept_checked_and_shown(tmp_path):
    (tmp_path / "preset.csv").write_text("1,1\n")
    shared = [INSTANCES / "myciel4.col", "--preset", tmp_path / "preset.csv"]
    solved = run("cga-solve", *shared, "--methods", "sat", "--proof", tmp_path / "proofs")
    assert parse(solved.stdout, "bound")[-1]["bound"]["method"] == "sat"
    assert result_of(run("cga-check", *shared, stdin=solved.stdout))["status"] == "optimal"
    assert "Add a vertex for each color" in run("cga-show", *shared, stdin=solved.stdout).stdout


def test_the_timetable_as_csv_mends_itself(ruled):
    palette = 'Slot\n=Mon 9:00\n"Mon, late"\n#3\n007\n'
    solved = ruled("cga-solve", "--capacity", 3, palette=palette).stdout
    rows = ruled("cga-show", "--csv", "--capacity", 3, stdin=solved, palette=palette).stdout
    assert {"'=Mon 9:00", '"Mon, late"', "#3", "007"} == {
        r.partition(",")[2] for r in rows.splitlines()[1:]
    }
    less = "".join(rows.splitlines(keepends=True)[:-1])
    again = ruled("cga-solve", "--capacity", 3, palette=palette, preset=less)
    assert result_of(again)["classes"] == parse(solved, "result")[0]["classes"]
    assert "3 of 3" in ruled("cga-show", "--capacity", 3, stdin=solved, palette=palette).stdout


def test_decimal_sizes_are_exact_and_shown_as_given(ruled):
    sizes = "Law,2.5\nArt,0.1\nBio,0.1\nPhysics,0.2\n"
    solved = ruled("cga-solve", "--capacity", "2.5", sizes=sizes)
    shown = ruled("cga-show", "--capacity", "2,5", stdin=solved.stdout, sizes=sizes).stdout
    assert "2.5 of 2.5" in shown and "0.3 of 2.5" in shown
    over = ruled("cga-solve", "--capacity", "2.25", sizes=sizes)
    assert result_of(over)["reason"] == "Law has size 2.5 and the capacity is 2.25."


@pytest.mark.parametrize("tenth", [0.1, np.float32(0.1), Decimal("0.1"), Fraction(1, 10)])
def test_python_takes_decimal_sizes_exactly(tenth, tmp_path):
    lone = {v: [] for v in "abc"}
    found = cgatools.solve(lone, sizes=dict.fromkeys(lone, tenth), capacity=0.3)
    assert found.loads == [0.3]
    assert found.write(tmp_path / "out.jsonl", tmp_path)[-3:-1] == ["--capacity", "0.3"]
    with pytest.raises(cgatools.InputError, match="too many decimals"):
        cgatools.solve(lone, sizes={"a": 1 / 3}, capacity=tenth)


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"preset": ""}, "states no rule"),
        ({"palette": "Exams\n\nMon\nTue\n"}, "palette.csv:1: taken as the first color"),
        ({"sizes": "Law,4\n"}, "no size for 3 vertices"),
    ],
)
def test_a_doubtful_table_gets_a_warning(ruled, tables, warning):
    done = ruled("cga-graph", "--quiet", **tables)
    assert done.returncode == 0 and warning in done.stderr


def test_a_workbook_lends_its_sheets_by_name(ruled, tmp_path):
    book = openpyxl.Workbook()
    sheets = {"Palette": [["Mon"], ["Tue"], ["Wed"]], "Fixed": [["Exam", "Slot"], ["Law", "Wed"]]}
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "rules.xlsx")
    done = ruled("cga-solve", "--palette", path, "--preset", f"{path}:fixed")
    assert "Law" in result_of(done)["classes"][2]
    assert "which sheet" in ruled("cga-solve", "--preset", path).stderr


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (
            {"preset": "Law,1\nPhysic,2\n"},
            "preset.csv:2: no vertex is named 'Physic'; the nearest is 'Physics'",
        ),
        ({"preset": "Law,1000000000\n"}, "a coloring can list only"),
        ({"palette": ""}, "names no color"),
    ],
)
def test_a_bad_table_gets_one_line(ruled, tables, cause):
    done = ruled("cga-solve", **tables)
    [line] = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "") and cause in line


@pytest.mark.parametrize(
    ("made", "given", "named"),
    [
        ([], ["--capacity", 5], "without --capacity"),
        (["--capacity", 5], ["--capacity", 4], "with another --capacity (5)"),
        (["--capacity", 5], ["--capacity", 4.5], "with another --capacity (5)"),
    ],
)
def test_records_under_other_rules_are_refused_by_the_rule_s_name(ruled, made, given, named):
    done = ruled("cga-check", *given, stdin=ruled("cga-solve", *made).stdout)
    assert done.returncode == 1 and f"these records were made {named}" in done.stderr


def test_a_command_that_is_given_no_rule_takes_those_of_its_records(ruled):
    tables = {"palette": WEEK, "preset": "Law,Thu\n", "sizes": "Art,2.5\n"}
    solved = ruled("cga-solve", "--capacity", 4, "--fields", "Student,Exam", **tables)
    checked = ruled("cga-check", stdin=solved.stdout)
    assert result_of(checked) == result_of(solved) and result_of(solved)["upper"] == 4
    assert "from the records: preset, sizes, capacity, palette" in checked.stderr
    assert "from the records: --fields Student,Exam" in checked.stderr
    assert ".csv" not in solved.stdout and parse(solved.stdout)[0] == parse(checked.stdout)[0]
    forged = solved.stdout.replace('"capacity":4', '"capacity":9')
    assert ruled("cga-check", stdin=forged).returncode == 1


def test_a_workbook_s_sheets_are_its_rules_unless_an_option_replaces_one(tmp_path):
    book = INSTANCES / "exams.xlsx"
    solved = run("cga-solve", book, "--capacity", 8)
    assert "exams.xlsx[Palette]" in solved.stderr
    assert "French" in result_of(solved)["classes"][0]
    assert "Mon am" in run("cga-show", book, stdin=solved.stdout).stdout
    (other := tmp_path / "preset.csv").write_text("French,Mon pm\n")
    moved = run("cga-solve", book, "--preset", other)
    shown = run("cga-show", book, "--csv", stdin=moved.stdout)
    assert "French,Mon pm" in shown.stdout and "ignoring the sheet Preset" in shown.stderr
    assert "problem" not in parse(run("cga-graph", book, "--sheet", "Enrolments").stdout)[0]


def test_f_lines_bind_only_on_request(tmp_path):
    (graph := tmp_path / "g.col").write_text("p edge 2 1\ne 1 2\nf 1 3\nf 2 3 4\n")
    ignored = run("cga-solve", graph)
    assert result_of(ignored)["upper"] == 2 and "--allowed-from-graph" in ignored.stderr
    assert result_of(run("cga-solve", graph, "--allowed-from-graph"))["classes"] == [
        [],
        [],
        [1],
        [2],
    ]


def test_python_takes_rules_with_colors_from_0():
    triangle = [("law", "art"), ("art", "bio"), ("bio", "law")]
    found = cgatools.solve(
        triangle, preset={"law": 3}, allowed={"art": [1, 3]}, forbidden={"bio": {0}}
    )
    assert (found.coloring, found.status) == ({"law": 3, "art": 1, "bio": 2}, "optimal")
    assert found.classes == [[], ["art"], ["bio"], ["law"]]
    none = cgatools.solve(triangle, sizes={"law": 9}, capacity=8)
    assert (none.status, none.coloring, none.upper) == ("infeasible", {}, None)
    assert none.reason == "law has size 9 and the capacity is 8."
    few = cgatools.solve(triangle, allowed=dict.fromkeys(["law", "art", "bio"], (0, 1)))
    assert "have only colors 0 and 1 between them" in few.reason
    star = {"hub": ["a"], "b": ["hub"], **{lone: [] for lone in "cdefg"}}
    assert sorted(map(len, cgatools.solve(star, balance=True).classes)) == [4, 4]


@pytest.mark.parametrize(
    ("rules", "error"),
    [
        ({"preset": {"lwa": 0}}, cgatools.InputError),
        ({"preset": {"law": -1}}, ValueError),
        ({"preset": [("law", 0)]}, TypeError),
        ({"allowed": {"law": 0}}, TypeError),
        ({"sizes": {"law": "1"}}, TypeError),
        ({"capacity": 0}, ValueError),
    ],
)
def test_python_refuses_bad_rules(rules, error):
    with pytest.raises(error):
        cgatools.solve([("law", "art")], **rules)


def test_too_few_seats_in_all_are_proved_and_told(ruled):
    palette = "Slot,Seats\nMon,3\nTue,2\nWed,2\nThu,1\n"
    checked = ruled("cga-check", stdin=ruled("cga-solve", palette=palette).stdout)
    reason = "The seats needed add up to 9, and the 4 slots hold 8 between them. "
    reason += "To make the best of 4 slots, use --minimize dropped to leave out the least."
    assert result_of(checked)["reason"] == reason and "not verified" not in checked.stderr
