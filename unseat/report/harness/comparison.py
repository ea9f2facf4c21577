"""A comparison that can show itself in a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from unseat.report.harness import views as harness_views
from unseat.report.render.display import Displayed
from unseat.report.render.table import Table
from unseat.verify.comparison import Comparison

_COLUMNS = ("solver", "claim", "status", "k_star", "lower", "upper", "gap", "checked", "seconds")


@dataclass(frozen=True)
class ShownComparison(Comparison, Displayed):
    time_limit: float = field(repr=False)

    def _table(self) -> Table:
        return harness_views.comparison_table(self)

    def _summary(self) -> Sequence[str]:
        return harness_views.comparison_verdict(self)

    def _records(self) -> Sequence[Mapping[str, Any]]:
        return [{key: row[key] for key in _COLUMNS} for row in self.to_dict()["results"]]

    def _page(self) -> str:
        from unseat.report.answers.election_page import comparison_page

        return comparison_page(self.instance, self, self.time_limit)
