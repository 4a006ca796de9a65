"""Input that can be read in more than one way. Each way is tried before it is offered."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any, NamedTuple, TypeVar

from cgatools.errors import InputError
from cgatools.formats.hints import Hints
from cgatools.formats.source import Origin, Parsed, sizes_of

MOST_OFFERED = 3
MOST_TRIED = 6
"""Of the readings under one answer. Some of them fail, and some give the same graph."""
TRIAL_PAIRS = 5_000_000
"""A reading with more clashes is offered unseen: the wrong way round, they can be very many."""

S = TypeVar("S", bound=Origin)


class Question(NamedTuple):
    """What is in doubt, and for each answer, likeliest first, the options that give it."""

    cause: str
    line: int | None
    answers: Sequence[dict[str, Any]]


class Trial(NamedTuple):
    """The input under some options, and its graph. That is None if it has very many edges."""

    source: Origin
    parsed: Parsed | None

    @property
    def outcome(self) -> str:
        if self.parsed is None:
            return "very many edges"
        return (self.parsed.told or "").partition(": ")[2] or sizes_of(self.parsed.graph)


def settle(source: S, attempt: Callable[[S], Parsed | Question]) -> Parsed:
    """Return the one graph that the input can mean, or refuse with the options for each."""
    first = source.trial(source.hints)
    if isinstance(found := attempt(first), Parsed):
        source.remarks = first.remarks
        return found
    failures: list[InputError] = []
    trials = _tried(source, first.hints, attempt, found, failures)
    if failures and not trials:
        raise failures[0]
    distinct: dict[object, Trial] = {}
    for trial in trials:
        distinct.setdefault(trial.parsed.graph.digest if trial.parsed else id(trial), trial)
    if len(trials) > 1 and len(distinct) == 1 and trials[0].parsed:
        source.remarks = trials[0].source.remarks
        return trials[0].parsed
    # Nobody asks for the colors of a graph that has no edge.
    ranked = sorted(distinct.values(), key=lambda t: bool(t.parsed and not t.parsed.graph.m))
    offers = [f"{source.hints.spell(t.source.hints)}  [{t.outcome}]" for t in ranked]
    offers = [offer for offer in offers if offer.isprintable()][:MOST_OFFERED]
    raise InputError(found.cause + " Give:" * bool(offers), first.file, found.line, offers)


def _tried(
    source: S,
    hints: Hints,
    attempt: Callable[[S], Parsed | Question],
    question: Question,
    failures: list[InputError],
) -> list[Trial]:
    """Return the graphs that the answers lead to: the likeliest of each, then the next of each."""

    def under(answer: Hints) -> Iterator[Trial]:
        trial = source.trial(answer)
        trial.most_pairs = TRIAL_PAIRS
        try:
            found = attempt(trial)
        except OverflowError:
            yield Trial(trial, None)
        except InputError as error:
            failures.append(error)
        else:
            if isinstance(found, Parsed):
                yield Trial(trial, found)
            else:
                yield from _tried(source, trial.hints, attempt, found, failures)

    answers = dict.fromkeys(hints._replace(**answer) for answer in question.answers)
    branches = [under(answer) for answer in answers if answer != hints]
    in_turn = (trial for rank in zip_longest(*branches) for trial in rank if trial)
    return list(islice(in_turn, MOST_TRIED))
