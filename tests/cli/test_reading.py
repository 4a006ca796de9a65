"""Every command says how it read the graph, and doubts are never silenced."""

import pytest
from support import lines, parse, run

READING = "enrolments: 3 exams, 2 students, 1 clash; ignored column Room"
WARNING = "'LAW' and 'Law' look alike"


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "g.csv").write_text(
        "Student,Exam,Room\n1,Art,a\n1,Law,b\n2,LAW,c\nTotal,3\n"
    )
    return path


@pytest.mark.parametrize("tool", ["cga-graph", "cga-color", "cga-solve", "cga-pool", "cga-check"])
def test_the_reading_is_said_once_and_travels_in_the_record(tool, table):
    done = run(tool, table)
    assert done.stderr.count(READING) == done.stderr.count(WARNING) == 1
    (record,) = parse(done.stdout, "graph")
    assert (record["reading"], record["warnings"][0]) == (READING, "line 5: skipped as a total")


def test_quiet_keeps_only_the_warnings_that_the_graph_may_be_wrong(table):
    (line,) = run("cga-solve", "--quiet", table).stderr.splitlines()
    assert WARNING in line


@pytest.mark.parametrize("options", [[], ["--html", "-"]])
def test_cga_show_puts_them_beside_the_answer(table, options):
    shown = run("cga-show", table, *options, stdin=run("cga-solve", table).stdout).stdout
    assert READING in " ".join(shown.split()) and "look alike" in shown


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ({"problem": []}, "is not an object"),
        ({"problem": {"preset": [["Art"]]}}, "its rule 'preset' is damaged: ['Art'] is not a row"),
        ({"problem": {"capacity": "1/0"}}, "its rule 'capacity' is damaged"),
        ({"problem": {"palette": {"names": ["a"], "days": ["b", "c"]}}}, "'palette' is damaged"),
        ({"problem": {"preset": [["Art", 2 * 10**9]]}}, "its rules cannot be used"),
        ({"problem": {"balance": "no"}}, "is not true or false"),
        ({"options": {"transpose": 3}}, "its options are damaged"),
    ],
)
@pytest.mark.parametrize("tool", ["cga-check", "cga-show", "cga-pool"])
def test_a_damaged_problem_gets_one_line(tool, damage, cause, tmp_path):
    (graph := tmp_path / "g.csv").write_text("source,target\nArt,Law\n")
    done = run(tool, graph, stdin=lines({"type": "graph"} | damage))
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1 and line.startswith(f"{tool}: stdin:1: ") and cause in line
