import errno
import os
import random
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, chromatic_by_brute_force, complete, cycle, small_graph

from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.check.bounds import ProofFiles, check_bound
from cgatools.check.rules import Model
from cgatools.graph.coloring import count_conflicts
from cgatools.graph.generate import from_pairs, mycielski, queen, random_graph
from cgatools.problem.problem import Problem
from cgatools.prove import sat, sat_solver
from cgatools.prove.sat import decide
from cgatools.records.types import Bound, Refutation

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def assert_colors(graph, colors, k):
    assert len(colors) == graph.n and all(0 <= color < k for color in colors)
    assert count_conflicts(graph, colors) == 0


def assert_decides(graph, chromatic, folder):
    assert_colors(graph, decide(graph, chromatic, [], 0, Budget(), str(folder / "p")), chromatic)
    assert os.listdir(folder) == []
    bound = decide(graph, chromatic - 1, [], 0, Budget(), str(folder / "p"))
    assert bound.lower == chromatic
    check_bound(Model.of(Problem(graph)), bound, Budget(), 1, ProofFiles())
    endings = [re.sub("^p-[0-9a-f]{12}", "", name) for name in sorted(os.listdir(folder))]
    assert endings == ([".cnf", ".drat"] if bound.method == "sat" else [])


def union(graphs):
    n, pairs = 0, []
    for graph in graphs:
        pairs += [(n + u, n + v) for u, v in zip(*graph.edges(), strict=True)]
        n += graph.n
    return from_pairs(n, pairs)


def children(process):
    tasks = Path(f"/proc/{process}/task").glob("*/children")
    return [int(child) for task in tasks for child in task.read_text().split()]


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def eventually(condition):
    deadline = time.monotonic() + 30
    while not (found := condition()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return found


@pytest.mark.parametrize("seed", range(30))
def test_answers_equal_brute_force(seed, tmp_path):
    rng = random.Random(seed)
    graph = random_graph(rng.randint(15, 26), rng.uniform(0.2, 0.7), seed)
    graph = graph if seed % 3 else small_graph(seed)
    assert_decides(graph, chromatic_by_brute_force(graph), tmp_path)


@pytest.mark.parametrize(
    ("graph", "chromatic"),
    [(cycle(2001), 3), (mycielski(4), 5), (queen(6, 6), 7), (complete(1), 1)],
)
def test_known_graphs(graph, chromatic, tmp_path):
    order = np.random.default_rng(0).permutation(graph.n)
    assert_decides(graph.subgraph(order), chromatic, tmp_path)


def test_the_smallest_of_many_components_can_decide(tmp_path):
    assert_decides(union([queen(5, 5)] * 10 + [mycielski(3)]), 5, tmp_path)
    assert_decides(union([cycle(8)] * 12 + [cycle(5)]), 3, tmp_path)


def test_the_empty_graph_needs_no_colors():
    assert len(decide(from_pairs(0, []), 0, [], 0, Budget(), None)) == 0


def test_without_a_stem_the_bound_has_no_certificate():
    assert decide(cycle(5), 2, [0, 1], 0, Budget(), None) == Bound(3, "sat", None)


def test_a_seed_repeats_its_proof_and_its_work(tmp_path):
    budgets = {name: Budget() for name in "ab"}
    for name, budget in budgets.items():
        bound = decide(mycielski(4), 4, [], 7, budget, str(tmp_path / name))
        assert isinstance(bound.certificate, Refutation)
    assert budgets["a"].spent == budgets["b"].spent
    first, second = (path.read_bytes() for path in tmp_path.glob("*.drat"))
    assert first == second


def test_the_proofs_of_two_formulas_never_share_a_file(tmp_path):
    graph, stem = mycielski(4), str(tmp_path / "p")
    bounds = [
        decide(graph.subgraph(order), 4, [], 7, Budget(), stem)
        for order in (range(23), range(22, -1, -1))
    ]
    assert len({bound.certificate.file for bound in bounds}) == 2


@linux_only
@pytest.mark.parametrize("ends", ["work", "time"])
def test_an_ended_budget_leaves_nothing(ends, tmp_path):
    budget = (
        Budget(100 * MILLISECOND) if ends == "work" else Budget(deadline=time.monotonic() + 0.2)
    )
    before = children(os.getpid()), os.listdir("/proc/self/fd")
    assert decide(mycielski(7), 7, [], 0, budget, str(tmp_path / "p")) is None
    assert os.listdir(tmp_path) == []
    assert (children(os.getpid()), os.listdir("/proc/self/fd")) == before


def test_a_formula_too_large_is_not_started(monkeypatch):
    monkeypatch.setattr(sat, "MOST_CLAUSES", 100)
    budget = Budget()
    assert decide(queen(6, 6), 6, [], 0, budget, None) is None
    assert budget.spent < MILLISECOND


@linux_only
def test_a_solver_out_of_memory_gives_no_answer(monkeypatch):
    monkeypatch.setattr(sat_solver, "MEMORY", 80 * 2**20)
    budget = Budget(20 * SECOND)
    assert decide(random_graph(500, 0.5, 0), 40, [], 0, budget, None) is None
    assert not budget.exhausted


@pytest.mark.parametrize("full", ["draft", "formula", "no folder"])
def test_a_proof_that_cannot_be_written_is_not_claimed(full, monkeypatch, tmp_path):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    class FullFile:
        write = staticmethod(no_space)

        def close(self):
            pass

    if full == "draft":
        monkeypatch.setattr(sat.tempfile, "TemporaryFile", lambda **_: FullFile())
    elif full == "formula":
        monkeypatch.setattr(sat, "dimacs_lines", no_space)
    stem = tmp_path / ("missing/p" if full == "no folder" else "p")
    assert decide(mycielski(4), 4, [], 0, Budget(), str(stem)) == Bound(5, "sat", None)
    assert os.listdir(tmp_path) == []


@linux_only
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_the_child_ends_quietly_with_its_parent(ending, tmp_path):
    code = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
sys.path.insert(0, {str(ROOT)!r})
from cgatools.budget import Budget
from cgatools.graph.generate import mycielski
from cgatools.prove.sat import decide
decide(mycielski(7), 7, [], 0, Budget(6e10), "p")
"""
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, process_group=0) as parent:
        found = eventually(lambda: children(parent.pid))
        time.sleep(0.2)
        os.killpg(parent.pid, ending)
        assert parent.stderr.read() == b""
    assert eventually(lambda: not is_running(found[0]))
    assert os.listdir(tmp_path) == []
