"""The kernels' C, as the build left it, also suits the compiler that did not build it."""

import shutil
import subprocess
import sysconfig

import pytest
from support import ROOT


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_every_kernel_compiles(compiler):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    kernels = (path.relative_to(ROOT) for path in (ROOT / "cgatools").rglob("*.pyx"))
    sources = [ROOT / "build" / kernel.with_suffix(".c") for kernel in kernels]
    headers = [
        f"-I{folder}" for folder in (ROOT / "cgatools/native", sysconfig.get_path("include"))
    ]
    command = [compiler, "-fsyntax-only", "-w", *headers, *sources]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
