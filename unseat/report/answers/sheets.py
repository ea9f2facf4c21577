"""Each kind of answer with all its views: sentences, a table, records, a figure and a page."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from unseat.election.deadline import TIME_LIMIT, Deadline
from unseat.election.instance import Instance
from unseat.election.numbers import Exact
from unseat.election.result import Level, Margin, Result
from unseat.election.sequences import LONG
from unseat.oracle import actions
from unseat.report import assumptions, stopping_early
from unseat.report.answers import explanation, views
from unseat.report.render import page
from unseat.report.render.table import Table
from unseat.report.render.text import heading
from unseat.verify.running.solvers import DEFAULT

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CUTOFFS = (
    "At level n, B_max is the highest score that n outsiders can all reach, and B_min is the "
    "lowest that n winners can all be held below."
)


class Sheet(NamedTuple):
    summary: Sequence[str]
    table: Table
    records: Sequence[Mapping[str, Any]]
    figure: Callable[[], Figure]
    page: Callable[[], str]


def _charts() -> Any:
    from unseat.report.answers import charts

    return charts


def _sheet(
    instance: Instance,
    sized: bool,
    lines: Sequence[str],
    table: Table,
    records: Sequence[Mapping[str, Any]],
    figure: Callable[[], Figure],
) -> Sheet:
    if stopping_early.matters(instance):
        shorter = "Some honest ballots stop early. If the coalition's may too (truncate=True), "
        lines = [*lines, f"{shorter}it may do more."]

    def html() -> str:
        from unseat.report.answers.election_page import table_page

        return table_page(instance, sized, lines, table, figure())

    summary = [
        heading(instance.origin.title, instance, sized),
        *lines,
        *assumptions.stated(instance),
    ]
    return Sheet(summary, table, records, figure, html)


def tally_sheet(title: str, candidates: Sequence[str], scores: Sequence[Exact]) -> Sheet:
    table = views.tally_table(candidates, scores)

    def figure() -> Figure:
        drawn: Figure = _charts().scores(candidates, scores)
        return drawn

    def html() -> str:
        return page.page(title or "Scores", page.table(table))

    records = [
        {"candidate": c, "score": score} for c, score in zip(candidates, scores, strict=True)
    ]
    return Sheet([title] if title else [], table, records, figure, html)


def _after(instance: Instance, found: Result | Margin, lines: Sequence[str]) -> Sheet:
    """Show the standings that an answer's ballots lead to, or its bounds if it has none."""
    if found.ballots is None or instance.x >= LONG:
        records: list[dict[str, Any]] = [{"lower": found.lower, "upper": found.upper}]
        table = Table(("at least", "at most"), [[str(found.lower), str(found.upper)]], (0, 1))
    else:
        table, records = views.standings_table(instance, found), views.standings(instance, found)
    return _sheet(instance, True, lines, table, records, lambda: _charts().shift(instance, found))


def _solution(instance: Instance, result: Result) -> Sheet:
    return _after(
        instance, result, [explanation.answer(instance, result, result.solver in DEFAULT)]
    )


def _target(instance: Instance, margin: Margin) -> Sheet:
    table = views.target_table(instance, margin)
    record = {key: margin.to_dict()[key] for key in views.SIZES}
    assert margin.goal
    sides = {"seat": margin.goal.seat, "remove": margin.goal.remove}
    named = {key: [instance.name(c) for c in sorted(side)] for key, side in sides.items()}
    sized = replace(instance, m=margin.upper or 0)
    return _sheet(
        instance,
        False,
        views.open_margins([margin]),
        table,
        [named | record],
        lambda: _charts().shift(sized, margin),
    )


def _margins(instance: Instance, margins: Sequence[Margin]) -> Sheet:
    def html() -> str:
        from unseat.report.answers.election_page import margin_page

        return margin_page(instance, margins, TIME_LIMIT)

    return _sheet(
        instance,
        False,
        views.open_margins(margins),
        views.margin_table(instance, margins),
        [{key: m.to_dict()[key] for key in ("level", *views.SIZES)} for m in margins],
        lambda: _charts().margins(margins, instance.action),
    )._replace(page=html)


def sweep_figure(instance: Instance, results: Mapping[int, Result], seconds: float) -> Figure:
    """Work out the margins, since those are where k* steps up."""
    levels = range(1, max(result.upper for result in results.values()) + 1)
    margins = actions.margins(instance, levels, Deadline(seconds)) if levels else []
    figure: Figure = _charts().steps(margins, results, instance.action)
    return figure


def _sweep(instance: Instance, results: Mapping[int, Result]) -> Sheet:
    table, records = views.sweep_table(instance, results), views.sweep_records(results)
    return _sheet(
        instance, False, [], table, records, lambda: sweep_figure(instance, results, TIME_LIMIT)
    )


def _envelope(instance: Instance, levels: Sequence[Level]) -> Sheet:
    table, records = views.envelope_table(levels), [level._asdict() for level in levels]
    return _sheet(instance, True, [CUTOFFS], table, records, lambda: _charts().envelope(levels))


SHEETS: dict[str, Callable[[Instance, Any], Sheet]] = {
    "solution": _solution,
    "target": _target,
    "margins": _margins,
    "sweep": _sweep,
    "envelope": _envelope,
}
