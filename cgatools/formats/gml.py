"""GML, parsed by networkx. See Michael Himsolt, "GML: A portable Graph File Format"."""

from __future__ import annotations

import re

import networkx

from cgatools.formats.names import as_name
from cgatools.formats.nodes import Nodes
from cgatools.formats.source import Parsed, Source
from cgatools.graph import limits

TOKEN = re.compile(
    r'(?P<text>"[^"]*")|(?P<comment>#.*)|(?P<graph>\b(?i:graph)\s*\[)|(?P<key>\bkey\b)'
    r"|(?P<real>(?<![\w.])\d+(?=[eE][-+]?\d))"
)


def _for_networkx(token: re.Match[str]) -> str:
    """Return a token as networkx's parser needs it, which is stricter than other programs."""
    match token.lastgroup:
        case "text":  # On one line, with the count of lines kept.
            return token[0].replace("\n", " ") + "\n" * token[0].count("\n")
        case "graph":  # Otherwise it refuses an edge that is repeated.
            return f"{token[0].lower()} multigraph 1 "
        case "key":
            return "edge_key"
        case "real":
            return f"{token[0]}.0"
    return ""


def read(source: Source) -> Parsed:
    text = TOKEN.sub(_for_networkx, source.decode(source.text))
    try:
        theirs = networkx.parse_gml(text.split("\n"), label=None)
    except networkx.NetworkXError as error:
        cause = " ".join(str(error).split())
        place = re.search(r" at \((\d+), \d+\)$", cause)
        cause = cause[: place.start()] if place else cause
        raise source.error(f"not valid GML: {cause[:100]}", place and int(place[1])) from None
    except RecursionError:
        raise source.error(f"nested deeper than the limit of {limits.NESTING} levels") from None
    except (AttributeError, LookupError, TypeError, ValueError):
        raise source.error("not valid GML: each node and edge must be a list in [ ]") from None
    nodes = Nodes(source)
    for node, attributes in theirs.nodes(data=True):
        label = attributes.get("label", attributes.get("name"))
        nodes.declare(as_name(str(node)), None if label is None else str(label))
    for u, v, attributes in theirs.edges(data=True):
        nodes.join(as_name(str(u)), as_name(str(v)))
        nodes.weigh(attributes)
        if "weight" in attributes or "value" in attributes:
            source.ignore_weights()
    return nodes.assemble()
