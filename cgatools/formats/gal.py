"""GAL, the contiguity files of GeoDa and PySAL: a region and its count, then its neighbors."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cgatools.errors import counted, excerpt
from cgatools.formats.names import as_name
from cgatools.formats.nodes import Nodes
from cgatools.formats.source import Parsed, Source
from cgatools.graph.limits import check_size
from cgatools.problem.background import Background


def has_shape(source: Source, head: bytes) -> bool:
    """Return whether every count in the file is right, which hardly happens by chance."""
    if not re.match(rb"\s*(?:\d+|0 +\d+ .*) *\n[^\s,;]+ +\d+ *\n", head):
        return False
    parsed = source.fits(read)
    return parsed is not None and parsed.graph.m > 0 and not parsed.loops


def read_header(source: Source, lines: Iterator[tuple[int, str]]) -> int:
    """Return the number of regions, from ``n`` or from ``0 n shapefile key``."""
    number, text = next(lines, (1, ""))
    if not (header := re.fullmatch(r"0\s+([0-9]{1,18})(?:\s.*)?|([0-9]{1,18})", text)):
        raise source.error(f"expected 'N' or '0 N FILE KEY', found {excerpt(text)}", number)
    check_size(n := int(header[1] or header[2]), 0, source.file, number)
    return n


def read(source: Source) -> Parsed:
    nodes, lines = Nodes(source), source.numbered_lines()
    n = read_header(source, lines)
    for number, text in lines:
        region = re.fullmatch(r"(\S+)\s+([0-9]{1,9})", text)
        if region is None or len(nodes.labels) == n:
            wanted = "'REGION COUNT'" if region is None else f"no more than {counted(n, 'region')}"
            raise source.error(f"expected {wanted}, found {excerpt(text)}", number)
        nodes.declare(as_name(region[1]), None, number)
        number, text = next(lines, (number, "")) if int(region[2]) else (number, "")
        if len(text.split()) != int(region[2]):
            cause = f"the list of neighbors has length {len(text.split())}, not {region[2]}"
            raise source.error(cause, number)
        for neighbor in text.split():
            nodes.join(as_name(region[1]), as_name(neighbor), number)
    if len(nodes.labels) < n:
        source.truncated(
            f"the header declares {counted(n, 'region')}, but the file lists {len(nodes.labels):,}",
            1,
        )
        for end in nodes.ends:
            nodes.mention(end)
    return nodes.assemble()._replace(background=Background("regions"), mirrored=True)
