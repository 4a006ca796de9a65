"""The layout ``intervals``: each row has a start and an end, and rows clash when they overlap.

Its fields are a name if there is one; then a start and an end, a start and a duration, or one
cell that holds both. In a field of several columns, the last is the time and the others its day.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cgatools.arrays import Ints, Longs
from cgatools.errors import counted, excerpt
from cgatools.formats import times
from cgatools.formats.names import number_vertices
from cgatools.formats.periods import Periods, When, written
from cgatools.formats.rows import EMPTY, first_true
from cgatools.formats.source import Parsed
from cgatools.formats.table.columns import Table
from cgatools.formats.table.layouts import field_codes
from cgatools.formats.table.reading import Field, Reading
from cgatools.graph import limits
from cgatools.graph.graph import Graph
from cgatools.graph.intervals import Timeline
from cgatools.graph.names import Name
from cgatools.problem.background import Background


def read(table: Table, reading: Reading) -> Parsed:
    """Return the graph of the rows that overlap."""
    fields = list(reading.fields or [(column,) for column in table.columns])
    last = _whens(fields[-1])
    spans = reading.duration is None and bool(last) and times.span(last[0][1]) is not None
    named = len(fields) - (1 if spans else 2)
    if named not in (0, 1):
        wanted = "a start and an end, after a name if there is one"
        raise table.source.error(f"intervals have {wanted}, as in --fields Shift,Date+From,Date+To")
    starts, ends = _halves(table, last) if spans else (_whens(fields[-2]), last)
    periods = Periods(table.rows, starts, reading.dates != "month-first")
    ranks = periods.lasting(ends, reading.duration) if reading.duration else periods.until(ends)
    if (row := first_true(ranks[0] == ranks[1])) >= 0:
        cause = "this ends as it starts, so it clashes only with what runs both before and after"
        table.source.warn(cause, table.rows.line(row))
    names, vertices = _names(table, fields[0] if named else ())
    graph, timeline = _overlaps(table, names, vertices, ranks, starts)
    told = _told(graph, reading, fields)
    return Parsed(
        graph,
        told=told,
        background=Background("intervals", timeline=timeline),
        labels=None if named else names,
    )


def _whens(field: Field) -> list[When]:
    """Return each row's day and time. Programs and merged cells give a day only once."""
    *days, time = field
    rows = time.table.rows
    for day in days:
        if (row := first_true(day.codes == EMPTY)) == 0:
            raise rows.error(0, f"expected a day in the column {day.title}, found an empty cell")
        if row > 0:
            rows.source.warn("a row with no day is taken to be on the day above it", rows.line(row))
    cells = map(" ".join, zip(*(day.continued for day in days), strict=True))
    return list(zip(cells if days else [""] * len(rows), time.written, strict=True))


def _halves(table: Table, whens: Sequence[When]) -> tuple[list[When], list[When]]:
    spans = {text: times.span(text) for text in {text for _, text in whens}}
    starts, ends = [], []
    for row, (day, text) in enumerate(whens):
        if (span := spans[text]) is None:
            cause = f"expected a start and an end, as in 09:00-10:30, found {excerpt(text)}"
            raise table.rows.error(row, cause)
        starts.append((day, span[0]))
        ends.append((day, span[1]))
    return starts, ends


def _names(table: Table, field: Field) -> tuple[Sequence[Name], Ints]:
    """Return the names, and each row's vertex. No two rows are one vertex."""
    rows, count = table.rows, len(table.rows)
    if not field:
        return range(1, count + 1), np.arange(count, dtype=np.int32)
    codes = field_codes(table, field).copy()
    for row in np.flatnonzero(codes == EMPTY).tolist():
        codes[row] = table.code(f"row {row + 1}")
    names, vertices = number_vertices(rows, codes)
    if len(names) == count:
        return names, vertices
    texts = _numbered([str(names[v]) for v in vertices.tolist()])
    row = first_true(np.bincount(vertices)[vertices] > 1)
    cause = f"{excerpt(names[vertices[row]])} names several rows; each is colored on its own"
    rows.source.warn(f"{cause}, this one as {excerpt(texts[row])}", rows.line(row))
    return number_vertices(rows, np.array([*map(table.code, texts)], np.int32))


def _numbered(names: Sequence[str]) -> list[str]:
    """Return the names with (1), (2), ... after each that repeats, passing over any in use."""
    uses, latest, distinct = Counter(names), Counter[str](), []
    for name in names:
        own = name
        while uses[name] > 1 and own in uses:
            latest[name] += 1
            own = f"{name} ({latest[name]})"
        distinct.append(own)
    return distinct


def _overlaps(
    table: Table,
    names: Sequence[Name],
    vertices: Ints,
    ranks: tuple[Longs, Longs],
    starts: Sequence[When],
) -> tuple[Graph, Timeline]:
    row_of = vertices.argsort()
    moments = [written(starts[row]) for row in row_of.tolist()]
    timeline = Timeline.of(ranks[0][row_of], ranks[1][row_of], moments)
    if timeline.overlaps > limits.EDGES:
        busiest = timeline.busiest()
        cause = f"{len(busiest):,} intervals run at {excerpt(moments[busiest[-1]])}"
        raise table.source.error(f"more overlaps than the limit of {limits.EDGES:,}; {cause}")
    if timeline.overlaps > table.source.most_pairs:
        raise OverflowError
    return Graph.from_edges(len(names), *timeline.pairs(), names), timeline


def _told(graph: Graph, reading: Reading, fields: Sequence[Field]) -> str:
    told = f"intervals: {counted(graph.n, 'interval')}, {counted(graph.m, 'overlap')}"
    if fields[0][0].table.headings is not None:
        titles = ["+".join(column.title for column in field) for field in fields]
        told += f", from the column{'s' * (len(titles) > 1)} {', '.join(titles)}"
    if reading.duration not in (None, "units"):
        told += f"; durations in {reading.duration}"
    return told + (f"; dates with the {reading.dates.replace('-', ' ')}" if reading.dates else "")
