"""What a campaign counts, case by case."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from unseat.verify.cases.generators import Case
from unseat.verify.fuzzing.case_checks import Trial
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.judge import is_vacuous


@dataclass
class Certificates:
    """What became of the answers of `certified`."""

    checked: int = 0
    """The certificates that passed the strict check."""
    attested_cases: list[int] = field(default_factory=list)
    """The numbers of the cases whose certificate is valid only on a solver's word."""
    open_cases: list[int] = field(default_factory=list)
    """Those in which k* was not settled. The certificate of the interval is still checked."""
    planted: int = 0
    """The cases that were built to have a known k*."""
    planted_met: int = 0

    def to_dict(self) -> dict[str, Any]:
        return {"attested": len(self.attested_cases), "open": len(self.open_cases), **vars(self)}


@dataclass
class CaseCounts:
    cases: int = 0
    outcomes: Counter[tuple[str, str]] = field(default_factory=Counter)
    """Cases by (solver, outcome)."""
    checks: Counter[tuple[str, str]] = field(default_factory=Counter)
    """Cases by (check, outcome)."""
    vacuous: Counter[str] = field(default_factory=Counter)
    """For each solver, the answers that would hold whatever k* is."""
    refusals: Counter[tuple[str, str]] = field(default_factory=Counter)
    """Cases by (solver, why it declined)."""
    certificates: Certificates = field(default_factory=Certificates)
    findings: list[Finding] = field(default_factory=list)
    sizes: set[int] = field(default_factory=set)
    """The numbers of candidates that were drawn."""

    def count(self, number: int, case: Case, trial: Trial) -> None:
        self.cases += 1
        self.sizes.add(case.instance.x)
        self.checks.update(trial.made.items())
        for name, result in trial.results.items():
            self.outcomes[name, trial.outcome(result)] += 1
            if result.status == "ok" and is_vacuous(result, case.instance):
                self.vacuous[name] += 1
            elif result.status not in ("ok", "timeout", "crashed"):
                self.refusals[name, result.detail] += 1
        k_star, proofs = trial.results["certified"].k_star, self.certificates
        if trial.held["certificate"]:
            proofs.checked += 1
        if trial.attested:
            proofs.attested_cases.append(number)
        if k_star is None:
            proofs.open_cases.append(number)
        if case.known is not None:
            proofs.planted += 1
            if case.known == k_star:
                proofs.planted_met += 1

    def add(self, other: "CaseCounts") -> None:
        """Add up all but the findings."""
        self.cases += other.cases
        self.sizes |= other.sizes
        for name in ("outcomes", "checks", "vacuous", "refusals"):
            getattr(self, name).update(getattr(other, name))
        ours, theirs = vars(self.certificates), vars(other.certificates)
        for name in ours:
            ours[name] += theirs[name]
