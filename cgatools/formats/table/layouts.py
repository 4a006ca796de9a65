"""A plain reader for each layout that lists names. It takes a Reading, and guesses nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cgatools.arrays import Flags, Ints
from cgatools.errors import counted, excerpt
from cgatools.formats.clashes import clash_graph
from cgatools.formats.names import number_vertices
from cgatools.formats.rows import EMPTY, first_true
from cgatools.formats.source import Parsed, build
from cgatools.formats.table.cells import BLANKS, PLACEHOLDERS, is_ticked, parts_of
from cgatools.formats.table.columns import Column, Table, distinct, filled_down
from cgatools.formats.table.reading import Field, Reading, weight_column
from cgatools.formats.table.vocabulary import (
    CELL_WORDS,
    ITEM,
    PERSON,
    PERSONS,
    Noun,
    Role,
    heading,
    noun_of,
)
from cgatools.formats.weights import weighed
from cgatools.graph.limits import check_size
from cgatools.graph.names import Name
from cgatools.problem.background import Background


class Entries(NamedTuple):
    """Names, row by row, and the row of each."""

    codes: Ints
    rows: Ints

    def where(self, kept: Flags) -> Entries:
        return Entries(self.codes[kept], self.rows[kept])


class Takers(NamedTuple):
    """Those who take or need the items, what they are called, and whose each entry is."""

    names: Sequence[Name]
    noun: Noun
    owners: Ints


def field_codes(table: Table, field: Field, prefix: str = "") -> Ints:
    """Return each row's name in this field, joining the cells of several columns."""
    if len(field) == 1 and not prefix:
        return field[0].codes
    grid = np.column_stack([column.codes for column in field])
    cells, places = np.unique(grid, axis=0, return_inverse=True)
    names = (" ".join(filter(None, map(table.text, row))) for row in cells.tolist())
    coded = [table.code(f"{prefix} {name}" if name else "") for name in names]
    codes: Ints = np.array(coded, np.int32)[places.ravel()]
    return codes


def key_and_pool(table: Table, reading: Reading) -> tuple[Field, Sequence[Field]]:
    """Return what each row is about, if anything, and the fields that list names for it."""
    if reading.layout == "groups" or (reading.layout == "edges" and len(reading.fields) == 1):
        return (), reading.fields
    return reading.fields[0] if reading.fields else (table[0],), reading.fields[1:]


def entries_of(table: Table, reading: Reading, fields: Sequence[Field] | None = None) -> Entries:
    """Return the names that the rows list, or those in these fields."""
    key, pool = key_and_pool(table, reading)
    if fields := fields or pool:
        grid = np.column_stack([field_codes(table, field) for field in fields])
        rows, places = np.nonzero(grid != EMPTY)
        entries = Entries(grid[rows, places], rows.astype(np.int32))
    else:
        codes, owners, columns = table.rows.filled()
        entries = Entries(codes, owners).where(columns >= len(key))
    if reading.split:
        entries = _split(table, entries, reading.split)
    return entries.where(~_is_missing(table, reading, entries.codes))


def _is_missing(table: Table, reading: Reading, codes: Ints) -> Flags:
    return np.isin(codes, [table.code(word) for word in reading.missing])


def _split(table: Table, entries: Entries, separators: str) -> Entries:
    cells, places = np.unique(entries.codes, return_inverse=True)
    lists = [[t] if t in PLACEHOLDERS else parts_of(t, separators) for t in table.texts(cells)]
    sizes = np.array([len(parts) for parts in lists], np.int64)
    codes = np.array([table.code(part) for parts in lists for part in parts], np.int32)
    counts = sizes[places]
    firsts = np.repeat((sizes.cumsum() - sizes)[places] - (counts.cumsum() - counts), counts)
    return Entries(codes[firsts + np.arange(len(firsts))], np.repeat(entries.rows, counts))


def row_keys(table: Table, field: Field, used: Ints, what: str) -> Ints:
    """Return whom or what each row is about. Under a merged cell, that is the name above."""
    rows, keys, gaps = table.rows, field_codes(table, field), table.source.hints.missing
    blanks = {*(BLANKS if gaps is None else gaps), *CELL_WORDS["dittos"], ""}
    empty = rows.among(keys, [place for place, text in enumerate(rows.texts) if text in blanks])
    named = np.where(empty, np.int32(EMPTY), keys)
    if (at := first_true(empty[used])) < 0:
        return named
    row, repeats = int(used[at]), len(distinct(named)) < np.count_nonzero(~empty)
    if empty[0] or repeats or table.text(int(keys[row])) in BLANKS:
        raise rows.error(row, f"this row has no {what}; fill it in")
    table.source.warn(
        f"an empty cell is taken as the {what} above it, as if merged", rows.line(row)
    )
    return filled_down(named)


def ends_of(table: Table, reading: Reading) -> Ints:
    """Return the two ends of each row's edge, side by side."""
    rows, fields = table.rows, reading.fields
    if len(fields) == 1 and reading.split:
        sides = entries_of(table, reading)
        if (at := first_true(np.bincount(sides.rows)[sides.rows] != 2)) >= 0:
            raise rows.unexpected(int(sides.rows[at]), "the two sides of a match")
        return sides.codes.reshape(-1, 2)
    if len(fields) != 2:
        raise table.source.error(f"an edge has two ends, but --fields names {len(fields)}")
    if rows.width == 2 and fields == [(table[0],), (table[1],)] and not reading.qualified:
        return rows.codes.reshape(-1, 2)
    return np.column_stack([field_codes(table, f, f[0].title * reading.qualified) for f in fields])


def read_edges(table: Table, reading: Reading) -> Parsed:
    """Read an edge on each row. A row with one name is a vertex with no edge."""
    if reading.split and len(reading.fields) == 2:
        return read_adjlist(table, reading)
    check_size(0, len(table.rows) // 2, table.source.file)
    cells = ends_of(table, reading)
    if reading.missing:
        cells = np.where(_is_missing(table, reading, cells), np.int32(EMPTY), cells)
    codes, count = cells.ravel(), cells.size
    edges: Flags | slice = slice(None)
    if (codes == EMPTY).any():
        filled = cells != EMPTY
        edges = whole = filled.all(axis=1)
        _check_lone_names(table, whole, filled.any(axis=1) & ~whole)
        codes = np.concatenate((cells[whole].ravel(), cells[filled & ~whole[:, None]]))
        count = 2 * int(whole.sum())
    names, vertices = number_vertices(table.rows, codes)
    parsed = build(len(names), vertices[0:count:2], vertices[1:count:2], names)
    if (weights := weight_column(table)) is None:
        return parsed._replace(unread_weights=_unread_weights(table, reading))
    if weights in reading.columns:
        raise table.source.error(f"column {weights.title} cannot be both an end and the weight")
    name, rows = table.source.hints.weights, table.rows
    listings = (({name: text or ""}, line) for text, line in rows.listings(weights.index, edges))
    return weighed(table.source, parsed, listings, delimiter=rows.delimiter)


def _unread_weights(table: Table, reading: Reading) -> str | None:
    """Return what to call the numbers that are headed as weights, or else follow the ends."""
    headed = [column for column in table.columns if column.role == Role.WEIGHTS]
    spare = [*headed, *table.columns[reading.columns[-1].index :][1:2]]
    return next((c.field for c in spare if c not in reading.columns and c.numeric), None)


def _check_lone_names(table: Table, whole: Flags, lone: Flags) -> None:
    rows, source = table.rows, table.source
    if rows.delimiter and lone.any():
        cause = "a row with one name is taken as a vertex, with no edge"
        source.warn(cause, rows.line(first_true(lone)))
    if not rows.delimiter and lone[-1] and not rows.text.endswith(b"\n"):
        source.warn("the last line has one vertex; is it cut off?", rows.line(-1))
    meant = table.headings or source.hints.format or rows.text.startswith(b"#")
    if not whole.any() and not meant:
        raise rows.unexpected(0, "an edge, or a graph in a known format")


def read_adjlist(table: Table, reading: Reading) -> Parsed:
    """Read a vertex, then its neighbors."""
    neighbors = entries_of(table, reading)
    check_size(0, len(neighbors.codes) // 2, table.source.file)
    keys = row_keys(table, key_and_pool(table, reading)[0], neighbors.rows, "vertex")
    codes = np.concatenate((keys[neighbors.rows], neighbors.codes, keys[keys != EMPTY]))
    names, vertices = number_vertices(table.rows, codes)
    count = len(neighbors.codes)
    return build(len(names), vertices[:count], vertices[count : 2 * count], names)


def read_enrolments(table: Table, reading: Reading) -> Parsed:
    """Read a person, then what they take."""
    key, pool = key_and_pool(table, reading)
    person, items = _noun(key, PERSON), entries_of(table, reading)
    keys = row_keys(table, key, items.rows, person[0])
    named = keys != EMPTY
    people, places = number_vertices(table.rows, keys[named])
    takers = Takers(people, person, places[named.cumsum()[items.rows] - 1])
    return _clashes(table, reading, items, _noun([field[0] for field in pool], ITEM), takers)


def read_rosters(table: Table, reading: Reading) -> Parsed:
    """Read an item, then those who take it."""
    key, pool = key_and_pool(table, reading)
    listed = entries_of(table, reading)
    people, owners = number_vertices(table.rows, listed.codes)
    takers = Takers(people, _noun([field[0] for field in pool], PERSON), owners)
    return _clashing_rows(table, reading, key, listed.rows, takers)


def read_resources(table: Table, reading: Reading) -> Parsed:
    """Read an item, then what it needs. Each column has names of its own."""
    key, *pool = reading.fields or [(column,) for column in table.data]
    if not pool:
        raise table.source.error("a table of resources needs a column for each kind", table.line)
    needs, owners = [entries_of(table, reading, [field]) for field in pool], []
    resources: list[Name] = []
    for field, entries in zip(pool, needs, strict=True):
        names, places = number_vertices(table.rows, entries.codes)
        owners.append(places + np.int32(len(resources)))
        resources += [f"{field[0].title} {name}" for name in names]
    kinds = ", ".join(field[0].title for field in pool[:8])
    noun = f"resource ({kinds})", f"resources ({kinds})"
    takers = Takers(resources, noun, np.concatenate(owners))
    return _clashing_rows(table, reading, key, np.concatenate([e.rows for e in needs]), takers)


def _clashing_rows(
    table: Table, reading: Reading, key: Field, rows: Ints, takers: Takers
) -> Parsed:
    """Return the graph of the items that open the rows. ``rows`` holds each entry's."""
    noun = _noun(key, ITEM)
    keys = row_keys(table, key, rows, noun[0])
    return _clashes(table, reading, Entries(keys[rows], rows), noun, takers, keys)


def read_groups(table: Table, reading: Reading) -> Parsed:
    """Read rows of items that all clash."""
    items, toronto = entries_of(table, reading), table.source.suffix == ".stu"
    noun = ("exam", "exams") if toronto else _noun(reading.columns, ITEM)
    person = ("student", "students") if toronto else ("group", "groups")
    takers = Takers(range(1, len(table.rows) + 1), person, items.rows)
    return _clashes(table, reading, items, noun, takers)


def tick_columns(table: Table, reading: Reading) -> tuple[Field, list[Column]]:
    """Return what names the people of a tick sheet, if anything does, and the items' columns."""
    key, *pool = reading.fields or [(column,) for column in table.columns]
    if key[0].marks and key[0].filled and len(pool) > 1:
        key, pool = (), [key, *pool]
    if not pool:
        raise table.source.error("a tick sheet needs a column for each item", table.line)
    return key, [field[0] for field in pool]


def ticked(table: Table, reading: Reading, grid: Ints) -> Flags:
    """Return which cells hold neither a mark for no, nor 0, nor what the reading leaves out."""
    codes = distinct(grid[grid < EMPTY]).tolist()
    unticked = [code for code in codes if is_ticked(table.text(code)) is False]
    return ~(np.isin(grid, [EMPTY, 0, *unticked]) | _is_missing(table, reading, grid))


def read_ticks(table: Table, reading: Reading) -> Parsed:
    """Read a row for each person and a column for each item, named by its heading."""
    key, pool = tick_columns(table, reading)
    grid = np.column_stack([column.codes for column in pool])
    ticks, last = ticked(table, reading, grid), np.maximum(table.unify(grid[-1]), 0)
    if len(grid) > 2 and last.max() > 1 and (ticks[:-1].sum(axis=0) == last).all():
        table.source.note("skipped as a total", table.rows.line(-1))  # Whatever it is called.
        ticks = ticks[:-1]
    rows, places = np.array(ticks.nonzero(), np.int32)
    names = np.array([table.code(c.heading.text or str(c.index + 1)) for c in pool], np.int32)
    # A corner such as "Student / Exam" names the rows first.
    corner = heading(key[0].heading.words[0] if key and key[0].heading.words else "")
    person = noun_of(corner) if corner.role in PERSONS else None
    people: Sequence[Name] = range(1, len(ticks) + 1)
    owners = rows
    if key and key[0].repeats:
        people, owners = number_vertices(table.rows, row_keys(table, key, rows, "person")[rows])
    elif key:
        people = table.texts(field_codes(table, key)[: len(ticks)])
    takers = Takers(people, person or PERSON, owners)
    return _clashes(table, reading, Entries(names[places], rows), ITEM, takers, names)


def _noun(columns: Sequence[Column], default: Noun) -> Noun:
    """Return what the user calls the things in these columns."""
    said = columns[0].heading if columns else heading("")
    if known := noun_of(said):
        return known
    if not said.words or said.noun in PERSON or said.role == Role.KEYS:
        return default
    title = columns[0].title.rstrip("0123456789 _.") if len(columns) > 1 else columns[0].title
    return f"{default[0]} ({title})", f"{default[1]} ({title})"


def _clashes(
    table: Table,
    reading: Reading,
    items: Entries,
    noun: Noun,
    takers: Takers,
    listed: Ints | None = None,
) -> Parsed:
    """Return the graph of the items that share an owner. ``listed`` ones need have none."""
    codes = items.codes if listed is None else np.concatenate((items.codes, distinct(listed)))
    names, vertices = number_vertices(table.rows, codes)
    taken, rows, (people, person, owners) = vertices[: len(items.codes)], table.rows, takers
    graph, enrolments = clash_graph(
        table.source, names, taken, owners, people, lambda i: rows.line(items.rows[i])
    )
    who, (one, several) = counted(len(people), *person), (word.partition(" ")[0] for word in person)
    enrolments = enrolments._replace(noun=(one, several), are_people=reading.layout != "resources")
    if not graph.n:
        raise table.source.error(f"no {noun[0]} is named in any row", table.line)
    if graph.n > 1 and not graph.m:
        table.source.warn(f"no two {noun[1]} clash; are the columns right? See --fields")
    example = f" (such as {excerpt(graph.names[0])})" * (noun == ITEM)
    sizes = f"{counted(graph.n, *noun)}{example}, {who}, {counted(graph.m, 'clash')}"
    background = Background(noun[1].partition(" ")[0], enrolments)
    return Parsed(graph, told=f"{reading.layout}: {sizes}", background=background)
