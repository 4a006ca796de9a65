"""LAUNCH, through a real Slurm."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from pipeline.making import SHORT, contents, succeed
from support import ROOT

from cgatools.prove import sat_solver

PROGRAMS = ("slurmctld", "slurmd", "srun", "munged", "mungekey", "unshare", "ip")
PRIVATE = ["unshare", "--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"]


@pytest.mark.parametrize(
    ("settings", "after_the_loop"),
    [
        ({}, ["quick search", "check"]),
        ({"CLOSE_FLAGS": "--effort=10"}, ["dive", "integer master", "closing search", "check"]),
    ],
)
def test_slurm_runs_every_heavy_step_and_gives_the_same_bytes(settings, after_the_loop, tmp_path):
    if not all(map(shutil.which, PROGRAMS)):
        pytest.skip("Slurm is absent")
    if os.geteuid() or subprocess.run([*PRIVATE, "true"]).returncode:
        pytest.skip("a private Slurm needs root, and namespaces")
    slurm = [*PRIVATE, Path(__file__).with_name("one_node_slurm.sh"), tmp_path / "slurm"]
    launch = "srun --quiet --nodes=1 --ntasks=1 --exact"
    succeed("run", prefix=slurm, OUT=tmp_path / "out", LAUNCH=launch, **SHORT, **settings)
    succeed("run", OUT=tmp_path / "local", **SHORT, **settings)
    assert contents(tmp_path / "out") == contents(tmp_path / "local")
    log = (tmp_path / "slurm" / "node.log").read_text()
    assert log.count("launch task") == 1 + 3 * SHORT["ROUNDS"] + len(after_the_loop)


def test_the_manuals_job_has_memory_for_the_sat_solver_and_a_gigabyte_for_its_parent():
    [gigabytes] = re.findall(r"--mem-per-cpu=(\d+)G", (ROOT / "docs" / "cluster.md").read_text())
    assert int(gigabytes) * 2**30 >= sat_solver.MEMORY + 2**30
