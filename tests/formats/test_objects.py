import re
import runpy
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx
import scipy.sparse
from support import INSTANCES, ROOT, SHARED, needs_shared

import cgatools
from cgatools.errors import InputError
from cgatools.formats.objects import as_graph

ARCS = [(0, 1), (1, 0), (2, 1)]
PATH = nx.Graph(ARCS)


def graph_of(source, **hints):
    loaded, labels = as_graph(source, **hints)
    return loaded.graph, labels


def edges_of(source, **hints):
    graph, labels = graph_of(source, **hints)
    return {frozenset((labels[u], labels[v])) for u, v in zip(*graph.edges(), strict=True)}


@pytest.mark.parametrize(
    "source",
    [
        ARCS,
        iter(ARCS),
        np.array(ARCS, np.uint8),
        np.array(ARCS, float),
        list(np.array(ARCS)),
        nx.Graph(ARCS),
        nx.MultiDiGraph(ARCS),
        scipy.sparse.csr_array(([1, 5], ([0, 2], [1, 1])), shape=(3, 3)),
        scipy.sparse.bsr_array(nx.to_numpy_array(PATH), blocksize=(3, 3)),
        nx.to_numpy_array(PATH),
        nx.to_numpy_array(PATH, dtype=bool).tolist(),
        nx.to_dict_of_lists(PATH),
        nx.to_dict_of_dicts(PATH),
        nx.to_dict_of_lists(PATH).items(),
        nx.to_pandas_adjacency(PATH).to_dict(),
        dict.fromkeys(PATH.edges, 0.5),
        [[1], [0, 2], [1]],
        PATH.adj,
        PATH.edges,
        PATH.edges(data="weight", default=1),
        list(PATH.edges(data=True)),
        nx.MultiGraph(ARCS).edges,
        nx.to_pandas_edgelist(PATH),
        nx.to_pandas_adjacency(PATH),
        pd.DataFrame(ARCS),
        pd.DataFrame(nx.to_numpy_array(PATH)),
        pl.DataFrame({"from": [0, 1], "to": [1, 2]}),
        [{"source": 0, "target": 1}, {"source": 2, "target": 1}],
        igraph.Graph(ARCS),
        rustworkx.generators.path_graph(3),
        scipy.sparse.lil_matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]]),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_kind_of_source_gives_the_path(source):
    graph, labels = graph_of(source)
    assert [(type(label), label) for label in labels] == [(int, 0), (int, 1), (int, 2)]
    assert list(zip(*graph.edges(), strict=True)) == [(0, 1), (1, 2)]


def test_any_hashable_is_a_label_and_isolated_nodes_stay():
    theirs = nx.Graph([((0, 0), frozenset()), (frozenset(), 2**80)])
    theirs.add_node(1.5)
    graph, labels = graph_of(theirs)
    assert (labels, list(graph.names)) == (list(theirs), [1, 2, 3, 4])
    assert edges_of(theirs) == set(map(frozenset, theirs.edges))


def test_the_order_of_pairs_does_not_matter():
    assert as_graph([("b", 7), ("a", "7")])[1] == [7, "7", "a", "b"]


def test_a_path_is_read():
    graph, labels = graph_of(INSTANCES / "myciel3.col")
    assert (graph.m, list(labels)) == (20, list(range(1, 12)))


@pytest.mark.parametrize("source", [[], np.zeros((0, 2)), nx.Graph()])
def test_nothing_is_the_empty_graph(source):
    assert as_graph(source)[0].graph.n == 0


@pytest.mark.parametrize("make", [list, np.array, nx.Graph])
def test_a_self_loop_is_dropped_with_a_warning(make):
    with pytest.warns(UserWarning, match="dropped 1 self-loop"):
        assert edges_of(make([(1, 1), (1, 2)])) == {frozenset((1, 2))}


@pytest.mark.parametrize(
    "source",
    [
        None,
        "no such file",
        ["ab"],
        [(1, 2, 3)],
        [1],
        [([], 1)],
        [(1, None)],
        [(1, float("nan"))],
        np.ones((3, 4)),
        np.array([[0, 1, 2], [1, 2, 3]]),
        np.full((4, 4), np.nan),
        PATH.nodes,
        {1: 2},
        {(0, 1): {}},
        [(0, (1, 2)), (1, (0,))],
        pd.DataFrame({"Student": [], "Exam": []}),
        pl.DataFrame({"from": [0], "to": [1]}).lazy(),
        np.array([[0.5, 1]]),
        scipy.sparse.csr_array((2, 3)),
    ],
    ids=lambda source: type(source).__name__,
)
def test_bad_input_is_refused(source):
    with pytest.raises(InputError):
        as_graph(source)


def test_neither_networkx_nor_scipy_is_imported():
    script = "import sys, cgatools.formats.objects as a; a.as_graph([(1, 2)]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert not {"networkx", "scipy"} & set(modules)


TAKES = {"Ada": ["Art", "Law, Ethics"], "Bo": ["Law, Ethics", "Math"], "Cy": ["Math"]}
LONG = pd.DataFrame([(s, e) for s in TAKES for e in TAKES[s]], columns=["Student", "Exam"])
CLASHES = {frozenset(exams) for exams in TAKES.values() if exams[1:]}


@pytest.mark.parametrize(
    "frame",
    [
        LONG,
        LONG.astype("category").set_index("Student"),
        LONG.groupby("Student")["Exam"].apply(list),
        pd.crosstab(LONG["Student"], LONG["Exam"]),
        pd.crosstab(LONG["Exam"], LONG["Student"], margins=True),
        pd.DataFrame([[s, *e] for s, e in TAKES.items()], columns=["Student", "Exam 1", "Exam 2"]),
        pl.DataFrame({"Student": list(TAKES), "Exams": list(TAKES.values())}),
    ],
    ids=lambda frame: type(frame).__name__,
)
def test_a_frame_is_read_as_a_table(frame):
    assert edges_of(frame) == CLASHES


@pytest.mark.parametrize("source", [TAKES, LONG.set_axis(["Zed", "Yon"], axis=1)], ids=type)
def test_advice_is_spelled_as_keywords_that_work(source):
    with pytest.raises(InputError) as error:
        as_graph(source)
    ways = re.findall(r"\n  (format=.*?)  \[\d", str(error.value))
    assert CLASHES in [edges_of(source, **eval(f"dict({way})")) for way in ways]


def test_names_are_the_caller_s_own_objects():
    days = list(pd.date_range("2026-06-01", periods=2))
    squares = [(0, 0), (0, 1)]
    for names in (days, squares, ["007", "7"], [-1, 2**60]):
        frame = pd.DataFrame({"Student": ["Ada"] * 2, "Exam": names})
        assert sorted(as_graph(frame)[1]) == names
    assert edges_of({squares[0]: [squares[1]]}) == {frozenset(squares)}
    assert edges_of(igraph.Graph.TupleList([("a", "b")])) == {frozenset("ab")}


def test_a_stored_zero_is_an_edge_with_a_warning():
    with pytest.warns(UserWarning, match="1 stored zero"):
        assert edges_of(scipy.sparse.csr_array(([0], ([0], [1])), (2, 2))) == {frozenset((0, 1))}


@needs_shared
@pytest.mark.filterwarnings("ignore:.*stored zeros")
def test_the_objects_that_people_pass_are_solved():
    for case in runpy.run_path(SHARED / "tables" / "objects.py")["CASES"].values():
        solution = cgatools.solve(case["graph"], **case["options"])
        assert (set(solution.coloring), solution.upper) == (case["vertices"], case["colors"])
