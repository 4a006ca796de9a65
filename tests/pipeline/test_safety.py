"""Kills, failures, two runs at once, odd paths and cleaning: nothing is lost or executed."""

import os
import random
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from pipeline.making import SHORT, complaints, contents, make, result, start, succeed, times
from support import ROOT, cycle
from warm import warm_bin

from cgatools.prove.proofs import proof_stem

EDGE = "p edge 2 1\ne 1 2\n"


def test_a_run_killed_again_and_again_ends_in_the_same_bytes(reference, tmp_path):
    rng = random.Random(1)
    for number in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGKILL, signal.SIGKILL):
        process = start("run", OUT=tmp_path, **SHORT)
        time.sleep(rng.uniform(0.2, 1.2))
        with suppress(ProcessLookupError):
            os.killpg(process.pid, number)
        process.wait()
    succeed("run", OUT=tmp_path, **SHORT)
    assert contents(tmp_path) == contents(reference)


def test_two_runs_on_one_folder_take_turns(reference, tmp_path):
    other = start("run", OUT=tmp_path, SEED=2, LAUNCH=warm_bin() / "launch", **SHORT)
    while other.poll() is None and not (tmp_path / "settings.json").exists():
        time.sleep(0.01)
    succeed("run", OUT=tmp_path, **SHORT)
    assert other.wait() == 0
    assert contents(tmp_path) == contents(reference)


def test_what_a_failed_step_wrote_is_not_trusted(finished, reference):
    (finished / "duals-1.jsonl").unlink()
    writes_then_fails = """sh -c '"$$@"; exit 1' -"""
    assert make("run", OUT=finished, LAUNCH=writes_then_fails, **SHORT).returncode != 0
    assert not (finished / "duals-1.jsonl").exists()
    succeed("run", OUT=finished, **SHORT)
    assert contents(finished) == contents(reference)


def test_a_full_disk_gets_one_line_and_leaves_earlier_files_whole(reference, tmp_path):
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*private, "true"]).returncode:
        pytest.skip("cannot mount a small disk")
    (disk := tmp_path / "disk").mkdir()
    saved = tmp_path / "saved"
    early = ("settings.json", "colors.jsonl", "pool-0.jsonl", "duals-0.jsonl", "columns-0.jsonl")
    pages = sum(-(-(reference / name).stat().st_size // 4096) for name in early) + 1
    script = f'mount -t tmpfs -o size={4 * pages}k none {disk}; "$@" || cp -a {disk} {saved}'
    done = make("run", prefix=[*private, "sh", "-c", script, "-"], OUT=disk, **SHORT)
    [line] = complaints(done)
    assert "pool-1.jsonl" in line and "No space left on device" in line
    assert contents(saved) == {name: contents(reference)[name] for name in (*early, ".lock")}


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"type":"pri', "is damaged"), ("", "no pricing"), ('{"type":"pricing"}', "lacks the field")],
)
def test_a_damaged_file_gets_one_line(finished, text, cause):
    (finished / "columns-1.jsonl").write_text(text)
    done = make("run", OUT=finished, **SHORT)
    [line] = complaints(done)
    assert done.returncode != 0 and cause in line


def test_a_folder_that_cannot_be_made_gets_one_line(tmp_path):
    (tmp_path / "file").touch()
    done = make("run", OUT=tmp_path / "file" / "out")
    assert done.returncode != 0
    assert complaints(done) == [f"cga-step: {tmp_path}/file/out: Not a directory"]


def test_any_name_of_a_graph_is_only_text(tmp_path):
    name = "a b'\"; touch ran `touch ran` $(shell touch ran) $(touch ran) #%*:=é\\"
    (graph := tmp_path / f"{name}.col").write_text(EDGE)
    done = succeed("run", GRAPH=graph, OUT=tmp_path / "out")
    assert f"{name}: 2 colors, optimal" in done.stdout
    assert not (ROOT / "ran").exists()


@pytest.mark.parametrize(
    "name",
    ["a b", "a ", "a;touch ran", "$(shell touch${IFS}ran)", "`id`", "a\nb", "a%", "a:b", "*"],
)
@pytest.mark.parametrize("goal", ["run", "clean"])
def test_an_out_that_make_cannot_name_is_refused(tmp_path, goal, name):
    done = make(goal, OUT=f"{tmp_path}/{name}")
    [line] = done.stderr.splitlines()
    assert done.returncode != 0 and "OUT cannot" in line
    assert not list(tmp_path.iterdir()) and not (ROOT / "ran").exists()


@pytest.mark.parametrize("name", ["result.jsonl", "settings.json", "pool-3.jsonl"])
def test_files_of_someone_else_are_neither_replaced_nor_cleaned(tmp_path, name):
    (tmp_path / name).write_text("{}\n")
    done = make("run", OUT=tmp_path)
    assert done.returncode != 0 and "Make did not write this" in done.stderr
    succeed("clean", OUT=tmp_path)
    assert (tmp_path / name).read_text() == "{}\n"


def test_clean_removes_only_what_make_made(finished, reference, tmp_path):
    other = shutil.copytree(reference, tmp_path / "other")
    (tmp_path / "link").symlink_to(reference)
    (tmp_path / "empty").mkdir()
    for name in ("notes.txt", "pool-mine.jsonl"):
        (finished / name).touch()
    (proofs := finished / "proofs").mkdir()
    for file in (proofs / "mine.drat", proof_stem(str(proofs), cycle(5), 3, 1) + ".drat"):
        Path(file).touch()
    succeed("clean", OUT=tmp_path)
    assert set(times(finished)) == {"notes.txt", "pool-mine.jsonl", "proofs"}
    assert set(times(proofs)) == {"mine.drat"}
    assert not other.exists() and (tmp_path / "empty").exists()
    assert result(reference)["upper"] == 5
