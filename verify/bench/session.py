"""Running solvers over many instances: reading, finding critical sizes, and solving."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

from unseat.election.deadline import TIME_LIMIT
from unseat.election.errors import InputError
from unseat.verify.bench.entries import (
    Crossed,
    Crossing,
    Entry,
    Remark,
    Sizes,
    critical_sizes,
    cross,
)
from unseat.verify.bench.runs import Question, Run, run_entry
from unseat.verify.bench.sources import Source
from unseat.verify.bench.unfinished import UnfinishedRun
from unseat.verify.fuzzing.finding_groups import FindingGroups
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.judge import Disagreement
from unseat.verify.running.plugins.loading import code_digests
from unseat.verify.running.process import fair_megabytes
from unseat.verify.running.runner import JobRunners, Runner
from unseat.verify.running.solvers import Solver, is_plugin
from unseat.verify.running.tasks import run_each, worker_count

_T = TypeVar("_T")
_R = TypeVar("_R")

Progress = Callable[[int, int, str], object]
"""Is told how many things are done, of how many, and what they are."""


@dataclass(frozen=True)
class Setup:
    solvers: tuple[Solver, ...]
    time_limit: float
    memory_limit: int | None
    seed: int
    out: Path | None
    workers: int | None
    scheduler: str | None


class Session:
    def __init__(self, setup: Setup, progress: Progress | None) -> None:
        self._setup, self._progress = setup, progress or (lambda *_: None)
        self._workers = worker_count(setup.workers)
        with Runner(setup.time_limit) as runner:
            runner.require(setup.solvers)
        names = [solver for solver in setup.solvers if isinstance(solver, str)]
        self._has_functions = len(names) < len(setup.solvers)
        depends_on = {
            "release": version("unseat"),
            "solvers": {name: code_digests(name) if is_plugin(name) else [] for name in names},
            "time_limit": setup.time_limit,
            "memory_limit": setup.memory_limit,
        }
        # Nothing says what a function object will do next time, so its answers are not kept.
        self.journal = UnfinishedRun(None if self._has_functions else setup.out, depends_on)
        self.groups = FindingGroups(setup.out and setup.out / "findings")
        self.megabytes = setup.memory_limit or fair_megabytes(self._workers)
        self.resumed = 0
        """The instances that an earlier, unfinished run had done."""

    def prepare(self, sources: Sequence[Source], crossing: Crossing) -> Crossed:
        """Make every instance. Files are read on this machine, so a cluster need not have them."""
        here = any(map(callable, crossing.rules)) or any(s.name == "-" for s in sources)
        numbered = list(enumerate(sources))
        stage = self._stage(partial(_cross, crossing), numbered, "elections read", here, None)
        parts = [part for _, part in sorted(pair for batch in stage for pair in batch)]
        unsized = {entry.digest: entry for part in parts for entry in part.unsized}
        waiting = [entry for entry in unsized.values() if self.journal.sizes_of(entry) is None]
        search = partial(critical_sizes, max(self._setup.time_limit, TIME_LIMIT))
        for batch in self._stage(search, waiting, "elections sized", False, self._setup.scheduler):
            self.journal.add_sizes(batch)
        found = Crossed()
        for part in parts:
            for entry in part.unsized:
                critical, unsettled = self.journal.sizes_of(entry) or Sizes([], [])
                part.entries += map(entry.sized, critical)
                if unsettled or not critical:
                    part.skipped.append(Remark(entry.name, _not_sized(entry, unsettled)))
            found.entries += {Question.of(entry): entry for entry in part.entries}.values()
            found.skipped += dict.fromkeys(part.skipped)
            found.notes += part.notes
        if crossing.rules or crossing.seats or crossing.sizes:
            kept = "it is built for its own rule, k and m, and keeps them"
            found.notes += [Remark(source.name, kept) for source in sources if source.fixed]
        if not found.entries:
            why = ": ".join(found.skipped[0]) if found.skipped else "the folders are empty"
            raise InputError(f"there is no instance to run: {why}")
        return found

    def solve(self, entries: Sequence[Entry]) -> list[Run]:
        """Run what the journal lacks, and return all the runs in the order of the entries."""
        setup, journal = self._setup, self.journal
        place = {Question.of(entry): number for number, entry in enumerate(entries)}

        def record(batch: list[list[Run]]) -> None:
            wrong = [(place[run.question], run) for runs in batch for run in runs if run.fault]
            self.groups.add([self._finding(run, entries[n], n) for n, run in wrong])

        done = {number: journal.runs_of(entry) for number, entry in enumerate(entries)}
        record(list(filter(None, done.values())))
        waiting = [entries[number] for number, runs in done.items() if not runs]
        self.resumed, label = len(entries) - len(waiting), "instances"
        if self.resumed:
            label += f" ({self.resumed:,} more were resumed)"
        elif journal.others:
            label += " (none resumed, as the instances, solvers or limits have changed)"
        with JobRunners(setup.time_limit, self.megabytes, punctual=True) as runners:
            work = partial(_run, runners, setup.solvers)
            stage = self._stage(work, waiting, label, self._has_functions, setup.scheduler)
            with closing(stage):
                for batch in stage:
                    journal.add_runs(batch)
                    record(batch)
                    done.update((place[runs[0].question], runs) for runs in batch)
        return [run.within(setup.time_limit) for runs in done.values() for run in runs or ()]

    def _finding(self, run: Run, entry: Entry, number: int) -> Finding:
        fault = Disagreement(run.solver, run.fault, run.why, run.witness)
        where = {"rule": entry.rule, "generator": entry.name, "seed": self._setup.seed}
        return Finding.of(fault, entry.instance, known=entry.known, case=number, **where)

    def _stage(
        self,
        work: Callable[[_T], _R],
        items: Sequence[_T],
        label: str,
        here: bool,
        scheduler: str | None,
    ) -> Generator[list[_R], None, None]:
        """`here` is for a function object, which cannot be sent to another process."""
        workers, done = 0 if here or self._workers == 1 else self._workers, 0
        if items:
            self._progress(0, len(items), label)
        with closing(run_each(work, items, workers, None if here else scheduler)) as batches:
            for batch in batches:
                yield batch
                done += len(batch)
                self._progress(done, len(items), label)


def _cross(crossing: Crossing, numbered: tuple[int, Source]) -> tuple[int, Crossed]:
    return numbered[0], cross(crossing, numbered[1])


def _run(runners: JobRunners, solvers: Sequence[Solver], entry: Entry) -> list[Run]:
    with runners.runner() as runner:
        return run_entry(runner, solvers, entry)


def _not_sized(entry: Entry, levels: Sequence[int]) -> str:
    asked = f"under {entry.rule} with k = {entry.instance.k:,}"
    if not levels:
        return f"{asked}, no coalition forces out a winner"
    return f"{asked}, time ran out before the critical sizes of {len(levels):,} of its levels"
