"""The report of several solvers on one election."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from unseat.election.result import Result
from unseat.oracle import stopping_early
from unseat.report.answers import if_truncated
from unseat.report.answers.answer import election_page, require_listable
from unseat.report.answers.standings import standings_section
from unseat.report.answers.voters import with_voters
from unseat.report.render import page
from unseat.report.render.report import Report
from unseat.report.render.table import ReportTable
from unseat.report.render.text import interval
from unseat.verify.comparison import Comparison

_COLUMNS = ("solver", "claim", "status", "k_star", "lower", "upper", "gap", "checked", "seconds")


@dataclass(frozen=True)
class ComparisonReport(Comparison, Report):
    time_limit: float = field(repr=False)

    def table(self) -> ReportTable:
        return comparison_table(self)

    def summary(self) -> Sequence[str]:
        return comparison_verdict(self)

    def records(self) -> Sequence[Mapping[str, Any]]:
        return [{key: row[key] for key in _COLUMNS} for row in self.to_dict()["results"]]

    def to_dict(self) -> dict[str, Any]:
        data = super().to_dict()
        rows = zip(self.results, data["results"], strict=True)
        return data | {"results": [with_voters(self.instance, *row) for row in rows]}

    def page(self) -> str:
        from unseat.report.answers.margin_page import margin_sections, solved

        instance, seconds = self.instance, self.time_limit
        require_listable(instance)
        *problems, verdict = self.summary()
        best = self.best
        if best is None or best.ballots is None:
            best = solved(instance, seconds)
        truncated = stopping_early.solve(instance, best, seconds)
        return election_page(
            instance,
            True,
            [verdict, *if_truncated.of_result(instance, best, truncated).page_lines],
            page.heading("Solvers"),
            page.table(self.table()),
            page.paragraph("The gap is a solver's answer minus the true number."),
            *map(page.paragraph, problems),
            *standings_section(instance, best),
            *margin_sections(instance, seconds),
        )


def comparison_table(comparison: Comparison) -> ReportTable:
    def claim(result: Result) -> str:
        return result.claim if result.status == "ok" else ""

    def answer(result: Result) -> str:
        if result.status != "ok":
            return result.status.replace("-", " ")
        if result.k_star is not None:
            return f"{result.k_star:,}"
        if result.claim == "exact":
            return interval(result.lower, result.upper)
        return f"≤ {result.upper:,}" if result.claim == "upper bound" else f"≥ {result.lower:,}"

    def gap(result: Result) -> str:
        difference = comparison.gap(result)
        return "" if difference is None else f"{difference:+}" if difference else "0"

    rows = [(r.solver, claim(r), answer(r), gap(r), f"{r.seconds:.3f}") for r in comparison.results]
    return ReportTable(("solver", "claim", "answer", "gap", "seconds"), rows, numeric=(2, 3, 4))


def comparison_verdict(comparison: Comparison) -> list[str]:
    """End with the verdict, which counts only the solvers whose claims were put to a test."""
    lines, compared = [], 0
    for result in comparison.results:
        name, vacuous = result.solver, comparison.is_vacuous(result)
        if result.status not in ("ok", "crashed"):
            proved = result.lower or (result.status == "timeout" and result.ballots is not None)
            bounds = f" (it got as far as {interval(result.lower, result.upper)})" if proved else ""
            lines.append(f"{name}: {result.detail}{bounds}")
        elif name in comparison.checked or (vacuous and comparison.gap(result) == 0):
            compared += 1
        elif vacuous:
            lines.append(f"{name}: not checked, since its claim would hold whatever the answer is")
        else:
            lines.append(f"{name}: not checked, since nothing here confirms or refutes its claim")
    lines += [f"DISAGREEMENT: {fault}." for fault in comparison.disagreements]
    if comparison.disagreements:
        return lines
    if not any(result.status == "ok" for result in comparison.results):
        return [*lines, "No solver finished, so nothing was compared."]
    agreed = f"No disagreement among {compared} solvers"
    if compared < 2:
        agreed = "One answer was checked" if compared else "No answer was checked"
    if (best := comparison.best) is None:
        return [*lines, f"{agreed}, but nothing is proven: add --solver certified."]
    count = interval(best.lower, best.upper)
    return [*lines, f"{agreed}: the coalition can force out {count} of the winners."]
