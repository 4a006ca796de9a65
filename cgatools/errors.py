"""The error that users can act on, and the wording that messages share."""

from collections.abc import Sequence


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
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def printable(text: str) -> str:
    """Return the text with anything that could act on a terminal spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def joined(words: Sequence[str]) -> str:
    """Return the words as a sentence lists them: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
