"""Small graphs, brute-force answers, and a way to run commands as a user does."""

import json
import random
import subprocess
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from warm import warm_bin

from cgatools.budget import SECOND, Budget
from cgatools.check.claims import check_records
from cgatools.colgen.board import Board
from cgatools.colgen.subproblem import Subproblem
from cgatools.graph.generate import from_pairs, random_graph
from cgatools.problem.problem import Problem
from cgatools.records.types import Located
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve

ROOT = Path(__file__).resolve().parent.parent
INSTANCES = ROOT / "instances"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data is absent")


def cycle(n):
    return from_pairs(n, [(v, (v + 1) % n) for v in range(n)])


def complete(n):
    return from_pairs(n, list(combinations(range(n), 2)))


def small_graph(seed, most=14):
    """A seeded random graph of any density."""
    rng = random.Random(seed)
    return random_graph(rng.randint(1, most), rng.choice([0.1, 0.2, 0.35, 0.5, 0.7, 0.9]), seed)


def whole(graph):
    return Subproblem.whole(Problem(graph).constraints)


def shuffled(graph, seed):
    return graph.subgraph(np.random.default_rng(seed).permutation(graph.n).astype(np.int32))


def as_problem(given):
    return given if isinstance(given, Problem) else Problem(given)


def checked(given, records):
    """The standing of these records on a graph or a problem. The checker must verify them all."""
    located = [Located(record, "test", 1) for record in records]
    findings = check_records(as_problem(given), located, Budget())
    assert findings.warnings == []
    return findings.standing


def solved(given, k=None, **options):
    board = Board(as_problem(given), k=k)
    solve(State(board, Options(**options)), Budget(30 * SECOND))
    return board


def neighbor_sets(graph):
    return [set(graph.adjacent(v).tolist()) for v in range(graph.n)]


def is_stable(graph, vertices):
    return not any(set(graph.adjacent(v).tolist()) & set(vertices) for v in vertices)


def heaviest_by_brute_force(graph, weights):
    neighbors = neighbor_sets(graph)

    @cache
    def best(free):
        if not free:
            return 0
        v = min(free)
        return max(best(free - {v}), int(weights[v]) + best(free - {v} - neighbors[v]))

    return best(frozenset(range(graph.n)))


def chromatic_by_brute_force(graph):
    neighbors = neighbor_sets(graph)
    colors = {}

    def seen(v):
        return {colors[u] for u in neighbors[v] if u in colors}

    def extend(k):
        if len(colors) == graph.n:
            return True
        v = max(set(range(graph.n)) - set(colors), key=lambda v: (len(seen(v)), len(neighbors[v])))
        for color in set(range(min(k, len(set(colors.values())) + 1))) - seen(v):
            colors[v] = color
            if extend(k):
                return True
            del colors[v]
        return False

    return next(k for k in range(graph.n + 1) if extend(k))


def run(tool, *arguments, stdin="", **options):
    """Run a command. Given an ``env`` it starts afresh, through its launcher."""
    command = [(ROOT / "bin" if "env" in options else warm_bin()) / tool, *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=120, **options
    )


def parse(text, kind=None):
    """The records in a command's output, or those of one type."""
    records = [json.loads(line) for line in text.splitlines()]
    return [record for record in records if kind in (None, record["type"])]


def lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)
