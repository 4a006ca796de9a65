"""What columns are to each other, chiefly by the names that they share."""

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
    looks_of,
    names_in,
    overlap,
    titles,
)
from cgatools.formats.table.reading import Field, Proposal, Reading
from cgatools.formats.table.spelling import Split, find_split
from cgatools.formats.table.vocabulary import ASIDES, Role, are_kin, are_opposite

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


def kin(a: Column, b: Column) -> bool:
    return are_kin(a.heading, b.heading)


def in_order(*columns: Column) -> Field:
    return tuple(sorted(columns, key=lambda column: column.index))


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


def may_name(column: Column) -> bool:
    return not column.measures and column.role != Role.WEIGHTS


def edges_among(columns: Sequence[Column], tail: Column, head: Column) -> Proposal:
    """Return the edge, or ask if another pair of columns says more of its ends."""
    rest = [c for c in columns[:MOST_PAIRED] if c not in (tail, head)]
    pairs = [(a, b) for a, b in permutations(rest, 2) if are_opposite(a.heading, b.heading)]
    pairs += [(a, b) for a, b in combinations(rest, 2) if kin(a, b)]
    for a, b in pairs:
        if may_name(a) and not (tail.determines(a) and head.determines(b)):
            joined = Reading.of("edges", in_order(tail, a), in_order(head, b))
            readings = [joined, Reading.of("edges", tail, head), Reading.of("edges", a, b)]
            return Proposal(readings, f"what are {titles([a, b])} to {titles([tail, head])}?")
    return as_edges(tail, head)


def as_edges(tail: Column, head: Column) -> Proposal:
    """Return how to read two columns of vertices, of which the second may hold lists."""
    edges, lists = Reading.of("edges", tail, head), Reading.of("adjlist", tail, head)
    if (split := find_split(tail, [head])) and split.among_keys:
        return Proposal([lists])
    headed = tail.table.headings and tail.table.rows.delimiter
    if headed and tail.merged and (head.cells[tail.cells == EMPTY] != EMPTY).any():
        return Proposal([lists, edges], f"is an empty {tail.title} the one above it?")
    return Proposal([edges])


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
    if single and (kin(first, pool[0]) or (same and overlap(key, pool))):
        return as_edges(first, pool[0])
    split = find_split(first, pool)
    share = float(split.among_keys) if split and split.sure else overlap(key, pool)
    chance = first.numeric and (ours != theirs or _overlap_by_chance(first, pool, split))
    if share and not chance and (share >= SHARED or first.looks.like(looks_of(pool))):
        return as_edges(first, pool[0]) if single else _within_one_kind(first, pool)
    return _between_kinds(key, pool, listed=split is not None, apart=not share)


def _overlap_by_chance(key: Column, pool: Sequence[Column], split: Split | None) -> bool:
    """Return whether these could be students and exams that are both numbered from 1."""
    if split and not key.heading.words:  # No vertex is its own neighbor.
        rows = zip(key.codes[:100].tolist(), pool[0].codes.tolist(), strict=False)
        text = key.table.text
        return any(text(v) in parts_of(text(cell), split.separator) for v, cell in rows)
    if not key.heading.words or kin(key, pool[0]):
        return False
    counts = len(key.names), len(pool[0].names)
    uneven = (key.cells == pool[0].cells).any() or max(counts) >= 2 * min(counts) > 2
    return bool(split or len(pool) > 1 or key.merged or uneven)


def _within_one_kind(key: Column, pool: Sequence[Column]) -> Proposal:
    """Return how to read three or more columns that draw on the same names."""
    lists, groups = Reading.of("adjlist", key, *pool), Reading.of("groups", key, *pool)
    if all(kin(key, column) for column in pool):
        return Proposal([groups])
    family = all(kin(pool[0], c) or not c.heading.words for c in pool) and pool[0].heading.words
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
    return as_edges(first, pool[0])._replace(warning=cause if many else None)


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
        proposals.insert(0, edges_among(columns, *large[0]))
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
            if kin(cluster[-1], column) or unnamed or (near and draws_on(column, cluster)):
                cluster.append(column)
                break
        else:
            clusters.append([column])
    return clusters


def draws_on(column: Column, cluster: list[Column]) -> bool:
    split = find_split(cluster[0], [column])
    return split.among_keys if split else overlap([column], cluster[:20]) >= SHARED
