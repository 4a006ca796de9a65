"""The views of progress: a run round by round, and the CGA generation by generation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from cgatools.errors import printable
from cgatools.records.types import Generation
from cgatools.report.blocks import Block, Note, Plot, Section, Series, Table
from cgatools.report.contents import Contents
from cgatools.report.round_table import Round, cells, headings
from cgatools.report.wording import Namer

_PLOTTED = 6


@dataclass(frozen=True)
class Run:
    """``stop`` is why the loop ended, and ``answer`` the result or else all claims so far."""

    rounds: list[Round]
    stop: str | None
    finished: bool
    answer: Contents


def run_sections(run: Run, namer: Namer) -> list[Section]:
    blocks: list[Block] = []
    if run.rounds:
        blocks += [_round_plot(run.rounds), _round_table(run.rounds, namer.room.long_rows)]
        legend = "Only the bound is proved: the master and Farley's ratio are estimates."
        blocks.append(Note(legend, "faint"))
    if run.stop is not None:
        blocks.append(Note(printable(run.stop)))
    if not run.finished:
        blocks.append(Note("This run has no result yet: it is still going, or was interrupted."))
    return [Section("Rounds", blocks or [Note("No round was run.")])]


def _round_table(rounds: Sequence[Round], most: int) -> Table:
    """Return a row a round. A long run keeps its first rounds and its last."""
    paper = any(each.pricing and each.pricing.k is not None for each in rounds)
    first = most // 2
    numbers = [n for n in range(len(rounds)) if n < first or n >= len(rounds) - (most - first)]
    rows = [cells(number, rounds[number], paper) for number in numbers]
    return Table("", headings(paper), ">" * len(rows[0]), rows, len(rounds) - len(rows))


def _round_plot(rounds: Sequence[Round]) -> Plot:
    values: dict[str, list[float | None]] = {
        "master": [each.master.objective for each in rounds],
        "Farley estimate": [each.pricing.farley if each.pricing else None for each in rounds],
        "proved bound": [each.lower or None for each in rounds],
        "best coloring": [each.upper for each in rounds],
    }
    series = [
        Series(label, [(x, y) for x, y in enumerate(ys) if y is not None], dashed=bool(place % 2))
        for place, (label, ys) in enumerate(values.items())
    ]
    return Plot("The master and the bounds, in colors", "round", series)


def _evolutions(generations: Sequence[Generation]) -> list[list[Generation]]:
    """Return the generations of each population. A count that does not rise starts a new one."""
    evolutions: list[list[Generation]] = []
    latest: dict[int, list[Generation]] = {}
    for each in generations:
        if each.k not in latest or each.generation <= latest[each.k][-1].generation:
            latest[each.k] = []
            evolutions.append(latest[each.k])
        latest[each.k].append(each)
    return evolutions


def evolution_sections(contents: Contents, namer: Namer) -> list[Section]:
    if not (evolutions := _evolutions(contents.all(Generation))):
        return []
    plotted = evolutions[-_PLOTTED:]
    which = f" (the last {_PLOTTED} populations)" * (len(evolutions) > _PLOTTED)
    blocks: list[Block] = [
        Plot(
            caption + which,
            "generation",
            [
                Series(f"k = {life[0].k}", [(g.generation, getattr(g, field)) for g in life])
                for life in plotted
            ],
        )
        for caption, field in (("Population", "population"), ("Fewest conflicts", "best"))
    ]
    rows = []
    for life in evolutions[-namer.room.rows :]:
        end, peak = life[-1], max(each.population for each in life)
        rows.append([f"{n:,}" for n in (end.k, end.generation, peak, end.population, end.best)])
    headings = "k", "generations", "peak population", "last population", "conflicts"
    blocks.append(Table("", headings, ">>>>>", rows, len(evolutions) - len(rows)))
    return [Section("Genetic algorithm", blocks)]
