"""What ``make run`` tells the user."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from cgatools.colgen.stop import MASTER_LIMIT, Stop
from cgatools.errors import counted, printable
from cgatools.pipeline.folder import CLAIMS
from cgatools.pipeline.history import History, read_result, read_settings, read_timing
from cgatools.report.round_table import aligned, cells, headings

SENTENCES = {
    Stop.BOUNDS_MEET: "The bounds meet at {lower}.",
    Stop.INFEASIBLE: "The rules cannot be kept.",
    Stop.CONVERGED: "Pricing proved that the master has converged, at {master:.6f}.",
    Stop.ROUNDED: "The rounded bound cannot rise above {lower}: the master is {master:.6f}.",
    Stop.GAVE_UP: "Pricing gave up: it found no new column, and did not prove convergence.",
    Stop.ROUNDS: "The loop reached ROUNDS={rounds} and did not converge.",
    Stop.HOPELESS: (
        "The loop did not converge by round {rounds} and gains little; set ROUNDS to go on."
    ),
    Stop.TOO_LARGE: (
        "No round ran: FRACTIONAL=1 and --minimize need the whole graph, "
        f"of at most {MASTER_LIMIT} vertices."
    ),
    Stop.NO_MASTER: "No round ran: column generation has no master for {minimize}.",
}


def _colors(count: int | None) -> str:
    return "no legal coloring" if count is None else counted(count, "color")


def _found(history: History) -> str:
    upper = history.bounds[1]
    if history.minimize is None or upper is None:
        return _colors(upper)
    return f"{_colors(history.standing.upper)}, {history.minimize} {upper:,}"


def opening(history: History, going_on: bool) -> str:
    graph, paper = history.graph, history.settings["PRICING"] == "cga"
    start = _found(history)
    names = ["cost" if history.minimize and name == "colors" else name for name in headings(paper)]
    line = printable(f"{graph['name']}, read as {graph['reading']}; starting from {start}")
    return f"{line}\n{aligned(names, paper)}" if going_on else line


def last_round(history: History, seconds: float) -> str:
    paper, last = history.settings["PRICING"] == "cga", replace(history.rounds[-1], seconds=seconds)
    return aligned(cells(len(history.rounds) - 1, last, paper), paper)


def summary(folder: Path, name: str) -> str:
    """Return the closing lines, from the checked result in the file of this name."""
    result, graph = read_result(folder / name), read_settings(folder)["graph"]
    if "minimize" in result:
        found, lower = _colors(None), result["least_cost"]
        if result["cost"] is not None:
            found = f"{_colors(result['colors'])}, {result['minimize']} {result['cost']:,}"
    else:
        found, lower = _colors(result["upper"]), result["lower"]
    bound = f"lower bound {lower:,}" if lower else "no lower bound"
    proved = "optimal" if result["status"] == "optimal" else bound
    if result.get("fractional") is not None:
        # Under rules it is the master's optimum, and the master knows no gaps and no lists.
        what = "linear programming bound" if "rules" in graph else "fractional chromatic number"
        proved += f", {what} {result['fractional']:.7g}"
    outcome = "infeasible" if result["status"] == "infeasible" else f"{found}, {proved}"
    lines = [(folder / "stop.txt").read_text().strip()] if name == "result.jsonl" else []
    if name == "result.jsonl":
        lines += _later_gains(folder)
    lines.append(f"{graph['name']}: {outcome} (checked)")
    lines += [result["reason"]] if "reason" in result else []
    lines.append(f"The answer and its evidence are in {folder / name}")
    return "\n".join(map(printable, lines))


def _later_gains(folder: Path) -> list[str]:
    """Return a line for each step after the loop that improved the coloring or the bound."""
    history = History(folder, len(read_timing(folder)))
    standing, lines = history.standing, []
    for file, step in CLAIMS.items():
        (lower, upper), was_infeasible = history.bounds, standing.infeasible
        if (folder / file).exists():
            history.take_in(folder / file)
        gains = [f"found {_found(history)}"] * (history.bounds[1] != upper)
        if standing.infeasible and not was_infeasible:
            gains.append(f"proved that the rules cannot be kept ({standing.bound.method})")
        elif history.bounds[0] != lower:
            method = (standing.cost_bound or standing.bound).method
            gains.append(f"proved {history.bounds[0]:,} ({method})")
        lines += [f"{step} {' and '.join(gains)}."] * bool(gains)
    return lines
