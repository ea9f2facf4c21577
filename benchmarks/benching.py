"""What `bench` costs beyond its solvers, and the table of the baselines.

`python -m benchmarks.benching FOLDER` prints that table, for the PrefLib elections in FOLDER.
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import unseat
from benchmarks.measure import Row, at_most, duration, faster, race, timed
from unseat.report.bench.markup import markdown
from unseat.report.render.table import ReportTable
from unseat.verify.bench.summary import Summary
from unseat.verify.cases.suites import SUITES
from unseat.verify.running.solvers import BASELINES

FAST = ("certified", "bound", "greedy", "reverse", "average-fit", "largest-fit")
ORDINAL = (".soc", ".soi", ".toc", ".toi")
TABLE_SECONDS = 2.0


def _small_instances() -> dict[str, list[unseat.Instance]]:
    tiny = (SUITES["paper"].draw(0, number).election for number in range(1000))
    numbers = (n for n in range(3000) if n % 4 in (1, 2) and n % 3 < 2)  # 5 or 25 voters
    small = (SUITES["impartial"].draw(0, number).election for number in numbers)
    return {
        "3 to 7 candidates": [election.instance() for election in tiny],
        "10 or 20 candidates": [election.instance() for election in small],
    }


def bench_overhead() -> Iterator[Row]:
    """Start-up is what a run of one instance takes, with its plots and page."""
    for size, instances in _small_instances().items():
        with tempfile.TemporaryDirectory() as folder:
            files = Path(folder) / "files"
            unseat.bench(instances, out=files, instances_only=True, workers=1)
            run = partial(unseat.bench, solvers=FAST, workers=1, out=Path(folder) / "out")
            run(instances[0])
            start_up, start = timed(partial(run, instances[0])), time.perf_counter()
            own = sum(row.seconds for row in run(files).solvers)
            seconds = time.perf_counter() - start - start_up
        work = f"`bench` on 1,000 files of {size}, less {duration(start_up)} of start-up"
        yield at_most(work, seconds, own, "the solvers' own time", 1.5)


def compare_loop() -> Iterator[Row]:
    for size, instances in _small_instances().items():
        unseat.compare(instances[0], solvers=FAST)
        start = time.perf_counter()
        found = [unseat.compare(instance, solvers=FAST) for instance in instances]
        seconds = time.perf_counter() - start
        own = sum(result.seconds for comparison in found for result in comparison.results)
        yield at_most(
            f"1,000 calls of `compare`, {size}", seconds, own, "the solvers' own time", 1.5
        )


def bench_workers() -> Iterator[Row]:
    """The suite is sized from a short run, so that it takes one worker about a minute."""

    def run(size: int, workers: int) -> object:
        return unseat.bench(suites=f"impartial:{size}", m="critical", workers=workers)

    run(4, 1)
    size = 12 * max(round(60 / timed(partial(run, 12, 1))), 1)
    times = race(partial(run, size, 2), partial(run, size, 1), rounds=1)
    yield faster(f"`bench` on two workers, {size} elections at critical sizes", *times, "one", 1.7)


def baselines_table(data: Path, workers: int | None = None) -> ReportTable:
    """Each cell has the share of optimal answers, the mean gap, and the runs with no answer."""
    real = sorted(path for path in (data / "preflib").iterdir() if path.suffix in ORDINAL)
    sets = {
        "PrefLib, Borda, k = 4": {"files": real, "rules": "borda", "k": 4},
        **{f"`{name}`": {"suites": name} for name in ("paper", "impartial", "urn", "mallows")},
        **{
            f"`{name}`": {"suites": name}
            for name in ("paper-large:10", "hard-dowdall:20", "hard-borda:3")
        },
    }
    rows = []
    for title, source in sets.items():
        found = unseat.bench(**source, m="critical", time_limit=TABLE_SECONDS, workers=workers)
        if not found.passed:
            raise AssertionError(f"{title}: {found.disagreements[0]}")
        count = f"{found.instances:,}"
        if found.unproven:
            count += f" ({found.unproven} unproven)"
        rows.append((title.replace("`", ""), count, *map(_cell, found.solvers)))
        print(rows[-1], [round(row.seconds) for row in found.solvers], file=sys.stderr)
    headers = ("elections", "instances", *BASELINES, "certified")
    return ReportTable(headers, rows, numeric=range(1, len(headers)))


def _cell(row: Summary) -> str:
    if row.share is None or row.gap is None:
        return "no answer"
    missing = row.instances - row.answered
    percent = f"{1000 * row.optimal // row.proven / 10:g}%"
    cell = f"{percent}, {row.gap.value:.2f}"
    return f"{cell} ({missing})" if missing else cell


if __name__ == "__main__":
    print(markdown(baselines_table(Path(sys.argv[1]))))
