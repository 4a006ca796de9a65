"""--items and --distance as a user gives them."""

import csv
import io
import subprocess
from itertools import combinations

import networkx as nx
import pytest
from support import ROOT, lines, parse, run
from warm import warm_bin

TEAMS = ["Ajax", "=Bari", "Caen, SM", 4, "007"]


@pytest.fixture
def league(tmp_path):
    with (tmp_path / "league.csv").open("w") as file:
        csv.writer(file).writerows([("source", "target"), *combinations(TEAMS, 2), (4, "Ajax")])
    return [tmp_path / "league.csv", "--items", "edges"]


def test_edges_come_back_as_they_were_listed(league):
    solved = run("cga-solve", *league)
    assert "1 pair is listed more than once, such as ('Ajax', 4)" in solved.stderr
    (result,) = parse(run("cga-check", *league, stdin=solved.stdout).stdout, "result")
    assert (result["status"], result["upper"]) == ("optimal", 5)
    assert {tuple(e) for c in result["classes"] for e in c} == set(combinations(TEAMS, 2))
    header, *rows = csv.reader(
        io.StringIO(run("cga-show", *league, "--csv", stdin=solved.stdout).stdout)
    )
    assert header == ["source", "target", "color"]
    assert len({(team, color) for *pair, color in rows for team in pair}) == 20
    assert ["Ajax", "'=Bari"] in [row[:2] for row in rows]
    assert "5 vertices have 10 edges" in run("cga-show", *league, stdin=solved.stdout).stdout
    assert run("cga-show", *league, "--dot", stdin=solved.stdout).stdout.count(" -- ") == 10
    assert "(Ajax, 4)" in run("cga-show", *league, "--html", "-", stdin=solved.stdout).stdout
    assert "Ajax--4" in run("cga-graph", *league, "--to", "csv").stdout


def test_a_record_may_name_an_edge_from_either_end(league):
    column = {"type": "column", "vertices": [[4, "Ajax"], ["007", "=Bari"]]}
    assert run("cga-check", *league, stdin=lines(column)).returncode == 0
    for vertices in ([[4, "Ajax"], ["Ajax", 4]], [[4, 4]], [[4.0, "Ajax"]], [[[4], "Ajax"]], [4]):
        done = run("cga-check", *league, stdin=lines(column | {"vertices": vertices}))
        assert done.returncode == 1 and "stdin:1" in done.stderr


def test_the_items_come_from_the_records_and_others_are_refused(league):
    solved = run("cga-solve", *league).stdout
    assert "from the records: --items edges" in run("cga-check", league[0], stdin=solved).stderr
    done = run("cga-check", league[0], "--distance", 2, stdin=solved)
    assert done.returncode == 1 and "the same --items and --distance" in done.stderr


def test_rules_name_an_edge_by_its_ends(league, tmp_path):
    (tmp_path / "fixed.csv").write_text("note,home,away,round\nderby,4,Ajax,3\n")
    (tmp_path / "not.csv").write_text("7,=Bari,1,2,3\n")
    rules = ["--preset", tmp_path / "fixed.csv", "--forbidden", tmp_path / "not.csv"]
    solved = run("cga-solve", *league, *rules, "--capacity", 2).stdout
    (result,) = parse(
        run("cga-check", *league, *rules, "--capacity", 2, stdin=solved).stdout, "result"
    )
    assert result["lower"] == result["upper"] == 5 and ["Ajax", 4] in result["classes"][2]
    assert any(["=Bari", "007"] in members for members in result["classes"][3:])
    table = run("cga-show", *league, *rules, "--capacity", 2, "--csv", stdin=solved).stdout
    (tmp_path / "all.csv").write_text(table)
    again = run("cga-solve", *league, "--preset", tmp_path / "all.csv").stdout
    assert parse(again, "result")[0]["classes"] == result["classes"]
    (tmp_path / "fixed.csv").write_text("4,4,1\n")
    assert "fixed.csv:1: no edge joins 4 and 4" in run("cga-solve", *league, *rules).stderr


def test_each_graph_of_a_stream_has_its_edges_colored():
    stream = b"".join(nx.to_graph6_bytes(nx.cycle_graph(n), header=False) for n in (4, 5))
    done = run("cga-solve", "-", "--items", "edges", stdin=stream.decode())
    assert [result["upper"] for result in parse(done.stdout, "result")] == [2, 3]


def test_make_takes_a_snark_through_every_step(tmp_path):
    nx.write_edgelist(nx.petersen_graph(), tmp_path / "g.edges", data=False)
    variables = ["GRAPH=g.edges", "OUT=run", "GRAPH_FLAGS=--items edges", "WORKERS=2"]
    variables.append(f"LAUNCH={warm_bin()}/launch")
    command = ["make", "-j2", "-f", ROOT / "Makefile", "run", *variables]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "4 colors, optimal" in done.stdout, done.stderr
    assert (tmp_path / "run/columns-0.jsonl").exists()
    assert run("cga-show", tmp_path / "run", "--csv").stdout.startswith("source,target,color\n0,1,")
