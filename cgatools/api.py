"""The Python interface."""

from __future__ import annotations

import os
import random
import time
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from cgatools.arguments import flag, reading_options, seconds, start_colors, stated_rules, whole
from cgatools.budget import Budget, available_cores
from cgatools.colgen.board import Board
from cgatools.formats.objects import as_graph
from cgatools.formats.rules import under
from cgatools.records.types import Record
from cgatools.search.greedy import mended
from cgatools.solution import Problem, Solution, solution_of
from cgatools.solver import solve as solver
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options, State

__all__ = ["Solution", "solve"]


def solve(
    graph: Any,
    *,
    k: int | None = None,
    time_limit: float = solver.DEFAULT_SECONDS,
    seed: int | None = 1,
    threads: int | None = None,
    items: Literal["vertices", "edges", "columns", "rows"] = "vertices",
    distance: int = 1,
    start: Mapping[Any, int] | None = None,
    callback: Callable[[Solution], object] | None = None,
    fractional: bool = False,
    proof: str | os.PathLike[str] | None = None,
    format: str | None = None,
    fields: Sequence[str | int] | None = None,
    preset: Mapping[Any, int] | None = None,
    allowed: Mapping[Any, Iterable[int]] | None = None,
    forbidden: Mapping[Any, Iterable[int]] | None = None,
    sizes: Mapping[Any, float | Decimal | Fraction] | None = None,
    capacity: float | Decimal | Fraction | None = None,
    balance: bool = False,
    **reading: Any,
) -> Solution:
    """Color a graph with as few colors as possible, and bound how many are needed.

    Parameters
    ----------
    graph
        A path; edges; a dictionary of neighbors; a data frame; a dense or sparse matrix; or a
        graph of networkx, igraph or rustworkx. Direction and self-loops are dropped.
    k
        Stop as soon as it is known whether k colors are enough.
    time_limit
        Seconds from this call, after which the best of both bounds is returned.
    seed
        None draws one.
    threads
        All cores unless given. With one, a run that ends within the time limit repeats exactly.
    items
        What to color. Edges are pairs, and clash when they share an end. A matrix's columns clash
        when both have an entry in one row, and its rows likewise.
    distance
        Vertices or edges clash when they are at most so far apart.
    start
        A coloring to improve on. It may be partial or have conflicts, and is then mended.
    callback
        Called with a ``Solution`` at each better coloring or bound, one call at a time but from any
        thread. If it returns True, the search ends.
    fractional
        Seek the fractional chromatic number instead, and stop there.
    proof
        A folder for SAT proofs and large branching trees. Without it they are not kept.
    format, fields, header, transpose, split, missing, sheet, ids, encoding, allow_truncated
        How to read a file or a table, as with the command-line options of these names.
    preset, allowed, forbidden
        By vertex: its color, the colors that it may take, and those that it may not, all from 0.
    sizes, capacity, balance
        The sizes in one color add up to at most the capacity. With ``balance``, those loads are
        then made even. A size is 1, or in a table of who takes what the number of takers.

    Raises
    ------
    InputError
        If the graph cannot be read, or could be read in several ways.
    """
    k, threads = whole("k", k, 1), whole("threads", threads, 1)
    seed = whole("seed", seed, -(2**63))
    budget = Budget(deadline=time.monotonic() + seconds("time_limit", time_limit))
    goal = Goal.FRACTIONAL if flag("fractional", fractional) else Goal.CHROMATIC
    if callback is not None and not callable(callback):
        raise TypeError("callback must be a function that takes a Solution")
    if proof is not None:
        os.makedirs(proof := os.fspath(proof), exist_ok=True)
    given = {"format": format, "fields": fields, "items": items, "distance": distance}
    loaded, labels = as_graph(graph, **reading_options(reading | given))
    stated = stated_rules(
        loaded.graph, labels, preset, allowed, forbidden, sizes, capacity, balance
    )
    structure = under(loaded.graph, stated) if stated else loaded.graph
    problem = Problem(structure, labels, loaded.name, loaded.noun)

    def report(_: Record) -> None:
        ready = board.standing.coloring is not None or structure.rules is not None
        if callback and ready and callback(solution_of(problem, board.standing, k)) is True:
            budget.cancel()

    board = Board(structure, report, k)
    if start is not None:
        colors = start_colors(structure, labels, start)
        board.add_coloring(colors if structure.binding else mended(structure, colors), "user")
    seed = random.getrandbits(32) if seed is None else seed
    unfit: list[str] = []
    options = Options(
        goal, seed, threads or available_cores(), proof_folder=proof, warn=unfit.append
    )
    solver.solve(State(board, options), budget)
    for message in unfit:
        warnings.warn(message, stacklevel=2)
    return solution_of(problem, board.standing, k)
