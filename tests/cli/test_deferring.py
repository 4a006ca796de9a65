"""The modules that rmp-solve keeps cvxpy from importing."""

import os
import subprocess
import sys

from support import INSTANCES, ROOT, parse, run


def test_the_master_is_solved_without_the_other_solvers():
    graph = INSTANCES / "myciel3.col"
    pool = run("cga-pool", graph).stdout
    done = run("rmp-solve", graph, stdin=pool, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert parse(done.stdout, "master") and "cvxpy.atoms" in done.stderr
    assert not any(name in done.stderr for name in ("scipy.optimize.", "osqp.", "numpy.f2py."))


def test_a_deferred_module_is_imported_once_it_is_used(tmp_path):
    (tmp_path / "library.py").write_text("import colorsys, xml.dom\nfrom this_one import VALUE\n")
    (tmp_path / "this_one.py").write_text("VALUE = 7\n")
    code = f"""
import sys
from cgatools.cli.deferring import import_deferring
sys.path.append({str(tmp_path)!r})
import_deferring("library", ["colorsys", "xml.dom", "this_one"])
import library
print("colorsys" in sys.modules, "xml.dom" in sys.modules, library.VALUE)
import xml.dom
print(library.colorsys.ONE_THIRD == 1 / 3, xml.dom.__file__.endswith(".py"))
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "False False 7\nTrue True\n"
