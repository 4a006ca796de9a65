"""A workbook's error cells, and its formulas without a saved value."""

import io
import re
import struct
import zipfile

import pandas as pd
import pytest
import xlwt
from test_archives import PATH, ROWS, saved, xlsx

from cgatools.errors import InputError
from cgatools.formats.workbook_faults import UNSAVED, cell_name, faults_of

MARKED = [*ROWS, ["Bo", 77]]
"""Tests put their own cell in the place of this 77."""


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def edited(book, pattern, replacement):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    changed = {name: re.sub(pattern, replacement, text) for name, text in parts.items()}
    assert changed != parts
    return zipped(changed)


def xlsx_with(cell):
    return edited(xlsx(Exams=MARKED), '<c r="B6".*?</c>', cell)


def ods_with(cells):
    frame = pd.DataFrame(MARKED)
    book = saved(frame.to_excel, engine="odf", sheet_name="Exams", header=False, index=False)
    return edited(book, '<table:table-cell [^>]*"77".*?</table:table-cell>', cells)


def ods_cell(attributes, inside=""):
    return f'<table:table-cell table:formula="of:=[.A1]>1" {attributes}>{inside}</table:table-cell>'


def xls_with_error():
    book = xlwt.Workbook()
    book.add_sheet("Notes").row(0).set_cell_error(0, "#REF!")
    sheet = book.add_sheet("Exams")
    for i, row in enumerate(ROWS):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    sheet.write(5, 0, "Bo")
    sheet.row(5).set_cell_error(1, 0x2A)
    return saved(book.save)


ODS_ERROR = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
ERRORS = {
    "xlsx": lambda: xlsx(Exams=[*ROWS, ["Bo", "#N/A"]]),
    "formula": lambda: xlsx_with('<c t="e" r="B6"><f>NA()</f><v>#N/A</v></c>'),
    "no references": lambda: edited(ERRORS["xlsx"](), r' r="\w+"', ""),
    "prefixed": lambda: edited(
        edited(ERRORS["xlsx"](), r"<(/?)(sheetData|row|c|v|is|t)\b", r"<\1x:\2"),
        "<worksheet ",
        '<worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ',
    ),
    "ods": lambda: ods_with(ods_cell(ODS_ERROR, "<text:p>#N/A</text:p>")),
    "old ods": lambda: ods_with(
        ods_cell('office:value-type="float" office:value="0"', "<text:p>#N/A</text:p>")
    ),
    "xls": xls_with_error,
}


@pytest.mark.parametrize("kind", ERRORS)
def test_an_error_cell_is_named_and_may_be_declared_empty(drawn, kind):
    book = ERRORS[kind]()
    with pytest.raises(InputError, match=r"\[Exams\]:6: cell B6 holds #N/A; .*--missing '#N/A'"):
        drawn(book)
    assert drawn(book, missing=["#N/A"]) == PATH


@pytest.mark.parametrize(
    "book",
    [
        lambda: xlsx(Exams=[*ROWS, ["Bo", "=B2"]]),
        lambda: xlsx_with('<c r="B6" t="str"><f>B2</f></c>'),
        lambda: xlsx_with('<c r="B6"><f t="shared" si="0"/></c>'),
        lambda: xlsx_with('<c r="B6"><f>B2</f><v>0</v></c>'),  # As XlsxWriter leaves it.
        lambda: ods_with(ods_cell("")),
    ],
)
def test_a_formula_without_a_value_is_named(drawn, book):
    with pytest.raises(InputError, match=f":6: cell B6 holds {UNSAVED}; open"):
        drawn(book())


@pytest.mark.parametrize(
    "book",
    [
        lambda: xlsx_with('<c r="B6" t="str"><f>""</f><v></v></c>'),
        lambda: xlsx_with('<c r="B6" t="str"><f>""</f><v/></c>'),
        lambda: xlsx_with('<c r="B6" t="str"><f>B4</f><v>Law</v></c>'),
        lambda: ods_with(ods_cell("", "<text:p/>")),
        lambda: xlsx(Exams=ROWS, Notes=[["#REF!"], ["=1+1"]]),
    ],
)
def test_saved_values_and_other_sheets_are_no_fault(drawn, book):
    assert drawn(book()) == PATH


def test_a_computed_zero_is_a_value():
    book = edited(xlsx_with('<c r="B6"><f>1-1</f><v>0</v></c>'), ' fullCalcOnLoad="1"', "")
    assert not list(faults_of(book, ["Exams"])["Exams"])


def test_a_row_of_nothing_but_errors_is_refused_with_advice_for_each_error(drawn):
    with pytest.raises(InputError, match=r"cell A6 .* --missing '#N/A' --missing '#REF!'"):
        drawn(xlsx(Exams=[*ROWS, ["#N/A", "#REF!"]]))


def test_an_error_in_a_column_that_is_not_read_is_a_warning(read):
    rows = [[*row, mark] for row, mark in zip(ROWS, ["Grade", 1, "#DIV/0!", 2, 3], strict=True)]
    found = read(xlsx(Exams=rows), fields=["Student", "Exam"])
    assert found.graph.m == 2 and "cell C3 holds #DIV/0!" in " ".join(found.warnings)


def test_repeated_cells_of_an_ods_sheet_are_counted():
    gap = '<table:table-cell table:number-columns-repeated="25"/>'
    twice = ods_cell(f'{ODS_ERROR} table:number-columns-repeated="2"', "<text:p>Err:502</text:p>")
    found = faults_of(ods_with(gap + twice), ["Exams"])["Exams"]
    assert [(cell_name(row, column), held) for row, column, held in found] == [
        ("AA6", "Err:502"),
        ("AB6", "Err:502"),
    ]


def test_errors_are_found_in_an_xlsb_sheet():
    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    about = bytes(8) + text("rId1") + text("Exams")
    long_text = b"\x06\x82\x01" + b"\x03" * 130
    row = b"\x00\x04" + struct.pack("<I", 6)
    cells = (
        b"\x03\x09" + struct.pack("<IIB", 1, 0, 0x2A) + b"\x0b\x09" + struct.pack("<IIB", 2, 0, 7)
    )
    parts = {
        "xl/workbook.bin": b"\x9c\x01" + bytes([len(about)]) + about,
        "xl/_rels/workbook.bin.rels": '<Relationship Id="rId1" Target="worksheets/sheet1.bin"/>',
        "xl/worksheets/sheet1.bin": row + long_text + cells,
    }
    assert list(faults_of(zipped(parts), ["Exams"])["Exams"]) == [(6, 1, "#N/A"), (6, 2, "#DIV/0!")]
