"""The report of a run over many instances."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from unseat.election.errors import InputError, quote
from unseat.report.bench import wording
from unseat.report.bench.page import CAPTIONS, bench_page, cut
from unseat.report.render.report import Report
from unseat.report.render.table import ReportTable
from unseat.verify.bench.outcome import Bench

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = (
    *("instance", "rule", "k", "m", "solver", "status", "lower", "upper", "seconds", "claim"),
    *("k_star", "gap", "candidates", "action", "truncate", "checked", "detail", "fault", "why"),
)


class BenchReport(Bench, Report):
    def table(self) -> ReportTable:
        return wording.table(self.solvers, self.label)

    def summary(self) -> Sequence[str]:
        remarks = cut([*wording.caveats(self), *wording.disagreements(self)])
        opening = [wording.headline(self), *wording.warnings(self), *wording.changes(self)]
        return [*opening, *remarks, wording.verdict(self)]

    def brief(self) -> str:
        return f"{wording.headline(self)} {wording.verdict(self)}"

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [
            {column: getattr(run, column) for column in _COLUMNS}
            | {"suite": self.suite_of.get(run.instance), "label": self.label(run.solver)}
            for run in self.runs
        ]

    def plot(self, kind: str = "cactus") -> Figure:
        """Return the plot `cactus`, `profile` or `gap`."""
        from unseat.report.bench import charts

        if kind not in CAPTIONS:
            raise InputError(f"the plot must be cactus, profile or gap, not {quote(kind)}")
        plots = {"cactus": charts.cactus, "profile": charts.profile, "gap": charts.gap_by_size}
        return plots[kind](self.labelled_runs)

    def page(self) -> str:
        from unseat.report.render.figure import render

        return bench_page(self, {kind: render(self.plot(kind), "svg") for kind in CAPTIONS})
