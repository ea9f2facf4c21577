"""What `sweep` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from unseat.election.deadline import TIME_LIMIT, Deadline
from unseat.election.result import Result
from unseat.report.answers.answer import Answer
from unseat.report.render.table import Table
from unseat.report.render.text import (
    done,
    interval,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class SweepReport(dict[int, Result], Answer):
    def table(self) -> Table:
        rows = [(f"{m:,}", interval(result.lower, result.upper)) for m, result in self.items()]
        return Table((f"{done(self.instance.action)} ballots", "winners forced out"), rows, (0, 1))

    def records(self) -> list[dict[str, Any]]:
        keys = ("k_star", "lower", "upper", "status")
        return [{"m": m, **{key: getattr(r, key) for key in keys}} for m, r in self.items()]

    def plot(self, time_limit: float = TIME_LIMIT) -> Figure:
        """Work out the margins, since those are where k* steps up."""
        from unseat.oracle import actions
        from unseat.report.answers import charts

        levels = range(1, max(result.upper for result in self.values()) + 1)
        margins = actions.margins(self.instance, levels, Deadline(time_limit)) if levels else []
        return charts.steps(margins, self, self.instance.action)
