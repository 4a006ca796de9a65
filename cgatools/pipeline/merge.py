"""Joins the workers' files into one that reads as if a single command had written it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from cgatools.pipeline import folder as files
from cgatools.pipeline.folder import Json


def merge(paths: Sequence[Path]) -> list[Json]:
    """Return the colorings with the best last, the bounds, each column once, and one pricing."""
    kinds: dict[str, list[Json]] = defaultdict(list)
    for path in paths:
        for record in files.records(path, columns=True):
            kinds[record["type"]].append(record)
    columns: dict[frozenset[str], Json] = {}
    for column in kinds["column"]:
        columns.setdefault(frozenset(map(repr, column["vertices"])), column)
    colorings = sorted(
        kinds["coloring"],
        key=lambda c: (c.get("cost", 0), c["conflicts"], c["colors"]),
        reverse=True,
    )
    pricing = [_one_pricing(kinds["pricing"], len(columns))] if kinds["pricing"] else []
    return [
        *kinds["graph"][:1],
        *kinds["generation"],
        *colorings,
        *columns.values(),
        *pricing,
        *sorted(
            kinds["bound"], key=lambda bound: (bound.get("least_cost", 0), bound.get("lower", 0))
        ),
    ]


def _one_pricing(pricings: list[Json], columns: int) -> Json:
    """All priced the same duals, so the heaviest set found speaks for them all."""
    best = max(pricings, key=lambda pricing: (pricing["best_weight"], pricing["exact"]))
    merged = best | {"columns": columns, "exact": any(pricing["exact"] for pricing in pricings)}
    if steadied := [pricing["steadied"] for pricing in pricings if "steadied" in pricing]:
        merged["steadied"] = min(steadied, key=lambda each: each["objective"])
    if "conflicts" in best:
        merged["conflicts"] = min(pricing["conflicts"] for pricing in pricings)
    return merged
