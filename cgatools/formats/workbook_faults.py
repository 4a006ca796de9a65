"""Finds a workbook's errors, such as #N/A, and its formulas without a saved value.

calamine returns both as empty cells, so this looks into the file itself, once calamine has
accepted it. The formats are ECMA-376 (xlsx), OpenDocument (ods), and Microsoft's MS-XLSB, MS-XLS
and MS-CFB. XML is searched, not parsed, which would take longer than all the rest of the reading.
"""

from __future__ import annotations

import html
import io
import re
import struct
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

Fault: TypeAlias = tuple[int, int, str]
"""The row and the column, from 0, and what the cell holds."""

UNSAVED = "a formula with no saved value"
ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
"""By their codes in xls and xlsb."""
OTHER_ERROR = "#ERROR!"


def faults_of(data: bytes, names: list[str]) -> dict[str, Iterator[Fault]]:
    """Return each sheet's faults. ``names`` are those of all sheets, in order."""
    if data.startswith(b"\xd0\xcf"):
        stream = _workbook_stream(data)
        sheets = (body for kind, body in _xls_records(stream, 0) if kind == XLS_SHEET)
        found = [_in_xls(stream, _number(body[:4])) for body in sheets]
        return dict(zip(names, found, strict=False))
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def part(name: str) -> bytes:
        return archive.read(members[name.lower()]) if name.lower() in members else b""

    def linked(book: str, link: str) -> bytes:
        for tag in _tags(part(f"xl/_rels/{book}.rels"), b"Relationship"):
            if _attribute(tag, b"Id") == link:
                return part("xl/" + re.sub("^/?(xl/)?", "", _attribute(tag, b"Target")))
        return b""

    def in_xlsx(link: str) -> Iterator[Fault]:
        stale = re.search(rb"fullCalcOnLoad=.(1|true)", book) is not None
        yield from _in_xlsx(linked("workbook.xml", link), stale)

    def in_xlsb(link: str) -> Iterator[Fault]:
        yield from _in_xlsb(linked("workbook.bin", link))

    if book := part("xl/workbook.xml"):
        tags = _tags(book, b"sheet")
        return {_attribute(tag, b"name"): in_xlsx(_attribute(tag, rb"\w+:id")) for tag in tags}
    if book := part("xl/workbook.bin"):
        return {name: in_xlsb(link) for link, name in _xlsb_sheets(book)}
    tables = re.split(rb"<table:table(?=\s)", part("content.xml"))[1:]
    return {_attribute(table, b"table:name"): _in_ods(table) for table in tables}


def cell_name(row: int, column: int) -> str:
    """Return B7 for row 6 and column 1."""
    letters = ""
    while column >= 0:
        column, letters = column // 26 - 1, chr(ord("A") + column % 26) + letters
    return f"{letters}{row + 1}"


def _tags(xml: bytes, name: bytes) -> list[bytes]:
    return re.findall(rb"""<(?:\w+:)?%s\s(?:[^>"']|"[^"]*"|'[^']*')*+>""" % name, xml)


def _attribute(xml: bytes, name: bytes) -> str:
    """Return the first value of this attribute, or an empty text."""
    found = re.search(rb"""\s%s\s*=\s*(["'])(.*?)\1""" % name, xml)
    return _text(found[2]) if found else ""


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode(errors="replace"))


def _error(text: bytes) -> str:
    """Return an error as it is shown, if it is fit to be quoted in a message."""
    shown = _text(text).strip()
    return shown if re.fullmatch(r"#[\w/!?.¡¿]{1,20}|Err:[0-9]{3}", shown) else OTHER_ERROR


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _in_xlsx(sheet: bytes, stale: bool) -> Iterator[Fault]:
    """In a ``stale`` workbook, whose writer asks for all to be computed, 0 may be no value."""
    if not (start := re.search(rb"<(\w+:|)sheetData[\s>]", sheet)):
        return
    prefix = start[1]
    cells = sheet[start.end() : sheet.rfind(b"</%ssheetData" % prefix)]

    def pattern(text: bytes) -> re.Pattern[bytes]:
        return re.compile(text.replace(b"~", prefix))

    formula = rb"<~f\b(?:[^>]*/>|[^<]*+</~f>)\s*+"
    # XlsxWriter, which computes nothing, saves 0 with every formula.
    zeros = stale and not pattern(formula + rb"<~v\b[^>]*>(?!0<)[^<]").search(cells)
    valueless = pattern(formula + rb"(?!<~is\b|<~v\b[^>/]*>%s[^<])" % (b"(?!0<)" * zeros))
    error, value = pattern(rb"""t=["']e["']"""), pattern(rb"<~v\b[^>/]*>([^<]+)")
    empty_text = pattern(rb"""[^>]*\st=["']str["'](?s:.*)<~v\b[^>]*(?:/>|><)""")
    if not (valueless.search(cells) or error.search(cells)):
        return
    row, cell_start = -1, pattern(rb"<~c\b")
    reference = re.compile(rb"""[^>]*?\sr=["']\$?([A-Za-z]*)\$?([0-9]+)""")
    for line in pattern(rb"<~row\b").split(cells)[1:]:
        row = int(place[2]) - 1 if (place := reference.match(line)) else row + 1
        if not (valueless.search(line) or error.search(line)):
            continue
        column = -1
        for cell in cell_start.split(line)[1:]:
            column += 1
            if place := reference.match(cell):
                row, column = int(place[2]) - 1, _column_number(place[1])
            if error.search(cell, 0, cell.find(b">")) and (shown := value.search(cell)):
                yield row, column, _error(shown[1])
            elif valueless.search(cell) and not empty_text.match(cell):
                yield row, column, UNSAVED


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


ODS_ERROR = re.compile(rb"""value-type=["']error""")
ODS_SHOWN_ERROR = re.compile(rb"<text:p>(?:#[A-Z/0]{3,}[!?]?|Err:[0-9]{3})<")
"""Older programs mark an error only by what a formula shows."""
ODS_VALUELESS = re.compile(rb"""table:formula=(?:"[^"]*+"|'[^']*+')[^<]*+<(?!text:p)""")
ODS_SIGNS = (ODS_ERROR, ODS_SHOWN_ERROR, ODS_VALUELESS)


def _in_ods(table: bytes) -> Iterator[Fault]:
    if not any(sign.search(table) for sign in ODS_SIGNS):
        return
    rows = range(0)
    for line in re.split(rb"<table:table-row(?=[\s>/])", table)[1:]:
        rows, columns = _next_run(rows, line, b"rows"), range(0)
        if not any(sign.search(line) for sign in ODS_SIGNS):
            continue
        line = re.sub(rb"(?s)<office:annotation\b.*?</office:annotation>", b"", line)
        for cell in re.split(rb"<table:(?:covered-)?table-cell", line)[1:]:
            columns = _next_run(columns, cell, b"columns")
            if held := _ods_fault(cell):
                yield from ((row, column, held) for row, column in product(rows, columns))


def _next_run(last: range, element: bytes, what: bytes) -> range:
    """Return the rows or columns after ``last`` that this element stands for."""
    tag, name = element.partition(b"<")[0], b"table:number-%s-repeated" % what
    return range(last.stop, last.stop + (int(_attribute(tag, name)) if name in tag else 1))


def _ods_fault(cell: bytes) -> str | None:
    tag = cell.partition(b"<")[0]
    if ODS_ERROR.search(tag) or (b"table:formula=" in tag and ODS_SHOWN_ERROR.search(cell)):
        shown = re.search(rb"<text:p[^>]*>([^<]*)", cell)
        return _error(shown[1] if shown else b"")
    # A formula whose value is the empty text has a paragraph, with nothing in it.
    saved = b"<text:p" in cell or re.search(rb"office:(?:\w+-)?value=", tag)
    return UNSAVED if b"table:formula=" in tag and not saved else None


XLSB_ROW, XLSB_ERROR, XLSB_FORMULA_ERROR, XLSB_SHEET = 0x00, 0x03, 0x0B, 0x9C


def _xlsb_records(part: bytes, *kinds: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records of these kinds. A kind and a size are written seven bits to a byte."""
    at, end = 0, len(part) - 1
    while at < end:
        kind = part[at]
        if kind > 127:
            at += 1
            kind = kind & 127 | part[at] << 7
        at += 2
        size, shift = part[at - 1] & 127, 7
        while part[at - 1] > 127 and shift < 28:
            size, shift, at = size | (part[at] & 127) << shift, shift + 7, at + 1
        if kind in kinds:
            yield kind, part[at : at + size]
        at += size


def _xlsb_sheets(book: bytes) -> Iterator[tuple[str, str]]:
    """Yield each sheet's link and name, which follow their lengths."""
    for _, body in _xlsb_records(book, XLSB_SHEET):
        end = 12 + 2 * _number(body[8:12])
        link, name = body[12:end], body[end + 4 :][: 2 * _number(body[end : end + 4])]
        yield link.decode("utf-16-le", "replace"), name.decode("utf-16-le", "replace")


def _in_xlsb(sheet: bytes) -> Iterator[Fault]:
    row = 0
    for kind, body in _xlsb_records(sheet, XLSB_ROW, XLSB_ERROR, XLSB_FORMULA_ERROR):
        if kind == XLSB_ROW:
            row = _number(body[:4])
        else:
            yield row, _number(body[:4]), ERRORS.get(body[8], OTHER_ERROR)


XLS_FORMULA, XLS_END, XLS_SHEET, XLS_BOOLEAN_OR_ERROR = 0x06, 0x0A, 0x85, 0x205


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records from here to the end of the sheet, or of the workbook's own part."""
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == XLS_END:
            return
        at += 4 + size
        yield kind, stream[at - size : at]


def _in_xls(stream: bytes, start: int) -> Iterator[Fault]:
    for kind, body in _xls_records(stream, start):
        if kind == XLS_BOOLEAN_OR_ERROR and body[7:8] == b"\x01":
            yield _number(body[:2]), _number(body[2:4]), ERRORS.get(body[6], OTHER_ERROR)
        elif kind == XLS_FORMULA and body[6:7] + body[12:14] == b"\x02\xff\xff":
            yield _number(body[:2]), _number(body[2:4]), ERRORS.get(body[8], OTHER_ERROR)


def _workbook_stream(data: bytes) -> bytes:
    """Return the workbook inside a compound file, which keeps it in a chain of sectors."""
    size = 1 << _number(data[30:32])
    directory, _, least, small_table, _, more, extra = struct.unpack_from("<7I", data, 48)
    sectors = [data[at : at + size] for at in range(size, len(data), size)]

    def numbers(block: bytes) -> list[int]:
        return list(struct.unpack_from(f"<{len(block) // 4}I", block))

    def chain(at: int, blocks: list[bytes], following: list[int]) -> bytes:
        found: list[bytes] = []
        while at < min(len(blocks), len(following)) and len(found) < len(blocks):
            found.append(blocks[at])
            at = following[at]
        return b"".join(found)

    places = numbers(data[76:512])
    for _ in range(min(extra, len(sectors))):
        if more < len(sectors):
            *listed, more = numbers(sectors[more])
            places += listed
    table = numbers(b"".join(sectors[at] for at in places if at < len(sectors)))
    listing = chain(directory, sectors, table)
    entries = [listing[at : at + 128] for at in range(0, len(listing), 128)]
    names = [e[:64].decode("utf-16-le", "replace").partition("\0")[0].lower() for e in entries]
    book = entries[names.index("workbook" if "workbook" in names else "book")]
    start, length = struct.unpack_from("<II", book, 116)
    if length >= least:
        return chain(start, sectors, table)
    # Short streams share the first entry's, in blocks of 64 bytes.
    shared = chain(_number(entries[0][116:120]), sectors, table)
    blocks = [shared[at : at + 64] for at in range(0, len(shared), 64)]
    return chain(start, blocks, numbers(chain(small_table, sectors, table)))
