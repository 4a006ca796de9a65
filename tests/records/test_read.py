import gzip

import pytest
from support import cycle

from cgatools.errors import InputError
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.records.read import read_records

GRAPH = Graph.from_edges(3, [0], [1], ["Zoë", "a\u2028b", 7])
TEXT = '{"type":"column","vertices":["Zoë",7]}\n\n{"type":"column","vertices":["a\u2028b"]}\n'


def read(tmp_path, data, graph=GRAPH):
    (tmp_path / "r").write_bytes(data)
    return read_records(Problem(graph), [str(tmp_path / "r")])


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r").encode() + b"\x1a",
        b"\n".join(line.encode("utf-8-sig") for line in TEXT.split("\n")),
        gzip.compress(TEXT.encode(), mtime=0),
    ],
    ids=range(7),
)
def test_a_file_saved_on_windows_reads_like_a_clean_one(tmp_path, data):
    found = [(item.record.vertices, item.line) for item in read(tmp_path, data)]
    assert found == [([0, 2], 1), ([1], 3)]


def test_a_code_page_is_read_if_it_spells_the_graphs_names(tmp_path):
    (item,) = read(tmp_path, TEXT.split("\n")[0].encode("cp1252"))
    assert item.record.vertices == [0, 2]


def test_unknown_types_and_empty_files_hold_nothing(tmp_path):
    assert read(tmp_path, b'{"type":"remark"}\n') == read(tmp_path, b"") == []


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'\n{"type":"column","vert', "r:2: this line is cut off"),
        (b"p edge 5 5\n", "r:1: this line is not a JSON record"),
        (b"[1]\n", "r:1: expected a JSON object"),
        (b'{"a":' + b"[" * 10**5, "r:1: this line is cut off or damaged"),
        (b'{"type":"column","vertices":[6]}', "r:1: vertex 6 is not in the graph"),
        (b'{"type":"graph","vertices":6}', "r:1: these records are of another graph"),
    ],
    ids=range(6),
)
def test_a_bad_line_is_named(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data, cycle(5))
