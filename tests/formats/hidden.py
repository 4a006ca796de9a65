"""Hides a known graph in a table, and tells what the reader makes of it.

Run this file to see how often each outcome occurs; with --failures, it prints the tables too.
"""

import argparse
import random
import re
import shlex
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import combinations
from pathlib import Path

import timetables
from timetables import FIRST_NAMES, KNOWN, SUBJECTS, UNKNOWN, Timetable, advice, to_csv

from cgatools.cli.options import Parser
from cgatools.errors import InputError
from cgatools.formats.hints import OPTIONS
from cgatools.formats.read import read_graph

HEADINGS = ("known", "unknown", "absent")
ALLOWED = ("read", "asked", "warned")
FAULTS = ("misread", "not offered", "refused")
SEEDS = 6
MOST_OFFERS = 3


@dataclass
class Hidden:
    """A table and its graph. With ``two_meanings``, the same rows could as well be another's."""

    rows: list
    vertices: list
    edges: set
    two_meanings: bool = False

    def is_graph(self, graph):
        names = list(map(str, graph.names))
        edges = {frozenset((names[u], names[v])) for u, v in zip(*graph.edges(), strict=True)}
        return sorted(names) == sorted(self.vertices) and edges == self.edges


def pairs_where(things, clash):
    return {frozenset((u, v)) for u, v in combinations(things, 2) if clash(things[u], things[v])}


def headed(rows, headings):
    return rows[1:] if headings == "absent" else rows


SPARE_COLUMNS = [
    ("Fee", "Prezioa", lambda rng: f"{rng.randint(10, 99)}.{rng.randint(11, 99)}"),
    ("Term", "Hiruhilekoa", lambda rng: "Summer"),
    ("Updated", "Eguneratua", lambda rng: f"2026-03-{rng.randint(10, 28)}"),
]


def with_spare_column(rng, rows, headings, choices=SPARE_COLUMNS):
    """Now and then, add a column that nobody would take for a part of the graph."""
    if headings == "absent" or rng.random() < 0.6:
        return rows
    known, unknown, cell = rng.choice(choices)
    return [
        [*rows[0], known if headings == "known" else unknown],
        *([*row, cell(rng)] for row in rows[1:]),
    ]


def groups(t):
    return [row[1:] for row in t.wide(t.person, t.item, t.takes)]


def weighted_edges(t):
    header, *rows = timetables.LAYOUTS["edges"](t)
    weights = (f"0.{t.rng.randint(11, 99)}" if v else "" for _, v in rows)
    return [[*header, "Weight"], *([*row, w] for row, w in zip(rows, weights, strict=True))]


TIMETABLES = {**timetables.LAYOUTS, "groups": groups, "edges with weights": weighted_edges}
GRIDS = ("ticks", "ticks by exam", "grid", "triangle")
"""Their header holds names, so all that can be absent is the corner."""
TRANSLATED = {"Neighbor": "Auzokide", "Clashes with": "Talkak", "Weight": "Pisua"}
TRANSLATED |= {"Room": "Gela", "From": "Noiztik", "To": "Noiz arte"}


def hide_timetable(layout, rng, headings):
    t = Timetable.random(rng, rng.choice(KNOWN if headings == "known" else UNKNOWN))
    exams = list(t.rosters)
    if layout == "a list under each exam" and exams[0].isdecimal():
        return hide_timetable(layout, rng, headings)  # Nothing says that numbers are a header.
    rows = TIMETABLES[layout](t)
    if headings == "unknown":
        words = "|".join(TRANSLATED)
        rows[0] = [re.sub(rf"^({words})\b", lambda m: TRANSLATED[m[1]], c) for c in rows[0]]
    if layout in GRIDS:
        rows[0][0] = "" if headings == "absent" else rows[0][0]
    elif layout != "a list under each exam":
        rows = headed(with_spare_column(rng, rows, headings), headings)
    numbered = exams[0].isdecimal() and all(map(str.isdecimal, t.takes))
    return Hidden(rows, exams, t.clashes, numbered and headings != "known")


def hide_bare_matrix(rng, headings):
    names = [str(v + 1) for v in range(rng.randint(5, 10))]
    edges = {frozenset(pair) for pair in combinations(names, 2) if rng.random() < 0.4}
    edges.add(frozenset(names[:2]))
    return Hidden([[str(int({u, v} in edges)) for v in names] for u in names], names, edges)


def moment(pattern, unit):
    """Return how to write the nth moment. No day of the month could pass for a month."""
    return lambda n: format(datetime(2026, 5, 13, 8) + n * unit, pattern)


HALF_HOUR = timedelta(minutes=30)
CLOCKS = {
    "numbers": str,
    "times": moment("%H:%M", HALF_HOUR),
    "twelve hours": moment("%I:%M %p", HALF_HOUR),
    "dates": moment("%Y-%m-%d", timedelta(days=1)),
    "dates, the day first": moment("%d/%m/%Y", timedelta(days=1)),
    "timestamps": moment("%Y-%m-%d %H:%M", timedelta(hours=5)),
}
INTERVAL_HEADINGS = {
    "known": [("Meeting", "Start", "End"), ("Task", "Begin", "Finish"), ("Talk", "Starts", "Ends")],
    "unknown": [("Bilera", "Hasiera", "Amaiera"), ("Fundur", "Upphaf", "Lok")],
    "absent": [("", "", "")],
}


def random_spans(rng):
    starts = (rng.randint(1, 12) for _ in range(rng.randint(6, 12)))
    return [(start, start + rng.randint(1, 5)) for start in starts]


def overlap(a, b):
    return a[0] < b[1] and b[0] < a[1]


def random_names(rng, count):
    name = rng.choice([SUBJECTS.__getitem__, "M{}".format, lambda i: str(101 + i)])
    return [name(i) for i in range(count)]


def hide_intervals(named, rng, headings):
    spans, clock = random_spans(rng), rng.choice(list(CLOCKS.values()))
    names = random_names(rng, len(spans)) if named else [str(i + 1) for i in range(len(spans))]
    if clock is str and not named and headings != "known":
        return hide_intervals(named, rng, headings)  # Anyone would take these for edges.
    things = dict(zip(names, spans, strict=True))
    rows = [rng.choice(INTERVAL_HEADINGS[headings])]
    rows += [[name, clock(start), clock(end)] for name, (start, end) in things.items()]
    rows = [list(row if named else row[1:]) for row in rows]
    rows = with_spare_column(rng, rows, headings, SPARE_COLUMNS[:2] if named else SPARE_COLUMNS[:1])
    # Whole numbers under "Start,End" alone are as often the two ends of an edge.
    two_meanings = clock is str and (headings != "known" or not named)
    return Hidden(headed(rows, headings), names, pairs_where(things, overlap), two_meanings)


def hide_dated_intervals(rng, headings):
    spans, clock = random_spans(rng), CLOCKS[rng.choice(["times", "twelve hours"])]
    names = random_names(rng, len(spans))
    things = {name: (13 + i % 2, spans[i]) for i, name in enumerate(names)}
    name, start, end = rng.choice(INTERVAL_HEADINGS[headings])
    rows = [[name, "Date" if headings == "known" else "Eguna", start, end]]
    rows += [[n, f"2026-05-{day}", *map(clock, span)] for n, (day, span) in things.items()]
    edges = pairs_where(things, lambda a, b: a[0] == b[0] and overlap(a[1], b[1]))
    return Hidden(headed(rows, headings), names, edges)


def hide_durations(rng, headings):
    spans, clock = random_spans(rng), CLOCKS[rng.choice(["times", "twelve hours"])]
    things = dict(zip(random_names(rng, len(spans)), spans, strict=True))
    rows = [["Meeting", "Start", rng.choice(["Minutes", "Duration (min)"])]]
    rows += [[name, clock(start), str(30 * (end - start))] for name, (start, end) in things.items()]
    return Hidden(rows, list(things), pairs_where(things, overlap))


RESOURCE_HEADINGS = {
    "known": [("Lesson", "Teacher", "Class", "Room"), ("Job", "Worker", "Machine", "Tool")],
    "unknown": [("Ikasgaia", "Irakaslea", "Taldea", "Gela")],
    "absent": [("", "", "", "")],
}


def hide_resources(rng, headings):
    numbered = rng.random() < 0.4
    kinds = [str] * 3 if numbered else [FIRST_NAMES.__getitem__, "{}a".format, "R10{}".format]
    things = {
        f"L{i + 1}": [kind(rng.randint(1, 5)) for kind in kinds] for i in range(rng.randint(8, 14))
    }
    rows = [list(rng.choice(RESOURCE_HEADINGS[headings]))]
    rows += [[name, *needs] for name, needs in things.items()]
    edges = pairs_where(things, lambda a, b: any(x == y for x, y in zip(a, b, strict=True)))
    rows = with_spare_column(rng, rows, headings, SPARE_COLUMNS[:1])
    return Hidden(headed(rows, headings), list(things), edges, numbered and headings != "known")


LAYOUTS = {
    **{layout: partial(hide_timetable, layout) for layout in TIMETABLES},
    "bare matrix": hide_bare_matrix,
    "intervals": partial(hide_intervals, True),
    "intervals without names": partial(hide_intervals, False),
    "intervals with a date": hide_dated_intervals,
    "intervals with a duration": hide_durations,
    "resources": hide_resources,
}
ONLY = {
    "bare matrix": ["absent"],
    "a list under each exam": ["absent"],
    "intervals with a duration": ["known"],  # Only its heading gives the unit.
    "long, with more columns": ["known", "unknown"],
}
KINDS = [(layout, headings) for layout in LAYOUTS for headings in ONLY.get(layout, HEADINGS)]


def with_rows_below(*below):
    return lambda rows: to_csv([*rows, [], *below])


DRESSINGS = [timetables.DRESSINGS[name] for name in ("plain", "semicolons", "tabs", "title")]
HEADED_DRESSINGS = [
    *(timetables.DRESSINGS[name] for name in ("details", "markdown", "header again", "total")),
    with_rows_below(["Note: late entries are not included"]),
    with_rows_below(["Printed by the registry", "12/05/2026"]),
]
"""Without a header, little would tell these rows from the data."""


def tables(layout, headings, seeds=SEEDS):
    """Yield the text of each table, and what it hides."""
    for seed in range(seeds):
        rng = random.Random(f"{layout} {headings} {seed}")
        hidden = LAYOUTS[layout](rng, headings)
        dress = rng.choice(DRESSINGS + HEADED_DRESSINGS * (headings != "absent"))
        yield dress(hidden.rows), hidden


def alternatives(warnings):
    """The hints of the other readings that these warnings name."""
    parser = Parser("tool", "", None, "")
    for options in re.findall(r"\bgive (--.*)", "\n".join(warnings)):
        space, _ = parser.parse_known_args(shlex.split(options))
        yield {name: getattr(space, name) for name in OPTIONS}


def outcome(path, text, hidden):
    """Return one of ALLOWED or FAULTS, and what the reader said."""

    def gives_it(hints):
        try:
            return hidden.is_graph(read_graph(path, **hints).graph)
        except InputError:
            return False

    path.write_bytes(text.encode())
    try:
        loaded = read_graph(path)
    except InputError as error:
        offers = advice(str(error))
        if not offers:
            return "refused", str(error)
        return "asked" if any(map(gives_it, offers[:MOST_OFFERS])) else "not offered", str(error)
    said = "\n".join([loaded.reading, *loaded.warnings])
    if hidden.is_graph(loaded.graph):
        return "read", said
    warned = hidden.two_meanings and any(map(gives_it, alternatives(loaded.warnings)))
    return "warned" if warned else "misread", said


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("layout", nargs="?", default="", help="only layouts with this in the name")
    parser.add_argument("--seeds", type=int, default=SEEDS, help="tables of each kind")
    parser.add_argument("--failures", action="store_true", help="print each table that fails")
    options = parser.parse_args()
    counts, totals = defaultdict(Counter), defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        for layout, headings in (kind for kind in KINDS if options.layout in kind[0]):
            for text, hidden in tables(layout, headings, options.seeds):
                found, said = outcome(Path(folder, "g.csv"), text, hidden)
                counts[layout, headings][found] += 1
                totals["all", headings][found] += 1
                if options.failures and found in FAULTS:
                    print(f"=== {found}: {layout}, headings {headings}\n{text}--- {said}\n")
    totals["all", "all"] = sum(counts.values(), Counter())
    print(f"{'layout':27}{'headings':9}", *(f"{name:>11}" for name in ALLOWED + FAULTS))
    for (layout, headings), count in (counts | totals).items():
        print(f"{layout:27}{headings:9}", *(f"{count[o] or '.':>11}" for o in ALLOWED + FAULTS))


if __name__ == "__main__":
    main()
