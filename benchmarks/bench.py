"""Races cgatools and its peers on a folder of graphs, and prints a summary in Markdown.

Each run gets the graph with shuffled vertices under a neutral name, and its answer is verified.
The folder's known.csv, if any, has the columns name, lower, upper and fractional; a heuristic is
stopped once it reaches upper. Measurements are appended to the results file, and those already
there are not repeated. The exit status is 1 if any run crashed or gave a wrong answer.

suites:
  color       fewest colors within the time limit, beside networkx and GCol
  target      time to a given number of colors, and tabu iterations a second, beside HEAD
  root        the rounded LP bound, beside exactcolors
  fractional  the fractional chromatic number
  prove       the chromatic number, beside exactcolors and CP-SAT
  pipeline    both bounds of make run, beside those of cga-solve within the time limit
  wider       both bounds on large graphs from applications, beside gitastrophe's colorings
"""

from __future__ import annotations

import argparse
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from harness import results, watch
from harness.graphs import Entry, read_folder
from harness.results import Results, Task
from harness.solvers import ROOT, measure
from harness.summary import Summary

from cgatools.budget import available_cores
from cgatools.cli.values import positive, whole
from cgatools.errors import InputError


class Suite(NamedTuple):
    solvers: tuple[str, ...]
    limit: float
    seeds: int
    threads: int


CORES = available_cores()
SUITES = {
    "color": Suite(("cga-color", "networkx", "gcol"), 10, 3, CORES),
    "target": Suite(("cga-color", "head", "tabu-rate", "head-rate"), 10, 3, CORES),
    "root": Suite(("cga-solve", "exactcolors"), 60, 1, 1),
    "fractional": Suite(("cga-solve",), 60, 1, 1),
    "pipeline": Suite(("cga-solve", "make"), 10, 1, CORES),
    "wider": Suite(("cga-solve", "gitastrophe"), 30, 3, CORES),
    "prove": Suite(("cga-solve", "exactcolors", "cp-sat"), 60, 1, CORES),
}
PATH_OPTIONS = {
    "networkx": "peer_python",
    "gcol": "peer_python",
    "head": "head",
    "head-rate": "head",
    "exactcolors": "exactcolors",
    "cp-sat": "ortools_python",
    "gitastrophe": "gitastrophe",
}
ONE_THREAD = {"networkx", "gcol", "exactcolors", "gitastrophe", "tabu-rate", "head-rate"}
RATE_SECONDS = 4


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _targets(text: str) -> list[tuple[str, int]]:
    pairs = (name.rpartition(":") for name in _names(text))
    return [(name, whole(1)(k)) for name, _, k in pairs]


def _program(text: str) -> str:
    if (found := shutil.which(text)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a program")
    return os.path.abspath(found)  # Not resolved: a virtual environment's python is a link.


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add(
        "graphs",
        type=Path,
        nargs="?",
        default=ROOT / "instances",
        help="a folder of .col or .g6.gz files",
    )
    add("--suite", choices=SUITES, default="color")
    add("--only", type=_names, metavar="A,B", help="graphs, by name or by a pattern with *")
    add("--targets", type=_targets, metavar="NAME:K,...", help="default: the best known colors")
    add("--solvers", type=_names, metavar="A,B", help="default: ours, and each peer with a path")
    add(
        "--methods",
        action="append",
        default=[],
        metavar="A,B",
        help="also run ours with just these methods, or 'paper' for --paper; may be repeated",
    )
    add("--make", action="append", default=[], metavar="VARIABLES", help="also time this make run")
    add("--seeds", type=whole(1), metavar="N", help="default: 3 for color, target and wider")
    add("--time-limit", type=positive, metavar="SECONDS", help="color and target: 10, else 60")
    add("--check-limit", type=positive, default=120, metavar="SECONDS", help="for cga-check: 120")
    add("--threads", type=whole(1), metavar="N", help="default: 1 for root and fractional, or all")
    add("--jobs", type=whole(1), default=1, metavar="N", help="one-thread runs at a time: 1")
    add("--results", type=Path, default=Path("runs/bench.jsonl"), help="default: %(default)s")
    add("--again", action="store_true", help="repeat runs that the results file already has")
    add("--summary", action="store_true", help="run nothing; summarize the results so far")
    add("--plot", type=Path, metavar="FILE", help="draw the graphs proved against time, as SVG")
    add("--curves", type=Path, metavar="FILE", help="draw each graph's colors against time, as SVG")
    add("--every-row", action="store_true", help="list all graphs, not only misses and losses")
    add = parser.add_argument_group("peers").add_argument
    add("--head", type=_program, metavar="PATH", help="HEAD's binary")
    add("--exactcolors", type=_program, metavar="PATH", help="exactcolors' binary, named color")
    add("--gitastrophe", type=_program, metavar="PATH", help="its binary named dimacs")
    add("--peer-python", type=_program, metavar="PATH", help="a python with networkx and gcol")
    add("--ortools-python", type=_program, metavar="PATH", help="a python with ortools")
    return parser


def _solvers(options: argparse.Namespace) -> list[str]:
    offered = SUITES[options.suite].solvers
    variants = [f"{offered[0]}:{methods.replace(',', '+')}" for methods in options.methods]
    variants += [f"make:{'+'.join(variables.split())}" for variables in options.make]
    chosen = []
    for solver in options.solvers or offered:
        if solver not in offered:
            raise InputError(f"this suite has no solver {solver!r}, only {', '.join(offered)}")
        option = PATH_OPTIONS.get(solver)
        if option is None or getattr(options, option) or options.summary:
            chosen.append(solver)
        elif options.solvers:
            raise InputError(f"{solver} needs --{option.replace('_', '-')}")
    return chosen + variants


def _cases(options: argparse.Namespace, entries: dict[str, Entry]) -> list[tuple[str, int | None]]:
    for pattern in [*(options.only or []), *(name for name, _ in options.targets or [])]:
        if not any(fnmatchcase(name, pattern) for name in entries):
            raise InputError(f"no graph is named {pattern!r}", str(options.graphs))
    names = [n for n in entries if any(fnmatchcase(n, p) for p in options.only or ["*"])]
    if options.suite == "target":
        if options.targets:
            return [(n, k) for p, k in options.targets for n in names if fnmatchcase(n, p)]
        return [(name, entries[name].upper) for name in names if entries[name].upper]
    if options.suite == "fractional" and not options.only:
        names = [name for name in names if entries[name].fractional] or names
    return [(name, None) for name in names]


def _tasks(options: argparse.Namespace, entries: dict[str, Entry]) -> Iterator[Task]:
    """Yield the runs seed by seed, so that an unfinished benchmark has met every graph."""
    suite, solvers, cases = SUITES[options.suite], _solvers(options), _cases(options, entries)
    if not cases:
        raise InputError("nothing to aim at: give --targets, or a folder with a known.csv")
    for seed in range(1, 1 + (options.seeds or suite.seeds)):
        for name, k in cases:
            for solver in solvers:
                threads = 1 if solver in ONE_THREAD else options.threads or suite.threads
                limit = options.time_limit or suite.limit
                if not solver.endswith("-rate"):
                    yield Task(options.suite, name, solver, seed, limit, threads, k)
                elif seed == 1:
                    yield Task(options.suite, name, solver, seed, min(limit, RATE_SECONDS), 1, k)


def _revision() -> str:
    if not shutil.which("git"):
        return ""
    command = ["git", "describe", "--always", "--dirty"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()


def _run(
    tasks: list[Task], entries: dict[str, Entry], options: argparse.Namespace, done: Results
) -> None:
    """Measure the tasks: those on several threads alone, then the others ``--jobs`` at a time."""
    revision, left = _revision(), len(tasks)
    for alone in (True, False):
        with ThreadPoolExecutor(1 if alone else options.jobs) as pool:
            batch = [task for task in tasks if (task.threads > 1) == alone]
            futures = {pool.submit(measure, t, entries[t.graph], options): t for t in batch}
            try:
                for future in as_completed(futures):
                    task, found = futures[future], future.result()
                    found.revision, done[task], left = revision, found, left - 1
                    results.append(options.results, task, found)
                    state = f"{found.lower} to {found.upper or '?'} in {found.seconds:.2f} s"
                    line = f"{left} left: {task.graph}, {task.solver}, seed {task.seed}: {state}"
                    print(line, *found.faults, sep="; ", file=sys.stderr, flush=True)
            except BaseException:
                watch.abandoned.set()
                pool.shutdown(cancel_futures=True)
                raise


def _bench(options: argparse.Namespace) -> int:
    entries = read_folder(options.graphs)
    tasks, done = list(_tasks(options, entries)), results.load(options.results)
    status = 0
    if not options.summary:
        try:
            _run([t for t in tasks if options.again or t not in done], entries, options, done)
        except KeyboardInterrupt:
            status = 130
    measured = {task: done[task] for task in tasks if task in done}
    if measured:
        summary = Summary(measured, entries, options.every_row)
        print(summary.text(options.suite))
        if options.plot:
            options.plot.write_text(summary.plot(), encoding="utf-8")
        if options.curves:
            options.curves.write_text(summary.curves(), encoding="utf-8")
    elif not status:
        raise InputError("no measurements with these options", str(options.results))
    return status or int(any(found.faults for found in measured.values()))


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.setswitchinterval(0.0005)  # One job's bookkeeping must not delay another's clock readings.
    try:
        sys.exit(_bench(_parser().parse_args()))
    except (InputError, OSError) as error:
        sys.exit(f"bench.py: {error}")


if __name__ == "__main__":
    main()
