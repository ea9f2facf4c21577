"""Running the experiments, with a checkpoint for each task, and writing the report."""

import json
import os
import platform
from collections.abc import Callable
from contextlib import closing, suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from types import ModuleType

from unseat.election.errors import InputError
from unseat.election.storage import make_folder, read_json, stamped, write_atomically
from unseat.experiments import envelopes, exactness, growth, heuristics, lattice, real, scaling
from unseat.experiments.protocol import Claim, Record, Section, Settings
from unseat.report.render import page
from unseat.report.render.figure import render
from unseat.report.render.page import Html
from unseat.report.render.table import Table, csv_text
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
"""Part of each checkpoint's name. Change it when the rows of old checkpoints would mislead."""

Job = tuple[str, Record]
_VERDICTS = {
    True: ("✓ reproduced", "good"),
    False: ("✗ not reproduced", "bad"),
    None: ("not tested", ""),
}


class Reproduction:
    def __init__(self, out: Path, settings: Settings) -> None:
        self._out, self._settings, self._release = out, settings, version("unseat")
        self.jobs = [(name, task) for name, m in EXPERIMENTS.items() for task in m.tasks(settings)]
        for folder in ("checkpoints", "figures"):
            make_folder(out / folder)
        self._rows: dict[Path, list[Record]] = {}
        for path in map(self._checkpoint, self.jobs):
            with suppress(InputError, KeyError):  # absent or damaged, so it is run again
                self._rows[path] = json.loads(json.dumps(read_json(path)["rows"], default=float))

    @property
    def done(self) -> int:
        return len(self._rows)

    def _checkpoint(self, job: Job) -> Path:
        """Name it by all that the rows depend on, so that another run's are never reused."""
        digest = sha256(json.dumps([job, REVISION], sort_keys=True).encode()).hexdigest()
        return self._out / "checkpoints" / f"{job[0]}-{digest[:16]}.json"

    def run(
        self, workers: int | None, scheduler: str | None, progress: Callable[[int, str], object]
    ) -> None:
        """Run what has no checkpoint. Timings that must run alone stay on this machine."""
        waiting = [job for job in self.jobs if self._checkpoint(job) not in self._rows]
        alone = [job for job in waiting if getattr(EXPERIMENTS[job[0]], "ALONE", False)]
        shared = [job for job in waiting if job not in alone]
        for jobs, where in ((shared, (workers, scheduler)), (alone, (1, None))):
            with closing(run_tasks(_run_job, jobs, *where)) as results:
                for job, rows in results:
                    path = self._checkpoint(job)
                    write_atomically(path, json.dumps(stamped("checkpoint", {"rows": rows})))
                    self._rows[path] = rows
                    progress(self.done, f"tasks ({job[0]})")

    def write(self) -> list[Claim]:
        """Write the rows, the figures and the report, and return the verdicts."""
        claims: list[Claim] = []
        parts: list[Html] = []
        for name, module in EXPERIMENTS.items():
            jobs = (job for job in self.jobs if job[0] == name)
            rows = [row for job in jobs for row in self._rows[self._checkpoint(job)]]
            if rows:
                write_atomically(self._out / f"{name}.csv", csv_text(rows, list(rows[0])))
            section = module.section(rows, self._settings)
            claims += section.claims
            parts += self._section(section)
        lines = [(claim.paper, claim.measured, _VERDICTS[claim.reproduced][0]) for claim in claims]
        styles = [_VERDICTS[claim.reproduced][1] for claim in claims]
        table = page.table(Table(("The paper", "Measured", "Verdict"), lines), styles, stack=True)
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
    yes, no, untested = (
        sum(c.reproduced is value for c in claims) for value in (True, False, None)
    )
    text = f"Of {len(claims)} claims: {yes} reproduced, {no} not reproduced, {untested} not tested."
    return text + settings.quick * " This is a quick run, with fewer trials and smaller sizes."


def _run_job(job: Job) -> tuple[Job, list[Record]]:
    return job, EXPERIMENTS[job[0]].run(job[1])
