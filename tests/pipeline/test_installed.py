"""The Makefile away from a checkout, and what a package needs to carry it."""

import re
import tomllib

from packaging.requirements import Requirement
from pipeline.making import ENVIRONMENT, make, result, succeed
from support import ROOT

from cgatools.pipeline import makefile_text

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_one_makefile_runs_in_an_empty_folder_with_the_commands_on_the_path(tmp_path):
    assert makefile_text() == (ROOT / "Makefile").read_text()
    (tmp_path / "Makefile").write_text(makefile_text())
    lost = make("-C", tmp_path, env={"PATH": "/usr/bin:/bin"})
    assert lost.returncode != 0 and "not on the PATH" in lost.stderr
    path = {"PATH": f"{ROOT / 'bin'}:{ENVIRONMENT['PATH']}"}
    succeed("-C", tmp_path, env=path, ROUNDS=0, COLOR_FLAGS="--effort 0.05")
    assert result(tmp_path / "runs" / "queen9_9")["lower"] == 10
    succeed("-C", tmp_path, "clean", env=path)
    assert not (tmp_path / "runs").exists()


def test_a_package_and_a_checkout_have_the_same_commands():
    assert set(PROJECT["scripts"]) == {path.name for path in (ROOT / "bin").iterdir()} - {"launch"}


def test_every_dependency_is_locked():
    locked = re.findall(r"^([\w-]+)==", (ROOT / "requirements.lock").read_text(), re.MULTILINE)
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    assert {re.match(r"[\w-]+", requirement)[0] for requirement in wanted} <= set(locked)


def test_no_python_sat_after_the_tested_one_is_accepted():
    """We call its private module, which any release may change."""
    [tested] = re.findall(r"python-sat==(.*)", (ROOT / "requirements.lock").read_text())
    [wanted] = [r for r in map(Requirement, PROJECT["dependencies"]) if r.name == "python-sat"]
    assert ("<=", tested) in {(bound.operator, bound.version) for bound in wanted.specifier}
