"""Names that look like numbers or times."""

import datetime

import numpy as np
import pandas as pd
import pytest

from cgatools.formats.names import loose
from cgatools.formats.table.values import text_of

ALIKE = [
    ["7", "007", "7.0", "+7", " 7 "],
    ["70", "70.00"],
    ["0", "000", "0.0"],
    ["-7"],
    ["2.5", "2.50"],
    ["9:00", "09:00", "09:00:00", "9:00 AM"],
    ["21:00", "9:00pm", text_of(datetime.time(21))],
    ["9:00:30"],
    ["9:00:00.5"],
    ["0:00", "00:00:00", "12:00 AM"],
    ["24:00", text_of(datetime.timedelta(1))],
    ["2026-06-01", "2026-06-01 00:00", "2026-06-01T00:00:00.000"],
    ["2026-06-01 9:00", text_of(np.datetime64("2026-06-01T09:00", "ns"))],
    ["Mon 9:00", "Mon\u00a0 09:00"],
    ["\u00e9", "e\u0301"],
]


def test_spellings_of_one_thing_share_a_key_and_no_others_do():
    keys = [set(map(loose, spellings)) for spellings in ALIKE]
    assert all(len(key) == 1 for key in keys) and len(set.union(*keys)) == len(ALIKE)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (datetime.timedelta(minutes=90), "1:30:00"),
        (pd.Timedelta(hours=26, seconds=5), "26:00:05"),
        (np.timedelta64(45, "m"), "0:45:00"),
        (np.timedelta64(1_500_000_000, "ns"), "0:00:01.5"),
        (datetime.timedelta(minutes=-10), "-0:10:00"),
        (np.timedelta64("NaT", "s"), ""),
        (datetime.time(14), "14:00:00"),
    ],
)
def test_times_and_durations_as_text(value, text):
    assert text_of(value) == text


@pytest.mark.parametrize("other", ["6.000", "6", "06.00"])
def test_codes_that_differ_in_their_zeros_stay_apart(read, other):
    found = read(f"Student,Course\nAda,6.00\nAda,18.00\nBo,18.00\nBo,{other}\n")
    assert set(map(str, found.graph.names)) == {"6.00", "18.00", other}
    assert "look alike" in " ".join(found.warnings)


@pytest.mark.parametrize(
    "text", ["1,2.0\n2,3.0\n", "1.0,2.00\n2.0,3.00\n", "1,2.0\n3,2\n", "1 2.0e+00\n2 3.0e+00\n"]
)
def test_a_programs_whole_numbers_are_integers(drawn, text):
    assert drawn(text) == "1-2 2-3"


@pytest.mark.parametrize("others", [0, 100_000])
def test_people_who_differ_in_leading_zeros_draw_a_warning(read, others):
    rest = "".join(f"{1000 + i},Art\n" for i in range(others))
    found = read(f"Student,Exam\n00123,Art\n123,Law\n7,Law\n7,Math\n{rest}")
    warnings = " ".join(found.warnings)
    assert found.graph.m == 1 and "'00123'" in warnings and "look alike" in warnings


def test_vertices_that_differ_in_leading_zeros_stay_apart_with_a_warning(read, drawn):
    assert drawn("007 7\n7 -7\n") == "-7-7 7-007"
    assert "7 and '007' look alike" in " ".join(read("007 7\n7 -7\n").warnings)
