"""What cells say by their looks: ticks, placeholders, and the kind of thing that they name."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cgatools.formats.rows import is_number
from cgatools.formats.table.vocabulary import CELL_WORDS, Role, heading
from cgatools.formats.times import is_time

BLANKS = frozenset(CELL_WORDS["blanks"])
LIKELY_BLANKS = frozenset(CELL_WORDS["likely_blanks"])
PLACEHOLDERS = BLANKS | LIKELY_BLANKS
CROSSES = frozenset(CELL_WORDS["crosses"])
MARKS = (
    dict.fromkeys([*CELL_WORDS["ticks"], *CROSSES, "1.0"], True)
    | dict.fromkeys([*CELL_WORDS["unticked"], "", "0.0"], False)
    | {text.casefold(): False for text in PLACEHOLDERS - {"?", "??", "TBD", "TBA", "TBC"}}
)
TOTAL = re.compile(
    rf"(?i)[*_(]*(?:(?:sub-?|.+ (?=total|count$))?(?:{'|'.join(CELL_WORDS['totals'])})"
    r"(?: of)?(?: [a-z]+s| for .+| général| general)?[*_]*(?:[:= ]+[0-9].*|:)?"
    r"|(?:number|no\.?) of .+|[0-9]+ (?:rows?|records?)\b.*)[*_)]*"
)
KINDS = {
    "number": r"-?[0-9]+(?:\.0+)?|[0-9](?:\.[0-9]+)?e\+0[0-9]",
    "decimal": r"[-+]?[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?",
    "email": r"\S+@\S+\.\w+",
    "code": r"(?s).*[0-9].*",
    "letter": r"[A-Za-z]",
    "word": r"(?s).*",
}
LIST = "\x1f"
"""Joins the items of a cell that was a list in Python or JSON."""
VERSUS = r"\s+(?:(?i:vs\.?|versus|gegen|contre)|v\.?|[-\u2013\u2014]|@)\s+"
"""What stands between the two sides of a match. ``--split vs`` means any of them."""
SPELLED = {"space": " ", "newline": "\n", "tab": "\t"}
BRACKETS = re.compile(r"(?:\[|\{|c?\()[^()\[\]]*[\]})]")


def parts_of(text: str, separators: str) -> list[str]:
    """Return the names in a cell, which may be a list as Python or R prints it."""
    separators = SPELLED.get(separators, separators)
    if LIST in text:
        text, separators = text.removesuffix("\0"), LIST
    elif BRACKETS.fullmatch(text):
        text = text.removeprefix("c")[1:-1]
        if quoted := re.findall(r"""'([^']*)'|"([^"]*)\"""", text):
            return [single or double for single, double in quoted]
    signs = (rf"\s\{sign}\s" if sign in "+&" else re.escape(sign) for sign in separators)
    parts = map(str.strip, re.split(VERSUS if separators == "vs" else "|".join(signs), text))
    return [part for part in parts if part]


def plain_mark(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("\ufe0f", "")


def is_mark(text: str) -> bool:
    return plain_mark(text) in MARKS


def is_ticked(text: str) -> bool | None:
    """Return whether a cell is a tick or a number other than 0, or None if that is not known."""
    return float(text.replace(",", ".")) != 0 if is_number(text) else MARKS.get(plain_mark(text))


def is_entry(text: str) -> bool:
    """Return whether a matrix or a tick sheet could hold this."""
    return is_mark(text) or is_number(text)


def is_like_codes(names: Iterable[str]) -> bool:
    """Return whether NA could be Namibia, or Numerical Analysis, among these names."""
    short = (name for name in names if len(name) < 4 and name not in PLACEHOLDERS and name != "ID")
    return any(re.fullmatch("[A-Z]{2,3}", name) for name in short)


def kind_of(text: str) -> str:
    if is_time(text):
        return "time"
    return next(kind for kind, pattern in KINDS.items() if re.fullmatch(pattern, text[:200]))


def is_counted(cells: Sequence[str]) -> bool:
    """Return whether the last numbers in these cells count up from 0 or 1."""
    numbers = [int(found[-1]) if (found := re.findall("[0-9]{1,9}", c)) else -1 for c in cells]
    return numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(cells)))


def outline(text: str) -> str:
    """Return what S101 and S7 have in common."""
    return re.sub("[0-9]+", "0", text)


class Looks(NamedTuple):
    """The commonest kind among some names, and a few of that kind."""

    kind: str
    examples: Sequence[str]

    @classmethod
    def of(cls, names: Sequence[str]) -> Looks:
        chosen = names[:: 1 + len(names) // 100]
        kinds = list(map(kind_of, chosen))
        kind = Counter(kinds).most_common(1)[0][0] if kinds else "word"
        return cls(kind, [name for name, k in zip(chosen, kinds, strict=True) if k == kind])

    def like(self, other: Looks) -> bool:
        """Return whether the two could name things of one kind."""
        if {self.kind, other.kind} == {"letter", "word"}:
            return True
        if self.kind != other.kind:
            return False
        if self.kind == "number":
            ours, theirs = ({len(name) for name in side.examples} for side in (self, other))
            return bool(ours & theirs) or max(ours | theirs) < 4
        if self.kind == "code":
            ours_, theirs_ = (set(map(outline, side.examples)) for side in (self, other))
            return bool(ours_ & theirs_) or min(len(ours_), len(theirs_)) > 1
        return True

    @property
    def role(self) -> Role | None:
        """People, if these are addresses or student numbers. Items, if they are course codes."""
        if self.kind == "email":
            return Role.PEOPLE
        if self.kind != "code":
            return None
        if (said := heading(self.examples[0])).exact and said.role in (Role.PEOPLE, Role.ITEMS):
            return said.role
        if len(set(map(outline, self.examples))) == 1:
            serial = re.fullmatch(r"(?i)(?:s|st|stu)[-_]?[0-9]{3,}", self.examples[0])
            return Role.PEOPLE if serial else None
        coded = all(re.fullmatch(r"[A-Z]{2,5}[ -]?[0-9]{3,4}[A-Z]?", e) for e in self.examples)
        return Role.ITEMS if coded else None
