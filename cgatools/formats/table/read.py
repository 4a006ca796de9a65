"""Reads a table: from text, or from the cells of a workbook or a data frame."""

from __future__ import annotations

from cgatools.formats.catalog import FORMATS, LAYOUTS
from cgatools.formats.doubt import settle
from cgatools.formats.rows import Rows, first_true
from cgatools.formats.source import Origin, Parsed, Source, sizes_of
from cgatools.formats.table import edges, matrix, sized, takes
from cgatools.formats.table.columns import Plan, Table
from cgatools.formats.table.delimiters import has_colons, sample_text, split_rows
from cgatools.formats.table.layout import decide
from cgatools.formats.table.pattern import read_pattern
from cgatools.formats.table.relation import titles
from cgatools.formats.table.tidy import to_table

READERS = {
    "edges": edges.read_edges,
    "adjlist": edges.read_adjlist,
    "matrix": matrix.read_matrix,
    "enrolments": takes.read_enrolments,
    "rosters": takes.read_rosters,
    "ticks": takes.read_ticks,
    "groups": takes.read_groups,
}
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


def read_rows(rows: Rows, colons: bool = False) -> Parsed:
    """Return the graph under the hints as they stand, or raise a Doubt."""
    if rows.source.hints.of_matrix:
        rows.refuse_faults(None)
        return read_pattern(rows)
    if (parsed := _under_size_line(rows)) is not None:
        rows.refuse_faults(None)
        return parsed._replace(told=f"edges: {sizes_of(parsed.graph)}", format="edges")
    table = to_table(rows)
    if not len(table.rows):
        return matrix.read_matrix(table, Plan("matrix"))._replace(format="edges")
    plan = decide(table, colons)
    whole = rows.source.hints.transpose or not plan.columns
    rows.refuse_faults(None if whole else [column.index for column in plan.columns])
    _check_width(table, plan)
    parsed = READERS[plan.layout](table, plan)
    told = parsed.told or f"{plan.layout}: {sizes_of(parsed.graph)}"
    if (
        table.headings is not None
        and parsed.told is None
        and any(c.heading.words for c in plan.columns)
    ):
        told += f", from the columns {titles(plan.columns)}"
    if rows.source.hints.transpose:
        told += "; transposed"
    told += _ignored(table, plan)
    return parsed._replace(told=told, format=plan.layout, mirrored=plan.layout != "edges")


def _under_size_line(rows: Rows) -> Parsed | None:
    """Return the graph if these are edges below a line such as ``n m``."""
    hints = rows.source.hints
    if (
        hints.format not in (None, "edges", "edgelist", "csv", "tsv")
        or hints.fields
        or hints.transpose
    ):
        return None
    if not len(rows) or (widest := int(rows.counts[1:].max(initial=0))) > 3:
        return None
    if widest == 3 and hints.format is None:
        table = Table(rows, None, None)
        if matrix.has_shape(table) or rows.counts[1:][rows.counts[1:] > 1].min() < 3:
            return None
    if (sizes := sized.declared_sizes(rows)) is None:
        return None
    if widest == 3:
        rows.source.ignore("weights and other columns")
    return sized.read_sized(rows, *sizes)


def _check_width(table: Table, plan: Plan) -> None:
    """Refuse a row that is longer than the header: a comma in a name has shifted its cells."""
    rows, named = table.rows, len(table.headings or ())
    given = table.source.hints.fields
    if not named or not plan.fields or (given and all(str(f).isdecimal() for f in given)):
        return
    reach = max(named, max(column.index for column in plan.columns) + 1)
    at = first_true(rows.counts > reach)
    if at >= 0 and not rows.cells(at)[reach].startswith("{"):
        raise rows.unexpected(at, "no more fields than the header has")


def _ignored(table: Table, plan: Plan) -> str:
    """Return the end of the line that says how the table was read."""
    used = {column.index for column in plan.columns}
    if not used or table.width == len(used):
        return ""
    unused = [table[i] for i in range(min(table.width, 200)) if i not in used]
    unused = [c for c in unused if c.filled and (c.index or c.heading.text or not c.numeric)]
    if table.headings is None:
        if any(column.texts != ["{}"] for column in unused) and table.source.hints.fields is None:
            table.source.ignore("weights and other columns")
        return ""
    names = [column.title for column in unused]
    listed = ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")
    return f"; ignored column{'s' * (len(names) > 1)} {listed}" if names else ""
