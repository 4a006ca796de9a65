"""Turns what a Python program has into a graph, without importing the library that made it."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Hashable, ItemsView, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from cgatools.errors import excerpt
from cgatools.formats import containers
from cgatools.formats.catalog import LAYOUTS
from cgatools.formats.hints import Hints
from cgatools.formats.indices import index_arrays, lists_entries, two_readings
from cgatools.formats.items import as_asked, check_items, needs_matrix
from cgatools.formats.matrices import (
    from_dense,
    from_indices,
    from_numbers,
    from_sparse,
    is_adjacency,
)
from cgatools.formats.nodes import repeated
from cgatools.formats.read import GraphFile, check_format, read_graph
from cgatools.formats.source import Origin, Parsed
from cgatools.formats.weights import weighed
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem

KINDS = "a path, edges, a dictionary of neighbors, a data frame, a matrix or a library's graph"
NEIGHBORS = re.compile("(?i)neighbo|nbr|adj")
LISTS = (list, tuple, set, frozenset, range, np.ndarray)


def as_graph(value: Any, **hints: Any) -> tuple[GraphFile, Sequence[Hashable]]:
    """Return the graph, and the caller's own label of each vertex. The keywords are ``Hints``.

    The graph's names are the labels if records can hold them all, and otherwise 1..n.
    """
    labels: Sequence[Hashable] | None = None
    if isinstance(value, str | os.PathLike):
        loaded = read_graph(value, keywords=True, **hints)
    else:
        source = Origin(type(value).__name__, Hints(keywords=True, **hints).hashable())
        if option := source.hints.from_graph:
            raise source.error(f"{option} is for a DIMACS file")
        check_format(format := source.hints.format)
        if format not in (None, *LAYOUTS):
            layouts = ", ".join(LAYOUTS)
            raise source.error(f"{format} is a file's format; the layouts in memory are {layouts}")
        check_items(source)
        given = Hints(weights=source.hints.weights, keywords=True)
        found = Parsed(value) if isinstance(value, Graph) else _from_object(source, value)
        parsed = as_asked(source, found)
        labels, remarks = parsed.labels, source.take_remarks(parsed)
        problem = Problem(parsed.graph, parsed.rules, background=parsed.background)
        loaded = GraphFile(
            problem,
            "graph",
            source.file,
            remarks=remarks,
            hints=given,
            unread_weights=parsed.unread_weights,
        )
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=3)
    return loaded, loaded.graph.names if labels is None else labels


def _from_object(source: Origin, value: Any) -> Parsed:
    if (parsed := _from_library(source, value)) is not None:
        if source.hints.fields is not None or source.hints.format not in (None, "edges", "matrix"):
            raise source.error("format and fields are for tables, and this is a graph already")
        return parsed
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        raise source.error("some of this array is masked; pass its .filled(0), or a part of it")
    if isinstance(value, Iterator) and not hasattr(value, "read"):
        value = list(value)
    if (sides := index_arrays(source, value)) is not None:
        if source.hints.of_matrix:
            return from_indices(source, *sides)
        return _from_numbered_edges(source, np.column_stack(sides))._replace(mirrored=True)
    if source.hints.of_matrix and (parsed := _from_matrix(source, value)) is not None:
        return parsed
    if hasattr(value, "columns") or hasattr(value, "iloc"):
        return _from_frame(source, value)
    if isinstance(value, Mapping | ItemsView):
        return containers.from_mapping(source, dict(value))
    if hasattr(value, "__array__"):
        return _from_array(source, np.asarray(value))
    if not isinstance(value, Iterable) or isinstance(value, bytes) or hasattr(value, "read"):
        raise source.error(f"expected {KINDS}, found {excerpt(value)}")
    return containers.from_sequence(source, list(value))


def _from_matrix(source: Origin, value: Any) -> Parsed | None:
    """Return the columns or rows of an array or a frame, unless it is a list of entries."""
    if source.hints.format not in (None, "matrix", "edges") or isinstance(value, Mapping):
        raise needs_matrix(source, source.hints.format or "a dictionary")
    if source.hints.format is None and not source.hints.fields and lists_entries(source, value):
        source.hints = source.hints._replace(format="edges")
    if source.hints.format == "edges" or source.hints.fields or not hasattr(value, "__array__"):
        return None
    parsed = from_numbers(source, value)
    axis = getattr(value, "columns" if source.hints.items == "columns" else "index", None)
    if axis is None or list(axis) == list(range(parsed.graph.n)):
        return parsed
    if repeated(labels := list(axis)) is not None:
        raise source.error(f"each of its {source.hints.items} needs a name of its own")
    parsed.graph.names = containers.as_names(labels) or parsed.graph.names
    return parsed._replace(labels=labels)


def _from_library(source: Origin, value: Any) -> Parsed | None:
    """Return the graph of networkx, igraph, rustworkx or scipy, if this is one."""
    kind = type(value)
    if hasattr(kind, "is_multigraph") and hasattr(kind, "adjacency"):
        ends = [end for edge in value.edges() for end in edge]
        listings = ((data, None) for _, _, data in value.edges(data=True))
        return weighed(source, containers.from_ends(source, ends, list(value)), listings)
    if kind.__module__.startswith("networkx") and kind.__name__.endswith("View"):
        if "Edge" in kind.__name__:
            return containers.from_pairs(source, value.data() if hasattr(value, "data") else value)
        if "Adjacency" not in kind.__name__:
            raise source.error("this view has no edges; pass the graph, its .adj or its .edges")
        ends = [end for u in value for v in value[u] for end in (u, v)]
        parsed = containers.from_ends(source, ends, list(value))._replace(mirrored=True)
        return weighed(source, parsed, ((value[u][v], None) for u in value for v in value[u]))
    if hasattr(kind, "get_edgelist") and hasattr(kind, "vcount"):
        names = value.vs["name"] if "name" in value.vs.attributes() else [None]
        if None in names or repeated(names) is not None:
            names = range(value.vcount())
        parsed = containers.labelled(
            source, names, np.array(value.get_edgelist(), np.int32).ravel()
        )
        return weighed(source, parsed, ((edge.attributes(), None) for edge in value.es))
    if hasattr(kind, "node_indices") and hasattr(kind, "edge_list"):
        ends = [end for edge in value.edge_list() for end in edge]
        parsed = containers.from_ends(source, ends, list(value.node_indices()))
        return weighed(source, parsed, ((payload, None) for payload in value.edges()))
    return from_sparse(source, value) if hasattr(kind, "tocoo") else None


def _from_frame(source: Origin, frame: Any) -> Parsed:
    """Read a data frame of pandas or polars as a table."""
    from cgatools.formats.table.values import read_columns

    if hasattr(type(frame), "collect"):
        raise source.error("this frame is lazy; pass frame.collect()")
    if not hasattr(frame, "iloc"):
        headings = list(frame.columns)
        return read_columns(source, headings, [_cells(frame[heading]) for heading in headings])
    series = frame.ndim == 1
    frame = frame.to_frame() if series else frame
    headings, index = list(frame.columns), frame.index
    columns = [_cells(frame.iloc[:, place]) for place in range(len(headings))]
    named = any(name is not None for name in index.names)
    keyed = named or index.dtype.kind not in "iu"  # Unnamed integers only count the rows.
    bare = not (named or source.hints.fields or any(isinstance(h, str) for h in headings))
    if len(columns) == 1 and _holds_lists(columns[0]):
        lists = [cell for cell in columns[0] if isinstance(cell, LISTS)]
        if bare or (not named and _may_be_neighbors(source, index, lists, headings[0])):
            return _from_series(source, frame.iloc[:, 0])
        if len(set(map(len, lists))) > 1:  # Tuples of one length may be names.
            columns = [[list(cell) if isinstance(cell, LISTS) else cell for cell in columns[0]]]
    elif series and bare and source.hints.format is None and index.isin(columns[0]).any():
        return containers.from_pairs(source, zip(index, columns[0], strict=True))
    elif _is_matrix(frame):
        source.hints = source.hints._replace(format=source.hints.format or "matrix")
        return read_columns(source, ["", *headings], [list(index), *columns])
    elif bare and not keyed and source.hints.format is None and _rows_are_neighbors(frame):
        rows = (row[row == row].astype(np.int64) for row in frame.to_numpy())
        return containers.from_mapping(source, dict(zip(index, rows, strict=True)))
    if keyed:
        headings = [name or "" for name in index.names] + headings
        columns = [_cells(index.get_level_values(i)) for i in range(index.nlevels)] + columns
    return read_columns(source, headings, columns)


def _holds_lists(cells: Any) -> bool:
    return isinstance(cells, list) and any(isinstance(cell, LISTS) for cell in cells)


def _may_be_neighbors(source: Origin, index: Any, lists: Sequence[Any], heading: object) -> bool:
    """Return whether lists under a heading hold only keys of the index, or ask if by chance."""
    layout = source.hints.format
    if layout not in (None, "adjlist") or source.hints.fields:
        return False
    if layout is None and not all(np.isscalar(v) and v in index for cell in lists for v in cell):
        return False
    if layout is None and index.dtype.kind in "iu" and not NEIGHBORS.search(str(heading)):
        question = "does each list hold the neighbors of its index, or things that all clash?"
        raise two_readings(source, question, "adjlist", "groups")
    return True


def _rows_are_neighbors(frame: Any) -> bool:
    """Return whether each row lists just the rows that list it, as from_dict may leave them."""
    if frame.empty or not frame.index.is_unique or frame.to_numpy().dtype.kind not in "iuf":
        return False
    first = frame.iloc[0].dropna()
    if not all(v in frame.index and frame.index[0] in frame.loc[v].to_numpy() for v in first):
        return False  # Most frames end here, and quickly.
    return _are_mutual(frame.index, [row[row == row] for row in frame.to_numpy()])


def _from_series(source: Origin, series: Any) -> Parsed:
    """Read a pandas series of lists as a dictionary of neighbors, unless the lists are edges."""
    cells = zip(series.to_list(), series.isna(), strict=True)
    lists: list[Any] = [[] if missing else cell for cell, missing in cells]
    layout = source.hints.format
    pairs = layout is None and all(isinstance(cell, LISTS) and len(cell) == 2 for cell in lists)
    if pairs and series.index.dtype.kind in "iu" and not _are_mutual(series.index, lists):
        question = "is each pair an edge, or the neighbors of its index?"
        raise two_readings(source, question, "edges", "adjlist")
    if layout in ("edges", "matrix"):
        return containers.from_sequence(source, lists)
    neighbors: dict[Hashable, list[Any]] = {}
    for key, cell in zip(series.index, lists, strict=True):
        neighbors.setdefault(key, []).extend(cell if isinstance(cell, LISTS) else [cell])
    return containers.from_mapping(source, neighbors)


def _are_mutual(keys: Iterable[Hashable], lists: Sequence[Any]) -> bool:
    arcs = {(u, v) for u, vs in zip(keys, lists, strict=True) for v in vs if np.isscalar(v)}
    return bool(arcs) and all(u != v and (v, u) in arcs for u, v in arcs)


def _is_matrix(frame: Any) -> bool:
    """Return whether the rows and the columns of a pandas frame are the same things."""
    index, columns = frame.index, frame.columns
    if len(index) != len(columns) or index.name != columns.name or set(index) != set(columns):
        return False
    counted = type(index).__name__ == type(columns).__name__ == "RangeIndex"
    return not counted or is_adjacency(frame.to_numpy())


def _cells(series: Any) -> Any:
    whole = "int" in str(series.dtype).lower() and (array := series.to_numpy()).dtype.kind in "iu"
    return array if whole else series.to_list()


def _from_array(source: Origin, array: np.ndarray[Any, Any]) -> Parsed:
    layout, direct = source.hints.format, not (source.hints.fields or source.hints.of_matrix)
    if array.ndim == 2 and array.dtype.kind in "biuf" and direct:
        rows, columns = array.shape
        plain = rows == columns and (rows not in (2, 3) or is_adjacency(array))
        if layout == "matrix" or (layout is None and plain):
            return from_dense(source, array)
        if columns == 2 and layout in (None, "edges"):
            return _from_numbered_edges(source, array)
        if rows == 2 and layout is None:
            raise source.error(
                f"its shape is {array.shape}; for an edge in each column, pass its .T"
            )
    if array.ndim not in (1, 2):
        raise source.error(f"expected edges or a matrix, found an array of shape {array.shape}")
    # tolist would turn dates into other objects than the caller's.
    dates = array.dtype.kind in "mM" and array.ndim == 2
    return containers.from_sequence(
        source, [list(row) for row in array] if dates else array.tolist()
    )


def _from_numbered_edges(source: Origin, array: np.ndarray[Any, Any]) -> Parsed:
    if array.dtype.kind == "f" and ((np.abs(array) < 2**53) & (array == np.round(array))).all():
        array = array.astype(np.int64)
    if array.dtype.kind not in "iu":
        raise source.error("an array of edges must hold whole numbers")
    labels, vertices = np.unique(array.ravel(), return_inverse=True)
    return containers.labelled(source, labels.tolist(), vertices)
