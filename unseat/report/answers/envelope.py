"""What `envelope` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from unseat.election.numbers import Exact
from unseat.election.result import Level
from unseat.report.answers.answer import Answer
from unseat.report.render.table import ReportTable
from unseat.report.render.text import number

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class EnvelopeReport(list[Level], Answer):
    sized = True

    def remarks(self) -> list[str]:
        return [
            "At level n, B_max is the highest score that n outsiders can all reach, and B_min is "
            "the lowest that n winners can all be held below."
        ]

    def table(self) -> ReportTable:
        rows = [
            (
                f"{row.level:,}",
                *_cutoff(row.b_min, row.b_min_exact, "≥"),
                *_cutoff(row.b_max, row.b_max_exact, "≤"),
                {True: "yes", False: "no", None: "open"}[row.feasible],
            )
            for row in self
        ]
        return ReportTable(("level", "B_min", "", "B_max", "", "feasible"), rows, numeric=(0, 1, 3))

    def brief(self) -> str:
        rows = self.table().rows
        return "; ".join(f"level {row[0]}: B_min {row[1]}, B_max {row[3]}" for row in rows)

    def records(self) -> list[dict[str, Any]]:
        return [level._asdict() for level in self]

    def plot(self) -> Figure:
        from unseat.report.answers import charts

        return charts.envelope(self)


def _cutoff(score: Exact, exact: bool, sign: str) -> tuple[str, str]:
    return (number(score), "exact") if exact else (f"{sign} {number(score)}", "bound")
