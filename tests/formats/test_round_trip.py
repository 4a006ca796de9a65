import bz2
import gzip
import lzma
import random

import networkx as nx
import pytest
from damage import assert_graph_or_one_line, mutated
from support import small_graph

from cgatools.errors import InputError
from cgatools.formats.catalog import FORMATS, WRITABLE
from cgatools.formats.objects import as_graph
from cgatools.formats.read import read_graph
from cgatools.formats.write import write_graph
from cgatools.graph import limits
from cgatools.graph.generate import from_pairs, random_graph
from cgatools.graph.graph import Graph

NAMED = [name for name in WRITABLE if FORMATS[name].first_number is None]
NAMES = [7, -3, 2**53 - 1, "007", "Zoë", "東京", "a b", "a,b;c", 'say "x"', "#1", "%", "=1+1", "'@"]
NAMES += ["<b>&", "source", "target", "a\tb", "1.0", "c", "p"]
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf16-unmarked": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-last-newline": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16"), preset=0),
}


def written(graph, format):
    return b"".join(write_graph(graph, format))


def renamed(graph, names):
    return Graph(graph.starts, graph.neighbors, list(names)[: graph.n])


def as_read(graph, format):
    first = FORMATS[format].first_number
    return graph if first is None else renamed(graph, range(first, first + graph.n))


@pytest.mark.parametrize("format", WRITABLE)
def test_what_is_written_reads_back(read, format):
    graphs = [from_pairs(0, []), random_graph(64, 0.1, 1), random_graph(300, 0.4, 1)]
    for graph in graphs + [small_graph(seed, 17) for seed in range(25)]:
        expected = as_read(graph, format).digest
        if graph.n or format not in ("adjlist", "matrix"):
            assert read(written(graph, format), format=format).graph.digest == expected
        if graph.n > 3 and graph.m > 1:
            assert read(written(graph, format)).graph.digest == expected


@pytest.mark.parametrize("format", NAMED)
def test_names_come_back_as_they_went_in(read, format):
    for seed in range(40):
        graph = renamed(
            small_graph(seed, len(NAMES)), random.Random(seed).sample(NAMES, len(NAMES))
        )
        assert read(written(graph, format), format=format).graph.digest == graph.digest


@pytest.mark.parametrize("names", [[7, "7"], ["a", " b"], ["a", ""], ["a", "\x1b[2J"]])
def test_a_name_that_would_change_is_not_written(names):
    with pytest.raises(InputError, match="use json"):
        next(write_graph(renamed(from_pairs(2, [(0, 1)]), names), "csv"))


def test_no_cell_of_a_csv_is_a_formula():
    graph = renamed(from_pairs(3, [(0, 1)]), ["=A1", "@x", -3])
    assert written(graph, "csv") == b'source,target\n"\'=A1","\'@x"\n-3,\n'


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("format", sorted(set(WRITABLE) - {"dimacs-binary"}))
def test_the_way_of_saving_does_not_matter(read, format, how):
    graph = renamed(random_graph(8, 0.6, 3), [f"é{v}€" for v in range(8)])
    saved = SAVED[how](written(graph, format).decode())
    assert read(saved).graph.digest == as_read(graph, format).digest


def test_another_code_page_can_be_named(read):
    text = "from,to\nŁódź,Kraków\n".encode("cp1250")
    assert "--encoding" in read(text).warnings[0]
    assert read(text, encoding="cp1250").graph.names == ["Kraków", "Łódź"]


def test_compressed_data_must_be_whole_and_within_limits(read, monkeypatch):
    packed = gzip.compress(b"1 2\n" * 100_000)
    with pytest.raises(InputError, match="cut off or damaged"):
        read(packed[:-20])
    monkeypatch.setattr(limits, "EXPANSION_FREE", 1000)
    with pytest.raises(InputError, match="expands past the limit"):
        read(packed)


@pytest.mark.parametrize(
    "save",
    [nx.write_edgelist, nx.write_adjlist, nx.write_graphml, nx.write_graph6, nx.write_sparse6],
)
def test_files_from_networkx_are_read(tmp_path, save):
    for n in (5, 8, 16, 60, 62, 63, 100):
        theirs = nx.gnp_random_graph(n, 0.3, n)
        nx.add_path(theirs, range(n))
        save(theirs, tmp_path / "g")
        assert read_graph(tmp_path / "g").graph.digest == as_graph(theirs)[0].graph.digest


@pytest.mark.parametrize("format", ["graph6", "sparse6"])
def test_networkx_reads_our_packed_lines(format):
    for seed in range(200):
        graph = as_read(small_graph(seed, 17), format)
        theirs = getattr(nx, f"from_{format}_bytes")(written(graph, format).strip())
        assert as_graph(theirs)[0].graph.digest == graph.digest
        assert not nx.number_of_selfloops(theirs)


@pytest.mark.parametrize("format", [*WRITABLE, "groups", "enrolments"])
def test_damage_gives_a_graph_or_one_line(read, monkeypatch, format):
    monkeypatch.setattr(limits, "VERTICES", 10_000)
    rng = random.Random(format)
    for seed in range(120):
        data = written(small_graph(seed, 7), format if format in WRITABLE else "csv")
        assert_graph_or_one_line(read, mutated(data, rng), format=rng.choice([None, format]))
