"""Numbers, clocks, dates and durations, as people and spreadsheets write them.

Each function returns None for a text that is no such thing. Nothing is rounded.
"""
# ruff: noqa: RUF001, SIM905  (People type these dashes, and lists of words read best as text.)

from __future__ import annotations

import datetime
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeAlias

Exact: TypeAlias = int | Decimal

MINUTE, HOUR, DAY = 60, 3600, 86_400
LONGEST = 80
"""Characters in a time. The patterns never see more."""
CACHED = 4096
"""Texts whose meaning is remembered: every minute of a day, or every day of ten years."""

NUMBER, CLOCK, DATE = "a number", "a time of day", "a date"
WEEKDAY, YEARLESS, DAY_NUMBER = "a weekday", "a date without a year", "a numbered day"


class Moment(NamedTuple):
    """A point in time. Two can be compared if they have one ``scale``, and both a zone or neither.

    ``time`` is the seconds since midnight, or the number itself. ``zone`` is seconds east of UTC.
    """

    scale: str
    day: int = 0
    time: Exact = 0
    zone: int | None = None

    @property
    def value(self) -> Exact:
        return self.day * DAY + self.time - (self.zone or 0)


def _numbered(lines: str, first: int) -> dict[str, int]:
    rows = enumerate(lines.strip().splitlines(), first)
    return {word: place for place, line in rows for word in line.split()}


_MONTHS = _numbered(
    """
    january jan januar janvier janv enero ene gennaio janeiro januari
    february feb februar février févr febrero febbraio fevereiro fev februari
    march mar märz mär mrz mars marzo março maart mrt
    april apr avril avr abril abr aprile
    may mai mayo maggio maio mei
    june jun juni juin junio giugno giu junho
    july jul juli juillet juil julio luglio lug julho
    august aug août agosto augustus
    september sep sept septembre septiembre settembre setembro
    october oct oktober okt octobre octubre ottobre ott outubro
    november nov novembre noviembre novembro
    december dec dezember dez décembre déc diciembre dic dicembre dezembro
    """,
    first=1,
)
_WEEKDAYS = _numbered(
    """
    monday mon mo montag lundi lun lunes lunedì segunda seg maandag ma
    tuesday tue tues tu dienstag di mardi mar martes martedì terça ter dinsdag
    wednesday wed weds we mittwoch mi mercredi mer miércoles mié mercoledì quarta qua woensdag wo
    thursday thu thur thurs th donnerstag do jeudi jeu jueves jue giovedì gio quinta qui donderdag
    friday fri fr freitag vendredi ven viernes vie venerdì sexta sex vrijdag vr
    saturday sat sa samstag sonnabend samedi sam sábado sáb sabato sab zaterdag za
    sunday sun su sonntag so dimanche dim domingo dom domenica zondag zo
    """,
    first=0,
)
UNITS: dict[str, Exact] = {
    **dict.fromkeys("ms msec millisecond milliseconds".split(), Decimal("0.001")),
    **dict.fromkeys("s sec secs second seconds sek sekunden secondes segundos secondi".split(), 1),
    **dict.fromkeys("m min mins minute minutes minuten minutos minuti mn".split(), MINUTE),
    **dict.fromkeys("h hr hrs hour hours std stunde stunden heure heures horas ore".split(), HOUR),
    **dict.fromkeys("d day days night nights tag tage jour jours dias giorni dagen".split(), DAY),
    **dict.fromkeys("w wk wks week weeks woche wochen semaines semanas".split(), 7 * DAY),
}
"""The seconds in each."""

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_HALF = r"\s*(?P<half>[ap])\.?\s?m\b\.?"
_CLOCK = re.compile(
    rf"""(?ix) (?:^|(?<=[\s,])|(?<=[0-9])T)
    (?P<clock> [0-9]{{1,3}}:[0-9]{{2}} (?P<seconds>:[0-9]{{2}}(?:[.,][0-9]+)?)? (?:[ap]$)?
             | [0-9]{{1,2}} (?:\.[0-9]{{2}})? (?=\s*(?:[ap]\.?\s?m|uhr)\b|(?-i:h)$)
             | [0-9]{{1,2}} \s?(?-i:h)\s? [0-9]{{2}}
             | (?<=T) [0-9]{{4}} (?:[0-9]{{2}})?
             | (?:12\s)? (?:noon|midnight) )
    (?:{_HALF}|\s*(?:uhr|hrs|h)\b)?
    (?P<zone> \s*(?:utc|gmt)?[-+][0-9]{{1,2}}(?::?[0-9]{{2}})? | \s*(?:z|utc|gmt) )?
    (?=$|[\s,])"""
)
_ISO = re.compile(r"([0-9-]{10})[T ]([0-9]{2}):([0-5][0-9])(?::([0-5][0-9]))?(Z|\+00:00)?")
"""What programs write, and so what long tables hold. It is tried first, for speed."""
_DIGITS = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})\.?")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,2})[.日]?")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})")
_DASH = re.compile(r"(?i)\s*(?:[-–—−~/]|\.\.|\b(?:to|till|until|bis|à|tot)\b)\s*")
_PART = re.compile(r"([0-9]+(?:[.,][0-9]+)?)\s*([^\W\d]+)\.?(?:[\s,]|and\b)*")
_ISO_DURATION = re.compile(r"p((?:[0-9.,]+[wd])*)(?:t((?:[0-9.,]+[hms])+))?")


def is_time(text: str) -> bool:
    """Return whether this is a clock, a date or a timestamp. A number or a code is not."""
    if not re.search("[0-9]", text) or re.fullmatch("[A-Z]+[- ]?[0-9]+", text):
        return False
    found = moment(text) or moment(text, day_first=False)
    return found is not None and found.scale not in (NUMBER, DAY_NUMBER)


def number(text: str) -> Exact | None:
    if len(text) > LONGEST or not _NUMBER.fullmatch(text := text.replace("−", "-")):
        return None
    return int(text) if text.isdigit() else Decimal(text.replace(",", "."))


@lru_cache(maxsize=CACHED)
def moment(text: str, day_first: bool = True) -> Moment | None:
    """Return a number, a time of day, a day, or a time on a day."""
    if len(text) > LONGEST:
        return None
    if (match := _ISO.fullmatch(text)) and (date := day(match[1], day_first)):
        seconds = int(match[2]) * HOUR + int(match[3]) * MINUTE + int(match[4] or 0)
        return Moment(date.scale, date.day, seconds, 0 if match[5] else None)
    if (value := number(text)) is not None:
        return Moment(NUMBER, 0, value)
    if (match := _CLOCK.search(text)) is None:
        return day(text, day_first)
    time = _seconds(match["clock"], match["half"])
    zone = _zone(match["zone"]) if match["zone"] else None
    # In 09:00-10:30 the second half is an end, and no zone.
    dashed = match["zone"] and match["zone"].lstrip()[0] == "-"
    if time is None or (dashed and not (match["seconds"] or match[0][0] == "T")):
        return None
    if not (rest := f"{text[: match.start()]} {text[match.end() :]}".strip(", ")):
        return Moment(CLOCK, 0, time, zone)
    date = day(rest, day_first)
    return date and Moment(date.scale, date.day, time, zone)


def day_in_column(text: str, day_first: bool = True) -> Moment | None:
    """Return the day in a column of days, where a number such as a spreadsheet's 46174 is one."""
    if match := re.fullmatch(r"([0-9]{1,5})(?:[.,]0+)?", text):
        return Moment(DAY_NUMBER, int(match[1]))
    if found := day(text, day_first):
        return found
    found = moment(text, day_first)  # An export may add 00:00:00.
    return Moment(found.scale, found.day) if found and found.scale not in (NUMBER, CLOCK) else None


def moment_on(date: str, time: str, day_first: bool = True) -> Moment | None:
    """Return the moment whose day and time of day stand in two cells."""
    first = day_in_column(date, day_first)
    second = number_as_clock(time) or moment(time)
    if first is None or second is None or second.scale != CLOCK:
        return None
    return Moment(first.scale, first.day, second.time, second.zone)


@lru_cache(maxsize=CACHED)
def number_as_clock(text: str) -> Moment | None:
    """Return the time of day that 9, 930, 0930 or 9.30 is, where one is expected."""
    match = re.fullmatch("([0-4]?[0-9])(?:[.]?([0-5][0-9]))?", text)
    return match and Moment(CLOCK, 0, int(match[1]) * HOUR + int(match[2] or 0) * MINUTE)


def _seconds(clock: str, half: str | None) -> Exact | None:
    clock = clock.lower()
    if clock.endswith(("noon", "midnight")):
        return 12 * HOUR if clock.endswith("noon") else 0
    if clock[-1] in "ap":
        clock, half = clock[:-1], clock[-1]
    if len(clock) > 3 and clock.isdigit():
        clock = ":".join(re.findall("..", clock))
    parts = [*re.split(r"\s?[:.h]\s?", clock, maxsplit=2), "0", "0"]
    hours, minutes, seconds = int(parts[0]), int(parts[1]), number(parts[2]) or 0
    if minutes > 59 or seconds >= 60 or (half and hours > 12):
        return None
    if half:
        hours = hours % 12 + 12 * (half in "pP")
    return hours * HOUR + minutes * MINUTE + seconds


def _zone(text: str) -> int:
    if (match := re.search("([-+])([0-9]{1,2}?):?([0-9]{2})?$", text)) is None:
        return 0
    return int(f"{match[1]}1") * (int(match[2]) * HOUR + int(match[3] or 0) * MINUTE)


@lru_cache(maxsize=CACHED)
def day(text: str, day_first: bool = True) -> Moment | None:
    """Return the midnight that begins a date, a weekday or a day such as "Day 2"."""
    if len(text) > LONGEST:
        return None
    text = re.sub(r"(?<=[0-9])(?:st|nd|rd|th|er)\b|\b(?:of|de|at|um)\b|@|-feira", "", text.lower())
    text = text.strip(", ")
    if match := re.fullmatch(r"(?:day|tag|jour|d[ií]a|dag) ?([0-9]{1,4})", text):
        return Moment(DAY_NUMBER, int(match[1]))
    if (date := _date(text, day_first)) is not None:
        return date
    if (match := re.fullmatch(r"([^\W\d]+)[., ]*(.*)", text)) and match[1] in _WEEKDAYS:
        return _date(match[2], day_first) if match[2] else Moment(WEEKDAY, _WEEKDAYS[match[1]])
    return None


def _date(text: str, day_first: bool) -> Moment | None:
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return _on_calendar(match[1], int(match[2]), match[3])
    if match := _DIGITS.fullmatch(text):
        of_month, month = (match[1], match[3]) if day_first else (match[3], match[1])
        return _on_calendar(match[4], int(month), of_month)
    words, figures = re.findall(r"[^\W\d]+", text), re.findall("[0-9]+", text)
    if len(words) != 1 or words[0] not in _MONTHS or re.search(r"[^\w\s.,/-]", text):
        return None
    month = _MONTHS[words[0]]
    match figures:
        case [year] if re.fullmatch("(19|20)..", year):
            return _on_calendar(year, month, "1")
        case [of_month]:
            return _on_calendar(None, month, of_month)
        case [year, of_month] if len(year) == 4:
            return _on_calendar(year, month, of_month)
        case [of_month, year] if len(year) in (2, 4) and not re.search("[0-9]-[0-9]", text):
            return _on_calendar(year, month, of_month)
    return None


def _on_calendar(year: str | None, month: int, of_month: str) -> Moment | None:
    """Years of two digits run from 1969, as in POSIX. No year is no leap year."""
    full = 2001 if year is None else int(year) if len(year) == 4 else 1969 + (int(year) - 69) % 100
    try:
        ordinal = datetime.date(full, month, int(of_month)).toordinal()
    except (ValueError, OverflowError):
        return None
    return Moment(YEARLESS if year is None else DATE, ordinal)


def span(text: str) -> tuple[str, str] | None:
    """Return the start and the end in a text such as 09:00-10:30, 9-11am or 3 to 7."""
    if len(text) > 2 * LONGEST or is_time(text):
        return None
    for dash in _DASH.finditer(text):
        start, end = text[: dash.start()], text[dash.end() :]
        if all(moment(side) or is_time(side) for side in (start, end)):
            return _in_half_of(start, end), end
    return None


def _in_half_of(start: str, end: str) -> str:
    """Return the start of 1-3pm as 1 pm, and that of 11-1pm as 11 am."""
    last = moment(end)
    if last is None or not re.search(f"(?i){_HALF}$", end):
        return start
    readings = [(moment(text), text) for text in (f"{start} pm", f"{start} am")]
    fitting = (text for first, text in readings if first and first.time < (last.time or DAY))
    return next(fitting, start)


@lru_cache(maxsize=CACHED)
def duration(text: str, unit: Exact | None = None) -> Exact | None:
    """Return the seconds in 1:30, 1h30, 90 min, PT1H30M or "2 days, 1:30:00".

    A bare number counts only with a ``unit``, in seconds. In minutes, 1:30 is a minute and a half.
    """
    if (value := number(text)) is not None:
        return None if unit is None else value * unit
    if not text or len(text) > LONGEST:
        return None
    total: Exact = 0
    text, size = text.lower(), None
    if iso := _ISO_DURATION.fullmatch(text):
        text = iso[1] + (iso[2] or "")
    while match := _PART.match(text):
        if (size := UNITS.get(match[2])) is None:
            return None
        total, text = total + (number(match[1]) or 0) * size, text[match.end() :]
    if not text:
        return None if size is None else total
    if size == HOUR and re.fullmatch("[0-5][0-9]", text):
        return total + int(text) * MINUTE
    if not (match := re.fullmatch(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?", text)):
        return None
    step = 1 if unit == MINUTE and not match[3] else MINUTE
    return total + (int(match[1]) * 60 + int(match[2])) * step + (number(match[3] or "0") or 0)
