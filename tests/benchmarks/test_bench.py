"""The benchmark harness, run as a user runs it."""

import json
import shutil
import subprocess
import sys

import pytest
from support import INSTANCES, ROOT


@pytest.fixture
def bench(tmp_path):
    shutil.copy(INSTANCES / "myciel3.col", tmp_path)
    (tmp_path / "known.csv").write_text("Name, lower, upper\nmyciel3 , 4, 4.0\n")

    def run(*flags):
        command = [sys.executable, ROOT / "benchmarks" / "bench.py", tmp_path, "--seeds", "1"]
        done = subprocess.run([*command, *flags], cwd=tmp_path, capture_output=True, text=True)
        results = tmp_path / "runs" / "bench.jsonl"
        text = results.read_text() if results.exists() else ""
        return done, [json.loads(line) for line in text.splitlines()]

    return run


def test_a_run_stops_at_the_best_known_and_is_not_repeated(bench, tmp_path):
    first, measured = bench("--time-limit", "60")
    assert first.returncode == 0
    assert [(m["colorings"][-1][1], m["finished"], m["faults"]) for m in measured] == [
        (4, False, [])
    ]
    assert "| cga-color | 1 | 0 | 1 |" in first.stdout
    second, again = bench("--time-limit", "60")
    assert (second.stdout, again) == (first.stdout, measured)


def test_proofs_are_plotted_against_time(bench, tmp_path):
    assert bench("--suite", "prove", "--plot", "p.svg")[0].returncode == 0
    assert ">cga-solve 1</text>" in (tmp_path / "p.svg").read_text()


def test_colors_are_plotted_and_listed_against_time(bench, tmp_path):
    done, _ = bench("--suite", "wider", "--time-limit", "10", "--seeds", "2", "--curves", "c.svg")
    picture = (tmp_path / "c.svg").read_text()
    assert ">Colors on myciel3</text>" in picture
    assert picture.count('fill="none"') == 2
    assert "| cga-solve, 2 s | cga-solve, 10 s |" in done.stdout
    assert " | 4 to 4 |\n| Sum of the gaps |" in done.stdout


def test_a_peer_with_a_false_coloring_is_caught(bench, tmp_path):
    peer = tmp_path / "peer"
    record = '{"type":"coloring","colors":4,"classes":[[1],[2],[3],[4,5,6,7,8,9,10,11]]}'
    peer.write_text(f"#!/bin/sh\necho '{record}'\n")
    peer.chmod(0o755)
    done, measured = bench("--solvers", "networkx", "--peer-python", peer)
    assert (done.returncode, measured[0]["colorings"]) == (1, [])
    assert "its coloring with 4 colors is not valid" in done.stdout


def test_a_misspelt_graph_gets_one_line(bench):
    done, measured = bench("--only", "myceil3")
    assert (done.returncode, measured) == (1, [])
    assert done.stderr.endswith("no graph is named 'myceil3'\n")
