"""Files of format 1 must stay readable for good. Add samples; never regenerate these."""

import pytest
from support import ROOT, parse, run

from cgatools.formats.read import read_graph
from cgatools.problem.problem import Problem
from cgatools.records.encode import encode
from cgatools.records.read import read_records

FOLDER = ROOT / "tests" / "fixtures" / "format1"
GRAPH = FOLDER / "myciel3.col"
SAMPLES = sorted(FOLDER.glob("*.jsonl"))


def test_the_samples_hold_every_record_type_and_certificate():
    records = parse("".join(sample.read_text() for sample in SAMPLES))
    assert {record["type"] for record in records} == {
        *("graph", "coloring", "column", "master", "duals"),
        *("pricing", "generation", "bound", "result"),
    }
    methods = {record["method"] for record in records if record["type"] == "bound"}
    assert methods == {"clique", "weights", "mycielski", "branching", "sat"}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_sample_opens_with_no_field_lost(sample):
    graph = read_graph(str(GRAPH)).graph
    header, *written = parse(sample.read_text())
    assert header["sha256"] == graph.digest
    for fields, at in zip(written, read_records(Problem(graph), [str(sample)]), strict=True):
        again = encode(at.record, Problem(graph))
        assert {key: again[key] for key in fields} == fields


def test_the_samples_still_check():
    done = run("cga-check", GRAPH, *SAMPLES, "--quiet")
    assert done.returncode == 0
    *others, answer = done.stderr.splitlines()
    assert ["unverifiable.jsonl" in line for line in others] == [True, True]
    assert "it does not say for which k" in answer
    result = parse(done.stdout)[-1]
    assert (result["lower"], result["upper"], result["fractional"]) == (4, 4, 2.9)


def test_a_sat_proof_still_fits_the_formula_that_is_rebuilt():
    done = run("cga-check", GRAPH, FOLDER / "sat.jsonl", "--quiet")
    assert (done.stderr, parse(done.stdout)[-1]["lower"]) == ("", 4)
