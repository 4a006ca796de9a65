"""GraphML. Nested graphs are flattened, and whatever lies under ``<data>`` is no structure."""

from __future__ import annotations

from html import escape

from cgatools.formats.markup import Element, walk
from cgatools.formats.nodes import Nodes
from cgatools.formats.source import Parsed, Source
from cgatools.formats.weights import WEIGHT
from cgatools.formats.write import Pieces, edge_lines, name_texts
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name

STRUCTURE = ("graphml", "graph", "node", "edge")
LABELS = ("name", "label", "nodelabel")
"""Where a label may be, the best first. The last is an element of yEd's."""
REFUSED = {
    "hyperedge": "a hyperedge: only plain edges are read",
    "locator": "a locator: the content is in another file, which is not fetched",
}


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes = Nodes(source)
        self.keys: dict[str, str] = {}
        self.labels: dict[str, dict[Name, str]] = {kind: {} for kind in LABELS}
        self.graphs = 0
        self.is_weighted = False
        self.defaults: dict[str, str] = {}
        self.edge_data: dict[str, str] = {}

    def opened(self, element: Element) -> None:
        source, tag, attributes = self.source, element.tag, element.attributes
        if element.parent is None or _holder(element) is not element.parent:
            return
        if tag in REFUSED:
            raise source.error(REFUSED[tag], element.line)
        match element.parent.tag, tag:
            case "graph", "node":
                self.nodes.declare(element.name(source, "id"), None, element.line)
            case "graph", "edge":
                ends = element.name(source, "source"), element.name(source, "target")
                self.nodes.join(*ends, element.line)
                self.edge_data = dict(self.defaults)
                self.nodes.weigh(self.edge_data, element.line)
            case "graphml", "graph":
                self.graphs += 1
                if self.graphs > 1:
                    raise source.error("a second graph: only one is read", element.line)
            case "graphml", "key":
                self.keys[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
                if attributes.get("attr.name", "").lower() == "weight":
                    source.ignore_weights("weights")
                    self.is_weighted |= attributes.get("for") != "node"

    def closed(self, element: Element) -> None:
        if self.source.hints.weights is not None and (parent := element.parent) is not None:
            own, text = parent.attributes, "".join(element.text)
            if (parent.tag, element.tag) == ("edge", "data"):
                key = element.attributes.get("key", "")
                self.edge_data[self.keys.get(key) or key] = text
            elif element.tag == "default" and own.get("for", "all") in ("edge", "all"):
                self.defaults[own.get("attr.name", "").lower() or own.get("id", "")] = text
        if not element.text or (node := _holder(element)) is None or node.tag != "node":
            return
        direct = element.tag == "data" and element.parent is node
        kind = self.keys.get(element.attributes.get("key", "")) if direct else element.tag.lower()
        if kind in self.labels and (direct or kind == "nodelabel"):
            self.labels[kind].setdefault(node.name(self.source, "id"), "".join(element.text))


def _holder(element: Element) -> Element | None:
    """Return the innermost part of the graph's own structure that is around the element."""
    holder = above = element.parent
    while above is not None:
        if above.tag not in STRUCTURE:
            holder = above.parent
        above = above.parent
    return holder


def read(source: Source) -> Parsed:
    reader = _Reader(source)
    walk(source, "graphml", reader.opened, reader.closed)
    if not reader.graphs:
        raise source.error("no <graph> element")
    labels, known = max(reader.labels.values(), key=len), reader.nodes.labels
    known.update({node: label for node, label in labels.items() if node in known})
    parsed = reader.nodes.assemble(keep_ids=True)
    return parsed._replace(unread_weights=WEIGHT if reader.is_weighted else None)


def write(graph: Graph) -> Pieces:
    labels = [escape(t).replace("\n", "&#10;").replace("\t", "&#9;") for t in name_texts(graph, "")]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '<graph edgedefault="undirected">\n'
    yield "".join(f'<node id="{label}"/>\n' for label in labels)
    yield from edge_lines(graph, '<edge source="%s" target="%s"/>\n', labels)
    yield "</graph>\n</graphml>\n"
