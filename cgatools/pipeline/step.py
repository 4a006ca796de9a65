"""cga-step: the Makefile's own helper. Its arguments may change in any release."""

from __future__ import annotations

import os
import shlex
import signal
import sys
import time
from pathlib import Path
from typing import NoReturn

from cgatools import __version__
from cgatools.errors import InputError
from cgatools.pipeline import folder as files
from cgatools.pipeline import history, merge, telling, verdict
from cgatools.report.progress import ANNOUNCED

BEGAN = "CGATOOLS_BEGAN"
"""The environment variable that holds when the run began, less any time that it lay idle."""


def _variables(assignments: list[str]) -> dict[str, str]:
    return dict(assignment.split("=", 1) for assignment in assignments)


def _take_always_make() -> bool:
    """Return whether Make was given -B, and hide it: each round would make all the others again."""
    letters, space, rest = os.environ.get("MAKEFLAGS", "").partition(" ")
    if not letters.isalpha() or "B" not in letters:
        return False
    os.environ["MAKEFLAGS"] = letters.replace("B", "") + space + rest
    return True


def _become(make: list[str]) -> NoReturn:
    """Turn into Make, which keeps this process's lock."""
    os.environ[ANNOUNCED] = "1"
    os.execvp(make[0], make)


def _step(name: str, path: Path, arguments: list[str], make: list[str]) -> None:
    match name, arguments:
        case "open", [tool, graph, *assignments]:
            from cgatools.pipeline.settings import open_run

            open_run(path, tool, Path(graph), _variables(assignments), _take_always_make())
            os.environ[BEGAN] = str(time.time() - max(history.read_timing(path), default=0))
            _become(make)
        case "lock", []:
            _take_always_make()
            files.lock(path)
            _become(make)
        case "verdict", [] | [_]:
            count = int(arguments[0]) + 1 if arguments else 0
            verdict.judge(path, count, time.time() - float(os.environ.get(BEGAN, time.time())))
        case "colors", [number]:
            print(history.History(path).paper_colors(int(number)))
        case "graph", []:
            stamp = history.read_settings(path)
            print(stamp["settings"]["GRAPH_FLAGS"], shlex.quote(stamp["graph"]["file"]))
        case "gap", _:
            print(verdict.gap(path, [Path(file) for file in arguments]))
        case "known", []:
            print(shlex.join(map(str, history.to_build_on(path))))
        case "merge", _:
            files.write(path, files.to_lines(merge.merge([Path(part) for part in arguments])))
        case "summary", [file]:
            print(telling.summary(path, file))
        case "clean", []:
            files.clean(path)
        case _:
            _sweep_step(name, path, arguments, make)


def _sweep_step(name: str, path: Path, arguments: list[str], make: list[str]) -> None:
    from cgatools.pipeline import sweep

    match name, arguments:
        case "plan", [_, *_]:
            count = sweep.plan(path, _variables(arguments))
            _become([*make, f"CELLS={count}"])
        case "cell", [number]:
            sweep.run_cell(path, int(number), make)
        case "table", []:
            sweep.write_table(path)
        case _:
            _usage()


def _usage() -> NoReturn:
    print(__doc__, file=sys.stderr)
    sys.exit(2)


def main() -> None:
    """Run ``cga-step NAME PATH [ARGUMENT...] [-- MAKE...]``."""
    words = sys.argv[1:]
    if words in (["--help"], ["--version"]):
        print(__doc__ if words == ["--help"] else f"cga-step {__version__}")
        return
    split = words.index("--") if "--" in words else len(words)
    if split < 2:
        _usage()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        _step(words[0], Path(words[1]), words[2:split], words[split + 1 :])
        sys.stdout.flush()
    except InputError as error:
        files.say(f"cga-step: {error}")
        sys.exit(1)
    except KeyError as error:
        files.say(f"cga-step: {words[1]}: a file here lacks the field {error}; try make clean")
        sys.exit(1)
    except OSError as error:
        files.say(f"cga-step: {error.filename or words[1]}: {error.strerror or error}")
        sys.exit(1)
    os._exit(0)  # All is written, and Python's own ending takes longer than most steps.
