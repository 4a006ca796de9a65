"""Cells that list several names: how they seem to, and the names in them."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cgatools.formats.table.cells import Looks
from cgatools.formats.table.columns import SHARED, Column

LIST = "\x1f"
"""Joins the items of a cell that was a list in Python or JSON."""
FIRM = (LIST, "\n", ";", "|")
"""Separators that names seldom hold."""
LOOSE = (",", "+", "&")
"""These stand in names too. The last two separate only between blanks: there is C++."""
WEAK = ("/", " ")
VERSUS = r"\s+(?:(?i:vs\.?|versus|gegen|contre)|v\.?|[-\u2013\u2014]|@)\s+"
"""What stands between the two sides of a match. ``--split vs`` means any of them."""
SPELLED = {"space": " ", "newline": "\n", "tab": "\t"}
BRACKETS = re.compile(r"(?s)\[(.*)\]|\{(.*)\}|c?\((.*)\)")


class Split(NamedTuple):
    """A separator, whether the evidence settles it, and whether the parts are the rows' names."""

    separator: str
    sure: bool
    among_keys: bool
    example: str

    @property
    def option(self) -> str:
        return {sign: word for word, sign in SPELLED.items()}.get(self.separator, self.separator)


def parts_of(text: str, separators: str) -> list[str]:
    """Return the names in a cell, which may be a list as Python or R prints it."""
    separators = SPELLED.get(separators, separators)
    if LIST in text:
        text, separators = text.removesuffix("\0"), LIST
    elif (inner := BRACKETS.fullmatch(text)) and not re.search(
        r"[()\[\]]", inner[inner.lastindex or 0]
    ):
        text = inner[inner.lastindex or 0]
        if quoted := re.findall(r"""'([^']*)'|"([^"]*)\"""", text):
            return [single or double for single, double in quoted]
    signs = (rf"\s\{sign}\s" if sign in "+&" else re.escape(sign) for sign in separators)
    parts = map(str.strip, re.split(VERSUS if separators == "vs" else "|".join(signs), text))
    return [part for part in parts if part]


def find_split(key: Column | None, pool: Sequence[Column]) -> Split | None:
    """Return how the cells of the pool seem to list names, if they do."""
    if not pool or not (pool[0].table.rows.words and pool[0].table.rows.delimiter):
        return None
    texts = sorted({_composed(t) for c in pool[:50] if c.looks.kind != "time" for t in c.texts})
    keys = set(map(_composed, key.texts)) if key else set()
    once = len(pool) == 1 and (key is None or (key.unique and not key.merged))
    plural = any(column.heading.plural for column in pool)
    firm = sorted(FIRM, key=lambda sign: -sum(sign in text for text in texts))
    for separator in (*firm, *LOOSE, *WEAK):
        joined = [text for text in texts if separator in text and text not in keys]
        if not joined or (separator in "+&" and not any(f" {separator} " in t for t in joined)):
            continue
        lists = [parts_of(text, separator) for text in texts]
        counts = Counter(part for parts in lists for part in set(parts))
        parts = {part for text in joined for part in parts_of(text, separator)}
        known = len(parts & keys) / max(1, len(parts))
        alone = any(len(found) == 1 and found[0] in parts for found in lists)
        recurring = sum(counts[part] > 1 for part in parts) / max(1, len(parts))
        if separator == LIST or known >= 0.9:
            sure = True
        elif separator in WEAK:
            coded = all(re.fullmatch(r"\w*[0-9]\w*", part) for part in parts)
            coded = coded and Looks.of(sorted(parts)).kind == Looks.of(sorted(parts)[::-1]).kind
            if not once or not (alone or (coded and recurring) or (plural and recurring > 0.5)):
                continue
            sure = coded or (plural and alone and recurring >= 0.8 and all(map(str.istitle, parts)))
        elif once:
            sure = (
                (alone or plural) and recurring > 0
                if separator in LOOSE
                else plural or recurring > 0
            )
            sure = sure and not (separator in LOOSE and _inseparable(lists, counts))
        elif alone or (plural and recurring):
            sure = plural and separator in FIRM
        else:
            continue
        return Split(separator, sure, known >= SHARED, joined[0])
    return None


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _inseparable(lists: list[list[str]], counts: Counter[str]) -> bool:
    """Return whether two parts only ever stand together, as those of "Law, Ethics" would."""
    pairs = Counter(pair for parts in lists for pair in pairwise(parts))
    return any(
        1 < count == counts[a] == counts[b] and not re.search("[0-9]", b)
        for (a, b), count in pairs.items()
    )
