"""Compiles every .pyx under cgatools/. The rest of the build is in pyproject.toml."""

import gc
import os
import re
import tempfile
from itertools import count
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError
from setuptools.modified import newer_group

HEADERS = [path.as_posix() for path in sorted(Path("cgatools/native").glob("*.h"))]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
    # This would speed up calls to Python's methods, which no inner loop makes, and slow the build.
    "optimize.unpack_method_calls": False,
}
PROGRESS_EVERY = 5
NO_COMPILER = """error: cgatools needs a C compiler and Python's headers, and could not use them.
  Debian, Ubuntu:  apt install build-essential python3-dev
  Fedora, RHEL:    dnf install gcc python3-devel
  macOS:           xcode-select --install
  Set CC to choose a compiler (GCC or Clang)."""

# A function in Cython's C, with its kind: pw unpacks a call's arguments, pf is the body of a def,
# tp manages an object, and Pyx is a helper. A cdef function never matches.
FUNCTION = re.compile(
    r"^static (?!CYTHON_INLINE)[^;{}()=#]*?\b__(?:pyx_)?(pw|pf|tp|Pyx)_\w+\([^;{}]*\{\n.*?^\}",
    re.MULTILINE | re.DOTALL,
)
# Were one function to keep a frame pointer, GCC would take that register from all the others.
UNOPTIMIZED = """#ifdef __clang__
#define CYTHON_SMALL_CODE
#else
#define CYTHON_SMALL_CODE __attribute__((optimize("O0", "omit-frame-pointer")))
#endif
"""


def spare_the_glue(source: Path) -> None:
    """Keep GCC from optimizing code that only talks to Python, which is a quarter of its work.

    Every cdef function, and every def that holds a loop, is still optimized in full.
    """

    def mark(function: re.Match[str]) -> str:
        loops = function[1] == "pf" and re.search(r"\b(for|while) \(", function[0])
        return function[0] if loops else f"CYTHON_SMALL_CODE {function[0]}"

    # By the first line, Cython knows the file as its own.
    signature, _, code = source.read_text("latin-1").partition("\n")
    if UNOPTIMIZED not in code:
        draft = source.with_suffix(".part")
        draft.write_text(f"{signature}\n{UNOPTIMIZED}{FUNCTION.sub(mark, code)}", "latin-1")
        draft.replace(source)


class BuildKernels(build_ext):
    """Reports progress, and first tries the compiler, whose absence would look like our bug."""

    def build_extensions(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text("#include <Python.h>\n")
            try:
                self.compiler.compile([str(probe)], output_dir=folder)
            except (CCompilerError, ExecError, PlatformError, OSError):
                raise SystemExit(NO_COMPILER) from None
        self.stale = [
            kernel
            for kernel in self.extensions
            if self.force
            or newer_group(kernel.sources + kernel.depends, self.get_ext_fullpath(kernel.name))
        ]
        self.finished = count(1)
        super().build_extensions()

    def build_extension(self, kernel: Extension) -> None:
        if kernel not in self.stale:
            return
        spare_the_glue(Path(kernel.sources[0]))
        super().build_extension(kernel)
        if (done := next(self.finished)) % PROGRESS_EVERY == 0:
            print(f"Compiled {done} of {len(self.stale)} kernels\n", end="", flush=True)


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=["cgatools/native"],
        depends=HEADERS,
        # No fused multiply-add: a run must give the same bytes on every processor.
        extra_compile_args=["-O3", "-g0", "-ffp-contract=off"],
    )
    # The largest go first, so that no core is left alone with one at the end.
    for source in sorted(Path("cgatools").rglob("*.pyx"), key=os.path.getsize, reverse=True)
]

if __name__ == "__main__":
    # At Python's default, Cython spends a quarter of its time looking for garbage.
    gc.set_threshold(200_000)

    setup(
        ext_modules=cythonize(
            extensions, build_dir="build", quiet=True, compiler_directives=DIRECTIVES
        ),
        cmdclass={"build_ext": BuildKernels},
        options={"build_ext": {"parallel": os.cpu_count() or 1}},
    )
