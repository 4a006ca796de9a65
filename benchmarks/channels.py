"""Races cga-solve under gaps and demands beside CP-SAT, and prints a table in Markdown.

FOLDER has DIMACS files with gaps on their e lines and demands on their n lines. They are listed in
bands.csv (file, optimum_without_demands, trial_with_demands) and demands.csv (file,
bounds_on_copies). Each solver gets the vertices shuffled. cga-check verifies our answers, and
CP-SAT's colorings are held to the rules. The exit status is 1 after any fault.
"""

from __future__ import annotations

import argparse
import csv
import json
import sys
from fnmatch import fnmatchcase
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from harness.checked import PATIENCE, Fault, add_options, solve_and_check
from harness.solvers import WORKERS
from harness.summary import table
from harness.watch import watch

from cgatools.formats.read import read_graph
from cgatools.problem.problem import Problem


class Suite(NamedTuple):
    listing: str
    reference: str
    """The listing's column to compare with. Graphs that leave it empty are not in the suite."""
    gaps: bool
    demands: bool


SUITES = {
    "gaps": Suite("bands.csv", "optimum_without_demands", gaps=True, demands=False),
    "both": Suite("bands.csv", "trial_with_demands", gaps=True, demands=True),
    "demands": Suite("demands.csv", "bounds_on_copies", gaps=False, demands=True),
}


def read(path: Path, suite: Suite) -> Problem:
    return read_graph(path, gaps_from_graph=suite.gaps, demands_from_graph=suite.demands).problem


def shuffled(problem: Problem, seed: int) -> str:
    """Return a DIMACS file of the problem, with its vertices and its lines in random order."""
    rules, rng = problem.constraints, np.random.default_rng(seed)
    names = rng.permutation(rules.graph.n) + 1
    edges = [*zip(*rules.graph.edges(), rules.edge_gaps, strict=True)]
    edges += [(v, v, gap) for v, gap in enumerate(rules.own_gaps) if gap > 1]
    lines = [f"e {names[u]} {names[v]} {gap}\n" for u, v, gap in edges]
    lines += [f"n {name} {demand}\n" for name, demand in zip(names, rules.demands, strict=True)]
    return f"p band {len(names)} {len(edges)}\n" + "".join(rng.permutation(lines))


def ours(folder: Path, options: argparse.Namespace) -> str:
    arguments = ["graph.col", "--gaps-from-graph", "--demands-from-graph"]
    try:
        result, solved = solve_and_check(arguments, folder, options)
    except Fault as fault:
        return f"FAULT: {fault}"
    return f"{result['lower']} to {result['upper'] or '?'}, {solved.seconds:.1f} s"


def theirs(folder: Path, options: argparse.Namespace) -> str:
    problem, limit = read(folder / "graph.col", SUITES["both"]), options.time_limit
    rules = problem.constraints
    fields = {
        "edges": np.column_stack((*rules.graph.edges(), rules.edge_gaps)).tolist(),
        "demands": rules.demands.tolist(),
        "own_gaps": rules.own_gaps.tolist(),
    }
    (folder / "problem.json").write_text(json.dumps(fields))
    script = [options.ortools_python, WORKERS / "spaced.py", "problem.json", limit, options.threads]
    seen = watch(script, folder, limit + PATIENCE)
    if seen.failure or not seen.lines:
        return f"FAULT: {seen.failure or 'no answer'}"
    result = json.loads(seen.lines[-1][1])
    classes = result["classes"]
    if problem.missing(classes).any() or problem.conflicts(classes) or problem.broken_by(classes):
        return "FAULT: its coloring breaks a rule"
    return f"{result['lower'] or '?'} to {len(classes)}, {seen.seconds:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path)
    add("--suite", choices=SUITES, action="append", help="default: all three")
    add_options(parser, 60)
    add("--ortools-python", metavar="PATH", help="a python with ortools")
    options = parser.parse_args()
    rows = []
    for title in options.suite or SUITES:
        suite = SUITES[title]
        for row in csv.DictReader((options.folder / suite.listing).read_text().splitlines()):
            if not row[suite.reference] or not fnmatchcase(row["file"], options.only):
                continue
            problem = read(options.folder / row["file"], suite)
            with TemporaryDirectory(prefix="bench-") as name:
                Path(name, "graph.col").write_text(shuffled(problem, options.seed))
                own = ours(Path(name), options)
                peer = theirs(Path(name), options) if options.ortools_python else ""
            rows.append([title, row["file"], row[suite.reference], own, peer])
            print(*rows[-1], sep="; ", file=sys.stderr, flush=True)
    print(table(["Suite", "Graph", "Reference", "cga-solve", "CP-SAT"], rows))
    sys.exit(any("FAULT" in cell for row in rows for cell in row))


if __name__ == "__main__":
    main()
