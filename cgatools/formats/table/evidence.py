"""The one decision about a table: the ordered list of evidence that proposes how to read it."""

from __future__ import annotations

from itertools import combinations

from cgatools.formats.table import (
    bare_rows,
    grids,
    name_headings,
    relations,
    role_headings,
    rule_columns,
    time_columns,
)
from cgatools.formats.table.cells import parts_of
from cgatools.formats.table.columns import Column, Table, overlap, titles
from cgatools.formats.table.reading import Field, Proposal, Reading, chosen_fields, weight_column
from cgatools.formats.table.relations import TAKES, side
from cgatools.formats.table.spelling import find_split
from cgatools.formats.table.vocabulary import SUBJECTS, Role, are_ends, folded
from cgatools.formats.weights import WEIGHT

NAMING = ("edges", "adjlist", *TAKES)
"""The layouts in which every field holds names."""


def _weighted(table: Table) -> Proposal | None:
    """The user has named the weights, so the rows are edges, unless the table is a grid."""
    hints = table.source.hints
    if hints.weights is None or table.layout not in (None, "edges"):
        return None
    headed = WEIGHT in map(folded, table.headings or ())
    if hints.weights == WEIGHT and not (headed or table.layout or hints.fields):
        if table.headings is None and grids.is_bare_matrix(table):
            return Proposal([Reading("matrix")])
        if table.headings is not None and (grid := grids.labelled_matrix(table)):
            return grid
    weights = weight_column(table)
    if hints.fields:
        return Proposal([Reading("edges", chosen_fields(table, hints.fields))])
    others = [column for column in table.data if column is not weights]
    if len(others) < 2:
        raise table.source.error("an edge needs two columns beside that of its weight", table.line)
    if table.headings is None:
        return Proposal([Reading.of("edges", *others[:2])])
    if found := role_headings.named_ends(table, others):
        return found
    pairs = list(combinations(others[: relations.MOST_PAIRED], 2))
    alike = [(a, b) for a, b in pairs if overlap([a], [b]) and not (a.measures or b.measures)]
    if (
        not table.layout
        and any({side([a]), side([b])} == {Role.PEOPLE, Role.ITEMS} for a, b in pairs)
        and not alike
    ):
        return None  # Who takes what, which has weights of its own.
    readings = [Reading.of("edges", *pair) for pair in alike or pairs]
    return Proposal(
        readings, "which two columns are the ends of an edge?" if readings[1:] else None
    )


def _told_fields(table: Table) -> Proposal | None:
    """The user has named the fields, and perhaps the layout."""
    hints, layout = table.source.hints, table.layout
    if hints.fields is None:
        return None
    fields = chosen_fields(table, hints.fields)
    if layout == "matrix":
        raise table.source.error("a matrix is read whole, so --fields does not apply")
    if len(fields) < 2 and layout != "groups" and not hints.split:
        raise table.source.error("--fields needs two columns or more, unless the format is groups")
    if layout == "enrolments" and list(map(side, fields)) == [Role.ITEMS, Role.PEOPLE]:
        layout = "rosters"
    if layout or hints.of_matrix or len(fields) < 2:
        return Proposal([Reading(layout or "edges", fields)])
    return _layout_of(table, fields)


def _layout_of(table: Table, fields: list[Field]) -> Proposal:
    key, pool = fields[0], [field[0] for field in fields[1:]]
    a, b = key[0].heading, pool[0].heading
    ends = any(are_ends(*pair, strong) for pair in ((a, b), (b, a)) for strong in (True, False))
    if len(fields) == 2 and (ends or table.source.hints.format == "edgelist"):
        return Proposal([Reading("edges", fields)])
    if len(pool) > 1 and (ticks := name_headings.tick_sheet(table, [*key, *pool])):
        return ticks
    if len({column.heading.stem for column in pool if column.heading.is_resource}) > 1:
        return Proposal([Reading("resources", fields)])
    found = relations.relate(key, pool)
    whole = [
        r._replace(fields=fields) if len(r.fields) == len(fields) else r for r in found.readings
    ]
    return found._replace(readings=whole)


def _told_layout(table: Table) -> Proposal | None:
    """The user has named a layout that is read whole, or the table has no header to go by."""
    layout, (first, second) = table.layout, table.first_two
    if layout is None or (table.headings is not None and layout != "matrix"):
        return None
    if layout == "edges":
        return Proposal([Reading.of(layout, first, second)])
    long = first.repeats and layout in TAKES and table.width > second.index + 1
    if long and table.rows.counts.min() == table.width:
        readings = [Reading.of(layout, first, second), Reading.of(layout, *table.columns)]
        return Proposal(readings, "do all the columns after the first hold names of one kind?")
    return Proposal([Reading(layout)])


def _intervals(table: Table) -> Proposal | None:
    """Rows have a start and an end, and the other columns do not make a graph of their own."""
    found = time_columns.propose(table)
    if found is None or table.layout or table.headings is None or table.source.hints.fields:
        return found
    times = [column for column in found.readings[0].columns if column.measures or column.numeric]
    if (rival := _graph_among(table, [c for c in table.data if c not in times])) is None:
        return found
    key, *pool = columns = rival.readings[0].columns
    taken = Role.PEOPLE in (key.role, pool[0].role) or _are_listed(key, pool)
    exams = taken and Role.ITEMS in (side([key]), side(pool))
    if exams or are_ends(key.heading, pool[0].heading, strong=True):
        return rival  # These are the times of the students' exams, or of the edges.
    question = f"do the rows clash when they overlap, or do {titles(columns)} hold the graph?"
    return Proposal([found.readings[0], *rival.readings], question)


def _graph_among(table: Table, columns: list[Column]) -> Proposal | None:
    """Return how these columns could make a graph: they list names, or both have theirs twice."""
    if len(columns) < 2:
        return None
    headed = role_headings.who_takes_what(table, columns) or role_headings.named_ends(
        table, columns
    )
    key, *pool = headed.readings[0].columns if headed else relations.names_among(columns)[:2]
    if key.repeats and pool[0].repeats:
        return headed or relations.relate((key,), pool)
    return headed if _are_listed(key, pool) else None


def _are_listed(key: Column, pool: list[Column]) -> bool:
    return len(pool) > 1 or find_split(key, pool) is not None


def _matches(table: Table) -> Proposal | None:
    """One column holds both sides of each match, as in "Rovers vs United"."""
    for column in table.data[:20] if table.rows.delimiter and table.rows.words else ():
        sides = [parts_of(text, "vs") for text in column.texts]
        recur = len({name for pair in sides for name in pair}) < 2 * len(sides)
        if recur and {*map(len, sides)} == {2} and " v" in column.texts[0].lower():
            return Proposal([Reading("edges", [(column,)], split="vs")])
    return None


def _empty_column(table: Table) -> Proposal | None:
    """Refuse a table whose people or items are missing, rather than color something else."""
    empty = [c for c in table.columns if c.heading.text and not c.filled]
    present = {None, *(side([column]) for column in table.data)}
    lost = [c for c in empty if len(table.data) < 2 or side([c]) not in present]
    if len(table.data) < 2 or lost:
        cause = f"column {titles(lost)} is empty" if lost else "there is only one column"
        raise table.source.error(f"{cause}, so nothing clashes", table.line)
    return None


EVIDENCE = (
    rule_columns.propose,
    bare_rows.python_lists,
    _weighted,
    _intervals,
    _told_fields,
    grids.any_matrix,
    _told_layout,
    _matches,
    bare_rows.headerless,
    grids.labelled_matrix,
    role_headings.named_ends,
    name_headings.lists_below,
    name_headings.tick_sheet,
    _empty_column,
    role_headings.resources,
    role_headings.who_takes_what,
    role_headings.twin_columns,
    role_headings.neighbor_columns,
    relations.shared_names,
)
"""The first to recognize the table decides. It asks, unless its reading explains the table."""


def propose(table: Table) -> Proposal:
    """Return how to read the table: one reading, or a question and the readings to offer."""
    found = next(proposal for evidence in EVIDENCE if (proposal := evidence(table)))
    if table.wanted is not None or table.lists is not None:
        return found
    if table.layout is None:
        return _rows_as_edges(table, _without_measures(table, _or_intervals(table, found)))
    return found if table.source.hints.fields else _in_layout(table, found, table.layout)


def _in_layout(table: Table, found: Proposal, layout: str) -> Proposal:
    """Return the columns to read in a layout that the user has named."""
    best, sure = found.readings[0], not found.question and not found.warning
    if fitting := [r for r in found.readings if r.layout == layout and not r.transpose]:
        answered = len(fitting) == 1 < len(found.readings)
        return Proposal(fitting, None if answered else found.question)
    if sure and layout in TAKES and best.layout in (*TAKES, "ticks"):
        return found  # The headings say which way round it is.
    if layout == "edges":
        return Proposal([Reading.of(layout, *best.fields[:2] or table.first_two)])
    if layout == "groups" and best.layout == "enrolments":
        return Proposal([Reading(layout, best.fields[1:]) if best.columns[0].unique else best])
    keep = layout not in ("ticks", "resources") and not found.question
    return Proposal([Reading(layout, best.fields if keep else ())])


def _or_intervals(table: Table, found: Proposal) -> Proposal:
    """Offer intervals too, where each row has a name and then just two numbers that ascend."""
    if not found.question or len(table.data) < 3 or found.readings[0].layout == "intervals":
        return found
    name, start, end, *others = table.data
    if name.repeats or not start.ascends_to(end) or (others and others[0].looks.like(end.looks)):
        return found
    return found._replace(readings=[Reading.of("intervals", name, start, end), *found.readings])


def _without_measures(table: Table, found: Proposal) -> Proposal:
    """Ask before times, dates or measurements are taken for names, unless a heading says so."""
    best = found.readings[0]
    if found.question or table.source.hints.fields or best.layout not in NAMING:
        return found
    odd = [column for column in best.columns if column.measures and column.role not in SUBJECTS]
    if not odd or are_ends(best.columns[0].heading, best.columns[-1].heading, strong=True):
        return found
    what = "times" if odd[0].looks.kind == "time" else "measurements"
    return Proposal([best], f"are the {what} in column {titles(odd)} names?")


def _rows_as_edges(table: Table, found: Proposal) -> Proposal:
    """Under ``--items edges``, rows of a teacher and a class are the edges to color."""
    best = found.readings[0]
    if table.source.hints.items != "edges" or best.layout not in TAKES or len(best.fields) != 2:
        return found
    if any(reading.fields != best.fields for reading in found.readings):
        return found
    key, other = sorted(best.fields, key=lambda field: field[0].index)
    if find_split(key[0], other) or key[0].merged:
        return Proposal([Reading("adjlist", [key, other])])
    apart = side(key) != side(other) and overlap(key, other) > 0
    return Proposal([Reading("edges", [key, other], qualified=apart)])
