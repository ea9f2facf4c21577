"""Running the experiments, with a journal of the finished tasks, and writing the report."""

import json
import os
import platform
from collections.abc import Callable
from contextlib import closing, suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from types import ModuleType

from unseat.election.storage import make_folder, write_atomically
from unseat.experiments import envelopes, exactness, growth, heuristics, lattice, real, scaling
from unseat.experiments.protocol import Claim, Record, Section, Settings
from unseat.report.render import page
from unseat.report.render.figure import render
from unseat.report.render.page import Html
from unseat.report.render.table import ReportTable, csv_text
from unseat.verify.running.journal import Journal, key_of
from unseat.verify.running.tasks import run_tasks

EXPERIMENTS: dict[str, ModuleType] = {
    "exactness": exactness,
    "lattice": lattice,
    "growth": growth,
    "real": real,
    "envelopes": envelopes,
    "scaling": scaling,
    "baselines": heuristics,
}

REVISION = "0.1.0"
"""Part of each task's key. Change it when the rows that an earlier run kept would mislead."""

Job = tuple[str, Record]
_VERDICTS = {
    True: ("✓ reproduced", "good"),
    False: ("✗ not reproduced", "bad"),
    None: ("undecided", ""),
}


class Reproduction:
    def __init__(self, out: Path, settings: Settings) -> None:
        self._out, self._settings, self._release = out, settings, version("unseat")
        self.jobs = [(name, task) for name, m in EXPERIMENTS.items() for task in m.tasks(settings)]
        make_folder(out / "figures")
        self._journal = Journal(out / "checkpoints.jsonl")
        earlier = {_key(job): self._from_version_1(job) for job in self._waiting()}
        if kept := {key: rows for key, rows in earlier.items() if rows is not None}:
            self._journal.add(kept)
        self.done = len(self.jobs) - len(self._waiting())

    def _waiting(self) -> list[Job]:
        return [job for job in self.jobs if not isinstance(self._journal.get(_key(job)), list)]

    def _from_version_1(self, job: Job) -> list[Record] | None:
        """Version 1 kept a file for each task."""
        digest = sha256(json.dumps([job, REVISION], sort_keys=True).encode()).hexdigest()
        path = self._out / "checkpoints" / f"{job[0]}-{digest[:16]}.json"
        with suppress(OSError, ValueError, TypeError, LookupError):  # absent or damaged
            return list(json.loads(path.read_bytes())["rows"])
        return None

    def run(
        self, workers: int | None, scheduler: str | None, progress: Callable[[int, str], object]
    ) -> None:
        """Run what the journal lacks. Timings that must run alone stay on this machine."""
        waiting = self._waiting()
        alone = [job for job in waiting if getattr(EXPERIMENTS[job[0]], "ALONE", False)]
        shared = [job for job in waiting if job not in alone]
        for jobs, where in ((shared, (workers, scheduler)), (alone, (1, None))):
            with closing(run_tasks(_run_job, jobs, *where)) as results:
                for job, rows in results:
                    self._journal.add({_key(job): rows})
                    self.done += 1
                    progress(self.done, f"tasks ({job[0]})")

    def write(self) -> list[Claim]:
        """Write the rows, the figures and the report, and return the verdicts."""
        rows: dict[str, list[Record]] = {name: [] for name in EXPERIMENTS}
        for job in self.jobs:
            rows[job[0]] += self._journal.get(_key(job))
        for name, part in rows.items():
            if part:
                write_atomically(self._out / f"{name}.csv", csv_text(part, list(part[0])))
        claims: list[Claim] = []
        parts: list[Html] = []
        for name, module in EXPERIMENTS.items():
            section = module.section(rows[name], self._settings)
            claims += section.claims
            parts += self._section(section)
        lines = [(claim.paper, claim.measured, _VERDICTS[claim.reproduced][0]) for claim in claims]
        styles = [_VERDICTS[claim.reproduced][1] for claim in claims]
        table = page.table(
            ReportTable(("The paper", "Measured", "Verdict"), lines), styles, stack=True
        )
        title = "“The Geometry of Coalition Power”, run again"
        opening = page.lead(summary(claims, self._settings))
        report = page.page(title, opening, table, page.paragraph(self._provenance()), *parts)
        write_atomically(self._out / "report.html", report)
        return claims

    def _section(self, section: Section) -> list[Html]:
        pictures = []
        for name, figure, caption in section.pictures:
            drawn = {kind: render(figure, kind) for kind in ("svg", "pdf")}
            for kind, content in drawn.items():
                write_atomically(self._out / "figures" / f"{name}.{kind}", content)
            pictures.append((drawn["svg"], caption))
        parts = [page.heading(section.title), page.paragraph(section.method)]
        parts += [page.figures(*pictures)] if pictures else []
        return parts + ([page.table(section.table)] if section.table else [])

    def _provenance(self) -> str:
        return (
            "The paper is by Guo, Hu and Zhang (arXiv 2601.16723). Each verdict is computed from "
            "the raw rows, in the CSV files beside this page; where a claim is not a number, the "
            f"test applied is in brackets. unseat {self._release}, seed {self._settings.seed}, "
            f"Python {platform.python_version()}, {os.cpu_count()} cores ({platform.machine()})."
        )


def summary(claims: list[Claim], settings: Settings) -> str:
    yes, no, open_ = (sum(c.reproduced is value for c in claims) for value in (True, False, None))
    text = f"Of {len(claims)} claims: {yes} reproduced, {no} not reproduced, {open_} undecided."
    if settings.quick:
        text += " This is a quick run, with smaller sizes, and too few trials to judge a timing."
    return text


def _key(job: Job) -> str:
    return key_of(job, REVISION)


def _run_job(job: Job) -> tuple[Job, list[Record]]:
    return job, EXPERIMENTS[job[0]].run(job[1])
