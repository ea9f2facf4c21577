"""Running chosen tests in a forked process, which has the libraries but not yet the project."""

import atexit
import json
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import pytest

from .checkout import Checkout

_LIBRARIES = (
    "flint highspy hypothesis.strategies matplotlib.figure matplotlib.backends.backend_svg "
    "networkx numpy openpyxl ortools.sat.python.cp_model pandas pulp rich.table typer"
)
MOST_BYTES = 4 << 30


class Trial(NamedTuple):
    outcome: str
    """`passed`, `failed`, `hung` or `capped`."""
    test: str
    """The last test that was started."""
    passed: int
    cpu: float


class Usage(NamedTuple):
    cpu: float
    bytes: int


def import_libraries() -> None:
    for name in _LIBRARIES.split():
        import_module(name)


def forked(checkout: Checkout, work: Callable[[], object]) -> psutil.Process:
    if pid := os.fork():
        return psutil.Process(pid)
    try:
        os.setsid()
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        os.chdir(checkout.tree)
        output = os.open(checkout.folder / "pytest.log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
        os.dup2(output, 1)
        os.dup2(output, 2)
        work()
        atexit._run_exitfuncs()
    finally:
        os._exit(0)


def run_pytest(words: list[str], plugin: object) -> int:
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    return pytest.main(["-q", "--tb=line", "-p", "no:cacheprovider", *words], [plugin])


def usage(process: psutil.Process) -> Usage:
    """Add up the time of a process and its descendants, alive or not, and find the largest."""
    cpu, largest = 0.0, 0
    for each in _family(process):
        with suppress(psutil.Error):
            cpu += sum(each.cpu_times()[:4])
            largest = max(largest, each.memory_info().rss)
    return Usage(cpu, largest)


def try_tests(checkout: Checkout, tests: dict[str, Any], cap: float) -> Trial:
    """Run tests in order until one fails or hangs, or until `cap` CPU seconds are used.

    A test hangs if it takes ten times its usual CPU time and 5 s more, or `MOST_BYTES`, or if it
    idles for a minute longer than it usually runs.
    """
    progress = checkout.folder / "progress.json"
    _note(progress, "running", "", 0)
    process = forked(checkout, lambda: _in_batches(list(tests), progress))
    current, cpu, cpu_before, last_busy = "", 0.0, 0.0, (time.monotonic(), 0.0)
    while True:
        time.sleep(0.25)
        ended = process.status() == psutil.STATUS_ZOMBIE
        outcome, test, passed = json.loads(progress.read_text())
        used = usage(process)
        cpu = max(cpu, used.cpu)
        if test != current:
            current, cpu_before = test, cpu
        if cpu > last_busy[1] + 1:
            last_busy = time.monotonic(), cpu
        usual = tests.get(test, {"cpu": 1, "wall": 60})
        if outcome != "running":
            break
        if ended:
            outcome = "failed"
        elif (
            cpu - cpu_before > 10 * usual["cpu"] + 5
            or time.monotonic() - last_busy[0] > usual["wall"] + 60
            or used.bytes > MOST_BYTES
        ):
            outcome = "hung"
        elif cpu_before > cap:  # a test that has begun may finish
            outcome = "capped"
        if outcome != "running":
            break
    for each in _family(process):
        with suppress(psutil.Error):
            each.kill()
    process.wait()
    return Trial(outcome, test, passed, cpu)


def _family(process: psutil.Process) -> list[psutil.Process]:
    return [process, *process.children(recursive=True)]


def _note(progress: Path, outcome: str, test: str, passed: int) -> None:
    progress.with_suffix(".new").write_text(json.dumps([outcome, test, passed]))
    progress.with_suffix(".new").replace(progress)


def _in_batches(tests: list[str], progress: Path) -> None:
    """Most mutants fail one of the first few tests, so collect few files at first."""
    done = 0
    while batch := tests[done : 8 * done + 3]:
        chooser = _Chooser(batch, done, progress)
        files = dict.fromkeys(test.partition("::")[0] for test in batch)
        if run_pytest(["-x", *files], chooser) not in (0, pytest.ExitCode.NO_TESTS_COLLECTED):
            _note(progress, "failed", chooser.current, done)
            return
        done += len(batch)
    _note(progress, "passed", "", done)


class _Chooser:
    """A plug-in for pytest that runs the given tests in their order, and notes each start."""

    def __init__(self, tests: list[str], before: int, progress: Path) -> None:
        self._number = {test: number for number, test in enumerate(tests, before)}
        self._progress = progress
        self.current = ""

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        chosen = (item for item in items if item.nodeid in self._number)
        items[:] = sorted(chosen, key=lambda item: self._number[item.nodeid])

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.current = nodeid
        _note(self._progress, "running", nodeid, self._number[nodeid])
