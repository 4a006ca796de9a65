"""The types of options' values. Each turns a word into a value, or says why it cannot."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Collection
from fractions import Fraction

from cgatools.errors import choices
from cgatools.formats.amounts import may_be_thousands, parse_amount


def whole(least: int, most: int = 2**31 - 1) -> Callable[[str], int]:
    """Return an argument type for whole numbers in a range."""

    def parse(text: str) -> int:
        try:
            if least <= (value := int(text)) <= most:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")

    return parse


def positive(text: str) -> float:
    try:
        if 0 < (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def amount(text: str) -> Fraction:
    if may_be_thousands(text):
        raise argparse.ArgumentTypeError(f"write {text!r} with a decimal point, or with no comma")
    if not (value := parse_amount(text.strip())) or value >= 2**53:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0 and below 2^53")
    return value


def columns(text: str) -> tuple[str, ...]:
    import csv

    fields = [field.strip() for field in next(csv.reader([" ".join(text.splitlines())]), [])]
    if not fields or not all(fields):
        raise argparse.ArgumentTypeError(f"{text!r} is not columns, as in student,exam or 1,3-5")
    return tuple(fields)


def encoding(text: str) -> str:
    try:
        "a".encode(text)
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a text encoding") from None
    return text


def amounts(text: str) -> list[Fraction]:
    found = [parse_amount(word.strip()) for word in text.split(",")]
    if None in found:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers from 0 up, as in 16,8,4,2,1")
    return [number for number in found if number is not None]


def whole_amount(text: str) -> Fraction:
    return Fraction(whole(1)(text))


def one_of(names: Collection[str], text: str) -> str:
    if text not in names:
        raise argparse.ArgumentTypeError(f"{text!r} is unknown{choices(text, names)}")
    return text
