"""Workbooks and npz files."""

import datetime
import io
import random
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.sparse
import xlwt
from damage import assert_graph_or_one_line, mutated
from timetables import KNOWN, LAYOUTS, Timetable, advice

from cgatools.errors import InputError
from cgatools.graph import limits

ROWS = [["Student", "Exam"], ["Ada", "Art"], ["Ada", "Law"], ["Bo", "Law"], ["Bo", "Math"]]
PATH = "Art-Law Law-Math"


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


def book_of(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xlsx(**sheets):
    return saved(book_of(**sheets).save)


def test_each_kind_of_workbook_is_read_whatever_its_name(drawn):
    old = xlwt.Workbook()
    sheet = old.add_sheet("One")
    for row, column in np.ndindex(len(ROWS), 2):
        sheet.write(row + 2, column + 1, ROWS[row][column])
    ods = saved(pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel, engine="odf", index=False)
    assert [drawn(data) for data in (xlsx(One=ROWS), saved(old.save), ods)] == [PATH] * 3


@pytest.mark.parametrize("layout", ["long, merged", "wide by exam", "ticks", "grid"])
def test_a_sheet_may_have_any_layout(read, layout):
    timetable = Timetable.random(random.Random(3), KNOWN[0])
    assert timetable.is_graph(read(xlsx(Notes=[["Read me"]], One=LAYOUTS[layout](timetable))).graph)


def test_dates_and_numbers_are_names_as_the_sheet_shows_them(read):
    exams = [101, 102.0, 1.5, datetime.date(2026, 6, 1), datetime.datetime(2026, 6, 1, 9, 30)]
    graph = read(xlsx(One=[ROWS[0], *(["Ada", exam] for exam in exams)])).graph
    assert graph.names == [101, 102, "1.5", "2026-06-01", "2026-06-01 09:30:00"]


def test_a_merged_cell_speaks_for_each_of_its_rows(read, drawn):
    book = book_of(One=[*ROWS, ["Ada", "Zoo"]])
    book["One"].merge_cells("A2:A3")
    assert drawn(saved(book.save)) == "Art-Law Art-Zoo Law-Math Law-Zoo"
    assert read(saved(book.save)).warnings == ()


def test_of_several_sheets_the_user_chooses(drawn):
    data = xlsx(**{"June exams": ROWS, "Resits": [*ROWS[:3]]})
    with pytest.raises(InputError, match="which sheet") as error:
        drawn(data)
    assert [drawn(data, **hints) for hints in advice(str(error.value))] == [PATH, "Art-Law"]
    assert drawn(data, sheet="3") == drawn(data, sheet="resits") == "Art-Law"
    with pytest.raises(InputError, match="no sheet is named 'May'"):
        drawn(data, sheet="May")


def test_a_fault_is_placed_by_sheet_and_row(read):
    with pytest.raises(InputError, match=r"g\[One\]:7: this row has no student"):
        read(xlsx(One=[[], *ROWS, [None, "Zoo"]]))


def test_one_far_cell_is_refused_and_not_laid_out(read):
    book = book_of(One=ROWS)
    book["One"]["XFD1048576"] = "here"
    with pytest.raises(InputError, match="limit"):
        read(saved(book.save))


def test_a_zip_archive_keeps_to_the_limit_on_growth(read, monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_FREE", 1000)
    stream = io.BytesIO(xlsx(One=ROWS))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(10**7))
    with pytest.raises(InputError, match="expands past the limit"):
        read(stream.getvalue())


@pytest.mark.parametrize("format", ["csr", "csc", "coo", "bsr", "dia"])
def test_scipy_s_files_are_read(drawn, format):
    matrix = scipy.sparse.coo_array(np.eye(4, k=1)).asformat(format)
    assert drawn(saved(scipy.sparse.save_npz, matrix)) == "0-1 1-2 2-3"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"data": np.array([object()])}, "not a valid sparse matrix"),
        ({"indices": [7]}, "not a valid sparse matrix"),
        ({"shape": [10**12, 10**12]}, "more than the limit"),
        ({"shape": [2, 3]}, "not square"),
    ],
)
def test_an_npz_file_is_not_trusted(read, change, message):
    arrays = {"format": b"csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    with pytest.raises(InputError, match=message):
        read(saved(np.savez, **(arrays | change)))


def test_damage_gives_a_graph_or_one_line(read):
    rng = random.Random(1)
    for data in (xlsx(One=ROWS), saved(scipy.sparse.save_npz, scipy.sparse.eye_array(3).tocsr())):
        for _ in range(8):
            stream, whole = io.BytesIO(), zipfile.ZipFile(io.BytesIO(data))
            victim = rng.choice(whole.namelist())
            with zipfile.ZipFile(stream, "w") as archive:
                for name in whole.namelist():
                    part = whole.read(name)
                    archive.writestr(name, mutated(part, rng) if name == victim else part)
            assert_graph_or_one_line(read, stream.getvalue())
            assert_graph_or_one_line(read, mutated(data, rng))
