"""No process outlives its use, also without what macOS and Windows lack."""

import os
import platform
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import unseat
from unseat.election.errors import as_typed
from unseat.verify.running import pool, process, runner
from unseat.verify.running.plugins.programs import words_of
from unseat.verify.running.runner import JobRunners, Runner

from support.processes import eventually, pids_in, survivors

GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)
posix = pytest.mark.skipif(os.name != "posix", reason="needs sh and signals")


@posix
@pytest.mark.parametrize("groups", [True, False])
def test_a_timed_out_program_ends_with_what_it_started(groups, tmp_path, monkeypatch):
    if not groups:
        monkeypatch.delattr(os, "killpg")
    pids = tmp_path / "pids"
    solver = f"exec:sh -c 'read x; sleep 99 & echo $$ $! > {pids}; echo 2; wait'"
    with Runner(60) as running:
        assert running.solve(solver, GAP).k_star == 2
        running.patience[solver] = 0.05
        assert running.solve(solver, GAP).status == "timeout"
        assert (len(pids_in(pids)), survivors(pids_in(pids))) == (2, [])


@posix
def test_a_program_that_prints_nonsense_ends_with_what_it_started(tmp_path):
    pids = tmp_path / "pids"
    with Runner(60) as running:
        solver = f"exec:sh -c 'sleep 99 & echo $! > {pids}; echo what; wait'"
        assert running.solve(solver, GAP).status == "crashed"
        assert (len(pids_in(pids)), survivors(pids_in(pids))) == (1, [])


@posix
@pytest.mark.parametrize("stop", ["SIGTERM", "SIGKILL"])
def test_a_plug_in_inside_a_call_into_c_ends_with_its_parent(stop, write, tmp_path):
    """`PyDLL` keeps the interpreter's lock, so no thread of the plug-in's process can run."""
    write(
        "stuck.py",
        "import ctypes\n"
        "def solve(instance):\n"
        "    open('started', 'w').close()\n"
        "    ctypes.PyDLL(None).sleep(99)\n",
    )
    code = "import unseat; unseat.solve([1, 0], 'borda', 1, 1, 'stuck.py:solve', 99)"
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path) as parent:
        assert eventually((tmp_path / "started").exists)
        family = [child.pid for child in psutil.Process(parent.pid).children(recursive=True)]
        parent.send_signal(getattr(signal, stop))
    assert (len(family), survivors(family)) == (2, [])  # the plug-in and the watchdog


@posix
def test_a_worker_ends_the_programs_of_a_job_that_has_gone_silent(tmp_path, monkeypatch):
    pids, job = tmp_path / "pids", JobRunners(60)
    solver = f"exec:sh -c 'echo $$ >> {pids}; while read x; do echo 2; done'"
    for _ in range(2):
        with job.runner() as running:
            assert running.solve(solver, GAP).k_star == 2
    monkeypatch.setattr(runner, "KEEP_SECONDS", 0.1)
    assert (len(pids_in(pids)), survivors(pids_in(pids))) == (1, [])


def test_an_idle_process_ends_itself_and_is_replaced(monkeypatch):
    monkeypatch.setattr(pool, "IDLE_SECONDS", 0.1)
    child = pool.borrow("a test")
    pid = child.call(os.getpid)
    child.give_back()
    assert survivors([pid]) == []
    assert pool.borrow("a test") is not child


@pytest.mark.parametrize("method", ["spawn", "forkserver"] if os.name == "posix" else ["spawn"])
def test_a_plug_in_may_use_multiprocessing(method, write):
    """The file's name is no module's, and what the pool returns is of the file's own class."""
    mine = write(
        "my solver.v2.py",
        "import multiprocessing\n"
        "class Part(int): pass\n"
        "def part(n): return Part(n)\n"
        "def solve(instance):\n"
        f"    with multiprocessing.get_context({method!r}).Pool(1) as pool:\n"
        "        return sum(pool.map(part, [1, 1]))\n",
    )
    result = unseat.solve(GAP, solver=f"{mine}:solve")
    assert (result.status, result.k_star) == ("ok", 2), result.detail


@pytest.mark.parametrize(
    ("system", "command", "words"),
    [
        ("Windows", r"C:\tools\solver.exe --n #1", [r"C:\tools\solver.exe", "--n", "#1"]),
        ("Windows", r'"C:\My Tools\s.exe" \\host\O' + "'B", [r"C:\My Tools\s.exe", r"\\host\O'B"]),
        ("Windows", r's --in="D:\a b\" ""', ["s", "--in=D:\\a b\\", ""]),
        ("Linux", r"my\ solver 'a b' #1", ["my solver", "a b", "#1"]),
    ],
)
def test_a_command_is_split_as_on_its_system(system, command, words, monkeypatch):
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr("shutil.which", str)
    assert words_of(f"exec+add:{command}") == words


def test_a_suggested_command_is_quoted_as_on_its_system():
    words = [r"C:\a\b.csv", "-k", "R&D", "O'B", 'say "hi"', "D:\\my files\\", ""]
    typed = r'''C:\a\b.csv -k "R&D" "O'B" "say ""hi""" "D:\my files\\" ""'''
    assert as_typed(words, "win32") == typed
    assert shlex.split(as_typed(words, "darwin")) == words


def test_the_memory_is_known_without_sysconf(monkeypatch):
    monkeypatch.delattr(os, "sysconf", raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: type("Memory", (), {"total": 24 << 30}))
    monkeypatch.setattr(process, "installed_memory", process.installed_memory.__wrapped__)
    monkeypatch.setattr(Path, "read_text", lambda _: "max\n")  # a container with no limit
    assert process.installed_memory() == 24 << 30
    assert [process.fair_megabytes(workers) for workers in (1, 6, 100)] == [4096, 2048, 512]
    monkeypatch.setattr(Path, "read_text", lambda _: f"{2 << 30}\n")
    assert process.fair_megabytes(1) == 1024
