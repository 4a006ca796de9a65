"""Holds the arguments of ``cgatools.solve`` to their types, before any work begins."""

from __future__ import annotations

from numbers import Integral, Real

import numpy as np

from cgatools.errors import excerpt


def wrong(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {excerpt(value)}")


def whole(name: str, value: object, least: int) -> int | None:
    if value is None:
        return None
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise wrong(name, "a whole number", value)
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return int(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong(name, "True or False", value)
    return bool(value)


def seconds(name: str, value: object) -> float:
    if not isinstance(value, Real) or isinstance(value, bool):
        raise wrong(name, "a number of seconds", value)
    if not float(value) > 0:
        raise ValueError(f"{name} must be above 0, not {value}")
    return float(value)
