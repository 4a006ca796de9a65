"""What the user says of a file, and how to tell them what to say."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Hints(NamedTuple):
    """Each field is the command-line option of that name, and a keyword of ``cgatools.solve``."""

    format: str | None = None
    fields: Sequence[str | int] | None = None
    header: bool | None = None
    transpose: bool = False
    split: str | None = None
    missing: Sequence[str] | None = None
    dates: str | None = None
    duration: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    allow_truncated: bool = False
    ids: bool = False
    allowed_from_graph: bool = False
    items: str = "vertices"
    distance: int = 1
    keywords: bool = False
    """No option: whether the others came from Python, where advice must be spelled that way."""

    @property
    def of_matrix(self) -> bool:
        return self.items in ("columns", "rows")

    def hashable(self) -> Hints:
        return Hints._make(tuple(value) if isinstance(value, list) else value for value in self)

    def spell(self, advice: Hints) -> str:
        """Return the options that say ``advice``, as the giver of these hints would type them."""
        said = {name: getattr(advice, name) for name in OPTIONS}
        said = {name: value for name, value in said.items() if value != getattr(Hints(), name)}
        if self.keywords:
            return ", ".join(f"{name}={_literal(value)}" for name, value in said.items())
        import shlex

        return shlex.join(word for name, value in said.items() for word in _words(name, value))


OPTIONS = Hints._fields[:-1]
ITEMS = ("vertices", "edges", "columns", "rows")
DATE_ORDERS = ("day-first", "month-first")
DURATIONS = ("milliseconds", "seconds", "minutes", "hours", "days", "weeks", "units")
"""What a bare number counts in a column of durations. Units are whatever the starts count."""
TABLE_OPTIONS = ("fields", "transpose", "split", "missing", "dates", "duration")
"""These mean something only to a table."""


def _literal(value: object) -> str:
    return repr(list(value) if isinstance(value, tuple) else value)


def _words(name: str, value: object) -> list[str]:
    flag = name.replace("_", "-")
    if isinstance(value, bool) or (name, value) == ("split", ""):
        return [f"--{flag}" if value else f"--no-{flag}"]
    values = [str(part) for part in value] if isinstance(value, list | tuple) else [str(value)]
    if name == "fields":
        values = [",".join(values)]
    # With a blank after the option, a value such as "-" would pass for another option.
    pairs = ([f"--{flag}={v}"] if v.startswith("-") else [f"--{flag}", v] for v in values or [""])
    return [word for pair in pairs for word in pair]
