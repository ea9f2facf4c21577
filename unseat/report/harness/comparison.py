"""A comparison that can show itself in a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from unseat.oracle import stopping_early
from unseat.report.answers import if_truncated
from unseat.report.answers.answer import election_page, require_listable
from unseat.report.answers.ballots import standings_section
from unseat.report.harness import views as harness_views
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import Table
from unseat.verify.comparison import Comparison

_COLUMNS = ("solver", "claim", "status", "k_star", "lower", "upper", "gap", "checked", "seconds")


@dataclass(frozen=True)
class ComparisonReport(Comparison, Report):
    time_limit: float = field(repr=False)

    def table(self) -> Table:
        return harness_views.comparison_table(self)

    def summary(self) -> Sequence[str]:
        return harness_views.comparison_verdict(self)

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [{key: row[key] for key in _COLUMNS} for row in self.to_dict()["results"]]

    def page(self) -> str:
        from unseat.report.answers.margin_page import margin_sections, solved

        instance, seconds = self.instance, self.time_limit
        require_listable(instance)
        *problems, verdict = self.summary()
        best = self.best
        if best is None or best.ballots is None:
            best = solved(instance, seconds)
        truncated = stopping_early.solve(instance, best, seconds)
        return election_page(
            instance,
            True,
            [verdict, *if_truncated.of_result(instance, best, truncated).lines],
            page.heading("Solvers"),
            page.table(self.table()),
            page.paragraph("The gap is a solver's answer minus the true number."),
            *map(page.paragraph, problems),
            *standings_section(instance, best),
            *margin_sections(instance, seconds),
        )
