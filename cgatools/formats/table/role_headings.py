"""The evidence of headings that say what their columns are: ends, resources, people and items."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, permutations

from cgatools.formats.table.columns import (
    SHARED,
    Column,
    Table,
    combinations_in,
    looks_of,
    overlap,
    titles,
)
from cgatools.formats.table.reading import Field, Proposal, Reading
from cgatools.formats.table.relations import (
    MOST_PAIRED,
    draws_on,
    edges_among,
    identifier,
    in_order,
    kin,
    may_name,
    names_among,
    relate,
    side,
)
from cgatools.formats.table.spelling import find_split
from cgatools.formats.table.vocabulary import ASIDES, Role, are_ends, are_opposite


def named_ends(table: Table, columns: Sequence[Column] = ()) -> Proposal | None:
    """Two headings name the ends of an edge, as Source and Target or Home and Away do."""
    columns = columns or (table.data if len(table.data) > 1 else table.columns)
    pairs = list(permutations(columns[:MOST_PAIRED], 2))
    strong = [(a, b) for a, b in pairs if are_ends(a.heading, b.heading, strong=True)]
    weak = [(a, b) for a, b in pairs if are_ends(a.heading, b.heading, strong=False)]
    weak = [(a, b) for a, b in weak if a.heading.words not in (("a",), ("x",), ("first",))]
    described = [(a, b) for a, b in pairs if are_opposite(a.heading, b.heading)]
    ends = strong or weak or [(a, b) for a, b in described if may_name(a) and overlap([a], [b])]
    if not ends:
        return None
    tail, head = min(ends, key=lambda pair: sum(c.says(Role.LABELS) for c in pair))
    edges = edges_among(columns, tail, head)
    others = [column for column in columns if column not in (tail, head)]
    if strong or not (takes := who_takes_what(table, others)):
        return edges
    if tail.measures:
        return takes
    question = f"{titles([tail, head])} may be times; are they the edge?"
    return Proposal([*takes.readings, *edges.readings], question)


def resources(table: Table) -> Proposal | None:
    """Rows name what needs a teacher, a class and a room, or other things of several kinds."""
    key, *others = table.data
    needs = list(filter(_is_need, others))
    crowd = any(c.role == Role.PEOPLE and not _is_count(c) for c in table.data)
    kinds = len({column.heading.stem for column in [key, *needs] if column.heading.is_resource})
    if table.layout != "resources" and (crowd or kinds < 2 + key.heading.is_resource):
        return None
    # A title or a note is in the table for people to read, but an unknown column may be needed.
    unclear = [c for c in others if c not in needs and c.repeats and not _is_count(c)]
    if table.layout != "resources":
        if key.repeats and not key.merged:
            return _rows_or_keys(table, needs)
        unclear = [c for c in unclear if c.role is None and not (c.measures or c.marks)]
    known = Reading.of("resources", key, *needs)
    if not unclear or not needs:
        return Proposal([known if needs else Reading("resources")])
    every = Reading.of("resources", key, *in_order(*needs, *unclear))
    return Proposal([every, known], f"do rows clash when they have the same {titles(unclear)}?")


def _is_need(column: Column) -> bool:
    """Return whether it names a resource. There is a room 2.14, but "Staff FTE" is a measure."""
    measures = column.measures and (column.role == Role.STAFF or not column.numeric)
    return column.heading.is_resource and not (measures or _is_count(column))


def _rows_or_keys(table: Table, needs: list[Column]) -> Proposal:
    """Ask about a table of resources whose first column does not tell the rows apart."""
    key, *others = table.data
    names: list[Field] = [
        (c,) for c in others if c not in needs and c.role in (Role.ITEMS, Role.KEYS)
    ]
    names += [(key, *more) for size in (1, 2) for more in combinations(others[:8], size)]
    name = next((n for n in names if combinations_in(n) == len(key.cells)), (key, *needs))
    rows = Reading.of("resources", name, *(c for c in [key, *needs] if c.heading.is_resource))
    rival = who_takes_what(table) or twin_columns(table)
    readings = [rows, Reading.of("resources", key, *needs), *(rival.readings if rival else ())]
    return Proposal(readings, f"is each row to be colored, or each {key.title}?")


def who_takes_what(table: Table, columns: Sequence[Column] = ()) -> Proposal | None:
    """Headings name people, and items that they take."""
    columns = columns or table.data
    items = _having(columns, Role.ITEMS) or _having(columns, Role.CHOICES)
    if not items or not (people := _takers(columns, items)):
        return None
    if len(crowd := _family(people)) > 1 and len(_family(items)) == 1:
        return _explained(columns, "rosters", (_family(items)[0],), crowd)
    person = identifier(people, columns)
    # In a long table, what is the same on all of a student's rows describes the student.
    pool = _family([c for c in items if person[0].unique or not person[0].determines(c)] or items)
    if len(pool) == 1 == len(person):
        (item,), (taker,) = pool, person
        if _is_roster(columns, item, taker):
            return _explained(columns, "rosters", (item,), [taker])
        if item.unique and len(item.names) > 1 and _counts_for(taker, item):
            question = f"does {taker.title} say who, or only how many?"
            return Proposal([Reading.of("rosters", item, taker)], question)
    return _explained(columns, "enrolments", person, pool)


def _takers(columns: Sequence[Column], items: list[Column]) -> list[Column]:
    """Return the columns that say who takes the items. Exam 1 and Exam 2 alone are an edge."""
    people = _having(columns, Role.PEOPLE) or _having(columns, Role.STAFF)
    if len(_family(items)) == 2 and all(_counts_for(column, items[1]) for column in people):
        return []
    keys = [column for column in _having(columns, Role.KEYS) if not _is_alias(column, items[0])]
    return people or keys or [column for column in columns if column.looks.kind == "email"][:1]


def _counts_for(column: Column, item: Column) -> bool:
    return _is_count(column) and column.index > item.index


def _is_roster(columns: Sequence[Column], item: Column, taker: Column) -> bool:
    """Return whether an item stands once, and its takers below it, in one cell or in a row."""
    below = item.merged and taker.repeats and not taker.merged
    in_row = any(not c.heading.text and c.index > taker.index > item.index for c in columns)
    in_cell = item.unique and find_split(item, [taker]) and not find_split(taker, [item])
    return below or in_row or bool(in_cell)


def _explained(columns: Sequence[Column], layout: str, key: Field, pool: list[Column]) -> Proposal:
    """Return the reading if it explains every other column, and else ask about those left."""
    wide = key[0].unique and not key[0].merged
    others = [c for c in columns if c not in key and c not in pool]
    for column in others:
        if wide and _continues(column, pool):
            pool = list(in_order(*pool, column))
    reading = Reading.of(layout, key, *pool)
    left = [c for c in others if c not in pool and _could_matter(c, key, pool, wide)]
    if not left:
        return Proposal([reading])
    first = left[0]
    if first.role == Role.NEIGHBORS:
        owner = max((key[0], pool[0]), key=lambda column: overlap([first], [column]))
        lists = Reading.of("adjlist", owner, first)
        return Proposal([reading, lists], f"does {first.title} say what clashes?")
    more = Reading.of(layout, key, *in_order(*pool, *left))
    joined = Reading.of(layout, key, in_order(*pool, first))
    if len(pool) > 1 or (overlap(left, pool) and not pool[0].numeric):
        rivals = [more, reading]
    elif first.index < key[0].index < pool[0].index and key[0].numeric:  # Numbered in each class.
        rivals = [Reading.of(layout, (first, *key), *pool), reading, joined]
    else:
        rivals = [more if wide else joined, reading, Reading.of(layout, key, first)]
        if key[0].is_described_by(pool[0]):  # Nobody has two, so these are hardly the items.
            rivals.reverse()
    return Proposal(rivals, f"what is {titles(left)} to {titles(pool)}?")


def _continues(column: Column, pool: Sequence[Column]) -> bool:
    """Return whether a table with a row for each key goes on with more of the pool's names."""
    choice = column.role == Role.CHOICES and side(pool) == Role.ITEMS
    unheaded = column.index > pool[0].index and not column.heading.text
    shares = column.role in (None, pool[0].role) and not column.numeric and overlap([column], pool)
    return bool(choice or unheaded or shares) and column.looks.like(looks_of(pool))


def _could_matter(column: Column, key: Field, pool: Sequence[Column], wide: bool) -> bool:
    """Return whether leaving the column out could change the graph."""
    item, said = pool[0], column.heading
    if column.role == Role.NEIGHBORS:
        return overlap([column], [*key, item]) >= SHARED
    if not said.text and not wide:
        return False  # The row is longer than the header, and is refused.
    if column.constant or column.serial or column.measures or key[0].is_described_by(column):
        return False
    if column.role in ASIDES:
        return said.says("departments") and item.numeric and not item.determines(column)
    if side([column]) == side(pool) and said.exact and column.role != Role.STAFF:
        titled = said.noun == item.heading.noun and not kin(column, item)
        titled = titled and item.says(Role.KEYS) and item.determines(column)
        return not titled and not (len(pool) == 1 and _is_alias(column, item))
    if column.role not in (None, Role.KEYS) or column.marks or column.looks.kind == "email":
        return False
    if wide:
        return not column.role and column.index > item.index and column.looks.like(looks_of(pool))
    if overlap([column], pool) and not column.numeric:
        return True
    if len(pool) > 1 or item.determines(column):
        return False
    # It may be the rest of the item's name, or the item itself, unless it only labels the rows.
    beside = column.index == item.index + 1 and said.says(Role.KEYS)
    doubled = combinations_in([*key, item]) < combinations_in([*key, item, column])
    return beside or key[0].determines(item) or (column.repeats and (doubled or column.numeric))


def twin_columns(table: Table) -> Proposal | None:
    """Two headings differ only by a number, as Team 1 and Team 2, and no third column is alike."""
    columns = names_among(table.data)
    for pair in combinations(columns[:MOST_PAIRED], 2):
        if kin(*pair) and pair[0].role in (Role.ITEMS, Role.VERTICES, Role.KEYS):
            rest = [column for column in columns if column not in pair]
            if not any(kin(c, pair[0]) or (not c.numeric and overlap([c], pair)) for c in rest):
                return edges_among(table.data, *pair)
    return None


def neighbor_columns(table: Table) -> Proposal | None:
    """A heading says that its column lists neighbors, and another column has their names."""
    columns = names_among(table.data)
    if lists := [column for column in columns if column.role == Role.NEIGHBORS]:
        lists += [c for c in columns if not c.heading.text and c.index > lists[0].index]
        if keys := [c for c in columns if c not in lists and draws_on(lists[0], [c])]:
            return relate((keys[0],), lists)
    return None


def _having(columns: Sequence[Column], role: Role) -> list[Column]:
    """Return the columns of this role, without "Course leader" if there is "Course"."""
    found = [column for column in columns if column.role == role]
    return [column for column in found if column.heading.exact] or found


def _family(columns: Sequence[Column]) -> list[Column]:
    """Return the largest set whose headings differ only by number; on a tie, that of codes."""
    families = [[c for c in columns if c is first or kin(first, c)] for first in columns]
    return max(families, key=lambda family: (len(family), family[0].says(Role.KEYS)))


def _is_alias(column: Column, other: Column) -> bool:
    """Return whether two columns name the same things, as a code and a title do."""
    return other.is_described_by(column) and column.determines(other)


def _is_count(column: Column) -> bool:
    """Return whether a column of "Students" may say how many, and not who."""
    return column.heading.plural and column.numeric
