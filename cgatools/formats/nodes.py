"""From nodes with ids, and perhaps labels, to a graph: what most exchange formats share."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats.names import as_name, unified
from cgatools.formats.source import Origin, Parsed, build
from cgatools.formats.weights import Listing, usual_name, weighed
from cgatools.graph import limits
from cgatools.graph.names import Name, in_order


class Nodes:
    """Collects a file's nodes and edges, in any order."""

    def __init__(self, source: Origin, *, one_if_missing: bool = False) -> None:
        self.source = source
        self.one_if_missing = one_if_missing
        """Whether the format says that an edge weighs 1 unless it states a weight."""
        self.listings: list[Listing] = []
        self.labels: dict[Name, str | None] = {}
        self.ends: list[Name] = []
        self._first_use: dict[Name, int | None] = {}

    def declare(self, node: Name, label: str | None = None, line: int | None = None) -> None:
        if node in self.labels:
            raise self.source.error(f"two nodes have the id {excerpt(node)}", line)
        self.labels[node] = label

    def mention(self, node: Name) -> None:
        """Add a node, in a format where using one declares it."""
        self.labels.setdefault(node)

    def join(self, u: Name, v: Name, line: int | None = None) -> None:
        self.ends += (u, v)
        for end in (u, v):
            if end not in self.labels:
                self._first_use.setdefault(end, line)

    def weigh(self, data: object, line: int | None = None) -> None:
        """Take the attributes, or the one value, of the next edge."""
        if self.source.hints.weights is not None or (not self.listings and usual_name(data)):
            self.listings.append((data, line))

    def assemble(self, *, keep_ids: bool = False) -> Parsed:
        """Return the graph, named by the labels if they tell the nodes apart.

        With ``keep_ids`` the ids remain what identifies the graph: see ``Graph.ids``.
        """
        source = self.source
        limits.check_size(len(self.labels), len(self.ends) // 4, source.file)
        spelling = unified({*self.labels, *self.ends})
        labels = {spelling.get(node, node): label for node, label in self.labels.items()}
        for end, line in self._first_use.items():
            if spelling.get(end, end) not in labels:
                raise source.error(f"{excerpt(end)} is not the id of a node", line)
        ids = in_order(labels)
        shown = self._labelled(ids, labels, keep_ids)
        if any(len(str(name)) > limits.NAME for name in {*ids, *shown.values()}):
            raise source.error(f"a name is longer than the limit of {limits.NAME:,} characters")
        if shown and not keep_ids:
            nodes = {name: node for node, name in shown.items()}
            ids = [nodes[name] for name in in_order(nodes)]
        index = dict(zip(ids, range(len(ids)), strict=True))
        index |= {written: index[node] for written, node in spelling.items()}
        vertices = np.fromiter(map(index.__getitem__, self.ends), np.int32, len(self.ends))
        parsed = build(len(ids), vertices[0::2], vertices[1::2], [shown.get(v, v) for v in ids])
        if shown and keep_ids:
            parsed.graph.ids = ids
        if not self.listings and self.ends:
            return parsed
        return weighed(source, parsed, self.listings, one_if_missing=self.one_if_missing)

    def _labelled(
        self, ids: list[Name], labels: dict[Name, str | None], keep_ids: bool
    ) -> dict[Name, Name]:
        """Return each node's name, or nothing if the ids must serve."""
        texts = {node: (labels[node] or "").strip() for node in ids}
        shown = {v: as_name(text) if text and text != str(v) else v for v, text in texts.items()}
        if self.source.hints.ids or all(node == name for node, name in shown.items()):
            return {}
        spelling = unified(shown.values())
        twin = repeated([spelling.get(name, name) for name in shown.values()])
        if twin is None and keep_ids:
            twin = next((name for v, name in shown.items() if name != v and name in labels), None)
        if twin is not None:
            self.source.note(f"{excerpt(twin)} could be two nodes, so ids are used, not labels")
            return {}
        return shown


def repeated(items: Sequence[Hashable]) -> Hashable | None:
    """Return the first item that occurs a second time."""
    seen: set[Hashable] = set()
    for item in items:
        if item in seen:
            return item
        seen.add(item)
    return None
