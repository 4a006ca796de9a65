"""What a heading says of its column, by the lists in ``words.toml``."""

from __future__ import annotations

import re
import string
import tomllib
import unicodedata
from enum import StrEnum, auto
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, TypeAlias

_LISTS = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
CELL_WORDS: dict[str, list[str]] = {name: text.split() for name, text in _LISTS["cells"].items()}
GENERIC = re.compile(r"(?i)(?:v|x|_c|col|column|field|var|unnamed:)?[ _]?[0-9]+|")
"""What pandas, R and spreadsheets call a column that has no name."""
PLURAL_ENDINGS = ("s", "es", "en", "n", "er", "e")
TIME_ENDING = re.compile("(?:time|date|datetime|timestamp|ts|at|zeit|datum|tijd|tid)$")
"""As in starttime and Enddatum."""


class Role(StrEnum):
    """Each is the name of a list of words."""

    PEOPLE = auto()
    STAFF = auto()
    ITEMS = auto()
    CHOICES = auto()
    NEIGHBORS = auto()
    VERTICES = auto()
    KEYS = auto()
    LABELS = auto()
    NAME_PARTS = auto()
    FILLERS = auto()
    ATTRIBUTES = auto()
    WEIGHTS = auto()


PERSONS = (Role.PEOPLE, Role.STAFF)
SUBJECTS = (Role.PEOPLE, Role.STAFF, Role.ITEMS, Role.VERTICES, Role.CHOICES)
QUALIFIERS = (Role.KEYS, Role.LABELS, Role.NAME_PARTS)
ASIDES = (Role.ATTRIBUTES, Role.WEIGHTS)


class Heading(NamedTuple):
    """A heading's role, and the word that gives it. It is ``exact`` if no word is unknown.

    Columns of one ``stem``, such as Exam 1 and Exam 2, hold the same kind of thing.
    """

    text: str
    words: tuple[str, ...]
    stem: tuple[str, ...]
    role: Role | None = None
    noun: str = ""
    exact: bool = False
    plural: bool = False

    def says(self, *lists: str) -> bool:
        """Return whether a word of the heading is in one of these lists."""
        forms = {*self.words, *map("".join, pairwise(self.words))}
        forms |= {TIME_ENDING.sub("", form) for form in forms}
        return any(forms & _words(name) for name in lists)

    @property
    def is_resource(self) -> bool:
        """Whether this is a teacher, a class or a room, as "Room 2" is and "Room size" is not."""
        others = [w for w in self.stem if _words("resources").isdisjoint((w, w[:-1]))]
        plain = all(_meaning(word)[0] in QUALIFIERS for word in others)
        return self.role == Role.STAFF or (plain and len(others) < len(self.stem))

    def names_end(self, end: str) -> bool:
        """Return whether this is the word alone, or as in "source id" and "from node"."""
        others = [word for word in self.words if word != end]
        allowed = (Role.KEYS, Role.LABELS, Role.VERTICES, Role.ITEMS)
        return len(others) < len(self.words) and all(_meaning(w)[0] in allowed for w in others)


def folded(text: str) -> str:
    letters = unicodedata.normalize(
        "NFKD", text.casefold().replace("\u0131", "i").replace("ł", "l")
    )
    return "".join(c for c in letters if not "\u0300" <= c <= "\u036f")


@cache
def _words(name: str) -> frozenset[str]:
    return frozenset(folded(_LISTS["headings"][name]).split())


@cache
def _end_pairs(strong: bool) -> list[list[str]]:
    return [pair.split(":") for pair in _words("edge_ends" if strong else "weak_edge_ends")]


@lru_cache(maxsize=4096)
def _meaning(word: str) -> tuple[Role | None, str]:
    """Return the word's role, and its singular."""
    singulars = [word.removesuffix(ending) for ending in PLURAL_ENDINGS]
    for form in [word, *(s for s in singulars if len(s) > 3 or word == f"{s}s")]:
        for role in Role:
            if form in _words(role):
                return role, form
    return None, word


def _pieces(word: str) -> list[str]:
    """Return the parts of a compound such as studentid or Prüfungsnummer, or else the word."""
    if _meaning(word)[0] is None:
        for cut in range(len(word) - 1, 2 if word.isascii() else 1, -1):
            if _meaning(word[:cut])[0] in SUBJECTS and _meaning(word[cut:])[0] is not None:
                return [_meaning(word[:cut])[1], word[cut:]]
    return [word]


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    if GENERIC.fullmatch(text):
        return Heading(text, (), ())
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100]).replace("#", " no ")
    letters = (c if unicodedata.category(c)[0] in "LM" else " " for c in folded(spaced))
    words = tuple(piece for word in "".join(letters).split() for piece in _pieces(word))
    meanings = [(*_meaning(word), word) for word in words]
    roles = [role for role, _, _ in meanings]
    counters = {*_words("ordinals"), *string.ascii_lowercase}
    stem = tuple(word for word in words if word not in counters) or words
    counting = re.search(r"(?i)(\b(number|no\.?|num) of|^(#|n|num)[ _])\s*[a-z]", text)
    if counting or any(role in ASIDES for role in roles):
        weight = counting or Role.WEIGHTS in roles
        return Heading(text, words, stem, Role.WEIGHTS if weight else Role.ATTRIBUTES)
    for wanted in ((Role.NEIGHBORS,), SUBJECTS[:-1], SUBJECTS[-1:], QUALIFIERS):
        if found := [meaning for meaning in meanings if meaning[0] in wanted]:
            role, noun, word = found[-1]  # As in "course teacher".
            exact = all(
                r in (role, Role.CHOICES, Role.FILLERS, *QUALIFIERS) or w in counters
                for r, _, w in meanings
            )
            if role in QUALIFIERS:
                return Heading(text, words, stem, Role.KEYS if exact else None, "", exact)
            plural = word != noun or "(s)" in text or words[-1] in ("codes", "ids", "names", "list")
            return Heading(text, words, stem, role, noun, exact, plural)
    return Heading(text, words, stem)


def are_kin(a: Heading, b: Heading) -> bool:
    """Return whether two headings differ only by a number or a letter."""
    return a.stem == b.stem != ()


def are_ends(tail: Heading, head: Heading, strong: bool) -> bool:
    """Return whether two headings name the ends of an edge, and say nothing else of them."""
    pairs = _end_pairs(strong)
    return not are_kin(tail, head) and any(
        tail.names_end(a) and head.names_end(b) for a, b in pairs
    )


def are_opposite(tail: Heading, head: Heading) -> bool:
    """Return whether two headings say the same of the two ends, as "From site" and "To site" do."""
    if len(head.words) < 2 or are_kin(tail, head):
        return False
    if head.says(Role.NEIGHBORS):  # As "Site" and "Neighbor site" do.
        return head.words[1:] in (tail.words, tail.words[1:]) and not tail.says(Role.NEIGHBORS)
    differing = [[a, b] for a, b in zip(tail.words, head.words, strict=False) if a != b]
    ends = _end_pairs(strong=True) + _end_pairs(strong=False)
    return len(tail.words) == len(head.words) and len(differing) == 1 and differing[0] in ends


Noun: TypeAlias = tuple[str, str]
"""The singular and the plural."""
PERSON: Noun = ("person", "people")
ITEM: Noun = ("item", "items")


def noun_of(said: Heading) -> Noun | None:
    if said.noun in _words("regular_nouns"):
        return said.noun, f"{said.noun}s"
    return ("class", "classes") if said.noun == "class" else None
