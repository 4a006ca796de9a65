"""The edges' weights, for ``--weights``: from what each reader finds beside an edge."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from cgatools.errors import InputError, excerpt, suggestion
from cgatools.formats.amounts import number_or_fault, unclear_marks
from cgatools.formats.hints import Hints
from cgatools.formats.source import Origin, Parsed
from cgatools.problem.background import ListedWeights

WEIGHT = "weight"
"""The name of an edge's value, where the format gives it none."""
USUAL = (WEIGHT, "value")

Listing: TypeAlias = tuple[Any, int | None]
"""An edge's attributes, or its one value, or None; and its line."""


def usual_name(data: Any) -> str | None:
    """Return the name of what looks like a weight in an edge's data."""
    if isinstance(data, Mapping):
        return next((name for name in USUAL if name in data), None)
    return None if data is None else WEIGHT


def weighed(
    source: Origin,
    parsed: Parsed,
    listings: Iterable[Listing],
    *,
    one_if_missing: bool = False,
    delimiter: bytes = b"",
) -> Parsed:
    """Return the graph with a weight for each of its arcs, whose listings these are.

    Without the option only the first listing is looked at, so give a generator.
    """
    if (name := source.hints.weights) is None:
        first = next(iter(listings), (None, None))
        return parsed._replace(unread_weights=usual_name(first[0]))
    assert parsed.arcs is not None
    listings = list(listings)
    texts = [_text(data, name) for data, _ in listings]
    if texts and all(text is None for text in texts):
        raise _unknown(source, [data for data, _ in listings])
    marks = unclear_marks([text for text in texts if text], delimiter)
    numbers = {text: number_or_fault(text, marks) for text in set(texts) if text}
    values: list[int | Fraction] = []
    tails, heads = (side.tolist() for side in parsed.arcs)
    for u, v, text, (_, line) in zip(tails, heads, texts, listings, strict=True):
        value = numbers[text] if text else 1 if one_if_missing and name == WEIGHT else "is missing"
        if isinstance(value, str) and u != v:
            raise source.error(f"edge {_ends(parsed, u, v)}: its weight {value}", line)
        values.append(0 if isinstance(value, str) else value)
    return parsed._replace(weights=values)


def _text(data: Any, name: str) -> str | None:
    if isinstance(data, Mapping):
        alike = (data[key] for key in data if str(key).casefold() == name.casefold())
        data = data[name] if name in data else next(alike, None)
    elif name not in (WEIGHT, "3"):  # It follows the two ends.
        return None
    return None if data is None else str(data).strip()


def _unknown(source: Origin, found: list[Any]) -> InputError:
    names = {
        str(key): None
        for data in found
        if data is not None
        for key in (data if isinstance(data, Mapping) else [WEIGHT])
    }
    others = f"found {excerpt([*names], 100)}" if names else "they have no values"
    advice = suggestion(wanted := str(source.hints.weights), names) or f"; {others}"
    return source.error(f"no edge has an attribute {excerpt(wanted)}{advice}")


def _ends(parsed: Parsed, u: int, v: int) -> str:
    names = parsed.labels or parsed.graph.names
    return f"{excerpt(names[u])} to {excerpt(names[v])}"


def with_weights(source: Origin, parsed: Parsed, format: str | None) -> Parsed:
    """Return the graph with its weights in the background, or refuse the option."""
    if (name := source.hints.weights) is None:
        return parsed
    if parsed.weights is None or parsed.arcs is None:
        option, kind = source.hints.spell(Hints(weights=name)), parsed.format or format or "input"
        if parsed.background.enrolments is not None:
            why = "here an edge weighs as many as its ends share"
        else:
            why = f"no weights are read from this {kind}" + " file" * (kind != "input")
        raise source.error(f"{option} does not apply: {why}")
    listed = ListedWeights(name, *parsed.arcs, parsed.weights)
    if parsed.mirrored:
        listed = _once(source, parsed, listed)
    return parsed._replace(background=parsed.background._replace(weights=listed))


def _once(source: Origin, parsed: Parsed, listed: ListedWeights) -> ListedWeights:
    """Return an edge that is listed from both ends just once. The two must agree."""
    totals: dict[tuple[int, int], int | Fraction] = {}
    for u, v, value in zip(
        listed.tails.tolist(), listed.heads.tolist(), listed.values, strict=True
    ):
        totals[u, v] = totals.get((u, v), 0) + value
    for (u, v), total in totals.items():
        if (back := totals.get((v, u), total)) != total:
            cause = f"weighs {float(total):.15g}, but {float(back):.15g} the other way"
            raise source.error(f"edge {_ends(parsed, u, v)} {cause}; make them the same")
    kept = {(u, v): total for (u, v), total in totals.items() if u < v or (v, u) not in totals}
    tails, heads = np.array([*kept], np.int32).reshape(-1, 2).T
    return ListedWeights(listed.name, tails, heads, [*kept.values()])
