"""Races cga-solve under rules beside CP-SAT and GCol, and prints a table in Markdown.

FOLDER has capacity.csv (file, sizes, capacity, optimum) and allowed.csv (file, optimum), whose
graphs list their colors in f lines. Each solver gets the vertices shuffled. cga-check verifies our
answers, and a peer's coloring is held to the rules. The exit status is 1 after any fault.
"""

from __future__ import annotations

import argparse
import csv
import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from fractions import Fraction
from pathlib import Path
from statistics import pstdev
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from harness.checked import PATIENCE, Fault, add_options, solve_and_check
from harness.graphs import is_legal
from harness.solvers import WORKERS
from harness.summary import table
from harness.watch import Watched, watch

from cgatools.formats.hints import Hints
from cgatools.formats.read import read_graph
from cgatools.formats.rules import read_rules
from cgatools.formats.write import write_graph
from cgatools.problem.objective import Balanced, Objective
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry, Rule
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.lists import Allowed
from cgatools.problem.rules.sizes import Sizes


class Case(NamedTuple):
    path: Path
    optimum: str = ""
    capacity: int | None = None
    sizes: Path | None = None
    listed: bool = False
    balance: bool = False


def cases(options: argparse.Namespace) -> Iterator[Case]:
    for name in ("capacity.csv", "allowed.csv") if options.folder else ():
        for row in csv.DictReader((options.folder / name).read_text().splitlines()):
            path, optimum = options.folder / row["file"], row["optimum"]
            if "sizes" in row:
                yield Case(path, optimum, int(row["capacity"]), options.folder / row["sizes"])
            else:
                yield Case(path, optimum, listed=True)
    for path, _, seats in (text.rpartition(":") for text in options.seats):
        yield Case(Path(path), capacity=int(seats))
    yield from (Case(path, balance=True) for path in options.balance)


def shuffled(case: Case, seed: int) -> Problem:
    plain = read_graph(case.path, allowed_from_graph=case.listed).problem
    rules = read_rules(plain, {"sizes": [str(case.sizes)]} if case.sizes else {}, Hints())[0]
    constraints = replace(plain, rules=rules).constraints
    order = np.random.default_rng(seed).permutation(plain.graph.n)
    lists = [constraints.allowed.get(v) for v in order.tolist()]
    allowed = Allowed(Entry((i,), tuple(colors)) for i, colors in enumerate(lists) if colors)
    moved: list[Rule] = [allowed, Sizes.of(constraints.sizes[order])]
    moved += [Capacity(Fraction(case.capacity))] if case.capacity else []
    objective = Balanced() if case.balance else Objective()
    return Problem(plain.graph.subgraph(order), moved, objective)


def write_problem(problem: Problem, folder: Path) -> list[object]:
    """Write the files for our commands, and return their arguments."""
    graph, rules = problem.graph, problem.constraints
    (folder / "graph.col").write_bytes(b"".join(write_graph(graph, "dimacs")))
    sizes = (f"{v},{size}\n" for v, size in enumerate(rules.sizes.tolist(), 1))
    (folder / "sizes.csv").write_text("".join(sizes))
    pairs = (f"{v + 1},{c + 1}\n" for v, colors in rules.allowed.items() for c in colors)
    (folder / "allowed.csv").write_text("".join(pairs))
    flags = (
        ["--capacity", rules.capacity]
        if rules.capacity
        else ["--balance"] * problem.objective.has_cost
    )
    return ["graph.col", "--sizes", "sizes.csv", "--allowed", "allowed.csv", *flags]


def ours(problem: Problem, folder: Path, options: argparse.Namespace) -> tuple[str, int]:
    try:
        result, solved = solve_and_check(write_problem(problem, folder), folder, options)
    except Fault as fault:
        return f"FAULT: {fault}", 0
    return told(problem, result["lower"], result["classes"], solved), result["upper"] or 0


def theirs(problem: Problem, k: int, folder: Path, options: argparse.Namespace) -> str:
    graph, rules = problem.graph, problem.constraints
    fields: dict[str, Any] = {
        "edges": np.column_stack(graph.edges()).tolist(),
        "sizes": rules.sizes.tolist(),
        "capacity": rules.capacity,
        "allowed": [sorted(rules.allowed[v]) for v in range(graph.n) if rules.allowed],
        "k": k,
    }
    (folder / "problem.json").write_text(json.dumps(fields))
    peer = "gcol" if problem.objective.has_cost else "cp-sat"
    script = [options.peer_python, WORKERS / "ruled.py", peer, "problem.json"]
    limit = options.time_limit
    seen = watch([*script, limit, options.threads], folder, limit + PATIENCE)
    records = [json.loads(line) for _, line in seen.lines]
    classes = next((r["classes"] for r in reversed(records) if "classes" in r), None)
    if seen.failure or (classes and not is_legal(graph, classes, 1)):
        return f"FAULT: {seen.failure or 'its coloring is not valid'}"
    if classes and rules.capacity and problem.broken_by([[v - 1 for v in c] for c in classes]):
        return "FAULT: its coloring breaks a rule"
    return told(problem, max((r.get("lower", 0) for r in records), default=0), classes, seen)


def told(problem: Problem, lower: int, classes: list[list[int]] | None, seen: Watched) -> str:
    if classes and problem.objective.has_cost:
        loads = problem.loads([[v - 1 for v in members] for members in classes])
        return f"{len(classes)} colors, deviation {pstdev(loads):.2f}, {seen.seconds:.1f} s"
    return f"{lower or '?'} to {len(classes) if classes else '?'}, {seen.seconds:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, nargs="?")
    add("--seats", action="append", default=[], metavar="FILE:C", help="enrolments and a capacity")
    add("--balance", action="append", default=[], type=Path, metavar="FILE")
    add_options(parser, 60)
    add("--peer-python", metavar="PATH", help="a python with ortools and gcol")
    options = parser.parse_args()
    rows = []
    for case in (case for case in cases(options) if fnmatchcase(case.path.name, options.only)):
        problem = shuffled(case, options.seed)
        with TemporaryDirectory(prefix="bench-") as name:
            own, k = ours(problem, Path(name), options)
            peer = theirs(problem, k, Path(name), options) if options.peer_python else ""
        rows.append([case.path.name, case.optimum, own, peer])
        print(*rows[-1], sep="; ", file=sys.stderr, flush=True)
    print(table(["Graph", "Optimum", "cga-solve", "CP-SAT or GCol"], rows))
    sys.exit(any("FAULT" in cell for row in rows for cell in row))


if __name__ == "__main__":
    main()
