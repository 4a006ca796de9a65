"""Finds the vertices and the colors that a rule's table names."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import islice

from cgatools.errors import MOST_COMPARED, excerpt, suggestion
from cgatools.formats.amounts import parse_amount
from cgatools.formats.names import FORMULA, as_name, loose
from cgatools.graph.names import Name
from cgatools.problem.constraints import HIGHEST_COLOR

NEAR = 0.6
"""The likeness, from 0 to 1, of a name and its misspelling. Lwa and Law have 0.67."""
SEPARATOR = re.compile(r"([,;|\n]|(?<![0-9])/)")
"""Between the colors of one cell. A slash after a digit belongs to a date."""


def whole_number(text: str) -> int | None:
    """Return the value, however a spreadsheet spells it."""
    number = None if "," in text or "/" in text else parse_amount(text)
    return int(number) if number is not None and number.denominator == 1 else None


class Names:
    """Finds a name as a spreadsheet hands it back: without its leading zeros, for one."""

    def __init__(self, index: Mapping[Name, int], noun: str) -> None:
        self._index, self._noun = index, noun

    @cached_property
    def _loosely(self) -> dict[str, int | None]:
        """By loose spelling, the one that is meant, or None if several could be."""
        found: dict[str, int | None] = {}
        for name, place in self._index.items():
            key = self._key(str(name))
            found[key] = place if found.get(key, place) == place else None
        return found

    def _key(self, text: str) -> str:
        return loose(text)

    def find(self, text: str) -> int | None:
        bare = text[1:] if text.startswith("'") and FORMULA.match(text[1:].lstrip()) else text
        for name in (as_name(bare), bare, text):
            if name in self._index:
                return self._index[name]
        return self._loosely.get(self._key(bare))

    def __contains__(self, text: str) -> bool:
        return self.find(text) is not None

    def resemble(self, text: str, likeness: float = NEAR) -> bool:
        """Return whether the text is so like a name that its row must not be skipped unread."""
        names = [str(name).casefold()[:100] for name in islice(self._index, MOST_COMPARED)]
        return bool(get_close_matches(text.casefold()[:100], names, 1, likeness))

    def unknown(self, text: str) -> str:
        """Return what to tell the user of a text that names nothing."""
        if not text:
            return f"this row names no {self._noun}"
        return f"no {self._noun} is named {excerpt(text)}{suggestion(text, self._index)}"


class Colors(Names):
    """Finds a color, counted from 0, by its name in the palette or else by its number."""

    def __init__(self, palette: Sequence[str] = ()) -> None:
        self.palette = palette
        index: dict[Name, int] = {name: color for color, name in enumerate(palette)}
        if all(whole_number(name) is None for name in palette):
            index |= {color + 1: color for color in range(len(palette))}
        self._most_pieces = max((len(SEPARATOR.split(name)) for name in palette), default=1)
        super().__init__(index, "color of the palette")

    def _key(self, text: str) -> str:
        return loose(text).casefold()

    def find(self, text: str) -> int | None:
        if self.palette:
            return super().find(text)
        number = whole_number(text) or 0
        return number - 1 if 1 <= number <= HIGHEST_COLOR else None

    def unknown(self, text: str) -> str:
        if self.palette:
            return super().unknown(text)
        advice = "; names need --palette" if whole_number(text) is None else ""
        return f"color {excerpt(text)} is not in 1..{HIGHEST_COLOR}{advice}"

    def split(self, cell: str) -> list[str]:
        """Return the names in a cell. As one may hold a comma, the longest that fits is taken."""
        if not self.palette and cell.isascii() and cell.isdigit():
            return [cell]
        if not self.palette and re.fullmatch(r"[0-9\s,;|]+", cell):
            return re.findall("[0-9]+", cell)
        pieces, names, start = SEPARATOR.split(cell), [], 0  # Every other one is a separator.
        while start < len(pieces):
            ends = range(start + self._most_pieces, start, -2)
            fitting = (end for end in ends if "".join(pieces[start:end]).strip() in self)
            end = next(fitting, start + 1)
            names.append("".join(pieces[start:end]).strip())
            start = end + 1
        return [name for name in names if name] if any(name in self for name in names) else [cell]
