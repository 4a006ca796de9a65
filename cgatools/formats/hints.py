"""What the user says of a file, and how to tell them what to say."""

from __future__ import annotations

import codecs
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

from cgatools.errors import excerpt
from cgatools.keywords import flag, whole, wrong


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
    gaps_from_graph: bool = False
    demands_from_graph: bool = False
    repeats: bool = False
    items: str = "vertices"
    distance: int = 1
    weights: str | None = None
    keywords: bool = False
    """No option: whether the others came from Python, where advice must be spelled that way."""

    @property
    def of_matrix(self) -> bool:
        return self.items in ("columns", "rows")

    @property
    def from_graph(self) -> str | None:
        """The first option that takes rules from a DIMACS file, as the user would spell it."""
        taken = [name for name in FROM_GRAPH if getattr(self, name)]
        return self.spell(Hints()._replace(**{taken[0]: True})) if taken else None  # type: ignore[arg-type]

    def hashable(self) -> Hints:
        return Hints._make(tuple(value) if isinstance(value, list) else value for value in self)

    def given(self) -> dict[str, Any]:
        """Return the options that differ from their defaults."""
        said = {name: getattr(self, name) for name in OPTIONS}
        return {name: value for name, value in said.items() if value != getattr(Hints(), name)}

    def arguments(self) -> list[str]:
        return [word for name, value in self.given().items() for word in _words(name, value)]

    def spell(self, advice: Hints) -> str:
        """Return the options that say ``advice``, as the giver of these hints would type them."""
        said = advice.given()
        if self.keywords:
            return ", ".join(f"{name}={_literal(value)}" for name, value in said.items())
        import shlex

        return shlex.join(advice.arguments())


OPTIONS = Hints._fields[:-1]
ITEMS = ("vertices", "edges", "columns", "rows")
DATE_ORDERS = ("day-first", "month-first")
DURATIONS = ("milliseconds", "seconds", "minutes", "hours", "days", "weeks", "units")
"""What a bare number counts in a column of durations. Units are whatever the starts count."""
FROM_GRAPH = ("allowed_from_graph", "gaps_from_graph", "demands_from_graph")
"""These take rules from the lines of a DIMACS file."""
TABLE_OPTIONS = ("fields", "transpose", "split", "missing", "dates", "duration")
"""These mean something only to a table."""


def _literal(value: object) -> str:
    return repr(list(value) if isinstance(value, tuple) else value)


def _words(name: str, value: object) -> list[str]:
    option = name.replace("_", "-")
    if isinstance(value, bool) or (name, value) == ("split", ""):
        return [f"--{option}" if value else f"--no-{option}"]
    values = [str(part) for part in value] if isinstance(value, list | tuple) else [str(value)]
    if name == "fields":
        values = [",".join(values)]
    # With a blank after the option, a value such as "-" would pass for another option.
    pairs = (
        [f"--{option}={v}"] if v.startswith("-") else [f"--{option}", v] for v in values or [""]
    )
    return [word for pair in pairs for word in pair]


FLAGS = ("header", "transpose", "ids", "allow_truncated", "repeats", *FROM_GRAPH)
CHOICES = {"items": ITEMS, "dates": DATE_ORDERS, "duration": DURATIONS}


def checked_options(given: dict[str, Any]) -> dict[str, Any]:
    """Return the keywords that say how to read a graph, as ``Hints`` takes them."""
    for name in given:
        if name not in OPTIONS:
            raise TypeError(f"solve() got an unexpected keyword argument {name!r}")
    return {name: _reading(name, value) for name, value in given.items() if value is not None}


def _reading(name: str, value: Any) -> object:
    if name in FLAGS:
        return flag(name, value)
    if name == "distance":
        return whole(name, value, 1)
    if name in ("fields", "missing"):
        if isinstance(value, str):
            value = map(str.strip, value.split(",")) if name == "fields" else [value]
        words = list(value) if isinstance(value, Iterable) else [None]
        if not all(isinstance(word, str | Integral) for word in words):
            raise wrong(name, "a list of texts or numbers", value)
        return tuple(map(str, words))
    if name == "split" and value is False:
        return ""
    if not isinstance(value, str | Integral if name in ("sheet", "weights") else str):
        raise wrong(name, "text", value)
    if name in CHOICES and value not in CHOICES[name]:
        raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, not {excerpt(value)}")
    if name == "encoding":
        try:
            codecs.lookup(str(value))
        except LookupError:
            raise ValueError(f"{value!r} is not a text encoding") from None
    return str(value)
