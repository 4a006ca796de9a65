"""Tells the places of a matrix's entries, as ``nonzero`` or pairs give them, from a matrix."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence, Set
from typing import Any, TypeAlias

import numpy as np

from cgatools.errors import InputError
from cgatools.formats.source import Origin

Array: TypeAlias = np.ndarray[Any, Any]
FEW = 3
"""So few pairs can look like entries by chance."""
HEADINGS = (re.compile(r"(?i)i|rows?"), re.compile(r"(?i)j|col(?:umn)?s?"))


def two_readings(source: Origin, question: str, *layouts: str) -> InputError:
    offers = [source.hints.spell(source.hints._replace(format=layout)) for layout in layouts]
    return InputError(f"{question} Give:", source.file, None, offers)


def index_arrays(source: Origin, value: Any) -> tuple[Array, Array] | None:
    """Return the rows and the columns of some entries, if the value is these two sequences."""
    hints = source.hints
    if hints.format not in (None, "edges") or hints.fields:
        return None
    if _is_from_nonzero(value):
        if len(value) == len(value[0]) == 2 and not hints.of_matrix and value[0][1] != value[1][0]:
            cause = "are these two edges, or the two ends of each edge?"
            raise source.error(f"{cause} Pass list(arrays) or zip(*arrays)")
        return value[0], value[1]
    if not hints.of_matrix or not isinstance(value, list | tuple | np.ndarray):
        return None
    if getattr(value, "ndim", 2) != 2 or len(value) != 2 or (table := _numbers(value)) is None:
        return None
    # Two short rows are two entries, perhaps with their values, unless written as (rows, columns).
    least = 3 if isinstance(value, tuple) and isinstance(value[0], list) else 4
    if table.dtype.kind not in "iu" or table.shape[1] < least:
        return None
    if hints.format == "edges":
        return table[0], table[1]
    if table.min() >= 0 and table.max() > 1:
        question = "are these the rows and the columns of the entries, or a matrix of two rows?"
        raise two_readings(source, question, "edges", "matrix")
    return None


def _is_from_nonzero(value: Any) -> bool:
    """Return whether this is (rows, columns), or as from scipy's find, (rows, columns, values)."""
    if not isinstance(value, tuple) or len(value) not in (2, 3):
        return False
    if not all(isinstance(side, np.ndarray) and side.ndim == 1 for side in value):
        return False
    if len({len(side) for side in value}) > 1 or {value[0].dtype.kind, value[1].dtype.kind} - {
        *"iu"
    }:
        return False
    # Three rows of an integer matrix have the same types. But find lists each entry once.
    return len(value) == 2 or value[2].dtype.kind in "fc" or _are_plain(np.column_stack(value[:2]))


def places_among(headings: Sequence[str]) -> list[int]:
    """Return which two of a few headings name the row and the column of an entry, if any do."""
    found = [[at for at, text in enumerate(headings) if word.fullmatch(text)] for word in HEADINGS]
    return [places[0] for places in found] if all(found) and len(headings) < 5 else []


def lists_entries(source: Origin, value: Any) -> bool:
    """Return whether each row is an entry's row and column, or ask if it may be."""
    if places_among([str(heading) for heading in getattr(value, "columns", ())]):
        return True
    if isinstance(value, Set):  # The rows of a matrix have an order.
        return True
    if (table := _numbers(value)) is None or table.shape[1] not in (2, 3):
        return False
    places = table[:, :2]
    if not (np.isfinite(places) & (places >= 0) & (places == places.round())).all():
        return False
    tuples = isinstance(value, list | tuple) and all(
        isinstance(row, tuple) and isinstance(row[0], int | np.integer) for row in value
    )
    pairs = table.shape[1] == 2 and table.dtype.kind != "f"
    likely = _are_plain(places) or (tuples and len(places) > FEW and _are_distinct(places))
    if likely and pairs:
        return True
    beyond_ticks = places.max() > 1
    if tuples and (beyond_ticks or (pairs and _are_distinct(places))):
        likely = True
    if likely or (pairs and beyond_ticks and len(places) > 2):
        question = "is each row the row and the column of an entry, or a row of the matrix?"
        raise two_readings(source, question, "edges", "matrix")
    return False


def _numbers(value: Any) -> Array | None:
    """Return a table of real numbers, if this is one and is not empty."""
    if not isinstance(value, Collection) and not hasattr(value, "__array__"):
        return None
    try:
        table = np.asarray(value)
    except (TypeError, ValueError):
        return None
    return table if table.ndim == 2 and table.size and table.dtype.kind in "iuf" else None


def _are_distinct(places: Array) -> bool:
    ordered = places[np.lexsort(places.T)]
    return bool((ordered[1:] != ordered[:-1]).any(axis=1).all())


def _are_plain(places: Array) -> bool:
    """Return whether the pairs differ, and each side has every number from 0 to its largest."""
    if len(places) <= FEW or places.min() < 0 or places.max() < 2:
        return False
    return _are_distinct(places) and all(len(np.unique(s)) == s.max() + 1 for s in places.T)
