"""Reads a table: from text, or from the cells of a workbook or a data frame."""

from __future__ import annotations

from cgatools.formats import sized
from cgatools.formats.catalog import FORMATS, LAYOUTS
from cgatools.formats.delimiters import has_colons, sample_text, split_rows
from cgatools.formats.question import Question, settle
from cgatools.formats.rows import Rows, first_true
from cgatools.formats.source import Origin, Parsed, Source, build, sizes_of
from cgatools.formats.table import intervals, layouts, matrix
from cgatools.formats.table.body import find_table
from cgatools.formats.table.columns import Column, Table, titles
from cgatools.formats.table.evidence import propose
from cgatools.formats.table.grids import is_bare_matrix
from cgatools.formats.table.reading import Reading, weight_column
from cgatools.formats.table.spelling import with_spelling

READERS = {
    "edges": layouts.read_edges,
    "adjlist": layouts.read_adjlist,
    "matrix": matrix.read_matrix,
    "enrolments": layouts.read_enrolments,
    "rosters": layouts.read_rosters,
    "resources": layouts.read_resources,
    "intervals": intervals.read,
    "ticks": layouts.read_ticks,
    "groups": layouts.read_groups,
}
MATRIX_READERS = {"matrix": matrix.read_rectangle, "edges": matrix.read_listed_entries}
"""Those that give a matrix's columns or rows to color."""
OWN_FORMATS = ("adjlist", "matrix", "groups")
"""The layouts that the field ``read_as`` names. For the others it names the delimiter."""


def read_table(source: Source) -> Parsed:
    given = source.hints
    ending = next((name for name in LAYOUTS if source.suffix in FORMATS[name].endings), None)
    colons = (given.format or ending) not in ("csv", "tsv", "edgelist") and has_colons(source)
    rows = split_rows(source, colons)
    if source.suffix in (".csv", ".tsv") and rows.words and not rows.delimiter:
        source.warn("no comma, semicolon or tab found, so blanks separate the names")
    declared = None if given.of_matrix else sized.SNAP_SIZES.search(sample_text(source))
    if colons and given.header is None:
        source.hints = given._replace(header=False)
    if declared and given.header is None:
        source.hints = given._replace(header=False, missing=given.missing or ())
    if not len(rows) and not (given.format or ending or declared):
        raise source.error("the file holds nothing but comments and empty rows")
    if given.format is None:
        source.hints = source.hints._replace(format=ending or ("edges" if declared else None))
    parsed = settle(source, lambda trial: read_rows(rows.read_by(trial), colons))
    if declared:
        parsed = sized.hold_to_comment(source, parsed, int(declared[1]), int(declared[2]))
        parsed = parsed._replace(told=f"edges: {sizes_of(parsed.graph)}")
    delimited = {b"": "edgelist", b"\t": "tsv"}.get(rows.delimiter, "csv")
    own = parsed.format if parsed.format in OWN_FORMATS else None
    return parsed._replace(format=given.format or own or delimited)


def read_cells(source: Origin, rows: Rows) -> Parsed:
    return settle(source, lambda trial: read_rows(rows.read_by(trial)))


def read_rows(rows: Rows, colons: bool = False) -> Parsed | Question:
    """Return the graph under the hints as they stand, or what is in doubt."""
    source = rows.source
    if (parsed := _under_size_line(rows)) is not None:
        rows.refuse_faults(None)
        return parsed._replace(told=f"edges: {sizes_of(parsed.graph)}", format="edges")
    remarks = list(source.remarks)
    if isinstance(table := find_table(rows), Question):
        return table
    if not len(table.rows):
        return _without_rows(table)
    table.colons = colons
    if not all(column.filled for column in table.columns[:2]):
        rows.refuse_faults([column.index for column in table.columns[:2] if not column.filled])
    if isinstance(reading := decide(table), Question):
        rows.refuse_faults(None)
        return reading
    if reading.transpose:
        source.hints, source.remarks = source.hints._replace(**reading.options()), remarks
        return read_rows(rows)
    whole = source.hints.transpose or not reading.columns or reading.layout == "matrix"
    weights = weight_column(table) if reading.layout == "edges" else None
    read = [*reading.columns, *filter(None, [weights])]
    rows.refuse_faults(None if whole else [column.index for column in read])
    if isinstance(reading := with_spelling(table, reading), Question):
        return reading
    if source.hints.of_matrix:
        return MATRIX_READERS[reading.layout](table, reading)._replace(format=reading.layout)
    _check_width(table, reading)
    parsed = READERS[reading.layout](table, reading)
    told = parsed.told or f"{reading.layout}: {sizes_of(parsed.graph)}"
    if parsed.told is None and any(column.heading.words for column in reading.columns):
        told += f", from the columns {titles(reading.columns)}"
    told += f"; weights from column {weights.title}" if weights else ""
    told += "; transposed" * source.hints.transpose + _ignored(table, read)
    return parsed._replace(told=told, format=reading.layout, mirrored=reading.layout != "edges")


def decide(table: Table) -> Reading | Question:
    """Return the reading that the user gives or the evidence settles, or else the question."""
    found, hints = propose(table), table.source.hints
    line = found.line or table.line
    if found.question is None:
        if found.warning:
            table.source.warn(found.warning, line)
        return found.readings[0]
    bare = table.headings is None and table.lists is None
    header = {"header": False} if bare and hints.header is None else {}
    answers = [header | reading.options() for reading in found.readings]
    return Question(found.question, line or (table.rows.line(0) if bare else None), answers)


def _without_rows(table: Table) -> Parsed:
    source = table.source
    if source.hints.of_matrix:
        raise source.error("the matrix has no row", table.line)
    ours = source.hints.format in ("csv", "tsv") and table.headings == ["source", "target"]
    if table.headings is not None and not ours:  # That is how cga-graph writes the empty graph.
        raise source.error("this is a header, and no row of data follows it", table.line)
    return build(0, table.rows.codes, table.rows.codes)._replace(format="edges")


def _under_size_line(rows: Rows) -> Parsed | None:
    """Return the graph if these are edges below a line such as ``n m``."""
    hints = rows.source.hints
    plain = hints.format in (None, "edges", "edgelist", "csv", "tsv")
    if not plain or hints.fields or hints.transpose or hints.of_matrix:
        return None
    if not len(rows) or (widest := int(rows.counts[1:].max(initial=0))) > 3:
        return None
    if widest == 3 and hints.format is None:
        table = Table(rows, None, None)
        if is_bare_matrix(table) or rows.counts[1:][rows.counts[1:] > 1].min() < 3:
            return None
    if (sizes := sized.declared_sizes(rows)) is None:
        return None
    if widest == 3:
        rows.source.ignore_weights("weights and other columns")
    return sized.read_sized(rows, *sizes)


def _check_width(table: Table, reading: Reading) -> None:
    """Refuse a row that is longer than the header: a comma in a name has shifted its cells."""
    rows, named = table.rows, len(table.headings or ())
    given = table.source.hints.fields
    if not named or not reading.fields or (given and all(str(f).isdecimal() for f in given)):
        return
    reach = max(named, max(column.index for column in reading.columns) + 1)
    at = first_true(rows.counts > reach)
    if at >= 0 and not rows.cells(at)[reach].startswith("{"):
        raise rows.unexpected(at, "no more fields than the header has")


def _ignored(table: Table, read: list[Column]) -> str:
    """Return the end of the line that says how the table was read."""
    used = {column.index for column in read}
    if not used or table.width == len(used):
        return ""
    unused = [table[i] for i in range(min(table.width, 200)) if i not in used]
    unused = [c for c in unused if c.filled and (c.index or c.heading.text or not c.numeric)]
    if table.headings is None:
        if any(column.texts != ["{}"] for column in unused) and table.source.hints.fields is None:
            table.source.ignore_weights("weights and other columns")
        return ""
    names = [column.title for column in unused]
    listed = ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")
    return f"; ignored column{'s' * (len(names) > 1)} {listed}" if names else ""
