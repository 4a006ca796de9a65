"""costed.py PEER PROBLEM SECONDS THREADS: a peer on a cost with k colors, given as JSON.

cp-sat has the assignment model. gcol has no clock, so it runs with twice the iterations each time.
Each writes its colorings with a color from 0 for each vertex, or -1 for none.
"""

from __future__ import annotations

import json
import sys
import time
from itertools import count
from pathlib import Path
from typing import Any

from peer import write

Problem = dict[str, Any]
FIRST_ITERATIONS = 1000


def cp_sat(problem: Problem, seconds: float, threads: int) -> None:
    from ortools.sat.python import cp_model

    cost, k, sizes, edges = (problem[key] for key in ("cost", "k", "sizes", "edges"))
    model, terms = cp_model.CpModel(), []
    has = [[model.new_bool_var("") for _ in range(k)] for _ in sizes]
    for own, size in zip(has, sizes, strict=True):
        left_out = model.new_bool_var("") if cost == "dropped" else model.new_constant(0)
        model.add_exactly_one([*own, left_out])
        terms.append(size * left_out)
    for u, v, weight in edges:
        clash = [model.new_bool_var("")] if cost == "clashes" else []
        terms += [weight * variable for variable in clash]
        for color in range(k):
            model.add_bool_or(~has[u][color], ~has[v][color], *clash)
    if cost == "proximity":
        slots = [model.new_int_var(0, k - 1, "") for _ in sizes]
        for slot, own in zip(slots, has, strict=True):
            model.add_map_domain(slot, own)
        penalties = [0, *problem["penalties"], *[0] * k][:k]
        for u, v, weight in edges:
            distance, penalty = (model.new_int_var(0, top, "") for top in (k - 1, max(penalties)))
            model.add_abs_equality(distance, slots[u] - slots[v])
            model.add_element(distance, penalties, penalty)
            terms.append(weight * penalty)
    for color in range(k) if cost == "imbalance" else ():
        load, square = (model.new_int_var(0, sum(sizes) ** power, "") for power in (1, 2))
        model.add(load == sum(size * own[color] for size, own in zip(sizes, has, strict=True)))
        model.add_multiplication_equality(square, load, load)
        terms.append(square)
    model.minimize(sum(terms))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = threads, seconds
    if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        colors = [next((c for c in range(k) if solver.value(own[c])), -1) for own in has]
        write("coloring", of=colors, least_cost=round(solver.best_objective_bound))


def with_gcol(problem: Problem, seconds: float) -> None:
    import gcol
    import networkx

    graph, k = networkx.Graph(), problem["k"]
    graph.add_nodes_from((v, {"weight": size}) for v, size in enumerate(problem["sizes"]))
    graph.add_weighted_edges_from(problem["edges"])
    deadline = time.monotonic() + seconds
    for iterations in (FIRST_ITERATIONS * 2**i for i in count()):
        began = time.monotonic()
        if problem["cost"] == "imbalance":
            try:
                colors = gcol.equitable_node_k_coloring(graph, k, "weight", 2, iterations)
            except ValueError:  # It found no coloring with so few colors.
                return
        else:
            weighted = "nodes" if problem["cost"] == "dropped" else "edges"
            colors = gcol.min_cost_k_coloring(graph, k, "weight", weighted, iterations)
        write("coloring", of=[colors[v] for v in range(len(graph))])
        if time.monotonic() + 2 * (time.monotonic() - began) > deadline:
            return


def main(peer: str, path: str, seconds: str, threads: str) -> None:
    problem = json.loads(Path(path).read_text())
    if peer == "gcol":
        with_gcol(problem, float(seconds))
    else:
        cp_sat(problem, float(seconds), int(threads))


if __name__ == "__main__":
    main(*sys.argv[1:])
