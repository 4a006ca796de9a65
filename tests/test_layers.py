"""Imports, in .py and .pyx alike, point only down the layers."""

import re
import subprocess
import sys

import pytest
from support import ROOT

PACKAGE = ROOT / "cgatools"
BASE = {"__version__", "arrays", "budget", "errors", "keywords", "native"}
DATA = {"graph", "problem", "records"}
MAY_IMPORT = {
    "graph": set(),
    "problem": {"graph"},
    "formats": {"graph", "problem"},
    "records": {"graph", "problem", "formats"},
    "stable": DATA,
    "cga": DATA,
    "search": DATA | {"stable", "cga"},
    "colgen": DATA | {"search", "stable", "cga"},
    "prove": DATA | {"search", "stable", "cga", "colgen"},
    "solver": DATA | {"search", "stable", "cga", "colgen", "prove"},
    "check": DATA,
    "report": DATA | {"formats"},
    "pipeline": DATA | {"report", "colgen"},
} | {name: set() for name in BASE}
TOP = {"__init__", "api", "arguments", "solution", "cli"}
"""These may import any layer, and no layer may import them."""

STATEMENT = re.compile(
    r"^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?c?import[ \t]+(\([^)]*\)|[\w., \t]+)", re.MULTILINE
)
SOURCES = sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".pyx", ".pxd"))


def imported_layers(text):
    """The first names below cgatools that a file imports; '.' for a relative import."""
    layers = set()
    for origin, names in STATEMENT.findall(text):
        for name in re.findall(r"([\w.]+)(?:\s+as\s+\w+)?", names):
            parts = f"{origin}.{name}".split(".") if origin else name.split(".")
            if parts[0] == "cgatools":
                layers.add([*parts, "__init__"][1])
            elif origin.startswith("."):
                layers.add(".")
    return layers


def test_every_form_of_import_is_seen():
    text = """
import os, cgatools.cli.options as options
from cgatools import (
    prove,
    search as local,
)
def late():
    from cgatools.stable.exact cimport heaviest
from .. import check
"""
    assert imported_layers(text) == {"cli", "prove", "search", "stable", "."}


@pytest.mark.parametrize("layer", sorted({p.relative_to(PACKAGE).parts[0] for p in SOURCES}))
def test_a_layer_imports_only_those_below_it(layer):
    name = layer.removesuffix(".py")
    below = {*MAY_IMPORT, *TOP} if name in TOP else MAY_IMPORT[name] | BASE | {name}
    files = [path for path in SOURCES if path.relative_to(PACKAGE).parts[0] == layer]
    upward = {path.name: imported_layers(path.read_text()) - below for path in files}
    assert {file: layers for file, layers in upward.items() if layers} == {}


def test_the_steps_between_commands_load_without_numpy():
    modules = "cgatools.pipeline.step, cgatools.pipeline.sweep"
    code = f"import sys, {modules}; print('numpy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "False\n"
