"""The evidence that each heading is a name, with ticks or a list of other names below it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.rows import EMPTY
from cgatools.formats.table.cells import BLANKS, TOTAL, Looks, is_counted, is_mark
from cgatools.formats.table.columns import Column, Table, looks_of, overlap
from cgatools.formats.table.reading import Proposal, Reading
from cgatools.formats.table.relations import identifier, opposite, side
from cgatools.formats.table.spelling import find_split
from cgatools.formats.table.vocabulary import ASIDES, PERSONS, Role, heading


def tick_sheet(table: Table, columns: Sequence[Column] = ()) -> Proposal | None:
    """Columns hold only marks, or as in a pivot table only counts beside their total."""
    columns = columns or [
        c for c in table.columns if c in table.data or (c.index and c.heading.text)
    ]
    if not (pool := _tick_columns(columns)):
        return None
    labels = [c for c in columns if c not in pool and not _is_aside(c) and c.filled]
    if len(pool) < 3 - bool(labels):
        return None
    if not labels:
        question = "is each row a person?" if len(pool) == len(table.rows) else None
        return Proposal([Reading.of("ticks", *pool)], question)
    known = [c for c in labels if side([c]) == Role.PEOPLE or c.role == Role.KEYS] or labels[:1]
    key = identifier(known) if side(labels[:1]) != Role.ITEMS else (labels[0],)
    if len(key) == 1 and len(key[0].names) < 0.7 * key[0].filled and len(labels) > 1:
        return None  # A long table, with flags for each row.
    for column in labels:
        if column.index > key[-1].index and not column.role and not column.full:
            table.source.warn(f"column {column.title} holds no tick, so it is ignored", table.line)
    return _tick_direction(table, Reading.of("ticks", key, *pool))


def _tick_columns(columns: Sequence[Column]) -> list[Column]:
    totals = [c for c in columns if TOTAL.fullmatch(c.heading.text)]
    marked = [c for c in columns if c.marks and c.heading.text and c.role != Role.KEYS]
    if totals and _adds_up(counts := columns[1 : columns.index(totals[-1])], totals[-1]):
        marked = list(counts)
    elif sum(c.filled > 0 for c in marked) < 2:
        marked = _oddly_marked(columns[1:])
    if not (inside := [c.index for c in marked if not _is_aside(c)]):
        return []
    # Among the ticks, "Design Time" is an exam, and a stray word does not make a column a note.
    between = [c for c in columns if inside[0] <= c.index <= inside[-1] and c not in totals]
    titled = [c for c in marked if c.filled and len(c.heading.words) > 1 and c.role != Role.WEIGHTS]
    stray = [c for c in columns[1:] if not _is_aside(c) and _mostly_marks(c)]
    return sorted({*between, *titled, *stray}, key=lambda column: column.index)


def _is_aside(column: Column) -> bool:
    text = column.heading.text
    return column.role in ASIDES or text in BLANKS or TOTAL.fullmatch(text) is not None


def _adds_up(columns: Sequence[Column], total: Column) -> bool:
    counts = sum(np.maximum(column.cells, 0) for column in columns)
    return len(columns) > 1 and np.array_equal(counts, total.cells)


def _mostly_marks(column: Column) -> bool:
    marks = [code for code in column.names[:99].tolist() if is_mark(column.table.text(code))]
    return bool(marks) and 2 * int(np.isin(column.cells, marks).sum()) >= column.filled


def _oddly_marked(columns: Sequence[Column]) -> list[Column]:
    """Return the columns that hold only one or two words between them, in whatever language."""
    few = [c for c in columns if 0 < len(c.names) <= 2 and not side([c]) and c.role not in ASIDES]
    words = {text for column in few for text in column.texts}
    return few if len(words) <= 2 < len(few) and len({c.heading.stem for c in few}) > 1 else []


def _is_label(column: Column) -> bool:
    return column.says(Role.LABELS) or column.heading.words == ("row", "labels")


def _tick_direction(table: Table, reading: Reading) -> Proposal:
    """Return the reading if the rows are people, and have the table turned if they are items."""
    key, pool = reading.fields[0], reading.columns[len(reading.fields[0]) :]
    words = map(heading, key[0].heading.words)  # A corner may say "Student / Exam".
    said = next((h.role for h in words if h.role in (*PERSONS, Role.ITEMS)), None)
    rows = said or key[0].looks.role or opposite(Looks.of([c.heading.text for c in pool]).role)
    if rows in PERSONS or table.layout == "ticks":
        return Proposal([reading])
    if rows is None and any(_is_label(column) for column in table.columns if column not in pool):
        cause = "taking each row to be a person; to color the rows, give --format ticks --transpose"
        return Proposal([reading], None, cause)
    others = [c for c in table.columns[1:] if c not in pool and not TOTAL.fullmatch(c.heading.text)]
    if table.source.hints.transpose or others or key != (table[0],):
        cause = f"if each {key[0].title} is to be colored, remove the columns that hold no ticks."
        return Proposal([reading], f"is each row a person? Otherwise, {cause}")
    turned = Reading("ticks", transpose=True)
    if rows == Role.ITEMS:
        return Proposal([turned])
    cause = f"what is to be colored: the columns, such as {excerpt(pool[0].title)}, or the rows?"
    return Proposal([reading, turned], cause)


def lists_below(table: Table) -> Proposal | None:
    """Each heading is a name, with a list of other names below it."""
    columns = [c for c in table.columns if c.heading.text or c.filled]
    said, texts = [c.heading for c in columns], [c.heading.text for c in columns]
    if len(columns) < 3 or table.source.hints.transpose or table.layout or not all(texts):
        return None
    above, below = Looks.of(texts), looks_of(columns)
    known = above.kind != "code" and any(h.exact and h.role for h in said)
    family = len({h.stem for h in said[1:]}) == 1 and said[1].stem and above.role != Role.PEOPLE
    if known or family or (not said[0].words and is_counted(texts)):
        return None
    packed = all((c.cells[: c.filled] != EMPTY).all() for c in columns)
    alike = all(not c.repeats and c.looks.like(below) for c in columns if c.filled)
    if not (packed and alike and overlap(columns[:1], columns[1:])) or find_split(None, columns):
        return None
    turned = [Reading(layout, transpose=True) for layout in ("rosters", "enrolments")]
    if Role.PEOPLE in (below.role, above.role):
        return Proposal([turned[below.role != Role.PEOPLE]])
    return Proposal([*turned, Reading("groups")], "is each column a list, or each row?")
