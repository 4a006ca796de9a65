"""Leaves each method out in turn, on a graph where it claims work, and prints a table in Markdown.

FOLDER has the standard graphs in dimacs/, those from applications in wider/, and in rules/ the bin
packing problems and Latin squares of rules.py. A graph that is not there is skipped. Runs are on
one thread with the vertices shuffled, and stop by counted work, so they repeat on any machine.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

import rules
from harness.summary import table

from cgatools.budget import SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.formats.objects import as_graph
from cgatools.problem.problem import Problem
from cgatools.solver.catalog import METHODS
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options, State
from cgatools.solver.portfolio import run_portfolio

CASES: dict[str, tuple[str, float]] = {
    "vertex-weights": ("DSJR500.5", 3),
    "noisy-weights": ("wap07a", 4),
    "memetic": ("DSJC500.5", 4),
    "cga": ("DSJC250.5", 3),
    "lattice": ("torus-20x20x20", 1),
    "dive": ("DSJC1000.9", 5),
    "cliques": ("sqrpecn3020", 4),
    "mycielski": ("myciel7", 2),
    "columns": ("DSJC500.9", 4),
    "dense-parts": ("DSJC1000.5", 4),
    "enumeration": ("queen12_12", 3),
    "branching": ("DSJC125.9", 3),
    "sat": ("3-Insertions_3", 2),
    "kempe": ("edges-K100", 2),
    "odd-sets": ("edges-two-K41", 2),
    "seating": ("BPPC_3_1_3", 3),
    "list-tabu": ("qwhdec.order60.holes1440.1", 4),
    "relaxation": ("qwhdec.order30.holes316.1", 3),
    "exhaustion": ("BPPC_1_6_8", 3),
}
"""For each method, a graph of the kind that it is for, and the seconds of counted work."""


def torus(*sides: int) -> Any:
    """Return a periodic mesh, whose cells clash when they touch, even at a corner."""
    mesh = nx.cycle_graph(sides[0])
    for side in sides[1:]:
        mesh = nx.strong_product(mesh, nx.cycle_graph(side))
    return nx.convert_node_labels_to_integers(mesh)


def two_cliques(size: int) -> Any:
    """Return two odd cliques with their edges crossed. Each is overfull, and the whole is not."""
    graph = nx.disjoint_union(nx.complete_graph(size), nx.complete_graph(size))
    graph.remove_edges_from([(0, 1), (size, size + 1)])
    graph.add_edges_from([(0, size), (1, size + 1)])
    return graph


GENERATED: dict[str, Callable[[], Any]] = {
    "torus-20x20x20": lambda: torus(20, 20, 20),
    "edges-K100": lambda: nx.complete_graph(100),
    "edges-two-K41": lambda: two_cliques(41),
}


@cache
def load(name: str, folder: Path, seed: int) -> Problem | None:
    """Return the named problem with its vertices shuffled, or None if the folder lacks it."""
    rng = np.random.default_rng(seed)
    if name.startswith("edges-"):
        base = GENERATED[name]()
        pairs = rng.permutation(len(base))[rng.permutation(list(base.edges))]
        return as_graph(pairs.tolist(), format="edges", items="edges")[0].problem
    if (folder / "rules" / f"{name}.col.gz").exists():
        listed = rules.cases(argparse.Namespace(folder=folder / "rules", seats=[], balance=[]))
        case = next(case for case in listed if case.path.name == f"{name}.col.gz")
        problem: Problem = rules.shuffled(case, seed)
        return problem
    files = [*folder.glob(f"dimacs/{name}.col"), *folder.glob(f"wider/{name}.g6.gz")]
    if name not in GENERATED and not files:
        return None
    graph = as_graph(files[0] if files else GENERATED[name]())[0].graph
    return Problem(graph.subgraph(rng.permutation(graph.n).astype(np.int32)))


@cache
def outcome(problem: Problem, goal: Goal, effort: float, seed: int, without: str | None) -> str:
    """Return the bounds that a run reaches, and the work that it took to reach them."""
    budget, gains = Budget(effort * SECOND), [0]
    board = Board(problem, lambda _: gains.append(budget.spent))
    catalog = [kind for name, kind in METHODS.items() if name != without]
    run_portfolio(State(board, Options(goal, seed, lockstep=True, widen=False)), catalog, budget)
    lower, upper = board.lower, board.standing.upper or "none"
    bounds = upper if lower == upper or goal.seeks_only_colorings else f"{lower} to {upper}"
    return f"{bounds} ({gains[-1] / SECOND:.2f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path(), help="the data; default: .")
    parser.add_argument("--method", action="append", choices=CASES, help="only this; repeatable")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rows: list[list[object]] = []
    for method in options.method or CASES:
        goal = Goal.CHROMATIC if Goal.CHROMATIC in METHODS[method].goals else Goal.COLORING
        name, effort = CASES[method]
        if (problem := load(name, options.folder, options.seed)) is not None:
            both = [outcome(problem, goal, effort, options.seed, left) for left in (None, method)]
            rows.append([f"`{method}`", name, effort, *both])
            print(*rows[-1], sep="  ", file=sys.stderr, flush=True)
    print(table(["Method", "Graph", "Effort", "With", "Without"], rows))


if __name__ == "__main__":
    main()
