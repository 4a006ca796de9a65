"""The master of ``dropped``: its bound against brute force, its filters, and forged claims."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from priced import Case
from scipy.optimize import linprog
from support import checked, complete, cycle, parse, run
from test_least_cost import refusal, through_json

from cgatools.arrays import pack_sets, unpack
from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.board import Board
from cgatools.colgen.cvxpy_master import solve_master
from cgatools.colgen.rows import Rows
from cgatools.problem.problem import Problem
from cgatools.records import types as t
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve

FIVE = Problem(cycle(5)).minimizing("dropped", 1)
ONES = [(v, 1) for v in range(5)]


def bound(least, weights=ONES, heaviest=2, scale=1, capped=False):
    return t.CostBound(least, "weights", t.Uncovered(t.Weights(weights, heaviest, capped), scale))


def test_the_bound_never_passes_the_least_cost_and_the_checker_agrees():
    """The master knows no lists and no groups. Without them, graphs this small leave no gap."""
    for seed in [*range(64), *range(64, 2048, 64), *range(80, 2048, 64)]:
        case, heard = Case("dropped", seed), []
        board = Board(case.problem, heard.append)
        solve(State(board, Options(methods=("coverage",))), Budget(60 * MILLISECOND))
        if case.least is None:
            continue
        least = board.standing.cost_bound.least_cost
        assert least <= case.least <= board.standing.coloring.cost, seed
        standing = checked(case.problem, through_json(case.problem, heard))
        assert standing.cost_bound.least_cost == least, seed
        assert least == case.least or seed & 0b101111, seed


def test_one_class_holds_two_vertices_of_a_five_cycle():
    assert checked(FIVE, [bound(3)]).cost_bound.least_cost == 3


@pytest.mark.parametrize(
    ("forged", "flaw"),
    [
        (bound(4), "proves a cost of 3, not 4"),
        (bound(4, heaviest=1), "weighs 2"),
        (bound(4, heaviest=1, capped=True), "weighs 2"),
        (bound(6, [(v, 2) for v in range(5)], 4), "times its size"),
        (bound(4, [*ONES, (0, 1)]), "twice|repeat"),
        (bound(3, scale=2), "proves a cost of 2, not 3"),
    ],
)
def test_a_forged_certificate_is_refused(forged, flaw):
    assert any(part in refusal(FIVE, forged) for part in flaw.split("|"))


def test_the_certificate_says_nothing_of_another_cost():
    assert "nothing of this cost" in refusal(Problem(cycle(5)).minimizing("clashes", 1), bound(3))


def test_a_master_is_held_to_its_limit_and_is_no_fractional_coloring():
    master = t.Master(3.0, 1, [([0, 2], 1.0)])
    assert checked(FIVE, [master]).master is None
    assert "leaves 3 uncovered" in refusal(FIVE, replace(master, objective=2.0))
    assert "sum to 2" in refusal(FIVE, t.Master(1.0, 2, [([0, 2], 1.0), ([1, 3], 1.0)]))
    assert "less than once" in refusal(Problem(cycle(5)), master)


@pytest.mark.parametrize("limit", [None, 1, 3])
def test_the_master_meets_its_demands_at_the_least_cost(limit):
    rng, columns = np.random.default_rng(1), pack_sets(list(combinations(range(6), 2))[::2], 6)
    demands, prices = rng.integers(1, 4, 6).astype(float), rng.integers(1, 900, 6).astype(float)
    rows = Rows(demands, prices if limit else np.full(6, np.inf), limit)
    matrix, count = unpack(columns, 6).T.astype(float), len(columns)
    if limit:
        left = np.block([[-matrix, -np.eye(6)], [np.ones(count), np.zeros(6)]])
        best = linprog([0] * count + [*prices], left, [*-demands, limit]).fun
    else:
        best = linprog(np.ones(count), -matrix, -demands).fun
    solution = solve_master(columns, rows, Budget())
    assert solution.optimal and solution.objective == pytest.approx(best)
    assert rows.worth(solution.duals, solution.column_price) == pytest.approx(best)


def test_the_filters_prove_and_find_what_must_be_dropped(tmp_path):
    graph, sizes, records = tmp_path / "k4.col", tmp_path / "sizes.csv", tmp_path / "all.jsonl"
    edges = zip(*complete(4).edges(), strict=True)
    graph.write_text("p edge 5 6\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges))
    sizes.write_text("1,0.5\n2,1.25\n3,2\n4,3\n5,9\n")
    flags = ["--minimize", "dropped", "-k", 2, "--sizes", sizes, "--capacity", 4]
    records.write_text("")
    for command in (["cga-pool"], ["rmp-solve"], ["wmip-price"], ["rmp-solve", "--integer"]):
        records.write_text(records.read_text() + run(*command, graph, records, *flags).stdout)
    assert parse(records.read_text(), "master")[0]["objective"] == pytest.approx(10.75)
    [result] = parse(run("cga-check", graph, records).stdout, "result")
    assert (result["status"], result["cost"]) == ("optimal", 10.75)
