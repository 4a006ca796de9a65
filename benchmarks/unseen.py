"""Writes graphs that the solver was never tuned on into a folder, for bench.py.

They are of twelve families in three sizes. Any further arguments are graph files to add.
Do not tune on these: they are here to show how the solver does elsewhere.
"""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from cgatools.formats.objects import as_graph
from cgatools.formats.write import write_graph
from cgatools.graph.generate import queen

SEED = 2026


def triangulation(n: int) -> Any:
    triangles = Delaunay(np.random.default_rng(SEED).random((n, 2))).simplices.tolist()
    return [(corners[i - 1], corners[i]) for corners in triangles for i in range(3)]


def planted(k: int) -> Any:
    return nx.random_partition_graph([20] * k, 0, 0.35, SEED)


def circle_graph(n: int) -> Any:
    """Return which of n random chords cross."""
    low, high = np.sort(np.random.default_rng(SEED).random((2, n)), axis=0)
    return (low[:, None] < low) & (low < high[:, None]) & (high[:, None] < high)


FAMILIES: dict[str, tuple[Callable[[int], Any], Sequence[int]]] = {
    "random": (lambda n: nx.gnp_random_graph(n, 0.3, SEED), (70, 110, 300)),
    "dense": (lambda n: nx.gnp_random_graph(n, 0.75, SEED), (70, 110, 300)),
    "regular": (lambda degree: nx.random_regular_graph(degree, 150, SEED), (6, 10, 20)),
    "planted": (planted, (5, 10, 20)),
    "disks": (lambda n: nx.random_geometric_graph(n, 0.15, seed=SEED), (200, 600, 2000)),
    "chords": (circle_graph, (100, 300, 900)),
    "planar": (triangulation, (100, 1000, 10_000)),
    "small-world": (lambda n: nx.watts_strogatz_graph(n, 20, 0.3, SEED), (100, 500, 3000)),
    "scale-free": (lambda n: nx.barabasi_albert_graph(n, 12, SEED), (100, 500, 3000)),
    "kneser": (lambda n: nx.kneser_graph(n, 3), (8, 9, 10)),
    "paley": (nx.paley_graph, (37, 61, 101)),
    "queen": (lambda rows: queen(rows, rows + 3), (6, 9, 13)),
}


def main(folder: Path, files: Sequence[Path]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    graphs = {f"{name}-{n}": make(n) for name, (make, sizes) in FAMILIES.items() for n in sizes}
    warnings.simplefilter("ignore")
    for name, value in (graphs | {file.stem: file for file in files}).items():
        pieces = write_graph(as_graph(value)[0].graph, "dimacs")
        (folder / f"{name}.col").write_bytes(b"".join(pieces))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("files", type=Path, nargs="*")
    main(**vars(parser.parse_args()))
