"""Workbooks (xlsx, xlsb, xls, ods), unpacked by python-calamine. No formula or macro is run."""

from __future__ import annotations

import pickle
import subprocess
import sys
from pathlib import Path

from cgatools.errors import excerpt, suggestion
from cgatools.formats import decoding
from cgatools.formats.hints import Hints
from cgatools.formats.question import Question, settle
from cgatools.formats.rows import Rows
from cgatools.formats.source import Origin, Parsed, Source
from cgatools.formats.table.read import read_rows
from cgatools.formats.table.values import Values
from cgatools.graph import limits
from cgatools.problem.catalog import TABLES

PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")


def read(source: Source) -> Parsed:
    sheets, shown = _sheets(source)
    called = {name.strip().casefold(): name for name in shown if len(sheets[name])}
    rules = {rule: called[rule] for rule in TABLES if rule in called}
    if source.hints.sheet is not None or len(rules) == len(called):
        rules = {}
    shown = [name for name in shown if name not in rules.values()]
    # A sheet of notes has one column, or one row.
    tables = [name for name in shown if (sheets[name].counts > 1).sum() > 1]
    tables = tables or [name for name in shown or sheets if len(sheets[name])]

    def attempt(trial: Source) -> Parsed | Question:
        if trial.hints.sheet is not None:
            name = _named(trial, list(sheets))
        elif len(tables) == 1:
            name = tables[0]
        elif not tables:
            raise trial.error("every sheet is empty")
        else:
            return Question("which sheet holds the graph?", None, [{"sheet": n} for n in tables])
        trial.file = f"{source.file}[{name}]"
        if not len(sheets[name]):
            raise trial.error("this sheet is empty")
        if isinstance(parsed := read_rows(sheets[name].read_by(trial)), Question):
            return parsed
        return parsed._replace(told=f"{parsed.told}; sheet {name}", format="workbook")

    tables_of_rules = {rule: _on_its_own(source, name, sheets) for rule, name in rules.items()}
    return settle(source, attempt)._replace(sheets=tables_of_rules)


def _on_its_own(source: Source, name: str, sheets: dict[str, Rows]) -> Rows:
    own = Origin(f"{source.file}[{name}]", Hints(missing=source.hints.missing))
    return sheets[name].read_by(own)


def sheet_rows(source: Source, *likely: str) -> Rows:
    """Return the sheet that the hints name, else the only one, else the likeliest by name."""
    sheets, shown = _sheets(source)
    filled = [name for name in shown or sheets if len(sheets[name])]
    called = [name for word in likely for name in filled if name.strip().casefold() == word]
    if source.hints.sheet is not None:
        name = _named(source, list(sheets))
    elif called or len(filled) == 1:
        name = (called or filled)[0]
    else:
        found = f"found {excerpt(filled, 200)}" if filled else "every sheet is empty"
        raise source.error(f"which sheet is meant? Add :NAME to the file's name; {found}")
    return _on_its_own(source, name, sheets)


def _named(source: Source, names: list[str]) -> str:
    wanted = str(source.hints.sheet)
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if wanted in names or alike:
        return wanted if wanted in names else alike[0]
    if wanted in map(str, range(1, len(names) + 1)):
        return names[int(wanted) - 1]
    advice = suggestion(wanted, names) or f"; found {excerpt(names, 200)}"
    raise source.error(f"no sheet is named {excerpt(wanted)}{advice}")


def _sheets(source: Source) -> tuple[dict[str, Rows], list[str]]:
    """Return the rows of each sheet, and the names of those that are not hidden."""
    if source.data.startswith(b"PK"):
        members = decoding.zip_members(source.data, source.file)
        if not any(part in map(str.lower, members) for part in PARTS):
            raise source.error("this is a zip archive, and no workbook; unpack it")
    child = Path(__file__).with_name("workbook_child.py")
    command = [sys.executable, "-P", str(child), str(limits.CELLS)]
    done = subprocess.run(command, input=source.data, capture_output=True)
    found = None if done.returncode else pickle.loads(done.stdout)
    if found is None:
        cause = f"its sheets span more than the limit of {limits.CELLS:,} cells, or it is damaged"
        raise source.error(cause)
    if isinstance(found, str):
        raise source.error(f"cannot be read as a workbook: {' '.join(found.split())[:200]}")
    sheets = {}
    for name, _, line, rows, faults in found:
        sheets[name] = Values(source).of_rows(rows, line)
        sheets[name].faults = faults
    return sheets, [name for name, hidden, *_ in found if not hidden]
