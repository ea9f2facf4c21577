"""What `tally` returns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

from unseat.election.by_candidate import index_of
from unseat.election.election import Election
from unseat.election.goal import Named
from unseat.election.instance import Instance
from unseat.election.numbers import Exact
from unseat.election.worth import worth_under
from unseat.report import assumptions
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import ReportTable
from unseat.report.render.text import number, shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class TallyReport(list[Exact], Report):
    """The scores, in the order of `candidates`. A name can stand for an index."""

    election: Election
    """It has the rule and the conventions that were asked for."""

    def of(self, election: Election) -> Self:
        self.election = election
        return self

    @property
    def candidates(self) -> tuple[str, ...] | None:
        return self.election.candidates

    @property
    def title(self) -> str:
        return self.election.title

    @property
    def names(self) -> Sequence[str]:
        return self.candidates or [f"#{c}" for c in range(len(self))]

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(index_of(key, self.candidates) if isinstance(key, str) else key)

    def __repr__(self) -> str:
        return shortened(repr(self[:200]))

    def _merits(self) -> list[Exact]:
        """Return the scores, negated where the lowest wins."""
        lowest_wins = worth_under(self.election.rule).lowest_wins(self.election.marks)
        return [-score for score in self] if lowest_wins else list(self)

    def standings(self) -> list[int]:
        """Order the candidates best first, ties to the lower index."""
        return sorted(range(len(self)), key=self._merits().__getitem__, reverse=True)

    def seats(self, k: int | None = None, official: Named | None = None) -> Instance:
        """Build an instance that only says who is seated."""
        totals = Election(self.candidates, scores=self._merits())
        return totals.instance("plurality", k, 0, official=official)

    def summary(self) -> list[str]:
        warnings = assumptions.warnings(self.election.notes)
        return [self.title, *warnings] if self.title else warnings

    def table(self, k: int | None = None) -> ReportTable:
        """List the candidates best first. With `k`, the winners are marked."""
        names = self.names
        rows = [[str(n), names[c], number(self[c])] for n, c in enumerate(self.standings(), 1)]
        if k is None:
            return ReportTable(("place", "candidate", "score"), rows, numeric=(0, 2))
        marked = [[*row, "winner" if place < k else ""] for place, row in enumerate(rows)]
        return ReportTable(("place", "candidate", "score", "result"), marked, numeric=(0, 2))

    def records(self) -> list[dict[str, Any]]:
        return [{"candidate": c, "score": score} for c, score in zip(self.names, self, strict=True)]

    def page(self) -> str:
        warnings = map(page.warning, assumptions.warnings(self.election.notes, flags=False))
        return page.page(self.title or "Scores", *warnings, page.table(self.table()))

    def plot(self) -> Figure:
        from unseat.report.answers import charts

        names = self.names
        return charts.scores([(names[c], self[c]) for c in self.standings()])
