"""What surrounds every command: its input, its output, signals and errors."""

from __future__ import annotations

import gc
import math
import os
import signal
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import cached_property
from types import FrameType
from typing import BinaryIO, NoReturn

from cgatools.arrays import collector_paused
from cgatools.budget import SECOND, Budget
from cgatools.cli import STARTED, USUAL_THRESHOLDS
from cgatools.cli.inputs import Misuse, first_header, hints_of, problem_of, read_as_recorded
from cgatools.cli.options import Parser
from cgatools.errors import InputError
from cgatools.formats.read import GraphFile, read_graph, read_graphs
from cgatools.formats.timetable import is_timetable, read_timetable
from cgatools.problem.problem import Problem
from cgatools.records.encode import encode, to_line
from cgatools.records.fields import Json
from cgatools.records.files import replacing
from cgatools.records.header import encode_header
from cgatools.records.read import Line, as_start, decode_lines, read_objects
from cgatools.records.standing import Standing
from cgatools.records.types import Coloring, Located, Record, Result
from cgatools.report.culprits import result_of
from cgatools.report.progress import ANNOUNCED, Progress

CLOSING_WRITES, CLOSING_SECONDS = 3, 0.5
"""Once a search ends, its last coloring is checked and written, and then the result. That takes as
long as so many writes of a coloring. What exceeds these seconds is kept back from a time limit."""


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
        self._deadline = math.inf
        self._opened = False

    @property
    def timed(self) -> bool:
        """Whether the clock ends the search. Counted work must repeat on any number of threads."""
        return self.options.time_limit is not None and self.options.effort is None

    @cached_property
    def lines(self) -> list[Line]:
        """The JSON in the named files, or for a filter with none on stdin.

        It is read before the graph, since it may say how to read that.
        """
        files = getattr(self.options, "files", []) or ["-"] * self.parser.is_filter
        if self.options.graph == "-" and "-" in files:
            self.parser.error("the graph and the records cannot both come from stdin")
        if self.options.graph != "-":
            os.stat(self.options.graph)  # A wrong name should not wait for the command before.
        records = [path for path in files if path not in self.timetables]
        return [line for path in records for line in read_objects(path)]

    @cached_property
    def timetables(self) -> list[str]:
        """The named files that are tables of ``vertex,color``. They are read after the graph."""
        return [*filter(is_timetable, getattr(self.options, "files", []))]

    @cached_property
    def graph_file(self) -> GraphFile:
        """The graph, with the problem that is asked of it."""
        loaded = read_as_recorded(self.options, first_header(self.lines), self._note)
        return self._stated(loaded or read_graph(self.options.graph, **hints_of(self.options)))

    def graphs(self) -> Iterator[GraphFile]:
        """Make each graph in the file the current one in turn, with its own ``graph`` record."""
        if self.lines or self.timetables:  # Records are of one graph.
            yield self.graph_file
            return
        for number, loaded in enumerate(read_graphs(self.options.graph, **hints_of(self.options))):
            self.graph_file, self._opened = self._stated(loaded, first=not number), False
            yield self.graph_file

    def _stated(self, loaded: GraphFile, first: bool = True) -> GraphFile:
        """Return the graph under its rules, and say what there is to know of both."""
        for remark in loaded.remarks:
            (self._warn if remark.doubt else self._note)(f"warning: {remark.placed(loaded.file)}")
        if first:
            self.progress.opening = loaded.reading
        said: list[tuple[Callable[[str], None], str]] = []
        try:
            problem = problem_of(
                loaded,
                self.options,
                first_header(self.lines),
                lambda note: said.append((self._note, note)),
                lambda warning: said.append((self._warn, f"warning: {warning}")),
                lambda alert: said.append((self.progress.warn, f"warning: {alert}")),
            )
        except Misuse as fault:
            self.parser.error(str(fault))
        if self.options.colors and not (problem.minimized or self.parser.has_own_colors):
            self.parser.error("-k is for --minimize")
        problem.constraints  # noqa: B018  (Rules that cannot be used fail here, before any output.)
        for say, message in said if first else ():
            say(message)
        return loaded._replace(problem=problem)

    def _note(self, message: str) -> None:
        if not os.environ.get(ANNOUNCED):
            self.progress.summary(message)

    def _warn(self, message: str) -> None:
        if not os.environ.get(ANNOUNCED):
            self.progress.warn(message)

    @property
    def header(self) -> Json:
        """The ``graph`` record."""
        loaded = self.graph_file
        warnings = [remark.placed(None) for remark in loaded.remarks]
        return encode_header(loaded.problem, loaded.name, loaded.reading, warnings, loaded.hints)

    @property
    def problem(self) -> Problem:
        return self.graph_file.problem

    def records(self) -> list[Located]:
        records = decode_lines(self.problem, self.lines)
        for path in self.timetables:
            classes, warnings = read_timetable(path, self.problem, self.graph_file.hints)
            records.append(as_start(self.problem, classes, path))
            for warning in warnings:
                self._warn(f"warning: {warning}")
        return records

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
        self._deadline = time.monotonic() + seconds if limit is None else STARTED + limit
        self._budget = Budget(work * SECOND, self._deadline)
        return self._budget

    def finish(self) -> None:
        """Say that all is written, so that a signal may end the process at once."""
        self._budget = None

    def result(self, standing: Standing, k: int | None = None) -> Result:
        return result_of(self.problem, standing, k)

    def write(self, *records: Record) -> None:
        self.write_all(records)

    @collector_paused()
    def write_all(self, records: Iterable[Record]) -> None:
        """Write records, after the ``graph`` record if they are the first."""
        if not self._opened:
            self._opened = True
            self.output.write(to_line(self.header).encode())
        for record in records:
            began = time.thread_time()
            self.output.write(to_line(encode(record, self.problem)).encode())
            if isinstance(record, Coloring):
                self._keep_back(CLOSING_WRITES * (time.thread_time() - began) - CLOSING_SECONDS)
        self.output.flush()
        self.progress.open()

    def _keep_back(self, seconds: float) -> None:
        if (budget := self._budget) is not None:
            budget.deadline = min(budget.deadline, self._deadline - seconds)

    def on_signal(self, number: int, _frame: FrameType | None) -> None:
        self.signal = number
        if self._budget is None:
            raise Interrupted
        self._budget.cancel()


def run(parser: Parser, command: Callable[[Session], None]) -> NoReturn:
    """Run a command, and end the process as the outcome requires."""
    gc.freeze()
    gc.set_threshold(*USUAL_THRESHOLDS)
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
