"""What rows are when no header says: those of a file, or a program's lists."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cgatools.errors import counted, excerpt
from cgatools.formats.containers import is_list
from cgatools.formats.matrices import is_adjacency
from cgatools.formats.rows import EMPTY, first_true, is_number
from cgatools.formats.table.columns import Column, Table, distinct, overlap
from cgatools.formats.table.grids import MOST_LOOKED_AT, is_bare_matrix
from cgatools.formats.table.reading import Proposal, Reading
from cgatools.formats.table.relations import TAKES, relate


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
