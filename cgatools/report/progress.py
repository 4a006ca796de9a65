"""What a command says on standard error. Every command loads this, so it imports little."""

from __future__ import annotations

import os
import sys
import threading
import time
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle

from cgatools.errors import printable

TICK = 0.1
"""Seconds between redraws. A state that ends sooner is never drawn."""


ANNOUNCED = "CGATOOLS_ANNOUNCED"
"""Set in the environment of a run's steps, since Make has given the reading's warnings once."""

_ERASE = "\r\x1b[K"


def cut(text: str, width: int) -> str:
    """Return printable text, ended with dots if it would take more than ``width`` cells."""
    used = kept = 0
    for character in text:
        used += 2 if unicodedata.east_asian_width(character) in "WF" else 1
        if used > width:
            return text[:kept] + "." * min(3, width)
        kept += used <= width - 3
    return text


def clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
    return f"{minutes}:{rest:02}" if minutes else f"{seconds:.1f}s"


class Progress:
    """Warnings, the state of a running search, and a closing summary. Any thread may call it."""

    def __init__(self, tool: str, quiet: bool) -> None:
        self._tool = tool
        self._quiet = quiet
        self._live = not quiet and os.isatty(2) and os.environ.get("TERM") != "dumb"
        self._began = time.monotonic()
        self._lock = threading.RLock()
        self._ticking = False
        self._state: str | None = None
        self._drawn = False
        self.opening: str | None = None
        """A line that waits for the first output, so that bad input gets its one line alone."""

    def update(self, state: str) -> None:
        """Show how the search stands, on a terminal only. It is cheap enough to call often."""
        if self._live:
            with self._lock:
                self._state = state
                if not self._ticking:
                    self._ticking = True
                    threading.Thread(target=self._tick, daemon=True).start()

    def warn(self, message: str, details: Sequence[str] = ()) -> None:
        """Say something that ``--quiet`` must not hide."""
        with self._lock:
            self._erase()
            sys.stderr.write(f"{self._tool}: {printable(message)}\n")
            sys.stderr.writelines(f"  {printable(line)}\n" for line in details)
            sys.stderr.flush()

    def summary(self, message: str) -> None:
        self.open()
        if not self._quiet:
            self.warn(message)

    def open(self) -> None:
        opening, self.opening = self.opening, None
        if opening is not None:
            self.summary(opening)

    def close(self) -> None:
        """Take the live line away until the next update."""
        with self._lock:
            self._state = None
            self._erase()

    def _erase(self) -> None:
        if self._drawn:
            self._drawn = False
            os.write(2, _ERASE.encode())

    def _tick(self) -> None:
        encoding = sys.stderr.encoding
        for frame in cycle("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏" if encoding.startswith("utf") else "|/-\\"):
            time.sleep(TICK)
            with self._lock, suppress(OSError):
                if self._state is not None and _in_foreground():
                    self._drawn = True
                    os.write(2, self._line(frame, self._state).encode(encoding, "replace"))

    def _line(self, frame: str, state: str) -> str:
        width = os.get_terminal_size(2).columns or 80
        text = f"{self._tool} {clock(time.monotonic() - self._began)}  {printable(state)}"
        if not os.environ.get("NO_COLOR"):
            frame = f"\x1b[36m{frame}\x1b[0m"
        # The cursor waits at the margin, so that records on the same terminal start there too.
        return f"{_ERASE}{frame} {cut(text, width - 3)}\r"


def _in_foreground() -> bool:
    """Return False for a job in the background, which would draw over the shell's prompt."""
    try:
        return os.tcgetpgrp(2) == os.getpgrp()
    except OSError:  # It is not our controlling terminal.
        return True
