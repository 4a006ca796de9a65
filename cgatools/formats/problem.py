"""Writes a graph and its rules as the files that the commands would read them from."""

from __future__ import annotations

import os
from collections.abc import Iterable

from cgatools.formats.write import write_graph
from cgatools.formats.write_table import key_heading, to_field
from cgatools.graph.graph import Graph
from cgatools.graph.rules import Lists


def write_problem(graph: Graph, folder: str) -> list[str]:
    """Write the files into the folder, and return the arguments that name them."""
    os.makedirs(folder, exist_ok=True)

    def save(name: str, pieces: Iterable[bytes]) -> str:
        with open(path := os.path.join(folder, name), "wb") as stream:
            stream.writelines(pieces)
        return path

    def table(option: str, heading: str, rows: Iterable[tuple[int, object]]) -> list[str]:
        lines = [f"{to_field(graph.names[v])},{value}\n".encode() for v, value in rows]
        header = f"{key_heading(graph)},{heading}\n".encode()
        return [f"--{option}", save(f"{option}.csv", [header, *lines])] if lines else []

    made, source, arguments = graph.construction, graph, []
    if made is not None and made.base is not None:
        source, arguments = made.base, ["--items", made.items, "--distance", str(made.distance)]
    if source.ids is not None:
        raise ValueError("this graph's file has both ids and labels; give the commands that file")
    arguments.insert(0, save("graph.json", write_graph(source, "json")))
    if (rules := graph.rules) is None:
        return arguments
    # A table cannot list a vertex with no color, but it can allow one and forbid it.
    closed = {v: frozenset([0]) for v, colors in rules.allowed.items() if not colors}
    arguments += table("allowed", "color", _rows({**rules.allowed, **closed}))
    arguments += table("forbidden", "color", _rows({**rules.forbidden, **closed}))
    if rules.capacity is None and not rules.balance and rules.kinds:
        return arguments
    arguments += table("sizes", "size", enumerate(rules.amount(size, "") for size in rules.sizes))
    if rules.capacity is None:
        return [*arguments, "--balance"]
    return [*arguments, "--capacity", rules.amount(rules.capacity, "")]


def _rows(lists: Lists) -> Iterable[tuple[int, int]]:
    return ((v, color + 1) for v, colors in lists.items() for color in sorted(colors))
