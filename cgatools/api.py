"""The Python interface."""

from __future__ import annotations

import math
import os
import random
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from cgatools.arguments import Labels, given_penalties, given_rules, start_classes, start_colors
from cgatools.budget import SECOND, Budget, available_cores
from cgatools.colgen.board import Board
from cgatools.formats.hints import checked_options
from cgatools.formats.objects import as_graph
from cgatools.formats.read import GraphFile
from cgatools.formats.rules import Given, read_rules
from cgatools.keywords import flag, seconds, whole
from cgatools.problem.catalog import COSTS, OPTIONS
from cgatools.problem.objective import Balanced, Objective
from cgatools.problem.problem import Problem
from cgatools.records.types import Record
from cgatools.solution import Asked, Solution, solution_of
from cgatools.solver import solve as solver
from cgatools.solver.catalog import method_names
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
    start: Mapping[Any, int | Sequence[int]] | None = None,
    callback: Callable[[Solution], object] | None = None,
    fractional: bool = False,
    proof: str | os.PathLike[str] | None = None,
    format: str | None = None,
    fields: Sequence[str | int] | None = None,
    methods: Sequence[str] | None = None,
    effort: float | None = None,
    balance: bool = False,
    minimize: Literal["clashes", "dropped", "proximity", "imbalance"] | None = None,
    penalties: Sequence[float] | None = None,
    **options: Any,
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
        Under demands, a vertex may be given a sequence of colors.
    callback
        Called with a ``Solution`` at each better coloring or bound, one call at a time but from any
        thread. If it returns True, the search ends.
    fractional
        Seek the fractional chromatic number instead, and stop there.
    proof
        A folder for SAT proofs and large branching trees. Without it they are not kept.
    methods
        The names of the methods to run, as for ``--methods``.
    effort
        Stop after this much counted work, in about seconds of one core. A run that ends within
        the time limit then repeats exactly, on any number of threads.
    format, fields, header, transpose, split, missing, sheet, ids, encoding, allow_truncated
        How to read a file or a table, as with the command-line options of these names.
    preset, allowed, forbidden
        By vertex: its color, the colors that it may take, and those that it may not, all from 0.
    palette
        The names of the colors, or a table of them. There are no further colors.
    sizes, capacity, balance
        The sizes in one color add up to at most the capacity. With ``balance``, those loads are
        then made even. A size is 1, or in a table of who takes what the number of takers.
    minimize, weights, penalties
        Make the best of k colors, or of the palette's: lower this cost. ``weights`` names the
        column or attribute with the edges' weights. ``penalties`` are for colors 1, 2, ... apart.

    Raises
    ------
    InputError
        If the graph cannot be read, or could be read in several ways.
    """
    k, threads = whole("k", k, 1), whole("threads", threads, 1)
    seed = whole("seed", seed, -(2**63))
    work = math.inf if effort is None else seconds("effort", effort) * SECOND
    budget = Budget(work, time.monotonic() + seconds("time_limit", time_limit))
    goal = Goal.FRACTIONAL if flag("fractional", fractional) else Goal.CHROMATIC
    if callback is not None and not callable(callback):
        raise TypeError("callback must be a function that takes a Solution")
    if proof is not None:
        os.makedirs(proof := os.fspath(proof), exist_ok=True)
    options |= {"format": format, "fields": fields, "items": items, "distance": distance}
    rules = {name: value for name in OPTIONS if (value := options.pop(name, None)) is not None}
    loaded, labels = as_graph(graph, **checked_options(options))
    vertices = Labels(loaded.graph, labels)
    problem = _problem(loaded, given_rules(rules, vertices), flag("balance", balance))
    if minimize is not None:
        if minimize not in COSTS or goal is not Goal.CHROMATIC:
            raise ValueError(f"minimize must be one of {', '.join(COSTS)}, without fractional")
        problem = problem.minimizing(minimize, k, given_penalties(penalties))
    elif penalties is not None:
        raise ValueError('penalties are for minimize="proximity"')
    if doubt := loaded.doubt_about_weights(problem):
        warnings.warn(doubt, stacklevel=2)
    asked = Asked(problem, loaded.name, labels)

    def report(_: Record) -> None:
        ready = board.standing.coloring is not None or not problem.is_plain
        if callback and ready and callback(solution_of(asked, board.standing, k)) is True:
            budget.cancel()

    board = Board(problem, report, k)
    if start is not None and "demands" in problem.constraints.kinds:
        board.add_start_classes(start_classes(problem, vertices, start))
    elif start is not None:
        board.add_start(start_colors(problem, vertices, start))
    seed = random.getrandbits(32) if seed is None else seed
    unfit: list[str] = []
    settings = Options(
        goal,
        seed,
        threads or available_cores(),
        None
        if methods is None
        else method_names(methods.split(",") if isinstance(methods, str) else methods),
        lockstep=effort is not None,
        widen=effort is None,
        proof_folder=proof,
        warn=unfit.append,
    )
    solver.solve(State(board, settings), budget)
    for message in unfit:
        warnings.warn(message, stacklevel=2)
    return solution_of(asked, board.standing, k)


def _problem(loaded: GraphFile, given: Given, balance: bool) -> Problem:
    """Return the graph under the keywords' rules, and those of its workbook's sheets."""
    plain, sheets = loaded.problem, {name: [rows] for name, rows in loaded.sheets.items()}
    rules, doubts = read_rules(plain, {**sheets, **given}, loaded.hints)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    objective = Balanced() if balance else Objective()
    return Problem(plain.graph, rules, objective, plain.background._replace(first_color=0))
