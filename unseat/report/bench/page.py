"""The files of a run over many instances, and how it shows itself in a notebook."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from unseat.election.errors import InputError, quote
from unseat.report.bench import tables as bench_tables
from unseat.report.bench import views as bench_views
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import Table, csv_text
from unseat.report.render.text import interval
from unseat.verify.bench.outcome import Bench
from unseat.verify.bench.runs import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = (*Run._fields[:11], "gap", *Run._fields[11:18])
CAPTIONS = {
    "cactus": "Cactus plot: each solver's optimal answers, from its quickest to its slowest. "
    "Further right solves more, and lower is faster.",
    "profile": "Performance profile: the share of instances that a solver answers optimally within "
    "a multiple of the time of the fastest optimal answer. Higher is better.",
    "gap": "Gap against size: the mean seats by which a solver's answers miss the optimum, with "
    "95% intervals as bands. Lower is better.",
}
MOST_LINES = 200


class BenchReport(Bench, Report):
    def plot(self, kind: str = "cactus") -> Figure:
        """Return the plot `cactus`, `profile` or `gap`."""
        from unseat.report.bench import charts

        if kind not in CAPTIONS:
            raise InputError(f"the plot must be cactus, profile or gap, not {quote(kind)}")
        plots = {"cactus": charts.cactus, "profile": charts.profile, "gap": charts.gap_by_size}
        return plots[kind](self.runs)

    def table(self) -> Table:
        return bench_views.table(self.solvers)

    def summary(self) -> Sequence[str]:
        return [bench_views.headline(self), *_cut(bench_views.caveats(self)), *self._verdict()]

    def _verdict(self) -> list[str]:
        *listed, last = bench_views.verdict(self)
        return [*_cut(listed), last]

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [{column: getattr(run, column) for column in COLUMNS} for run in self.runs]

    def page(self) -> str:
        from unseat.report.render.figure import render

        return self._page_with({kind: render(self.plot(kind), "svg") for kind in CAPTIONS})

    def files(self) -> dict[str, str | bytes]:
        """Return the content of the tables, the plots and the page, by file name."""
        from unseat.report.render.figure import render

        plots = {kind: self.plot(kind) for kind in CAPTIONS}
        svgs = {kind: render(figure, "svg") for kind, figure in plots.items()}
        files: dict[str, str | bytes] = {
            "report.html": self._page_with(svgs),
            "runs.csv": csv_text(self.records(), COLUMNS),
            "table.md": bench_tables.markdown(self.table()),
            "table.tex": bench_tables.latex(self.table()),
        }
        for kind, figure in plots.items():
            figure.set_layout_engine("none")  # the SVG has laid it out
            files |= {f"{kind}.svg": svgs[kind], f"{kind}.pdf": render(figure, "pdf")}
        return files

    def _page_with(self, svgs: Mapping[str, bytes]) -> str:
        *problems, last = self._verdict()
        notes = [f"{where}: {note}" for where, note in bench_views.by_cause(self.notes)]
        parts = [
            page.lead(f"{bench_views.headline(self)} {last}"),
            page.paragraph(
                "An instance is an election, a rule, k seats and a coalition of m voters. Each "
                "solver is asked how many of the k winners the coalition can force out."
            ),
            page.table(self.table()),
            page.paragraph(bench_views.KEY),
            *map(page.paragraph, _cut(bench_views.caveats(self))),
        ]
        if problems:
            parts += [page.heading("Disagreements and changes"), page.preformatted(problems)]
        parts += [page.heading("Plots"), page.figures(*((svgs[k], CAPTIONS[k]) for k in CAPTIONS))]
        parts += [page.heading("How it was run"), page.preformatted([self.about["command"]])]
        parts.append(page.facts(self._facts()))
        if notes:
            parts += [page.heading("What was assumed"), page.preformatted(_cut(notes))]
        return page.page("Solvers compared", *parts)

    def _facts(self) -> list[tuple[str, str]]:
        about = self.about
        sizes = [run.candidates for run in self.runs]
        return [
            ("Candidates", interval(min(sizes), max(sizes))),
            ("Rules", "; ".join(dict.fromkeys(run.rule for run in self.runs))),
            ("Seed", str(about["seed"])),
            ("Limits", f"{about['time_limit']:g} s and {about['memory_limit']:,} MB for each run"),
            ("Machine", about["machine"]),
            ("Versions", ", ".join(f"{name} {v}" for name, v in about["versions"].items())),
        ]


def _cut(lines: Sequence[str]) -> list[str]:
    more = len(lines) - MOST_LINES
    return [*lines[:MOST_LINES], *[f"… and {more:,} more lines, which the JSON has."] * (more > 0)]
