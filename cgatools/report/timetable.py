"""A coloring as a timetable: its slots day by day, and what it asks of each person."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from cgatools.arrays import split
from cgatools.errors import counted
from cgatools.formats import times
from cgatools.graph.multicoloring import colors_by_vertex
from cgatools.graph.names import Name
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Classes
from cgatools.problem.rules.lists import Preset
from cgatools.problem.rules.palette import Palette
from cgatools.report.blocks import Day, Entry, Facts, Slot, Timetable
from cgatools.report.contents import Examined
from cgatools.report.wording import Namer

_DAY_WORDS = 4
"""The most that a day takes, as in "Mon 5 June 2028"."""


def is_timetable(problem: Problem) -> bool:
    """Return whether the colors stand for something, so that people read them one by one."""
    return problem.color_noun != "color" or problem.rule(Palette) is not None


def days_of(problem: Problem) -> Sequence[str] | None:
    """Return each color's day, if the palette has days or all its names begin with one."""
    if (palette := problem.rule(Palette)) is None:
        return None
    if palette.days:
        return palette.days
    days = [day for name in palette.names if (day := _leading_day(name))]
    return days if len(days) == len(palette.names) else None


def _leading_day(name: str) -> str | None:
    """Return "Mon 5 June" of "Mon 5 June am". A bare number is no day."""
    ends = [word.end() for word in re.finditer(r"[^\s,;_]+", name)][:_DAY_WORDS]
    ends += [letters.end()] if (letters := re.match(r"[^\W\d_]+(?=[\d-])", name)) else []
    starts = (name[:end] for end in sorted(ends, reverse=True))
    return next((start for start in starts if not start.isdecimal() and times.day(start)), None)


def _day_numbers(days: Sequence[str]) -> list[int]:
    """Number the days in turn, since the next week has a Monday too."""
    return [number for number, (_, same) in enumerate(groupby(days)) for _ in same]


class Burden(NamedTuple):
    """Who has what to bear. People are given by their places in the enrolments."""

    clashes: list[tuple[int, int, list[int]]]
    """A person, a color, and the two or more vertices that they take in it."""
    missed: list[tuple[int, list[int]]]
    """A person, and their vertices that have no color."""
    in_a_row: int
    on_a_day: int


def burden_of(problem: Problem, classes: Classes) -> Burden:
    """Two colors are in a row if their positions are, and no night lies between them."""
    enrolments = problem.background.enrolments
    assert enrolments is not None
    colors = colors_by_vertex(classes, problem.graph.n)
    position = problem.positions(len(classes)).tolist()
    day = _day_numbers([*(days_of(problem) or ()), *[""] * len(classes)])
    clashes, missed, in_a_row, on_a_day = [], [], 0, 0
    for person, taken in enumerate(split(enrolments.takes.members, enrolments.takes.starts)):
        by_color = defaultdict(list)
        for v in taken:
            for color in colors[v]:
                by_color[color].append(v)
        clashes += [(person, color, some) for color, some in by_color.items() if len(some) > 1]
        if left := [v for v in taken if not colors[v]]:
            missed.append((person, left))
        sittings = sorted((day[color], position[color]) for color in by_color)
        gaps = [b - a for (one, a), (other, b) in pairwise(sittings) if one == other]
        in_a_row += any(gap <= 1 for gap in gaps)
        on_a_day += bool(gaps)
    return Burden(clashes, missed, in_a_row, on_a_day)


def burden_facts(burden: Burden, namer: Namer) -> Facts:
    enrolments = namer.problem.background.enrolments
    assert enrolments is not None
    counts = {"with a clash": len({person for person, *_ in burden.clashes})}
    if burden.missed:
        counts[f"who miss one of their {namer.noun}"] = len(burden.missed)
    if enrolments.are_people:
        counts["with two in a row"] = burden.in_a_row
        if days_of(namer.problem):
            counts["with two on a day"] = burden.on_a_day
    return Facts({f"{enrolments.noun[1]} {what}": f"{n:,}" for what, n in counts.items()})


def timetable_of(coloring: Examined, namer: Namer) -> Timetable:
    """Return every color that there is, be it empty, and the vertices that have none."""
    problem, room = namer.problem, namer.room
    count = max(len(coloring.classes), problem.constraints.palette_length or 0)
    classes = [*coloring.classes, *[[]] * (count - len(coloring.classes))][: room.slots]
    most = room.entries  # In one slot.
    if problem.graph.n > room.entries:
        most = max(1, room.entries // max(1, len(classes)))
    fixed = set(preset.lists) if (preset := problem.rule(Preset)) else set()
    clashing = {v for pair in coloring.clashes for v in pair}
    sized = bool((problem.sizes != problem.scale).any())

    def slot(name: str, members: list[int], load: str, share: float | None = None) -> Slot:
        entries = [
            Entry(
                v,
                namer.name(v),
                problem.amount(problem.sizes[v]) * sized,
                v in fixed,
                v in clashing,
            )
            for v in sorted(members, key=lambda v: _alphabetical(problem.graph.names[v]))[:most]
        ]
        return Slot(name, load, share, entries, len(members) - len(entries))

    slots = [
        slot(namer.color(color), members, *_load(color, members, sized, namer))
        for color, members in enumerate(classes)
    ]
    days = [Day("", [each]) for each in slots]
    if (names := days_of(problem)) and len(names) >= len(slots):
        runs = groupby(zip(names, slots, strict=False), key=lambda pair: pair[0])
        days = [Day(namer.text(day), [each for _, each in run]) for day, run in runs]
    left = coloring.uncolored
    unplaced = slot(f"Without a {problem.color_noun}", left, namer.some(len(left)))
    marks = [f"* fixed in its {problem.color_noun}"] * bool(fixed)
    marks += ["! has a clash"] * bool(clashing)
    legend, hidden = "; ".join(marks), count - len(slots)
    enrolments = problem.background.enrolments
    return Timetable(days, unplaced if left else None, legend, hidden, namer.item, enrolments)


def _alphabetical(name: Name) -> str:
    """Return a key by which 0014 comes before 1006, and Room 2 before Room 10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), str(name).casefold())


def _load(color: int, members: list[int], sized: bool, namer: Namer) -> tuple[str, float | None]:
    """Return a color's load in words, and its share of any capacity."""
    problem, enrolments = namer.problem, namer.problem.background.enrolments
    load, seated = problem.loads([members])[0], enrolments is not None and enrolments.are_people
    if problem.constraints.capacity is not None:
        capacity = int(problem.constraints.capacities_of([color])[0])
        unit = (" seat" if capacity == problem.scale else " seats") * seated
        text = f"{problem.amount(load)} of {problem.amount(capacity)}{unit}"
        return text, load / capacity if capacity else float(load and np.inf)
    if not sized:
        return namer.some(len(members)), None
    if seated and load % problem.scale == 0:
        return counted(load // problem.scale, "seat"), None
    return f"load {problem.amount(load)}", None
