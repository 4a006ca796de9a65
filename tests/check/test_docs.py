"""The examples in the manual of records are true, and its recipe for the digest works."""

import hashlib
import json
import struct

from support import ROOT, parse, run

from cgatools.graph.graph import Graph


def test_the_examples_of_records_check(tmp_path):
    graph = tmp_path / "c5.col"
    graph.write_text("p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n")
    page = (ROOT / "docs" / "records.md").read_text().splitlines(keepends=True)
    examples = "".join(line for line in page if line.startswith('{"type"') and "_cost" not in line)
    done = run("cga-check", graph, stdin=examples)
    assert done.returncode == 0
    assert "5 bounds, 1 result; 1 claim not verified" in done.stderr
    assert parse(done.stdout, "graph") == parse(examples, "graph")
    assert parse(done.stdout, "result") == parse(examples, "result")
    priced = "".join(line for line in page if line.startswith('{"type"') and "_cost" in line)
    done = run("cga-check", graph, "--minimize", "clashes", "-k", 2, stdin=priced)
    assert parse(done.stdout, "result")[0]["least_cost"] == 1


def test_the_digest_is_as_documented():
    graph = Graph.from_edges(4, [0, 0], [1, 2], ["é", 10, "a", 9])
    names = json.dumps([9, 10, "a", "é"], separators=(",", ":")).encode()
    degrees, neighbors = struct.pack("<4i", 0, 1, 1, 2), struct.pack("<4i", 3, 3, 1, 2)
    assert graph.digest == hashlib.sha256(names + degrees + neighbors).hexdigest()
