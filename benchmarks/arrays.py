"""Long score arrays, against one read of them."""

import subprocess
import sys
import tempfile
import tracemalloc
import zlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import unseat
from benchmarks.measure import Row, at_most, duration, race, timed

BILLION = 10**9
SIZES = [10**power for power in range(3, 8)]


def _slowest(scores: np.ndarray, solver: str) -> list[float]:
    """Return the time of the slowest m, and that of one read."""
    works = [partial(unseat.solve, scores, "borda", 1000, m, solver) for m in SIZES]
    read, *times = race(scores.max, *works)
    return [max(times), read]


def billion() -> Iterator[Row]:
    scores = np.random.default_rng(0).integers(2**31, size=BILLION, dtype=np.int32)
    before = zlib.crc32(scores)
    work = "`bound`, x = 10⁹ int32, Borda, k = 1,000, slowest m of 10³ to 10⁷"
    yield at_most(work, *_slowest(scores, "bound"), "`scores.max()`", 1.5)
    yield at_most(
        "The same with `certified`", *_slowest(scores, "certified"), "`scores.max()`", 1.5
    )
    tracemalloc.start()
    unseat.solve(scores, "borda", 1000, SIZES[-1], "bound")
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    intact = zlib.crc32(scores) == before
    measured = f"{peak:.0f} MB; input {'unchanged' if intact else 'CHANGED'}"
    yield Row("Its peak memory beyond the input", measured, "≤ 256 MB", peak <= 256 and intact)
    del scores
    for order, arguments in (("rising", (BILLION,)), ("falling", (BILLION, 0, -1)), ("equal", ())):
        scores = np.arange(*arguments, dtype=np.int32) if arguments else np.ones(BILLION, np.int32)
        yield at_most(
            f"`bound`, the same, {order}", *_slowest(scores, "bound"), "`scores.max()`", 5
        )
        del scores


def middle() -> Iterator[Row]:
    x, rng = 10**8, np.random.default_rng(0)
    for kind, high, rule, m in (
        (np.int64, 5 * 10**13, "borda", 990),
        (np.int32, 2**31, "plurality", 2 * 10**11),
    ):
        scores = rng.integers(high, size=x, dtype=kind)
        solve = partial(unseat.solve, scores, rule, x // 2, m, "bound")
        work = f"`bound`, x = 10⁸ {kind.__name__}, {rule}, k = x/2, bound {solve().upper:,}"
        yield at_most(
            work, *race(solve, partial(np.partition, scores, x // 2)), "`np.partition`", 1
        )


_PEAK = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
from unseat.cli import main
main()
"""


def mapped() -> Iterator[Row]:
    """Solve a file four times as large as the memory that the process may allocate."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scores.npy"
        np.save(path, np.random.default_rng(0).integers(2**31, size=BILLION, dtype=np.int32))
        flags = ["solve", str(path), "--rule", "borda", "-k", "1000", "-m", "1000", "--json"]
        run = partial(subprocess.run, [sys.executable, "-c", _PEAK, *flags], capture_output=True)
        solved = b'"k_star": 1000' in run().stdout
        measured = f"{'solved' if solved else 'failed'} in {duration(timed(run))} (page cache warm)"
        yield Row("`unseat solve` on a 4 GB `.npy`, 1 GB heap limit", measured, "mapped", solved)
