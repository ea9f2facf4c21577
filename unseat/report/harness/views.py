"""Comparisons and campaigns as tables and verdicts, shared by the terminal and the pages."""

from __future__ import annotations

from typing import TYPE_CHECKING

from unseat.election.result import Result
from unseat.report.render.table import Table
from unseat.report.render.text import counted, done, interval

if TYPE_CHECKING:
    from unseat.verify.comparison import Comparison
    from unseat.verify.fuzzing.campaign import Campaign
    from unseat.verify.fuzzing.findings import Finding
    from unseat.verify.fuzzing.rule_check import RuleChecks


def comparison_table(comparison: Comparison) -> Table:
    def claim(result: Result) -> str:
        return result.claim if result.status == "ok" else ""

    def answer(result: Result) -> str:
        if result.status != "ok":
            return result.status.replace("-", " ")
        if result.k_star is not None:
            return f"{result.k_star:,}"
        if result.claim == "exact":
            return interval(result.lower, result.upper)
        return f"≤ {result.upper:,}" if result.claim == "upper bound" else f"≥ {result.lower:,}"

    def gap(result: Result) -> str:
        difference = comparison.gap(result)
        return "" if difference is None else f"{difference:+}" if difference else "0"

    rows = [(r.solver, claim(r), answer(r), gap(r), f"{r.seconds:.3f}") for r in comparison.results]
    return Table(("solver", "claim", "answer", "gap", "seconds"), rows, numeric=(2, 3, 4))


def comparison_verdict(comparison: Comparison) -> list[str]:
    """End with the verdict, which counts only the solvers whose claims were put to a test."""
    lines, compared = [], 0
    for result in comparison.results:
        name, vacuous = result.solver, comparison.is_vacuous(result)
        if result.status not in ("ok", "crashed"):
            proved = result.lower or (result.status == "timeout" and result.ballots is not None)
            bounds = f" (it got as far as {interval(result.lower, result.upper)})" if proved else ""
            lines.append(f"{name}: {result.detail}{bounds}")
        elif name in comparison.checked or (vacuous and comparison.gap(result) == 0):
            compared += 1
        elif vacuous:
            lines.append(f"{name}: not checked, since its claim would hold whatever the answer is")
        else:
            lines.append(f"{name}: not checked, since nothing here confirms or refutes its claim")
    lines += [f"DISAGREEMENT: {fault}." for fault in comparison.disagreements]
    if comparison.disagreements:
        return lines
    if not any(result.status == "ok" for result in comparison.results):
        return [*lines, "No solver finished, so nothing was compared."]
    agreed = f"No disagreement among {compared} solvers"
    if compared < 2:
        agreed = "One answer was checked" if compared else "No answer was checked"
    if (best := comparison.best) is None:
        return [*lines, f"{agreed}, but nothing is proven: add --solver certified."]
    count = interval(best.lower, best.upper)
    return [*lines, f"{agreed}: the coalition can force out {count} of the winners."]


def campaign_table(campaign: Campaign) -> Table:
    counts = campaign.solvers | {f"({name})": row for name, row in campaign.checks.items()}
    rows = [(name, *(f"{cases:,}" for cases in row.values())) for name, row in counts.items()]
    return Table(("solver (or check)", "checked", "skipped", "timed out"), rows, numeric=(1, 2, 3))


def campaign_notes(campaign: Campaign) -> list[str]:
    """Say why solvers were skipped, and what became of the certificates."""
    lines = []
    for name, counts in campaign.solvers.items():
        if name in campaign.under_test or not counts["checked"]:
            if vacuous := campaign.vacuous.get(name):
                answers = counted(vacuous, "answer")
                lines.append(f"{name}: skipped {answers} that could not have been false.")
            if name in campaign.declined:
                lines.append(f"{name}: most often declined because {campaign.declined[name]}.")
    proofs = campaign.certificates
    return [
        *lines,
        f"certified: {counted(proofs.checked, 'certificate')} passed the strict check, and "
        f"{len(proofs.attested_cases):,} rest on a solver's word. It left "
        f"{counted(len(proofs.open_cases), 'case')} open, and met {proofs.planted_met:,} of "
        f"{counted(proofs.planted, 'planted answer')}.",
    ]


def campaign_verdict(campaign: Campaign) -> list[str]:
    found = counted(len(campaign.findings), "finding") if campaign.findings else "No finding"
    sizes = f"{interval(*campaign.candidates)} candidates"
    verdict = f"{found} in {counted(campaign.cases, 'case')} of {sizes} (seed {campaign.seed})."
    if campaign.action != "add" or campaign.truncate:
        early = ", and may stop early" * (campaign.truncate and campaign.action != "delete")
        verdict += f" Ballots are {done(campaign.action)}{early}."
    lines = [verdict, *["The campaign was interrupted."] * campaign.interrupted]
    for name in campaign.under_test:
        checked = campaign.solvers[name]["checked"]
        share = f"{checked:,} of the {counted(campaign.cases, 'case')}"
        if not checked:
            lines.append(f"Not a pass: nothing was checked for {name}.")
        elif name in campaign.unchecked:
            lines.append(
                f"Not a pass: {name} was checked on only {share}. Narrow the cases to those "
                "that it answers, or lower --min-checked."
            )
        elif checked < campaign.cases:
            lines.append(f"{name} was checked on {share}.")
    return lines


def finding_title(finding: Finding) -> str:
    seen = f"{counted(finding.count, 'case')}, first in case {finding.case} ({finding.generator})"
    return f"{finding.solver}: {finding.cause}, in {seen}"


def rule_table(checks: RuleChecks) -> Table:
    """Give the cases of each size on which `certified`, and each reference, was checked."""
    names = list(checks.sizes[0].references.solvers)
    words = {True: "exact", False: "not exact", None: "unknown"}
    rows = [
        (
            f"{size.candidates:,}",
            words[size.bound_exact],
            f"{size.references.cases:,}",
            *(f"{size.references.solvers[name]['checked']:,}" for name in names),
        )
        for size in checks.sizes
    ]
    headers = ("candidates", "closed form", "cases", *names)
    return Table(headers, rows, numeric=(0, *range(2, len(headers))))


def rule_verdict(checks: RuleChecks, cases: int) -> str:
    campaigns = [size.references for size in checks.sizes]
    found, total = sum(len(c.findings) for c in campaigns), sum(c.cases for c in campaigns)
    verdict = (
        f"{counted(found, 'finding') if found else 'No finding'} in {counted(total, 'case')}. "
        "Under each solver's name are the cases on which it was checked."
    )
    if thin := [str(size.candidates) for size in checks.sizes if size.references.unchecked]:
        verdict += f" Not a pass: too little was checked on {', '.join(thin)} candidates."
    if total < cases * len(campaigns):
        verdict += f" Time ran out before all {cases:,} cases of each size: raise --time-limit."
    return verdict
