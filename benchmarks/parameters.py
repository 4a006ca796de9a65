"""The sweeps, tables and plots of docs/parameters.md.

The sweeps go to runs/parameters and resume. Every stop counts work, so the figures repeat.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from statistics import mean, stdev

sys.path.insert(1, str(Path(__file__).resolve().parent.parent))

from cgatools.cga.evolution import Parameters
from cgatools.pipeline.folder import Json, records
from cgatools.report.plots import ticks

ROOT = Path(__file__).resolve().parent.parent
OUT = Path("runs/parameters")
PAPER = Parameters()
SEEDS = 5

# Each k is so low that every run keeps conflicts, and so none stops early.
SMALL = {"queen8_8": 8, "random60_5": 9, "random100_1": 4}
VALUES = {"epsilon": (0.05, 0.2, 1), "d": (0.005, 0.02), "mult": (0.5, 8)}
LIMITS = (1, 2, 5, 10, 20, 40, 60)

LARGE = {
    "random125": "random:125,0.5",
    "random250": "random:250,0.5",
    "random500": "random:500,0.5",
    "queen16": "queen:16",
}
METHODS = {"--paper": "--paper --effort 2", "default": "--effort 2"}


WIDTH, HEIGHT = 290, 230
LEFT, RIGHT, TOP, BOTTOM = 40, 278, 30, 186
INKS = ("#1c64d6", "#e8790c", "#2f9e44")


@dataclass(frozen=True)
class Run:
    """A row of a sweep's table, with the generations that its run traced."""

    row: Json
    trace: list[Json]

    def until(self, limit: int) -> Run:
        """Return the run as a lower generation limit would have ended it."""
        trace = self.trace[:limit]
        return Run(self.row | {"conflicts": trace[-1]["best"]}, trace)

    @property
    def course(self) -> tuple[int, list[tuple[int, int]]]:
        """The last conflicts, and each generation's population and best."""
        return self.row["conflicts"], [(each["population"], each["best"]) for each in self.trace]

    @property
    def generations(self) -> int:
        """The highest generation traced, at any k."""
        return max((each["generation"] for each in self.trace), default=0)


Runs = Sequence[Run]
Study = dict[str, dict[float, Runs]]
"""For each graph and each value of one parameter, a run per seed."""

Panel = Mapping[str, Mapping[str, Sequence[float]]]
"""For each series and each place along the axis, a value per seed."""


def call(*command: object) -> None:
    environment = os.environ | {"MAKEFLAGS": ""}
    done = subprocess.run(list(map(str, command)), stdout=sys.stderr, cwd=ROOT, env=environment)
    if done.returncode:
        sys.exit(1)


def sweep(name: str, graph: object, flags: str, grid: str = "", seeds: int = SEEDS) -> Runs:
    variables = {
        "GRAPHS": graph,
        "SEEDS": " ".join(str(seed + 1) for seed in range(seeds)),
        "GRID": grid,
        "COLOR_FLAGS": f"--trace {flags}",
        "ROUNDS": 0,
        "CLOSE": 0,
        "OUT": OUT / name,
    }
    call("make", "sweep", *(f"{variable}={value}" for variable, value in variables.items()))
    folder, runs = ROOT / OUT / name, []
    for row in map(json.loads, (folder / "summary.jsonl").read_text().splitlines()):
        written = records(folder / row["out"] / "colors.jsonl")
        runs.append(Run(row, [record for record in written if record["type"] == "generation"]))
    return runs


def generated(name: str) -> Path:
    path = OUT / "graphs" / f"{name}.col"
    (ROOT / path).parent.mkdir(parents=True, exist_ok=True)
    call("bin/cga-graph", "--quiet", "--generate", LARGE[name], "--to", "dimacs", "-o", path)
    return path


def one_at_a_time() -> dict[str, Study]:
    """Vary each parameter of --paper. One long run stands for every generation limit."""
    studies: dict[str, Study] = {name: {} for name in ("generations", *VALUES)}
    for name, k in SMALL.items():
        graph, flags = f"instances/{name}.col", f"--paper -k {k}"
        long = sweep(f"generations-{name}", graph, f"{flags} --generations {max(LIMITS)}")
        studies["generations"][name] = {n: [run.until(n) for run in long] for n in LIMITS}
        for parameter, values in VALUES.items():
            grid = f"--{parameter}={','.join(map(str, values))}"
            runs = sweep(f"{parameter}-{name}", graph, flags, grid)
            found: dict[float, Runs] = {
                value: [run for run in runs if run.row[parameter] == value] for value in values
            }
            found[getattr(PAPER, parameter)] = studies["generations"][name][PAPER.generations]
            studies[parameter][name] = dict(sorted(found.items()))
    return studies


def field(runs: Runs, name: str = "conflicts") -> list[int]:
    return [run.row[name] for run in runs]


def spread(values: Sequence[int]) -> str:
    low, high = min(values), max(values)
    return str(low) if low == high else f"{mean(values):.1f} ({low}–{high})"  # noqa: RUF001


def change(runs: Runs, baseline: Runs) -> str:
    """Return the mean change in conflicts between paired runs, and its standard error."""
    pairs = list(zip(runs, baseline, strict=True))
    if all(a.course == b.course for a, b in pairs):
        return "same runs"
    changes = [a.row["conflicts"] - b.row["conflicts"] for a, b in pairs]
    return f"{mean(changes):+.1f} ± {stdev(changes) / len(changes) ** 0.5:.1f}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(row), "|")
    print()


def figure(name: str, up: str, panels: Mapping[str, Panel]) -> None:
    """Write panels side by side. Each is named after what runs along its axis."""
    parts = [
        f'<g transform="translate({WIDTH * place})">{_panel(across, up, panel)}</g>'
        for place, (across, panel) in enumerate(panels.items())
    ]
    parts += [
        f'<text x="{10 + 100 * place}" y="{HEIGHT + 12}" fill="{INKS[place]}">'
        f"● {escape(label)}</text>"
        for place, label in enumerate(next(iter(panels.values())))
    ]
    (ROOT / "docs" / "img" / f"parameters-{name}.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH * len(panels) + 30}" '
        f'height="{HEIGHT + 24}" font-family="sans-serif" font-size="12" fill="#1c2330">\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n",
        encoding="utf-8",
    )


def _panel(across: str, up: str, panel: Panel) -> str:
    """Draw a dot for each seed, and a line through each series' means."""
    labels = list(next(iter(panel.values())))
    levels = ticks(0, max(max(values) for line in panel.values() for values in line.values()), 1)
    step = (RIGHT - LEFT) / len(labels)
    xs = [LEFT + step * (place + 0.5) for place in range(len(labels))]

    def y(value: float) -> float:
        return round(BOTTOM + (TOP - BOTTOM) * value / levels[-1], 1)

    def text(x: float, height: float, words: str, anchor: str = "middle") -> str:
        return f'<text x="{x:.1f}" y="{height:.1f}" text-anchor="{anchor}">{escape(words)}</text>'

    parts = [text(LEFT, 18, up, "start"), text((LEFT + RIGHT) / 2, BOTTOM + 35, across)]
    for level in levels:
        parts.append(f'<path d="M{LEFT} {y(level)}H{RIGHT}" stroke="#e2e5ea"/>')
        parts.append(text(LEFT - 6, y(level) + 4, f"{level:g}", "end"))
    parts += [text(x, BOTTOM + 17, label) for x, label in zip(xs, labels, strict=True)]
    for ink, line in zip(INKS, panel.values(), strict=False):
        places = list(zip(xs, line.values(), strict=True))
        route = " ".join(f"{x:.1f} {y(mean(values))}" for x, values in places)
        parts.append(f'<path d="M{route}" fill="none" stroke="{ink}" stroke-width="2"/>')
        parts += [
            f'<circle cx="{x + 4 * seed - 2 * len(values) + 2:.1f}" cy="{y(value)}" r="2" '
            f'fill="{ink}" opacity=".6"/>'
            for x, values in places
            for seed, value in enumerate(values)
        ]
    return "".join(parts)


def report_parameters(studies: Mapping[str, Study]) -> None:
    rows = []
    for parameter, study in studies.items():
        for value in next(iter(study.values())):
            runs, baseline = (
                [run for by_value in study.values() for run in by_value[each]]
                for each in (value, getattr(PAPER, parameter))
            )
            cells = [spread(field(by_value[value])) for by_value in study.values()]
            ran = spread([run.generations for run in runs])
            rows.append([f"{parameter} {value:g}", *cells, change(runs, baseline), ran])
    table(["Setting", *SMALL, "Change", "Generations run"], rows)

    panels = {
        parameter: {
            name: {f"{value:g}": field(runs) for value, runs in by_value.items()}
            for name, by_value in study.items()
        }
        for parameter, study in studies.items()
    }
    figure("generations", "Conflicts", {"generation limit": panels.pop("generations")})
    figure("survival", "Conflicts", panels)
    sizes = {
        parameter: {
            name: {
                f"{value:g}": [run.trace[-1]["population"] for run in runs]
                for value, runs in by_value.items()
            }
            for name, by_value in studies[parameter].items()
        }
        for parameter in VALUES
    }
    figure("population", "Last population", sizes)


def report_larger() -> None:
    graphs = {name: generated(name) for name in LARGE}
    found = {
        method: {
            name: sweep(f"{method.lstrip('-')}-{name}", graph, flags, seeds=3)
            for name, graph in graphs.items()
        }
        for method, flags in METHODS.items()
    }
    rows = [
        [
            name,
            *(spread(field(by_graph[name], "upper")) for by_graph in found.values()),
            *(spread([run.generations for run in by_graph[name]]) for by_graph in found.values()),
        ]
        for name in LARGE
    ]
    table(["Graph", *METHODS, *(f"Generations, {method}" for method in METHODS)], rows)
    longer = sweep("longer-random250", graphs["random250"], "--paper --effort 10", seeds=3)
    print(f"--paper --effort 10 on random250: {spread(field(longer, 'upper'))} colors\n")
    sizes = [name.removeprefix("random") for name in LARGE if name.startswith("random")]
    panel = {
        method: {size: field(by_graph[f"random{size}"], "upper") for size in sizes}
        for method, by_graph in found.items()
    }
    figure("larger", "Colors", {"vertices of the random graph": panel})


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    report_parameters(one_at_a_time())
    report_larger()


if __name__ == "__main__":
    main()
