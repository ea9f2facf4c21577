"""Kill one `bench` at random moments, with a wrong command after each kill. Needs a Unix."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from random import Random

import psutil

from benchmarks.measure import Row, share
from unseat.verify.bench.runs import Run

KILLS = 20
PLUGIN = """
import ctypes, os, unseat
def solve(instance):
    # No other thread of this process can run during a call through PyDLL.
    ctypes.PyDLL(None).usleep(50_000_000 if os.path.exists("stall") else 50_000)
    return unseat.solve(instance, solver="reverse")
"""
PROGRAM = """exec:sh -c 'while read -r line; do sleep 0.02; echo "{\\"lower\\": 0}"; done'"""
SOLVERS = ["--solver", "mine.py:solve", "--solver", PROGRAM, "--no-baselines", "--time-limit", "60"]
RIGHT = ["--suite", "paper:150", "-m", "critical", *SOLVERS, "--workers", "2"]
WRONG = [
    ["electoins", *SOLVERS, "--workers", "1"],
    ["--suite", "paper:150", "-k", "99", *SOLVERS, "--workers", "1"],
    ["--suite", "paper:150", "-k", "99", "--workers", "1"],
    ["--suite", "paper:150", "--solver", "mine.py:slove"],
]


def random_kills() -> Iterator[Row]:
    """A quarter come during start-up, and the last while the results are being written."""
    rng = Random(0)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        journal = folder / "cut" / "unfinished.jsonl"
        (folder / "mine.py").write_text(PLUGIN)
        _start(folder, RIGHT, "whole").wait()
        whole = _answers(folder / "whole")
        lines = len(whole) // 3 + len({run.instance for run in whole})
        moments = [*sorted(rng.sample(range(1, lines - 30), KILLS - 1)), None]
        killed = kept = left = 0
        for number, moment in enumerate(moments):
            process, start_up = _start(folder, RIGHT, "cut"), number % 4 == 0
            while not start_up and process.poll() is None and not _has_come(moment, journal):
                time.sleep(0.01)
            if number % 2 and moment:
                (folder / "stall").touch()
            time.sleep(rng.uniform(0, 2 if start_up else 0.2))
            process.send_signal(rng.choice([signal.SIGKILL, signal.SIGTERM, signal.SIGINT]))
            if process.wait():
                killed += 1
            left += _left_behind(folder)
            (folder / "stall").unlink(missing_ok=True)
            before = _content(journal)
            status = _start(folder, WRONG[number % len(WRONG)], "cut").wait()
            if (status, _content(journal)) == (2, before):
                kept += 1
        _start(folder, RIGHT, "cut").wait()
        left += _left_behind(folder)
        same = sum(a == b for a, b in zip(_answers(folder / "cut"), whole, strict=True))
    yield share("Runs ended by SIGKILL, SIGTERM or SIGINT", killed, KILLS, 1)
    yield share("Wrong commands that left the journal as it was", kept, KILLS, 1)
    yield share("Answers equal to those of a run that was not killed", same, len(whole), 1)
    yield Row("Processes left behind", str(left), "none", not left)


def _start(folder: Path, words: list[str], out: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-m", "unseat", "bench", *words, "--out", out],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def _has_come(lines: int | None, journal: Path) -> bool:
    if lines is None:
        return journal.with_name("runs.csv").exists()
    return _content(journal).count(b"\n") >= lines


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.exists() else b""


def _answers(out: Path) -> list[Run]:
    rows = json.loads((out / "run.json").read_text())["runs"]
    return [Run(*row)._replace(seconds=0) for row in rows]


def _left_behind(folder: Path) -> int:
    """Count, and kill, the processes that still work in the folder after ten seconds."""
    end = time.monotonic() + 10
    while (found := _working_in(folder)) and time.monotonic() < end:
        time.sleep(0.1)
    for process in found:
        with suppress(psutil.Error):
            process.kill()
    return len(found)


def _working_in(folder: Path) -> list[psutil.Process]:
    return [p for p in psutil.process_iter(["cwd"]) if p.info["cwd"] == os.fspath(folder)]
