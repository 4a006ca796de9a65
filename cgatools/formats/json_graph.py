"""JSON: nodes and edges as many libraries write them, or plain dictionaries, lists and records."""

from __future__ import annotations

import json
from typing import Any

from cgatools.errors import excerpt
from cgatools.formats import containers
from cgatools.formats.names import as_name, unified
from cgatools.formats.nodes import Nodes, repeated
from cgatools.formats.source import Parsed, Source
from cgatools.formats.write import Pieces, edge_lines
from cgatools.graph import limits
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name

NODES = ("nodes", "vertices")
EDGES = ("edges", "links", "adjacency")
ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("v", "w"))


def read(source: Source) -> Parsed:
    document = _unwrapped(source, _load(source))
    if isinstance(document, dict) and document.get("hyperedges"):
        raise source.error("it has hyperedges, and only plain edges are read")
    if isinstance(document, dict) and any(key in document for key in (*NODES, *EDGES)):
        if source.hints.fields is not None:
            raise source.error("--fields is for a table, but this JSON has nodes and edges")
        parsed = _node_link(source, document)
    elif isinstance(document, dict):
        parsed = _dictionary(source, document)
    elif isinstance(document, list) and document:
        records = isinstance(document[0], dict)
        parsed = containers.from_sequence(source, document if records else _named(source, document))
    else:
        raise source.error(f"expected a JSON object or list, found {excerpt(document)}")
    return parsed._replace(format="json")


def _load(source: Source) -> Any:
    text = source.decode(source.text)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            key = repeated([key for key, _ in pairs])
            if any(value != found[other] for other, value in pairs if other == key):
                raise source.error(f"the key {excerpt(key)} is given twice; one would be lost")
        return found

    try:
        try:
            return json.loads(text, object_pairs_hook=unique)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            try:  # JSON lines.
                return [json.loads(line) for line in text.split("\n") if line.strip()]
            except json.JSONDecodeError:
                raise error from None
    except json.JSONDecodeError as error:
        raise source.error(f"not valid JSON: {error.msg}", error.lineno) from None
    except RecursionError:
        raise source.error(f"nested deeper than the limit of {limits.NESTING} levels") from None
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        raise source.error("a number has thousands of digits") from None


def _unwrapped(source: Source, document: Any) -> Any:
    """Return the graph inside the JSON Graph Format's or Cytoscape's wrapping."""
    if isinstance(document, dict) and not any(key in document for key in NODES):
        graphs = document.get("graphs")
        if isinstance(graphs, list) and graphs and isinstance(graphs[0], dict):
            if len(graphs) > 1:
                raise source.error(f"it holds {len(graphs)} graphs, and only one is read")
            return graphs[0]
        for key in ("graph", "elements"):
            inner = document.get(key)
            if (isinstance(inner, dict) and inner) or _is_elements(inner):
                document = inner
                break
    if not _is_elements(document):
        return document
    edges = [element for element in document if "source" in element["data"]]
    return {"nodes": [e for e in document if "source" not in e["data"]], "edges": edges}


def _is_elements(value: Any) -> bool:
    if not isinstance(value, list) or not value:
        return False
    return all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in value)


def _named(source: Source, value: Any, depth: int = 2) -> Any:
    """Return lists with one spelling of each name. Deeper lists are names, as tuples were."""
    if not isinstance(value, list):
        return (
            value if value is None or isinstance(value, dict | float | bool) else _identifier(value)
        )
    if not depth:
        return _identifier(value)
    found = [_named(source, item, depth - 1) for item in value]
    rows = found if depth == 2 and all(isinstance(row, list) for row in found) else []
    if spelling := unified(x for row in rows for x in row if isinstance(x, str)):
        return [[spelling.get(x, x) if isinstance(x, str) else x for x in row] for row in rows]
    return found


def _dictionary(source: Source, document: dict[str, Any]) -> Parsed:
    """Read each key's neighbors, or a data frame as pandas writes it."""
    from cgatools.formats.table.values import read_columns
    from cgatools.formats.table.vocabulary import heading

    headings, values = list(document), list(document.values())
    if isinstance(document.get("columns"), list) and isinstance(rows := document.get("data"), list):
        headings = document["columns"]
        if not all(isinstance(row, list) and len(row) == len(headings) for row in rows):
            raise source.error('each row of "data" must be as long as "columns"')
        return read_columns(
            source, headings, [[row[i] for row in rows] for i in range(len(headings))]
        )
    if not values or not all(isinstance(value, list | dict) for value in values):
        raise source.error('expected "nodes" and "edges", or a list of neighbors under each key')
    columns = [list(value.values()) if isinstance(value, dict) else value for value in values]
    listed = {str(member) for value in values for member in value}
    even = len(set(map(len, columns))) == 1 and listed.isdisjoint(headings)
    titled = len({heading(key).stem for key in headings if heading(key).role}) > 1
    if even and (titled or source.hints.fields or tuple(map(str.lower, headings[:2])) in ENDS):
        return read_columns(source, headings, columns)

    def name(value: Any) -> Any:  # A key is always text, so 7 and "7" are one here.
        found = as_name(_identifier(value))
        return None if value is None else spelling.get(found, found)

    spelling = unified([*headings, *listed])
    merged: dict[Name, Any] = {}
    for key, value in document.items():
        members = value if isinstance(value, dict) else dict.fromkeys(map(name, value))
        merged.setdefault(name(key), {}).update({name(m): data for m, data in members.items()})
    return containers.from_mapping(source, merged)


def _node_link(source: Source, document: dict[str, Any]) -> Parsed:
    lists = [key for key in EDGES if key in document]
    if len(lists) != 1 or not isinstance(links := document[lists[0]], list):
        raise source.error('expected a JSON object with "nodes" and one list, "edges" or "links"')
    listed = next((document[key] for key in NODES if key in document), None)
    if isinstance(listed, dict):
        listed = [(v if isinstance(v, dict) else {}) | {"id": key} for key, v in listed.items()]
    if not isinstance(listed, list | None):
        raise source.error('"nodes" must be a list')
    nodes = Nodes(source)
    for place, node in enumerate(listed or ()):
        nodes.declare(*_node(node, place))
    ids = list(nodes.labels)
    if lists == ["adjacency"]:
        if len(links) != len(ids) or not all(isinstance(row, list) for row in links):
            raise source.error('"adjacency" must have a list for each node')
        pairs = ((u, v) for u, row in zip(ids, links, strict=True) for v in row)
        links = [[u, v, v] if isinstance(v, dict) else [u, v] for u, v in pairs]
    ends = [end for number, link in enumerate(links, 1) for end in _link(source, link, number)]
    if any(isinstance(link, dict) and ("weight" in link or "value" in link) for link in links):
        source.ignore_weights()
    for link in links if source.hints.weights is not None else links[:1]:
        data = link if isinstance(link, dict) else link[2] if link[2:] else None
        nodes.weigh(_fields(data) if isinstance(data, dict) else data)
    spelling = unified([*ids, *ends])
    known = {spelling.get(node, node) for node in ids}
    if listed is None:
        nodes.labels = dict.fromkeys(ends)
    elif unknown := {end for end in ends if spelling.get(end, end) not in known}:
        # D3 and early networkx refer to nodes by position: certain only if no id is a number.
        numbered = any(as_name(v) != i for i, v in enumerate(ids) if isinstance(as_name(v), int))
        if numbered or not all(isinstance(end, int) and 0 <= end < len(ids) for end in ends):
            at = next(place for place, end in enumerate(ends) if end in unknown)
            raise source.error(f"edge {at // 2 + 1}: {excerpt(ends[at])} is not the id of a node")
        ends = [ids[end] for end in ends if isinstance(end, int)]
    nodes.ends = ends
    return nodes.assemble(keep_ids=True)._replace(mirrored=lists == ["adjacency"])


def _identifier(value: Any) -> Name:
    """Return the name for an id. One that is neither text nor a whole number keeps its JSON."""
    if isinstance(value, str):
        return value
    if type(value) is int or (type(value) is float and value.is_integer()):
        return as_name(int(value))
    return json.dumps(value)


def _fields(element: dict[str, Any]) -> dict[str, Any]:
    """Return a node's or an edge's fields, with those that some libraries keep one level down."""
    inner = (element.get(key) for key in ("data", "attributes"))
    return next((fields for fields in inner if isinstance(fields, dict)), {}) | element


def _node(node: Any, place: int) -> tuple[Name, str | None]:
    if not isinstance(node, dict):
        return _identifier(node), None
    own = [node[key] for key in ("id", "key", "name") if key in node]
    fields = _fields(node)
    label = fields.get("label", fields.get("name"))
    found = own[0] if own else fields.get("id", place)
    return _identifier(found), str(label) if isinstance(label, str | int) else None


def _link(source: Source, link: Any, number: int) -> list[Name]:
    ends = link
    if isinstance(link, dict):
        fields = _fields(link)
        ends = next(([fields[u], fields[v]] for u, v in ENDS if u in fields and v in fields), None)
    elif isinstance(link, list) and len(link) == 3:
        is_data = isinstance(link[2], dict | float) or source.hints.weights is not None
        ends = link[:2] if is_data else link
    if not isinstance(ends, list) or len(ends) != 2 or None in ends:
        raise source.error(f'edge {number}: expected "source" and "target", found {excerpt(link)}')
    return [_identifier(end.get("id", end) if isinstance(end, dict) else end) for end in ends]


def write(graph: Graph) -> Pieces:
    labels = [json.dumps(name) for name in graph.names]
    nodes = ",".join(f'\n{{"id":{label}}}' for label in labels)
    yield f'{{"directed":false,"multigraph":false,"graph":{{}},"nodes":[{nodes}\n],"edges":['
    for place, piece in enumerate(edge_lines(graph, ',\n{"source":%s,"target":%s}', labels)):
        yield piece if place else piece[1:]
    yield "\n]}\n"
