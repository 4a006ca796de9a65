"""Reads files of records."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cgatools.errors import InputError, excerpt
from cgatools.formats import decoding
from cgatools.problem.problem import Problem
from cgatools.records.decode import Decoder
from cgatools.records.fields import Json, Malformed
from cgatools.records.header import check_header, has_other_cost
from cgatools.records.types import Coloring, Located


class Line(NamedTuple):
    """A JSON object, and where it was read."""

    fields: Json
    file: str
    number: int


def _text(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:  # A wrong guess does no harm: the graph will not have that name.
        return line.decode("cp1252", "replace")


def read_objects(path: str) -> Iterator[Line]:
    """Yield each JSON object in a file (``-`` is standard input), its file and its line."""
    file = decoding.label_of(path)
    data = decoding.to_utf8(decoding.join(b"", decoding.read_blocks(path), file), file)
    for number, line in enumerate(decoding.unix_lines(data).split(b"\n"), 1):
        if not line.strip():
            continue
        try:
            fields = json.loads(_text(line))
        except (ValueError, RecursionError):
            cause = "is cut off or damaged" if line.startswith(b"{") else "is not a JSON record"
            found = excerpt(line.decode(errors="replace"))
            raise InputError(f"this line {cause}: {found}", file, number) from None
        if not isinstance(fields, dict):
            raise InputError(f"expected a JSON object, found {excerpt(fields)}", file, number)
        yield Line(fields, file, number)


def as_start(problem: Problem, classes: list[list[int]], file: str) -> Located:
    """Return the user's own coloring as a record. It claims nothing, and is on no one line."""
    k = problem.minimized.k if problem.minimized else 0
    classes = classes + [[] for _ in range(k - len(classes))]
    conflicts = problem.conflicts(classes)
    coloring = Coloring(len(classes), conflicts, classes, "user", problem.cost(classes))
    return Located(coloring, file, 0, is_start=True)


def read_records(problem: Problem, paths: Sequence[str]) -> list[Located]:
    return decode_lines(problem, (line for path in paths for line in read_objects(path)))


def decode_lines(problem: Problem, lines: Iterable[Line]) -> list[Located]:
    """Return the records of known types, refusing those of another graph or other rules.

    Of records that were made for another cost, only the colorings are kept, as starts.
    """
    decoder, records, header, foreign = Decoder(problem), [], None, None
    weights = problem.background.weights
    for fields, file, line in lines:
        try:
            if fields.get("type") == "graph":
                if fields != header:
                    check_header(header := fields, problem)
                foreign = (
                    file
                    if has_other_cost(fields, problem, weights.name if weights else None)
                    else None
                )
            elif file != foreign:
                record = decoder.record(fields)
                records += [Located(record, file, line)] if record else []
            elif fields.get("type") in ("coloring", "result") and fields.get("classes"):
                start: Json = {key: fields[key] for key in ("classes", "source") if key in fields}
                record = decoder.record(dict(start, type="coloring"))
                records += [Located(record, file, line, is_start=True)] if record else []
        except Malformed as error:
            raise InputError(str(error), file, line) from None
    return records
