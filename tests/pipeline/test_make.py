"""What Make does not promise: that a command whose output it reads worked, or that -t is safe."""

import os
import re

import pytest
from pipeline.making import ENVIRONMENT, SHORT, contents, make, succeed
from support import ROOT


def test_no_command_is_read_without_a_look_at_its_status():
    code = re.sub(r"(?m)^#.*", "", (ROOT / "Makefile").read_text())
    assert re.findall(r"(?m)^(\S*).*(?:\$[({]shell\b|!=)", code) == ["output"]


def test_a_gap_that_cannot_be_told_fails_the_run_and_skips_no_step(finished):
    for name in ("tried.jsonl", "closed.jsonl", "result.jsonl"):
        (finished / name).unlink()
    (finished / "stop.jsonl").write_text('{"type":"st')
    done = make("run", OUT=finished, **SHORT)
    assert done.returncode != 0 and "stop.jsonl:1: this line is damaged" in done.stderr
    assert not (finished / "closed.jsonl").exists() and not (finished / "result.jsonl").exists()


def test_a_lost_verdict_is_given_again(finished, reference):
    for name in ("stop.jsonl", "closed.jsonl"):
        (finished / name).unlink()
    succeed("run", OUT=finished, **SHORT)
    assert contents(finished) == contents(reference)


@pytest.mark.parametrize("program", ["awk", "grep", "find"])
def test_a_program_that_fails_ends_the_run(finished, tmp_path, program):
    (broken := tmp_path / program).write_text("#!/bin/sh\nexit 2\n")
    broken.chmod(0o755)
    (finished / "result.jsonl").unlink()
    path = f"{tmp_path}{os.pathsep}{ENVIRONMENT['PATH']}"
    done = make("run", OUT=finished, env={"PATH": path}, **SHORT)
    assert done.returncode != 0 and f"{program} failed" in done.stderr
    assert not (finished / "result.jsonl").exists()


@pytest.mark.parametrize("option", ["-t", "--touch", "-kt"])
def test_touching_is_refused_and_leaves_no_file(tmp_path, option):
    done = make("run", option, OUT=tmp_path, **SHORT)
    [line] = done.stderr.splitlines()
    assert done.returncode != 0 and "make -t would leave empty files" in line
    assert not list(tmp_path.iterdir())


def test_always_make_installs_nothing_again(finished):
    stamps = [*ROOT.glob(".venv/*.stamp"), *ROOT.glob("build/*.stamp")]
    before = [stamp.stat().st_mtime_ns for stamp in stamps]
    succeed("run", "-B", OUT=finished, **SHORT | {"ROUNDS": 0, "CLOSE": 0})
    assert [stamp.stat().st_mtime_ns for stamp in stamps] == before != []


@pytest.mark.parametrize("pricing", ["auto", "cga"])
def test_a_dry_run_of_a_new_folder_shows_its_commands(tmp_path, pricing):
    done = succeed("run", "-n", OUT=tmp_path, PRICING=pricing)
    assert "wmip-price" in done.stdout and not list(tmp_path.iterdir())
