"""What the shape of a table says: grids, tick sheets, and rows that have no header."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cgatools.errors import counted, excerpt
from cgatools.formats.containers import is_list
from cgatools.formats.indices import places_among
from cgatools.formats.items import needs_matrix
from cgatools.formats.matrices import is_adjacency
from cgatools.formats.rows import EMPTY, first_true, is_number
from cgatools.formats.table import matrix
from cgatools.formats.table.cells import BLANKS, TOTAL, Looks, is_counted, is_entry, is_mark
from cgatools.formats.table.columns import Column, Table, distinct, looks_of, overlap
from cgatools.formats.table.reading import Proposal, Reading
from cgatools.formats.table.relations import TAKES, identifier, opposite, relate, side
from cgatools.formats.table.spelling import find_split
from cgatools.formats.table.vocabulary import ASIDES, GENERIC, PERSONS, Role, heading

MOST_LOOKED_AT = 300
"""Of the columns of a wide grid."""


def python_lists(table: Table) -> Proposal | None:
    """A program's lists are a matrix, edges, or for each number its neighbors."""
    if (rows := table.lists) is None:
        return None
    lengths = set(map(len, rows))
    if lengths == {len(rows)} and is_adjacency([list(row) for row in rows]):
        return Proposal([Reading("matrix")])
    if lengths <= {2}:
        keyed = rows and all(is_list(v) and not is_list(u) for u, v in rows)
        if not keyed or len({u for u, _ in rows if not isinstance(u, Mapping)}) < len(rows):
            return Proposal([Reading("edges")])
        layouts = ["adjlist", "edges"]
    elif lengths <= {3, 4} and (table.source.hints.weights or all(map(_is_edge_with_data, rows))):
        return Proposal([Reading("edges")])
    else:
        if are_places(rows) and lengths != {3} and _is_mutual(enumerate(rows)):
            return Proposal([Reading("adjlist")])
        layouts = ["edges"] * (lengths == {3}) + ["matrix", "adjlist", "groups"]
    return Proposal([Reading(layout) for layout in layouts], "what is each of these lists?")


def are_places(rows: Sequence[Any]) -> bool:
    return all(isinstance(x, int | np.integer) and 0 <= x < len(rows) for row in rows for x in row)


def _is_edge_with_data(row: Any) -> bool:
    listed = isinstance(row, tuple | list) and not isinstance(row[0], float)
    return listed and isinstance(row[-1], Mapping | float | None)


def _is_mutual(lists: Any) -> bool:
    """Return whether each vertex is in the lists of all its neighbors, and in none twice."""
    listed = [(u, v) for u, neighbors in lists for v in neighbors]
    arcs = set(listed)
    return len(arcs) == len(listed) and all(u != v and (v, u) in arcs for u, v in arcs)


def any_matrix(table: Table) -> Proposal | None:
    """Under ``--items columns`` or ``rows``, a table is a grid of entries or a list of them."""
    hints, first = table.source.hints, table[0]
    if not hints.of_matrix:
        return None
    if table.layout not in (None, "matrix", "edges"):
        raise needs_matrix(table.source, f"read as {table.layout}")
    if hints.transpose:
        raise table.source.error("a matrix needs no transposing: color its rows, or its columns")
    named = [table[index] for index in places_among(table.headings or ())]
    entries = Reading.of("edges", *named or table.columns[:2])
    if table.layout == "edges" or (table.layout is None and named):
        return Proposal([entries])
    words = not any(map(is_number, first.texts)) and not all(map(is_entry, first.texts))
    labelled = (table.headings and not table.headings[0]) or (table.width > 1 and words)
    if table.headings and not labelled and len(table.rows) > 2 and first.serial:
        cause = f"the column {excerpt(first.title)} counts the rows, so it is left out"
        return Proposal([Reading.of("matrix", first)], None, cause)
    grid = Reading.of("matrix", *[first][: bool(labelled)])
    places = table.rows.integers(np.concatenate((first.codes, table[1].codes)))
    if table.layout or table.width not in (2, 3) or places.min() < 0 or places.max() < 2:
        return Proposal([grid])
    cause = "is each line a row of the matrix, or the row and the column of an entry?"
    return Proposal([Reading("matrix"), Reading("edges")], cause)


def is_bare_matrix(table: Table) -> bool:
    """Return whether rows with no labels are a matrix, and not edges with weights."""
    rows = table.rows
    first = [rows.cells(row) for row in range(min(len(rows), 12))]
    if table.width == 1:
        return len(first) > 1 and all(re.fullmatch("[01]{2,}", row[0]) for row in first[1:])
    size = first[0][0] if len(first[0]) <= 2 and first[0][0] == first[0][-1] else None
    top = int(size is not None and table.headings is None)
    body = first[top:]
    if len(body) < 2 or min(map(len, body[:2])) < 3:
        return False
    if not all(is_number(cell) for row in body for cell in row):
        return len(rows) - top == table.width and all(is_mark(c) for row in body for c in row)
    values = [[float(cell.replace(",", ".")) for cell in row] for row in body]
    width, zeros = len(body[0]), [row.count(0) for row in values]
    if all(value in (0, 1) for row in values for value in row) or (width > 4 and max(zeros) > 2):
        return any(zeros)
    if any(len(row) != width for row in body) or (width > 12 and not any(zeros)):
        return False
    hollow = all(row[i] == 0 for i, row in enumerate(values[:width]))
    if len(rows) - top != width:
        return hollow and width > 3
    return hollow or (width > 3 and (sum(zeros) > width or size == str(width)))


def labelled_matrix(table: Table) -> Proposal | None:
    """The headings open the rows too, or a square of entries is its own mirror image."""
    corner, columns = table[0], matrix.entry_columns(table)
    labelled = not corner.repeats and _hold_entries(columns, corner)
    share = np.isin(matrix.label_codes(table, columns), corner.codes).mean() if labelled else 0
    if not share and len(table.rows) == table.width and corner.heading.text:
        ticks = not corner.marks and all(c.marks for c in table.columns[1:MOST_LOOKED_AT])
        return Proposal([Reading("matrix")]) if not ticks and is_bare_matrix(table) else None
    if share >= 0.5 and not corner.numeric:
        return Proposal([Reading("matrix")])
    return _square(corner, columns, share) if labelled and len(columns) == len(table.rows) else None


def _hold_entries(columns: Sequence[Column], corner: Column) -> bool:
    texts = [text for column in columns[:50] for text in column.texts]
    few = len(set(texts)) <= 2 and set(texts).isdisjoint(corner.texts)
    return len(columns) > 1 and (few or sum(map(is_entry, texts)) >= 0.75 * len(texts))


def _square(corner: Column, columns: Sequence[Column], share: float) -> Proposal | None:
    """Weigh a square whose labels prove nothing: ``share`` of them agree, but may be numbers."""
    reading, mirrored = Reading("matrix"), _is_mirrored(columns)
    question = "are the rows and the columns the same things?"
    if share == 1 and (mirrored or not corner.heading.words):
        return Proposal([reading])
    if mirrored and not side([corner]):
        if all(GENERIC.fullmatch(column.heading.text) for column in columns):
            return Proposal([reading])
        if corner.table.width > 3:
            return Proposal([reading, Reading("ticks")], question)
    if share and corner.heading.words:
        return Proposal([Reading("ticks"), Reading("ticks", transpose=True), reading], question)
    return None


def _is_mirrored(columns: Sequence[Column]) -> bool:
    """Return whether a square grid is symmetric or a triangle, with one value on its diagonal."""
    grid = np.column_stack([column.cells for column in columns])
    if grid.shape[0] != grid.shape[1] or len(np.unique(grid.diagonal())) > 1:
        return False
    halves = (grid[np.triu_indices(len(grid), 1)], grid.T[np.triu_indices(len(grid), 1)])
    return np.array_equal(*halves) or any(np.isin(half, [EMPTY, 0]).all() for half in halves)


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


def headerless(table: Table) -> Proposal | None:
    """With no header, rows are a matrix, neighbor lists, groups, or edges with any weights."""
    if table.headings is not None:
        return None
    rows, told, (first, second) = table.rows, table.source.hints.format, table.first_two
    if told is None:
        _check_brackets(table)
    if told is None and is_bare_matrix(table):
        return Proposal([Reading("matrix")])
    if told == "edgelist" or table.width < 2:
        return Proposal([Reading.of("edges", first, second)])
    if table.colons:
        coded = first.looks.like(second.looks) and first.looks.kind != "word"
        if overlap([first], [second]) or _is_listed(table, 0.01) or len(rows) < 3 or coded:
            return Proposal([Reading("adjlist")])
        return _any_rows(table, "no name is on both sides of the colons; what is to be colored?")
    if table.width <= second.index + 1:
        return _unless_numbered(table, relate((first,), [second]))
    if table.width == 3 and second.constant and first.looks.like(table[2].looks):
        return relate((first,), [table[2]])  # As in "A,vs,B".
    if told is None and _is_adjlist(table):
        return _unless_numbered(table, Proposal([Reading("adjlist")]))
    if told is None and _is_groups(table):
        cause = "taking each line as items that all clash; for neighbors, give --format adjlist"
        return Proposal([Reading("groups")], None, cause)
    return _with_weights(table, first, second)


def _unless_numbered(table: Table, found: Proposal) -> Proposal:
    """Warn if a number stands beside itself: student 1 may take exam 1, but it is no edge."""
    first, second = table.first_two
    if found.question or not (table.rows.delimiter and first.numeric and _lists_itself(table)):
        return found
    other = TAKES[len(first.names) < len(second.names)]
    return found._replace(warning=f"if the columns number different things, give --format {other}")


def _lists_itself(table: Table) -> bool:
    first, second = table.first_two
    others = table.columns[second.index : MOST_LOOKED_AT]
    return any(((first.cells == other.cells) & (other.cells != EMPTY)).any() for other in others)


def _with_weights(table: Table, first: Column, second: Column) -> Proposal:
    """Return the edges if weights follow them, and otherwise ask what the rows are."""
    if not _has_weights(table, second.index + 1):
        fields = int(table.rows.counts[first_true(table.rows.counts > 2)])
        question = f"a row has {counted(fields, 'field')}, and an edge has two; what is each row?"
        return _any_rows(table, question)
    found, third = relate((first,), [second]), table[second.index + 1]
    if found.question:
        return _any_rows(table, found.question)
    if not (first.repeats or overlap([first], [second])) and second.ascends_to(third):
        return Proposal(found.readings, "is each row an interval, or an edge with its weight?")
    if third.looks.kind == "number" and np.isin(third.names, [*first.names, *second.names]).all():
        cause = "the third column is taken as weights; for items that clash, give --format groups"
        return found._replace(warning=cause)
    return found


def _check_brackets(table: Table) -> None:
    """Refuse pairs written as (1, 2), whose halves would be taken for names."""
    words = table.rows.texts[1:1000]
    opened = next((word for word in words if word[:1] in ("(", "[") and word[-1] not in ")]"), "")
    if opened and any(word[-1:] in (")", "]") and not {*"(["} & {*word} for word in words):
        cause = f"{excerpt(opened)} is half of something in brackets; remove them, or quote names"
        raise table.rows.error(table.rows.row_with(table.code(opened)), cause)


def _any_rows(table: Table, question: str) -> Proposal:
    """Return the layouts that rows of many fields could have, likeliest first."""
    first, second = table.first_two
    others = [table[index] for index in range(second.index, min(table.width, 20))]
    if all(column.marks for column in others):
        return Proposal([Reading("ticks"), Reading("ticks", transpose=True)], question)
    full, shared = all(column.full for column in others), overlap([first], others) > 0
    one_kind = len(others) < 2 or overlap(others[:1], others[1:]) > 0
    pairs = [Reading.of(name, first, second) for name in ("edges", *TAKES)]
    lists = [Reading(layout) for layout in TAKES]
    below = [Reading(name, transpose=True) for name in ("rosters", "enrolments")]
    ranked = [
        (pairs[:1], full and overlap([first], [second]) > 0),
        ([Reading.of("edges", *others)], full and len(others) == 2 and one_kind and not shared),
        ([Reading("resources")], full and not first.repeats and (second.numeric or not one_kind)),
        (below, shared and not any(column.repeats for column in [first, *others])),
        (lists, not first.repeats and (not shared or _lists_itself(table))),
        (pairs[1:], full and first.repeats and not overlap([first], [second])),
        ([Reading("adjlist")], not first.repeats and _is_listed(table, 0.5)),
        ([Reading("groups")], True),
        (lists if not first.repeats else [Reading("adjlist")], True),
    ]
    return Proposal([r for readings, fits in ranked if fits for r in readings], question)


def _has_weights(table: Table, after: int) -> bool:
    """Return whether whatever follows the two columns is plainly not more vertices."""
    rows = table.rows
    if rows.cells(first_true(rows.counts > after))[after].startswith("{"):
        return True  # networkx's dictionary of attributes.
    # KONECT files, which open with a % comment, add a time to the weight.
    most = 2 if rows.text.startswith(b"%") else 1
    if rows.counts[rows.counts > 1].min() < table.width or table.width > after + most:
        return False
    weights = table.columns[after:]
    gaps = table[after - 1].filled < int(np.count_nonzero(rows.counts[: len(weights[0].cells)] > 1))
    return not gaps and all(is_number(text) for column in weights for text in column.texts)


def _is_listed(table: Table, share: float) -> bool:
    """Return whether this share of the names after the first column open a row."""
    codes, _, places = table.rows.filled()
    listed = table.unify(codes[places > 0])
    opens = np.isin(listed[listed != EMPTY], table.unify(table[0].codes))
    return bool(opens.sum() >= share * len(opens))


def _is_adjlist(table: Table) -> bool:
    """Return whether every name opens exactly one line, in a way that weighted edges would not."""
    rows = table.rows
    if table[0].repeats or len(distinct(table[0].codes)) < len(rows) or not _is_listed(table, 1):
        return False
    lines = (rows.row(row).tolist() for row in range(len(rows)))
    return rows.counts.min() < rows.counts.max() or _is_mutual((u, rest) for u, *rest in lines)


def _is_groups(table: Table) -> bool:
    """Return whether these are lines of many lengths, of codes that open several lines each."""
    rows, first = table.rows, table[0]
    widths = Counter(rows.counts[:5000].tolist())
    coded = all(re.fullmatch(rb"[A-Za-z_-]*[0-9]\w*", word) for word in rows.words[:5000])
    metis_header = 2 <= rows.counts[0] <= 4 and rows.row(0)[:2].min() >= 0
    varied = len(widths) > 2 and max(widths.values()) < 0.9 * widths.total()
    recurring = overlap([first], [table[1]]) > 0 and len(first.names) < 0.8 * first.filled
    return varied and coded and recurring and not metis_header
