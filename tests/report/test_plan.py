"""Gaps and demands as people see them, and as they give them back."""

import json
import subprocess

import networkx
import numpy as np
import pytest
from support import parse, run
from warm import warm_bin

import cgatools

BAND = "p band 3 4\ne 1 2 3\ne 2 3 1\ne 1 1 4\ne 3 3 1\nn 1 2\nn 2 1\nn 3 2\n"
FLAGS = ["--gaps-from-graph", "--demands-from-graph"]
PLAN = "vertex,color\n1,1\n1,5\n2,8\n3,1\n3,2\n"


@pytest.fixture
def band(tmp_path):
    (tmp_path / "cells.col").write_text(BAND)
    return tmp_path / "cells.col"


def given(band, text, command, *flags):
    (table := band.with_name("plan.csv")).write_text(text)
    return run(command, band, table, *FLAGS, *flags)


def test_each_vertex_has_a_row_with_its_colors_along_the_span(band):
    rows = [line.split() for line in given(band, PLAN, "cga-show").stdout.splitlines()]
    marks = [[cell.replace("■", "#") for cell in row] for row in rows]
    assert ["1", "2", "1,", "5", "#...#..."] in marks and ["2", "1", "8", ".......#"] in marks
    page = given(band, PLAN, "cga-show", "--html", "-").stdout
    assert page.count('class="strip"') == 3 and 'd="M0 0h.85v1h-.85zM4 0h.85v1h-.85z"' in page
    assert "color 1, 5" in given(band, PLAN, "cga-show", "--dot").stdout


def test_a_plan_comes_back_whole_from_its_table_and_its_workbook(band):
    assert given(band, PLAN, "cga-show", "--csv").stdout == PLAN
    given(band, PLAN, "cga-show", "--xlsx", book := band.with_name("plan.xlsx"))
    assert run("cga-show", band, book, *FLAGS, "--csv").stdout == PLAN
    solved = run("cga-solve", band, *FLAGS, "--preset", book, "--effort", 0.1)
    assert run("cga-show", band, "--csv", stdin=solved.stdout).stdout == PLAN


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("2,8", "2,7", "puts 1 and 2 less than 3 apart"),
        ("1,5", "1,4", "gives 1 colors less than 4 apart"),
        ("3,2\n", "", "to 3, which takes 2"),
        ("3,2", "3,8", "puts 2 and 3 in"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_told_why(band, right, wrong, cause):
    done = given(band, PLAN.replace(right, wrong), "cga-check")
    assert done.returncode == 1 and cause in done.stderr


def test_a_pair_that_lies_too_close_is_listed_as_a_clash(band):
    close, cost = PLAN.replace("2,8", "2,7"), ["--minimize", "clashes", "-k", 8]
    assert parse(given(band, close, "cga-check", *cost).stdout, "result")[0]["cost"] == 1
    conflicts = given(band, close, "cga-show", *cost).stdout.partition("clashes with")[2]
    assert conflicts.split()[-3:] == ["5", "1", "2"]


@pytest.mark.parametrize("cost", [{}, {"minimize": "dropped", "k": 6}])
def test_python_writes_a_file_s_gaps_and_demands_as_tables(band, tmp_path, cost):
    stated = {"gaps_from_graph": True, "demands_from_graph": True, "preset": {1: 1}}
    solution = cgatools.solve(band, apart={(2, 3): 2}, effort=0.1, **stated, **cost)
    arguments = solution.write(tmp_path / "run.jsonl", inputs=tmp_path / "inputs")
    done = subprocess.run([warm_bin() / "cga-check", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    problem = json.loads(done.stdout.splitlines()[0])["problem"]
    assert problem["apart"] == [[1, 2, 3], [2, 3, 2]] and problem["preset"] == [[1, 2]]
    assert problem["demands"] == [[1, 2, 4], [3, 2, 1]]


MATCHES = [(home, away) for home in range(4) for away in range(4) if home != away]


@pytest.mark.parametrize("kind", [list, np.array, networkx.MultiGraph, networkx.DiGraph])
def test_python_counts_the_listings_of_a_pair_as_a_file_does(kind):
    season = cgatools.solve(kind(MATCHES), items="edges", repeats=True)
    assert (season.upper, season.status, len(season.colors_of[1, 0])) == (6, "optimal", 2)


def test_python_takes_gaps_and_demands_as_keywords():
    plan = cgatools.solve(
        [("a", "b"), ("b", "c")], gap=2, apart={("a", "b"): 3}, demands={"a": (2, 6)}
    )
    assert (plan.upper, plan.colors_of["a"], plan.colors_of["b"]) == (7, (0, 6), (3,))


@pytest.mark.parametrize(
    ("option", "row", "cause"),
    [
        ("--demands", "1,1000000000", "takes 1,000,000,000 colors"),
        ("--demands", "1,-2", "rule.csv:1: count '-2' is not a number"),
        ("--demands", "1,2,1000000000", "a gap of 1,000,000,000"),
        ("--apart", "1,2,1000000000", "a gap of 1,000,000,000"),
        ("--apart", "1,2,-3", "rule.csv:1: gap '-3' is not a number"),
    ],
)
def test_a_number_out_of_range_gets_one_line(c5, option, row, cause):
    (table := c5.with_name("rule.csv")).write_text(row + "\n")
    done = run("cga-solve", c5, option, table, "--quiet")
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1 and cause in line
