"""What `tally` returns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

from unseat.election.election import Election
from unseat.election.numbers import Exact
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import Table
from unseat.report.render.text import (
    number,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class TallyReport(list[Exact], Report):
    """The scores, in the order of `candidates`."""

    candidates: tuple[str, ...] | None
    title: str

    def of(self, election: Election) -> Self:
        self.candidates, self.title = election.candidates, election.title
        return self

    @property
    def _names(self) -> Sequence[str]:
        return self.candidates or [f"#{c}" for c in range(len(self))]

    def summary(self) -> list[str]:
        return [self.title] if self.title else []

    def table(self) -> Table:
        return tally_table(self._names, self)

    def records(self) -> list[dict[str, Any]]:
        return [
            {"candidate": c, "score": score} for c, score in zip(self._names, self, strict=True)
        ]

    def page(self) -> str:
        return page.page(self.title or "Scores", page.table(self.table()))

    def plot(self) -> Figure:
        from unseat.report.answers import charts

        return charts.scores(self._names, self)


def tally_table(candidates: Sequence[str], scores: Sequence[Exact], k: int | None = None) -> Table:
    """List the candidates best first. With `k`, the winners are marked."""
    order = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
    rows = [[str(n), candidates[c], number(scores[c])] for n, c in enumerate(order, start=1)]
    if k is None:
        return Table(("place", "candidate", "score"), rows, numeric=(0, 2))
    marked = [[*row, "winner" if place < k else ""] for place, row in enumerate(rows)]
    return Table(("place", "candidate", "score", "result"), marked, numeric=(0, 2))
