"""GWT, the weights files of GeoDa and PySAL: two regions and a weight on each line."""

from __future__ import annotations

import re

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.gal import read_header
from cgatools.formats.names import as_name
from cgatools.formats.nodes import Nodes
from cgatools.formats.rows import is_number
from cgatools.formats.source import Parsed, Source, build
from cgatools.problem.background import Background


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
    if named != n:
        source.warn(f"the header declares {n:,} regions, but the pairs name {named:,}", 1)
    # A region with no neighbor has no line. It can be told only if the regions are numbered.
    first = int(0 not in nodes.labels)
    if all(isinstance(node, int) and first <= node < first + n for node in nodes.labels):
        places = np.array(nodes.ends, np.int32) - np.int32(first)
        parsed = build(n, places[0::2], places[1::2], range(first, first + n))
    else:
        parsed = nodes.assemble()
    return parsed._replace(background=Background("regions"), mirrored=True)
