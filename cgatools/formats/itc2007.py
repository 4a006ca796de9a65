"""The examination track of the International Timetabling Competition 2007.

See McCollum, McMullan, Burke, Parkes and Qu, "The Second International Timetabling Competition:
Examination Timetabling Track". Exams are numbered from 0, as its constraints number them.
"""

from __future__ import annotations

import re

import numpy as np

from cgatools.errors import counted, excerpt
from cgatools.formats.clashes import clash_graph
from cgatools.formats.source import Parsed, Source
from cgatools.graph.limits import check_size
from cgatools.problem.background import Background


def read(source: Source) -> Parsed:
    lines = source.numbered_lines()
    top, text = next(lines, (1, ""))
    if not (header := re.fullmatch(r"\[Exams: *([0-9]{1,18})\]", text)):
        raise source.error(f"expected '[Exams:N]', found {excerpt(text)}", top)
    check_size(declared := int(header[1]), 0, source.file, top)
    rosters: list[list[int]] = []
    section, rules = "", 0
    for number, text in lines:
        if text.startswith("["):
            section = text
        elif section:
            rules += section == "[PeriodHardConstraints]"
        elif re.fullmatch(r"[0-9]{1,9}(?:\s*+,\s*+[0-9]{1,9})*+[\s,]*+", text):
            rosters.append([int(word) for word in re.findall("[0-9]+", text)[1:]])
        else:
            raise source.error(f"expected 'MINUTES, STUDENT, ...', found {excerpt(text)}", number)
    if len(rosters) != declared or not section:
        cause = (
            f"the header declares {counted(declared, 'exam')}, but the file lists {len(rosters):,}"
        )
        if len(rosters) < declared:
            source.truncated(cause, top)
        else:
            source.warn(cause if section else "no [Periods] follow; is the file cut off?", top)
    source.ignore("durations, periods and rooms")
    if rules:
        source.warn(f"only shared students count, not the {counted(rules, 'period constraint')}")
    exams = np.repeat(np.arange(len(rosters), dtype=np.int32), [len(r) for r in rosters])
    people, students = np.unique([s for roster in rosters for s in roster], return_inverse=True)
    takers = students.astype(np.int32)
    graph, enrolments = clash_graph(source, range(len(rosters)), exams, takers, people.tolist())
    counts = counted(graph.n, "exam"), counted(len(people), "student")
    told = f"itc2007: {', '.join(counts)}, {counted(graph.m, 'clash')}"
    return Parsed(graph, told=told, background=Background("exams", enrolments))
