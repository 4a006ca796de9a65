"""A checkout's setup: what it installs, and what the commands say without it."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from pipeline.making import succeed
from support import INSTANCES, ROOT

# Stands in for Python and pip, and notes each call. Only the reading of pyproject.toml is real.
PYTHON = f"""#!/bin/sh
echo "$*" >> "${{0%/*}}/calls"
case $* in *tomllib*) exec {sys.executable} "$@" ;; *build_ext*) mkdir -p build ;; esac
"""


@pytest.fixture
def checkout(tmp_path):
    """The sources alone, as after ``git clone``."""
    for name in ("Makefile", "pyproject.toml", "requirements.lock", "setup.py"):
        shutil.copy(ROOT / name, tmp_path)
    for name in ("bin", "cgatools"):
        built = shutil.ignore_patterns("*.so", "__pycache__")
        shutil.copytree(ROOT / name, tmp_path / name, symlinks=True, ignore=built)
    return tmp_path


@pytest.fixture
def calls(checkout):
    """A function that makes a goal in the checkout, and returns what Python was asked to do."""
    folder = checkout / ".venv" / "bin"
    folder.mkdir(parents=True)
    for name in ("python", "pip"):
        (folder / name).write_text(PYTHON)
        (folder / name).chmod(0o755)

    def run(goal):
        (folder / "calls").write_text("")
        succeed("-C", checkout, goal, env={})
        return (folder / "calls").read_text().splitlines()

    return run


def test_setup_installs_the_dependencies_at_their_locked_versions_and_nothing_else(checkout, calls):
    installs = [call for call in calls("setup") if "pip install" in call]
    assert [call.partition("--constraint ./requirements.lock ")[2] for call in installs] == [
        "--no-compile Cython setuptools",
        "--no-compile --requirement .venv/packages.txt",
    ]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (checkout / ".venv/packages.txt").read_text().splitlines() == project["dependencies"]
    assert calls("setup") == []


def test_the_first_make_test_installs_the_rest_of_the_lock(calls):
    calls("setup")
    install, tests = calls("test")
    assert install.endswith("--requirement requirements.lock") and "pytest" in tests
    assert calls("test") == [tests]


def test_setup_caches_the_bytecode_of_nearly_all_that_the_package_imports():
    """Where Python is set to write no bytecode, each process would compile the others again."""
    [preloaded] = re.findall(r"(?m)^PRELOADED := (.*)", (ROOT / "Makefile").read_text())
    program = f"""
import importlib, pkgutil, sys, cgatools, {preloaded}
cached = set(sys.modules)
for module in pkgutil.walk_packages(cgatools.__path__, "cgatools."):
    importlib.import_module(module.name)
print(*sys.modules.keys() - cached)
"""
    names = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    free = {"cgatools", *sys.stdlib_module_names}
    others = [name for name in names if name.partition(".")[0] not in free]
    assert "cgatools.cli.master" in names and len(others) < 10, others


def refusal(checkout):
    command = [checkout / "bin" / "cga-solve", INSTANCES / "myciel3.col"]
    done = subprocess.run(command, capture_output=True, text=True)
    [line] = done.stderr.splitlines()
    assert done.returncode == 1 and line.endswith("run 'make setup' in the checkout")
    return line


def test_a_command_asks_for_setup_in_a_new_checkout(checkout):
    assert "not installed" in refusal(checkout)


def test_a_command_asks_for_setup_when_the_installation_was_cut_short(checkout, calls):
    assert "not installed" in refusal(checkout)


def test_after_make_clean_a_command_asks_for_setup_and_cleaning_still_works(checkout, finished):
    (checkout / ".venv").symlink_to(ROOT / ".venv")
    (checkout / "build").mkdir()
    for kernel in ROOT.glob("cgatools/*/*.so"):
        (checkout / kernel.relative_to(ROOT)).symlink_to(kernel)
    succeed("-C", checkout, "clean")
    assert "kernels are not compiled" in refusal(checkout)
    succeed("-C", checkout, "clean", OUT=finished)
    assert not finished.exists()
