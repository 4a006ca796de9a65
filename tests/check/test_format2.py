"""Files of format 2 must stay readable for good. Add samples; never regenerate these."""

import pytest
from support import ROOT, parse, run

from cgatools.formats.read import read_graph
from cgatools.records.encode import encode, to_line
from cgatools.records.header import recorded_options, recorded_problem
from cgatools.records.read import read_records

FOLDER = ROOT / "tests" / "fixtures" / "format2"
CAPPED = "--sizes sizes.csv --capacity 7"
SAMPLES = {
    "solved": ("--preset preset.csv --capacity 4", "optimal", 4),
    "infeasible": ("--preset preset.csv --capacity 4 --palette palette.csv", "infeasible", 4),
    "capped": (CAPPED, "optimal", 6),
    "round": (CAPPED, "bounded", 6),
    "anchored": ("--allowed allowed.csv --forbidden forbidden.csv", "optimal", 4),
    "edges": ("--items edges --capacity 3", "optimal", 7),
    "enumeration": ("--balance", "optimal", 4),
    "core": ("--balance", "bounded", 0),
    "925ec07/listed": ("--allowed allowed.csv --forbidden forbidden.csv", "optimal", 4),
    "925ec07/anchored-sat": ("--preset preset.csv", "optimal", 4),
    "925ec07/sat": ("--balance", "optimal", 4),
    "925ec07/branching": ("--balance", "optimal", 4),
    "925ec07/answer": ("--balance", "optimal", 4),
    "925ec07/fractional": ("--balance", "bounded", 3),
    "925ec07/distance": ("--distance 2 --capacity 3", "optimal", 11),
    "925ec07/round": (CAPPED, "optimal", 6),
    "925ec07/trace": ("--balance", "bounded", 3),
}


def test_the_samples_hold_every_record_type_and_certificate():
    paths = {FOLDER / f"{name}.jsonl" for name in SAMPLES}
    assert set(FOLDER.rglob("*.jsonl")) == paths
    records = parse("".join(path.read_text() for path in paths))
    assert {record["format"] for record in records if record["type"] == "graph"} == {2}
    assert {record["type"] for record in records} == {
        *("graph", "coloring", "column", "core", "master", "duals"),
        *("pricing", "generation", "bound", "result"),
    }
    assert {record["method"] for record in records if record["type"] == "bound"} == {
        *("clique", "weights", "mycielski", "branching", "sat"),
        *("exhaustion", "anchored", "enumeration"),
    }
    fields = {key for record in records for key in record}
    assert {"capped", "reason", "steadied", "items", "k", "answer"} <= fields


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_still_checks_whole_and_opens_with_no_field_lost(name):
    flags, status, lower = SAMPLES[name]
    graph, sample = FOLDER.parent / "format1" / "myciel3.col", FOLDER / f"{name}.jsonl"
    done = run("cga-check", graph, sample, *flags.split(), "--quiet", cwd=FOLDER)
    assert done.stderr == ""
    header, *_, result = parse(done.stdout)
    assert (result["status"], result["lower"]) == (status, lower)
    first, *written = parse(sample.read_text())
    assert {key: header[key] for key in first} == first
    problem = recorded_problem(header, read_graph(graph, **recorded_options(header)).problem)
    records = (located.record for located in read_records(problem, [str(sample)]))
    again = parse("".join(to_line(encode(record, problem)) for record in records))
    written = [fields for fields in written if fields["type"] != "graph"]
    cause = result.get("reason", "").partition(" To make the best of")[0]
    assert cause == written[-1].pop("reason", "")  # The checker words it anew.
    for old, new in zip(written, again, strict=True):
        assert {key: new[key] for key in old} == old
