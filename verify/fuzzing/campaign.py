"""Running a fuzzing campaign."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, fields, replace
from itertools import count
from math import inf
from pathlib import Path
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.instance import Action
from unseat.election.storage import make_folder
from unseat.verify.fuzzing.counts import CaseCounts, Certificates
from unseat.verify.fuzzing.finding_groups import FindingGroups
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.worker_task import Plan, run_batch
from unseat.verify.running.process import fair_megabytes
from unseat.verify.running.runner import JobRunners, Runner
from unseat.verify.running.solvers import is_plugin, name_of
from unseat.verify.running.tasks import run_tasks, worker_count

BATCH = 25
OUTCOMES = ("checked", "skipped", "timed_out")
MIN_CHECKED = 10
"""A pass needs each solver under test to be checked on this percentage of the cases."""


@dataclass(frozen=True)
class Campaign:
    seed: int
    cases: int
    candidates: tuple[int, int]
    """The fewest and the most in a case. A rule that ends below 0 cannot be padded to more."""
    findings: tuple[Finding, ...]
    solvers: dict[str, dict[str, int]]
    """For each solver, the cases checked, timed out, and skipped for any other reason."""
    checks: dict[str, dict[str, int]]
    """The same for envelopes, relations and the questions, of the cases that drew them."""
    under_test: tuple[str, ...]
    unchecked: tuple[str, ...]
    """The solvers under test that were checked on too few cases for a pass."""
    vacuous: dict[str, int]
    """For each solver, the skipped cases in which its answer could not have been false."""
    declined: dict[str, str]
    """Each solver's commonest reason to decline."""
    certificates: Certificates
    action: Action
    truncate: bool
    interrupted: bool = False

    @property
    def passed(self) -> bool:
        return not (self.findings or self.unchecked or self.interrupted)

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(Campaign)}
        data |= {key: list(value) for key, value in data.items() if isinstance(value, tuple)}
        return data | {
            "findings": [finding.to_dict() for finding in self.findings],
            "certificates": self.certificates.to_dict(),
            "passed": self.passed,
        }


def run_campaign(
    plan: Plan,
    cases: int | None,
    seconds: float | None = None,
    *,
    first: int = 0,
    min_checked: int = MIN_CHECKED,
    out: Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    stop_early: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> Campaign:
    """Try `cases` cases from number `first`, or as many as fit in `seconds`.

    Ctrl-C ends it with what it has. `progress` is told the cases done and the causes found.
    """
    if out is not None and out.exists():
        make_folder(out)  # refuse a file in its place now, not at the first finding
    workers = worker_count(workers)
    megabytes = fair_megabytes(workers)
    if any(map(callable, (*plan.named, *plan.scope.rules))):  # a function cannot be sent away
        workers, scheduler = 0, None
    elif workers == 1 or (cases is not None and cases <= BATCH):
        workers = 0
    with Runner(plan.time_limit) as runner:
        accepts = tuple(map(runner.accepted_by, filter(is_plugin, plan.named)))
    plan = replace(plan, accepts=accepts)
    total, groups, interrupted = CaseCounts(), FindingGroups(out), False
    runners = JobRunners(plan.time_limit, megabytes, trusting=plan.certified_alone)
    deadline = Deadline(inf if seconds is None else seconds)
    stretches = _stretches(first, cases, BATCH * (10 if plan.certified_alone else 1), deadline)
    tasks = ((plan, runners, numbers, deadline.remaining) for numbers in stretches)
    try:
        with (
            runners,
            Runner(plan.time_limit, megabytes) as runner,
            closing(run_tasks(run_batch, tasks, workers, scheduler, deadline)) as batches,
        ):
            for counts in batches:
                groups.add(counts.findings)
                total.add(counts)
                if progress:
                    progress(total.cases, len(groups))
                groups.shrink(runner, plan.named, plan.scope.rules)
                if stop_early and groups:
                    break
    except KeyboardInterrupt:
        interrupted = True
    return replace(_summary(plan, total, groups, min_checked), interrupted=interrupted)


def _stretches(first: int, cases: int | None, size: int, deadline: Deadline) -> Iterator[range]:
    for start in count(first, size):
        stop = start + size if cases is None else min(start + size, first + cases)
        if start >= stop or (start > first and deadline.expired):
            return
        yield range(start, stop)


def _summary(plan: Plan, total: CaseCounts, groups: FindingGroups, min_checked: int) -> Campaign:
    def row(outcomes: Counter[tuple[str, str]], name: str) -> dict[str, int]:
        return {outcome: outcomes[name, outcome] for outcome in OUTCOMES}

    solvers = {name: row(total.outcomes, name) for name in map(name_of, plan.solvers(0))}
    for counts in solvers.values():
        counts["skipped"] = total.cases - counts["checked"] - counts["timed_out"]
    under_test = tuple(map(name_of, plan.required or plan.named or ["certified"]))
    enough = max(min_checked * total.cases, 1)
    rarest_first = sorted(total.refusals, key=lambda pair: (total.refusals[pair], pair))
    total.certificates.attested_cases.sort()
    total.certificates.open_cases.sort()
    return Campaign(
        seed=plan.seed,
        cases=total.cases,
        candidates=(min(total.sizes, default=0), max(total.sizes, default=0)),
        findings=tuple(groups.findings),
        solvers=solvers,
        checks={name: row(total.checks, name) for name, _ in sorted(total.checks)},
        under_test=under_test,
        unchecked=tuple(name for name in under_test if 100 * solvers[name]["checked"] < enough),
        vacuous={name: total.vacuous[name] for name in solvers if total.vacuous[name]},
        declined=dict(sorted(dict(rarest_first).items())),
        certificates=total.certificates,
        action=plan.scope.action,
        truncate=plan.scope.truncate,
    )
