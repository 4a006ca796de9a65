"""Reproduces the paper's two tables, beside its figures: ``make paper [GRAPHS=DIR]``.

Ribeiro Filho and Lorena, "Algoritmo Genético Construtivo e Geração de Colunas: uma aplicação
para Coloração de Grafos". Graphs are looked for in the folders given, then in instances/.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from cgatools.pipeline.history import History, read_result, read_timing

ROOT = Path(__file__).resolve().parent.parent
SEEDS = (1, 2, 3)

# Each group's mean conflicts in the paper, and its graphs with their chromatic numbers.
TABLE_1 = {
    "Books": (0.0, {"anna": 11, "david": 11, "huck": 11, "jean": 10}),
    "Games": (0.0, {"games120": 9}),
    "Miles": (0.0, {"miles250": 8, "miles500": 20, "miles750": 31}),
    "Register": (0.0, {"mulsol.i.1": 49, "mulsol.i.2": 31, "zeroin.i.1": 49, "zeroin.i.2": 30}),
    "Mycielski": (0.0, {"myciel5": 6, "myciel6": 7, "myciel7": 8}),
    "Queen": (0.5, {"queen5_5": 5, "queen6_6": 7, "queen7_7": 7, "queen8_8": 9, "queen9_9": 10}),
}

# The paper's k, conflicts, master and Farley estimate, round by round.
TABLE_2 = [
    (10, 2, 9.226, 8.359),
    (9, 10, 9.059, 8.155),
    (8, 25, 9.007, 8.542),
    (7, 47, 9.000, None),
    (6, 75, None, None),
]


def output_of(*command: object) -> str:
    environment = os.environ | {"MAKEFLAGS": ""}  # The Make that called us has its own options.
    words = list(map(str, command))
    done = subprocess.run(words, stdout=subprocess.PIPE, text=True, cwd=ROOT, env=environment)
    if done.returncode:
        sys.exit(1)
    return done.stdout


def conflicts(graph: Path, k: int, seed: int) -> int:
    text = output_of("bin/cga-color", "--paper", "--quiet", "-k", k, "--seed", seed, graph)
    records = map(json.loads, text.splitlines())
    return int(min(record["conflicts"] for record in records if record["type"] == "coloring"))


def find(name: str, folders: Sequence[Path]) -> Path | None:
    return next((path for folder in folders if (path := folder / f"{name}.col").is_file()), None)


def table_1(folders: Sequence[Path]) -> None:
    print("Table 1: mean conflicts at k = the chromatic number, seeds", *SEEDS, end="\n\n")
    row = "{:<10} {:>6} {:>6} {:>6}  {}".format
    print(row("group", "graphs", "paper", "ours", "conflicts by seed, where there were any"))
    for group, (published, chromatic) in TABLE_1.items():
        found = {
            name: [conflicts(path, k, seed) for seed in SEEDS]
            for name, k in chromatic.items()
            if (path := find(name, folders))
        }
        ours = f"{mean(map(mean, found.values())):.2f}" if found else "-"
        detail = ", ".join(f"{name} {runs}" for name, runs in found.items() if any(runs))
        note = detail if found else "not found: name their folder with GRAPHS=DIR"
        print(row(group, f"{len(found)}/{len(chromatic)}", published, ours, note).rstrip())


def table_2(graph: Path, title: str, flags: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        settings = ["PRICING=cga", f"COLOR_FLAGS=-k 10 {flags}", f"ROUNDS={len(TABLE_2)}"]
        output_of("make", "run", f"GRAPH={graph}", f"OUT={out}", "SEED=1", "WORKERS=1", *settings)
        timing = read_timing(out)
        history, result = History(out, len(timing)), read_result(out / "result.jsonl")
    # A row holds a run of the CGA, and the master after that run's columns have entered.
    counts = [
        history.colorings[-1]["conflicts"],
        *(r.pricing.conflicts for r in history.rounds if r.pricing),
    ]
    print(f"\n{title}\n")
    row = "{:>5} {:>3} {:>10} {:>15} {:>16}".format
    print(row("round", "k", "conflicts", "master", "Farley estimate"))
    for number, (k, published, master, farley) in enumerate(TABLE_2):
        ours = history.rounds[number] if number < len(history.rounds) else None
        count = counts[number] if number < len(counts) else conflicts(graph, k, SEEDS[0])
        masters = _beside(ours.master.objective if ours else None, master)
        estimates = _beside(ours.pricing.farley if ours and ours.pricing else None, farley)
        alone = "*" * (number >= len(counts))
        print(row(number, k, f"{alone}{count} ({published:>2})", masters, estimates))
    if len(counts) < len(TABLE_2):
        print(
            "\n* No column entered in an earlier round, so the loop had ended: the CGA ran alone."
        )
    print(f"\nThe first pool had {history.rounds[0].master.columns} columns.")
    print(f"The loop took {timing[-1]:.0f} s (the paper's took 1122 s on a Sun Ultra 30).")
    print(f"The integer master gave {result['upper']} colors (the paper's best had 11).")


def _beside(ours: float | None, published: float | None) -> str:
    texts = ["-" if value is None else f"{value:.3f}" for value in (ours, published)]
    return f"{texts[0]} ({texts[1]:>5})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="*", metavar="DIR")
    parser.add_argument(
        "--quick", action="store_true", help="only the graphs in DIR, and the short run of table 2"
    )
    options = parser.parse_intermixed_args()
    quick, folders = options.quick, [folder.absolute() for folder in options.folders]
    for folder in folders:
        if not folder.is_dir():
            sys.exit(f"make paper: {folder} is not a folder")
    table_1(folders if quick else [*folders, ROOT / "instances"])
    queen = ROOT / "instances" / "queen9_9.col"
    if not quick:
        table_2(queen, "Table 2: queen9_9, ours (and the paper's)")
    table_2(queen, "Table 2 again, from a first pool of one generation", "--generations 1")


if __name__ == "__main__":
    main()
