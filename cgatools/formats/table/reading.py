"""The one value that says how to read a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from cgatools.formats.table.columns import Column

Field: TypeAlias = tuple[Column, ...]
"""The columns that make up one name or one moment: most often a single one."""


class Reading(NamedTuple):
    """A layout, and the fields that it reads in the order of their roles.

    With no field, the layout reads every column. Each other member is the option of that name.
    """

    layout: str
    fields: Sequence[Field] = ()
    transpose: bool = False
    split: str = ""
    missing: Sequence[str] = ()
    dates: str | None = None
    duration: str | None = None

    @classmethod
    def of(cls, layout: str, *columns: Column) -> Reading:
        return cls(layout, [(column,) for column in columns])


class Proposal(NamedTuple):
    """The plausible readings, likeliest first. The first is taken unless there is a question."""

    readings: list[Reading]
    question: str | None = None
    warning: str | None = None
    line: int | None = None
