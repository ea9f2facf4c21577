"""Killing a child with all that it has started, also after this process has itself been killed.

A child cannot be relied on to notice that its parent is gone, since a call into C may keep its
threads from running. So a small process, the watchdog, is told of each child through a pipe. The
pipe closes however the parent ends, and the watchdog then kills the children that are left.

The watchdog runs this file as a script, so it imports nothing of the package.
"""

import atexit
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

DETACHED: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}
"""Arguments of `Popen` that keep Ctrl-C from reaching the child: one for Unix, one for Windows."""


def kill_tree(pid: int) -> None:
    """Kill a process and its descendants, and where there are process groups, those they lead.

    A group still holds a descendant whose own parent has ended.
    """
    import psutil  # type: ignore[import-untyped]

    tree = [pid]
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        if pid != os.getpid():
            root.suspend()  # so that it starts nothing once its descendants are listed
        tree += [process.pid for process in root.children(recursive=True)]
    for member in reversed(tree):
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(member, signal.SIGKILL)
        with suppress(psutil.Error):
            psutil.Process(member).kill()


class _Watchdog:
    """Starts with the first child, and again if someone has killed it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._children: set[int] = set()
        self._lock = threading.Lock()

    def guard(self, pid: int) -> None:
        with self._lock:
            self._children.add(pid)
            if self._process is None or self._process.poll() is not None:
                self._process = subprocess.Popen(
                    [sys.executable, "-I", "-S", __file__, *sys.path],
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    **DETACHED,
                )
            self._tell()

    def release(self, pid: int) -> None:
        with self._lock:
            self._children.discard(pid)
            self._tell()

    def _tell(self) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.write(f"{' '.join(map(str, self._children))}\n".encode())

    def end(self) -> None:
        process, self._process = self._process, None
        if process:
            process.communicate()

    def disown(self) -> None:
        """In a forked copy: let go of the pipe, which would otherwise stay open."""
        if self._process and self._process.stdin:
            self._process.stdin.close()
            self._process.poll()  # finds that it is no child of this copy, so nothing warns of it
        self._process, self._children, self._lock = None, set(), threading.Lock()


def _watch() -> None:
    """Each line lists the children. The last one before the pipe closes is the one to act on."""
    children: list[bytes] = []
    for line in sys.stdin.buffer:
        if line.endswith(b"\n"):
            children = line.split()
    sys.path += sys.argv[1:]
    for child in children:
        kill_tree(int(child))


if __name__ == "__main__":
    _watch()
else:
    watchdog = _Watchdog()
    atexit.register(watchdog.end)
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=watchdog.disown)
