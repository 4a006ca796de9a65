"""Chooses the views that suit what was read."""

from __future__ import annotations

from cgatools.errors import counted, printable
from cgatools.formats.read import GraphFile
from cgatools.formats.source import sizes_of
from cgatools.report.answer import coloring_sections, result_sections, timetable_sections
from cgatools.report.blocks import Note, Report, Section, Timetable
from cgatools.report.columns import (
    duals_sections,
    master_sections,
    pool_sections,
    pricing_sections,
)
from cgatools.report.contents import Contents
from cgatools.report.rounds import Run, evolution_sections, run_sections
from cgatools.report.wording import Namer


def titled(loaded: GraphFile, sections: list[Section]) -> Report:
    """Return the report, which opens with how the graph was read, or else with a timetable."""
    graph, background = loaded.graph, loaded.problem.background
    timetabled = any(isinstance(b, Timetable) for section in sections for b in section.blocks)
    notes = [Note(printable(f"Read as {loaded.reading}"))] + [
        Note(printable(f"Warning: {remark.placed(None)}"), "alarm" if remark.doubt else "faint")
        for remark in loaded.remarks
    ]
    # Of a format that can mean only one graph, there is nothing to add to the sizes.
    if loaded.remarks or loaded.reading != f"{loaded.format}: {sizes_of(graph)}":
        read = Section("Input", [*notes])
        sections = [*sections, read] if timetabled else [read, *sections]
    sizes = sizes_of(graph)
    if (made := background.construction) is not None:
        sizes = f"{counted(graph.n, background.singular, made.items)}, {counted(graph.m, 'clash')}"
    subtitle = f"{sizes}, density {graph.density:.3g}"
    if timetabled or background.enrolments:
        subtitle = counted(graph.n, background.singular, background.noun)
        if enrolments := background.enrolments:
            subtitle += f", {counted(len(enrolments.people), *enrolments.noun)}"
    return Report(printable(loaded.name), subtitle, sections)


def of_records(contents: Contents, namer: Namer) -> list[Section]:
    answer = result_sections(contents, namer) + coloring_sections(contents, namer)
    return timetable_sections(contents, namer) + answer + of_search(contents, namer)


def of_search(contents: Contents, namer: Namer) -> list[Section]:
    return [
        *evolution_sections(contents, namer),
        *pricing_sections(contents),
        *pool_sections(contents, namer),
        *master_sections(contents, namer),
        *duals_sections(contents, namer),
    ]


def of_run(run: Run, namer: Namer) -> list[Section]:
    """Return what fits a screen: the rounds, and where they led."""
    result = result_sections(run.answer, namer) or coloring_sections(run.answer, namer)
    return timetable_sections(run.answer, namer) + run_sections(run, namer) + result


def of_whole_run(run: Run, search: Contents, namer: Namer) -> list[Section]:
    return [
        *timetable_sections(run.answer, namer),
        *result_sections(run.answer, namer),
        *run_sections(run, namer),
        *coloring_sections(run.answer, namer),
        *of_search(search, namer),
    ]
