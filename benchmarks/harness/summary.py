"""Markdown summaries: the totals, then the graphs where a target is missed or a peer wins.

A figure for a graph is the median over its seeds; of an even number, the worse middle one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from statistics import geometric_mean, median, median_high

from harness.graphs import Entry
from harness.plot import Steps, colors_by_time, proved_by_time
from harness.results import Measurement, Results

NEVER = math.inf
_QUICK = 10.0
_MOMENTS = (2.0, _QUICK, 30.0)
_TIMED = (1.0, 60.0)  # The times of exactcolors between which a ratio means something.

Case = tuple[str, int | None]
Figures = dict[str, dict[Case, float]]
"""One number for each solver and each (graph, k) that it ran on."""


class Summary:
    def __init__(self, results: Results, entries: Mapping[str, Entry], every_row: bool) -> None:
        self.results = results
        self.entries = entries
        self.every_row = every_row
        self.cases = list(dict.fromkeys((task.graph, task.k) for task in results))
        self.runs: dict[str, dict[Case, list[Measurement]]] = {}
        for task, found in results.items():
            self.runs.setdefault(task.solver, {}).setdefault((task.graph, task.k), []).append(found)

    def medians(self, figure: Callable[[Measurement], float]) -> Figures:
        return {
            solver: {case: median_high(map(figure, runs)) for case, runs in cases.items()}
            for solver, cases in self.runs.items()
        }

    def all_runs(self, solver: str) -> list[Measurement]:
        return [found for runs in self.runs.get(solver, {}).values() for found in runs]

    def peak(self, solver: str) -> int:
        return round(max(found.megabytes for found in self.all_runs(solver)))

    def rows(self, notable: Callable[[Case], bool]) -> list[Case]:
        return [case for case in self.cases if self.every_row or notable(case)]

    def text(self, suite: str) -> str:
        parts = [f"## {suite}", self._conditions(), *_SUITES[suite](self), *self._remarks()]
        return "\n\n".join(filter(None, parts))

    def plot(self) -> str:
        times = {solver: [*at.values()] for solver, at in self.medians(_proof_time).items()}
        return proved_by_time(times, max(task.limit for task in self.results))

    def curves(self) -> str:
        runs: dict[str, dict[str, list[Steps]]] = {}
        for task, found in self.results.items():
            runs.setdefault(task.graph, {}).setdefault(task.solver, []).append(found.colorings)
        return colors_by_time(runs, max(task.limit for task in self.results))

    def _conditions(self) -> str:
        seeds = sorted({task.seed for task in self.results})
        revisions = sorted({found.revision for found in self.results.values()} - {""})
        return (
            f"Runs: {len(self.results)}. Seeds: {', '.join(map(str, seeds))}. "
            f"Time limit: {max(task.limit for task in self.results):g} s. "
            f"Threads: {max(task.threads for task in self.results)}. "
            f"Revisions: {', '.join(revisions) or 'unknown'}."
        )

    def _remarks(self) -> Iterator[str]:
        for solver in self.runs:
            if claims := sum(found.claimed for found in self.all_runs(solver)):
                yield f"In {claims} runs the count of {solver} is its own claim, with no coloring."
        faults = [
            (task.graph, task.solver, task.seed, fault)
            for task, found in self.results.items()
            for fault in found.faults
        ]
        yield table(["Graph", "Solver", "Seed", "Fault"], faults) or "No faults."


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a Markdown table, or nothing if it has no rows."""
    body = list(rows)
    lines = [header, ["---"] * len(header), *body] if body else []
    return "\n".join(f"| {' | '.join(map(_cell, line))} |" for line in lines)


def _cell(value: object) -> str:
    """A dash is no answer in time; an empty cell was not run, or is not known."""
    if isinstance(value, float):
        return "-" if value == NEVER else f"{value:.2f}"
    return "" if value is None else str(value).replace("|", "\\|")


def _across(figures: Figures, case: Case) -> list[float | None]:
    return [cases.get(case) for cases in figures.values()]


def _beaten(figures: Figures, ours: str, case: Case) -> bool:
    own = figures.get(ours, {}).get(case)
    return own is not None and any(cases.get(case, NEVER) < own for cases in figures.values())


def _colors(found: Measurement) -> float:
    return NEVER if found.upper is None else found.upper


def _coloring_time(found: Measurement) -> float:
    return found.colorings[-1][0] if found.colorings else NEVER


def _proof_time(found: Measurement) -> float:
    if found.lower != found.upper:
        return NEVER
    return max([_coloring_time(found)] + [at for at, _ in found.bounds])


def _finish_time(found: Measurement) -> float:
    return found.seconds if found.finished else NEVER


def _color(summary: Summary) -> Iterator[str]:
    colors, times = summary.medians(_colors), summary.medians(_coloring_time)
    known = {case: summary.entries[case[0]].upper for case in summary.cases}
    ours = colors.get("cga-color", {})

    def totals(solver: str) -> list[object]:
        own = colors[solver]
        reached = [case for case in own if own[case] <= (known[case] or -1)]
        gaps = [own[case] - (known[case] or own[case]) for case in own if own[case] < NEVER]
        leads = [ours[case] - own[case] for case in own if case in ours]
        seconds = float(sum(times[solver][case] for case in reached))
        counts = [len(own), len(own) - len(gaps), len(reached), seconds, sum(gaps)]
        against = [sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)]
        return [solver, *counts, *against, summary.peak(solver)]

    header = ["Solver", "Graphs", "No answer", "At best known", "Seconds to those", "Colors above"]
    yield table([*header, "Beats cga-color", "Loses to it", "Peak MB"], map(totals, colors))
    shown = summary.rows(
        lambda case: (
            ours.get(case, NEVER) > (known[case] or 0) or _beaten(colors, "cga-color", case)
        )
    )
    yield table(
        ["Graph", "Best known", *colors], ([c[0], known[c], *_across(colors, c)] for c in shown)
    )


def _target(summary: Summary) -> Iterator[str]:
    times = summary.medians(_coloring_time)
    times = {solver: cases for solver, cases in times.items() if not solver.endswith("-rate")}
    totals = [
        [solver, len(cases), sum(at < NEVER for at in cases.values()), summary.peak(solver)]
        for solver, cases in times.items()
    ]
    yield table(["Solver", "Targets", "Reached", "Peak MB"], totals)

    def cells(case: Case) -> Iterator[object]:
        for solver, cases in times.items():
            runs = summary.runs[solver].get(case, [])
            yield cases.get(case)
            yield f"{sum(bool(found.colorings) for found in runs)} of {len(runs)}" if runs else None

    header = [name for solver in times for name in (f"{solver}, s", "Runs that reached k")]
    yield table(["Graph", "k", *header], ([*c, *cells(c)] for c in summary.cases if times))
    rates = summary.medians(lambda found: (found.iterations or 0) / max(found.seconds, 0.001))
    ours, theirs = rates.get("tabu-rate", {}), rates.get("head-rate", {})
    rows = [
        [*case, f"{rate:,.0f}"]
        + ([f"{theirs[case]:,.0f}", rate / theirs[case]] if theirs.get(case) else [None, None])
        for case, rate in ours.items()
    ]
    yield table(["Graph", "k", "Tabu iterations a second", "HEAD's", "Ratio"], rows)


def _root(summary: Summary) -> Iterator[str]:
    times, bounds = summary.medians(_finish_time), summary.medians(lambda found: -found.lower)
    totals = [
        [solver, len(cases), sum(at < NEVER for at in cases.values()), summary.peak(solver)]
        for solver, cases in times.items()
    ]
    yield table(["Solver", "Graphs", "Finished", "Peak MB"], totals)
    theirs = times.get("exactcolors", {})
    spent = summary.medians(lambda found: found.seconds).get("cga-solve", {})
    timed = [case for case in spent if _TIMED[0] <= theirs.get(case, 0) <= _TIMED[1]]
    weaker = [case for case in summary.cases if _beaten(bounds, "cga-solve", case)]
    if timed:
        ratio = geometric_mean(theirs[case] / spent[case] for case in timed)
        yield (
            f"On the {len(timed)} graphs where exactcolors needs {_TIMED[0]:g} to {_TIMED[1]:g} s, "
            f"cga-solve is {ratio:.1f} times as fast by geometric mean. It is slower on "
            f"{sum(spent[case] > theirs[case] for case in timed)} of them, and its bound is weaker "
            f"on {len(set(weaker) & set(timed))}."
        )
    yield from _checks(summary)
    shown = summary.rows(lambda case: case in timed or case in weaker)
    lower = {solver: {c: -b for c, b in cases.items()} for solver, cases in bounds.items()}
    header = ["Graph", *(f"{solver}, {what}" for what in ("bound", "s") for solver in times)]
    yield table(header, ([c[0], *_across(lower, c), *_across(times, c)] for c in shown))


def _fractional(summary: Summary) -> Iterator[str]:
    runs, times = summary.runs["cga-solve"], summary.medians(_finish_time)["cga-solve"]
    values = summary.medians(lambda found: found.fractional or NEVER)["cga-solve"]
    good = {
        case
        for case in runs
        if all(f.fractional is not None and f.checked and not f.faults for f in runs[case])
    }
    yield table(
        ["Graphs", "Proved, checked and not in conflict", "Longest, s", "Peak MB"],
        [[len(runs), len(good), max(times.values()), summary.peak("cga-solve")]],
    )
    yield from _checks(summary)

    def row(case: Case) -> list[object]:
        known = summary.entries[case[0]].fractional
        value = f"{values[case]:.6f}" if values[case] < NEVER else NEVER
        return [case[0], known and f"{known:g}", value, times[case]]

    shown = summary.rows(lambda case: case not in good)
    yield table(["Graph", "Known", "Proved", "Seconds"], map(row, shown))


def _prove(summary: Summary) -> Iterator[str]:
    times = summary.medians(_proof_time)
    limit = max(task.limit for task in summary.results)
    marks = sorted({min(_QUICK, limit), limit})

    def totals(solver: str) -> list[object]:
        counts = [sum(at <= mark for at in times[solver].values()) for mark in marks]
        return [
            solver,
            len(times[solver]),
            *counts,
            *_quality(summary, solver),
            summary.peak(solver),
        ]

    header = ["Solver", "Graphs", *(f"Proved within {mark:g} s" for mark in marks)]
    header += ["At the best known colors", "Sum of the gaps", "Peak MB"]
    yield table(header, map(totals, times))
    yield from _checks(summary)

    def row(case: Case) -> list[object]:
        entry, runs = summary.entries[case[0]], summary.runs.get("cga-solve", {}).get(case)
        known = entry.upper and f"{entry.lower} to {entry.upper}"
        ours = f"{runs[0].lower} to {runs[0].upper}" if runs else None
        return [case[0], known, ours, *_across(times, case)]

    shown = summary.rows(lambda case: times.get("cga-solve", {}).get(case, NEVER) > marks[0])
    header = ["Graph", "Known", "Bounds of cga-solve", *(f"{solver}, s" for solver in times)]
    yield table(header, map(row, shown))


def _quality(summary: Summary, solver: str) -> list[float]:
    """Return on how many graphs it reached the best known colors, and the sum of its gaps."""
    colors, bounds = (summary.medians(f)[solver] for f in (_colors, lambda found: found.lower))
    best = sum(count <= (summary.entries[name].upper or 0) for (name, _), count in colors.items())
    return [best, sum(colors[case] - bounds[case] for case in colors)]


def _wider(summary: Summary) -> Iterator[str]:
    colors, bounds = summary.medians(_colors), summary.medians(lambda found: found.lower)
    totals = [[solver, *_quality(summary, solver), summary.peak(solver)] for solver in colors]
    for row in totals:
        row[2] = row[2] if any(bounds[str(row[0])].values()) else None  # A heuristic has no gap.
    yield table(["Solver", "At the best known colors", "Sum of the gaps", "Peak MB"], totals)
    yield from _checks(summary)

    def cells(case: Case) -> list[object]:
        entry, ours = summary.entries[case[0]], bounds.get("cga-solve", {}).get(case)
        return [case[0], entry.lower, ours, entry.upper, *_across(colors, case)]

    yield table(
        ["Graph", "Known bound", "Ours", "Known colors", *colors], map(cells, summary.cases)
    )
    yield _bounds_over_time(summary)


def _bounds_over_time(summary: Summary) -> str:
    """Return the bounds that each solver had reached at a few moments, and the sum of its gaps."""
    limit = max(task.limit for task in summary.results)
    marks = [*(mark for mark in _MOMENTS if mark < limit), limit]

    def column(solver: str, mark: float) -> list[object]:
        colors = summary.medians(lambda found: _reached(found.colorings, mark, NEVER))[solver]
        bounds = summary.medians(lambda found: _reached(found.bounds, mark, 0))[solver]
        cells = [c in colors and f"{bounds[c]:g} to {colors[c]:g}" for c in summary.cases]
        return [*(cell or None for cell in cells), sum(colors[c] - bounds[c] for c in colors)]

    pairs = [(solver, mark) for solver in summary.runs for mark in marks if "cga" in solver]
    names = [*(name for name, _ in summary.cases), "Sum of the gaps"]
    rows = zip(names, *(column(*pair) for pair in pairs), strict=True)
    return table(["Graph", *(f"{solver}, {mark:g} s" for solver, mark in pairs)], rows)


def _reached(steps: Steps, seconds: float, before_any: float) -> float:
    return next((value for at, value in reversed(steps) if at <= seconds), before_any)


def _pipeline(summary: Summary) -> Iterator[str]:
    colors, bounds = summary.medians(_colors), summary.medians(lambda found: found.lower)
    seconds = summary.medians(lambda found: found.seconds)

    def behind(solver: str, case: Case) -> bool:
        upper, lower = (figures.get("cga-solve", {}).get(case) for figures in (colors, bounds))
        return colors[solver][case] > (upper or NEVER) or bounds[solver][case] < (lower or 0)

    def totals(solver: str) -> list[object]:
        cases, times = colors[solver], seconds[solver].values()
        proved = sum(colors[solver][case] == bounds[solver][case] for case in cases)
        level = sum(not behind(solver, case) for case in cases)
        return [
            solver,
            len(cases),
            proved,
            *_quality(summary, solver),
            level,
            median(times),
            max(times),
        ]

    header = ["Solver", "Graphs", "Proved", "At the best known colors", "Sum of the gaps"]
    yield table(
        [*header, "No worse than cga-solve", "Median, s", "Longest, s"], map(totals, colors)
    )

    def cell(solver: str, case: Case) -> str | None:
        if case not in colors[solver]:
            return None
        return (
            f"{bounds[solver][case]:g} to {colors[solver][case]:g} in {seconds[solver][case]:.1f} s"
        )

    shown = summary.rows(lambda case: any(case in colors[s] and behind(s, case) for s in colors))
    yield table(["Graph", *colors], ([case[0], *(cell(s, case) for s in colors)] for case in shown))


def _checks(summary: Summary) -> Iterator[str]:
    checks = [
        (found.check_seconds, task.graph, found.checked)
        for task, found in summary.results.items()
        if found.check_seconds is not None
    ]
    if checks:
        longest, graph, _ = max(checks)
        gaps = sorted({name for _, name, checked in checks if not checked})
        yield (
            f"cga-check confirmed {sum(bool(check[2]) for check in checks)} of {len(checks)} runs, "
            f"in a median of {median(check[0] for check in checks):.2f} s and at most "
            f"{longest:.2f} s ({graph})." + f" Not confirmed: {', '.join(gaps)}." * bool(gaps)
        )


_SUITES: dict[str, Callable[[Summary], Iterator[str]]] = {
    "color": _color,
    "target": _target,
    "root": _root,
    "fractional": _fractional,
    "prove": _prove,
    "pipeline": _pipeline,
    "wider": _wider,
}
