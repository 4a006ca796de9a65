"""Step lines against time, as SVG: the graphs proved, and the colors on each graph."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from html import escape

from cgatools.report.plots import ticks

INKS = ("#1f62c4", "#d9480f", "#2b8a3e", "#7048e8", "#868e96")
PANELS_IN_A_ROW = 3

Steps = Sequence[tuple[float, int]]
"""The seconds at which a count changed, each with the new count."""


class Panel:
    """Counts against seconds on a logarithmic scale, inside a box of the picture."""

    def __init__(
        self,
        title: str,
        box: tuple[int, int, int, int],
        seconds: tuple[float, float],
        counts: tuple[int, int],
    ) -> None:
        self.left, self.top, self.right, self.bottom = box
        (self.earliest, self.latest), (self.least, self.most) = seconds, counts
        self.parts = [_text(self.left, self.top - 12, title, "start")]
        for level in ticks(*counts, 1):
            if self.least <= level <= self.most:
                route = f"M{self.left} {self.y(level)}H{self.right}"
                self.parts.append(f'<path d="{route}" stroke="#e2e5ea"/>')
                self.parts.append(_text(self.left - 6, self.y(level) + 4, f"{level:g}", "end"))
        for mark in (0.01, 0.1, 1, 10, 100, 1000):
            if self.earliest <= mark <= self.latest:
                self.parts.append(_text(self.x(mark), self.bottom + 17, f"{mark:g} s", "middle"))

    def x(self, seconds: float) -> float:
        ratio = min(max(seconds, self.earliest), self.latest) / self.earliest
        share = math.log(ratio) / math.log(max(2, self.latest / self.earliest))
        return round(self.left + (self.right - self.left) * share, 1)

    def y(self, count: float) -> float:
        share = (count - self.least) / max(1, self.most - self.least)
        return round(self.bottom + (self.top - self.bottom) * share, 1)

    def add_line(self, steps: Steps, ink: str) -> None:
        first, *later = ((self.x(at), self.y(count)) for at, count in steps)
        route = f"M{first[0]} {first[1]}{''.join(f'H{x}V{y}' for x, y in later)}H{self.right}"
        self.parts.append(f'<path d="{route}" fill="none" stroke="{ink}" stroke-width="1.5"/>')


def proved_by_time(times: Mapping[str, Sequence[float]], limit: float) -> str:
    """Return a line for each solver, from its seconds on each graph."""
    total = max(map(len, times.values()))
    title = f"Graphs proved optimal, of {total}"
    panel = Panel(title, (40, 30, 400, 258), (0.01, limit), (0, total))
    for ink, (solver, seconds) in zip(INKS, times.items(), strict=False):
        proved = sorted(at for at in seconds if at <= limit)
        panel.add_line([(0, 0), *((at, count) for count, at in enumerate(proved, 1))], ink)
        label = f"{solver} {len(proved)}"
        panel.parts.append(_text(panel.right + 6, panel.y(len(proved)) + 4, label, "start", ink))
    return _picture(520, 285, panel.parts)


def colors_by_time(runs: Mapping[str, Mapping[str, Sequence[Steps]]], limit: float) -> str:
    """Return a panel for each graph, with a line for each run of each solver."""
    solvers = dict.fromkeys(solver for by_solver in runs.values() for solver in by_solver)
    inks = dict(zip(solvers, INKS, strict=False))
    parts = [_text(40 + 260 * i, 18, name, "start", inks[name]) for i, name in enumerate(inks)]
    for place, (graph, by_solver) in enumerate(runs.items()):
        lines = [(steps, inks[name]) for name in inks for steps in by_solver.get(name, ()) if steps]
        counts = [count for steps, _ in lines for _, count in steps] or [0]
        row, column = divmod(place, PANELS_IN_A_ROW)
        box = (40 + 260 * column, 55 + 190 * row, 250 + 260 * column, 185 + 190 * row)
        panel = Panel(f"Colors on {graph}", box, (0.1, limit), (min(counts) - 1, max(counts)))
        for line in lines:
            panel.add_line(*line)
        parts += panel.parts
    rows = math.ceil(len(runs) / PANELS_IN_A_ROW)
    return _picture(10 + 260 * PANELS_IN_A_ROW, 25 + 190 * rows, parts)


def _text(across: float, down: float, words: str, anchor: str, ink: str = "#1c2330") -> str:
    place = f'x="{across}" y="{down}" text-anchor="{anchor}" fill="{ink}"'
    return f"<text {place}>{escape(words)}</text>"


def _picture(width: int, height: int, parts: Sequence[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="12">\n<rect width="100%" height="100%" fill="#fff"/>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )
