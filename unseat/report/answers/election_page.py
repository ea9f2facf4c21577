"""An election's report: each seat's margin, the margins by level, and the standings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from unseat.election.deadline import Deadline
from unseat.election.errors import InputError
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.result import Margin, Refusal, Result
from unseat.election.sequences import LONG
from unseat.oracle import actions
from unseat.report import assumptions, stopping_early
from unseat.report.answers import charts, explanation, views
from unseat.report.render import page
from unseat.report.render.figure import render
from unseat.report.render.page import Html
from unseat.report.render.table import Table
from unseat.report.render.text import coalition, counted, done, heading, number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from unseat.verify.comparison import Comparison

MOST_SEATS = 40
"""A page gives the own margins of this many of the weakest winners."""


def election_page(instance: Instance, sized: bool, lead: Sequence[str], *parts: Html) -> str:
    """Put a finding and its parts between the election's name and what was assumed."""
    assumed = [
        ("Coalition", assumptions.powers(instance)),
        ("Tie-break", assumptions.tie_break(instance)),
    ]
    return page.page(
        heading(instance.origin.title, instance, sized),
        *map(page.lead, lead),
        *map(page.paragraph, assumptions.last_seat_tie(instance)),
        page.facts([*assumptions.facts(instance), *assumed]),
        *parts,
    )


def table_page(
    instance: Instance, sized: bool, lead: Sequence[str], table: Table, figure: Figure
) -> str:
    picture = page.figures((render(figure, "svg"), "The table as a picture."))
    return election_page(instance, sized, lead, page.table(table), picture)


def comparison_page(instance: Instance, comparison: Comparison, time_limit: float) -> str:
    from unseat.report.harness import views as harness_views

    require_listable(instance)
    verdict, best = harness_views.comparison_verdict(comparison), comparison.best
    if best is None or best.ballots is None:
        best = _solved(instance, time_limit)
    if instance.coalition:
        margins = [page.paragraph("Margins vary the coalition's size, so a mixed one has none.")]
    else:
        levels = range(1, min(instance.max_level, MOST_SEATS) + 1)
        found = actions.margins(instance, levels, Deadline(time_limit))
        margins = _seats(instance, time_limit) + _levels(instance, found, time_limit)
    return election_page(
        instance,
        True,
        [verdict[-1], *stopping_early.beside_result(instance, best, time_limit).lines],
        page.heading("Solvers"),
        page.table(harness_views.comparison_table(comparison)),
        page.paragraph("The gap is a solver's answer minus the true number."),
        *map(page.paragraph, verdict[:-1]),
        *standings(instance, best),
        *margins,
    )


def margin_page(instance: Instance, margins: Sequence[Margin], time_limit: float) -> str:
    """Show the standings after `instance.m` ballots or, with none, after the first margin's."""
    require_listable(instance)
    first = margins[0]
    if instance.m:
        after = standings(instance, _solved(instance, time_limit))
    else:
        after = standings(replace(instance, m=first.upper or 0), first)
    complete = "" if instance.truncate or instance.action == "delete" else "complete "
    ballots = f"{complete}ballots {done(instance.action)}"
    forced = counted(first.level or 0, "winner")
    lead = f"The fewest {ballots} that force out {forced}: {views.margin_text(first)}."
    parts = _seats(instance, time_limit) + _levels(instance, margins, time_limit)
    return election_page(instance, False, [lead], *parts, *after)


def require_listable(instance: Instance) -> None:
    if instance.x >= LONG:
        raise InputError(f"a page lists every candidate, so it takes fewer than {LONG:,}")


def _solved(instance: Instance, time_limit: float) -> Result:
    try:
        return actions.solve(instance, Deadline(time_limit))
    except Refusal:
        return Result(0, instance.max_level)


def standings(instance: Instance, found: Result | Margin) -> list[Html]:
    if found.ballots is None:
        return []
    table, k = views.standings_table(instance, found), instance.k
    styles = [f"{row[-1]}{' cutoff' * (place == k)}" for place, row in enumerate(table.rows, 1)]
    old = number(instance.unscaled(instance.scores[instance.standings()[k - 1]]))
    parts = [
        page.heading(f"Standings before and after {coalition(instance)}"),
        page.paragraph(
            f"The heavy line is the cutoff. The last seat took {old} points before, and takes "
            f"{table.rows[k - 1][3]} after."
        ),
        page.table(table, styles),
    ]
    if found.removed or any(ballot.top for ballot in found.ballots):
        for title, *lines in explanation.moves(instance, found):
            parts += [page.heading(title), page.preformatted([line[2:] for line in lines])]
    return parts


def _seats(instance: Instance, time_limit: float) -> list[Html]:
    winners = instance.standings()[: instance.k][-MOST_SEATS:]
    goals = [Goal(frozenset(), frozenset([winner])) for winner in winners]
    margins = actions.smallest_coalitions(instance, goals, Deadline(time_limit))
    columns = {f"fewest {done(instance.action)} ballots": margins}
    if shorter := stopping_early.beside_goals(instance, margins, time_limit):
        columns["if they may stop early"] = shorter
    rows = [
        (instance.name(winner), *map(views.margin_text, sizes))
        for winner, *sizes in zip(winners, *columns.values(), strict=True)
    ]
    some = f" These are the {MOST_SEATS} weakest winners." if instance.k > MOST_SEATS else ""
    return [
        page.heading("The margin of each seat"),
        page.paragraph(
            f"Each row gives the fewest ballots that force out that one winner, whatever happens "
            f"to the others.{some}"
        ),
        page.table(Table(("winner", *columns), rows, numeric=(1, 2))),
        *map(page.paragraph, views.open_margins([*margins, *shorter])),
    ]


def _levels(instance: Instance, margins: Sequence[Margin], time_limit: float) -> list[Html]:
    other = stopping_early.beside_levels(instance, margins, time_limit)
    parts = [
        page.heading("Forcing out several winners at once"),
        page.paragraph("The coalition may choose which winners, and takes the easiest."),
        page.table(views.margin_table(instance, margins)),
        *map(page.paragraph, [*views.open_margins(margins), *other.lines]),
    ]
    if sum(margin.lower is not None for margin in margins) > 1:
        caption = "The smallest coalition for each number of winners forced out."
        parts.append(
            page.figures((render(charts.margins(margins, instance.action), "svg"), caption))
        )
    return parts
