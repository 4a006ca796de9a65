"""Finds what separates the fields of a text file."""

from __future__ import annotations

import re
from functools import partial
from itertools import dropwhile

from cgatools.formats.rows import Rows
from cgatools.formats.source import Source

SAMPLE = 1 << 16
DELIMITERS = (b"\t", b";", b",", b"|")
"""On a tie the earlier wins: a comma is often part of a name or a number."""
LEAD = rb'(?m)^([ \t]*[^\s:,"#%]+)(?: ?:| +(?:->|--)(?!.*(?:->|--)))(?=\s|$)'
"""The first field of a list written ``v: a b c``, or ``v -> a``."""
MATCH = (
    rb"(?m)^[ \t]*(?:[0-9]+[.)] +|[-*] +|.*: +)?([^,;|\t\n]+?) +"
    rb"(?:(?i:vs\.?|versus|gegen|contre)|v\.?|-|\xe2\x80[\x93\x94]|@) +([^,;|\t\n]+)$"
)
"""A line such as ``Rovers vs United``, perhaps after its number, a bullet or its date."""


def sample_text(source: Source) -> bytes:
    """Return the first lines, whole."""
    end = source.text.find(b"\n", SAMPLE)
    return source.text if end < 0 else source.text[: end + 1]


def find_delimiter(source: Source) -> bytes:
    """Return the delimiter, or nothing if blanks separate the fields."""
    format = source.hints.format
    if format in ("tsv", "edgelist"):
        return b"\t" if format == "tsv" else b""
    # Quoted names and networkx's attribute dictionaries may hold anything.
    bare = re.sub(rb'"[^"]*"|(?<= )\{.*', b"q", sample_text(source)[: 2 * SAMPLE])
    lines = [line for line in map(bytes.strip, bare.split(b"\n", 500)[:500]) if line]
    lines = [line for line in lines if line[:1] not in b"#%"] or [
        line for line in lines if not re.match(rb"[#%]+(\s|$)", line)
    ]
    lines = [re.sub(rb"\s#\s.*", b"", line) for line in lines]
    counts = [sum(delimiter in line for line in lines) for delimiter in DELIMITERS]
    # A title has fewer delimiters than the table, and may have others.
    best = next(i for i, count in enumerate(counts) if count >= 0.8 * max(counts))
    for later in range(best + 1, len(DELIMITERS)):
        # Another may separate the names within a cell: the header lacks it, or its count varies.
        table = list(dropwhile(lambda line: DELIMITERS[later] not in line, lines))  # noqa: B023
        table = [line for line in table if DELIMITERS[best] in line or DELIMITERS[later] in line]
        ours, theirs = ({line.count(DELIMITERS[i]) for line in table} for i in (best, later))
        if counts[later] >= counts[best] and len(theirs) == 1 and 0 not in theirs and len(ours) > 1:
            best = later
    delimiter = DELIMITERS[best]
    if format == "csv" or source.suffix in (".csv", ".tsv"):
        return delimiter if counts[best] else b""
    others = [line for line in lines if delimiter not in line]
    if counts[best] <= sum(len(line.split()) > 1 for line in others):
        return b""
    if delimiter == b"\t" and all(re.fullmatch(rb"[-+.\deE\s]+", line) for line in lines):
        return b""
    if delimiter == b"," and all(re.fullmatch(rb"\S+ +\S+ +-?\d+(,\d+)?", line) for line in lines):
        return b""  # Weights with a decimal comma.
    return delimiter


def comment_marks(source: Source, delimiter: bytes) -> bytes:
    """Return what opens a comment. In a table, ``#f00,#0f0`` is a row."""
    if not delimiter:
        return b"#%"
    text, marks = source.text, b""
    for mark in (b"#", b"%"):
        if (last := text.rfind(mark)) >= 0:
            end = text.find(b"\n", last) % (len(text) + 1)
            row = rb"(?m)^ *%b(?:[^\s#%%%b][^\n%b]*)?%b" % (mark, *[re.escape(delimiter)] * 3)
            marks += b"" if re.compile(row).search(text, 0, end) else mark
    return marks


def has_colons(source: Source) -> bool:
    lines = re.findall(rb"(?m)^[ \t]*[^\s#%].*", sample_text(source))
    return (
        bool(lines) and all(re.match(LEAD, line) for line in lines) and not _lists_matches(source)
    )


def split_rows(source: Source, colons: bool) -> Rows:
    """Return the rows of the file. With ``colons``, one follows the first field of each."""
    text = source.text
    if colons:
        signs = (
            sign for sign in (b";", b",") if re.search(LEAD + b".*" + sign, sample_text(source))
        )
        delimiter = next(signs, b"")
        text = re.sub(LEAD, rb"\1 " + delimiter, text)
    elif _lists_matches(source):
        text, delimiter = re.sub(MATCH, rb"\1\t\2", text), b"\t"
    else:
        delimiter = find_delimiter(source)
    if delimiter == b"|":  # Markdown opens each row with one too.
        text = re.sub(rb"(?m)^ *\|(?=.*\|[ \t]*$)", b"", text) if _is_boxed(source) else text
    scan = partial(Rows, source, delimiter=delimiter, comments=comment_marks(source, delimiter))
    # Rows of one width are the fastest to take apart, and most large files have two fields.
    widest = int(scan(text=text[:SAMPLE], partial=True).counts.max(initial=0))
    if (
        widest <= 4
        and (rows := scan(text=text, width=max(2, widest))).counts.max(initial=0) <= rows.width
    ):
        return rows
    return scan(text=text)


def _lists_matches(source: Source) -> bool:
    """Return whether most lines are matches. In ``u v w`` and ``0 - 1`` each word is a cell."""
    lines = re.findall(rb"(?m)^[ \t]*[^\s#%].*", sample_text(source))[:200]
    if not all(map(_has_letters, lines)) or source.hints.format not in (None, "edges"):
        return False
    matches = [line for line in lines if re.match(MATCH, line[:300])]
    return 2 * len(matches) > len(lines) and (len(matches) > 1 or b" vs" in matches[0])


def _has_letters(line: bytes) -> bool:
    return bool(line.strip(b"0123456789 \t.,e+"))


def _is_boxed(source: Source) -> bool:
    lines = [line.strip() for line in sample_text(source).split(b"\n") if b"|" in line]
    return all(line.startswith(b"|") and line.endswith(b"|") for line in lines)
