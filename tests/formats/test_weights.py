"""``--weights`` gives the same weights from every kind of input, or refuses."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

from cgatools.errors import InputError
from cgatools.formats.objects import as_graph
from cgatools.formats.read import read_graph

TRIPLES = [(1, 2, 2), (2, 3, 0.1), (1, 3, 1), (2, 1, 3)]
WEIGHTS = {(1, 2): 5, (1, 3): 1, (2, 3): Fraction(1, 10)}
GRID = np.array([[0, 5, 1], [5, 0, 0.1], [1, 0.1, 0]])


def rows(form, head="", foot=""):
    return head + "".join(form.format(*triple) + "\n" for triple in TRIPLES) + foot


def weights_of(loaded, first=1):
    tails, heads, weights, scale, _ = loaded.problem.edges
    names = [name + 1 - first for name in loaded.graph.names]
    ends = (tuple(sorted((names[u], names[v]))) for u, v in zip(tails, heads, strict=True))
    return {pair: Fraction(int(w), scale) for pair, w in zip(ends, weights, strict=True)}


def read(tmp_path, name, text, **hints):
    (tmp_path / name).write_text(text)
    return read_graph(tmp_path / name, **hints)


NODES = '<node id="1"/><node id="2"/><node id="3"/>'
FILES = [
    ("a.csv", rows("{},{},{}", "source,target,weight\n"), "weight"),
    ("a.csv", rows("{2},{0},{1}", "Load,Mast,Other mast\n"), "load"),
    ("a.csv", rows("{0},x,{2},{1}", "From,Note,Load,To\n"), "3"),
    ("a.csv", rows("{},{},{}", "a,b,w\n"), "w"),
    ("a.csv", rows("{};{};{}", "from;to;w\n").replace(".", ","), "w"),
    ("a.txt", rows("{} {} {}"), "3"),
    ("a.txt", rows("{} {} {}"), "weight"),
    ("a.txt", rows("{} {} {}", "3 4\n"), "3"),
    ("a.csv", ",1,2,3\n1,-,5,1\n2,5,-,0.1\n3,1,0.1,-\n", "weight"),
    ("a.matrix", "0 5 1\n0 0 0.1\n0 0 0\n", "weight"),
    ("a.col", rows("e {} {} {}", "p edge 3 4\n"), "weight"),
    ("a.col", "p edge 3 6\ne 1 2 5\ne 2 1 5\ne 1 3 1\ne 3 1 1\ne 2 3 .1\ne 3 2 .1\n", "weight"),
    ("a.net", rows("{} {} {}", "*Vertices 3\n*Edges\n").replace("3 1\n", "3\n"), "weight"),
    ("a.net", "*Vertices 3\n*Matrix\n0 5 1\n5 0 0.1\n1 0.1 0\n", "weight"),
    ("a.lgl", "# 1\n2 5\n3 1\n# 2\n3 0.1\n", "weight"),
    (
        "a.mtx",
        "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 5\n2 1 5\n3 1 1\n2 3 1e-1\n",
        "weight",
    ),
    ("a.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n5\n1\n0\n0.1\n0\n", "weight"),
    ("a.jsonl", rows('{{"source":{},"target":{},"w":{}}}'), "w"),
    ("a.json", '{"edges":[[1,2,5],[2,3,0.1],[1,3,1]]}', "weight"),
    ("a.json", '{"1":{"2":5,"3":1},"2":{"1":5,"3":0.1}}', "weight"),
    ("a.dot", rows("{} -- {} [w={}]", "graph {\n", "}"), "w"),
    ("a.dot", "graph { {edge [weight=5] 1 -- 2} 1 -- 3; 2 -- 3 [weight=0.1] }", "weight"),
    ("a.dot", "strict graph { edge [w=1] 1 -- {2 3}; 2 -- 1 [w=5]; 2 -- 3 [w=.1] }", "w"),
    (
        "a.gml",
        rows(
            "edge [source {} target {} w {}]", "graph [node [id 1] node [id 2] node [id 3]\n", "]"
        ),
        "w",
    ),
    (
        "a.graphml",
        rows(
            '<edge source="{}" target="{}"><data key="d">{}</data></edge>',
            '<graphml><key id="d" for="edge" attr.name="W"><default>1</default></key>'
            f"<graph>{NODES}",
            "</graph></graphml>",
        ).replace('<data key="d">1</data>', ""),
        "W",
    ),
    (
        "a.gexf",
        rows(
            '<edge source="{}" target="{}" weight="{}"/>',
            f"<gexf><graph><nodes>{NODES}</nodes><edges>",
            "</edges></graph></gexf>",
        ).replace(' weight="1"', ""),
        "weight",
    ),
]


@pytest.mark.parametrize(("name", "text", "column"), FILES)
def test_a_file_gives_its_weights(tmp_path, name, text, column):
    loaded = read(tmp_path, name, text, weights=column)
    assert weights_of(loaded) == WEIGHTS
    assert "ignored" not in f"{loaded.reading} {loaded.warnings}".replace("ignored column Note", "")


@pytest.mark.parametrize(
    ("name", "text"), [file[:2] for file in FILES if file[2] == "weight" and "[[" not in file[1]]
)
def test_weights_that_are_not_asked_for_are_named(tmp_path, name, text):
    loaded = read(tmp_path, name, text)
    assert loaded.problem.background.weights is None
    assert weights_of(read(tmp_path, name, text, weights=loaded.unread_weights)) == WEIGHTS


def multigraph():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(TRIPLES, "w")
    return graph


@pytest.mark.parametrize("write", [nx.write_gexf, nx.write_graphml, nx.write_gml])
def test_what_networkx_writes(tmp_path, write):
    graph = nx.Graph([(u, v, {"load": float(w)}) for (u, v), w in WEIGHTS.items()])
    write(graph, path := tmp_path / f"a.{write.__name__[6:]}")
    assert weights_of(read_graph(path, weights="load")) == WEIGHTS


def rustworkx():
    graph = pytest.importorskip("rustworkx").PyGraph()
    graph.extend_from_weighted_edge_list([(u - 1, v - 1, {"w": w}) for u, v, w in TRIPLES])
    return graph


def frame():
    return pytest.importorskip("pandas").DataFrame(TRIPLES, columns=["p", "q", "w"])


def igraph():
    return pytest.importorskip("igraph").Graph.TupleList(TRIPLES, edge_attrs="w")


@pytest.mark.parametrize(
    ("make", "name", "first"),
    [
        (multigraph, "w", 1),
        (lambda: multigraph().edges, "w", 1),
        (lambda: nx.from_numpy_array(GRID).adj, "weight", 0),
        (lambda: nx.to_dict_of_dicts(nx.from_numpy_array(GRID)), "weight", 0),
        (lambda: TRIPLES, "weight", 1),
        (lambda: [(u, v, {"w": w}) for u, v, w in TRIPLES], "w", 1),
        (lambda: {(u, v): w for u, v, w in TRIPLES}, "weight", 1),
        (lambda: GRID.astype(np.float32), "weight", 0),
        (lambda: scipy.sparse.csr_array(GRID), "weight", 0),
        (frame, "w", 1),
        (igraph, "w", 1),
        (rustworkx, "w", 0),
    ],
)
def test_a_python_object_gives_its_weights(make, name, first):
    assert weights_of(as_graph(make(), weights=name)[0], first) == WEIGHTS


EDGES = "source,target,w\na,b,1\n"


@pytest.mark.parametrize(
    ("name", "text", "hints", "cause"),
    [
        ("a.csv", EDGES + "b,c,\n", {}, "a.csv:3: edge 'b' to 'c': its weight is missing"),
        ("a.csv", EDGES + "b,c,-2\n", {}, "a.csv:3: .* '-2' is not a number from 0"),
        ("a.csv", EDGES + "b,c,high\n", {}, "a.csv:3: .* 'high' is not a number"),
        ("a.csv", EDGES + 'b,c,"1,200"\n', {}, "a.csv:3: .* thousands or decimals"),
        ("a.csv", EDGES, {"weights": "x"}, "no column is named 'x'; found .*'target', 'w'"),
        ("a.csv", EDGES, {"fields": ["source", "w"]}, "both an end and the weight"),
        ("a.csv", EDGES, {"distance": 2}, "--distance 2 makes others"),
        ("a.csv", EDGES, {"items": "edges"}, "--items edges makes others"),
        ("a.csv", EDGES, {"format": "groups"}, "--weights w does not apply"),
        ("a.csv", "Student,Exam,w\nAl,Art,1\nAl,Bio,2\n", {}, "as many as its ends share"),
        ("a.csv", ",a,b\na,0,2\nb,3,0\n", {"weights": "weight"}, "2, but 3 the other way"),
        ("a.col", "p edge 3 2\ne 1 2 4\ne 2 3\n", {"weights": "weight"}, "a.col:3: .* missing"),
        ("a.col", "p edge 2 1\ne 1 2 4\n", {}, "no edge has an attribute 'w'; found .'weight'"),
        ("a.dot", "graph { a -- b }", {"weights": "weight"}, "they have no values"),
        ("a.g6", "Bw\n", {}, "no weights are read from this graph6"),
    ],
)
def test_bad_weights_get_one_line(tmp_path, name, text, hints, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(tmp_path, name, text, **{"weights": "w"} | hints)
    assert "\n" not in str(caught.value)
