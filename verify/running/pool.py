"""Keeping idle child processes, since starting one costs more than a hundred small answers.

A process that holds a user's code is used again only if none of that code's files has changed, and
the working folder and the environment are the same.
"""

import atexit
import os
import sys
import sysconfig
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from math import inf
from typing import NamedTuple

from unseat.election.user_code import USER_FILES
from unseat.verify.running.process import ChildProcess, Died, Hung
from unseat.verify.running.watchdog import kill_tree

MOST_IDLE = 12
IDLE_SECONDS = 120
"""An idle process ends itself after this long, and so gives back its memory."""
_PATIENCE = 5

endings: set[Callable[[], object]] = set()
"""What this process is to call when the job that it works for has finished."""


class _Surroundings(NamedTuple):
    folder: str
    path: list[str]
    environment: dict[str, str]

    @staticmethod
    def now() -> "_Surroundings":
        return _Surroundings(os.getcwd(), list(sys.path), dict(os.environ))


class PooledProcess(ChildProcess):
    """A process for one `purpose`: the name of a plug-in, or a job that runs the shipped code."""

    def __init__(self, purpose: str, for_user: bool) -> None:
        super().__init__()
        self.purpose, self._for_user = purpose, for_user
        self.loaded: set[str] = set()
        """What its borrowers have imported in it."""
        self._born, self._surroundings = time.time_ns(), _Surroundings.now()

    def close(self) -> None:
        super().close()
        self.loaded.clear()

    def give_back(self) -> None:
        try:
            if self.running:
                self.call(_rest, IDLE_SECONDS, patience=_PATIENCE)
        except (Hung, Died):
            self.close()
        with _lock:
            if self.running:
                _idle.append(self)
            surplus, _idle[:] = _idle[:-MOST_IDLE], _idle[-MOST_IDLE:]
        for child in surplus:
            child.close()

    def wake(self) -> bool:
        """Bring the process up to date, and say whether it is as good as a new one."""
        now = _Surroundings.now()
        moved, self._surroundings = now != self._surroundings, now
        with suppress(Hung, Died, OSError):
            if not (moved and self._for_user):
                return self.call(_wake, now if moved else None, self._born, patience=_PATIENCE)
        return False


_idle: list[PooledProcess] = []
_lock = threading.Lock()


def borrow(purpose: str, for_user: bool = False) -> PooledProcess:
    with _lock:
        child = next((child for child in reversed(_idle) if child.purpose == purpose), None)
        if child:
            _idle.remove(child)
    if child and child.wake():
        return child
    if child:
        child.close()
    return PooledProcess(purpose, for_user)


@atexit.register
def close_idle() -> None:
    while _idle:
        _idle.pop().close()


if hasattr(os, "register_at_fork"):  # a forked copy must not write to its parent's pipes
    os.register_at_fork(after_in_child=_idle.clear)


def end_job() -> None:
    """End what a job has left running in this process, which stays for the next job."""
    while endings:
        endings.pop()()


class _IdleTimer(threading.Thread):
    """In a child: ends it once it has been idle for too long."""

    ends_at = inf

    def run(self) -> None:
        while time.monotonic() < self.ends_at:
            time.sleep(1)
        kill_tree(os.getpid())


_idle_timer = _IdleTimer(daemon=True)


def _rest(seconds: float) -> None:
    end_job()
    _idle_timer.ends_at = time.monotonic() + seconds
    if not _idle_timer.is_alive():
        _idle_timer.start()


def _wake(moved_to: _Surroundings | None, born: int) -> bool:
    _idle_timer.ends_at = inf
    files = _user_files(len(sys.modules))
    if moved_to:
        os.chdir(moved_to.folder)
        sys.path[:] = moved_to.path
        os.environ.clear()
        os.environ.update({"OPENBLAS_NUM_THREADS": "1", **moved_to.environment})
        return not files
    return all(max(stat.st_mtime_ns, stat.st_ctime_ns) < born for stat in map(os.stat, files))


@lru_cache(maxsize=1)
def _user_files(modules: int) -> list[str]:
    """List the files of the modules that are not installed. Their number says when to look anew."""
    libraries = ("stdlib", "platstdlib", "purelib", "platlib")
    installed = tuple(os.path.join(sysconfig.get_path(name), "") for name in libraries)
    files = (
        getattr(module, "__dict__", {}).get("__file__")
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] != "unseat" or name.startswith(USER_FILES)
    )
    return [file for file in files if isinstance(file, str) and not file.startswith(installed)]
