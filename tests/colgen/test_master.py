"""One set of tests for both masters, and the integer master."""

import subprocess
import sys
import threading
import time

import highspy
import numpy as np
import pytest
from scipy.optimize import linprog
from support import (
    chromatic_by_brute_force,
    cycle,
    small_graph,
    whole,
)

from cgatools.arrays import pack_sets, unpack
from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.colgen.cvxpy_master import best_columns, solve_master
from cgatools.colgen.integer import solve_integer
from cgatools.colgen.pool import Pool
from cgatools.colgen.round import Request, price_round
from cgatools.colgen.rows import Rows
from cgatools.colgen.warm_master import WarmMaster
from cgatools.graph.coloring import colors_of, count_colors, count_conflicts
from cgatools.graph.generate import mycielski, queen
from cgatools.problem.problem import Problem
from cgatools.records.types import Column


class CvxpyMaster:
    """It keeps nothing between calls, but is called here like the master that does."""

    def __init__(self, rows):
        self.solve = lambda columns, _, budget: solve_master(columns, rows, budget)


both_masters = pytest.mark.parametrize("kind", [CvxpyMaster, WarmMaster])


def solve(master, columns, n, numbers=None, budget=None):
    """Return the solution, having verified that its values cover and its duals are feasible."""
    numbers = np.arange(len(columns)) if numbers is None else numbers
    solution, matrix = master.solve(columns, numbers, budget or Budget()), unpack(columns, n)
    assert min(solution.values.min(), solution.duals.min()) >= 0
    assert (solution.values @ matrix).min() >= 1 - 1e-9
    assert (matrix @ solution.duals).max() <= 1 + 1e-9
    return solution


def optimum(columns, n):
    return linprog(np.ones(len(columns)), -unpack(columns, n).T.astype(float), -np.ones(n)).fun


def converge(kind, graph):
    """Return the master's last solution and the bound that comes with it."""
    pool, master = Pool(whole(graph)), kind(Rows.covering(graph.n))
    pool.cover()
    for seed in range(100):
        solution = solve(master, pool.rows, graph.n, pool.numbers)
        request = Request("auto", 2 * graph.n, seed=seed, fractional=True)
        records = price_round(
            Board(Problem(graph)), whole(graph), solution.duals, request, Budget()
        )
        if not (columns := [record for record in records if isinstance(record, Column)]):
            pricing, bound = records
            assert pricing.exact
            return solution, bound
        pool.add_columns(columns)
    pytest.fail("no convergence in 100 rounds")


@pytest.fixture(params=["error", "time limit", "iteration limit"])
def break_highs(request, monkeypatch):
    """Return a function after which each call into HiGHS ends without an optimum."""
    run = highspy.Highs.run

    def broken(highs):
        if request.param == "error":
            return highspy.HighsStatus.kError
        highs.setOptionValue("presolve", "off")
        if request.param == "time limit":
            highs.setOptionValue("time_limit", 0.0)
        else:
            for name in ("simplex_iteration_limit", "ipm_iteration_limit", "mip_max_nodes"):
                highs.setOptionValue(name, 0)
        return run(highs)

    return lambda: monkeypatch.setattr(highspy.Highs, "run", broken)


@both_masters
def test_the_five_cycle(kind, maximal_sets):
    columns = pack_sets(maximal_sets(cycle(5)), 5)
    solution = solve(kind(Rows.covering(5)), columns, 5)
    assert solution.optimal
    assert [*solution.values, *solution.duals] == pytest.approx([0.5] * 10)
    assert [members for members, _ in solution.record(columns).support] == maximal_sets(cycle(5))


@both_masters
@pytest.mark.parametrize("seed", range(6))
def test_values_and_duals_meet_at_the_optimum(kind, seed, maximal_sets):
    graph = small_graph(seed, 20)
    columns = pack_sets(maximal_sets(graph), graph.n)
    solution = solve(kind(Rows.covering(graph.n)), columns, graph.n)
    assert solution.optimal
    expected = [optimum(columns, graph.n)] * 2
    assert [solution.objective, solution.duals.sum()] == pytest.approx(expected, abs=1e-6)


@both_masters
def test_a_master_follows_a_pool_that_grows_and_is_pruned(kind, maximal_sets):
    graph, rng = mycielski(4), np.random.default_rng(1)
    every, pool, master = (
        pack_sets(maximal_sets(graph), graph.n),
        Pool(whole(graph)),
        kind(Rows.covering(graph.n)),
    )
    pool.cover()
    for fresh in (10, 20, 0, 5, 0, 0, 40):
        pool.add(every[rng.integers(len(every), size=fresh)], "user")
        solution = solve(master, pool.rows, graph.n, pool.numbers)
        assert solution.objective == pytest.approx(optimum(pool.rows, graph.n), abs=1e-6)
        pool.prune(len(pool) - 5, rng.random(graph.n), np.zeros(len(pool), bool))


@both_masters
def test_a_failure_in_highs_leaves_a_cover_that_is_not_called_optimal(
    kind, break_highs, maximal_sets
):
    graph = mycielski(4)
    break_highs()
    columns = pack_sets(maximal_sets(graph), graph.n)
    budget = Budget(10**8, time.monotonic() + 0.2)
    assert not solve(kind(Rows.covering(graph.n)), columns, graph.n, budget=budget).optimal


@both_masters
def test_a_master_recovers_after_a_time_limit(kind, maximal_sets):
    master, columns = kind(Rows.covering(11)), pack_sets(maximal_sets(mycielski(3)), 11)
    assert not solve(master, columns, 11, budget=Budget(deadline=0)).optimal
    assert solve(master, columns, 11).objective == pytest.approx(2.9)


def random_columns(n=300, count=3000):
    rng = np.random.default_rng(1)
    return pack_sets([rng.choice(n, 12, replace=False).tolist() for _ in range(count)], n)


@pytest.mark.parametrize(
    "run",
    [
        lambda columns, rows, budget: WarmMaster(rows).solve(columns, np.arange(3000), budget),
        solve_master,
        lambda columns, rows, budget: best_columns(columns, rows, 300, 10**6, budget),
    ],
    ids=["simplex", "interior point", "integer"],
)
def test_a_halt_cancels_highs(run, monkeypatch):
    budget, statuses, ended = Budget(), [], threading.Event()
    plain_run, plain_cancel = highspy.Highs.run, highspy.Highs.cancelSolve
    cancelled = threading.Event()

    def halting_run(highs):
        budget.cancel()
        cancelled.wait(60)
        status = plain_run(highs)
        statuses.append(highs.getModelStatus())
        ended.set()
        return status

    monkeypatch.setattr(highspy.Highs, "run", halting_run)
    monkeypatch.setattr(highspy.Highs, "cancelSolve", lambda h: (plain_cancel(h), cancelled.set()))
    run(random_columns(), Rows.covering(300), budget)
    ended.wait(60)
    assert statuses == [highspy.HighsModelStatus.kInterrupt]


CATCHES_CTRL_C = """
import signal, threading, highspy, cgatools, networkx

run = highspy.Highs.run

def interrupted_run(highs):
    highspy.Highs.run = run
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    threading.main_thread().join()
    status = run(highs)
    print("ended", highs.getModelStatus().name)
    return status

signal.signal(signal.SIGINT, signal.default_int_handler)
highspy.Highs.run = interrupted_run
try:
    cgatools.solve(networkx.gnp_random_graph(200, 0.5, 1), fractional=True)
except KeyboardInterrupt:
    print("caught")
"""


def test_a_program_that_catches_ctrl_c_does_not_exit_under_a_running_highs():
    done = subprocess.run([sys.executable, "-c", CATCHES_CTRL_C], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "caught\nended kInterrupt\n", "")


def test_the_interior_point_method_is_named_so_that_no_extra_package_replaces_it(monkeypatch):
    run, used = highspy.Highs.run, []
    monkeypatch.setattr(highspy.Highs, "run", lambda h: (used.append(h), run(h))[1])
    assert solve_master(random_columns(40, 100), Rows.covering(40), Budget()).optimal
    assert [highs.getOptionValue("solver")[1] for highs in used] == ["ipx"]


def mycielski_fractional(level):
    """Each step adds the reciprocal (Larsen, Propp and Ullman)."""
    return 2 if level == 1 else (before := mycielski_fractional(level - 1)) + 1 / before


@both_masters
@pytest.mark.parametrize(
    ("graph", "value"),
    [
        *((mycielski(level), mycielski_fractional(level)) for level in (3, 4)),
        (queen(8, 8), 76 / 9),
    ],
    ids=["myciel3", "myciel4", "queen8_8"],
)
def test_a_converged_master_is_the_fractional_chromatic_number(kind, graph, value):
    solution, bound = converge(kind, graph)
    assert [solution.objective, bound.ratio] == pytest.approx([value, value], abs=1e-6)
    assert bound.ratio <= value + 1e-12


@pytest.mark.parametrize("seed", range(8))
def test_the_integer_master_over_all_sets_gives_the_chromatic_number(seed, maximal_sets):
    graph = small_graph(seed, 18)
    columns, chromatic = pack_sets(maximal_sets(graph), graph.n), chromatic_by_brute_force(graph)
    rows = Rows.covering(graph.n)
    colors = colors_of(solve_integer(columns, rows, graph.n + 1, 1000, Budget()), graph.n)
    assert (count_colors(colors), count_conflicts(graph, colors)) == (chromatic, 0)
    assert solve_integer(columns, rows, chromatic, 1000, Budget()) is None


def test_a_failure_in_highs_still_gives_a_legal_coloring(break_highs, maximal_sets):
    graph = queen(5, 6)
    break_highs()
    columns = pack_sets(maximal_sets(graph), graph.n)
    colors = colors_of(solve_integer(columns, Rows.covering(graph.n), 31, 10, Budget()), graph.n)
    assert (colors.min(), count_conflicts(graph, colors)) == (0, 0)
