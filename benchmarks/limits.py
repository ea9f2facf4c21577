"""How long each command goes on after its time limit or Ctrl-C, and how much memory it takes."""

import signal
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.measure import Row, duration
from benchmarks.ranks import invented_leaderboard

LIMIT = 3
"""The seconds of work before each command is told to stop."""
TABLE = "--shape voters --best high"
FILES = "--html out.html --certificate out.json"
COMMANDS = {
    (2000, 100): [
        "ranks --rule sum -m 20",
        "ranks --rule borda -m 20 --json",
        f"ranks --rule borda -m 20 {FILES} --plot out.png",
        f"ranks --rule borda -m 4 {FILES}",
        f"ranks --rule borda -m 20 --action change --json {FILES}",
        f"ranks --rule borda -m 20 --action add --json {FILES}",
        f"ranks --rule dowdall -m 3 {FILES}",
        f"audit --rule borda -k 1000 {FILES}",
        f"margin --rule borda -k 1000 --action delete --json {FILES}",
        f"margin --rule borda -k 1000 --action change {FILES}",
        f"margin --rule dowdall -k 1000 --action add {FILES}",
        "target --rule borda -k 1000 --action delete --remove #0 --certificate out.json",
        "solve --rule borda -k 1000 -m 30 --action change --certificate out.json",
        "solve --rule borda -k 1000 -m 30 --action delete --solver cpsat",
        "sweep --rule borda -k 1000 -m 60 --action delete",
        "envelope --rule dowdall -k 1000 -m 3",
        "compare --rule borda -k 1000 -m 30 --action delete --solver greedy",
    ],
    (500, 500): [
        f"ranks --rule sum -m 20 {FILES}",
        "ranks --rule borda -m 100 --json",
        f"audit --rule borda -k 250 {FILES}",
    ],
    (9999, 30): [
        f"ranks --rule borda -m 10 --top 400 --json {FILES}",
        f"audit --rule borda -k 5000 {FILES}",
        "margin --rule borda -k 5000 --action delete --json",
    ],
    (120, 60): [
        f"ranks --rule sum -m 25 {FILES} --plot out.png",
        *(f"solve --rule borda -k 60 -m 20 --solver {name}" for name in ("cpsat", "pulp")),
    ],
}


class Run(NamedTuple):
    seconds: float
    status: int
    printed: int
    megabytes: float
    errors: str


def run(
    words: Sequence[str], folder: Path, interrupt_after: float | None = None, program: object = None
) -> Run:
    """With `interrupt_after`, the seconds are counted from the Ctrl-C."""
    with open(folder / "out", "wb") as out, open(folder / "err", "wb") as err:
        start = time.perf_counter()
        command = [str(program), *words] if program else [sys.executable, "-m", "unseat", *words]
        child, peak = psutil.Popen(command, cwd=folder, stdout=out, stderr=err), 0
        if interrupt_after is not None:
            time.sleep(interrupt_after)
            start = time.perf_counter()
            child.send_signal(signal.SIGINT)
        while child.poll() is None:  # the kernel's record of the peak would include this process
            with suppress(psutil.Error):
                peak = max(peak, child.memory_info().rss)
            time.sleep(0.005)
    seconds, printed = time.perf_counter() - start, (folder / "out").stat().st_size
    return Run(seconds, child.returncode, printed, peak / 1e6, (folder / "err").read_text())


def stopping() -> Iterator[Row]:
    """A `tally` reads the same file, so its time is taken off that of a run with a time limit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would ignore it
    for (x, voters), commands in COMMANDS.items():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            invented_leaderboard(x, voters).to_csv(folder / "table.csv", index=False)
            tally = run(["tally", "table.csv", *TABLE.split(), "--rule", "borda"], folder).seconds
            for command in commands:
                verb, *flags = command.split()
                words = [verb, "table.csv", *TABLE.split(), *flags, "--time-limit"]
                timed = run([*words, str(LIMIT)], folder)
                stopped = run([*words, "600"], folder, tally + LIMIT)
                late = max(timed.seconds - tally - LIMIT, 0), stopped.seconds
                whole = all(r.printed and r.status in (0, 130) for r in (timed, stopped))
                yield Row(
                    f"{x:,} × {voters}: `{command}`",
                    f"{duration(late[0])} after the limit, {duration(late[1])} after Ctrl-C"
                    + ("" if whole else f"; no output: {(timed.errors + stopped.errors)[-200:]}"),
                    f"≤ 3 s, or a `tally` ({duration(tally)})",
                    whole and max(late) <= max(3, tally),
                )


def open_searches() -> Iterator[Row]:
    """Both have too many choices to count, and run for the whole of their time."""
    for x, voters, flags in ((1000, 20, "-m 3 --action change"), (1000, 60, "-m 10")):
        with tempfile.TemporaryDirectory() as name:
            invented_leaderboard(x, voters).to_csv(Path(name) / "table.csv", index=False)
            words = f"ranks table.csv {TABLE} --rule borda {flags}"
            peak = run(words.split(), Path(name)).megabytes
        work = f"`ranks {flags}` on {x:,} × {voters}, for 90 s"
        yield Row(work, f"{peak:,.0f} MB", "≤ 500 MB", peak <= 500)
