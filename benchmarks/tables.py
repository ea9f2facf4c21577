"""Reading tables, and each format of file, as they grow tenfold."""

import io
import json
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import polars
import psutil

import unseat
from benchmarks.measure import Row, at_most, peak_bytes, race
from tests.support.workbooks import ods, xls

CANDIDATES = 20


def _long(path: Path, marks: int, scattered: bool = False) -> Callable[[], object]:
    """Write a row for each mark. If `scattered`, they are in no order and all scores differ."""
    rng, digits = random.Random(0), 5 if scattered else 0
    rows = [
        f"2031,judge {mark // CANDIDATES},song {mark % CANDIDATES},{99 * rng.random():.{digits}f}\n"
        for mark in range(marks)
    ]
    if scattered:
        rng.shuffle(rows)
    path.write_text("year,judge,entry,score\n" + "".join(rows))
    columns = {"voter_column": "judge", "candidate_column": "entry", "value_column": "score"}
    return partial(unseat.read, path, shape="long", best="high", **columns)


def _wide(path: Path, marks: int) -> Callable[[], object]:
    """Write a row of ranks for each voter, and leave the reader to find the shape."""
    rng = random.Random(0)
    ranks = [str(rank) for rank in range(1, CANDIDATES + 1)]
    rows = [
        ",".join([f"v{voter}", *rng.sample(ranks, CANDIDATES)])
        for voter in range(marks // CANDIDATES)
    ]
    header = ",".join(["Voter", *(f"Name {letter}" for letter in "ABCDEFGHIJKLMNOPQRST")])
    path.write_text("\n".join([header, *rows, ""]))
    return partial(unseat.read, path)


KINDS = {
    "A long table": _long,
    "A long table, shuffled, with every score different": partial(_long, scattered=True),
    "A column for each candidate": _wide,
}


def tables(marks: int = 30_000) -> Iterator[Row]:
    for kind, write in KINDS.items():
        with tempfile.TemporaryDirectory() as folder:
            once = write(Path(folder, "once.csv"), marks)
            tenfold = write(Path(folder, "tenfold.csv"), 10 * marks)
            once()  # the imports
            work = f"{kind}, {10 * marks:,} marks against {marks:,}: time"
            yield at_most(work, *race(tenfold, once, rounds=3), "the smaller", 12)
            large, small = peak_bytes(tenfold), peak_bytes(once)
        yield _memory(large, small)


def _memory(large: int, small: int) -> Row:
    measured = f"{large / small:.2f} × ({large / 1e6:.0f} MB against {small / 1e6:.0f} MB)"
    return Row("The same: peak memory", measured, "≤ 12 × the smaller", large <= 12 * small)


Rows = list[list[str]]
"""A voter's name, and then the candidates in order."""

_HEADER = ["Voter", "1st", "2nd", "3rd", "4th", "5th"]
_NAMES = [f"Name-{letter}" for letter in "ABCDEFGHIJKL"]


def _cvotes(rows: Rows) -> str:
    ballots = (f"{voter} || {' > '.join(names)}\n" for voter, *names in rows)
    return f"#/Candidates: {' ; '.join(_NAMES)}\n{''.join(ballots)}"


def _dominion(rows: Rows) -> str:
    ovals = [(name, rank) for rank in range(1, len(_HEADER)) for name in _NAMES]
    lines = [
        ["Town", "5.10"],
        ["", *["Mayor (Number of positions=1)"] * len(ovals)],
        ["", *(f"{name}({rank})" for name, rank in ovals)],
        ["CvrNumber"],
        *([row[0], *(str(int(row[rank] == name)) for name, rank in ovals)] for row in rows),
    ]
    return "".join(",".join(line) + "\n" for line in lines)


def _aligned(rows: Rows) -> str:
    return "".join("".join(f"{cell:10}" for cell in row) + "\n" for row in [_HEADER, *rows])


def _records(rows: Rows) -> str:
    return json.dumps([dict(zip(_HEADER, row, strict=True)) for row in rows])


def _parquet(rows: Rows) -> bytes:
    polars.DataFrame(rows, _HEADER, orient="row").write_parquet(file := io.BytesIO())
    return file.getvalue()


FORMATS: dict[str, tuple[str, Callable[[Rows], str | bytes]]] = {
    "A .cvotes file": ("cvotes", _cvotes),
    "Dominion's CSV": ("csv", _dominion),
    "Aligned text": ("txt", _aligned),
    "JSON records": ("json", _records),
    "An .ods file": ("ods", lambda rows: ods(Votes=[_HEADER, *rows])),
    "An .xls file": ("xls", lambda rows: xls(Votes=[_HEADER, *rows])),
    "Parquet": ("parquet", _parquet),
    "A Polars frame": ("frame", _parquet),
}


def _cost(tiny: Path, path: Path, voters: int) -> tuple[float, int]:
    """Return the seconds of CPU and the resident bytes that reading takes, in a fresh process.

    Resident memory includes what the libraries in Rust hold, which Python cannot trace.
    """
    warm_up, table = (polars.read_parquet(p) if p.suffix == ".frame" else p for p in (tiny, path))
    unseat.read(warm_up)
    before, times = psutil.Process().memory_info().rss, []
    for _ in range(3):
        start = time.process_time()
        assert unseat.read(table).voters == voters
        times.append(time.process_time() - start)
        if len(times) == 1:
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return min(times), peak * (1 if sys.platform == "darwin" else 1024) - before


def formats(voters: int = 4_000) -> Iterator[Row]:
    """Much smaller files fit into memory that the process has already, and seem to need none."""
    rng, context = random.Random(0), multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    rows = [[f"v{n}", *rng.sample(_NAMES, len(_HEADER) - 1)] for n in range(10 * voters)]
    for kind, (extension, write) in FORMATS.items():
        with tempfile.TemporaryDirectory() as folder, context.Pool(1, maxtasksperchild=1) as pool:
            paths = {n: Path(folder, f"{n}.{extension}") for n in (9, voters, 10 * voters)}
            for size, path in paths.items():
                content = write(rows[:size])
                path.write_bytes(content.encode() if isinstance(content, str) else content)
            small, large = (
                pool.apply(_cost, (paths[9], paths[n], n)) for n in (voters, 10 * voters)
            )
        work = f"{kind}, {10 * voters:,} ballots against {voters:,}: time"
        yield at_most(work, large[0], small[0], "the smaller", 12)
        yield _memory(large[1], small[1])
