"""The benchmarks of costs, rules and channels, each on one tiny problem with a known answer."""

import subprocess
import sys

import pytest
from support import ROOT

SCRIPTS = sorted(path.name for path in (ROOT / "benchmarks").glob("*.py"))
TRIANGLE = "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n"


@pytest.fixture
def run(tmp_path):
    def run(script, *arguments, files=None):
        for name, text in (files or {}).items():
            (tmp_path / name).write_text(text)
        command = [sys.executable, ROOT / "benchmarks" / script, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.mark.parametrize("script", SCRIPTS)
def test_help_explains_and_runs_nothing(run, tmp_path, script):
    assert run(script, "--help").startswith(f"usage: {script}")
    assert not any(tmp_path.iterdir())


def test_channels_keeps_gaps_and_demands_through_the_shuffle(run):
    files = {
        "g.col": "p band 2 2\ne 1 2 3\ne 1 1 4\nn 1 2\nn 2 1\n",
        "bands.csv": "file,optimum_without_demands,trial_with_demands\ng.col,4,7\n",
        "demands.csv": "file,bounds_on_copies\ng.col,3..3\n",
    }
    table = run("channels.py", ".", files=files)
    for row in ("gaps | g.col | 4 | 4 to 4,", "both | g.col | 7 | 7 to 7,", "3..3 | 3 to 3,"):
        assert row in table


def test_rules_keeps_sizes_and_lists_through_the_shuffle(run):
    files = {
        "packed.col": "p edge 3 1\ne 1 2\n",
        "sizes.csv": "vertex,size\n1,2\n2,2\n3,2\n",
        "capacity.csv": "file,sizes,capacity,optimum\npacked.col,sizes.csv,3,3\n",
        "listed.col": TRIANGLE + "f 1 1\nf 2 1 2\nf 3 2 4\n",
        "allowed.csv": "file,optimum\nlisted.col,4\n",
    }
    table = run("rules.py", ".", files=files)
    assert "| packed.col | 3 | 3 to 3," in table and "| listed.col | 4 | 4 to 4," in table


def test_costs_prices_a_triangle_in_two_slots(run):
    headings = "file,slots,best_proximity_per_student,too_few_slots,trial_clashes,trial_dropped"
    files = {"t.stu": "1 2 3\n1 2\n2 3\n", "costs.csv": f"{headings}\nt.stu,3,24,2,1,2\n"}
    table = run("costs.py", ".", "--cost", "clashes", "--cost", "dropped", files=files)
    assert "| t.stu | 2 | 1 | 1 | +0.0% | 1 | proved |" in table
    assert "| t.stu | 2 | 2 | 2 | +0.0% | 2 | proved |" in table
