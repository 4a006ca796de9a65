"""Times as people and spreadsheets write them."""

import datetime
from decimal import Decimal

import pytest

from cgatools.formats import times

JUNE_28 = datetime.date(2026, 6, 28).toordinal() * times.DAY


@pytest.mark.parametrize(
    ("minutes", "texts"),
    [
        (570, "9:30|09:30:00|9.30 am|9:30AM|9:30 a.m.|9:30a|9h30|9.30 Uhr|09:30:00.000"),
        (840, "2 PM|2pm|2:00 p.m.|14h|14 Uhr|2:00:00 PM"),
        (720, "12 pm|noon|12:00"),
        (0, "12 am|midnight|0:00"),
        (1440, "24:00"),
        (1510, "25:10:00"),
    ],
)
def test_clocks(minutes, texts):
    assert {times.moment(text) for text in texts.split("|")} == {
        times.Moment(times.CLOCK, 0, 60 * minutes)
    }


@pytest.mark.parametrize(
    "text",
    [
        "2026-06-28",
        "2026/6/28",
        "28/06/2026",
        "28.06.26",
        "28. 6. 2026",
        "28 Jun 2026",
        "28-Jun-26",
        "June 28, 2026",
        "Sun, June 28th, 2026",
        "Sonntag, 28. Juni 2026",
        "28 de junio de 2026",
        "2026年6月28日",
    ],
)
def test_dates(text):
    assert times.moment(text).value == JUNE_28


@pytest.mark.parametrize(
    "text",
    [
        "2026-06-28 09:00",
        "2026-06-28T09:00:00.000Z",
        "2026-06-28T04:00-05:00",
        "2026-06-28 14:30:00+05:30",
        "2026-06-28 04:00:00 -0500",
        "20260628T090000Z",
        "6/28/26 9:00 AM",
        "June 28, 2026 at 9am",
        "Sun Jun 28 09:00:00 2026",
        "2026-06-28 10:00 UTC+1",
    ],
)
def test_timestamps(text):
    assert times.moment(text, day_first=False).value == JUNE_28 + 9 * times.HOUR


@pytest.mark.parametrize(
    "text",
    [
        "1:30",
        "01:30:00",
        "1h30",
        "1h 30m",
        "90 min",
        "1,5 Std.",
        "PT1H30M",
        "0 days 01:30:00",
        "5400s",
    ],
)
def test_durations(text):
    assert times.duration(text) == 5400


def test_durations_of_days_and_bare_numbers():
    assert times.duration(str(datetime.timedelta(days=2, seconds=61))) == 2 * times.DAY + 61
    assert times.duration("0.1", times.HOUR) == 360
    assert [times.duration(text) for text in ("90", "P1M", "P", "", "3 pears")] == [None] * 5


def test_numbers_are_exact():
    assert times.number("-0,1") == Decimal("-0.1") and times.number("9" * 30) == 10**30 - 1


@pytest.mark.parametrize(
    "text",
    [
        "9",
        "9.30",
        "0900",
        "Mon",
        "May",
        "MAR12",
        "CS101",
        "9H",
        "1.2.3",
        "10.0.0.1",
        "9:60",
        "13 pm",
        "31/02/2026",
        "",
    ],
)
def test_what_is_no_time(text):
    assert not times.is_time(text)


@pytest.mark.parametrize(
    ("text", "halves"),
    [
        ("09:00-10:30", ("09:00", "10:30")),
        ("1 to 3pm", ("1 pm", "3pm")),
        ("11-1pm", ("11 am", "1pm")),
        ("2026-06-28 09:00-10:30", ("2026-06-28 09:00", "10:30")),
        ("2026-06-28/2026-06-30", ("2026-06-28", "2026-06-30")),
        ("2026-06-28", None),
    ],
)
def test_spans(text, halves):
    assert times.span(text) == halves
