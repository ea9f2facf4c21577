"""Testing saved findings again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from unseat.election.errors import InputError, quote
from unseat.verify.comparison import answer_of
from unseat.verify.fuzzing.case_checks import QUESTIONS, Trial
from unseat.verify.fuzzing.findings import Finding, load_findings
from unseat.verify.judge import CONFLICT, is_vacuous
from unseat.verify.running.process import fair_megabytes
from unseat.verify.running.runner import Runner
from unseat.verify.running.solvers import SOLVERS, TRUSTED, Solver, chosen, name_of, row_of


@dataclass(frozen=True)
class Replay:
    findings: dict[str, Finding]
    """Those that still fail, by file, with today's reason."""
    fixed: tuple[str, ...]
    unanswered: dict[str, str]
    """Those whose check could not be made again, which therefore prove nothing."""

    @property
    def passed(self) -> bool:
        return not (self.findings or self.unanswered)

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        failing = [found.to_dict() | {"path": path} for path, found in self.findings.items()]
        return {"findings": failing, "fixed": list(self.fixed), "unanswered": self.unanswered}


def replay_findings(path: Path, solver: Solver | None, time_limit: float) -> Replay:
    """With `solver`, no plug-in that a finding names is run."""
    failing, fixed, unanswered = {}, [], {}
    with Runner(time_limit, fair_megabytes(1)) as runner:
        runner.require(chosen([] if solver is None else [solver]))
        for file, finding in load_findings(path).items():
            subject = finding.solver if solver is None else solver
            others = [name for name in finding.against if solver is None or row_of(name)]
            try:
                _require_loadable([] if finding.check in QUESTIONS else [subject, *others])
                trial = reopened(finding, runner, subject, others)
                faults = trial.run(finding.check, [subject])
            except InputError as error:
                raise InputError(f"{file}: {error} (--solver names another)") from None
            if faults:
                own = [fault for fault in faults if fault.solver == name_of(subject)]
                failing[str(file)] = replace(finding, **(own or faults)[0].to_dict())
            elif why := _untested(finding, trial, name_of(subject), others):
                unanswered[str(file)] = why
            else:
                fixed.append(str(file))
    return Replay(failing, tuple(fixed), unanswered)


def reopened(finding: Finding, runner: Runner, solver: Solver, others: Sequence[Solver]) -> Trial:
    """Set up a finding's check again. `certified` is held to the references, not to itself."""
    if finding.check in QUESTIONS:
        return Trial(runner, finding.instance, [], None)
    references = (*TRUSTED, "bound") if solver == "certified" else ()
    solvers = list(dict.fromkeys([*others, *references, solver]))
    return Trial(runner, finding.instance, solvers, finding.known)


def _require_loadable(names: Sequence[Solver]) -> None:
    for name in names:
        if isinstance(name, str) and name not in SOLVERS and ":" not in name:
            raise InputError(f"{quote(name)} was a Python function, which a file cannot hold")


def _untested(finding: Finding, trial: Trial, name: str, others: Sequence[str]) -> str | None:
    """Say why a check that found nothing could not have found anything."""
    held = trial.held[finding.check]
    if finding.check in QUESTIONS:
        return None if held else "enumeration did not finish"
    both_needed = finding.cause == CONFLICT or finding.check == "cutoffs"
    for each in (name, *(other for other in others if both_needed and other != "certified")):
        if (result := trial.results[each]).status != "ok":
            return f"{each} gave no answer: {result.detail}"
        if finding.check == "cutoffs" and each not in held:
            return f"there were no settled cutoffs from both {each} and another solver"
    own, reference = trial.results[name], trial.results.get("certified")
    if finding.check == "answers" and finding.cause.startswith(("crash", "hang")):
        return None
    if is_vacuous(own, finding.instance):
        tight = reference is not None and reference.k_star == answer_of(own)
        if not tight and (own.ballots is None or finding.cause == CONFLICT):
            return f"{name} now claims nothing that could be false"
        if finding.check == "answers":
            return None
    if name in held:
        return None
    late = [r for r in trial.results.values() if r.status != "ok"]
    cause = f": {late[0].solver}: {late[0].detail}" if late else ""
    return f"nothing confirms or refutes what {name} now claims{cause}"
