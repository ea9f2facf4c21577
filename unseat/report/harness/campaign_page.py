"""A fuzzing campaign's report, as a page and in a notebook."""

from collections.abc import Mapping, Sequence
from typing import Any

from unseat.election.storage import to_json
from unseat.report.harness import views as harness_views
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import Table
from unseat.verify.fuzzing.campaign import Campaign


def campaign_page(campaign: Campaign) -> str:
    parts = [
        page.lead(" ".join(harness_views.campaign_verdict(campaign))),
        page.table(harness_views.campaign_table(campaign)),
        page.paragraph(
            "A case is checked where the solver's claim was confirmed or refuted. It is skipped "
            "where the solver declines, runs only on a share of the cases, or makes a claim that "
            "nothing could test."
        ),
        *map(page.paragraph, harness_views.campaign_notes(campaign)),
    ]
    for finding in campaign.findings:
        parts += [
            page.heading(harness_views.finding_title(finding)),
            page.paragraph(f"Why: {finding.why}."),
            page.preformatted(to_json(finding.instance.to_dict()).splitlines()),
        ]
    return page.page("Fuzzing campaign", *parts)


class CampaignReport(Campaign, Report):
    def table(self) -> Table:
        return harness_views.campaign_table(self)

    def summary(self) -> Sequence[str]:
        found = [f"{harness_views.finding_title(f)}. Why: {f.why}." for f in self.findings]
        return [*harness_views.campaign_verdict(self), *found, *harness_views.campaign_notes(self)]

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [{"solver": name, **counts} for name, counts in self.solvers.items()]

    def page(self) -> str:
        return campaign_page(self)
