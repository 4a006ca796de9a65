"""Draws a report as text. It reaches rich as segments, which are never read as markup.

Rows are laid out here: rich's own tables take a minute over a large pool, and would break a
line in the middle of a name.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from cgatools.report.blocks import (
    Bar,
    Block,
    Cell,
    Day,
    Drawing,
    Facts,
    Listing,
    Note,
    Report,
    Slot,
    Strip,
    Swatch,
    Table,
    Timetable,
    fill,
)

Line = list[Segment]

PIPED_WIDTH, WIDEST = 80, 110
_GAP, _BAR = 2, 30
_NARROWEST_DAY = 24
"""Three days fit a piped line."""
_BOLD, _FAINT, _ACCENT = Style(bold=True), Style(dim=True), Style(color="cyan")
_TONES = {
    "plain": None,
    "faint": _FAINT,
    "good": Style(color="green"),
    "alarm": Style(color="red", bold=True),
}


def to_text(report: Report, on_terminal: bool, encoding: str) -> bytes:
    """Return the report: styled and as wide as the terminal, or else plain and 80 wide."""
    console = Console(force_terminal=on_terminal)
    width = max(40, min(console.width, WIDEST)) if on_terminal else PIPED_WIDTH
    segments: Line = []
    for line in _Layout(width, encoding.startswith("utf")).report(report):
        segments += [*line, Segment.line()]
    with console.capture() as captured:
        console.print(Segments(segments), crop=False)
    return captured.get().encode(encoding, "backslashreplace")


def _filled(pieces: Iterable[str], width: int) -> list[str]:
    """Return lines that break between pieces, and inside one only if it is wider than a line."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and cell_len(lines[-1]) + 1 + cell_len(piece) <= width:
            lines[-1] += f" {piece}"
        else:
            lines += chop_cells(piece, width) if cell_len(piece) > width else [piece]
    return lines[1:] or lines


def _text(cell: Cell) -> str:
    if isinstance(cell, Swatch):
        return f" {cell.color + 1:>2} "
    return cell if isinstance(cell, str) else ""


def _listing(slot: Slot) -> Listing:
    return Listing([entry.marked for entry in slot.entries], slot.more)


class _Layout:
    def __init__(self, width: int, unicode: bool) -> None:
        self._width = width
        self._room = width - _GAP
        self._rule, self._bar = "─■" if unicode else "-#"

    def report(self, report: Report) -> Iterator[Line]:
        if cell_len(report.title) + _GAP + len(report.subtitle) <= self._width:
            yield [Segment(report.title, _BOLD), Segment(f"  {report.subtitle}", _FAINT)]
        else:
            yield from self._paragraph(report.title.split(" "), _BOLD)
            yield from self._paragraph(report.subtitle.split(" "), _FAINT)
        for section in report.sections:
            if all(isinstance(block, Drawing) for block in section.blocks):
                continue
            rule = self._rule * (self._width - len(section.title) - 1)
            yield []
            yield [Segment(section.title, _BOLD + _ACCENT), Segment(f" {rule}", _FAINT)]
            previous = None
            for block in section.blocks:
                if lines := list(self._block(block)):
                    prose = isinstance(previous, Note) and isinstance(block, Note | Listing)
                    if previous is not None and not prose:
                        yield []
                    yield from ([Segment(" " * _GAP), *line] if line else [] for line in lines)
                    previous = block

    def _block(self, block: Block) -> Iterator[Line]:
        """Yield the block's lines. Plots and drawings are left to the page."""
        match block:
            case Note(text, tone):
                yield from self._paragraph(text.split(" "), _TONES[tone])
            case Listing():
                yield from self._paragraph(block.pieces(), _BOLD)
            case Facts(figures):
                yield from self._facts(figures)
            case Table() if block.rows:
                yield from self._table(block)
            case Timetable():
                yield from self._timetable(block)

    def _timetable(self, timetable: Timetable) -> Iterator[Line]:
        """Yield the days side by side, as many as fit; without days, a row for each slot."""
        days, listed = timetable.days, [timetable.unplaced] if timetable.unplaced else []
        if any(day.name for day in days):
            across = min(len(days), max(1, (self._room + _GAP) // (_NARROWEST_DAY + _GAP)))
            for first in range(0, len(days), across):
                yield from [[]] * bool(first)
                yield from self._days(days[first : first + across], (self._room + _GAP) // across)
            yield from [[]] * len(listed)
        else:
            listed = [slot for day in days for slot in day.slots] + listed
        rows: list[list[Cell]] = [[slot.name, slot.load, _listing(slot)] for slot in listed]
        widths = [max(cell_len(_text(cell)) for cell in each) for each in zip(*rows, strict=True)]
        for row in rows:
            yield from self._row(row, "<><", widths, None)
        if timetable.hidden:
            yield [Segment(f"and {timetable.hidden:,} more (--rows all)", _FAINT)]
        if timetable.legend:
            yield [Segment(timetable.legend, _FAINT)]

    def _days(self, days: Sequence[Day], step: int) -> Iterator[Line]:
        def level(texts: list[list[str]], style: Style | None) -> Iterator[Line]:
            for row in zip_longest(*(_filled(each, step - _GAP) for each in texts), fillvalue=""):
                yield from self._row(row, "<" * len(row), [step - _GAP] * len(row), style)

        if not all(slot.name.startswith(day.name) for day in days for slot in day.slots):
            yield from level([day.name.split(" ") for day in days], _BOLD + _ACCENT)
        for slots in zip_longest(*(day.slots for day in days)):
            yield from level(
                [[slot.name, f"({slot.load})"] if slot else [] for slot in slots], _BOLD
            )
            if any(slot and slot.entries for slot in slots):
                yield from level([_listing(slot).pieces() if slot else [] for slot in slots], None)

    def _paragraph(self, pieces: list[str], style: Style | None) -> Iterator[Line]:
        return ([Segment(line, style)] for line in _filled(pieces, self._room))

    def _facts(self, figures: dict[str, str]) -> Iterator[Line]:
        line: Line = []
        for label, value in figures.items():
            pair = [Segment(f"{label} ", _FAINT), Segment(value, _BOLD)]
            if line and Segment.get_line_length(line + pair) + 3 > self._room:
                yield line
                line = []
            line += [Segment("   "), *pair] if line else pair
        yield line

    def _table(self, table: Table) -> Iterator[Line]:
        widths = [
            max(cell_len(_text(cell)) for cell in column)
            for column in zip(table.headings, *table.rows, strict=True)
        ]
        if table.caption:
            yield from self._paragraph(table.caption.split(" "), _BOLD)
        yield from self._row(table.headings, table.align, widths, _FAINT)
        for row in table.rows:
            yield from self._row(row, table.align, widths, None)
        if table.hidden:
            yield [Segment(f"and {table.hidden:,} more (--rows all)", _FAINT)]

    def _row(
        self, cells: Sequence[Cell], align: str, widths: list[int], style: Style | None
    ) -> Iterator[Line]:
        line: Line = []
        indent = sum(widths[:-1]) + _GAP * (len(widths) - 1)
        room = max(12, self._room - indent)
        below: list[str] = []
        owed = -_GAP  # Spaces wait for something to follow them, so that no line ends in any.
        for cell, side, width in zip(cells, align, widths, strict=True):
            text, look = _text(cell), style
            slack = width - cell_len(text)
            match cell:
                case Swatch(color):
                    look = Style(color="#000000", bgcolor=fill(color))
                case Bar(share) if share > 0:
                    text, look = self._bar * max(1, round(share * min(room, _BAR))), _ACCENT
                case Strip(colors, span):
                    places = min(span, room)
                    used = {color * places // span for color in colors}
                    marks = (self._bar if place in used else "." for place in range(places))
                    text, look = "".join(marks), _ACCENT
                case Listing():
                    text, *below = _filled(cell.pieces(), room)
            before = slack if side == ">" else 0
            owed += _GAP + before
            if text:
                line += [Segment(" " * owed), Segment(text, look)]
                owed = 0
            owed += slack - before
        yield line
        yield from ([Segment(" " * indent + rest)] for rest in below)
