"""A run's folder: which files are Make's, who may write them, and how they are read."""

from __future__ import annotations

import fcntl
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from cgatools.errors import InputError, printable
from cgatools.records.files import replacing

Json = dict[str, Any]

SETTINGS = "settings.json"
PLAN = "sweep.json"
LOCK = ".lock"
PROOFS = "proofs"

CLAIMS = {
    "tried.jsonl": "The quick search",
    "dived.jsonl": "Diving",
    "integer.jsonl": "The integer master",
    "closed.jsonl": "The closing search",
}
"""The files after the loop that may hold a better coloring or bound, and what wrote each."""

# Each pattern matches whole file names. Together they are all that Make ever removes.
ENDING = r"stop\.txt|(stop|tried|(worker-\d+-)?dived|integer|closed|closed-pool|result)\.jsonl"
ROUND = r"(?:pool|duals|(?:worker-\d+-)?columns)-(\d+)\.jsonl"
PROVING = r"(solved|solved-pool|proved)\.jsonl"
RUN = rf"{ENDING}|{ROUND}|{PROVING}|(worker-\d+-)?colors\.jsonl|timing\.log"
EARLIER = r"earlier-\d+"
FAILURE = r"\.failed-\d+"
SWEEP = rf"summary\.(jsonl|csv)|{FAILURE}"
DRAFT = rf"({RUN})\.part|\.({RUN}|{SWEEP}|{SETTINGS}|{PLAN})(\.part)?\.\d+\.tmp"
PROOF = r"\.?[0-9a-f]{12}-lower\d+-seed\d+.*"


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def write(path: Path, text: str) -> None:
    with replacing(str(path)) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def to_lines(records: Iterable[Json]) -> str:
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records)


def records(path: Path, *, columns: bool = False) -> Iterator[Json]:
    """Yield the records that a command wrote. Columns, the bulk of a file, are left out unasked."""
    with path.open("rb") as stream:
        for number, line in enumerate(stream, 1):
            if line.strip() and (columns or not line.startswith(b'{"type":"column",')):
                try:
                    yield {"type": None} | json.loads(line)
                except (ValueError, TypeError):
                    cause = "this line is damaged; remove the file and Make will write it again"
                    raise InputError(cause, str(path), number) from None


def matching(folder: Path, pattern: str) -> list[Path]:
    return sorted(path for path in folder.iterdir() if re.fullmatch(pattern, path.name))


def remove(folder: Path, pattern: str) -> None:
    for path in matching(folder, pattern):
        path.unlink()


def remove_run(folder: Path) -> None:
    """Remove the run's files, and its proofs unless an earlier run that was kept may need them."""
    remove(folder, RUN)
    if (folder / PROOFS).is_symlink() and re.fullmatch(EARLIER, folder.name):
        (folder / PROOFS).unlink()
    elif (folder / PROOFS).is_dir() and not matching(folder, EARLIER):
        remove(folder / PROOFS, PROOF)
        with suppress(OSError):
            (folder / PROOFS).rmdir()


def keep_run(folder: Path) -> Path:
    """Copy the run into a new folder inside its own, where no later run will touch it."""
    import shutil

    draft = folder / ".earlier.part"
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    for path in matching(folder, rf"{RUN}|{re.escape(SETTINGS)}"):
        shutil.copy2(path, draft)
    (draft / PROOFS).symlink_to(Path("..", PROOFS))
    names = (folder / f"earlier-{number}" for number in count(1))
    return draft.rename(next(name for name in names if not name.exists()))


def remove_rounds(folder: Path, first: int) -> None:
    for path in folder.iterdir():
        if (match := re.fullmatch(ROUND, path.name)) and int(match[1]) >= first:
            path.unlink()


def stamp(folder: Path, name: str) -> Json | None:
    """Return the file that marks a folder as a run or a sweep, if Make wrote it."""
    try:
        fields = json.loads((folder / name).read_bytes())
        return fields if "cgatools" in fields["versions"] else None
    except (FileNotFoundError, IsADirectoryError, ValueError, LookupError, TypeError):
        return None


def claim(folder: Path, name: str, pattern: str) -> Json | None:
    """Return the folder's stamp. Without one, files that Make would replace are someone's own."""
    earlier = stamp(folder, name)
    if earlier is None and (foreign := matching(folder, f"{pattern}|{re.escape(name)}")):
        raise InputError("Make did not write this; move it or choose another OUT", str(foreign[0]))
    remove(folder, DRAFT)
    if (folder / PROOFS).is_dir():
        remove(folder / PROOFS, rf"\.{PROOF}\.tmp")
    return earlier


def lock(folder: Path) -> int:
    """Wait until nobody else works in the folder, and return the descriptor that holds it.

    Child processes inherit the lock, so it outlives a Make that is killed before its commands.
    """
    while True:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(f"Waiting for another run in {folder}")
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        if os.fstat(descriptor).st_nlink:  # Otherwise `make clean` removed it meanwhile.
            os.set_inheritable(descriptor, True)
            return descriptor
        os.close(descriptor)


def clean(folder: Path) -> bool:
    """Remove the runs and sweeps in and below a folder, and return whether there were any."""
    if not folder.is_dir():
        return False
    ours = {name: files for name, files in ((SETTINGS, RUN), (PLAN, SWEEP)) if stamp(folder, name)}
    # A run that failed before it had settings leaves nothing but its lock.
    held = lock(folder) if ours or os.listdir(folder) == [LOCK] else None
    below = [clean(path) for path in sorted(folder.iterdir()) if not path.is_symlink()]
    if SETTINGS in ours:
        remove_run(folder)
    for name, files in ours.items():
        remove(folder, f"{files}|{DRAFT}")
        (folder / name).unlink(missing_ok=True)
    if held is not None:
        (folder / LOCK).unlink()
        os.close(held)
    elif not any(below):
        return False
    with suppress(OSError):
        folder.rmdir()
    return True
