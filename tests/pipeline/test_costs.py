"""Runs under --minimize."""

import csv

from pipeline.making import MYCIEL4, contents, result, succeed
from support import INSTANCES

QUICK = {"COLOR_FLAGS": "--effort 0.01", "CLOSE_FLAGS": "--effort 0.02"}


def test_the_loop_bounds_what_is_dropped_and_a_resumed_run_repeats(tmp_path):
    settings = {"GRAPH": INSTANCES / "queen6_6.col", "OUT": tmp_path, **QUICK}
    done = succeed("run", GRAPH_FLAGS="--minimize dropped -k 4", **settings)
    assert "4 colors, dropped 12, optimal (checked)" in done.stdout
    assert "cost  seconds" in done.stdout
    first = contents(tmp_path)
    (tmp_path / "columns-0.jsonl").unlink()
    (tmp_path / "stop.txt").unlink()
    succeed("run", GRAPH_FLAGS="--minimize dropped -k 4", **settings)
    assert contents(tmp_path) == first
    done = succeed("run", GRAPH_FLAGS="--minimize dropped -k 3", **settings)
    assert "the cost changed" in done.stderr and result(tmp_path)["cost"] == 18


def test_another_cost_skips_the_loop_and_a_sweep_tables_it(tmp_path):
    flags = "--minimize imbalance -k 5"
    done = succeed("sweep", GRAPHS=MYCIEL4, OUT=tmp_path, GRAPH_FLAGS=flags, WORKERS=2, **QUICK)
    assert "optimal: least_cost 107, cost 107" in done.stdout
    [row] = csv.DictReader((tmp_path / "summary.csv").read_text().splitlines())
    assert (row["minimize"], row["cost"], row["rounds"]) == ("imbalance", "107", "0")
    flags, out = "--minimize clashes -k 3", tmp_path / "clashes"
    done = succeed("run", GRAPH=MYCIEL4, OUT=out, GRAPH_FLAGS=flags, **QUICK)
    assert "no master for clashes" in done.stdout and "3 colors, clashes 4" in done.stdout
