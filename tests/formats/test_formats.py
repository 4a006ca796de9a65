import csv
import random
import shutil
import subprocess

import networkx as nx
import pytest
from damage import assert_graph_or_one_line, mutated
from support import SHARED, lines, needs_shared
from timetables import advice, hints_of

from cgatools.errors import InputError
from cgatools.formats.objects import as_graph
from cgatools.formats.read import read_graph, read_graphs
from cgatools.problem.problem import Problem
from cgatools.records.read import read_records

MARKET = "%%MatrixMarket matrix "
GRAPHML = "<graphml><graph>\n{}</graph></graphml>"
GML = """# By hand
Creator "me"
graph [ node [ id 1 label "Zo&#235;" x 1e5 ] node [ id 2 label "b" ] node [ id 3 label "c" ]
  edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]"""
DOT = r"""/* By hand */ strict DiGraph "a name" {
  node [shape=box]; rankdir=LR
  a:port:n -> subgraph s { b -> "c" } -> a  // a triangle
  "say " + "\"d\"" -> subgraph s {} [color=red][style=bold]
  1 [label=<<b>e f</b>>]
}"""
GEXF = """<gexf><graph><nodes><node id="0" label="b"><nodes><node id="1" label="a"/></nodes></node>
</nodes><edges><edge source="0" target="1"/></edges></graph></gexf>"""
PAJEK = '% By hand\n*Vertices 4\n1 "a b" 0.5 0.5\n2 c\n*Arcs\n1 2\n*Edgeslist\n3 1 2\n'
ITC = "[Exams:3]\n60, 7, 8\n90, 8\n60\n[Periods:1]\n01:01:2026, 09:00:00, 90, 0\n"


@pytest.mark.parametrize(
    ("name", "text", "format", "expected"),
    [
        ("g", "0 1 0\n1 0 1\n0 1 0\n", "matrix", "1-2 2-3"),
        ("g", "0100\n1010\n0100\n0000\n", "matrix", "1-2 2-3 4"),
        ("g", "3\n010\n001\n000\n", "matrix", "1-2 2-3"),
        ("g", "3\n0;0,5;0,0\n0,5;0;2\n0;2;0\n", "matrix", "1-2 2-3"),
        ("g.csv", ",b,a,c\nb,,1,1\na,1,,\nc,1,,\n", "matrix", "a-b b-c"),
        ("g.csv", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "matrix", "0-1 1-2"),
        ("g.csv", "Clashes,,\n,a,b\na,0,1\nb,1,0\n", "matrix", "a-b"),
        ("g.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "matrix", "a-b b-c"),
        ("g", "1 2 5\n2 3 1\n3 1 2\n", "edgelist", "1-2 1-3 2-3"),
        ("g", "% c\n4 2\n2\n1 3\n2\n\n", "metis", "1-2 2-3 4"),
        ("g", "4 4\n2 4\n1 3\n2 4\n1 3\n", "metis", "1-2 1-4 2-3 3-4"),
        ("g", "3 2 11\n9 2 7\n9 1 7 3 8\n9 2 8\n", "metis", "1-2 2-3"),
        ("g", "a b c\nb c\nc\nd\n", "adjlist", "a-b a-c b-c d"),
        ("g", "1: 2, 3\n2: 3\n4:\n", "adjlist", "1-2 1-3 2-3 4"),
        ("g.adjlist", "1 2 3\n", "adjlist", "1-2 1-3"),
        ("g.stu", "01 02 03 \r\n04\r\n02 02\r\n", "groups", "01-02 01-03 02-03 04"),
        ("g", MARKET + "coordinate pattern general\n3 3 2\n1 2\n3 2\n", "matrix-market", "1-2 2-3"),
        (
            "g",
            MARKET + "array real symmetric\n3 3\n0\n1\n0.0\n0\n2\n0\n",
            "matrix-market",
            "1-2 2-3",
        ),
        ("g", MARKET + "array real general\n2 2\n0\n0\n1\n0\n", "matrix-market", "1-2"),
        (
            "g",
            MARKET + "array real general\n2 2\n0D0\nInfinity\n1.0D+00\n0\n",
            "matrix-market",
            "1-2",
        ),
        ("g", "2 1 10 0\n5 2\n6 1\n", "metis", "1-2"),
        ("g", '{"1":[2,3],"2":[1],"4":[]}', "json", "1-2 1-3 4"),
        ("g", '{"a":{"b":{"weight":2}},"b":{}}', "json", "a-b"),
        ("g", '[["a","b"],["b","c"]]', "json", "a-b b-c"),
        ("g", "[[0,1,0],[1,0,1],[0,1,0]]", "json", "0-1 1-2"),
        ("g", '[{"source":"a","target":"b"}]', "json", "a-b"),
        ("g", '{"student":1,"exam":"a"}\n{"student":1,"exam":"b"}\n', "json", "a-b"),
        (
            "g",
            '[{"student":1,"exams":["a","b, c"]},{"student":2,"exams":["d"]}]',
            "json",
            "a-b, c d",
        ),
        ("g", '{"Student":{"0":1,"1":1},"Exam":{"0":"a","1":"b"}}', "json", "a-b"),
        ("g", '{"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b"}],[]]}', "json", "a-b"),
        (
            "g",
            '{"graphs":[{"nodes":{"1":{"label":"a"},"2":{"label":"b"}},"edges":[{"source":"1","target":"2"}]}]}',
            "json",
            "a-b",
        ),
        (
            "g",
            '{"elements":[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"source":"a","target":"b"}}]}',
            "json",
            "a-b",
        ),
        (
            "g",
            GRAPHML.format('<node id="a"><data><graph><node id="x"/></graph></data></node>'),
            "graphml",
            "a",
        ),
        (
            "g",
            '<g:graphml xmlns:g="u"><g:graph><g:node id="a"/></g:graph></g:graphml>',
            "graphml",
            "a",
        ),
        ("g", GML, "gml", "Zoë-b c"),
        ("g", DOT, "dot", 'a-b a-c b-c b-say "d" c-say "d" e f'),
        ("g", GEXF, "gexf", "a-b"),
        ("g", PAJEK, "pajek", "3-a b 3-c a b-c 4"),
        ("g", "*Vertices 3\n*Matrix\n0 1 0\n1 0 2\n0 2 0\n", "pajek", "1-2 2-3"),
        ("g", "1 a b\n2 c\n3\n#\n1 2 why\n", "tgf", "a b-c 3"),
        ("g", "1 2\n2 3\n3 1\n#\n1 3\n", "edgelist", "1-2 1-3 2-3"),
        ("g", "# a\nb\nc 5\n# c\nd\n# e\n", "lgl", "a-b a-c c-d e"),
        ("g", "0 3 map ID\na 1\nb\nb 1\na\nc 0\n\n", "gal", "a-b c"),
        ("g", "0 3 map.shp ID\n1 2 0.5\n2 1 0.5\n", "gwt", "1-2 3"),
        ("g", ITC, "itc2007", "0-1 2"),
        ("g", "DQc\n", "graph6", "0-2 0-4 1-3 3-4"),
        ("g", ":Fa@x^\n", "sparse6", "0-1 0-2 1-2 5-6 3 4"),
        ("g", b"11\np edge 3 2\n\x00\x80\x40", "dimacs-binary", "1-2 2-3"),
        ("g", '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1}]}', "json", "a-b"),
        ("g", '{"nodes":[2,1,0],"edges":[[0,1]]}', "json", "0-1 2"),
        (
            "g",
            GRAPHML.format('<edge source="a" target="1"/><node id="a"/><node id="1"/>'),
            "graphml",
            "1-a",
        ),
    ],
)
def test_the_format_is_found(read, drawn, name, text, format, expected):
    assert (read(text, name).format, drawn(text, name)) == (format, expected)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g", "0 1 0\n1 0 1\n", "g:1: the matrix is not square"),
        ("g", "0 1 0\n1 0 1\n0 1\n", "g:3: the matrix is not square"),
        ("g", "010\n101\n", "not square"),
        ("g", ",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", "g:4: expected the row of 'c'"),
        ("g", MARKET + "coordinate real general\n2 3 0\n", "g:2: the matrix is not square"),
        ("g", MARKET + "coordinate real general\n2 2 1\n0 1 5\n", "g:3: vertex 0 is not in 1..2"),
        ("g", MARKET + "coordinate real general\n2 2 2\n1 2 5\n", "g:2: the header declares 2"),
        ("g", MARKET + "array real general\n90000 90000\n1\n", "found 1"),
        ("g.metis", "3 2\n2\n1 3\n", "g.metis:1: the header declares 2 edges"),
        ("g.metis", "3 2\n2\n1 4\n2\n", "g.metis:3: vertex 4 is not in 1..3"),
        ("g.graph", "2 1\n2\n1\n1\n", "g.graph:4: more lines"),
        (
            "g",
            b"11\np edge 3 2\n\x00\x80",
            "g:2: a graph of 3 vertices needs 3 bytes after the preamble, not 2",
        ),
        ("g", b"11\np edge 3 2\n\x40\x80\x00", "past the diagonal"),
        ("g.g6", "DQ\n", "g.g6:1: a graph of 5 vertices needs 2 characters"),
        ("g", ":~~~~~~~~\n", "more than the limit"),
        ("g", "DQc\nDQc\n", "g: holds several graphs; cga-solve"),
        ("g.stu", "1\n" + " ".join(map(str, range(10**5))), "g.stu:2: a group of 100,000"),
        ("g", '{"nodes":[1,2],"edges":[[0,1]]}', "edge 1: 0 is not the id of a node"),
        ("g", '{"nodes":[1,1],"edges":[]}', "two nodes have the id 1"),
        ("g", '{"nodes":[\n1,', "g:2: not valid JSON"),
        ("g", '{"nodes":' + "[" * 10**6, "nested deeper"),
        ("g", '{"type":"graph","format":1}\n', "holds records"),
        ("g", GRAPHML.format('<edge source="a" target="b"/>'), "g:2: 'a' is not the id"),
        ("g", GRAPHML.format("<hyperedge/>"), "g:2: a hyperedge"),
        ("g", GRAPHML.format("<a>" * 200), "nested deeper"),
        ("g", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities are not read"),
        ("g", GRAPHML.format('<locator href="other.graphml"/>'), "g:2: a locator"),
        ("g", '{"graph":{"nodes":{"a":{}},"hyperedges":[{"nodes":["a"]}]}}', "hyperedges"),
        ("g", '{"a":["b"],"a":["c"]}', "'a' is given twice"),
        ("g", '{"ann":["Art","Law"],"bob":["Law"]}', "--format enrolments  [2 vertices, 1 edge]"),
        ("g", ":Fa@x^\n;Fa\n", "g:2: incremental sparse6"),
        ("g", "&DI?AO?\n", "digraph6"),
        ("g.xlsx", b"PK\x03\x04", "the zip archive is cut off"),
        ("g", "graph [\n node [ id 1 ]\n edge [ source 1 target 2 ] ]", "undefined target"),
        ("g", "graph [\n node [ id 1 ]\n", "g:4: not valid GML"),
        ("g", "graph {\n a -- b\n", "g:3: not valid DOT"),
        ("g", "graph { a }\ngraph { b }", "g:2: not valid DOT: expected the end"),
        ("g", "graph " + "{" * 200, "nested deeper"),
        ("g", "*Vertices 2\n*Edges\n1 3\n", "g:3: vertex '3' is not in 1..2"),
        ("g", "*Vertices 2\n*Matrix\n0 1\n", "has 2 entries, not 4"),
        ("g", "*Vertices 99999999999\n", "more than the limit"),
        ("g.tgf", "1 a\n#\n1 2\n", "g.tgf:3: 2 is not the id"),
        ("g.gal", "3\n1 1\n2\n2 1\n1\n", "declares 3 regions, but the file lists 2"),
        ("g.gal", "2\n1 2\n2\n2 1\n1\n", "g.gal:3: the list of neighbors has length 1, not 2"),
        ("g", "[Exams:2]\n60, 1\n[Periods:1]\n", "declares 2 exams, but the file lists 1"),
        ("g", " \n", "empty"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_damaged_file_is_refused(read, name, text, message):
    with pytest.raises(InputError) as error:
        read(text, name)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "vertices", "said"),
    [
        ("0 3 m ID\n1 2 1\n", [1, 2, 3], "guessed to run from 1 to 3, which adds 3"),
        ("0 4 m ID\n0 2 1\n", [0, 1, 2, 3], "guessed to run from 0 to 3, which adds 1 and 3"),
        ("0 9 m ID\n1 2 1\n", [*range(1, 10)], "which adds 3, 4, 5, 6, 7 and 2 more"),
        ("0 3 m ID\n37001 37003 1\n", [37001, 37003], "has no line, so it is left out"),
    ],
)
def test_gwt_says_what_became_of_a_region_without_neighbors(read, text, vertices, said):
    loaded = read(text, "g.gwt")
    (warning,) = [remark.cause for remark in loaded.remarks if remark.doubt]
    assert list(loaded.graph.names) == vertices and warning.endswith(said)


def test_gwt_guesses_nothing_when_every_region_has_a_neighbor(read):
    assert not any(remark.doubt for remark in read("0 2 m ID\n1 2 1\n", "g.gwt").remarks)


def test_a_stream_is_good_up_to_its_first_bad_line(tmp_path):
    (path := tmp_path / "all.g6").write_text("A_\r\n\r\n" + ":Fa@x^\r\n" * 10_000 + "A\r\n")
    found = []
    with pytest.raises(InputError, match=r"all.g6:10003: a graph of 2 vertices"):
        for loaded in read_graphs(path):
            found.append((loaded.name, loaded.graph.m))
    assert found == [("all:1", 1)] + [(f"all:{line}", 4) for line in range(3, 10_003)]


@needs_shared
@pytest.mark.parametrize("folder", ["formats", "formats-more", "timetabling"])
@pytest.mark.parametrize("named", [True, False])
def test_public_files_have_their_sizes_with_or_without_their_names(tmp_path, folder, named):
    with open(SHARED / folder / "expected.csv") as table:
        expected = {row["file"]: (row["vertices"], row["edges"]) for row in csv.DictReader(table)}
    found = {}
    for name in expected:
        path = tmp_path / (name if named else "g")
        path.write_bytes((SHARED / folder / name).read_bytes())
        try:
            graph = read_graph(path).graph
            found[name] = (str(graph.n), str(graph.m))
        except InputError:
            found[name] = ("", "")
    assert found == expected


@needs_shared
@pytest.mark.parametrize("folder", ["tables", "tables-more"])
def test_tables_as_people_save_them_are_read_or_asked_about(folder):
    with open(SHARED / folder / "expected.csv") as table:
        cases = list(csv.DictReader(table))
    for case in cases:
        path, expected = SHARED / folder / case["file"], (case["vertices"], case["edges"])
        try:
            graphs = [read_graph(path, **hints_of(case["flags"])).graph]
        except InputError as error:
            assert case["must"] != "read", case["file"]
            graphs = [read_graph(path, **hints).graph for hints in advice(str(error))]
        sizes = [(str(graph.n), str(graph.m)) for graph in graphs]
        assert expected in sizes or (case["must"], sizes) == ("refuse", []), case["file"]


@pytest.mark.parametrize("opening", ["[{", "[[", "Graph["])
@pytest.mark.parametrize("name", ["g", "g.g6"])
def test_graph6_may_open_like_another_format(read, opening, name):
    line = opening if opening == "Graph[" else opening.ljust(64, "@")
    theirs, loaded = nx.from_graph6_bytes(line.encode()), read(line + "\n", name)
    assert (loaded.format, loaded.graph.digest) == ("graph6", as_graph(theirs)[0].graph.digest)


LABELLED = """<graphml><key id="k" for="node" attr.name="name"/><graph>
<node id="n0"><data key="k">{}</data></node><node id="n1"><data key="k">{}</data></node>
<edge source="n0" target="n1"/></graph></graphml>"""


def test_labels_name_the_vertices_and_records_by_id_still_open(read, tmp_path):
    labelled, plain = (read(LABELLED.format("Law", "Art"), ids=ids).graph for ids in (False, True))
    assert (labelled.names, plain.names) == (["Law", "Art"], ["n0", "n1"])
    assert labelled.digest == plain.digest
    (path := tmp_path / "old.jsonl").write_text(
        lines({"type": "graph", "sha256": plain.digest}, {"type": "column", "vertices": ["n1"]})
    )
    assert read_records(Problem(labelled), [str(path)])[0].record.vertices == [1]


@pytest.mark.parametrize("labels", [("Art", "Art"), ("n1", "Art")])
def test_labels_that_could_be_two_nodes_give_way_to_ids(read, labels):
    loaded = read(LABELLED.format(*labels))
    assert loaded.graph.names == ["n0", "n1"]
    assert "could be two nodes" in loaded.warnings[0]


@pytest.mark.parametrize("save", [nx.write_gml, nx.write_gexf, nx.write_pajek])
def test_what_networkx_writes_is_read_with_its_labels(tmp_path, save):
    theirs = nx.relabel_nodes(nx.gnp_random_graph(20, 0.2, 1), lambda v: f"é {v}")
    save(theirs, tmp_path / "g")
    assert read_graph(tmp_path / "g").graph.digest == as_graph(list(theirs.edges))[0].graph.digest


def random_dot(rng, depth=0):
    def side():
        if depth < 2 and rng.random() < 0.3:
            opening = rng.choice(["", "subgraph", "subgraph s", "subgraph t"])
            return f"{opening} {random_dot(rng, depth + 1)}"
        return rng.choice(["{0}", '"{0}"', "{0}:p", "<{0}>", "{0}, 7"]).format(
            rng.choice("abcdefgh")
        )

    statements = (" -- ".join(side() for _ in range(rng.randint(1, 3))) for _ in range(3))
    return "{ " + rng.choice(["; ", "\n", " /* , */ "]).join(statements) + " }"


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is absent")
def test_dot_is_read_as_graphviz_reads_it(read):
    for seed in range(40):
        text = "graph " + random_dot(random.Random(seed))
        script = 'N { print($.name, " ", $.name) } E { print($.tail.name, " ", $.head.name) }'
        listed = subprocess.run(["gvpr", script], input=text, capture_output=True, text=True)
        assert read(text).graph.digest == read(listed.stdout, format="adjlist").graph.digest, text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *{"g.gml": GML, "g.dot": DOT, "g.gexf": GEXF, "g.paj": PAJEK, "g.exam": ITC}.items(),
        ("g.graphml", LABELLED),
        ("g.tgf", "1 a\n2 b\n#\n1 2\n"),
        ("g.lgl", "# a\nb 1\n# b\nc\n"),
        ("g.gal", "2\n1 1\n2\n2 1\n1\n"),
        ("g.gwt", "0 2 m ID\n1 2 1\n"),
        ("g.json", '{"a":["b",1],"b":{"a":1},"1":[]}'),
        ("g.json", "[[1,2,0.5],[2,[3],{}]]"),
        ("g.json", '[{"student":1,"exams":["a","b"]},{"student":2,"exams":[]}]'),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_damage_gives_a_graph_or_one_line(read, name, text):
    rng = random.Random(text)
    for _ in range(100):
        assert_graph_or_one_line(read, mutated(text.encode(), rng), rng.choice(["g", name]))
