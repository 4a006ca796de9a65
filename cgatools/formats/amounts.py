"""Sizes and capacities as people and spreadsheets write them, taken exactly."""

from __future__ import annotations

import re
from fractions import Fraction

_DECIMAL = r"(?:[0-9]{1,30}(?:[.,][0-9]{0,30})?|[.,][0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?"
_AMOUNT = re.compile(rf"\+?(?:{_DECIMAL}|[0-9]{{1,30}}/[1-9][0-9]{{0,29}})")


def parse_amount(text: str) -> Fraction | None:
    """Return the value of 12, 2.5, 2,5, 1.2E+01 or 1/3, or None if it is no number from 0 up."""
    return Fraction(text.replace(",", ".")) if _AMOUNT.fullmatch(text) else None


def may_be_thousands(text: str, mark: str = ",") -> bool:
    """Return whether the mark could set off thousands, as in 1,200."""
    return re.fullmatch(rf"\+?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}", text) is not None
