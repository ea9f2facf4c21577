"""Best and worst places, on a real leaderboard and on a long invented one."""

import json
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from time import process_time
from typing import TypeVar

import numpy as np
import pandas

import unseat
from benchmarks.measure import Row, at_most, duration, share
from unseat.election.deadline import Deadline
from unseat.election.places import PlaceRange
from unseat.election.progress import Watch, watching
from unseat.reference import one_candidate
from unseat.report.ranks.result import RanksReport

LIMIT = 600
T = TypeVar("T")


def _cpu_time(work: Callable[..., T], *arguments: object, **keywords: object) -> tuple[T, float]:
    start = process_time()
    return work(*arguments, **keywords), process_time() - start


def _pair(entry: PlaceRange) -> list[int | None]:
    return [entry.best.place, entry.worst.place]


def _checking(found: RanksReport) -> tuple[bool, str]:
    text = json.dumps(unseat.certificate(found))
    verdict, seconds = _cpu_time(unseat.check, json.loads(text), strict=True)
    return verdict.valid, f"a certificate of {len(text) / 1e6:.2f} MB checks in {duration(seconds)}"


def known_places(data: Path) -> Iterator[Row]:
    """The plain CP-SAT model is given the same instance, and writes no proof."""
    for case in json.loads((data.parent / "cases" / "ranks.json").read_text()):
        flags = iter(case["flags"])
        reading = {flag[2:].replace("-", "_"): next(flags) for flag in flags}
        election = unseat.read(data.parent / case["file"], **reading)
        instance = election.instance(case["rule"], 1, case["m"], action="delete")
        found, ours = _cpu_time(unseat.ranks, instance, time_limit=LIMIT)
        plain, theirs = _cpu_time(one_candidate.place_ranges, instance, Deadline(LIMIT))
        valid, remark = _checking(found)
        equal = sum(
            valid and _pair(found[name]) == places == _pair(plain[found[name].candidate])
            for name, places in case["places"].items()
        )
        work = f"`ranks`, {Path(case['file']).name}, {case['rule']}, m = {case['m']}"
        yield share(f"{work}: equal and strictly checked", equal, instance.x, 1, f"; {remark}")
        yield at_most(f"{work}: processor time", ours, theirs, "the plain CP-SAT model", 1)


def invented_leaderboard(entries: int, tasks: int, seed: int = 0) -> pandas.DataFrame:
    """Draw percentages from each entry's ability, each task's difficulty, and noise."""
    rng = np.random.default_rng(seed)
    skill = rng.normal(size=(entries, 1)) + rng.normal(size=tasks)
    skill += rng.normal(scale=0.6, size=(entries, tasks))
    frame = pandas.DataFrame((100 / (1 + np.exp(-skill))).round(1))
    frame.columns = pandas.Index([f"Task {task + 1}" for task in range(tasks)])
    frame.insert(0, "Model", [f"Entry {entry + 1}" for entry in range(entries)])
    return frame


def read_invented(entries: int, tasks: int) -> unseat.Election:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        frame = invented_leaderboard(entries, tasks)
        return unseat.read(frame, shape="voters", best="high", rule="sum")


def too_many_to_count(data: Path) -> Iterator[Row]:
    path = data.parent / "tables" / "sat-2023-runtimes.csv"
    election = unseat.read(path, shape="candidates", best="low", rule="sum")
    found, seconds = _cpu_time(unseat.ranks, election, "sum", 20)
    valid, remark = _checking(found)
    yield Row(
        f"`ranks`, {path.name}, {election.x} × {election.voters}, m = 20",
        f"{duration(seconds)}; {remark}",
        "all, strictly checked, in 8 s",
        valid and found.exact and seconds <= 8,
    )


def long_leaderboard() -> Iterator[Row]:
    election = read_invented(300, 60)
    for rule, action in [
        ("sum", "delete"),
        ("borda", "delete"),
        ("borda", "add"),
        ("borda", "change"),
    ]:
        told: list[object] = []
        with watching(Watch(lambda *bounds, to=told: to.append(bounds))):
            found, seconds = _cpu_time(
                unseat.ranks, election, rule, 3, action=action, time_limit=LIMIT
            )
        valid, remark = _checking(found)
        settled = sum(place is not None for entry in found for place in _pair(entry))
        yield Row(
            f"`ranks`, 300 entries and 60 tasks, {rule}, `{action}`, m = 3",
            f"{duration(seconds)} for {settled} of 600 places, "
            f"with {len(told):,} reports of progress; {remark}",
            "all, strictly checked, in under 45 s",
            valid and found.exact and bool(told) and seconds < 45,
        )
