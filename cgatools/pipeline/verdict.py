"""Whether the loop goes on. It depends on the run's files alone, never on the clock."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Literal

from cgatools.budget import SECOND
from cgatools.colgen.stop import (
    MASTER_LIMIT,
    Step,
    Stop,
    goal_reached,
    is_hopeless,
    is_out_of_reach,
)
from cgatools.pipeline import folder as files
from cgatools.pipeline import telling
from cgatools.pipeline.history import History, read_timing

DEFAULT_ROUNDS = 200
"""The Makefile has rules for this many rounds when ROUNDS is empty."""
MASTER_WORK = 40
"""What rmp-solve costs, for each of its rows times its nonzeros."""
NARROW_GAP = 4
"""Colors between the bounds. A quick search does not close a wider gap."""


def reason_to_stop(history: History) -> Stop | None:
    fractional, limit = history.settings["FRACTIONAL"], history.settings["ROUNDS"]
    last = history.rounds[-1] if history.rounds else None
    value = last.master.objective if last else math.inf
    reason = goal_reached(history.standing, value, fractional, history.minimize is not None)
    if reason is None and history.minimize not in (None, "dropped"):
        return Stop.NO_MASTER
    if (
        reason is None
        and (fractional or history.minimize)
        and history.graph["vertices"] > MASTER_LIMIT
    ):
        return Stop.TOO_LARGE
    if reason != Stop.BOUNDS_MEET and last and (pricing := last.pricing) and not pricing.columns:
        # If HiGHS did not finish, the duals fall short of the master and say nothing of it.
        if pricing.exact and value - (value if pricing.farley is None else pricing.farley) < 1e-3:
            return Stop.CONVERGED
        return reason or Stop.GAVE_UP
    if reason is None and len(history.rounds) >= (DEFAULT_ROUNDS if limit is None else limit):
        return Stop.ROUNDS
    patient = bool(fractional) or history.settings["PRICING"] != "auto"
    if reason is None and limit is None:
        steps = _steps(history)
        if is_hopeless(steps, patient) or (
            not (patient or history.minimize) and is_out_of_reach(steps)
        ):
            return Stop.HOPELESS
    return reason


def _steps(history: History) -> list[Step]:
    steps, lower = [], history.first_lower
    for rows, each in zip(history.rows, history.rounds, strict=True):
        assert each.pricing is not None
        sizes = [len(members) for members, _ in each.master.support]
        # A round is charged for the master that follows it, so that a dear one is seen coming.
        nonzeros = (each.master.columns + each.pricing.columns) * sum(sizes) / max(1, len(sizes))
        work = MASTER_WORK * rows * nonzeros + (each.pricing.work or 0) * SECOND
        heaviest, value = each.pricing.best_weight, each.master.objective
        steps.append(Step(work, heaviest, value, each.lower, each.lower > lower))
        lower = each.lower
    return steps


def judge(folder: Path, count: int, seconds: float) -> None:
    """Report on the run after ``count`` rounds, and write why it stops if it should end there."""
    history = History(folder, count)
    timing = read_timing(folder)
    timing += [seconds] * (count - len(timing))  # A round made before a kill keeps its time.
    reason = reason_to_stop(history)
    if reason is not None:
        files.remove_rounds(folder, count)
        del timing[count:]
    files.write(folder / "timing.log", "".join(f"{n}\t{t:.2f}\n" for n, t in enumerate(timing)))
    if count:
        print(telling.last_round(history, timing[count - 1]))
    else:
        print(telling.opening(history, going_on=reason is None))
    if reason is not None:
        stop = {
            "type": "stop",
            "reason": reason,
            "rounds": count,
            "master": history.rounds[-1].master.objective if count else None,
            "lower": history.bounds[0],
            "upper": history.bounds[1],
        } | ({"minimize": history.minimize} if history.minimize else {})
        files.write(folder / "stop.jsonl", files.to_lines([stop]))
        files.write(folder / "stop.txt", telling.SENTENCES[reason].format(**stop) + "\n")


def gap(folder: Path, later: list[Path]) -> Literal["none", "narrow", "wide"]:
    """Return how far apart the bounds are, after the loop and then these files."""
    history = History(folder)
    for path in later:
        history.take_in(path)
    stop = next(files.records(folder / "stop.jsonl"))
    if stop["reason"] == Stop.INFEASIBLE or history.standing.infeasible:
        return "none"
    lower, upper = max(history.bounds[0], stop["lower"]), history.bounds[1]
    if lower == upper:
        return "none"
    is_narrow = upper is not None and upper - lower <= NARROW_GAP and not history.minimize
    return "narrow" if is_narrow else "wide"
