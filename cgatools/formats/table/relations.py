"""What columns are to each other, by their headings and by the names that they share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, permutations

import numpy as np

from cgatools.formats.rows import EMPTY
from cgatools.formats.table.cells import parts_of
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
from cgatools.formats.table.reading import Field, Proposal, Reading
from cgatools.formats.table.spelling import Split, find_split
from cgatools.formats.table.vocabulary import ASIDES, Role, are_ends, are_kin, are_opposite

TAKES = ("enrolments", "rosters")
"""The layouts of who takes what: with the people first, and with the items first."""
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


def _in_order(*columns: Column) -> Field:
    return tuple(sorted(columns, key=lambda column: column.index))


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
            joined = Reading.of("edges", _in_order(tail, a), _in_order(head, b))
            readings = [joined, Reading.of("edges", tail, head), Reading.of("edges", a, b)]
            return Proposal(readings, f"what are {titles([a, b])} to {titles([tail, head])}?")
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
    every = Reading.of("resources", key, *_in_order(*needs, *unclear))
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
            pool = list(_in_order(*pool, column))
    reading = Reading.of(layout, key, *pool)
    left = [c for c in others if c not in pool and _could_matter(c, key, pool, wide)]
    if not left:
        return Proposal([reading])
    first = left[0]
    if first.role == Role.NEIGHBORS:
        owner = max((key[0], pool[0]), key=lambda column: overlap([first], [column]))
        lists = Reading.of("adjlist", owner, first)
        return Proposal([reading, lists], f"does {first.title} say what clashes?")
    more = Reading.of(layout, key, *_in_order(*pool, *left))
    joined = Reading.of(layout, key, _in_order(*pool, first))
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
    first, ours, theirs = key[0], side(key), side(pool)
    if theirs == Role.NEIGHBORS:
        return Proposal([Reading.of("adjlist", key, *pool)])
    if ours == Role.NEIGHBORS and len(pool) == 1:
        return Proposal([Reading.of("adjlist", *pool, key)])
    if {ours, theirs} == {Role.PEOPLE, Role.ITEMS}:
        return Proposal([Reading.of(TAKES[ours == Role.ITEMS], key, *pool)])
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
    first, looks = key[0], looks_of(pool)
    several, alike = listed or len(pool) > 1, first.looks.like(looks)
    many = several or (first.repeats and pool[0].repeats) or first.merged
    enough = several or (many and len(first.cells) >= ENOUGH_ROWS)
    takes = [Reading.of(layout, key, *pool) for layout in TAKES]
    both = Reading.of("adjlist" if several else "edges", key, *pool)
    within = [Reading.of("edges", *pool)] if len(pool) == 2 and not first.unique else []
    question = f"what is to be colored: the names in {titles(pool)}, in {titles(key)}, or both?"
    asked = Proposal([*within, *takes, both] if apart else [takes[0], both, takes[1]], question)

    ours, theirs = side(key), side(pool)
    if first.role in ASIDES or pool[0].role in ASIDES or (ours and ours == theirs):
        return asked
    if ours or theirs:
        reading = takes[ours != Role.PEOPLE and theirs != Role.ITEMS]
        return Proposal([reading]) if apart and (enough or not alike) else asked
    if many and first.heading.words and any(column.heading.words for column in pool):
        return _by_looks(key, pool) or asked
    lonely = min(len(first.names), len(names_in(pool))) < 2 or len(first.cells) < 3
    if several or not (alike or lonely) or (enough and looks.kind == "word"):
        return asked
    cause = "no name is in both columns; if the first takes the second, give --format enrolments"
    return _as_edges(first, pool[0])._replace(warning=cause if many else None)


def _by_looks(key: Field, pool: Sequence[Column]) -> Proposal | None:
    """Tell the people by their addresses or their number, or the items by their codes."""
    crowd = len(key[0].names) >= max(30, CROWD * len(names_in(pool)))
    votes = {key[0].looks.role, opposite(looks_of(pool).role), Role.PEOPLE if crowd else None}
    if len(votes - {None}) != 1:
        return None
    (layout, other), people = (TAKES, key) if Role.PEOPLE in votes else (TAKES[::-1], pool)
    cause = f"taking {titles(people)} to be people; to color them, give --format {other}"
    return Proposal([Reading.of(layout, key, *pool)], warning=cause)


def names_among(columns: Sequence[Column]) -> list[Column]:
    """Return the columns that name things and do not only describe them, but at least two."""
    names = [column for column in columns if column.role not in ASIDES and not column.measures]
    unweighted = [column for column in columns if column.role != Role.WEIGHTS]
    return next((found for found in (names, unweighted) if len(found) > 1), list(columns))


def twin_columns(table: Table) -> Proposal | None:
    """Two headings differ only by a number, as Team 1 and Team 2, and no third column is alike."""
    columns = names_among(table.data)
    for pair in combinations(columns[:MOST_PAIRED], 2):
        if _kin(*pair) and pair[0].role in (Role.ITEMS, Role.VERTICES, Role.KEYS):
            rest = [column for column in columns if column not in pair]
            if not any(_kin(c, pair[0]) or (not c.numeric and overlap([c], pair)) for c in rest):
                return _edges_among(table.data, *pair)
    return None


def neighbor_columns(table: Table) -> Proposal | None:
    """A heading says that its column lists neighbors, and another column has their names."""
    columns = names_among(table.data)
    if lists := [column for column in columns if column.role == Role.NEIGHBORS]:
        lists += [c for c in columns if not c.heading.text and c.index > lists[0].index]
        if keys := [c for c in columns if c not in lists and _draws_on(lists[0], [c])]:
            return relate((keys[0],), lists)
    return None


def shared_names(table: Table) -> Proposal:
    """Where the headings settle nothing, columns that share names hold one kind of thing."""
    columns = names_among(table.data)
    if len(columns) == 2:
        return relate((columns[0],), columns[1:])
    clusters = _clusters(columns)
    large = [cluster for cluster in clusters if len(cluster) > 1]
    known = [c for c in columns if side([c]) in (Role.PEOPLE, Role.ITEMS)]
    lone = [c for c in known if [c] in clusters and side([c]) == side(known)]
    if large == clusters[:1] and not lone:
        return relate((columns[0],), clusters[0][1:])
    key = identifier(lone, columns) if lone else (columns[0],)
    pools = [[c for c in cluster if c not in key] for cluster in (large or clusters)]
    pools = [pool for pool in pools if len(pool) > 1 or (pool and _varies(pool[0], key))]
    proposals = [relate(key, pool) for pool in pools[:3] or [columns[1:2]]]
    if list(map(len, large)) == [2, 2]:
        proposals.insert(0, _edges_among(columns, *large[0]))
    # The likeliest of each, then the others.
    readings = [p.readings[0] for p in proposals] + [r for p in proposals for r in p.readings[1:]]
    if len(known) < 2 and (each := _each_its_own(key, columns, bool(large))):
        readings.insert(not large and each.layout == "ticks", each)
        return Proposal(readings, f"what are the columns {titles(columns)} to each other?")
    if len(proposals) == 1:
        return proposals[0]
    return Proposal(readings, f"which of the columns {titles(columns)} hold the graph?")


def _varies(column: Column, key: Field) -> bool:
    return not (column.constant or key[0].is_described_by(column))


def _each_its_own(key: Field, columns: Sequence[Column], sharing: bool) -> Reading | None:
    """Each column may be a resource, or an exam with a grade for those who take it."""
    others = [column for column in columns if column not in key]
    if not key[0].unique or len({column.heading.stem for column in columns[1:]}) < 2:
        return None
    if all(column.full and column.repeats and 0 not in column.names for column in others):
        return Reading.of("resources", key, *others)
    graded = sharing or all(column.numeric for column in columns[1:])
    return Reading.of("ticks", key, *others) if graded else None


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
