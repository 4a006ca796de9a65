import csv
import subprocess
import sys

import pytest
from support import INSTANCES, ROOT, SHARED, needs_shared

from cgatools.errors import InputError
from cgatools.formats.read import read_graph


@pytest.mark.parametrize(
    "text",
    [
        "c a path\n\np edge 4 2\ne 1 2\nc between\ne 2 3",
        "p col 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p edges 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "P EDGE 4 2\r\nE 01 2\r\n  e\t2 3 \r\n",
        "p edge 4 2\re 1 2\re 2 3\r",
        "p edge 4 2\ne 1\r 2\ne 2\r 3\n",
        "p tw 4 2\n1 2\n2 3\n",
    ],
)
def test_every_dialect_gives_the_same_graph(read, drawn, text):
    assert drawn(text) == "1-2 2-3 4"
    assert read(text).warnings == ()


def test_a_self_loop_is_dropped_with_one_warning(read):
    loaded = read("p edge 2 3\ne 1 1\ne 1 1\ne 1 2\n")
    assert (loaded.graph.m, loaded.loops, loaded.repeats) == (1, 1, 0)
    assert ["dropped 1 self-loop:" in warning for warning in loaded.warnings] == [True]


def test_lines_of_another_problem_are_mentioned_once(read):
    loaded = read("p band 3 2\nn 1 5\nn 2 5\ne 1 2 7\ne 2 3 7\nf 1 1 2 3 4 5 6\n")
    assert loaded.graph.m == 2
    (warning,) = loaded.warnings
    assert all(what in warning for what in ("ignored", "vertex weights", "bandwidths", "allowed"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "g.col: "),
        ("c x\ne 1 2\n", "g.col:2: expected 'p edge"),
        ("p edge 3\n", "g.col:1: expected 'p edge"),
        ("p edge 3 1\ne 1 4\n", "g.col:2: vertex 4 is not in 1..3"),
        ("p edge 3 1\n\ne 0 1\n", "g.col:3: vertex 0 is not in 1..3"),
        ("p edge 3 1\ne 1 4294967298\n", "g.col:2: vertex '4294967298' is not in 1..3"),
        ("p edge 3 1\ne 1 -2\n", "g.col:2: vertex '-2'"),
        ("p edge 3 2\ne 1 2\ne 2", "g.col:3: expected two vertices, found 'e 2'"),
        ("p edge 3 2\ne 1 2 e 2 3\n", "g.col:2: expected one edge"),
        ("p edge 3 1\ne 1 2\np edge 3 1\n", "g.col:3: expected 'e U V'"),
        (
            "p edge 4 3\ne 1 2\ne 2 3\n",
            "g.col:1: the header declares 3 edges, but the file lists 2",
        ),
        ("p edge 4 4\ne 1 2\ne 2 1\n", "--allow-truncated"),
        ("p edge 1000000000000 0\n", "g.col:1: 1,000,000,000,000 vertices are more than the limit"),
        ("p cnf 2 1\n1 2 0\n", "SAT formula"),
    ],
)
def test_a_damaged_file_is_refused_with_its_line(read, text, message):
    with pytest.raises(InputError) as error:
        read(text, "g.col")
    assert message in str(error.value)


def test_a_short_file_can_be_allowed(read):
    loaded = read("p edge 4 3\ne 1 2\ne 2 3\n", allow_truncated=True)
    assert loaded.graph.m == 2
    assert "declares 3" in loaded.warnings[0]


def test_reading_imports_no_other_library():
    script = (
        "import sys, numpy; before = set(sys.modules)\n"
        "from cgatools.formats.read import read_graph; read_graph(sys.argv[1])\n"
        "print(*set(sys.modules) - before)"
    )
    command = [sys.executable, "-c", script, INSTANCES / "myciel3.col"]
    modules = subprocess.check_output(command, cwd=ROOT, text=True).split()
    assert "cgatools.formats.dimacs" in modules
    assert not {"scipy", "networkx", "gzip", "xml", "csv", "cgatools.formats.table"} & set(modules)


@needs_shared
def test_the_benchmark_graphs_have_their_published_sizes():
    with open(SHARED / "dimacs" / "known.csv") as table:
        known = {r["name"]: (int(r["vertices"]), int(r["edges"])) for r in csv.DictReader(table)}
    graphs = ((name, read_graph(SHARED / "dimacs" / f"{name}.col").graph) for name in known)
    assert {name: (graph.n, graph.m) for name, graph in graphs} == known
