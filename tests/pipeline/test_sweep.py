"""make sweep."""

import csv
import json

import pytest
from pipeline.making import complaints, make, result, succeed, times
from support import INSTANCES

from cgatools.pipeline.sweep import expand, graph_folders


def test_each_cell_gets_a_row_and_a_failure_stops_no_other(tmp_path):
    (graphs := tmp_path / "graphs").mkdir()
    (graphs / "a bad.col").write_text("p edge 2 1\ne 1 x\n")
    (graphs / "good $(one).col").write_text("p edge 2 1\ne 1 2\n")
    out = tmp_path / "out"
    done = make("sweep", "-j2", GRAPHS=graphs, SEEDS="1 2", GRID="--epsilon=0.01,0.5", OUT=out)
    assert done.returncode != 0 and "4 of 8 runs failed" in done.stderr
    rows = list(map(json.loads, (out / "summary.jsonl").read_text().splitlines()))
    cells = [(epsilon, seed) for epsilon in (0.01, 0.5) for seed in (1, 2)]
    assert [(row["epsilon"], row["seed"]) for row in rows] == cells * 2
    assert all("a bad.col:2:" in row["error"] for row in rows[:4])
    assert [(row["status"], row["upper"]) for row in rows[4:]] == [("optimal", 2)] * 4
    assert "--epsilon=0.5" in (out / rows[-1]["out"] / "settings.json").read_text()
    with (out / "summary.csv").open() as table:
        assert [row["upper"] for row in csv.DictReader(table)] == [""] * 4 + ["2"] * 4
    succeed("clean", OUT=out)
    assert not out.exists()


def test_a_larger_sweep_keeps_the_cells_already_made(tmp_path):
    variables = {"GRAPHS": INSTANCES / "myciel3.*", "GRID": "ROUNDS=0", "OUT": tmp_path}
    succeed("sweep", SEEDS="1", **variables)
    before = times(first := tmp_path / "myciel3" / "ROUNDS-0_seed-1")
    succeed("sweep", SEEDS="2 1", **variables)
    assert times(first) == before
    assert result(tmp_path / "myciel3" / "ROUNDS-0_seed-2")["upper"] == 4


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("GRID", "--d=1;id", "GRID has"),
        ("GRID", "PRICING=best", "PRICING is"),
        ("SEEDS", "1 x", "SEED is 'x'"),
        ("GRAPHS", "", "GRAPHS names no graph"),
    ],
)
def test_a_bad_plan_gets_one_line_before_anything_runs(tmp_path, name, value, cause):
    done = make("sweep", **{"GRAPHS": INSTANCES, "OUT": tmp_path, name: value})
    [line] = complaints(done)
    assert cause in line and not list(tmp_path.iterdir())


def test_a_pattern_keeps_names_with_spaces_whole_and_in_order(tmp_path):
    names = ["b.col", "my graph.col", "Z.col"]
    for name in names:
        (tmp_path / name).write_text("p edge 2 1\ne 1 2\n")
    succeed("sweep", GRAPHS=tmp_path / "*.col", OUT=tmp_path / "out")
    rows = map(json.loads, (tmp_path / "out" / "summary.jsonl").read_text().splitlines())
    assert [row["graph"] for row in rows] == [str(tmp_path / name) for name in sorted(names)]


@pytest.mark.parametrize(
    ("patterns", "paths"),
    [
        ("z.col g*.col", ["z.col", "g1.col", "g[1].col"]),
        ("g[1].col z.col", ["g[1].col", "z.col"]),
        ("my graph.col", ["my graph.col"]),
        ("absent*.col", ["absent*.col"]),
        ("~/z.*", ["./z.col"]),
    ],
)
def test_graphs_names_files_and_patterns(tmp_path, monkeypatch, patterns, paths):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", ".")
    for name in ("z.col", "g[1].col", "my graph.col", "g1.col"):
        (tmp_path / name).touch()
    assert expand(patterns) == paths


def test_graphs_of_one_name_get_folders_of_their_own():
    assert len(set(graph_folders(["a/g.col", "b/g.col", "g h.col", "g_h.col"]).values())) == 4
