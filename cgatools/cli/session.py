"""What surrounds every command: its input, its output, signals and errors."""

from __future__ import annotations

import math
import os
import signal
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property
from types import FrameType
from typing import Any, BinaryIO, NoReturn

from cgatools.budget import SECOND, Budget
from cgatools.cli import STARTED
from cgatools.cli.options import RULES, Parser
from cgatools.errors import InputError
from cgatools.formats.hints import OPTIONS, Hints
from cgatools.formats.read import GraphFile, read_graph, read_graphs
from cgatools.graph.graph import Graph
from cgatools.records.encode import Json, encode, encode_graph, to_line
from cgatools.records.files import replacing
from cgatools.records.read import read_records
from cgatools.records.standing import Standing
from cgatools.records.types import Located, Record, Result
from cgatools.report.progress import ANNOUNCED, Progress


class Interrupted(BaseException):
    """A signal arrived when there was nothing worth finishing."""


class Session:
    """One run of a command."""

    def __init__(self, parser: Parser, options: Namespace, cleanup: ExitStack) -> None:
        self.parser = parser
        self.options = options
        self.progress = Progress(parser.prog, options.quiet)
        self.signal: int | None = None
        self._cleanup = cleanup
        self._budget: Budget | None = None
        self._opened = False

    @property
    def hints(self) -> dict[str, Any]:
        """The options that say how to read a graph, as keywords for ``read_graph``."""
        return {name: getattr(self.options, name) for name in OPTIONS}

    @property
    def timed(self) -> bool:
        """Whether the clock ends the search. Counted work must repeat on any number of threads."""
        return self.options.time_limit is not None and self.options.effort is None

    @cached_property
    def graph_file(self) -> GraphFile:
        return self._announce(read_graph(self.options.graph, **self.hints))

    def graphs(self) -> Iterator[GraphFile]:
        """Make each graph in the file the current one in turn, with its own ``graph`` record."""
        for number, loaded in enumerate(read_graphs(self.options.graph, **self.hints)):
            self.graph_file, self._opened = self._announce(loaded, first=not number), False
            yield loaded

    def _announce(self, loaded: GraphFile, first: bool = True) -> GraphFile:
        for remark in () if os.environ.get(ANNOUNCED) else loaded.remarks:
            say = self.progress.warn if remark.doubt else self.progress.summary
            say(f"warning: {remark.placed(loaded.file)}")
        if first:
            self.progress.opening = loaded.reading
        if any(getattr(self.options, name) for name in RULES) or loaded.graph.rules:
            return self._under_rules(loaded, first)
        return loaded

    def _under_rules(self, loaded: GraphFile, first: bool) -> GraphFile:
        from cgatools.formats.rules import RuleTables, Stated, under

        options = self.options
        hints = Hints(encoding=options.encoding, missing=options.missing)
        tables = RuleTables(loaded.graph, options.palette, hints)
        stated = Stated(
            tables.preset(options.preset or ()),
            tables.lists(options.allowed or (), "allowed"),
            tables.lists(options.forbidden or (), "forbidden"),
            tables.sizes(options.sizes or ()),
            options.capacity,
            options.balance,
            tables.palette,
        )
        if options.sizes and not (options.capacity or options.balance):
            tables.warnings.append("--sizes binds nothing without --capacity or --balance")
        for warning in tables.warnings if first and not os.environ.get(ANNOUNCED) else ():
            self.progress.warn(f"warning: {warning}")
        return loaded._replace(graph=under(loaded.graph, stated))

    @property
    def header(self) -> Json:
        """The ``graph`` record."""
        loaded = self.graph_file
        warnings = [remark.placed(None) for remark in loaded.remarks]
        return encode_graph(loaded.graph, loaded.name, loaded.reading, warnings)

    @property
    def graph(self) -> Graph:
        return self.graph_file.graph

    def records(self, *, filter: bool) -> list[Located]:
        """Return the records in the named files. A filter with none named reads stdin."""
        files = self.options.files or (["-"] if filter else [])
        if self.options.graph == "-" and "-" in files:
            self.parser.error("the graph and the records cannot both come from stdin")
        return read_records(self.graph, files)

    @cached_property
    def output(self) -> BinaryIO:
        if self.options.output in (None, "-"):
            # Take standard output for the records alone: HiGHS may print there unasked.
            records = os.fdopen(os.dup(1), "wb")
            os.dup2(2, 1)
            return self._cleanup.enter_context(records)
        return self._cleanup.enter_context(replacing(self.options.output))

    def start(self, effort: float = math.inf, seconds: float = math.inf) -> Budget:
        """Return the search's budget. The arguments stand in for options that were not given.

        From here on a signal ends the search rather than the process, so the best so far is kept.
        """
        self.output.flush()  # An unwritable file should fail before the search, not after it.
        limit, asked = self.options.time_limit, getattr(self.options, "effort", None)
        work = asked or (effort if limit is None else math.inf)
        deadline = time.monotonic() + seconds if limit is None else STARTED + limit
        self._budget = Budget(work * SECOND, deadline)
        return self._budget

    def finish(self) -> None:
        """Say that all is written, so that a signal may end the process at once."""
        self._budget = None

    def result(self, standing: Standing, k: int | None = None) -> Result:
        """Return the standing's result, with the reason if the rules cannot be kept."""
        if not standing.infeasible:
            return standing.result(k)
        from cgatools.report.culprits import why_infeasible

        return replace(standing.result(k), reason=why_infeasible(self.graph, standing.bound))

    def write(self, *records: Record) -> None:
        self.write_all(records)

    def write_all(self, records: Iterable[Record]) -> None:
        """Write records, after the ``graph`` record if they are the first."""
        if not self._opened:
            self._opened = True
            self.output.write(to_line(self.header).encode())
        for record in records:
            self.output.write(to_line(encode(record, self.graph)).encode())
        self.output.flush()
        self.progress.open()

    def on_signal(self, number: int, _frame: FrameType | None) -> None:
        self.signal = number
        if self._budget is None:
            raise Interrupted
        self._budget.cancel()


def run(parser: Parser, command: Callable[[Session], None]) -> NoReturn:
    """Run a command, and end the process as the outcome requires."""
    cleanup = ExitStack()
    session = Session(parser, parser.parse_intermixed_args(), cleanup)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, session.on_signal)
    sys.setswitchinterval(0.0005)  # Kernels on other threads wait this long for the lock.
    failure = None
    offers: Sequence[str] = ()
    try:
        with cleanup:
            command(session)
            sys.stdout.flush()
        session.progress.open()
    except Interrupted:
        pass
    except BrokenPipeError:
        session.signal = signal.SIGPIPE
    except InputError as error:
        failure, offers = error.cause, error.offers
    except OSError as error:
        failure = f"{error.filename or 'stdout'}: {error.strerror or error}"
    except MemoryError:
        failure = "out of memory"
    with suppress(OSError):
        session.progress.close()
        if failure is not None:
            session.progress.warn(failure, offers)
    if session.signal is not None:
        signal.signal(session.signal, signal.SIG_DFL)
        os.kill(os.getpid(), session.signal)
    # Not sys.exit: it would wait for a solver call that a time limit has left behind.
    os._exit(0 if failure is None else 1)
