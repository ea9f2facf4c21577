"""Counting every choice of tasks to drop, against the NumPy script that a user would write."""

import tempfile
from collections.abc import Iterator
from itertools import combinations, islice
from pathlib import Path

import numpy as np

import unseat
from benchmarks.limits import TABLE, run
from benchmarks.measure import Row, at_most, duration, race
from benchmarks.ranks import invented_leaderboard, read_invented
from unseat.election.sequences import IntArray
from unseat.verify import verified

BLOCK = 2000
CERTIFIED = [(1000, 20, 3), (100, 27, 6), (300, 60, 3), (1000, 100, 3), (2000, 20, 3)]


def script(points: IntArray, m: int) -> list[tuple[int, int]]:
    """Rank the totals after each choice of at most `m` rows, a block of choices at a time."""
    totals, x = points.sum(0), points.shape[1]
    best, worst = np.full(x, x), np.ones(x, int)
    for size in range(m + 1):
        choices = combinations(range(len(points)), size)
        while block := list(islice(choices, BLOCK)):
            left = totals - points[np.array(block, int).reshape(len(block), size)].sum(1)
            order = np.argsort(-left, 1)
            falling = np.take_along_axis(left, order, 1)
            new = np.ones(left.shape, bool)
            new[:, 1:] = falling[:, 1:] != falling[:, :-1]
            shared = np.maximum.accumulate(np.where(new, np.arange(1, x + 1), 0), 1)
            places = np.empty_like(order)
            np.put_along_axis(places, order, shared, 1)
            best, worst = np.minimum(best, places.min(0)), np.maximum(worst, places.max(0))
    return list(zip(best.tolist(), worst.tolist(), strict=True))


def _against_script(x: int, tasks: int, m: int, rule: str) -> Row:
    """The script is handed the points. `ranks` works them out, and finds voters and ways too."""
    election = read_invented(x, tasks)
    instance = election.instance(rule, 1, m, action="delete")
    points = np.array(list(instance.worths(instance.honest_packs)))
    work = f"`ranks`, {x:,} × {tasks}, {rule}, m = {m}"
    found = unseat.ranks(election, rule, m)
    if [(entry.best.place, entry.worst.place) for entry in found] != script(points, m):
        return Row(work, "the places differ from the script's", "equal", False)
    ours, theirs = race(
        lambda: unseat.ranks(election, rule, m), lambda: script(points, m), rounds=3
    )
    return at_most(work, ours, theirs, "the script", 0.5)


def against_script() -> Iterator[Row]:
    for size in ((100, 27, 6), (300, 60, 3), (1000, 100, 3)):
        for rule in ("sum", "borda"):
            yield _against_script(*size, rule)


def _certificate(x: int, tasks: int, m: int, rule: str) -> Row:
    """Each step is a whole command."""
    with tempfile.TemporaryDirectory() as name:
        folder, table = Path(name), f"table.csv {TABLE} --rule {rule}"
        invented_leaderboard(x, tasks).to_csv(folder / "table.csv", index=False)
        runs = {"written": run(f"ranks {table} -m {m} --certificate proof.json".split(), folder)}
        runs["checked"] = run(f"check proof.json {table} --strict".split(), folder)
        left_open = (folder / "out").read_text().count("(open)")
        runs["proven checker"] = run(["proof.json"], folder, program=verified.program())
        size = (folder / "proof.json").stat().st_size / 1e6
    work = f"A certificate of {size:.1f} MB for {x:,} × {tasks}, {rule}, m = {m}"
    figures = [f"{step} {duration(r.seconds)}, {r.megabytes:.0f} MB" for step, r in runs.items()]
    measured = "; ".join([f"{left_open:,} ends open", *figures])
    accepted = not any(each.status for each in runs.values())
    if (x, tasks, m) != CERTIFIED[0]:
        return Row(work, measured, "both accept", accepted)
    within = all(each.seconds <= 10 and each.megabytes <= 500 for each in runs.values())
    target = "none open, and both accept, each in 10 s and 500 MB"
    return Row(work, measured, target, accepted and within and not left_open)


def certificates() -> Iterator[Row]:
    for size in CERTIFIED:
        for rule in ("sum", "borda"):
            yield _certificate(*size, rule)
