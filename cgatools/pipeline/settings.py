"""settings.json: all that a run's files depend on, so that stale ones are never trusted."""

from __future__ import annotations

import hashlib
import json
import platform
import re
import shlex
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from cgatools import __version__
from cgatools.errors import InputError, choices, excerpt
from cgatools.pipeline import folder as files
from cgatools.pipeline.folder import Json

LIBRARIES = ("numpy", "scipy", "cvxpy", "highspy", "python-sat")
RANGES = {
    "SEED": (0, 2**53 - 1),
    "ROUNDS": (0, 9999),
    "WORKERS": (1, 999),
    "FRACTIONAL": (0, 1),
    "DIVE": (0, 1),
    "CLOSE": (0, 1),
}
RULES = ("rules", "sizes_sha256")
COST = ("minimize", "colors", "penalties")
PRICINGS = ("auto", "local", "exact", "cga")
AFTER_THE_ROUNDS = {
    "ROUNDS",
    "DIVE",
    "DIVE_FLAGS",
    "INTEGER_FLAGS",
    "CLOSE",
    "CLOSE_FLAGS",
    "CHECK_FLAGS",
}
"""The settings that can change while the rounds already made stay good."""


def parse(name: str, text: str) -> int | str | None:
    """Return the value of a Make variable, or refuse it."""
    if name == "PRICING" and text not in PRICINGS:
        raise InputError(f"PRICING is {excerpt(text)}{choices(text, PRICINGS)}")
    if name not in RANGES:
        try:
            shlex.split(text)
        except ValueError as error:
            raise InputError(f"{name} is {excerpt(text)}: {str(error).lower()}") from None
        return text.strip()
    if name == "ROUNDS" and not text:
        return None
    least, most = RANGES[name]
    if not re.fullmatch("0|[1-9][0-9]{0,17}", text) or not least <= int(text) <= most:
        raise InputError(f"{name} is {excerpt(text)}, not a whole number from {least} to {most}")
    return int(text)


def versions() -> Json:
    """Return the versions. The digest of the source tells two states of a checkout apart."""
    source = hashlib.sha256()
    for path in sorted(Path(__file__).parent.parent.rglob("*")):
        if path.suffix in (".py", ".pyx", ".pxd", ".h"):
            source.update(path.read_bytes())
    ours = {"cgatools": __version__, "source": source.hexdigest()[:16]}
    libraries = {name: metadata.version(name) for name in LIBRARIES}
    return ours | {"python": platform.python_version()} | libraries


def describe_graph(path: Path, reader: list[str], known: Json | None) -> Json:
    """Return the graph's entry, by the command ``reader`` unless the file is the ``known`` one."""
    if path.exists() and not path.is_file():
        raise InputError("GRAPH must be a file, since every step reads it", str(path))
    with path.open("rb") as stream:
        # The graph's own digest ignores the order of the vertices, and the searches do not.
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    file = {"file": str(path.absolute()), "file_sha256": digest}
    # The files of rules are not known here, so a graph that has any is read again.
    if (
        known
        and "rules" not in known
        and (known["file_sha256"], Path(known["file"]).name) == (digest, path.name)
    ):
        return known | file

    name = f"./{path}" if str(path).startswith("-") else path
    done = subprocess.run([*reader, name], capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(done.stderr.rstrip())
    record = json.loads(done.stdout.partition("\n")[0])
    own = (f"warning: {path}", f"warning: ./{path}")
    for line in done.stderr.splitlines() if "rules" in record else ():
        if (said := line.partition(": ")[2]).startswith("warning: ") and not said.startswith(own):
            files.say(said)
    kept = ("name", "vertices", "edges", "sha256", "reading", "warnings", "most_colors", *RULES)
    stated = record.get("problem", {})
    cost = {key: stated[key] for key in COST if key in stated}
    return {key: record[key] for key in kept if key in record} | cost | file


def changes(old: Json, new: Json) -> list[str]:
    """Return the names of what differs. Moving the graph's file changes nothing."""
    names = [name for name, value in new["settings"].items() if old["settings"].get(name) != value]
    if any(old["graph"][key] != new["graph"][key] for key in ("name", "file_sha256")):
        names.append("the graph")
    if any(old["graph"].get(key) != new["graph"].get(key) for key in RULES):
        names.append("the rules")
    if any(old["graph"].get(key) != new["graph"].get(key) for key in COST):
        names.append("the cost")
    if old["versions"] != new["versions"]:
        names.append("the software")
    return names


def open_run(folder: Path, tool: str, graph: Path, variables: dict[str, str], afresh: bool) -> None:
    """Lock the folder, and leave in it only files that these settings would have made."""
    settings = {name: parse(name, text) for name, text in variables.items()}
    new = {"versions": versions(), "settings": settings}
    # Bad input must fail here, before an earlier run is touched.
    seen = files.stamp(folder, files.SETTINGS) if folder.is_dir() else None
    same_reader = seen and seen["settings"].get("GRAPH_FLAGS") == settings["GRAPH_FLAGS"]
    known = seen["graph"] if seen and same_reader and seen["versions"] == new["versions"] else None
    new["graph"] = describe_graph(graph, [tool, *shlex.split(variables["GRAPH_FLAGS"])], known)
    for warning in new["graph"].get("warnings", ()):  # The steps leave these unsaid.
        files.say(f"warning: {graph}: {warning}")

    files.lock(folder)
    old = files.claim(folder, files.SETTINGS, files.RUN)
    changed = changes(old, new) if old else []
    if (old and afresh) or not AFTER_THE_ROUNDS.issuperset(changed):
        if changed:
            files.say(f"Starting {folder} again: {', '.join(changed)} changed")
        # A proof may have taken a night, and other software may not repeat a finished run.
        finished = "the software" in changed and (folder / "result.jsonl").exists()
        if finished or (folder / "proved.jsonl").exists():
            files.say(
                f"The earlier run is kept in {files.keep_run(folder)}; make prove builds on it"
            )
        files.remove_run(folder)
    elif changed:
        files.remove(folder, files.ENDING)
    if old != new:  # Last, so that a kill cannot leave old files under new settings.
        files.write(folder / files.SETTINGS, json.dumps(new, indent=2) + "\n")
