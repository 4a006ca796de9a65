"""Each conflict graph beside networkx's or scipy's, and each way in for a matrix."""

import io
import json
import random
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse as sp
from support import is_stable

from cgatools.errors import InputError
from cgatools.formats.objects import as_graph
from cgatools.formats.read import read_graph
from cgatools.graph import limits


def clashes(problem, labels=None, key=lambda name: name):
    graph = problem.graph
    names = [key(name) for name in labels or graph.names]
    for v in range(graph.n):
        assert np.all(np.diff(graph.adjacent(v)) > 0)
    clique = problem.background.construction.clique
    assert all(not is_stable(graph, [u, v]) for u in clique[:9] for v in clique if u != v)
    return set(names), {
        frozenset((names[u], names[v])) for u, v in zip(*graph.edges(), strict=True)
    }


def of_networkx(graph, key=lambda name: name):
    return set(map(key, graph)), {frozenset(map(key, edge)) for edge in graph.edges}


def of_product(matrix, first):
    pattern = sp.csr_array(matrix).astype(bool).astype(int)
    product = sp.triu(pattern.T @ pattern, 1).tocoo()
    pairs = zip(product.row + first, product.col + first, strict=True)
    return set(range(first, first + matrix.shape[1])), set(map(frozenset, pairs))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("distance", [1, 2, 3, 4])
def test_edges_and_distances_are_those_of_networkx(seed, distance):
    rng = random.Random(seed)
    n = rng.choice([1, 2, 7, 20, 150])
    theirs = nx.gnm_random_graph(n, rng.randrange(2 * n), seed)
    loaded, labels = as_graph(theirs, items="edges", distance=distance)
    line = nx.power(nx.line_graph(theirs), distance)
    assert clashes(loaded.problem, labels, frozenset) == of_networkx(line, frozenset)
    if distance > 1:
        loaded, labels = as_graph(theirs, distance=distance)
        assert clashes(loaded.problem, labels) == of_networkx(nx.power(theirs, distance))


@pytest.mark.parametrize("seed", range(30))
def test_columns_and_rows_are_those_of_the_product(seed):
    rng = random.Random(seed)
    shape = rng.choice([1, 3, 40]), rng.choice([1, 5, 300])
    matrix = sp.random(*shape, rng.choice([0, 0.02, 0.1, 1]), random_state=seed)
    for items, seen in (("columns", matrix), ("rows", matrix.T)):
        for form in (matrix, matrix.tocsc(), matrix.toarray(), matrix.toarray().tolist()):
            loaded, labels = as_graph(form, items=items)
            assert clashes(loaded.problem, labels) == of_product(seen, 0)
        assert (
            len(loaded.problem.background.construction.clique)
            == (seen.toarray() != 0).sum(axis=1).max()
        )


def test_columns_far_apart_are_listed_in_order():
    columns = np.random.default_rng(1).integers(0, 600_000, 400)
    matrix = sp.coo_array((np.ones(400), (np.arange(400) % 30, columns)), shape=(30, 600_000))
    graph, product = as_graph(matrix, items="columns")[0].graph, (matrix.T @ matrix).tolil()
    for v in columns.tolist():
        assert graph.adjacent(v).tolist() == [u for u in product.rows[v] if u != v]


MATRIX = np.array([[2.5, 0, 1, 0], [0, 0, -1, 3], [0, 7, 0, 0], [1, 0, 0, 0], [0, 4, 0, 0]])
FRAME = pd.DataFrame(MATRIX)
WRITERS = {
    "sparse.mtx": lambda path: scipy.io.mmwrite(path, sp.coo_array(MATRIX)),
    "dense.mtx": lambda path: scipy.io.mmwrite(path, MATRIX),
    "m.npz": lambda path: sp.save_npz(path, sp.csr_array(MATRIX)),
    "m.txt": lambda path: np.savetxt(path, MATRIX),
    "m.csv": lambda path: FRAME.to_csv(path, header=False, index=False),
    "m.xlsx": lambda path: FRAME.to_excel(path, header=False, index=False),
    "m.json": lambda path: path.write_text(json.dumps(MATRIX.tolist())),
    "entries.csv": lambda path: path.write_text(
        "value,col,row\n" + "".join(f"9,{j + 1},{i + 1}\n" for i, j in np.argwhere(MATRIX))
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_counts_from_one(name, tmp_path):
    WRITERS[name](tmp_path / name)
    for items, seen in (("columns", MATRIX), ("rows", MATRIX.T)):
        assert clashes(read_graph(tmp_path / name, items=items).problem) == of_product(seen, 1)


@pytest.mark.parametrize("symmetry", ["symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("form", [sp.coo_array, np.array])
def test_a_triangle_stands_for_the_whole_matrix(symmetry, form, tmp_path):
    half = np.tril(sp.random(9, 9, 0.3, random_state=2).toarray()) * (1 + 0j)
    matrix = half - half.T if symmetry == "skew-symmetric" else half + half.T
    scipy.io.mmwrite(tmp_path / "m.mtx", form(matrix), symmetry=symmetry)
    assert clashes(read_graph(tmp_path / "m.mtx", items="columns").problem) == of_product(matrix, 1)


def test_labels_name_the_columns_and_the_rows(tmp_path):
    frame = pd.DataFrame(MATRIX, index=list("fghij"), columns=["x1", "x2", "x3", "x4"])
    columns = set(frame.columns), {frozenset(("x1", "x3")), frozenset(("x3", "x4"))}
    rows = set("fghij"), set(map(frozenset, ["fg", "fi", "hj"]))
    for name, text in (
        ("m.csv", frame.to_csv()),
        ("titled.csv", "Our model\n\n" + frame.to_csv(index_label="equation")),
        ("m.txt", frame.to_string()),
    ):
        (tmp_path / name).write_text(text)
        assert clashes(read_graph(tmp_path / name, items="columns").problem) == columns
        assert clashes(read_graph(tmp_path / name, items="rows").problem) == rows
    for value in (frame, pl.read_csv(io.StringIO(frame.to_csv(index=False)))):
        assert clashes(as_graph(value, items="columns")[0].problem) == columns
    assert clashes(as_graph(frame, items="rows")[0].problem) == rows


@pytest.mark.parametrize(
    ("name", "text", "hints", "said"),
    [
        ("m.csv", FRAME.to_csv(index=False), {}, "--header .*4 columns.*\n  --no-header"),
        ("m.txt", "1 5\n2 3\n2 5\n", {}, "--format matrix .*\n  --format edges"),
        ("m.csv", "1,0,0,1\n0,oops,1,0\n", {}, "m.csv:2: the entry 'oops' is not a number"),
        ("m.csv", "2.5,inf,1,0\n0,0,1,3\n", {}, "m.csv:1: the entry 'inf' is not"),
        ("m.csv", "1,0,0,1\n0,NaN,1,0\n", {}, "m.csv:2: the entry 'NaN' is not"),
        ("m.csv", "equation,x1,x2\n", {}, "m.csv:1: the matrix has no row"),
        ("m.csv", "row,col\n(no.),(no.)\n1,2\n2,2\n", {}, "m.csv:2: expected an entry"),
        ("m.txt", "1 0 0 1\n0 1 0\n", {}, "m.txt:2: expected 4 entries"),
        ("m.csv", "a,a,b,c\n1,0,0,1\n", {}, "each column needs a name"),
        ("g.col", "p edge 2 1\ne 1 2\n", {}, "is for a matrix, but this is dimacs"),
        ("m.csv", "1,0\n0,1\n", {"distance": 2}, "not between columns"),
        ("m.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 3 0\n", {}, "not square"),
        ("m.mtx", "%%MatrixMarket matrix coordinate real symetric\n2 2 0\n", {}, "expected gen"),
        ("m.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 1\n3 1 1\n", {}, r"1\.\.2"),
        (
            "m.mtx",
            "%%MatrixMarket matrix coordinate real general\n2 3 0\n",
            {"items": "edges"},
            "--items col",
        ),
    ],
)
def test_what_is_no_matrix_or_could_be_two_is_refused(name, text, hints, said, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=said):
        read_graph(tmp_path / name, **{"items": "columns"} | hints)


def test_headings_that_could_be_ticks_are_names_above_numbers(tmp_path):
    (tmp_path / "m.csv").write_text("x,y\n1.5,0\n0,2.5\n")
    assert clashes(read_graph(tmp_path / "m.csv", items="columns").problem) == ({"x", "y"}, set())


def test_too_many_clashes_are_blamed_on_the_hub_or_the_dense_row():
    star = [("hub", leaf) for leaf in range(30_000)]
    for hints in ({"items": "edges"}, {"distance": 2}):
        with pytest.raises(InputError, match="'hub', has 30,000 neighbors"):
            as_graph(star, **hints)
    dense = sp.vstack([sp.eye(2, 30_000), np.ones((1, 30_000))])
    with pytest.raises(InputError, match="row, 2, has 30,000 entries"):
        as_graph(dense, items="columns")


def test_a_distance_that_joins_most_of_a_large_graph_is_refused():
    ring = np.arange(300_000)
    with pytest.raises(InputError, match="more clashes than the limit"):
        as_graph(np.column_stack((ring, np.roll(ring, 1))), distance=100_000)


def test_the_limit_is_on_distinct_clashes(monkeypatch):
    monkeypatch.setattr(limits, "EDGES", 45)
    assert as_graph(np.ones((5, 10)), items="columns")[0].graph.m == 45
    with pytest.raises(InputError, match="limit of 45"):
        as_graph(sp.block_diag([np.ones((2, 10)), np.ones((1, 2))]), items="columns")
    assert as_graph(nx.path_graph(10), distance=2**31 - 1)[0].graph.m == 45
    with pytest.raises(InputError, match="limit of 45"):
        as_graph(nx.path_graph(11), distance=9)


@pytest.mark.parametrize(
    ("value", "twice"),
    [
        ([(1, 2), (2, 3), (2, 1)], True),
        (nx.MultiGraph([(1, 2), (1, 2), (2, 3)]), True),
        ({1: [2], 2: [1, 3], 3: [2]}, False),
        (nx.to_scipy_sparse_array(nx.path_graph(3)), False),
        (nx.path_graph(3).adj, False),
    ],
)
def test_a_pair_listed_twice_is_told_unless_that_is_the_layout(value, twice):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        assert as_graph(value, items="edges")[0].graph.n == 2
    assert ["1 pair is listed more than once" in str(w.message) for w in said] == [True] * twice


def test_the_digest_of_edges_ignores_their_order_and_direction():
    edges = [("b", 7), (7, 10), ("a", "b"), ("a", 10)]
    ways = edges, [(v, u) for u, v in reversed(edges)], nx.Graph(edges)
    assert len({as_graph(way, items="edges")[0].graph.digest for way in ways}) == 1
