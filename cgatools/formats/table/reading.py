"""The one value that says how to read a table, and the options that spell it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from cgatools.errors import excerpt, suggestion
from cgatools.formats.table.columns import Column, Table
from cgatools.formats.table.vocabulary import folded
from cgatools.formats.weights import WEIGHT

Field: TypeAlias = tuple[Column, ...]
"""The columns that make up one name or one moment: most often a single one."""


class Reading(NamedTuple):
    """A layout, and the fields that it reads in the order of their roles.

    With no field, the layout reads every column. Each other member is the option of that name,
    but for ``qualified``, which puts its heading before each name: teacher 1 is not class 1.
    """

    layout: str
    fields: Sequence[Field] = ()
    transpose: bool = False
    split: str = ""
    missing: Sequence[str] = ()
    dates: str | None = None
    duration: str | None = None
    qualified: bool = False

    @classmethod
    def of(cls, layout: str, *fields: Column | Field) -> Reading:
        return cls(layout, [field if isinstance(field, tuple) else (field,) for field in fields])

    @property
    def columns(self) -> list[Column]:
        return [column for field in self.fields for column in field]

    def options(self) -> dict[str, Any]:
        """Return the options that ask for this layout and these fields."""
        if self.transpose:  # The names that open the rows become the header, or the keys.
            return {"format": self.layout, "transpose": True, "header": self.layout == "ticks"}
        words = ["+".join(column.field for column in field) for field in self.fields]
        places = [column.index + 1 for field in self.fields[1:] for column in field]
        if len(words) > 5 and places == list(range(places[0], places[0] + len(words) - 1)):
            words[1:] = [f"{places[0]}-{places[-1]}"]
        times = {name: value for name in ("dates", "duration") if (value := getattr(self, name))}
        return {"format": self.layout, "fields": tuple(words) or None, **times}


class Proposal(NamedTuple):
    """The plausible readings, likeliest first. The first is taken unless there is a question."""

    readings: list[Reading]
    question: str | None = None
    warning: str | None = None
    line: int | None = None


def weight_column(table: Table) -> Column | None:
    """Return the column that ``--weights`` names. With no header, ``weight`` is the third."""
    if (name := table.source.hints.weights) is None:
        return None
    third = table.headings is None and name == WEIGHT
    (column, *others), *more = chosen_fields(table, [3 if third else name], "--weights")
    if others or more:
        raise table.source.error("--weights takes one column")
    return column


def chosen_fields(
    table: Table, wanted: Sequence[str | int], option: str = "--fields"
) -> list[Field]:
    """Return the fields that the user asks for: each a heading, a number, 3-7 or A+B."""
    headings = [folded(text) for text in table.headings or []]
    numbered = all(re.fullmatch("[-+0-9]+", str(word)) for word in wanted)

    def find(word: str) -> Column:
        if not numbered and headings.count(folded(word)) > 1:
            cause = f"two columns are named {excerpt(word)}; give {option} as numbers"
            raise table.source.error(cause, table.line)
        if not numbered and folded(word) in headings:
            return table[headings.index(folded(word))]
        if not re.fullmatch("[0-9]{1,9}", word):
            found = excerpt(table.headings or table.rows.cells(0), 100)
            advice = suggestion(word, table.headings or ()) or f"; found {found}"
            raise table.source.error(f"no column is named {excerpt(word)}{advice}")
        if not 0 < int(word) <= table.width:
            raise table.source.error(f"{option}: the columns are numbered 1 to {table.width}")
        return table[int(word) - 1]

    fields: list[Field] = []
    for word in map(str, wanted):
        if not numbered and folded(word) in headings:
            fields.append((find(word),))
        elif span := re.fullmatch("([0-9]+)-([0-9]+)", word):
            first, last = find(span[1]).index, find(span[2]).index
            fields += [(table[index],) for index in range(first, last + 1)]
        else:
            fields.append(tuple(find(part.strip()) for part in word.split("+")))
    if len(set(fields)) < len(fields) or not fields:
        raise table.source.error("--fields needs different columns")
    return fields
