"""What is still worth asking when the colors are too few."""

from __future__ import annotations

import numpy as np

from cgatools.graph.coloring import classes_by_color
from cgatools.problem.costs.clashes import Clashes
from cgatools.problem.costs.dropped import Dropped
from cgatools.problem.problem import Problem

FLAG, KEYWORD = "--minimize {}", 'minimize="{}"'
"""How a command, and how Python, asks for a cost."""


def ways_on(problem: Problem, spelling: str) -> str | None:
    """Return a sentence that names the costs under which a coloring is known to count."""
    if not (k := problem.constraints.palette_length):
        return None
    aims = {Clashes.name: "for the fewest clashes", Dropped.name: "to leave out the least"}
    ways = [
        f"{spelling.format(name)} {aim}" for name, aim in aims.items() if _can_do(problem, name, k)
    ]
    opening = f"To make the best of {problem.counted_colors(k)}, use"
    return f"{opening} {', or '.join(ways)}." if ways else None


def _can_do(problem: Problem, cost: str, k: int) -> bool:
    """Return whether first fit, the most restricted and largest first, keeps the rules."""
    try:
        problem = problem.minimizing(cost, k)
        constraints = problem.constraints
    except ValueError:
        return False
    n, sizes, allowed = problem.graph.n, constraints.sizes, constraints.allowed
    if problem.objective.allows_uncolored:
        colors, waiting = np.full(n, -1, np.int32), [*constraints.required]
    elif constraints.capacity is None:
        colors, waiting = np.zeros(n, np.int32), [*allowed, *constraints.forbidden]
    else:
        colors, waiting = np.full(n, -1, np.int32), [*range(n)]
    room = constraints.capacities_of(range(k))
    is_free = constraints.graph.degrees == 0
    is_free[[*allowed, *constraints.forbidden]] = False
    choices = np.full(n, k)
    choices[list(allowed)] = [len(own) for own in allowed.values()]
    order = np.array(waiting, np.int64)
    order = order[np.lexsort((order, -sizes[order], choices[order]))]
    color, alike = -1, None  # A free vertex fits no earlier than the last free one of its size.
    for v, size in zip(order.tolist(), sizes[order].tolist(), strict=True):
        if not (size == alike and is_free[v] and room[color] >= size):
            taken = set(colors[constraints.graph.adjacent(v)].tolist())
            fitting = (c for c in map(int, np.flatnonzero(room >= size)) if c not in taken)
            color = next((c for c in fitting if constraints.may_take(v, c)), -1)
            if color < 0:
                return False
        colors[v], alike = color, size if is_free[v] else None
        room[color] -= size
    classes = classes_by_color(colors := problem.complete(colors), k)
    return problem.broken_by(classes) is None and not problem.missing(classes)[colors >= 0].any()
