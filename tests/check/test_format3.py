"""Files of format 3 must stay readable for good. Add samples; never regenerate these."""

import shutil

import pytest
from pipeline.making import contents, result, succeed
from support import ROOT, parse, run

from cgatools.formats.read import read_graph
from cgatools.records.encode import encode, to_line
from cgatools.records.header import recorded_cost, recorded_options, recorded_problem
from cgatools.records.read import read_records

FOLDER = ROOT / "tests" / "fixtures" / "format3"
SAMPLES = {
    "together": ("exams.csv", "optimal", 3),
    "infeasible": ("exams.csv", "infeasible", 7),
    "apart": ("exams.csv", "optimal", 4),
    "palette": ("exams.csv", "optimal", 4),
    "gap": ("cycle.csv", "optimal", 7),
    "demands": ("cycle.csv", "optimal", 5),
    "span": ("cycle.csv", "optimal", 9),
    "bands": ("../format1/myciel3.col", "optimal", 7),
    "order": ("bands.col", "optimal", 7),
    "repeats": ("league.csv", "optimal", 4),
    "intervals": ("meetings.csv", "optimal", 6),
    "clashes": ("cycle.csv", "optimal", 0.25),
    "dropped": ("exams.csv", "optimal", 1.5),
    "round": ("cycle.csv", "optimal", 1),
    "people": ("exams.csv", "bounded", 17),
    "search": ("exams.csv", "optimal", 4.5),
    "loads": ("exams.csv", "optimal", 44.75),
    "run/result": ("cycle.csv", "optimal", 5),
}
"""Each sample's graph, status and bound. The rules come from the sample itself."""


def outcome(tool, name, *flags):
    done = run(tool, SAMPLES[name][0], f"{name}.jsonl", *flags, "--quiet", cwd=FOLDER)
    assert (done.returncode, done.stderr) == (0, "")
    header, *_, last = parse(done.stdout)
    return header, last


def bound_of(result):
    return result["least_cost" if "minimize" in result else "lower"]


def test_the_samples_hold_every_new_rule_cost_and_certificate():
    assert {path.stem for path in FOLDER.glob("*.jsonl")} == SAMPLES.keys() - {"run/result"}
    records = parse("".join((FOLDER / f"{name}.jsonl").read_text() for name in SAMPLES))
    graphs = [record for record in records if record["type"] == "graph"]
    assert {graph["format"] for graph in graphs} == {3}
    assert {key for graph in graphs for key in graph["problem"]} >= {
        *("together", "apart", "gap", "demands", "palette", "sizes", "penalties"),
        *("bands", "own_bands", "counts", "listings"),
    }
    costs = {graph["problem"].get("minimize") for graph in graphs}
    assert costs == {None, "clashes", "dropped", "proximity", "imbalance"}
    bounds = [record for record in records if record["type"] == "bound"]
    assert {bound["method"] for bound in bounds if "lower" in bound} >= {"span", "bands", "sat"}
    assert {bound["method"] for bound in bounds if "least_cost" in bound} == {
        *("parts", "weights", "people", "loads", "search")
    }
    assert {bound.get("encoding") for bound in bounds} == {None, "order"}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_still_checks_whole_and_opens_with_no_field_lost(name):
    graph, status, bound = SAMPLES[name]
    header, checked = outcome("cga-check", name)
    assert (checked["status"], bound_of(checked)) == (status, bound)
    first, *written = parse((sample := FOLDER / f"{name}.jsonl").read_text())
    assert {key: header[key] for key in first} == first
    loaded = read_graph(FOLDER / graph, **recorded_options(header))
    problem = recorded_problem(header, loaded.problem)
    if cost := recorded_cost(header):
        problem = problem.minimizing(*cost)
    records = (located.record for located in read_records(problem, [str(sample)]))
    again = parse("".join(to_line(encode(record, problem)) for record in records))
    written = [fields for fields in written if fields["type"] != "graph"]
    written[-1].pop("reason", "")  # The checker words it anew.
    for old, new in zip(written, again, strict=True):
        assert {key: new[key] for key in old} == old


@pytest.mark.parametrize("name", SAMPLES)
def test_the_solver_goes_on_from_a_sample(name):
    _, status, bound = SAMPLES[name]
    _, solved = outcome("cga-solve", name, "--effort", "0.001", "--threads", "1")
    assert bound_of(solved) >= bound
    if status != "bounded":
        assert solved["classes"] == outcome("cga-check", name)[1]["classes"]
        assert solved["status"] == status


def test_a_run_s_folder_is_shown_proved_and_kept(tmp_path):
    folder = shutil.copytree(FOLDER, tmp_path / "format3")
    shown = run("cga-show", "run", cwd=folder)
    assert shown.returncode == 0 and "with 5 colors, and not with fewer" in shown.stdout
    place = ("-C", str(folder), "-f", str(ROOT / "Makefile"))
    succeed(*place, "prove", OUT="run")
    assert result(folder / "run", "proved.jsonl")["status"] == "optimal"
    succeed(*place, "run", OUT="run", GRAPH="cycle.csv", GRAPH_FLAGS="--demands demands.csv")
    assert result(folder / "run")["upper"] == 5
    kept = contents(folder / "run" / "earlier-1")
    assert kept["result.jsonl"] == (FOLDER / "run" / "result.jsonl").read_bytes()
