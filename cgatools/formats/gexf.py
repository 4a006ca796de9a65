"""GEXF, Gephi's format. Nested nodes are flattened, and a dynamic graph is taken as a whole."""

from __future__ import annotations

from cgatools.formats.markup import Element, walk
from cgatools.formats.nodes import Nodes
from cgatools.formats.source import Parsed, Source


def _is_of_edges(attribute: Element) -> bool:
    return attribute.parent is not None and attribute.parent.attributes.get("class") == "edge"


def read(source: Source) -> Parsed:
    nodes = Nodes(source, one_if_missing=True)
    graphs: list[Element] = []
    titles: dict[str, str] = {}
    defaults: dict[str, str] = {}
    data: dict[str, str] = {}

    def opened(element: Element) -> None:
        attributes, line = element.attributes, element.line
        match element.parent and element.parent.tag, element.tag:
            case "nodes", "node":
                nodes.declare(element.name(source, "id"), attributes.get("label"), line)
            case "edges", "edge":
                nodes.join(element.name(source, "source"), element.name(source, "target"), line)
                if attributes.get("weight", "1") not in ("1", "1.0"):
                    source.ignore_weights()
                data.clear()
            case "attributes", "attribute" if _is_of_edges(element):
                titles[attributes.get("id", "")] = attributes.get("title", "")
            case "attvalues", "attvalue":
                key = attributes.get("for", attributes.get("id", ""))
                data[titles.get(key, key)] = attributes.get("value", "")
            case "gexf", "graph":
                graphs.append(element)
                if attributes.get("mode") == "dynamic":
                    source.warn("the graph changes over time; every edge is taken at once", line)

    def closed(element: Element) -> None:
        parent = element.parent
        if parent and (parent.tag, element.tag) == ("edges", "edge"):
            nodes.weigh(defaults | element.attributes | data, element.line)
        elif parent and element.tag == "default" and _is_of_edges(parent):
            defaults[parent.attributes.get("title", "")] = "".join(element.text)

    walk(source, "gexf", opened, closed)
    if len(graphs) != 1:
        raise source.error(f"expected one <graph> element, found {len(graphs)}")
    return nodes.assemble()
