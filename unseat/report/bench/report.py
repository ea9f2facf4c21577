"""The files of a run over many instances, and how it shows itself in a notebook."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from unseat.election.errors import InputError, quote
from unseat.report.bench import markup, wording
from unseat.report.bench.page import CAPTIONS, bench_page, cut, cut_verdict
from unseat.report.render.report import Report
from unseat.report.render.table import Table, csv_text
from unseat.verify.bench.outcome import Bench
from unseat.verify.bench.runs import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = (*Run._fields[:11], "gap", *Run._fields[11:18])


class BenchReport(Bench, Report):
    def plot(self, kind: str = "cactus") -> Figure:
        """Return the plot `cactus`, `profile` or `gap`."""
        from unseat.report.bench import charts

        if kind not in CAPTIONS:
            raise InputError(f"the plot must be cactus, profile or gap, not {quote(kind)}")
        plots = {"cactus": charts.cactus, "profile": charts.profile, "gap": charts.gap_by_size}
        return plots[kind](self.runs)

    def table(self) -> Table:
        return wording.table(self.solvers)

    def summary(self) -> Sequence[str]:
        return [wording.headline(self), *cut(wording.caveats(self)), *cut_verdict(self)]

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [{column: getattr(run, column) for column in COLUMNS} for run in self.runs]

    def page(self) -> str:
        from unseat.report.render.figure import render

        return bench_page(self, {kind: render(self.plot(kind), "svg") for kind in CAPTIONS})

    def files(self) -> dict[str, str | bytes]:
        """Return the content of the tables, the plots and the page, by file name."""
        from unseat.report.render.figure import render

        plots = {kind: self.plot(kind) for kind in CAPTIONS}
        svgs = {kind: render(figure, "svg") for kind, figure in plots.items()}
        files: dict[str, str | bytes] = {
            "report.html": bench_page(self, svgs),
            "runs.csv": csv_text(self.records(), COLUMNS),
            "table.md": markup.markdown(self.table()),
            "table.tex": markup.latex(self.table()),
        }
        for kind, figure in plots.items():
            figure.set_layout_engine("none")  # the SVG has laid it out
            files |= {f"{kind}.svg": svgs[kind], f"{kind}.pdf": render(figure, "pdf")}
        return files
