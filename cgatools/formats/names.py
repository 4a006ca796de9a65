"""Vertex names, and the numbering of a graph that a file gives by name.

Vertices are numbered in the order of their names, numbers before text, so the order of a file's
lines never changes a result.
"""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from cgatools.arrays import Ints
from cgatools.errors import excerpt
from cgatools.formats.rows import Rows
from cgatools.graph import limits
from cgatools.graph.names import Name, in_order

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,15}")
WHOLE_FLOAT = re.compile(r"[0-9]{1,15}\.0+|[0-9](\.[0-9]+)?[eE]\+0[0-9]")
MISSING = re.compile(r"(?i)nan|n/a|null|//|-?inf|#(n/a|div/0!|ref!|value!|name\?)")
SINGLETONS = frozenset("K;`")
"""ASCII that another character equals canonically, as the Kelvin sign does."""
FORMULA = re.compile(r"'*[=+\-@]")
"""Text that a spreadsheet would run. In CSV it takes one more apostrophe in front."""
DECIMAL = re.compile(r"(?:\+|(-))?0*([0-9]+)(?:\.([0-9]*))?")
CLOCK = re.compile(
    r"(?<![0-9:.])([0-9]{1,9})(:[0-9]{2})(?::00(?:\.0+)?|(:[0-9]{2}(?:\.[0-9]+)?))?"
    r"(?![0-9:]|\.[0-9])(?: ?([ap])m\b)?",
    re.IGNORECASE,
)
DATE = "([0-9]{4}-[0-9]{2}-[0-9]{2})"


def loose(text: str) -> str:
    """Return a key that is the same for a name and for what a spreadsheet makes of it.

    These agree: 007, 7 and 7.0; 2.50 and 2.5; 9:00, 09:00:00 and 9:00 AM; a date and its midnight;
    composed and decomposed accents; one blank and several. Different names may share a key.
    """
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if len(text) <= 100 and (number := DECIMAL.fullmatch(text)):
        sign, whole, fraction = number.groups("")
        return f"{sign}{whole}.{fraction}".rstrip("0").rstrip(".")
    if ":" not in text:
        return text
    text = CLOCK.sub(_plain_time, re.sub(f"{DATE}T", r"\1 ", text))
    return re.sub(f"{DATE} 0:00$", r"\1", text)


def _plain_time(clock: re.Match[str]) -> str:
    hours, minutes, seconds, half = clock.groups("")
    hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
    return f"{hour}{minutes}{seconds}"


def as_name(value: Name) -> Name:
    """Return a number if the value is one in its usual spelling and JSON keeps it whole."""
    if isinstance(value, tuple) or (isinstance(value, str) and not INTEGER.fullmatch(value)):
        return value
    return int(value) if abs(int(value)) < 2**53 else str(value)


def unified(names: Iterable[Name]) -> dict[Name, Name]:
    """Return the composed form of each name that is spelled in canonically equal ways.

    A name with one spelling keeps it, composed or not.
    """
    spellings: dict[str, set[str]] = defaultdict(set)
    for name in names:
        if isinstance(name, str) and not (name.isascii() and SINGLETONS.isdisjoint(name)):
            spellings[unicodedata.normalize("NFC", name)].add(name)
    return {name: form for form, alike in spellings.items() if len(alike) > 1 for name in alike}


def rank(values: Ints) -> tuple[Ints, Ints]:
    """Return the distinct values, which are not negative, and each value's place among them."""
    top = int(values.max(initial=-1))
    if top < 2 * len(values) + 1000:
        present = np.zeros(top + 1, np.bool_)
        present[values] = True
        distinct = np.flatnonzero(present).astype(np.int32)
        if len(distinct) == top + 1:
            return distinct, values
        return distinct, (present.cumsum(dtype=np.int32) - np.int32(1))[values]
    # Sorting values with their positions attached is several times faster than argsort.
    keys = values.astype("<i8")
    keys <<= 32
    positions, ordered = keys.view("<i4")[0::2], keys.view("<i4")[1::2]
    positions[:] = np.arange(len(values), dtype=np.int32)
    keys.sort()
    fresh = np.concatenate(([True], ordered[1:] != ordered[:-1]))
    places = np.empty(len(values), np.int32)
    places[positions] = fresh.cumsum(dtype=np.int32) - np.int32(1)
    return ordered[fresh], places


def number_vertices(rows: Rows, codes: Ints) -> tuple[Sequence[Name], Ints]:
    """Return the names in these fields, of which none is empty, and each field's vertex."""
    shift = -int(codes.min(initial=0))
    if shift + int(codes.max(initial=0)) >= 2**31:
        distinct, places = np.unique(codes, return_inverse=True)
    else:
        distinct, places = rank(codes + np.int32(shift) if shift else codes)  # type: ignore[assignment]
        distinct = distinct - np.int32(shift)
    limits.check_size(len(distinct), 0, rows.source.file)
    if not shift:
        if len(distinct) and distinct[-1] - distinct[0] == len(distinct) - 1:
            return range(int(distinct[0]), int(distinct[-1]) + 1), places.astype(
                np.int32, copy=False
            )
        return distinct.tolist(), places.astype(np.int32, copy=False)
    spelled = _word_names(rows, distinct) + distinct[distinct >= 0].tolist()
    if spelling := unified(spelled):
        spelled = [spelling.get(name, name) for name in spelled]
    names = in_order(spelled)
    if len(names) <= 100_000:  # Beyond that, no one typed them.
        _warn_of_slips(rows, names)
    elif padded := [name for name in names if isinstance(name, str) and name[0] == "0"]:
        _warn_of_twins(rows, [*padded, *(name for name in names if isinstance(name, int))])
    index = dict(zip(names, range(len(names)), strict=True))
    return names, np.array([index[name] for name in spelled], np.int32)[places]


def _word_names(rows: Rows, distinct: Ints) -> list[Name]:
    """Return the names of those codes that are no numbers."""
    codes = distinct[distinct < 0].tolist()
    words = [rows.texts[~code] for code in codes]
    for code, word in zip(codes, words, strict=True):
        if not 0 < len(word) <= limits.NAME:
            cause = f"the name {excerpt(word)} must have 1 to {limits.NAME:,} characters"
            raise rows.error(rows.row_with(code), cause)
    whole = all(WHOLE_FLOAT.fullmatch(word) and float(word).is_integer() for word in words)
    if whole and not _decimals_matter(rows, distinct):
        # numpy.savetxt writes whole numbers so, and pandas does in a column with gaps.
        cause = f"reading {words[0]} as the vertex {int(float(words[0]))}, and others likewise"
        rows.source.warn(cause, rows.line(rows.row_with(codes[0])))
        return [int(float(word)) for word in words]
    if rows.delimiter:
        words = [word[1:] if word[0] == "'" and FORMULA.match(word) else word for word in words]
    elif marked := next((word for word in words if word[0] in "#%"), None):
        rows.source.warn(f"{excerpt(marked)} is a name, but lines that begin so are comments")
    return [as_name(word) for word in words]


def _decimals_matter(rows: Rows, distinct: Ints) -> bool:
    """Return whether these whole numbers are codes, such as the courses 6.00 and 6.000.

    They are if one number has two spellings, and not because each column has its own way to write
    numbers, as a program's output has. 6 and 6.0 count as one spelling.
    """
    spellings = {code: rows.spelling(code).removesuffix(".0") for code in distinct.tolist()}
    if len(set(spellings.values())) == len(set(map(float, spellings.values()))):
        return False
    codes, _, columns = rows.filled()
    named = np.isin(codes, distinct)
    cells = set(zip(codes[named].tolist(), columns[named].tolist(), strict=True))
    ways = {(column, _way_of_writing(spellings[code])) for code, column in cells}
    return len(ways) > len({column for column, _ in ways})


def _way_of_writing(number: str) -> str:
    """Return what 6.00 and 18.00 have in common, but not 6.000 or 06.00."""
    return re.sub("[0-9]", "0", re.sub("^(0*)[0-9]+", r"\1", number))


def _warn_of_slips(rows: Rows, names: list[Name]) -> None:
    """Point out names that are kept as they are, but were probably not meant so."""
    texts = [name for name in names if isinstance(name, str)]
    among_numbers = len(texts) <= 2 and len(names) >= len(texts) + 5
    for text in texts:
        if MISSING.fullmatch(text) or (among_numbers and not re.fullmatch("[0-9]+", text)):
            rows.source.warn(f"{excerpt(text)} is taken as a name; is it meant as one?")
            break
    _warn_of_twins(rows, names)


def _warn_of_twins(rows: Rows, names: list[Name]) -> None:
    seen: dict[str, Name] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", str(name)).casefold().replace("\u200b", "")
        if (twin := seen.setdefault(loose(plain).rstrip("."), name)) != name:
            rows.source.warn(f"{excerpt(twin)} and {excerpt(name)} look alike, but are kept apart")
            break
