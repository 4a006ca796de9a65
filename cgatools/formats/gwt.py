"""GWT, the weights files of GeoDa and PySAL: two regions and a weight on each line."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import islice

import numpy as np

from cgatools.errors import counted, excerpt, joined
from cgatools.formats.gal import read_header
from cgatools.formats.names import as_name
from cgatools.formats.nodes import Nodes
from cgatools.formats.rows import is_number
from cgatools.formats.source import Parsed, Source, build
from cgatools.graph.names import Name
from cgatools.problem.background import Background

_MOST_SHOWN = 5
"""Of the guessed ids, in the warning."""


def has_shape(source: Source, head: bytes) -> bool:
    header = rb"\s*0 +[1-9]\d* +.*[A-Za-z].* +[A-Za-z_]\w* *\n *\S+ +\S+ +\S+ *\n"
    return re.match(header, head) is not None and source.fits(read) is not None


def read(source: Source) -> Parsed:
    nodes, lines = Nodes(source), source.numbered_lines()
    n = read_header(source, lines)
    for number, text in lines:
        words = text.split()
        if len(words) != 3 or not is_number(words[2]):
            raise source.error(f"expected 'FROM TO WEIGHT', found {excerpt(text)}", number)
        ends = as_name(words[0]), as_name(words[1])
        for end in ends:
            nodes.mention(end)
        nodes.join(*ends)
    source.ignore("edge weights")
    named = len(nodes.labels)
    # A region with no neighbor has no line. Its id can be guessed only if the others are numbered.
    first = int(0 not in nodes.labels)
    ids = range(first, first + n)
    is_numbered = all(isinstance(node, int) and node in ids for node in nodes.labels)
    if named != n:
        cause = f"the header declares {counted(n, 'region')}, but the pairs name {named:,}"
        if is_numbered:
            cause += f"; {_guess(ids, nodes.labels)}"
        elif named < n:
            cause += "; a region without neighbors has no line, so it is left out"
        source.warn(cause, 1)
    if is_numbered:
        places = np.array(nodes.ends, np.int32) - np.int32(first)
        parsed = build(n, places[0::2], places[1::2], ids)
    else:
        parsed = nodes.assemble()
    return parsed._replace(background=Background("regions"), mirrored=True)


def _guess(ids: range, named: Collection[Name]) -> str:
    count = len(ids) - len(named)
    shown = [str(v) for v in islice((v for v in ids if v not in named), _MOST_SHOWN)]
    guessed = joined(shown + [f"{count - len(shown):,} more"] * (count > len(shown)))
    return (
        f"a region without neighbors has no line, so the ids are guessed to run from {ids[0]} "
        f"to {ids[-1]}, which adds {guessed}"
    )
