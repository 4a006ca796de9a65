"""A run for each graph, seed and combination of options, and one table of the outcomes."""

from __future__ import annotations

import csv
import glob
import hashlib
import io
import json
import os
import re
import subprocess
from collections import Counter
from itertools import product
from pathlib import Path

from cgatools import __version__
from cgatools.errors import InputError, counted, excerpt, printable
from cgatools.pipeline import folder as files
from cgatools.pipeline.folder import Json
from cgatools.pipeline.history import History, read_result, read_timing
from cgatools.pipeline.settings import parse

VARIABLES = ("ROUNDS", "PRICING", "FRACTIONAL", "WORKERS", "DIVE", "CLOSE")
AXIS = re.compile(rf"({'|'.join(VARIABLES)}|--[a-z][a-z-]*|-k)=([\w.+-]+(?:,[\w.+-]+)*)", re.ASCII)
OUTCOME = (
    "status",
    "lower",
    "upper",
    "fractional",
    "conflicts",
    "rounds",
    "master",
    "stop",
    "error",
)
COST_OUTCOME = ("minimize", "colors", "least_cost", "cost")


def parse_grid(grid: str) -> dict[str, list[str]]:
    """Return the values of each axis: a Make variable, or an option of cga-color."""
    axes: dict[str, list[str]] = {}
    for word in grid.split():
        match = AXIS.fullmatch(word)
        if match is None or match[1] == "--seed":
            names = f"{', '.join(VARIABLES)} or an option of cga-color other than --seed"
            raise InputError(f"GRID has {excerpt(word)}; expected NAME=A,B,... with one of {names}")
        axes[match[1]] = list(dict.fromkeys(axes.get(match[1], []) + match[2].split(",")))
        for value in axes[match[1]]:
            parse(match[1], value)
    return axes


def expand(patterns: str) -> list[str]:
    """Return the paths that GRAPHS names, with each pattern's matches in order of name.

    Make's own ``$(wildcard)`` would split a match at a space. A word that matches nothing is kept,
    so that its cell reports the missing file.
    """
    words = [patterns] if os.path.exists(os.path.expanduser(patterns)) else patterns.split()
    paths = []
    for word in map(os.path.expanduser, words):
        paths += [word] if os.path.exists(word) else sorted(glob.glob(word)) or [word]
    return paths


def graph_folders(paths: list[str]) -> dict[str, str]:
    """Return each graph file, with a name for its folder that Make can take."""
    graphs: list[Path] = []
    for path in map(Path, paths):
        graphs += _graphs_in(path) if path.is_dir() else [path]
    names = {
        str(graph): re.sub(r"[^\w.-]|^\.", "_", graph.name.removesuffix(".col"), flags=re.ASCII)
        for graph in graphs
    }
    uses = Counter(name.lower() for name in names.values())
    for file, name in names.items():
        if uses[name.lower()] > 1 or not name:
            names[file] += "-" + hashlib.sha256(file.encode(errors="replace")).hexdigest()[:8]
    return names


def _graphs_in(folder: Path) -> list[Path]:
    """Return the folder's files, less the notes and tables that tend to lie among graphs."""
    graphs = []
    for file in sorted(filter(Path.is_file, folder.glob("[!.]*"))):
        if file.suffix in (".md", ".csv", ".jsonl"):
            files.say(f"Leaving out {file}; if it is a graph, name it in GRAPHS")
        else:
            graphs.append(file)
    return graphs


def plan(folder: Path, variables: dict[str, str]) -> int:
    """Lock the folder, write the list of cells, and return how many there are."""
    axes = parse_grid(variables["GRID"])
    words = variables["SEEDS"].replace(",", " ").split() or [variables["SEED"]]
    seeds = [parse("SEED", word) for word in dict.fromkeys(words)]
    graphs = graph_folders(expand(variables["GRAPHS"]))
    if not graphs:
        raise InputError("GRAPHS names no graph; give files, patterns or folders")
    cells = []
    for (graph, name), values, seed in product(graphs.items(), product(*axes.values()), seeds):
        options = dict(zip(axes, values, strict=True))
        label = "".join(f"{axis.lstrip('-')}-{value}_" for axis, value in options.items())
        out = f"{name}/{label}seed-{seed}"
        cells.append({"graph": graph, "seed": seed, "options": options, "out": out})
    files.lock(folder)
    files.claim(folder, files.PLAN, files.SWEEP)
    files.remove(folder, files.SWEEP)
    fields = {"versions": {"cgatools": __version__}, "color_flags": variables["COLOR_FLAGS"]}
    files.write(folder / files.PLAN, json.dumps(fields | {"cells": cells}) + "\n")
    return len(cells)


def run_cell(folder: Path, number: int, make: list[str]) -> None:
    """Run one cell and print its line. A failure is noted for the table, and stops nothing."""
    fields = json.loads((folder / files.PLAN).read_bytes())
    cell, flags = fields["cells"][number], fields["color_flags"]
    variables = {"GRAPH": cell["graph"], "OUT": folder / cell["out"], "SEED": cell["seed"]}
    for axis, value in cell["options"].items():
        if axis in VARIABLES:
            variables[axis] = value
        else:
            flags += f" {axis}={value}"
    variables["COLOR_FLAGS"] = flags.replace("$", "$$")
    command = [*make, *(f"{name}={value}" for name, value in variables.items())]
    # The open descriptors are the lock, and Make's pipe for sharing out -j.
    done = subprocess.run(
        command, capture_output=True, text=True, errors="replace", close_fds=False
    )
    if done.returncode:
        lines = done.stderr.splitlines()
        causes = [line for line in lines if not re.match(r"g?make(\[\d+\])?: ", line)]
        cause = (causes or lines or [f"Make ended with status {done.returncode}"])[-1]
        files.write(folder / f".failed-{number}", cause)
    outcome = _outcome(folder, number, cell)
    keys = ("least_cost", "cost") if "minimize" in outcome else ("lower", "upper")
    bounds = (f"{key} {'-' if outcome[key] is None else outcome[key]}" for key in keys)
    told = outcome["error"] or ", ".join(bounds)
    print(printable(f"{cell['out']}: {outcome['status']}: {told}"))


def _outcome(folder: Path, number: int, cell: Json) -> Json:
    outcome: Json = dict.fromkeys(OUTCOME)
    if (failure := folder / f".failed-{number}").exists():
        return outcome | {"status": "failed", "error": failure.read_text(encoding="utf-8")}
    out = folder / cell["out"]
    result, history = read_result(out / "result.jsonl"), History(out, len(read_timing(out)))
    return outcome | {
        **{key: result.get(key) for key in ("status", "lower", "upper", "fractional")},
        **{key: result[key] for key in COST_OUTCOME if "minimize" in result},
        "conflicts": history.colorings[-1]["conflicts"] if history.colorings else None,
        "rounds": len(history.rounds),
        "master": history.rounds[-1].master.objective if history.rounds else None,
        "stop": (out / "stop.txt").read_text().strip(),
    }


def write_table(folder: Path) -> None:
    """Write summary.jsonl and summary.csv, and only then fail if any cell did."""
    rows = [
        {"graph": cell["graph"], "seed": cell["seed"]}
        | {axis.lstrip("-"): _number(value) for axis, value in cell["options"].items()}
        | _outcome(folder, number, cell)
        | {"out": cell["out"]}
        for number, cell in enumerate(json.loads((folder / files.PLAN).read_bytes())["cells"])
    ]
    text = io.StringIO()
    names = list(dict.fromkeys(name for row in rows for name in row))  # A failed run has no cost.
    csv.writer(text).writerows([names, *([_inert(row.get(n)) for n in names] for row in rows)])
    files.write(folder / "summary.jsonl", files.to_lines(rows))
    files.write(folder / "summary.csv", text.getvalue())
    files.remove(folder, files.FAILURE)
    print(f"The table is in {folder / 'summary.jsonl'} and {folder / 'summary.csv'}", flush=True)
    if failed := sum(row["status"] == "failed" for row in rows):
        raise InputError(
            f"{failed} of {counted(len(rows), 'run')} failed; the table's error column says why"
        )


def _number(text: str) -> object:
    is_number = re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?(e-?\d\d?)?", text)
    return json.loads(text) if is_number else text


def _inert(value: object) -> object:
    """Keep a spreadsheet from taking text for a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
