"""What a run's files say about it so far."""

from __future__ import annotations

from pathlib import Path

from cgatools.errors import InputError
from cgatools.pipeline import folder as files
from cgatools.pipeline.folder import Json
from cgatools.records.standing import Standing
from cgatools.records.types import Bound, Clique, Coloring, CostBound, Master, Pricing, Weights
from cgatools.report.round_table import Round


class History:
    """The settings, the colorings and the first ``count`` rounds. Nothing here is checked yet.

    The graph is not at hand, so vertices keep their names. Only their number matters.
    """

    def __init__(self, folder: Path, count: int = 0) -> None:
        stamp = read_settings(folder)
        self.settings: Json = stamp["settings"]
        self.graph: Json = stamp["graph"]
        self.standing = Standing(max_colors=self.graph.get("most_colors"))
        self.minimize: str | None = self.graph.get("minimize")
        """The name of the cost, if there is one. The standing then has it in the user's units."""
        if self.minimize:
            self.standing.cost_bound = CostBound(0, "none", None)
        first = folder / "colors.jsonl"
        read = self._of_kind if "rules" in self.graph else self._read  # Rules may allow none.
        self.colorings = read(first, "coloring")
        self.first_lower = self.bounds[0]
        """The bound before the first round."""
        self.rows: list[int] = []
        """The vertices in each round's master."""
        self.rounds = [self._round(folder, number) for number in range(count)]

    @property
    def bounds(self) -> tuple[int, int | None]:
        """The lower and the upper bound on the cost if there is one, and else on the colors."""
        standing, best = self.standing, self.standing.coloring
        if standing.cost_bound is None:
            return standing.lower, standing.upper
        return standing.cost_bound.least_cost, None if best is None else best.cost

    def take_in(self, path: Path) -> list[Json]:
        """Return the file's records, having added its colorings and bounds to the standing."""
        records = list(files.records(path))
        for record in records:
            if record["type"] == "coloring":
                cost = record.get("cost", 0)
                self.standing.add(Coloring(record["colors"], record["conflicts"], [], "", cost))
            elif record["type"] == "bound" and "least_cost" in record:
                self.standing.add(CostBound(record["least_cost"], record["method"], None))
            elif record["type"] == "bound":
                self.standing.add(_bound(record))
        return records

    def _round(self, folder: Path, number: int) -> Round:
        solved = self._read(folder / f"duals-{number}.jsonl", "master")[-1]
        priced = self._read(folder / f"columns-{number}.jsonl", "pricing")[-1]
        support = [(column["vertices"], column["value"]) for column in solved["support"]]
        master = Master(solved["objective"], solved["columns"], support)
        pricing = Pricing(
            *(priced[key] for key in ("columns", "best_weight", "exact", "farley")),
            **{key: priced[key] for key in ("k", "conflicts", "work") if key in priced},
        )
        self.rows.append(len({repr(v) for members, _ in support for v in members}))
        return Round(master, pricing, *self.bounds, None)

    def _of_kind(self, path: Path, kind: str) -> list[Json]:
        return [record for record in self.take_in(path) if record["type"] == kind]

    def _read(self, path: Path, kind: str) -> list[Json]:
        if not (found := self._of_kind(path, kind)):
            cause = f"holds no {kind} record; remove the file and Make will write it again"
            raise InputError(cause, str(path))
        return found

    def paper_colors(self, number: int) -> int:
        """Return k for the paper's pricing: below the k that failed, and one lower each round."""
        failed = min(c["colors"] - (not c["conflicts"]) for c in self.colorings)
        return max(1, int(failed) - 1 - number)


def _bound(fields: Json) -> Bound:
    """Return the bound, with its certificate where that bounds the fractional number too."""
    if fields["method"] == "weights":
        return Bound(fields["lower"], "weights", Weights(fields["weights"], fields["heaviest"]))
    clique = Clique(fields["clique"]) if fields["method"] == "clique" else None
    return Bound(fields["lower"], fields["method"], clique)


def read_settings(folder: Path) -> Json:
    stamp = files.stamp(folder, files.SETTINGS)
    if stamp is None:
        raise InputError("no run is here; start one with make run", str(folder))
    return stamp


def read_result(path: Path) -> Json:
    for record in files.records(path):
        if record["type"] == "result":
            return record
    raise InputError("holds no result; remove the file and Make will write it again", str(path))


def read_timing(folder: Path) -> list[float]:
    """Return the seconds at which each round ended."""
    try:
        lines = (folder / "timing.log").read_text().splitlines()
        return [float(line.partition("\t")[2]) for line in lines]
    except (FileNotFoundError, ValueError):
        return []


def to_build_on(folder: Path) -> list[Path]:
    """Return the files from which ``make prove`` goes on: the best pool, and every answer."""

    def problem(run: Path) -> list[object]:
        return [read_settings(run)["graph"].get(key) for key in ("sha256", "rules")]

    kept = [
        run for run in files.matching(folder, files.EARLIER) if files.stamp(run, files.SETTINGS)
    ]
    runs = [run for run in kept if problem(run) == problem(folder)] + [folder]
    answers = [run / name for run in runs for name in ("result.jsonl", "proved.jsonl")]
    last = len(read_timing(folder)) - 1
    pools = [
        ["solved-pool"],
        ["closed-pool"],
        [f"{kind}-{last}" for kind in ("pool", "duals", "columns")],
    ]
    paths = ([folder / f"{name}.jsonl" for name in names] for names in pools)
    pool = next((found for found in paths if all(path.exists() for path in found)), [])
    return [*filter(Path.exists, answers), *pool]
