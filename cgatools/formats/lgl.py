"""The Large Graph Layout's format: ``# vertex``, then a neighbor and its weight on each line."""

from __future__ import annotations

import re

from cgatools.errors import excerpt
from cgatools.formats.names import as_name
from cgatools.formats.nodes import Nodes
from cgatools.formats.rows import is_number
from cgatools.formats.source import Parsed, Source
from cgatools.graph.names import Name


def has_shape(source: Source, head: bytes) -> bool:
    """Return whether the lines with ``#`` name vertices, and are not an edge list's comments."""
    if not re.match(rb"\s*# *\S+[ \t]*\n\s*[^\s,;]+(?:[ \t]+\S+)?[ \t]*\n", head + b"\n"):
        return False
    tails = set(re.findall(rb"(?m)^# *(\S+)", head))
    others = [line.split() for line in head.split(b"\n") if line.strip() and line[:1] != b"#"]
    unweighted = all(len(words) == 1 and not re.search(b"[,;|]", words[0]) for words in others)
    return (unweighted or bool(tails & {w[0] for w in others})) and source.fits(read) is not None


def read(source: Source) -> Parsed:
    nodes = Nodes(source)
    tail: Name | None = None
    for number, text in source.numbered_lines():
        words = text.removeprefix("#").split()
        if text.startswith("#") and len(words) == 1:
            nodes.mention(tail := as_name(words[0]))
        elif (
            tail is None or text.startswith("#") or words[2:] or not all(map(is_number, words[1:]))
        ):
            wanted = "'# VERTEX'" if tail is None else "'# VERTEX' or 'NEIGHBOR [WEIGHT]'"
            raise source.error(f"expected {wanted}, found {excerpt(text)}", number)
        else:
            nodes.mention(as_name(words[0]))
            nodes.join(tail, as_name(words[0]))
            nodes.weigh(words[1] if words[1:] else None, number)
            if words[1:]:
                source.ignore_weights()
    return nodes.assemble()
