"""A timetable in HTML, with the days across, and what its search box needs."""

from __future__ import annotations

import math
from html import escape

from cgatools.arrays import split
from cgatools.errors import printable
from cgatools.problem.background import Enrolments
from cgatools.report.blocks import Day, Entry, Slot, Timetable

_MOST_ACROSS = 6
"""Days on one line of a desktop's screen, or of a sheet of paper on its side."""
_MOST_LISTED = 14
"""Entries of a slot that each get a line. More are run together, so that the days stay short."""


def timetable_html(timetable: Timetable) -> str:
    days = timetable.days
    crowded = any(len(slot.entries) > _MOST_LISTED for day in days for slot in day.slots)
    rows = max((len(day.slots) + bool(day.name) for day in days), default=1)
    across = math.ceil(len(days) / math.ceil(len(days) / _MOST_ACROSS)) if days else 1
    shape = f"--across:{1 if crowded and rows == 1 else across};--rows:{rows}"
    parts = [
        _search_box(timetable.item, timetable.enrolments),
        f'<div class="days{" crowded" * crowded}" style="{shape}">{"".join(map(_day, days))}</div>',
    ]
    if timetable.unplaced:
        parts.append(f'<div class="unplaced">{_slot(timetable.unplaced, Day("", []))}</div>')
    if timetable.hidden:
        parts.append(f'<p class="faint">And {timetable.hidden:,} more; --rows all gives all.</p>')
    parts.append(f'<p class="faint">{escape(timetable.legend)}</p>')
    return f'<div class="timetable">{"".join(parts)}</div>'


def _search_box(item: str, enrolments: Enrolments | None) -> str:
    """The people are data for the script, a line for each, and not elements: there may be many."""
    data, sought = {"item": item}, item
    if enrolments is not None:
        lists = split(enrolments.takes.members, enrolments.takes.starts)
        data["person"], sought = enrolments.noun[0], f"{enrolments.noun[0]} or {item}"
        data["people"] = "\n".join(printable(str(name)) for name in enrolments.people)
        data["takes"] = "\n".join(" ".join(f"{v:x}" for v in taken) for taken in lists)
    attributes = " ".join(f'data-{key}="{escape(value)}"' for key, value in data.items())
    hint = escape(f"Find one {sought}")
    return (
        f'<div class="finder" {attributes}>'
        f'<input type="search" placeholder="{hint}" aria-label="{hint}">'
        '<span class="offers"></span><p role="status"></p></div>'
    )


def _day(day: Day) -> str:
    heading = f"<h3>{escape(day.name)}</h3>" if day.name else ""
    return f'<div class="day">{heading}{"".join(_slot(slot, day) for slot in day.slots)}</div>\n'


def _slot(slot: Slot, day: Day) -> str:
    gauge = ""
    if slot.share is not None:
        gauge = f'<div class="gauge"><span style="width:{min(1, slot.share):.0%}"></span></div>'
    more = f'<p class="faint">and {slot.more:,} more</p>' if slot.more else ""
    return (
        f'<div class="slot{" over" * ((slot.share or 0) > 1)}" data-name="{escape(slot.name)}">'
        f"<header><h4>{escape(day.time_of(slot))}</h4><span>{escape(slot.load)}</span></header>"
        f"{gauge}<ul>{''.join(map(_entry, slot.entries))}</ul>{more}</div>"
    )


def _entry(entry: Entry) -> str:
    kinds = " ".join(["fixed"] * entry.fixed + ["clash"] * entry.clashes)
    look = f' class="{kinds}"' if kinds else ""
    size = f"<small>{entry.size}</small>" if entry.size else ""
    return f'<li data-v="{entry.vertex:x}"{look}><span>{escape(entry.name)}</span>{size}</li>'
