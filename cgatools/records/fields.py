"""Takes values of the right type from JSON, or says what is wrong with them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar

from cgatools.errors import excerpt
from cgatools.records import types as t

T = TypeVar("T")
Json = dict[str, Any]


class Malformed(Exception):
    """A record of a known type that cannot be understood."""


def count(value: Any) -> int:
    if type(value) is float and value.is_integer():  # jq writes large integers as 1e+15.
        value = int(value)
    if type(value) is not int or not 0 <= value <= t.LARGEST_INTEGER:
        raise Malformed(f"{excerpt(value)} is not a whole number from 0 to 2^53 - 1")
    return value


def number(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) < 1e300 or math.isnan(value):
        raise Malformed(f"{excerpt(value)} is not a finite number")
    return float(value)


def _typed(kind: type[T], description: str) -> Callable[[Any], T]:
    def read(value: Any) -> T:
        if not isinstance(value, kind):
            raise Malformed(f"{excerpt(value)} is not {description}")
        return value

    return read


text = _typed(str, "text")
flag = _typed(bool, "true or false")
items = _typed(list, "a list")
mapping = _typed(dict, "an object")


def list_of(read: Callable[[Any], T]) -> Callable[[Any], list[T]]:
    return lambda value: [read(item) for item in items(value)]


def required(fields: Any, key: str, read: Callable[[Any], T]) -> T:
    if key not in mapping(fields):
        raise Malformed(f'the field "{key}" is missing')
    return read(fields[key])


def optional(fields: Json, key: str, read: Callable[[Any], T]) -> T | None:
    return None if fields.get(key) is None else read(fields[key])
