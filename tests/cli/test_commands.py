"""What each command of the pipeline does of its own."""

import signal
import subprocess
import time

import pytest
from support import INSTANCES, ROOT, cycle, lines, parse, run

from cgatools.graph.generate import random_graph

QUEEN = INSTANCES / "queen6_6.col"


def columns(*sets):
    return [{"type": "column", "vertices": members} for members in sets]


def checked(graph, records):
    done = run("cga-check", graph, stdin=records)
    assert done.returncode == 0, done.stderr
    return parse(done.stdout)[-1]


def interrupt(arguments, folder, number):
    """Send a signal once the search has begun, and return what the command wrote."""
    output = folder / "out.jsonl"
    command = [ROOT / "bin" / arguments[0], *arguments[1:], "--time-limit", "100", "-o", output]
    with subprocess.Popen([*command, "--quiet"], stderr=subprocess.PIPE) as process:
        while process.poll() is None and not any(folder.glob(".out.*")):
            time.sleep(0.02)
        time.sleep(0.2)
        assert not output.exists()
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (-number, b"")
    assert not any(folder.glob(".out.*"))
    return output.read_text()


@pytest.mark.parametrize("flags", [[], ["--paper"]], ids=["default", "paper"])
class TestColor:
    def test_k_above_n_is_enough(self, flags):
        coloring = parse(run("cga-color", QUEEN, "-k", 1000, *flags).stdout, "coloring")[-1]
        assert coloring["conflicts"] == 0
        assert coloring["colors"] <= 36

    def test_with_one_color_every_edge_is_a_conflict(self, flags):
        records = parse(run("cga-color", QUEEN, "-k", 1, *flags).stdout)
        coloring = [record for record in records if record["type"] == "coloring"][-1]
        assert (coloring["colors"], coloring["conflicts"]) == (1, records[0]["edges"])

    def test_the_empty_graph_has_no_colors(self, flags, save):
        done = run("cga-color", save(cycle(0)), *flags)
        assert [coloring["colors"] for coloring in parse(done.stdout, "coloring")] == [0]

    @pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
    def test_a_signal_writes_the_best_so_far(self, flags, number, save, tmp_path):
        graph = save(random_graph(200, 0.5, 1))
        records = interrupt(["cga-color", graph, *flags], tmp_path, number)
        assert checked(graph, records)["upper"] == parse(records, "coloring")[-1]["colors"]

    def test_a_time_limit_gives_a_legal_coloring(self, flags, save):
        graph = save(random_graph(200, 0.5, 1))
        done = run("cga-color", graph, "--time-limit", 0.4, *flags)
        assert done.returncode == 0
        assert checked(graph, done.stdout)["upper"] < 40


@pytest.mark.parametrize("tool", ["cga-color", "wmip-price"])
@pytest.mark.parametrize("k", ["0", "-1", "2.5"])
def test_k_below_1_or_not_whole_is_bad_usage(tool, k):
    done = run(tool, QUEEN, "-k", k)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_the_paper_is_unaided_and_its_trace_has_a_record_per_generation():
    flags = ["--paper", "-k", 6, "--trace", "--generations", 3, "--epsilon", 0.02]
    output = run("cga-color", QUEEN, *flags).stdout
    assert [record["alpha"] for record in parse(output, "generation")] == [0.02, 0.04, 0.06]
    assert {record["source"] for record in parse(output) if "source" in record} == {"cga"}
    assert parse(output, "bound") == []


def test_an_output_that_cannot_be_written_fails_before_the_search(tmp_path):
    done = run("cga-color", QUEEN, "--time-limit", 1000, "-o", tmp_path / "no" / "out")
    assert done.returncode == 1
    assert done.stderr == f"cga-color: {tmp_path / 'no' / 'out'}: No such file or directory\n"


def test_a_column_with_an_edge_is_refused_by_the_master_and_mended_by_the_pool(save):
    graph, records = save(cycle(5)), lines(*columns([1, 3], [2, 4, 5]))
    refused = run("rmp-solve", graph, stdin=records)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert refused.stderr.startswith("rmp-solve: stdin:2: the edge 4-5 lies inside")
    pool = run("cga-pool", graph, stdin=records).stdout
    assert sorted(c["vertices"] for c in parse(pool, "column"))[:1] == [[1, 3]]
    assert run("cga-check", graph, stdin=pool).returncode == 0


def test_the_master_names_a_vertex_that_no_column_covers(save):
    done = run("rmp-solve", save(cycle(5)), stdin=lines(*columns([1, 3], [2, 4])))
    assert (done.returncode, done.stdout) == (1, "")
    assert "vertex 5 is in no column" in done.stderr


def test_the_five_cycle_from_its_pool_to_a_proof(save):
    graph, pool = save(cycle(5)), lines(*columns([1, 3], [2, 4], [3, 5], [4, 1], [5, 2]))
    master = run("rmp-solve", graph, stdin=pool).stdout
    priced = run("wmip-price", graph, "--fractional", stdin=master).stdout
    assert [(p["columns"], p["exact"]) for p in parse(priced, "pricing")] == [(0, True)]
    coloring = run("rmp-solve", graph, "--integer", stdin=pool).stdout
    result = checked(graph, master + priced + coloring)
    assert (result["status"], result["upper"], result["fractional"]) == ("optimal", 3, 2.5)


def test_the_integer_master_out_of_time_keeps_the_coloring_it_was_given(myciel4):
    done = run("rmp-solve", *myciel4, "--integer", "--time-limit", 0.001)
    assert checked(myciel4[0], done.stdout)["upper"] == 5


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        (columns([1, 3]), "stdin: no duals record"),
        ([{"type": "duals", "values": [[2, -1]]}], "stdin:1: vertex 2 has the dual -1"),
        ([{"type": "duals", "values": [[6, 1]]}], "stdin:1: vertex 6 is not in the graph"),
    ],
)
def test_pricing_needs_usable_duals(save, records, cause):
    done = run("wmip-price", save(cycle(5)), stdin=lines(*records))
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith(f"wmip-price: {cause}")


def test_interrupted_pricing_does_not_claim_convergence(save, tmp_path):
    graph, duals = save(random_graph(600, 0.05, 1)), tmp_path / "duals.jsonl"
    duals.write_text(lines({"type": "duals", "values": [[v, 0.005] for v in range(1, 601)]}))
    records = interrupt(["wmip-price", graph, duals, "--fractional"], tmp_path, signal.SIGTERM)
    assert [(p["columns"], p["exact"]) for p in parse(records, "pricing")] == [(0, False)]


def test_cga_color_gives_up_early_on_any_threads_unless_it_is_given_an_effort():
    def colored(*options):
        done = run("cga-color", INSTANCES / "myciel5.col", "--stats", "--quiet", *options)
        return done.stdout, sum(float(row.split()[-3]) for row in done.stderr.splitlines()[1:])

    records, work = colored("--threads", 1)
    assert colored("--threads", 3) == (records, work)
    assert work < 0.15 and colored("--effort", 0.3)[1] > 0.25
