"""Sizes and capacities as people and spreadsheets write them, taken exactly."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from cgatools.errors import excerpt
from cgatools.problem.constraints import LARGEST_TOTAL

_DECIMAL = r"(?:[0-9]{1,30}(?:[.,][0-9]{0,30})?|[.,][0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?"
_AMOUNT = re.compile(rf"\+?(?:{_DECIMAL}|[0-9]{{1,30}}/[1-9][0-9]{{0,29}})")
_BLANK = "[\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}]"
_GROUPED = re.compile(rf"[1-9][0-9]{{0,2}}(?:{_BLANK}[0-9]{{3}})+(?:[.,][0-9]+)?")
"""Thousands as a French or Nordic spreadsheet sets them off."""


@lru_cache(4096)  # A table repeats a few numbers on all its rows.
def parse_amount(text: str) -> Fraction | None:
    """Return the value of 12, 2.5, 2,5, 1.2E+01 or 1/3, or None if it is no number from 0 up."""
    return Fraction(text.replace(",", ".")) if _AMOUNT.fullmatch(text) else None


def may_be_thousands(text: str, mark: str = ",") -> bool:
    """Return whether the mark could set off thousands, as in 1,200."""
    return re.fullmatch(rf"\+?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}", text) is not None


def unclear_marks(cells: Sequence[str], delimiter: bytes = b"") -> str:
    """Return the marks, comma or point, that may set off thousands: no cell shows otherwise."""
    has_commas = delimiter == b";" or any("," in cell for cell in cells)
    return "".join(
        mark
        for mark in (",." if has_commas else "")
        if all(may_be_thousands(cell, mark) for cell in cells if mark in cell)
    )


def number_or_fault(text: str, unclear: str) -> Fraction | str:
    """Return the number in a cell, or what is wrong with it."""
    plain = re.sub(_BLANK, "", text) if _GROUPED.fullmatch(text) else text
    if (number := parse_amount(plain)) is None or number > LARGEST_TOTAL:
        return f"{excerpt(text)} is not a number from 0 to 2^53 - 1"
    if unclear and may_be_thousands(text, unclear):
        whole = re.sub("[.,]", "", text)
        return f"{excerpt(text)} could be thousands or decimals; write {whole} or {text}0"
    return number
