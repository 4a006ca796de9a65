"""From the cells that say when each row starts and ends to numbers that can be compared."""

from __future__ import annotations

import decimal
import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from cgatools.arrays import Longs
from cgatools.errors import InputError, excerpt
from cgatools.formats import times
from cgatools.formats.hints import Hints
from cgatools.formats.rows import Rows
from cgatools.formats.times import CLOCK, DAY, NUMBER, Exact, Moment

When: TypeAlias = tuple[str, str]
"""The text of a day that has cells of its own, or nothing; and the text of the time."""

DIGITS = 500
"""Enough that no sum or product of what ``times`` accepts is rounded."""
THOUSANDS = re.compile("[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def written(when: When) -> str:
    return " ".join(when) if when[0] else when[1]


def look_like_clocks(texts: Sequence[str]) -> bool:
    """Return whether these numbers could be times of a waking day: 9, 930, 0930 or 9.30."""
    clocks = [times.number_as_clock(text) for text in texts]
    earliest = 0 if any(re.fullmatch("0[0-9]{3}", text) for text in texts) else 5 * times.HOUR
    return all(clock and earliest <= clock.time <= DAY for clock in clocks)


class Periods:
    """Reads a start and an end on each row. A number among times of day is one of them."""

    def __init__(self, rows: Rows, starts: Sequence[When], day_first: bool) -> None:
        self.rows, self.starts, self.day_first = rows, starts, day_first
        self._first: Moment | None = None

    def until(self, ends: Sequence[When]) -> tuple[Longs, Longs]:
        """Return the starts and the ends as whole numbers in the same order."""
        with decimal.localcontext(prec=DIGITS):
            both = [*self.starts, *ends]
            self._check_commas(both)
            clocks = any(day or times.number(time) is None for day, time in both)
            values: list[Exact] = []
            for row, (start, end) in enumerate(zip(self.starts, ends, strict=True)):
                first = self._start(row, clocks)
                last = self._end(row, first, self._read(row, end, "an end", clocks), end)
                values += first.value, last.value
                if values[-1] < values[-2]:
                    raise self._backward(row, written(start), written(end), first, last)
        return _ranked(values)

    def lasting(self, lengths: Sequence[When], unit: str) -> tuple[Longs, Longs]:
        """Return the same from durations, in which a bare number counts the unit."""
        with decimal.localcontext(prec=DIGITS):
            self._check_commas([*self.starts, *lengths])
            bare = [times.number(text) is not None for _, text in lengths]
            clocks = self._are_clocks(unit != "units" or not all(bare))
            size = times.UNITS.get(unit)
            values: list[Exact] = []
            for row, (_, text) in enumerate(lengths):
                first = self._start(row, clocks)
                counted = (
                    size if bare[row] or not any(bare) else None
                )  # Beside 90, 1:30 is as long.
                length = times.duration(text, counted) if clocks else times.number(text)
                if length is None or length < 0:
                    wanted = "a duration such as 1:30 or 90 min" if clocks else "a duration"
                    raise self.rows.error(row, f"expected {wanted}, found {excerpt(text)}")
                values += first.value, first.value + length
        return _ranked(values)

    def _are_clocks(self, timed_lengths: bool) -> bool:
        if any(day or times.number(time) is None for day, time in self.starts):
            return True
        if not timed_lengths:
            return False
        if not look_like_clocks([time for _, time in self.starts]):
            cause = "the starts are bare numbers, and the durations are not; write both alike"
            raise self.rows.error(0, cause)
        cause = f"the start {self.starts[0][1]} is taken as a time of day, and the others likewise"
        self.rows.source.warn(cause, self.rows.line(0))
        return True

    def _check_commas(self, cells: Sequence[When]) -> None:
        commas = [time for _, time in cells if "," in time and times.number(time) is not None]
        if commas and all(map(THOUSANDS.fullmatch, commas)):
            row = [time for _, time in cells].index(commas[0]) % len(self.starts)
            ways = f"{commas[0].replace(',', '')} or {commas[0].replace(',', '.')}"
            raise self.rows.error(row, f"is {excerpt(commas[0])} {ways}? Write it so")

    def _read(self, row: int, when: When, what: str, clocks: bool) -> Moment:
        day, time = when
        if day:
            found = times.moment_on(day, time, self.day_first)
        elif (found := times.moment(time, self.day_first)) and clocks and found.scale == NUMBER:
            found = times.number_as_clock(time)
        if found is not None:
            return found
        text = written(when)
        cause = f"expected {what}, found {excerpt(text) if time else 'an empty cell'}"
        if times.is_time(text) and not times.moment(text, self.day_first):
            cause += f"; the dates are read with the {'day' if self.day_first else 'month'} first"
        elif time:
            cause += "; write times as 09:30, 2026-06-28 or 2026-06-28 09:30, or all as numbers"
        raise self.rows.error(row, cause)

    def _start(self, row: int, clocks: bool) -> Moment:
        start = self._read(row, self.starts[row], "a start", clocks)
        self._first = self._first or start
        self._check_alike(row, start, self.starts[row], self._first, self.starts[0])
        return start

    def _end(self, row: int, start: Moment, end: Moment, when: When) -> Moment:
        """Return the end. With no day it is on the start's, and midnight closes that day."""
        apart = end.scale == CLOCK or bool(when[0])
        if end.scale == CLOCK and start.scale != CLOCK:
            end = Moment(start.scale, start.day, end.time, end.zone)
        if apart and end.day == start.day and end.time == 0 < start.time:
            end = end._replace(time=DAY)
        self._check_alike(row, end, when, start, self.starts[row])
        return end

    def _check_alike(self, row: int, one: Moment, when: When, other: Moment, then: When) -> None:
        if one.scale != other.scale:
            ours, theirs = f"is {one.scale}", f"is {other.scale}"
        elif (one.zone is None) != (other.zone is None):
            ours, theirs = (
                f"has {'no' if m.zone is None else 'a'} time zone" for m in (one, other)
            )
        else:
            return
        cause = f"{excerpt(written(when))} {ours}, but {excerpt(written(then))} {theirs}"
        raise self.rows.error(row, cause)

    def _backward(self, row: int, start: str, end: str, first: Moment, last: Moment) -> InputError:
        cause = f"the end {excerpt(end)} is before the start {excerpt(start)}"
        if first.scale != NUMBER and first.day == last.day:
            hours, minutes = divmod(int(last.time + DAY) // times.MINUTE, 60)
            cause += f"; if it is on the next day, write {hours}:{minutes:02} or give it its date"
        elif times.moment(start, not self.day_first) not in (None, first):
            other = Hints(dates="month-first" if self.day_first else "day-first")
            cause += f"; is it {self.rows.source.hints.spell(other)}?"
        return self.rows.error(row, cause)


def _ranked(values: Sequence[Exact]) -> tuple[Longs, Longs]:
    """Return the starts and the ends, which alternate, as whole numbers in the same order."""
    ranks = np.array(values)
    if ranks.dtype != np.int64:
        place = {value: rank for rank, value in enumerate(sorted(set(values)))}
        ranks = np.fromiter(map(place.__getitem__, values), np.int64, len(values))
    return ranks[0::2], ranks[1::2]
