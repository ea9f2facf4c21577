"""A comparison that can show itself in a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from unseat.report.harness import views as harness_views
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
        from unseat.report.answers.election_page import comparison_page

        return comparison_page(self.instance, self, self.time_limit)
