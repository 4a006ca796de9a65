"""Calls Make as a user does, and reads what it leaves."""

import os
import re
import subprocess

from support import INSTANCES, ROOT, parse
from warm import warm_bin

MYCIEL4 = INSTANCES / "myciel4.col"
SHORT = {"GRAPH": MYCIEL4, "ROUNDS": 2, "FRACTIONAL": 1, "POOL_FLAGS": "--max-columns 30"}
SHORT |= {"PRICE_FLAGS": "--effort 0.0001", "DIVE_FLAGS": "--effort 0.02"}
SHORT |= {"COLOR_FLAGS": "--effort 0.05"}
"""Settings under which the loop runs for exactly two rounds."""

READ_BY_MAKE = (
    r"MAKE.*|.*FLAGS|GRAPHS?|OUT|SEEDS?|ROUNDS|PRICING|FRACTIONAL|WORKERS|LAUNCH|GRID|CLOSE|DIVE"
)
ENVIRONMENT = {
    name: text for name, text in os.environ.items() if not re.fullmatch(READ_BY_MAKE, name)
}


def command(*goals, **variables):
    return ["make", *goals, *(f"{name}={value}" for name, value in variables.items())]


def make(*goals, prefix=(), env=None, **variables):
    """Run Make. Its steps start afresh only with a ``prefix``, an ``env`` or a LAUNCH."""
    if not prefix and env is None:
        env = {"LAUNCH": str(warm_bin() / "launch")}
    return subprocess.run(
        [*map(str, prefix), *command(*goals, **variables)],
        cwd=ROOT,
        env=ENVIRONMENT | (env or {}),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )


def succeed(*goals, **options):
    done = make(*goals, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def start(*goals, **variables):
    """Start Make in a process group of its own."""
    return subprocess.Popen(
        command(*goals, **variables),
        cwd=ROOT,
        env=ENVIRONMENT,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def contents(out):
    """The bytes of every file but the one with clock readings."""
    files = (path for path in out.rglob("*") if path.is_file() and path.name != "timing.log")
    return {str(path.relative_to(out)): path.read_bytes() for path in files}


def times(out):
    return {path.name: path.stat().st_mtime_ns for path in out.iterdir()}


def result(out, name="result.jsonl"):
    return parse((out / name).read_text(), "result")[0]


def complaints(done):
    """What was said on stderr, less Make's own note of which rule failed."""
    return [line for line in done.stderr.splitlines() if not line.startswith("make")]
