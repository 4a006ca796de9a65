"""What columns are to each other, by their headings and by the names that they share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, permutations

import numpy as np

from cgatools.formats.rows import EMPTY
from cgatools.formats.table.columns import (
    SHARED,
    Column,
    Table,
    combinations_in,
    looks_of,
    names_in,
    overlap,
    titles,
)
from cgatools.formats.table.lists import Split, find_split, parts_of
from cgatools.formats.table.reading import Field, Proposal, Reading
from cgatools.formats.table.vocabulary import ASIDES, Role, are_ends, are_kin, are_opposite

ENOUGH_ROWS = 6
"""A list of so many clashes would hardly keep its two columns apart by chance."""
CROWD = 4
"""People outnumber what they take by at least this factor, where that is the only evidence."""
MOST_PAIRED = 40
"""Of the columns among which the two ends of an edge are sought."""


def side(columns: Sequence[Column]) -> Role | None:
    """Return whether the headings call these people, items or neighbors."""
    same = {Role.STAFF: Role.PEOPLE, Role.CHOICES: Role.ITEMS}
    roles = (same.get(column.role, column.role) for column in columns if column.role)
    return next((r for r in roles if r in (Role.PEOPLE, Role.ITEMS, Role.NEIGHBORS)), None)


def opposite(role: Role | None) -> Role | None:
    return {Role.PEOPLE: Role.ITEMS, Role.ITEMS: Role.PEOPLE}.get(role) if role else None


def _kin(a: Column, b: Column) -> bool:
    return are_kin(a.heading, b.heading)


def _having(columns: Sequence[Column], role: Role) -> list[Column]:
    """Return the columns of this role, without "Course leader" if there is "Course"."""
    found = [column for column in columns if column.role == role]
    return [column for column in found if column.heading.exact] or found


def _family(columns: Sequence[Column]) -> list[Column]:
    """Return the largest set whose headings differ only by number; on a tie, that of codes."""
    families = [[c for c in columns if c is first or _kin(first, c)] for first in columns]
    return max(families, key=lambda family: (len(family), family[0].says(Role.KEYS)))


def _is_alias(column: Column, other: Column) -> bool:
    """Return whether two columns name the same things, as a code and a title do."""
    return other.is_described_by(column) and column.determines(other)


def _is_count(column: Column) -> bool:
    """Return whether a column of "Students" may say how many, and not who."""
    return column.heading.plural and column.numeric


def identifier(columns: Sequence[Column], others: Sequence[Column] = ()) -> Field:
    """Return what tells people apart: a number if there is one, else all parts of the name."""
    best = max(columns, key=lambda c: (c.says(Role.KEYS) and not c.serial, len(c.names)))
    parts = [c for c in dict.fromkeys([*columns, *others]) if c.role in (best.role, Role.KEYS)]
    names = [c for c in parts if c.says(Role.LABELS, Role.NAME_PARTS)]
    numbers = [c for c in parts if c not in names and not c.serial and c.determines(best)]
    if best in names or not best.says(Role.KEYS):
        # Two students may share a name. A number on each row alone is no student's number.
        for number in numbers:
            rows_only = not number.repeats and len(best.names) < 0.8 * len(number.names)
            if number.says(Role.KEYS) and number.filled >= best.filled and not rows_only:
                return (number,)
    whole = best in names and any(c.says(Role.NAME_PARTS) for c in names)
    return tuple(names) if whole else (best,)


def named_ends(table: Table, columns: Sequence[Column] = ()) -> Proposal | None:
    """Two headings name the ends of an edge, as Source and Target or Home and Away do."""
    columns = columns or (table.data if len(table.data) > 1 else table.columns)
    pairs = list(permutations(columns[:MOST_PAIRED], 2))
    strong = [(a, b) for a, b in pairs if are_ends(a.heading, b.heading, strong=True)]
    weak = [(a, b) for a, b in pairs if are_ends(a.heading, b.heading, strong=False)]
    weak = [(a, b) for a, b in weak if a.heading.words not in (("a",), ("x",), ("first",))]
    described = [(a, b) for a, b in pairs if are_opposite(a.heading, b.heading)]
    ends = strong or weak or [(a, b) for a, b in described if _may_name(a) and overlap([a], [b])]
    if not ends:
        return None
    tail, head = min(ends, key=lambda pair: sum(c.says(Role.LABELS) for c in pair))
    edges = _edges_among(columns, tail, head)
    others = [column for column in columns if column not in (tail, head)]
    if strong or not (takes := who_takes_what(table, others)):
        return edges
    if tail.measures:
        return takes
    question = f"{titles([tail, head])} may be times; are they the edge?"
    return Proposal([*takes.readings, *edges.readings], question)


def _may_name(column: Column) -> bool:
    return not column.measures and column.role != Role.WEIGHTS


def _edges_among(columns: Sequence[Column], tail: Column, head: Column) -> Proposal:
    """Return the edge, or ask if another pair of columns says more of its ends."""
    rest = [c for c in columns[:MOST_PAIRED] if c not in (tail, head)]
    pairs = [(a, b) for a, b in permutations(rest, 2) if are_opposite(a.heading, b.heading)]
    pairs += [(a, b) for a, b in combinations(rest, 2) if _kin(a, b)]
    for a, b in pairs:
        if _may_name(a) and not (tail.determines(a) and head.determines(b)):
            joined = [tuple(sorted(end, key=lambda c: c.index)) for end in ((tail, a), (head, b))]
            readings = [Reading.of("edges", tail, head), Reading.of("edges", a, b)]
            question = f"what are {titles([a, b])} to {titles([tail, head])}?"
            return Proposal([Reading("edges", joined), *readings], question)
    return _as_edges(tail, head)


def _as_edges(tail: Column, head: Column) -> Proposal:
    """Return how to read two columns of vertices, of which the second may hold lists."""
    edges, lists = Reading.of("edges", tail, head), Reading.of("adjlist", tail, head)
    if (split := find_split(tail, [head])) and split.among_keys:
        return Proposal([lists])
    headed = tail.table.headings and tail.table.rows.delimiter
    if headed and tail.merged and (head.cells[tail.cells == EMPTY] != EMPTY).any():
        return Proposal([lists, edges], f"is an empty {tail.title} the one above it?")
    return Proposal([edges])


def resources(table: Table) -> Proposal | None:
    """Rows name what needs a teacher, a class and a room, or other things of several kinds."""
    key, *others = table.data
    needs = [c for c in others if c.heading.is_resource and not _is_count(c) and not c.measures]
    crowd = any(c.role == Role.PEOPLE and not _is_count(c) for c in table.data)
    kinds = len({column.heading.stem for column in [key, *needs] if column.heading.is_resource})
    if table.layout != "resources" and (crowd or kinds < 2 + key.heading.is_resource):
        return None
    # A title or a note is in the table for people to read, but an unknown column may be needed.
    unclear = [c for c in others if c not in needs and c.repeats and not _is_count(c)]
    if table.layout != "resources":
        unclear = [c for c in unclear if c.role is None and not (c.measures or c.marks)]
    every = Reading.of("resources", key, *(c for c in others if c in needs or c in unclear))
    known = Reading.of("resources", key, *needs)
    if key.repeats and not key.merged and table.layout != "resources":
        rows = len(key.cells)
        names = [(key, *more) for size in (1, 2) for more in combinations(others[:8], size)]
        name = next((n for n in names if combinations_in(n) == rows), (key, *needs))
        each = [(c,) for c in [key, *needs] if c.heading.is_resource]
        takes = who_takes_what(table)
        readings = [Reading("resources", [name, *each]), known, *(takes.readings if takes else ())]
        return Proposal(readings, f"is each row to be colored, or each {key.title}?")
    if not unclear or not needs:
        return Proposal([known if needs else Reading("resources")])
    return Proposal([every, known], f"do rows clash when they have the same {titles(unclear)}?")


def who_takes_what(table: Table, columns: Sequence[Column] = ()) -> Proposal | None:
    """Headings name people, and items that they take."""
    columns = columns or table.data
    people = _having(columns, Role.PEOPLE) or _having(columns, Role.STAFF)
    items = _having(columns, Role.ITEMS) or _having(columns, Role.CHOICES)
    if (
        len(items) == 2
        and _kin(*items)
        and all(_is_count(c) and c.index > items[1].index for c in people)
    ):
        return None
    if items and not people and len(_family(items)) != 2:
        people = [c for c in _having(columns, Role.KEYS) if not _is_alias(c, items[0])]
        people = people or [column for column in columns if column.looks.kind == "email"][:1]
    if not (people and items):
        return None
    if len(crowd := _family(people)) > 1 and len(_family(items)) == 1:
        return _explained(columns, "rosters", (_family(items)[0],), crowd)
    person = identifier(people, columns)
    # In a long table, what is the same on all of a student's rows describes the student.
    varying = [c for c in items if person[0].unique or not person[0].determines(c)]
    pool = _family(varying or items)
    if len(pool) == 1 == len(person):
        (item,), (taker,) = pool, person
        beyond = any(not c.heading.text and c.index > taker.index > item.index for c in columns)
        listed = item.unique and find_split(item, person) and not find_split(taker, pool)
        if (item.merged and not taker.merged and taker.repeats) or listed or beyond:
            return _explained(columns, "rosters", (item,), [taker])
        if item.unique and _is_count(taker) and taker.index > item.index and len(item.names) > 1:
            question = f"does {taker.title} say who, or only how many?"
            return Proposal([Reading.of("rosters", item, taker)], question)
    return _explained(columns, "enrolments", person, pool)


def _explained(columns: Sequence[Column], layout: str, key: Field, pool: list[Column]) -> Proposal:
    """Return the reading if it explains every other column, and else ask about those left."""
    wide, looks = key[0].unique and not key[0].merged, looks_of(pool)
    others = [c for c in columns if c not in key and c not in pool]
    for column in others if wide else ():  # A row for each key may go on with more of its pool.
        free = column.role is None or side([column]) == side(pool) != column.role == Role.CHOICES
        further = column.role == Role.CHOICES or (
            column.index > pool[0].index and not column.heading.text
        )
        shares = overlap([column], pool) > 0 and not column.numeric
        if (
            (free or column.role == pool[0].role)
            and column.looks.like(looks)
            and (shares or further)
        ):
            pool = sorted([*pool, column], key=lambda c: c.index)
    fields = [(column,) for column in pool]
    reading = Reading(layout, [key, *fields])
    left = [c for c in others if c not in pool and _could_matter(c, key, pool, wide)]
    if not left:
        return Proposal([reading])
    first = left[0]
    if first.role == Role.NEIGHBORS:
        owner = max((key[0], pool[0]), key=lambda column: overlap([first], [column]))
        return Proposal(
            [reading, Reading.of("adjlist", owner, first)], f"does {first.title} say what clashes?"
        )
    more = Reading(layout, [key, *((c,) for c in sorted([*pool, *left], key=lambda c: c.index))])
    joined = tuple(sorted([*pool, first], key=lambda column: column.index))
    if len(pool) > 1 or (overlap(left, pool) and not pool[0].numeric):
        rivals = [more, reading]
    elif first.index < key[0].index < pool[0].index and key[0].numeric:  # Numbered in each class.
        rivals = [
            Reading(layout, [(first, *key), *fields]),
            reading,
            Reading(layout, [key, joined]),
        ]
    else:
        instead = Reading(layout, [key, (first,)])
        rivals = [more if wide else Reading(layout, [key, joined]), reading, instead]
        if key[0].is_described_by(pool[0]):  # Nobody has two, so these are hardly the items.
            rivals.reverse()
    return Proposal(rivals, f"what is {titles(left)} to {titles(pool)}?")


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
        titled = said.noun == item.heading.noun and not _kin(column, item)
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


def relate(key: Field, pool: Sequence[Column]) -> Proposal:
    """Return how to read a key and the columns that go with it."""
    first, fields = key[0], [key, *((column,) for column in pool)]
    ours, theirs = side(key), side(pool)
    if theirs == Role.NEIGHBORS:
        return Proposal([Reading("adjlist", fields)])
    if ours == Role.NEIGHBORS and len(pool) == 1:
        return Proposal([Reading("adjlist", fields[::-1])])
    if {ours, theirs} == {Role.PEOPLE, Role.ITEMS}:
        return Proposal([Reading("enrolments" if ours == Role.PEOPLE else "rosters", fields)])
    single, same = len(pool) == 1 == len(key), ours is not None and first.role == pool[0].role
    if single and (_kin(first, pool[0]) or (same and overlap(key, pool))):
        return _as_edges(first, pool[0])
    split = find_split(first, pool)
    share = float(split.among_keys) if split and split.sure else overlap(key, pool)
    chance = first.numeric and (ours != theirs or _overlap_by_chance(first, pool, split))
    if share and not chance and (share >= SHARED or first.looks.like(looks_of(pool))):
        return _as_edges(first, pool[0]) if single else _within_one_kind(first, pool)
    return _between_kinds(key, pool, listed=split is not None, apart=not share)


def _overlap_by_chance(key: Column, pool: Sequence[Column], split: Split | None) -> bool:
    """Return whether these could be students and exams that are both numbered from 1."""
    if split and not key.heading.words:  # No vertex is its own neighbor.
        rows = zip(key.codes[:100].tolist(), pool[0].codes.tolist(), strict=False)
        text = key.table.text
        return any(text(v) in parts_of(text(cell), split.separator) for v, cell in rows)
    if not key.heading.words or _kin(key, pool[0]):
        return False
    counts = len(key.names), len(pool[0].names)
    uneven = (key.cells == pool[0].cells).any() or max(counts) >= 2 * min(counts) > 2
    return bool(split or len(pool) > 1 or key.merged or uneven)


def _within_one_kind(key: Column, pool: Sequence[Column]) -> Proposal:
    """Return how to read three or more columns that draw on the same names."""
    lists, groups = Reading.of("adjlist", key, *pool), Reading.of("groups", key, *pool)
    if all(_kin(key, column) for column in pool):
        return Proposal([groups])
    family = all(_kin(pool[0], c) or not c.heading.words for c in pool) and pool[0].heading.words
    if family and not key.repeats and np.isin(names_in(pool), key.names).mean() > 0.5:
        return Proposal([lists])
    readings = [Reading.of("edges", key, pool[0]), *([] if key.repeats else [lists]), groups]
    return Proposal(readings, f"what are the columns {titles([key, *pool])} to each other?")


def _between_kinds(key: Field, pool: Sequence[Column], listed: bool, apart: bool) -> Proposal:
    """Return how to read columns that seem to name different things: who takes what."""
    first, looks, fields = key[0], looks_of(pool), [key, *((column,) for column in pool)]
    several, alike = listed or len(pool) > 1, first.looks.like(looks)
    many = several or (first.repeats and pool[0].repeats) or first.merged
    enough = many and (several or len(first.cells) >= ENOUGH_ROWS)
    takes = [Reading("enrolments", fields), Reading("rosters", fields)]
    both = Reading("adjlist" if several else "edges", fields)
    within = [Reading.of("edges", *pool)] if len(pool) == 2 and not first.unique else []
    question = f"what is to be colored: the names in {titles(pool)}, in {titles(key)}, or both?"
    asked = Proposal([*within, *takes, both] if apart else [takes[0], both, takes[1]], question)

    ours, theirs = side(key), side(pool)
    named = first.heading.words and any(column.heading.words for column in pool)
    if any(column.role in ASIDES for column in (first, pool[0])) or (ours and ours == theirs):
        return asked
    if ours or theirs:
        reading = takes[ours != Role.PEOPLE and theirs != Role.ITEMS]
        return Proposal([reading]) if apart and (enough or not alike) else asked
    if named and many:
        crowd = len(first.names) >= max(30, CROWD * len(names_in(pool)))
        votes = {first.looks.role, opposite(looks.role), Role.PEOPLE if crowd else None} - {None}
        if len(votes) == 1:
            reading, other = takes if Role.PEOPLE in votes else takes[::-1]
            people = titles(key if Role.PEOPLE in votes else pool)
            cause = f"taking {people} to be people; to color them, give --format {other.layout}"
            return Proposal([reading], None, cause)
    lonely = min(len(first.names), len(names_in(pool))) < 2 or len(first.cells) < 3
    if several or not (alike or lonely) or (many and named) or (enough and looks.kind == "word"):
        return asked
    cause = "no name is in both columns; if the first takes the second, give --format enrolments"
    return _as_edges(first, pool[0])._replace(warning=cause if many else None)


def names_among(columns: Sequence[Column]) -> list[Column]:
    """Return the columns that may name things, and do not only describe them."""
    return [column for column in columns if column.role not in ASIDES and not column.measures]


def shared_names(table: Table) -> Proposal:
    """Where the headings settle nothing, columns that share names hold one kind of thing."""
    columns = names_among(table.data)
    if len(columns) < 2:
        columns = [c for c in table.data if c.role != Role.WEIGHTS]
    columns = columns if len(columns) > 1 else table.data
    if len(columns) == 2:
        return relate((columns[0],), columns[1:])
    for pair in combinations(columns[:MOST_PAIRED], 2):
        named = _kin(*pair) and pair[0].role in (Role.ITEMS, Role.VERTICES, Role.KEYS)
        rest = [c for c in columns if c not in pair and (_kin(c, pair[0]) or not c.numeric)]
        if named and not any(_kin(c, pair[0]) or overlap([c], pair) for c in rest):
            return _edges_among(table.data, *pair)
    if lists := [column for column in columns if column.role == Role.NEIGHBORS]:
        lists += [c for c in columns if not c.heading.text and c.index > lists[0].index]
        if keys := [c for c in columns if c not in lists and _draws_on(lists[0], [c])]:
            return relate((keys[0],), lists)
    clusters = _clusters(columns)
    large = [cluster for cluster in clusters if len(cluster) > 1]
    known = [c for c in columns if side([c]) in (Role.PEOPLE, Role.ITEMS)]
    lone = [c for c in known if [c] in clusters and side([c]) == side(known)]
    if len(clusters[0]) > 1 and len(large) == 1 and not lone:
        return relate((columns[0],), clusters[0][1:])
    key = identifier(lone, columns) if lone else (columns[0],)
    pools = [[c for c in cluster if c not in key] for cluster in (large or clusters)]
    pools = [
        p
        for p in pools
        if len(p) > 1 or (p and not (p[0].constant or key[0].is_described_by(p[0])))
    ]
    proposals = [relate(key, pool) for pool in pools[:3] or [columns[1:2]]]
    if len(large) == 2 == len(large[0]) == len(large[1]):
        proposals.insert(0, _edges_among(columns, *large[0]))
    # The likeliest of each, then the others.
    readings = [p.readings[0] for p in proposals] + [r for p in proposals for r in p.readings[1:]]
    fields = [(c,) for c in columns if c not in key]
    if key[0].unique and not known[1:] and len({c.heading.stem for c in columns[1:]}) > 1:
        # Each column may be a resource, or an exam with a grade or a date for those who take it.
        full = all(c.full and c.repeats and 0 not in c.names for c in columns if c not in key)
        if full or large or all(c.numeric for c in columns[1:]):
            readings.insert(
                not large and not full, Reading("resources" if full else "ticks", [key, *fields])
            )
            return Proposal(readings, f"what are the columns {titles(columns)} to each other?")
    if len(proposals) == 1:
        return proposals[0]
    return Proposal(readings, f"which of the columns {titles(columns)} hold the graph?")


def _clusters(columns: Sequence[Column]) -> list[list[Column]]:
    """Return the columns grouped by the names that they draw on, or by their headings."""
    clusters: list[list[Column]] = []
    for column in columns:
        for cluster in clusters:
            near = not column.numeric or cluster[-1].index == column.index - 1
            trailing = near and len(cluster) > 1 and column.looks.like(cluster[-1].looks)
            unnamed = not column.heading.words and trailing and not column.full
            if _kin(cluster[-1], column) or unnamed or (near and _draws_on(column, cluster)):
                cluster.append(column)
                break
        else:
            clusters.append([column])
    return clusters


def _draws_on(column: Column, cluster: list[Column]) -> bool:
    split = find_split(cluster[0], [column])
    return split.among_keys if split else overlap([column], cluster[:20]) >= SHARED
