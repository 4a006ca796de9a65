"""Vertices that must share a color."""

import pytest
from support import parse, run

import cgatools

EXAMS = "Student,Exam\nAda,Law\nAda,Art\nBo,Bio\nBo,Law\nCy,Math\nCy,Bio\nDi,Zoo\n"
PATH = [("a", "b"), ("b", "c"), ("c", "d")]


@pytest.fixture
def exams(tmp_path):
    (path := tmp_path / "exams.csv").write_text(EXAMS)
    return path


def test_joining_the_ends_of_a_path_takes_a_third_color():
    found = cgatools.solve(PATH, together=[("a", "d")])
    assert (found.status, found.upper, found.coloring["a"]) == ("optimal", 3, found.coloring["d"])
    assert "a and d must share a color, and count as one." in found.reason


def test_a_group_has_the_sizes_and_the_lists_of_all_its_members():
    found = cgatools.solve(PATH, together=[("a", "c")], preset={"c": 2}, forbidden={"a": [0]})
    assert found.coloring["a"] == found.coloring["c"] == 2
    found = cgatools.solve(PATH, together=[("a", "c")], sizes={"c": 3}, capacity=3)
    assert found.status == "infeasible" and "a and c must share a color" in found.reason


def test_a_clash_within_a_group_names_who_causes_it(exams, tmp_path):
    (groups := tmp_path / "groups.csv").write_text("Law,Zoo\nZoo,Art\n")
    solved = run("cga-solve", exams, "--together", groups)
    checked = run("cga-check", exams, stdin=solved.stdout)
    for done in (solved, checked):
        (result,) = parse(done.stdout, "result")
        assert result["reason"] == "Art and Law must share a slot, but Ada sits both."
    assert parse(solved.stdout)[0]["format"] == 3 and "not verified" not in checked.stderr


def test_the_checker_refuses_a_coloring_that_parts_a_group(exams, tmp_path):
    (groups := tmp_path / "groups.csv").write_text("Law,Zoo\n")
    parted = '{"type":"coloring","classes":[["Law","Math"],["Art","Bio","Zoo"]]}'
    assert run("cga-check", exams, stdin=parted).returncode == 0
    done = run("cga-check", exams, "--together", groups, stdin=parted)
    assert done.returncode == 1 and "must share a color" in done.stderr


@pytest.mark.parametrize("groups", [[["a"]], [["a", "z"]], ["ab"], 3])
def test_bad_groups_are_refused(groups):
    with pytest.raises((TypeError, cgatools.InputError)):
        cgatools.solve(PATH, together=groups)
