"""Showing an interval as it narrows, and turning Ctrl-C into "stop, and say what is proven"."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from shutil import get_terminal_size

from unseat.cli.output import LOG_SECONDS, note
from unseat.election.progress import Watch, watching
from unseat.report.render.text import interval, plain

TICK_SECONDS = 0.25
QUIET_SECONDS = 1.0
"""An answer that comes sooner than this is not preceded by any progress."""
GRACE_SECONDS = 5.0
"""How long a solver has, after Ctrl-C, to return what it has proven."""
FOLLOW_UP_SECONDS = 1.0
"""What the questions after the main one may take beyond the time limit, all together."""


class _Ticker(threading.Thread):
    """Keeps one line up to date on a terminal, or adds a line to a log now and then."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.watch = Watch(self._tell)
        self.latest = ""
        self.stopped_at = 0.0
        self.finished = threading.Event()

    def _tell(self, subject: str, lower: int, upper: int | None) -> None:
        stage = f"{self.watch.stage}: " if self.watch.stage else ""
        self.latest = f"{stage}{subject}: {interval(lower, upper)}"

    def run(self) -> None:
        start, due, drawn = time.monotonic(), QUIET_SECONDS, False
        while not self.finished.wait(TICK_SECONDS):
            now = time.monotonic()
            if self.watch.stopped and now - self.stopped_at > GRACE_SECONDS:
                signal.raise_signal(signal.SIGINT)
                break
            if now - start < due:
                continue
            line = f"{now - start:.0f} s, {self.latest or 'working'} (Ctrl-C prints what is proven)"
            if sys.stderr.isatty():
                width, drawn = get_terminal_size().columns - 1, True
                print(f"\r{plain(line)[:width]}\x1b[K", end="", file=sys.stderr, flush=True)
            else:
                note(line)
                due = now - start + LOG_SECONDS
        if drawn:
            clear_progress()


def clear_progress() -> None:
    """Wipe the line of progress from a terminal, before something else is printed."""
    if sys.stderr.isatty():
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)


@contextmanager
def watched(time_limit: float = inf) -> Iterator[Watch]:
    """Run solvers in this block. The first Ctrl-C ends their time, and a second the command.

    That goes on after the block, so that a first Ctrl-C does not cut the output short. The
    command's runner puts Python's own handler back. Follow-up questions share `time_limit`.
    """
    ticker = _Ticker()
    ticker.watch.end = time.monotonic() + time_limit + FOLLOW_UP_SECONDS

    def stop(*_: object) -> None:
        if ticker.watch.stopped:
            raise KeyboardInterrupt
        ticker.stopped_at, ticker.watch.stopped = time.monotonic(), True

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, stop)
    ticker.start()
    try:
        with watching(ticker.watch):
            yield ticker.watch
    except KeyboardInterrupt:
        note(f"stopped at {ticker.latest}" if ticker.latest else "stopped before any proof")
        raise
    finally:
        ticker.finished.set()
        ticker.join()
    if ticker.watch.stopped:
        note("interrupted: what follows is what had been proven by then")


def status(watch: Watch, failed: bool = False) -> int:
    """Return a command's exit status."""
    return 1 if failed else 130 if watch.stopped else 0
