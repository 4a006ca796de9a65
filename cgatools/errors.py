"""The error that users can act on, and the wording that messages share."""

from collections.abc import Collection, Iterable, Sequence
from itertools import islice

MOST_COMPARED = 20_000
"""Names to search for a near one. More would delay an error by seconds."""
_LETTERS_PER_SLIP = 8
"""A near name differs by one slip of the hand, and by one more for every so many letters."""
_SHORTEST, _LONGEST = 3, 100
"""A shorter text is one slip away from too many names, and a longer one is slow to compare."""
_PLURALS = {"vertex": "vertices", "entry": "entries", "class": "classes", "clash": "clashes"}


class InputError(ValueError):
    """Input that cannot be used. The message is one line: file, line and cause.

    Where the input can be read in several ways, a line follows for each of those ``offers``.
    """

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        offers: Sequence[str] = (),
    ) -> None:
        place = "".join(f"{part}:" for part in (file, line) if part is not None)
        self.cause, self.offers = f"{place} {cause}" if place else cause, offers
        super().__init__("\n  ".join([self.cause, *offers]))


def excerpt(value: object, width: int = 40) -> str:
    """Return a short, printable quotation of something read from a file."""
    text = repr(value)
    return text if len(text) <= width else text[: width - 3] + "..."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Return "1 color" or "2 colors"."""
    return f"{count:,} {noun if count == 1 else plural or _PLURALS.get(noun, noun + 's')}"


def printable(text: str) -> str:
    """Return the text with anything that could act on a terminal spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def joined(words: Sequence[str]) -> str:
    """Return the words as a sentence lists them: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def nearest(text: str, names: Iterable[object]) -> str | None:
    """Return the one name that the text misspells or begins, if there is just one.

    Another number is no misspelling: "Room 7" is not near "Room 1".
    """
    wanted = text.casefold()
    digits = [*filter(str.isdigit, wanted)]
    slips = {
        name: _slips(wanted, name.casefold())
        for name in map(str, islice(names, MOST_COMPARED))
        if [*filter(str.isdigit, name)] == digits
    }
    fewest = min((count for count in slips.values() if count is not None), default=-1)
    best = [name for name, count in slips.items() if count == fewest]
    return best[0] if len(best) == 1 else None


def _slips(text: str, name: str) -> int | None:
    """Return how many letters are wrong, missing, added or swapped, or None if too many are."""
    from difflib import SequenceMatcher

    if text == name or not _SHORTEST <= len(text) <= _LONGEST:
        return 0 if text == name else None
    most = 1 + min(len(text), 2 * _LETTERS_PER_SLIP) // _LETTERS_PER_SLIP
    if abs(len(text) - len(name)) <= most and len(set(text) ^ set(name)) <= 2 * most:
        steps = SequenceMatcher(None, text, name).get_opcodes()
        count = sum(max(b - a, d - c) for step, a, b, c, d in steps if step != "equal")
        count -= count == 2 and sorted(text) == sorted(name)  # A swap is one slip.
        if count <= most:
            return count
    return most + 1 if name.startswith(text) else None


def suggestion(text: str, names: Iterable[object]) -> str:
    """Return "; the nearest is ..." for the end of a message, or nothing if no name is near."""
    return f"; the nearest is {excerpt(near)}" if (near := nearest(text, names)) else ""


def choices(text: str, names: Collection[str]) -> str:
    """Return the end of a message about a wrong choice: the nearest one, or else all."""
    return suggestion(text, names) or f"; choose from {', '.join(names)}"
