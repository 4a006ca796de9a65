"""A coloring that the user has as a table of ``vertex,color``."""

from __future__ import annotations

import os
import re

from cgatools.formats import decoding
from cgatools.formats.hints import Hints
from cgatools.problem.problem import Problem
from cgatools.problem.rules.lists import Preset
from cgatools.problem.rules.palette import Palette


def is_timetable(path: str) -> bool:
    """Return whether a FILE argument is a table, a workbook or ``BOOK:SHEET``, and not records."""
    if not os.path.isfile(path):  # A pipe cannot be looked into.
        return not os.path.exists(path) and os.path.isfile(path.rpartition(":")[0])
    head = next(decoding.read_blocks(path), b"")
    if head.startswith((b"PK", b"\xd0\xcf")):
        return True
    text = head[:4096].replace(b"\0", b"").strip()  # UTF-16 has zeros.
    is_json = re.search(rb'\A\W*?[{\[]|"\w+": ?[\[{"\d]', text) is not None
    has_cells = path.lower().endswith((".csv", ".tsv")) or re.match(rb".*[,;\t]", text)
    return bool(has_cells and not is_json)


def read_timetable(path: str, problem: Problem, hints: Hints) -> tuple[list[list[int]], list[str]]:
    """Return the vertices of each color, and what to warn of. The table is as for ``--preset``."""
    from cgatools.formats.delimiters import split_rows
    from cgatools.formats.lookup import Colors
    from cgatools.formats.rule_tables import open_table, read_rule_table
    from cgatools.formats.rules import entries_of

    table = open_table(path, "timetable", hints, lambda source: split_rows(source, colons=False))
    names = Colors(palette.names if (palette := problem.rule(Palette)) else ())
    rows, warnings = read_rule_table(table, Preset, problem, names, hints)
    form = Preset.form._replace(several="demands" in problem.constraints.kinds)
    pairs = {
        (v, int(color)) for (v,), colors in entries_of(form, rows, problem) for color in colors
    }
    used = sorted({color for _, color in pairs})
    if not problem.is_plain:  # Only then does a color's number mean something.
        most = problem.minimized.k if problem.minimized else problem.constraints.max_written_colors
        for row in rows:
            if row.colors and max(row.colors) >= max(most, len(names.palette)):
                raise row.error(f"there is no color {max(row.colors) + 1:,}: the last is {most:,}")
        used = list(range(max(used, default=-1) + 1))
    classes: dict[int, list[int]] = {color: [] for color in used}
    for v, color in sorted(pairs):
        classes[color].append(v)
    return list(classes.values()), warnings
