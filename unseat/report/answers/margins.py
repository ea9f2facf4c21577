"""What `margin` and `target` return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from unseat.election.deadline import TIME_LIMIT
from unseat.election.instance import Instance
from unseat.election.result import Margin
from unseat.report.answers import ballots
from unseat.report.answers.answer import Answer
from unseat.report.answers.margin_tables import margin_table, open_margins, size_header
from unseat.report.render.table import Table
from unseat.report.render.text import (
    margin_text,
    names,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MarginReport(list[Margin], Answer):
    def remarks(self) -> list[str]:
        return open_margins(self)

    def table(self) -> Table:
        return margin_table(self.instance, self)

    def records(self) -> list[dict[str, Any]]:
        return [{"level": margin.level, **margin.sizes()} for margin in self]

    def plot(self) -> Figure:
        from unseat.report.answers import charts

        return charts.margins(self, self.instance.action)

    def page(self, time_limit: float = TIME_LIMIT) -> str:
        from unseat.report.answers.margin_page import margin_page

        return margin_page(self.instance, self, time_limit)


@dataclass(frozen=True, eq=False)
class TargetReport(Margin, Answer):
    instance: Instance = field(kw_only=True, repr=False)

    def remarks(self) -> list[str]:
        return open_margins([self])

    def table(self) -> Table:
        assert self.goal
        instance, goal = self.instance, self.goal
        seat, remove = (names(instance, sorted(side)) for side in (goal.seat, goal.remove))
        row = (seat, remove, "may not change" if goal.strong else "may change", margin_text(self))
        return Table(("seat", "remove", "other seats", size_header(instance)), [row], (3,))

    def records(self) -> list[dict[str, Any]]:
        assert self.goal
        sides = {"seat": self.goal.seat, "remove": self.goal.remove}
        named = {key: [self.instance.name(c) for c in sorted(side)] for key, side in sides.items()}
        return [named | self.sizes()]

    def plot(self) -> Figure:
        return ballots.standings_figure(self.instance, self)
