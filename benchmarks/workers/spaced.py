"""spaced.py PROBLEM SECONDS THREADS: CP-SAT on a graph with gaps and demands, given as JSON.

Under gaps each of a vertex's colors is an integer, and of two that must lie apart one comes first.
Without gaps it is the assignment model. A first fit gives the number of colors, and a hint.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from itertools import count, pairwise, product
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model
from peer import write

Problem = dict[str, Any]
Colors = list[list[int]]
"""Those of each vertex, ascending."""
Reader = Callable[[cp_model.CpSolver], Colors]


def first_fit(problem: Problem) -> Colors:
    demands, own_gaps = problem["demands"], problem["own_gaps"]
    arcs = [[(v, gap)] for v, gap in enumerate(own_gaps)]
    for u, v, gap in problem["edges"]:
        arcs[u].append((v, gap))
        arcs[v].append((u, gap))
    colors: Colors = [[] for _ in demands]
    closed: list[set[int]] = [set() for _ in demands]
    for v in sorted(range(len(demands)), key=lambda v: (-demands[v], -len(arcs[v]))):
        for _ in range(demands[v]):
            colors[v].append(color := next(c for c in count() if c not in closed[v]))
            for u, gap in arcs[v]:
                closed[u].update(range(color - gap + 1, color + gap))
    return colors


def ordering(model: cp_model.CpModel, problem: Problem, start: Colors, k: int) -> Reader:
    colors = [[model.new_int_var(0, k - 1, "") for _ in own] for own in start]
    span = model.new_int_var(1, k, "")
    for own, hints, gap in zip(colors, start, problem["own_gaps"], strict=True):
        for lower, higher in pairwise(own):
            model.add(lower + gap <= higher)
        for color, hint in zip(own, hints, strict=True):
            model.add(color < span)
            model.add_hint(color, hint)
    for u, v, gap in problem["edges"]:
        for i, j in product(range(len(start[u])), range(len(start[v]))):
            first = model.new_bool_var("")
            model.add(colors[u][i] + gap <= colors[v][j]).only_enforce_if(first)
            model.add(colors[v][j] + gap <= colors[u][i]).only_enforce_if(~first)
            model.add_hint(first, start[u][i] < start[v][j])
    model.add_hint(span, k)
    model.minimize(span)
    return lambda solver: [[solver.value(color) for color in own] for own in colors]


def assignment(model: cp_model.CpModel, problem: Problem, start: Colors, k: int) -> Reader:
    has = [[model.new_bool_var("") for _ in range(k)] for _ in start]
    used = [model.new_bool_var("") for _ in range(k)]
    for own, hints in zip(has, start, strict=True):
        model.add(sum(own) == len(hints))
        for color, variable in enumerate(own):
            model.add_implication(variable, used[color])
            model.add_hint(variable, color in hints)
    for (u, v, _), color in product(problem["edges"], range(k)):
        model.add_bool_or(~has[u][color], ~has[v][color])
    for lower, higher in pairwise(used):
        model.add_implication(higher, lower)
    for variable in used:
        model.add_hint(variable, True)
    model.minimize(sum(used))
    return lambda solver: [[c for c in range(k) if solver.value(own[c])] for own in has]


def span_of(colors: Colors) -> int:
    return max(own[-1] for own in colors if own) + 1


def main(path: str, seconds: str, threads: str) -> None:
    problem = json.loads(Path(path).read_text())
    colors, lower = first_fit(problem), 0
    has_gaps = max([*problem["own_gaps"], *(gap for _, _, gap in problem["edges"])]) > 1
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    read = (ordering if has_gaps else assignment)(model, problem, colors, span_of(colors))
    solver.parameters.num_workers = int(threads)
    solver.parameters.max_time_in_seconds = float(seconds)
    if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        colors, lower = read(solver), round(solver.best_objective_bound)
    classes = [[v for v, own in enumerate(colors) if c in own] for c in range(span_of(colors))]
    write("result", lower=lower, classes=classes)


if __name__ == "__main__":
    main(*sys.argv[1:])
