"""Races cga-solve on each cost beside CP-SAT and GCol, and prints tables in Markdown.

FOLDER has costs.csv and the enrolment files that it names. A generated map stands for imbalance.
Each solver gets the vertices shuffled, and cga-check verifies and prices every answer. A peer's
time does not count the building of its model. The exit status is 1 after any fault.
"""

from __future__ import annotations

import argparse
import csv
import json
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from harness.checked import PATIENCE, Fault, add_options, solve_and_check
from harness.solvers import ROOT, WORKERS
from harness.summary import table
from harness.watch import watch

from cgatools.formats.read import read_graph
from cgatools.graph.coloring import classes_by_color
from cgatools.problem.costs.proximity import Proximity

TIME_SHARES = {"proximity": 1.0, "clashes": 0.25, "dropped": 0.25, "imbalance": 0.25}
"""Of the time limit, for each cost."""
REGIONS = 102
HEADINGS = ["Input", "Colors", "To beat", "cga-solve", "Above", "Bound", "Gap", "CP-SAT", "GCol"]


class Case(NamedTuple):
    name: str
    text: str
    cost: str
    k: int
    to_beat: float
    """The best published cost for proximity, and a simple annealer's for clashes and dropped."""


def cases(folder: Path, seed: int) -> Iterator[Case]:
    for row in csv.DictReader((folder / "costs.csv").read_text().splitlines()):
        name, text = row["file"], shuffled((folder / row["file"]).read_text(), seed)
        best = float(row["best_proximity_per_student"]) * text.count("\n")
        yield Case(name, text, "proximity", int(row["slots"]), best)
        for cost in ("clashes", "dropped"):
            yield Case(name, text, cost, int(row["too_few_slots"]), int(row[f"trial_{cost}"]))
    even = sum(((REGIONS + i) // 4) ** 2 for i in range(4))
    yield Case("map.col", random_map(seed), "imbalance", 4, even)


def shuffled(enrolments: str, seed: int) -> str:
    """Return the enrolments with the exams renumbered, and the students in another order."""
    rng, students = Random(seed), [line.split() for line in enrolments.splitlines() if line.split()]
    exams = sorted({exam for own in students for exam in own})
    renamed = dict(zip(exams, rng.sample(exams, len(exams)), strict=True))
    rng.shuffle(students)
    return "".join(" ".join(sorted(renamed[exam] for exam in own)) + "\n" for own in students)


def random_map(seed: int) -> str:
    """Return, in DIMACS form, the regions of a grid that lie nearest to random capitals."""
    capitals, cells = np.random.default_rng(seed).random((REGIONS, 2)), np.linspace(0, 1, 300)
    across, down = (cells[:, None] - capitals[:, axis] for axis in (0, 1))
    region = (across[:, None] ** 2 + down[None] ** 2).argmin(axis=2) + 1
    borders = {
        (min(pair), max(pair))
        for grid in (region, region.T)
        for pair in zip(grid[1:].flat, grid[:-1].flat, strict=True)
        if pair[0] != pair[1]
    }
    return f"p edge {REGIONS} {len(borders)}\n" + "".join(f"e {u} {v}\n" for u, v in borders)


def flags(case: Case) -> list[object]:
    return [case.name, "--minimize", case.cost, "-k", case.k]


def ours(case: Case, folder: Path, options: argparse.Namespace) -> list[str]:
    try:
        result, _ = solve_and_check(flags(case), folder, options)
    except Fault as fault:
        return [f"FAULT: {fault}", "", "", ""]
    if (cost := result["cost"]) is None:
        return ["none", "", "", ""]
    least = result["least_cost"]
    gap = f"{1 - least / cost:.1%}" if least < cost else "proved"
    return [str(cost), f"{cost / case.to_beat - 1:+.1%}", str(least), gap]


def theirs(peer: str, python: str, case: Case, folder: Path, options: argparse.Namespace) -> str:
    problem = read_graph(folder / case.name).problem.minimizing(case.cost, case.k)
    fields = {
        "cost": case.cost,
        "k": case.k,
        "sizes": problem.sizes.tolist(),
        "edges": np.column_stack(problem.edges[:3]).tolist(),
        "penalties": [int(penalty) for penalty in Proximity(case.k).penalties],
    }
    (folder / "problem.json").write_text(json.dumps(fields))
    limit = options.time_limit
    command = [python, WORKERS / "costed.py", peer, "problem.json", limit, options.threads]
    seen = watch(command, folder, limit + PATIENCE)
    if seen.failure or not seen.lines:
        return f"failed: {seen.failure}" if seen.failure else "none"
    records = [json.loads(line) for _, line in seen.lines]
    found = (classes_by_color(np.array(record["of"], np.int32), case.k) for record in records)
    best = [[problem.graph.names[v] for v in members] for members in min(found, key=problem.cost)]
    (folder / "peer.jsonl").write_text(json.dumps({"type": "coloring", "classes": best}))
    checked = watch([ROOT / "bin" / "cga-check", *flags(case), "peer.jsonl"], folder, PATIENCE)
    if checked.failure or not checked.lines:
        return f"FAULT: {checked.failure or 'the check did not end'}"
    least = records[-1].get("least_cost")
    return f"{json.loads(checked.lines[-1][1])['cost']}" + (f", at least {least}" if least else "")


def race(case: Case, options: argparse.Namespace) -> list[str]:
    limit = options.time_limit * TIME_SHARES[case.cost]
    options = argparse.Namespace(**vars(options) | {"time_limit": limit})
    gcol = None if case.cost == "proximity" else options.peer_python
    with TemporaryDirectory(prefix="bench-") as name:
        (folder := Path(name)).joinpath(case.name).write_text(case.text)
        cells = ours(case, folder, options)
        for peer, python in (("cp-sat", options.ortools_python), ("gcol", gcol)):
            cells.append(theirs(peer, python, case, folder, options) if python else "")
    row = [case.name, str(case.k), f"{case.to_beat:.0f}", *cells]
    print(case.cost, *row, sep="; ", file=sys.stderr, flush=True)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path)
    add_options(parser, 60)
    add("--cost", action="append", choices=TIME_SHARES, help="only this cost; may be repeated")
    add("--ortools-python", metavar="PATH", help="a python with ortools")
    add("--peer-python", metavar="PATH", help="a python with gcol")
    parser.epilog = "The time limit is that of proximity. The other costs get a quarter of it."
    options = parser.parse_args()
    chosen = [c for c in cases(options.folder, options.seed) if fnmatchcase(c.name, options.only)]
    faults = False
    for cost in options.cost or TIME_SHARES:
        if rows := [race(case, options) for case in chosen if case.cost == cost]:
            print(f"## {cost}\n\n{table(HEADINGS, rows)}\n", flush=True)
            faults |= any("FAULT" in cell for row in rows for cell in row)
    sys.exit(faults)


if __name__ == "__main__":
    main()
