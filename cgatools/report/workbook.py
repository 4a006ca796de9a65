"""A timetable as a workbook. Every cell is text, so no name becomes a formula or loses a zero."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from cgatools.errors import InputError
from cgatools.formats.write_table import key_heading
from cgatools.graph.names import label
from cgatools.report.blocks import Facts, Listing, Note, Report, Slot, Timetable
from cgatools.report.contents import Examined
from cgatools.report.export import assignments
from cgatools.report.timetable import burden_of, timetable_of
from cgatools.report.wording import Namer

_CREATED = datetime(1980, 1, 1)
"""The date of the members of the archive too, so that the same records give the same bytes."""
_DAY_WIDTH, _NARROWEST, _WIDEST = 26, 10, 100
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "prose": {"text_wrap": True},
    "heading": {"bold": True, "font_color": "#ffffff", "bg_color": "#1c2f4f"},
    "slot": {"bold": True, "bg_color": "#e3eaf5", "top": 1, "text_wrap": True},
    "alarm": {"bold": True, "font_color": "#c92a2a"},
}


class _Book:
    def __init__(self) -> None:
        self.bytes = io.BytesIO()
        self.book = xlsxwriter.Workbook(self.bytes, {"in_memory": True})
        self.book.set_properties({"created": _CREATED})
        self._looks = {
            name: self.book.add_format({"num_format": "@", "valign": "top", **look})
            for name, look in _LOOKS.items()
        }

    def sheet(self, name: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.fit_to_pages(1, 0)
        return sheet

    def put(self, sheet: Any, row: int, column: int, text: str, look: str = "plain") -> None:
        style = self._looks[look]
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter takes this for XML.
            failed = sheet.write_rich_string(row, column, text[0], style, text[1:], style)
        else:
            failed = text and sheet.write_string(row, column, text, style)
        if failed:
            raise InputError("this is more than a workbook's sheet or cell holds; use --csv")

    def table(self, name: str, rows: Sequence[Sequence[str]], look: str = "plain") -> None:
        sheet = self.sheet(name)
        for row, cells in enumerate(rows):
            for column, text in enumerate(cells):
                self.put(sheet, row, column, text, look if row else "heading")
        for column, texts in enumerate(zip(*rows, strict=True)):
            sheet.set_column(column, column, min(_WIDEST, max(_NARROWEST, *map(len, texts)) + 2))
        sheet.freeze_panes(1, 0)


def to_workbook(report: Report, coloring: Examined, namer: Namer) -> bytes:
    """The first sheet has the name under which ``--preset`` and ``cga-check`` find it."""
    book = _Book()
    book.table("Timetable", list(_preset(coloring, namer)))
    _days(book, timetable_of(coloring, namer))
    book.table("Clashes", list(_clashes(coloring, namer)))
    book.table("Summary", list(_summary(report)), "prose")
    book.book.close()
    return book.bytes.getvalue()


def _preset(coloring: Examined, namer: Namer) -> Iterator[list[str]]:
    problem = namer.problem
    yield (
        ["exam", "slot"]
        if namer.item == "exam"
        else [*key_heading(problem.graph).split(","), "color"]
    )
    for v, color in assignments(coloring):
        name = problem.graph.names[v]
        ends = name if isinstance(name, tuple) else [name]
        yield [*map(str, ends), "" if color is None else problem.color_name(color)]


def _days(book: _Book, timetable: Timetable) -> None:
    """Write a column for each day, and a row for each vertex. Slots of one turn start level."""
    sheet, days = book.sheet("By day"), timetable.days

    def put_slot(slot: Slot, name: str, row: int, column: int) -> int:
        book.put(sheet, row, column, f"{name}: {slot.load}", "slot")
        for below, entry in enumerate(slot.entries, row + 1):
            book.put(sheet, below, column, entry.marked, "alarm" if entry.clashes else "plain")
        return row + len(slot.entries) + 2

    for column, day in enumerate(days):
        book.put(sheet, 0, column, day.name, "heading")
    row = int(any(day.name for day in days))
    for turn in range(max((len(day.slots) for day in days), default=0)):
        row = max(
            put_slot(day.slots[turn], day.time_of(day.slots[turn]), row, column)
            for column, day in enumerate(days)
            if turn < len(day.slots)
        )
    if timetable.unplaced:
        row = put_slot(timetable.unplaced, timetable.unplaced.name, row, 0)
    book.put(sheet, row, 0, timetable.legend)
    sheet.set_column(0, max(0, len(days) - 1), _DAY_WIDTH)
    sheet.set_landscape()
    sheet.hide_gridlines(2)
    sheet.activate()


def _clashes(coloring: Examined, namer: Namer) -> Iterator[list[str]]:
    """Yield a row for each person's clash or missed vertices; without people, for each edge."""
    problem = namer.problem
    if (enrolments := problem.background.enrolments) is None:
        yield [problem.color_noun, namer.item, "clashes with"]
        for u, v in coloring.clashes:
            yield [problem.color_name(coloring.nearest_color(u, v)), namer.name(u), namer.name(v)]
        return
    yield [enrolments.noun[0], problem.color_noun, namer.noun]
    burden = burden_of(problem, coloring.classes)
    rows = [(who, problem.color_name(color), some) for who, color, some in burden.clashes]
    rows += [(who, f"no {problem.color_noun}", some) for who, some in burden.missed]
    for who, where, some in sorted(rows):
        yield [label(enrolments.people[who]), where, ", ".join(map(namer.name, some))]


def _summary(report: Report) -> Iterator[list[str]]:
    yield [report.title, report.subtitle]
    for section in report.sections:
        for block in section.blocks:
            if isinstance(block, Facts):
                yield from map(list, block.figures.items())
            elif isinstance(block, Note):
                yield [section.title, block.text]
            elif isinstance(block, Listing):
                yield ["", " ".join(block.pieces())]
