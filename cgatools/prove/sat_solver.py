"""Runs CaDiCaL in a child process, as it holds the interpreter's lock and cannot be interrupted."""

from __future__ import annotations

import os
import select
import subprocess
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from importlib.util import find_spec

from cgatools.arrays import Ints
from cgatools.budget import MILLISECOND, Budget
from cgatools.prove import sat_child
from cgatools.prove.sat_child import HEADER, SOLVE

MEMORY = 2300 * 2**20
SLICE = 40 * MILLISECOND
FEWEST_CONFLICTS = 50
START_WORK = 15 * MILLISECOND
WORK_PER_CLAUSE = 400
WORK_PER_CONFLICT = 10_000
WORK_PER_PROPAGATION = 100
LONG_CLAUSE_FACTOR = 3
"""A propagation costs so much more where most clauses are long, as in the order encoding."""
POLL_MILLISECONDS = 5
PIPE_BYTES = 2**20


class Stopped(Exception):
    """The budget or the solver's memory ran out."""


def solve(
    blocks: Iterable[Ints], seed: int, budget: Budget, proof: Callable[[bytes], None] | None
) -> list[int] | None:
    """Return the true variables of a model, or None once ``proof`` has had a whole refutation."""
    with ExitStack() as stack:
        child = _Child(stack, seed, budget, proof)
        pay(budget, START_WORK)
        clauses = long_clauses = 0
        for block in blocks:
            clauses += len(block)
            long_clauses += len(block) * (block.shape[1] > 3)
            child.send(HEADER.pack(block.shape[1], len(block)) + block.tobytes())
            pay(budget, WORK_PER_CLAUSE * len(block))
        # A larger formula has longer watch lists and misses the cache more often.
        per_propagation = WORK_PER_PROPAGATION + min(400, clauses // 10_000)
        if 2 * long_clauses > clauses:
            per_propagation *= LONG_CLAUSE_FACTOR
        allowed, paid = 4 * FEWEST_CONFLICTS, 0
        while True:
            child.send(HEADER.pack(SOLVE, allowed))
            status, conflicts, propagations, *true_variables = map(int, child.receive().split())
            work = WORK_PER_CONFLICT * conflicts + per_propagation * propagations - paid
            if status:
                break
            pay(budget, work)
            paid += work
            allowed = max(FEWEST_CONFLICTS, min(2 * allowed, allowed * SLICE // max(1, work)))
        if status < 0 and proof is not None:
            child.finish()
    budget.spend(work)
    return true_variables if status > 0 else None


def pay(budget: Budget, work: int) -> None:
    if not budget.spend(work):
        raise Stopped


class _Child:
    """The process and its pipes, which last as long as ``stack``.

    The proof comes through a pipe because CaDiCaL would not notice a failed write to a file.
    """

    def __init__(
        self, stack: ExitStack, seed: int, budget: Budget, proof: Callable[[bytes], None] | None
    ) -> None:
        self._budget, self._proof = budget, proof
        # Both ends stay open here, so a dead child cannot cause a SIGPIPE.
        requests, self._requests = _pipe(stack)
        self._lemmas, lemmas = _pipe(stack)
        os.set_blocking(self._requests, False)
        os.set_blocking(self._lemmas, False)
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):
                fcntl.fcntl(lemmas, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        arguments = _library_folder(), seed % 2**30, MEMORY, lemmas if proof else -1
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-B", sat_child.__file__, *map(str, arguments)],
            stdin=requests,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            pass_fds=[lemmas],
            start_new_session=True,  # Out of reach of the terminal's Ctrl-C.
        )
        stack.enter_context(self._process)
        stack.callback(self._process.kill)
        assert self._process.stdout is not None
        self._answers = self._process.stdout.fileno()

    def send(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            if self._answers in self._wait(writing=True):
                raise self._failure()
            with suppress(BlockingIOError):
                rest = rest[os.write(self._requests, rest) :]

    def receive(self) -> bytes:
        line = bytearray()
        while not line.endswith(b"\n"):
            self._wait()
            if not (more := os.read(self._answers, PIPE_BYTES)):
                raise self._failure()
            line += more
        return bytes(line)

    def finish(self) -> None:
        """Take the end of the proof, which the child writes as it leaves."""
        while self._process.poll() is None:
            self._wait()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(POLL_MILLISECONDS / 1000)
        if self._process.returncode:
            raise self._failure()
        self._drain()

    def _wait(self, writing: bool = False) -> list[int]:
        """Return the pipes that are ready. Waiting on the proof too would wake us for each line."""
        poller = select.poll()
        poller.register(self._answers, select.POLLIN)
        if writing:
            poller.register(self._requests, select.POLLOUT)
        while not self._budget.halted:
            ready = poller.poll(POLL_MILLISECONDS)
            self._drain()
            if ready:
                return [descriptor for descriptor, _ in ready]
        raise Stopped

    def _drain(self) -> None:
        if self._proof is not None:
            with suppress(BlockingIOError):
                self._proof(os.read(self._lemmas, PIPE_BYTES))

    def _failure(self) -> Exception:
        complaint = self._process.communicate()[1].decode(errors="replace").strip()
        if self._process.returncode < 0 or "MemoryError" in complaint:
            return Stopped()
        cause = complaint.rpartition("\n")[2]
        return RuntimeError(f"python-sat's CaDiCaL could not be run: {cause}")


def _pipe(stack: ExitStack) -> tuple[int, int]:
    ends = os.pipe()
    for end in ends:
        stack.callback(os.close, end)
    return ends


def _library_folder() -> str:
    spec = find_spec("pysolvers")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("python-sat is not installed", name="pysolvers")
    return os.path.dirname(spec.origin)
