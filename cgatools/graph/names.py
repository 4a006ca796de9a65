"""What users call vertices, and the one order of those names."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, TypeAlias

from cgatools.errors import printable

Name: TypeAlias = int | str | tuple[Any, Any]
"""A pair names an edge by its ends, in either order."""


def in_order(names: Iterable[Name]) -> list[Name]:
    """Return each name once: numbers, then text, then pairs by their ends."""
    distinct = dict.fromkeys(names)
    numbers = sorted(name for name in distinct if isinstance(name, int))
    texts = sorted(name for name in distinct if isinstance(name, str))
    pairs = [name for name in distinct if isinstance(name, tuple)]
    pairs.sort(key=lambda p: (isinstance(p[0], str), p[0], isinstance(p[1], str), p[1]))
    return [*numbers, *texts, *pairs]


def spelled(name: Name) -> Name:
    """Return the name as a digest spells it: a pair with its ends in order."""
    if isinstance(name, tuple):
        u, v = name
        return name if (u < v if type(u) is type(v) else isinstance(v, str)) else (v, u)
    return name


class EitherWay(dict[Any, Any]):
    """A dictionary that finds a pair in either order."""

    def __missing__(self, key: object) -> Any:
        if isinstance(key, tuple) and len(key) == 2 and super().__contains__(key[::-1]):
            return self[key[::-1]]
        raise KeyError(key)

    def __contains__(self, key: object) -> bool:
        return self.get(key) is not None

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default


_AMBIGUOUS = re.compile(r'\A((0|-?[1-9][0-9]*)?\Z|[ "])|,| \Z')


def label(name: object) -> str:
    """Return a vertex's name, in quotes if it could pass for a number or for two names."""
    if isinstance(name, tuple):
        return f"({', '.join(map(label, name))})"
    if not isinstance(name, str):
        return printable(str(name))
    return f'"{printable(name)}"' if _AMBIGUOUS.search(name) else printable(name)
