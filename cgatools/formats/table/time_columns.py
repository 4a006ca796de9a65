"""The evidence that a table holds intervals, and for which columns say when."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from cgatools.errors import excerpt
from cgatools.formats import times
from cgatools.formats.hints import DATE_ORDERS, DURATIONS, Hints
from cgatools.formats.periods import look_like_clocks
from cgatools.formats.table.columns import Column, Table
from cgatools.formats.table.reading import Field, Proposal, Reading, chosen_fields
from cgatools.formats.table.vocabulary import Role

NAMING = ("timed", Role.KEYS, Role.LABELS)
"""The lists of words that head the names of the rows."""
SAMPLE = 60
"""The cells of a column that say what it holds. The reader holds every row to that."""
WIDEST = 200
"""The columns that are looked at."""
STAMP, SPAN, LENGTH = "a date and a time", "a start and an end", "a duration"
CALENDAR = (times.DATE, times.YEARLESS, times.WEEKDAY, times.DAY_NUMBER)
TIMES = (times.CLOCK, STAMP, *CALENDAR)
DAY_AND_MONTH = re.compile(r"(?<![0-9])([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?[0-9]{2}")

Kinds: TypeAlias = dict[Column, str | None]
"""The kind of time in each column, if any."""


class Times(NamedTuple):
    """Columns that could say when: a start and its end or length, or one that holds both."""

    start: Column
    end: Column | None = None
    lasts: bool = False


def propose(table: Table) -> Proposal | None:
    """Return how to read the table as intervals, or None if nothing suggests that it is some."""
    hints = table.source.hints
    if table.layout not in (None, "intervals") or hints.of_matrix:
        return None
    asked = bool(hints.format == "intervals" or hints.dates or hints.duration)
    if hints.fields is not None:
        return _of_fields(chosen_fields(table, hints.fields), asked)
    kinds = {column: _kind(column) for column in table.columns[:WIDEST]}
    whens = _headed(kinds) or _with_length(kinds) or _unheaded(kinds, asked)
    if not whens:
        if asked:
            raise table.source.error("which columns are the start and the end? Give --fields")
        return None
    start, end, lasts = whens[0]
    choices = [(fields, when.lasts) for when in whens for fields in _with_days(when, kinds)]
    name = _name(kinds, {c for fields, _ in choices for field in fields for c in field}, start)
    named: list[Field] = [(name,)] if name else []
    found = [_completed(named + fields, lasting) for fields, lasting in choices]
    proposal = found[0]
    if len(found) > 1:
        readings = [each.readings[0] for each in found]
        proposal = Proposal(readings, "which columns say when each row starts and ends?")
    if end and not asked and kinds[start] == kinds[end] == times.NUMBER:
        return _beside_edges(proposal, name, start, end) if not lasts else proposal
    return proposal._replace(warning=proposal.warning or _ignored_period(kinds, proposal))


def _of_fields(fields: list[Field], asked: bool) -> Proposal | None:
    *_, start, end = [fields[0][-1], *(field[-1] for field in fields)]
    lasts = end is not start and (_kind(end) == LENGTH or _says_length(end))
    timed = _kind(end) == SPAN or (_kind(start) in TIMES and (lasts or _kind(end) in TIMES))
    headed = start.says("starts") and (lasts or (end.says("ends") and len(fields) == 3))
    numbers = _kind(start) == _kind(end) == times.NUMBER
    return _completed(fields, lasts) if asked or timed or (headed and numbers) else None


def _unit(column: Column) -> str | None:
    """Return the unit that a heading such as "Length (min)" or "Nights" names."""
    sizes = [times.UNITS[word] for word in column.heading.words if word in times.UNITS]
    return next((unit for unit in DURATIONS if times.UNITS.get(unit) in sizes[:1]), None)


def _says_length(column: Column) -> bool:
    words = column.heading.words
    plural = any(word in times.UNITS and word.endswith(("s", "en")) for word in words)
    return (column.says("durations") or plural) and not column.says("starts", "ends")


def _sample(column: Column) -> list[str]:
    return column.texts[:: 1 + len(column.texts) // SAMPLE]


def _kind(column: Column) -> str | None:
    """Return what most of the cells are, if that is any kind of time."""
    kinds = Counter(map(_kind_of, texts := _sample(column)))
    if 2 * kinds.pop(None, 0) > len(texts) or not kinds:
        return None
    if set(kinds) == {times.WEEKDAY} and column.says(*NAMING) and not _is_day(column):
        return None  # Mo, Di and Sam are guests.
    # Midnight may be a bare date, 9:00 a bare 9, and an hour 1h.
    return next(kind for kind in (SPAN, STAMP, LENGTH, *TIMES, times.NUMBER) if kind in kinds)


def _kind_of(text: str) -> str | None:
    if found := times.moment(text) or times.moment(text, day_first=False):
        timed = found.scale in CALENDAR and not (times.day(text) or times.day(text, False))
        return STAMP if timed else found.scale
    if span := times.span(text):
        return SPAN if any(map(times.is_time, span)) else None
    return None if times.duration(text) is None or re.fullmatch("[0-9]+[A-Z]", text) else LENGTH


def _headed(kinds: Kinds) -> list[Times]:
    """Return the columns whose headings say that they start and end something, times first."""
    wanted: tuple[str, ...]
    for wanted in ((times.CLOCK, STAMP), TIMES, (*TIMES, times.NUMBER)):
        timed = [column for column, kind in kinds.items() if kind in wanted]
        for first, second in ((["starts"], ["ends"]), (["starts", "from"], ["ends", "to"])):
            starts = [c for c in timed if c.says(*first) and not c.says("ends", "durations")]
            ends = [c for c in timed if c.says(*second) and c not in starts]
            if starts and ends:
                return [_forward(*pair) for pair in zip(starts, ends, strict=False)]
        if len(wanted) == 2 and (spans := [c for c in kinds if kinds[c] == SPAN]):
            return [Times(column) for column in spans]
    return []


def _with_length(kinds: Kinds) -> list[Times]:
    """Return the columns that could be a start and a duration."""
    wanted: tuple[str, ...]
    lengths = [c for c in kinds if kinds[c] in (LENGTH, times.CLOCK, times.NUMBER)]
    lengths = [c for c in lengths if _says_length(c)] or [c for c in kinds if kinds[c] == LENGTH]
    for wanted in ((times.CLOCK, STAMP), TIMES, (times.NUMBER,)):
        starts = [c for c in kinds if kinds[c] in wanted and c not in lengths]
        headed = [
            column
            for column in starts
            if column.says("starts") or "departure" in column.heading.words
        ]
        if lengths and (starts := headed or starts * (times.NUMBER not in wanted)):
            return [Times(start, length, lasts=True) for start in starts for length in lengths]
    return []


def _forward(start: Column, end: Column) -> Times:
    """Return the pair in its order: a guest arrives and departs, but a train does the reverse."""
    travels = any(word.startswith(("arriv", "ankunft")) for word in start.heading.words)
    return Times(end, start) if travels and end.index < start.index else Times(start, end)


def _unheaded(kinds: Kinds, asked: bool) -> list[Times]:
    """Return neighboring columns of one kind in which the second is mostly the later."""
    for wanted in ((times.CLOCK,), (STAMP, *CALENDAR)):
        timed = [column for column, kind in kinds.items() if kind in wanted]
        if pairs := [Times(a, b) for a, b in pairwise(timed) if _share_forward(a, b) > 0.5]:
            return pairs
    if not asked:
        return []
    columns = [column for column in kinds if column.filled]
    timed = [column for column in columns if kinds[column]]
    if len(timed) < 2:
        return [Times(column) for column in columns if times.span(column.texts[0])][-1:]
    start, end = timed[-2:]
    lasts = kinds[start] in TIMES and kinds[end] == times.NUMBER
    if len(timed) > 2 and kinds[timed[-3]] == times.NUMBER and timed[-3].index:
        return [Times(*pair) for pair in pairwise(timed[not timed[0].index :])]
    return [Times(start, end, lasts)]


def _share_forward(start: Column, end: Column) -> float:
    """Return the share of the first rows that end after they start, with the day or month first."""
    text, shares = start.table.text, []
    for day_first in (True, False):
        cells = zip(start.codes[: 20 * SAMPLE].tolist(), end.codes.tolist(), strict=False)
        pairs = [[times.moment(text(code), day_first) for code in pair] for pair in cells]
        forward = sum(bool(first and last and first.value <= last.value) for first, last in pairs)
        shares.append(forward / len(pairs))
    return max(shares)


def _with_days(when: Times, kinds: Kinds) -> list[list[Field]]:
    """Return the fields, for each column that could hold the day of these times."""
    start, end, lasts = when
    fields: list[Field] = [(column,) for column in (start, end) if column]
    first = times.moment((times.span(start.texts[0]) or start.texts)[0])
    if kinds[start] in (STAMP, *CALENDAR) or not first or first.scale in CALENDAR:
        return [fields]
    others = [column for column in kinds if column not in when and column.filled]
    days = [c for c in others if kinds[c] == times.DATE]
    if not any(c.says("days") for c in days):
        days += [c for c in others if c not in days and (_is_day(c) or kinds[c] in CALENDAR)]
    last_days = [c for c in days[1:] if c.says("ends", "to")]
    if not (days := [c for c in days if c not in last_days]):
        return [fields]
    if end is None or lasts:
        return [[(day, start), *fields[1:]] for day in days]
    return [[(day, start), ((last_days or [day])[0], end)] for day in days]


def _is_day(column: Column) -> bool:
    """Whatever it holds, it must not be ignored. "Days" may list several, which is refused."""
    return column.says("days") or (column.heading.words == ("days",) and not column.numeric)


def _name(kinds: Kinds, used: set[Column], start: Column) -> Column | None:
    """Return the column that is likeliest to name the rows. Names do not change the graph."""

    def merits(column: Column) -> tuple[bool, ...]:
        headed = column.says(*NAMING)
        before = column.index < start.index
        counts = kinds[column] is not None and (not column.heading.text or not before)
        return headed, before and not counts, not column.repeats and not counts, before

    spare = [c for c in kinds if c not in used and c.filled and kinds[c] in (None, times.NUMBER)]
    spare = [c for c in spare if any(merits(c)) and not (kinds[c] and c.repeats)]
    return max(spare, key=merits, default=None)


def _beside_edges(
    found: Proposal, name: Column | None, start: Column, end: Column
) -> Proposal | None:
    """Weigh two columns of bare numbers, which may as well be the ends of edges."""
    edges, forward = Reading.of("edges", start, end), _share_forward(start, end)
    plainly = start.says("starts") and end.says("ends")
    name = None if name and name.repeats and not plainly else name
    whole = all(re.fullmatch(r"[0-9]+(\.0+)?", text) for text in _sample(start) + _sample(end))
    if forward > 0.5 and name and (name.says("timed") or (plainly and not name.numeric)):
        return found
    if forward < 1 or not (plainly or (name and not name.numeric)):
        return found if plainly and not whole else None
    if not plainly:
        other = start.table.source.hints.spell(Hints(format="intervals"))
        return Proposal([edges], warning=f"read as edges; if the rows are intervals, give {other}")
    if not whole or len(found.readings[0].fields[-1]) > 1:
        return found
    question = f"are {start.title} and {end.title} the ends of intervals, or of edges?"
    return Proposal([found.readings[0], edges], question)


def _ignored_period(kinds: Kinds, proposal: Proposal) -> str | None:
    """Return a warning if a column such as Week could keep apart what the times do not."""
    used = [column for field in proposal.readings[0].fields for column in field]
    if any(kinds[column] in (times.DATE, STAMP) for column in used):
        return None
    for column in kinds:
        if column not in used and column.says("terms") and len(column.names) > 1:
            return f"the column {column.title} is ignored, so rows clash though they differ in it"
    return None


def _completed(fields: list[Field], lasts: bool) -> Proposal:
    """Return the reading of these fields, with the order of its dates and its unit of length."""
    hints = fields[0][0].table.source.hints
    orders, example = ([hints.dates], "") if hints.dates else _date_orders(fields)
    units: Sequence[str | None] = [hints.duration]
    if lasts and not hints.duration and len(fields) > 1:
        units = _units(fields[-2], fields[-1][-1])
    readings = [Reading("intervals", fields, dates=o, duration=u) for o in orders for u in units]
    if len(orders) > 1:
        return Proposal(readings, f"does {excerpt(example)} have the day or the month first?")
    if len(units) > 1:
        return Proposal(readings, f"what does the column {fields[-1][-1].title} count?")
    return Proposal(readings)


def _date_orders(fields: Sequence[Field]) -> tuple[Sequence[str | None], str]:
    """Return the orders that the dates leave open, and one such date. Dots put the day first."""
    example = ""
    for column in dict.fromkeys(column for field in fields for column in field):
        if _kind(column) not in (times.DATE, STAMP, SPAN):
            continue
        for text in map(column.table.text, dict.fromkeys(column.codes.tolist())):
            year_first = text[:4].isdigit()
            for first, mark, second in () if year_first else DAY_AND_MONTH.findall(text):
                if max(int(first), int(second)) > 12 or mark == ".":
                    return [DATE_ORDERS[int(second) > 12]], text
                example = example or text * (int(first) != int(second))
    return (DATE_ORDERS if example else [None]), example


def _units(start: Field, length: Column) -> list[str]:
    """Return what the bare numbers among the durations could count, likeliest first."""
    kind, starts, unit = _kind(start[-1]), start[-1].texts, _unit(length)
    numbers = [value for text in length.texts if (value := times.number(text)) is not None]
    if not numbers:
        to_the_second = any(re.search(":[0-9]{2}:(?!00)", text) for text in starts)
        short = to_the_second and any(text.count(":") == 1 for text in length.texts)
        return [unit] if unit else ["minutes", "hours"] if short else ["units"]
    if kind == times.NUMBER and len(start) == 1:
        padded = any(re.fullmatch(r"0[0-9]{3}|[0-9]+\.[0-5]0", text) for text in starts)
        other_unit = unit in ("minutes", "hours") and unit != _unit(start[-1])
        clocks = look_like_clocks(starts) and (padded or other_unit)
        return [unit or "minutes", "units"] if clocks else ["units"]
    if unit or kind in CALENDAR:
        return [unit or "days"]
    if max(numbers) > 24 and all(value in range(0, 725, 5) for value in numbers):
        return ["minutes"]  # Nobody plans a day in 45 hours, or in 45 seconds.
    return ["hours", "minutes"] if max(numbers) <= 24 else ["minutes", "seconds", "hours"]
