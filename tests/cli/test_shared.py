"""What the commands that read and write records have in common."""

import os
import signal
import subprocess

import pytest
from support import INSTANCES, ROOT, lines, parse, run
from warm import warm_bin

from cgatools import __version__
from cgatools.graph.generate import from_pairs

TOOLS = ["cga-color", "cga-pool", "rmp-solve", "wmip-price", "cga-dive", "cga-check"]
every_tool = pytest.mark.parametrize("tool", [*TOOLS, "cga-solve"])


def assert_refused(done, status, start):
    assert (done.returncode, done.stdout) == (status, "")
    assert done.stderr.startswith(start)
    assert len(done.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("n", "edges", "colors"),
    [(0, [], 0), (4, [], 1), (6, [(1, 2), (2, 4), (1, 4)], 3)],
    ids=["empty", "edgeless", "isolated vertices"],
)
def test_degenerate_graphs_pass_through(one_round, save, n, edges, colors):
    outputs = one_round(save(from_pairs(n, edges)))
    assert all(parse(done.stdout)[0]["type"] == "graph" for done in outputs.values())
    assert parse(outputs["rmp-solve"].stdout, "master")[0]["objective"] == pytest.approx(colors)
    result = parse(outputs["cga-check"].stdout)[-1]
    assert (result["status"], result["upper"]) == ("optimal", colors)
    assert sorted(v for members in result["classes"] for v in members) == list(range(1, n + 1))


def test_the_bytes_depend_on_neither_the_hash_seed_nor_the_threads(one_round):
    def outputs(number):
        environment = os.environ | {"PYTHONHASHSEED": str(number)}
        flags = ["--seed", 5, "--threads", number, "--quiet"]
        done = one_round(INSTANCES / "random60_5.col", *flags, env=environment)
        assert [each.stderr for each in done.values()] == [""] * len(TOOLS)
        return [each.stdout for each in done.values()]

    assert outputs(1) == outputs(3)


@every_tool
def test_version_through_the_launcher(tool):
    assert run(tool, "--version", env=os.environ).stdout == f"{tool} {__version__}\n"


@every_tool
def test_bad_usage_exits_2(tool):
    assert_refused(run(tool, "graph.col", "--time-limit", "nan"), 2, f"{tool}: argument --time")


@every_tool
def test_a_missing_graph_is_named(tool, tmp_path):
    assert_refused(run(tool, tmp_path / "none.col"), 1, f"{tool}: {tmp_path / 'none.col'}: ")


@every_tool
def test_a_cut_off_line_is_named_and_the_old_output_stays(tool, myciel4, tmp_path):
    records, output = tmp_path / "cut.jsonl", tmp_path / "out.jsonl"
    records.write_text(lines({"type": "column", "vertices": [1]}) + '{"type":"column","vert')
    output.write_text("old")
    done = run(tool, myciel4[0], records, "-o", output)
    assert_refused(done, 1, f"{tool}: {records}:2: this line is cut off")
    assert (output.read_text(), set(tmp_path.iterdir())) == ("old", {records, output})


@every_tool
def test_records_of_another_graph_are_refused(tool, myciel4):
    done = run(tool, INSTANCES / "queen5_5.col", myciel4[1])
    assert_refused(done, 1, f"{tool}: {myciel4[1]}:1: these records are of another graph")


@every_tool
def test_an_output_file_holds_what_stdout_would_and_may_be_the_input(tool, myciel4, tmp_path):
    graph, records = myciel4
    flags = ["--threads", 1] + ["--effort", 0.01] * (tool == "cga-color")
    output = tmp_path / "records.jsonl"
    output.write_text(records.read_text() + lines({"type": "from a later version"}))
    done = run(tool, "-", output, "-o", output, *flags, stdin=graph.read_text())
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (0, "", [output])
    assert parse(output.read_text())[1:] == parse(run(tool, graph, records, *flags).stdout)[1:]


@every_tool
def test_a_closed_pipe_ends_quietly(tool, myciel4):
    reader, writer = os.pipe()
    os.close(reader)
    command = [warm_bin() / tool, *myciel4]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")


def test_a_time_limit_that_has_passed_still_gives_valid_answers(one_round):
    outputs = one_round(INSTANCES / "queen8_8.col", "--time-limit", 0.001)
    assert "not optimal" in outputs["rmp-solve"].stderr
    result = parse(outputs["cga-check"].stdout)[-1]
    assert result["lower"] <= 9 <= result["upper"]


@pytest.mark.parametrize("tool", TOOLS[1:])
def test_a_signal_while_waiting_for_input_ends_quietly(tool, myciel4, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    command = [ROOT / "bin" / tool, myciel4[0], pipe, "-o", tmp_path / "out"]
    # Opening the pipe returns once the command has opened it too.
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process, pipe.open("w"):
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (-signal.SIGINT, b"")
    assert list(tmp_path.iterdir()) == [pipe]
