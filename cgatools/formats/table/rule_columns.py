"""Proposes how to read a rule's table or a palette: its header, and each column's role.

The vertices and the colors are known by then, so the cells are evidence as well as the headings.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cgatools.errors import excerpt
from cgatools.formats.lookup import Colors, Names
from cgatools.formats.rows import EMPTY, Rows, is_number
from cgatools.formats.table.cells import MARKS, TOTAL, is_mark, kind_of, plain_mark
from cgatools.formats.table.columns import Column, Table
from cgatools.formats.table.reading import Field, Proposal, Reading
from cgatools.formats.table.vocabulary import Role, folded, heading
from cgatools.problem.rule import TableForm, Value

TOP = 10
"""A header stands within so many rows."""
SAMPLE = 50
"""The cells that show what a column holds."""
MOST_JOINED = 4
"""Columns that name one color together, as a week, a day, a start and an end."""
MISSPELLED = 0.8
"""A first cell that is this like a vertex's name is no heading."""

# Headings are matched in lower case, without accents, a unit in brackets or a closing number.
DAY = "day|date|weekday|tag|datum|jour|dia|fecha"
TIME = "(?:start|begin|from)(?: ?time)?|time|hour|zeit|uhrzeit|heure|hora"
END = "(?:end|finish|to|until)(?: ?time)?"
COLOR = (
    "(?:(?:allowed|forbidden|preset|fixed|available|possible|exam) )?(?:time ?)?"
    f"(?:colou?r|slot|period|session|round|week|register|channel|frequenc(?:y|ie)|palette|label"
    f"|{DAY}|{TIME})s? ?(?:name|id|no|number)?"
)
ALSO_NAMES = "start|begin|from|.*week|weekday|hour|tag"
"""Above several columns these are headings, but in a plain list they may be colors."""
CALENDAR = "date|week|start.*|begin.*|from|hours?"
"""Beside another column of colors, these only say when that color is."""
CAPACITY = ".*(?:capacity|seats).*"
NOTE = "(?:note|comment|remark|reason|description)s?"
TIME_OF_DAY = r"(?i)[ap]\.?m\.?|morning|afternoon|evening|[0-9]{1,2}[:h][0-9]{2}.*"


def _pattern(value: Value) -> str:
    return COLOR if value.is_color else value.heading


class Request(NamedTuple):
    """A wanted table, and what it may name. An item takes ``ends`` columns: two for an edge."""

    option: str
    wanted: TableForm
    vertices: Names
    colors: Colors
    ends: int = 1

    @property
    def keys(self) -> int | None:
        """How many columns name vertices, or None for any number."""
        return None if self.wanted.items is None else self.wanted.items * self.ends

    @property
    def usual_keys(self) -> list[str]:
        return (["vertex"] if self.ends == 1 else ["source", "target"]) * (self.wanted.items or 2)

    def is_value(self, text: str) -> bool:
        """Return whether the text fits the first value column."""
        if not any(value.is_color for value in self.wanted.values[:1]):
            return is_number(text)
        return any(name in self.colors for name in self.colors.split(text))


def says(text: str, pattern: str) -> bool:
    """Return whether a heading is one of these."""
    words = re.sub(r"\(.*\)|\[.*\]|[\W_]", " ", folded(text[:100])).split()
    return re.fullmatch(pattern, " ".join(words).rstrip("0123456789 ")) is not None


def cells_of(field: Field) -> list[str]:
    """Return each row's text, with the columns joined by blanks. A blank day is the one above."""
    if len(field) == 1:
        return field[0].written
    parts = [c.continued if _headed(c, f"week|{DAY}") else c.written for c in field]
    rows = zip(zip(*(c.written for c in field), strict=True), zip(*parts, strict=True), strict=True)
    return [" ".join(filter(None, whole)) if any(written) else "" for written, whole in rows]


def find_header(rows: Rows, request: Request) -> int | None:
    """Return the header's row, if there is one."""
    top = [rows.cells(row) for row in range(min(len(rows), TOP))]
    if request.wanted.items == 0:
        return _palette_header(rows, top)
    keys = request.keys or 1
    wide = [at for at, cells in enumerate(top) if any(cells[1:])]  # The others may be titles.
    for at, cells in enumerate(top):
        if cells[0] in request.vertices and cells[:keys] != request.usual_keys[:keys]:
            wide = [row for row in wide if row < at]
            break
        named = any(
            says(cell, _pattern(value)) for cell in cells for value in request.wanted.values
        )
        named = named and not any(map(request.is_value, cells[keys:]))
        if at in wide and (named or _heads_grid(cells, top[at + 1 :], request)):
            return at
    return wide[0] if wide and not _may_be_data(top[wide[0]], request) else None


def _may_be_data(cells: list[str], request: Request) -> bool:
    """A misspelled first row must be refused, not taken for a header."""
    vertices, values = request.vertices, cells[request.keys or len(cells) :]
    if any(cell in vertices for cell in cells[: request.keys]) or any(
        map(request.is_value, values)
    ):
        return True
    first = "".join(values[:1])
    if re.match(r"[-+.]?[0-9]", first) or (request.keys and not values):
        return True
    return vertices.resemble(cells[0], MISSPELLED) or request.colors.resemble(first)


def _heads_grid(cells: list[str], below: Sequence[Sequence[str]], request: Request) -> bool:
    """Return whether colors stand above ticks, or vertices do with the colors down the side."""
    if request.wanted.items != 1 or not all(value.is_color for value in request.wanted.values):
        return False
    across = request.vertices if _is_turned(cells, below, request) else request.colors
    places = [place for place in range(request.ends, len(cells)) if cells[place] in across]
    marks = [row[place] for row in below for place in places if place < len(row) and row[place]]
    if not _mostly(marks, is_mark):
        return False
    # Rows such as Art,1 are ticks only below a heading, and not below a misspelled Lwa,1.
    is_heading = not cells[0] or heading(cells[0]).role is not None
    return not all(map(request.is_value, marks)) or (is_heading and len(places) > 1)


def _is_turned(cells: Sequence[str], below: Sequence[Sequence[str]], request: Request) -> bool:
    leads = [row[0] for row in below]
    if request.ends > 1 or not _mostly(leads, request.colors.__contains__):
        return False
    return says(cells[0], COLOR) or not _mostly(leads, request.vertices.__contains__)


def _palette_header(rows: Rows, top: list[list[str]]) -> int | None:
    firsts = [cells[0].casefold() for cells in top]
    for at, cells in enumerate(top):
        if any(cells[1:]) and any(
            _heads(cell, f"{COLOR}|name|capacity|seats|position") for cell in cells
        ):
            return at
    stems = [first.partition(" (")[0] for first in firsts]  # As in Session (am), Session (pm).
    is_shifts = {"day", "night"} <= {*firsts}
    for at, first in enumerate(firsts):
        is_name = (
            (is_shifts and first == "day") or says(first, ALSO_NAMES) or stems.count(stems[at]) > 1
        )
        if _heads(first, f"{COLOR}|name") and not is_name:
            return at
    figures = [kind_of(first) in ("number", "decimal", "time") for first in firsts]
    if len(figures) > 2 and not figures[0] and all(figures[1:3] + figures[3:-1]):
        rows.source.warn(f"{excerpt(top[0][0])} is taken as a heading, not a color", rows.line(0))
        return 0
    return None


def _heads(cell: str, pattern: str) -> bool:
    return says(cell, pattern) and not re.search("[0-9]", cell)  # Slot 1 is a name.


def propose(table: Table) -> Proposal | None:
    """Return the reading of a rule's table or of a palette, or a question. None for a graph."""
    request: Request | None = table.wanted
    if request is None:
        return None
    if request.wanted.items == 0:
        return _palette(table)
    if table.headings is None:
        return Proposal([Reading.of("pairs", *table.columns)])
    if not len(table.rows):
        return Proposal([Reading("pairs")])
    below = [table.rows.cells(row) for row in range(min(len(table.rows), SAMPLE))]
    if _heads_grid(table.headings, below, request):
        return _grid(table, request, _is_turned(table.headings, below, request))
    return _pairs(table, request)


def _pairs(table: Table, request: Request) -> Proposal:
    """The fields are the vertices' columns, and then the values'."""
    wanted, keys = request.wanted, _key_columns(table, request)
    rest = [column for column in table.columns if column not in keys and column.heading.text]
    fields: list[Field] = [(column,) for column in keys]
    for value in wanted.values:
        named = [column for column in rest if _headed(column, _pattern(value))]
        if not named and not value.required and value is not wanted.values[0]:
            break
        others = "|".join([NOTE, *(_pattern(other) for other in wanted.values)])
        found = _value_fields(named or [c for c in rest if not _headed(c, others)], value, request)
        if not found or len(keys) != request.keys:
            usual = ",".join([*request.usual_keys, *(value.name for value in wanted.values)])
            cause = f"which columns are meant? Head them {usual}, and remove others like them"
            return Proposal([], cause, line=table.line)
        if not named:
            table.source.note("taken as the header", table.line)
        fields += found
        rest = [column for column in rest if not any(column in field for field in found)]
    for column in rest:
        if _headed(column, "(?:is )?(?:allowed|forbidden|available|possible)") and _denies(column):
            cause = f"{excerpt(column.title)} says no on some rows; keep only the rows that apply"
            return Proposal([], f"{cause} to --{request.option}", line=table.line)
    return _proposal(table, Reading("pairs", fields))


def _key_columns(table: Table, request: Request) -> list[Column]:
    """Return the columns that name the vertices."""

    def names_vertices(column: Column) -> bool:
        return _mostly(_sample(column), request.vertices.__contains__)

    def doubts(column: Column) -> tuple[bool, ...]:
        is_value = any(_headed(column, _pattern(value)) for value in request.wanted.values) and (
            not names_vertices(column) or _mostly(_sample(column), request.is_value)
        )
        is_index = not column.heading.text and (not column.filled or column.serial)
        is_item = column.role in (Role.ITEMS, Role.VERTICES)
        return is_index, is_value, not names_vertices(column), not column.heading.text, not is_item

    if request.keys is None:
        return [c for c in table.columns if any(t in request.vertices for t in _sample(c))]
    return sorted(sorted(table.columns, key=doubts)[: request.keys], key=lambda c: c.index)


def _value_fields(columns: list[Column], value: Value, request: Request) -> list[Field]:
    """Return those of these columns that hold the value, or none if that is in doubt."""
    columns = [column for column in columns if column.filled] or columns[:1]
    own = f".*{request.option}.*"
    columns = [column for column in columns if _headed(column, own)] or columns
    if len({column.heading.stem for column in columns}) < 2:  # As in Slot 1, Slot 2.
        return [(column,) for column in columns]
    if not value.is_color:
        return [(column,) for column in columns if _headed(column, value.name)]
    together = _joinings(columns, 2)
    for fields in (together, [(column,) for column in columns]):
        fitting = [
            field
            for field in fields
            if _mostly(cells_of(field)[:SAMPLE], lambda t: not is_number(t) and t in request.colors)
        ]
        if len(fitting) == 1:
            return [*fitting]
    plain = [(column,) for column in columns if not _headed(column, CALENDAR)]
    return [*plain] if len(plain) == 1 else []


def _grid(table: Table, request: Request, turned: bool) -> Proposal:
    """The fields are the columns that name the rows, and then those of ticks."""
    across = request.vertices if turned else request.colors
    keys = table.columns[:1] if turned else _key_columns(table, request)
    ticks = [
        column
        for column in table.columns
        if column not in keys
        and (
            column.heading.text in across
            or (_mostly(_sample(column), is_mark) and not TOTAL.fullmatch(column.heading.text))
        )
    ]
    return _proposal(table, Reading.of("ticks", *keys, *ticks)._replace(transpose=turned))


def _palette(table: Table) -> Proposal:
    """The fields are the name, the capacity, the position and the day. All but one may be empty."""

    def headed(pattern: str) -> list[Column]:
        return [column for column in table.columns if column.filled and _headed(column, pattern)]

    days, capacities = headed(f"(?:exam )?(?:{DAY})"), headed(CAPACITY)
    parts = [column for column in headed(f"{COLOR}|name|{END}") if column not in days[1:]]
    times = [c for c in parts if _mostly(_sample(c), re.compile(TIME_OF_DAY).fullmatch)]
    own = [c for c in parts if c not in (*days, *times) and _is_distinct((c,))]
    others = [c for c in table.columns if c.filled and not _is_index(c) and c not in capacities]
    together = [*_joinings(parts, 2 if parts[1:] else 1), *_joinings(others, 2 if parts else 1)]
    names = [
        *((column,) for column in sorted(own, key=lambda column: column.numeric)),
        *filter(_is_distinct, together if table.headings else ()),
        tuple(parts) or (table[0],),
    ]
    fields = [names[0], *(tuple(found[:1]) for found in (capacities, headed("position"), days))]
    if table.headings is None:
        return Proposal([Reading("palette", fields)])
    return _proposal(table, Reading("palette", fields), harmless=[*days, *times])


def _joinings(columns: Sequence[Column], least: int) -> list[Field]:
    """Return the first so many columns, then one more, and so on. The week and the day lead."""
    ordered = sorted(columns, key=lambda column: not _headed(column, f"week|{DAY}"))
    return [tuple(ordered[:count]) for count in range(least, min(len(ordered), MOST_JOINED) + 1)]


def _proposal(table: Table, reading: Reading, harmless: Sequence[Column] = ()) -> Proposal:
    """Return the reading, with a warning of each column that it leaves out and that may matter."""
    known = {*harmless, *(column for field in reading.fields for column in field)}
    ignored = [
        column.title
        for column in table.columns
        if column.filled and not (column in known or _headed(column, NOTE) or _is_index(column))
    ]
    warning = f"these columns are ignored: {', '.join(map(excerpt, ignored[:TOP]))}"
    return Proposal([reading], warning=warning if ignored else None, line=table.line)


def _headed(column: Column, pattern: str) -> bool:
    return says(column.heading.text, pattern)


def _sample(column: Column) -> list[str]:
    return column.table.texts(column.codes[column.codes != EMPTY][:SAMPLE])


def _mostly(cells: Sequence[str], holds: Callable[[str], object]) -> bool:
    """Return whether it holds of half the filled cells: the others may be misspelled."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(holds(cell)) for cell in filled) >= len(filled) > 0


def _is_distinct(field: Field) -> bool:
    cells = cells_of(field)
    return all(cells) and len(set(cells)) == len(cells)


def _is_index(column: Column) -> bool:
    return column.serial and _headed(column, f"|no|nr|id|index|row|unnamed|{COLOR}")


def _denies(column: Column) -> bool:
    return any(MARKS.get(plain_mark(text)) is False for text in column.written)
