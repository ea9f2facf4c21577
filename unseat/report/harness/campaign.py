"""The report of a fuzzing campaign."""

from collections.abc import Mapping, Sequence
from typing import Any

from unseat.election.storage import to_json
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import ReportTable
from unseat.report.render.text import counted, done, interval
from unseat.verify.fuzzing.campaign import Campaign
from unseat.verify.fuzzing.findings import Finding


class CampaignReport(Campaign, Report):
    def table(self) -> ReportTable:
        return campaign_table(self)

    def summary(self) -> Sequence[str]:
        found = [f"{finding_title(f)}. Why: {f.why}." for f in self.findings]
        return [*campaign_verdict(self), *found, *campaign_notes(self)]

    def brief(self) -> str:
        return " ".join(campaign_verdict(self))

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [{"solver": name, **counts} for name, counts in self.solvers.items()]

    def page(self) -> str:
        return _page(self)


def campaign_table(campaign: Campaign) -> ReportTable:
    counts = campaign.solvers | {f"({name})": row for name, row in campaign.checks.items()}
    rows = [(name, *(f"{cases:,}" for cases in row.values())) for name, row in counts.items()]
    return ReportTable(
        ("solver (or check)", "checked", "skipped", "timed out"), rows, numeric=(1, 2, 3)
    )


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
    if campaign.truncate and campaign.action != "delete":
        verdict += f" Ballots are {done(campaign.action)}, and may stop early."
    elif campaign.action != "add":
        verdict += f" Ballots are {done(campaign.action)}."
    lines = [verdict]
    if campaign.interrupted:
        lines.append("The campaign was interrupted.")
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


def _page(campaign: Campaign) -> str:
    parts = [
        page.lead(" ".join(campaign_verdict(campaign))),
        page.table(campaign_table(campaign)),
        page.paragraph(
            "A case is checked where the solver's claim was confirmed or refuted. It is skipped "
            "where the solver declines, runs only on a share of the cases, or makes a claim that "
            "nothing could test."
        ),
        *map(page.paragraph, campaign_notes(campaign)),
    ]
    for finding in campaign.findings:
        parts += [
            page.heading(finding_title(finding)),
            page.paragraph(f"Why: {finding.why}."),
            page.preformatted(to_json(finding.instance.to_dict()).splitlines()),
        ]
    return page.page("Fuzzing campaign", *parts)
