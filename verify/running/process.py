"""A child process that calls functions, and is killed when one takes too much time or memory."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path
from typing import IO, Any, TypeVar

from unseat.election.deadline import Deadline
from unseat.verify.running.watchdog import DETACHED, kill_tree, watchdog

_T = TypeVar("_T")
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
POLL_SECONDS = 0.1
"""How often a wait looks at the child's memory, and at whether the user has interrupted."""
LEAK_SECONDS = 1.0
"""How often memory is looked at while the calls are quick."""
MEGABYTE = 2**20
USUAL_MEGABYTES = 4096
"""What a solver gets where many run at once, if the machine has that much."""


class Hung(Exception):
    """The call did not return in time."""


class Stopped(Hung):
    """The user interrupted the call."""


class Died(Exception):
    """The process ended during the call."""


@cache
def installed_memory() -> int:
    """Return the bytes that this machine or its container has."""
    import psutil  # type: ignore[import-untyped]

    limits: list[int] = [psutil.virtual_memory().total]
    with suppress(ValueError, OSError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limits)


def fair_megabytes(workers: int) -> int:
    """Return the megabytes that leave half of the memory free when each worker has a hog."""
    return min(USUAL_MEGABYTES, max(installed_memory() // (2 * workers * MEGABYTE), 512))


def _megabytes_used(pid: int) -> int:
    """Add up the resident memory of a process and of all that it has started.

    A limit on address space would be simpler, but Java and Go reserve far more than they use.
    """
    import psutil

    used = 0
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                used += process.memory_info().rss
    return used // MEGABYTE


class ChildProcess:
    """Starts on first use, and again after each failure. It never outlives its parent."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[tuple[bool, Any] | None] = queue.SimpleQueue()
        self._next_look = time.monotonic()

    @property
    def running(self) -> bool:
        return self._process is not None

    def call(
        self,
        function: Callable[..., _T],
        *args: Any,
        patience: float = inf,
        megabytes: int | None = None,
    ) -> _T:
        """Return `function(*args)` from the child, or raise what it raised."""
        (value,) = self.calls(function, [args], patience, megabytes)
        return value

    def calls(
        self,
        function: Callable[..., _T],
        arguments: Sequence[tuple[Any, ...]],
        patience: float,
        megabytes: int | None,
    ) -> Iterator[_T]:
        """Send several calls at once, and yield each value as it comes. Each gets `patience`."""
        process, unanswered = self._process or self._start(), len(arguments)
        assert process.stdin
        try:
            request = pickle.dumps((function, arguments))
            with suppress(OSError):  # it has ended, which the wait finds out
                process.stdin.write(request)
                process.stdin.flush()
            while unanswered:
                reply = self._wait(process.pid, Deadline(patience), megabytes)
                if reply is None:
                    self.close()
                    raise Died(f"its process ended with status {process.returncode}")
                unanswered -= 1
                returned, value = reply
                if not returned:
                    raise value
                yield value
        finally:
            if unanswered:
                self.close()

    def _wait(self, pid: int, deadline: Deadline, megabytes: int | None) -> tuple[bool, Any] | None:
        slow = False
        while True:
            due = self._next_look + (0 if slow else LEAK_SECONDS)
            if megabytes and (start := time.monotonic()) >= due:
                spent = time.thread_time()
                if _megabytes_used(pid) > megabytes:
                    raise Died(f"out of memory: it was killed for using over {megabytes:,} MB")
                # A look lists every process, so on a crowded machine it is made less often.
                self._next_look = start + min(20 * (time.thread_time() - spent), LEAK_SECONDS)
            try:
                return self._replies.get(timeout=min(POLL_SECONDS, deadline.remaining))
            except queue.Empty:
                if deadline.expired:
                    raise (Stopped if deadline.interrupted else Hung) from None
                slow = True

    def close(self) -> None:
        process, self._process = self._process, None
        if process is None:
            return
        kill_tree(process.pid)
        watchdog.release(process.pid)
        process.wait()
        with suppress(OSError):
            assert process.stdin
            process.stdin.close()

    def _start(self) -> subprocess.Popen[bytes]:
        command = [sys.executable, "-c", _START, *sys.path]
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
        pipe = subprocess.PIPE
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, **DETACHED)
        self._process = process
        watchdog.guard(process.pid)
        self._replies = queue.SimpleQueue()
        replies = self._replies

        def listen(stream: IO[bytes]) -> None:
            with stream, suppress(Exception):
                while True:
                    replies.put(pickle.load(stream))
            replies.put(None)

        threading.Thread(target=listen, args=(process.stdout,), daemon=True).start()
        return process


def serve() -> None:
    """Answer calls. What the functions print goes to standard error, away from the pipe."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sys.set_int_max_str_digits(0)  # the parent has already refused numbers that are too long
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            function, arguments = pickle.load(requests)
            for args in arguments:
                try:
                    reply = pickle.dumps((True, function(*args)))
                except Exception as error:
                    reply = pickle.dumps((False, error))
                replies.write(reply)
                replies.flush()
    kill_tree(os.getpid())
