"""All that a run over many instances found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from unseat.verify.bench.entries import Remark
from unseat.verify.bench.runs import Question, Run
from unseat.verify.bench.saved import Change
from unseat.verify.bench.summary import Pair, Summary, grouped, pairs, summaries
from unseat.verify.fuzzing.findings import Finding


@dataclass(frozen=True, repr=False)
class Bench:
    runs: tuple[Run, ...]
    about: Mapping[str, Any]
    """The command, the seed, the limits and the versions."""
    findings: tuple[Finding, ...] = ()
    """One example of each solver's each kind of disagreement."""
    changes: tuple[Change, ...] = ()
    compared: int | None = None
    """How many saved runs it was compared with, if any."""
    skipped: tuple[Remark, ...] = ()
    notes: tuple[Remark, ...] = ()
    resumed: int = 0
    out: Path | None = None
    changed_files: Mapping[Question, Path] = field(default_factory=dict)
    written: list[Path] = field(default_factory=list)
    named: tuple[str, ...] = ()
    """The solvers that the user chose."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """What tables and plots call a solver, if not by its name."""
    suite_of: Mapping[str, str] = field(default_factory=dict)
    """Each election's suite or folder."""
    compares_rules: bool = False

    def label(self, solver: str) -> str:
        return self.labels.get(solver, solver)

    @cached_property
    def labelled_runs(self) -> list[Run]:
        return [run._replace(solver=self.label(run.solver)) for run in self.runs]

    @cached_property
    def solvers(self) -> list[Summary]:
        return summaries(self.runs, self.about["time_limit"])

    @cached_property
    def by_suite(self) -> dict[str, list[Summary]]:
        """The figures for each suite or folder, if there are several."""
        return self._parts(lambda run: self.suite_of.get(run.instance, ""))

    @cached_property
    def by_rule(self) -> dict[str, list[Summary]]:
        """The figures under each rule, if several were asked for."""
        return self._parts(lambda run: run.rule) if self.compares_rules else {}

    def _parts(self, key: Callable[[Run], str]) -> dict[str, list[Summary]]:
        parts = grouped(self.runs, key)
        if len(parts) < 2:
            return {}
        return {name: summaries(runs, self.about["time_limit"]) for name, runs in parts.items()}

    @cached_property
    def pairs(self) -> list[Pair]:
        return pairs(self.runs, self.named)

    @property
    def disagreements(self) -> list[Run]:
        return [run for run in self.runs if run.fault]

    @property
    def instances(self) -> int:
        return self.solvers[0].instances if self.solvers else 0

    @property
    def unproven(self) -> int:
        """The instances with no proven optimum."""
        return self.instances - self.solvers[0].proven if self.solvers else 0

    @property
    def passed(self) -> bool:
        return not (self.disagreements or self.changes)

    def __bool__(self) -> bool:
        return self.passed

    def finding_file(self, finding: Finding) -> str | None:
        return str(finding.path_in(self.out / "findings")) if self.out else None

    def changed_file(self, change: Change) -> str | None:
        path = change.after and self.changed_files.get(change.after.question)
        return str(path) if path else None

    def to_dict(self) -> dict[str, Any]:
        files = {(found.solver, found.cause): self.finding_file(found) for found in self.findings}

        def rows(solvers: list[Summary]) -> list[dict[str, Any]]:
            return [row.to_dict() | {"label": self.label(row.solver)} for row in solvers]

        return {
            "instances": self.instances,
            "unproven": self.unproven,
            "solvers": rows(self.solvers),
            "by_suite": {name: rows(part) for name, part in self.by_suite.items()},
            "by_rule": {name: rows(part) for name, part in self.by_rule.items()},
            "pairs": [pair._asdict() for pair in self.pairs],
            "disagreements": [
                run.question._asdict()
                | {"solver": run.solver, "cause": run.fault, "why": run.why}
                | {"finding": files.get((run.solver, run.fault))}
                for run in self.disagreements
            ],
            "changes": [c.to_dict() | {"file": self.changed_file(c)} for c in self.changes],
            "skipped": [{"instance": name, "cause": cause} for name, cause in self.skipped],
            "notes": [{"instance": name, "note": note} for name, note in self.notes],
            "resumed": self.resumed,
            "written": [str(path) for path in self.written],
            "passed": self.passed,
            **self.about,
        }
