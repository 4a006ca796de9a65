"""Shares counted work among searches in proportion to their claims, on any number of cores.

Each search has a thread, and waits for its next turn inside ``Budget.spend``. Searches may read
what they share at any time, but change it only inside ``alone()``.

Running freely, a core that comes free goes to the search that has had least for its claim. In
lockstep, turns are handed out in batches and changes wait for the end of a batch. That idles a
core now and then, and makes the outcome independent of the number of cores.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol

from cgatools.budget import MILLISECOND, Budget

TURN = 10 * MILLISECOND
"""Long enough that changing threads costs about a percent."""
BATCH = 100 * MILLISECOND
"""The turns of one batch together. Kernels stop only every 4 ms, so less would not balance."""
RAMP = 8
"""Early turns are this part of all the work so far, since most graphs fall within milliseconds."""
SIGNAL_POLL_SECONDS = 0.05
"""Python handles signals on the main thread only, so that wakes now and then."""

_current = threading.local()


class Search(Protocol):
    def claim(self) -> float:
        """Return its share of the work, relative to the others. With 0 it waits."""

    def delay(self) -> float:
        """Return the work that a search of claim 1 does before this one starts."""

    def run(self, budget: Budget) -> None: ...


class Task(Budget):
    """A scheduled search, and its budget. Spending is where it may have to wait for a turn."""

    def __init__(self, search: Search, scheduler: _Scheduler) -> None:
        super().__init__(deadline=scheduler.open.deadline, parent=scheduler.open)
        self.search, self.scheduler = search, scheduler
        self.virtual_time = search.delay()
        """Its work so far, divided by its claim. The task with the least runs next."""
        self.share = 1.0
        self.turn_began = 0
        self.turn_ends = 0.0
        self.uninterruptible = 0
        """While this is positive, its turn does not end."""
        self.go = threading.Semaphore(0)
        self.thread = threading.Thread(target=scheduler.serve, args=(self,), daemon=True)

    def _charge(self, work: int) -> None:
        super()._charge(work)
        if self.spent >= self.turn_ends and not self.uninterruptible and self._is_current():
            self.scheduler.pause(self, self.scheduler.waiting)

    def _is_current(self) -> bool:
        """Whether this thread runs the search, or one that the search has scheduled in turn."""
        task = current_task()
        while task is not None and task is not self:
            task = None if task.uninterruptible else task.scheduler.outer
        return task is self


class _Scheduler:
    def __init__(
        self, searches: Sequence[Search], cores: int, budget: Budget, lockstep: bool
    ) -> None:
        self.budget, self.open = budget, budget.part()
        self.outer = current_task()
        self.cores, self.lockstep = 1 if self.outer else cores, lockstep
        self.tasks = [Task(search, self) for search in searches]
        self.waiting = list(self.tasks)
        self.waiting_to_change: list[Task] = []
        """Those that wait for the end of the batch, to change something."""
        self.failures: list[BaseException] = []
        self.changing = threading.RLock()
        self.ended = threading.Event()
        self._batch: list[Task] = []
        self._running = 0
        self._lock = threading.Lock()

    def serve(self, task: Task) -> None:
        _current.task = task
        try:
            task.search.run(task)
        except BaseException as failure:
            self.failures.append(failure)
            self.open.cancel()
        finally:
            self._leave(task, [])

    def pause(self, task: Task, queue: list[Task]) -> None:
        self._leave(task, queue)
        task.go.acquire()

    def _leave(self, task: Task, queue: list[Task]) -> None:
        with self._lock:
            task.virtual_time += (task.spent - task.turn_began) / task.share
            queue.append(task)
            self._running -= 1
        self.dispatch()

    def dispatch(self) -> None:
        with self._lock:
            try:
                self._fill_cores()
            except BaseException as failure:  # In a claim. The searches must still be wound up.
                self.failures.append(failure)
                self.open.cancel()
                self._fill_cores()
            if not self._running:
                self.ended.set()

    def _fill_cores(self) -> None:
        while self._running < self.cores:
            if not self._batch and not (self.lockstep and self._running):
                self._batch = self._next_batch()
            if not self._batch:
                return
            task = self._batch.pop()
            task.turn_began = task.spent
            self._running += 1
            if task.thread.ident is None:
                task.thread.start()
            else:
                task.go.release()

    def _next_batch(self) -> list[Task]:
        if self.waiting_to_change:
            self.waiting_to_change.sort(key=self.tasks.index)
            return [self.waiting_to_change.pop(0)]
        if not (ready := self._ready()):
            return []
        most = BATCH if self.lockstep else TURN
        work = max(MILLISECOND, min(most, self.open.spent / RAMP, self.budget.remaining))
        first = min(ready, key=lambda task: task.virtual_time)
        batch = [first]
        first.turn_ends = first.spent + work
        if self.lockstep:
            horizon = first.virtual_time + work / sum(task.share for task in ready)
            batch = [task for task in ready if task.virtual_time < horizon]
            for task in batch:
                task.turn_ends = task.spent + (horizon - task.virtual_time) * task.share
            batch.sort(key=lambda task: task.turn_ends - task.spent)  # The longest starts first.
        for task in batch:
            self.waiting.remove(task)
        return batch

    def _ready(self) -> list[Task]:
        """Return the waiting searches that have a claim or, at the end, that must wind up."""
        self.waiting.sort(key=self.tasks.index)
        ready = []
        if not self.budget.exhausted and not self.open.halted:
            for task in self.waiting:
                if (claim := task.search.claim()) > 0:
                    task.share = claim
                    ready.append(task)
            clock = min((task.virtual_time for task in ready), default=0)
            for task in self.waiting:
                task.virtual_time = max(task.virtual_time, clock)  # Waiting earns no credit.
            if ready or self._running:
                return ready
        self.open.cancel()
        return [task for task in self.waiting if task.thread.ident is not None]


def share_work(searches: Sequence[Search], cores: int, budget: Budget, lockstep: bool) -> list[int]:
    """Run the searches until the budget ends or none has a claim. Return the work of each."""
    scheduler = _Scheduler(searches, cores, budget, lockstep)
    try:
        scheduler.dispatch()
        while not scheduler.ended.wait(SIGNAL_POLL_SECONDS):
            pass
    finally:
        scheduler.open.cancel()
        scheduler.ended.wait()
    if scheduler.failures:
        raise scheduler.failures[0]
    return [task.spent for task in scheduler.tasks]


def current_task() -> Task | None:
    return getattr(_current, "task", None)


def wait() -> None:
    """End the calling search's turn. It goes on when it has a claim, or the budget has ended."""
    if (task := current_task()) is not None:
        task.scheduler.pause(task, task.scheduler.waiting)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Keep the turn throughout. Work on several threads needs this, to repeat exactly."""
    if (task := current_task()) is None:
        yield
        return
    task.uninterruptible += 1
    try:
        yield
    finally:
        task.uninterruptible -= 1


@contextmanager
def alone() -> Iterator[None]:
    """Change what the searches share."""
    if (task := current_task()) is None:
        yield
        return
    scheduler = task.scheduler
    stepping = scheduler.lockstep and not task.uninterruptible
    if stepping:
        scheduler.pause(task, scheduler.waiting_to_change)
    with scheduler.changing, uninterrupted():
        yield
    if stepping:
        wait()
