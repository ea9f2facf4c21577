"""The ballots behind an answer, and the standings that they lead to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from unseat.election.ballots import Ballot, final_scores, final_standings
from unseat.election.errors import InputError
from unseat.election.instance import HonestPack, Instance
from unseat.election.result import Margin, Result
from unseat.election.sequences import LONG
from unseat.report.render import page
from unseat.report.render.page import Html
from unseat.report.render.table import Table
from unseat.report.render.text import (
    MOST_NAMES,
    coalition,
    counted,
    names,
    number,
    plain,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_BALLOTS = 8


def outcome(instance: Instance, found: Result | Margin) -> tuple[list[int], list[int]]:
    """Return the totals and the standings after an answer's ballots."""
    totals = final_scores(instance, found.ballots or (), found.removed)
    if isinstance(found, Margin) and found.goal:
        return totals, found.goal.standings(instance, totals)
    return totals, final_standings(instance, totals)


def changes(instance: Instance, found: Result | Margin) -> Iterator[str]:
    """Name who enters and who leaves, with their scores before and after."""
    totals, standings = outcome(instance, found)
    before, after = set(instance.standings()[: instance.k]), set(standings[: instance.k])
    for verb, movers in (("Enters", after - before), ("Leaves", before - after)):
        listed = [c for c in standings if c in movers]
        for c in listed[:MOST_NAMES]:
            old, new = (number(instance.unscaled(s[c])) for s in (instance.scores, totals))
            yield f"  {verb}  {plain(instance.name(c))} ({old} → {new})"
        if len(listed) > MOST_NAMES:
            yield f"  {verb}  {len(listed) - MOST_NAMES:,} more"


def moves(instance: Instance, found: Result | Margin) -> list[list[str]]:
    """Say which ballots go and which come, each list under its title."""
    removed = [list(_removals(instance, found.removed))] if found.removed else []
    return removed + ([list(_voting(instance, found.ballots))] if found.ballots else [])


def _removals(instance: Instance, removed: Sequence[HonestPack]) -> Iterator[str]:
    yield "Honest ballots to remove"
    packs = sorted(removed, key=lambda pack: -pack.count)
    for pack in packs[:MOST_BALLOTS]:
        count, order = pack.count, pack.order
        groups = (
            " = ".join(plain(instance.name(c)) for c in group) for group in order[:MOST_NAMES]
        )
        ranking = " > ".join([*groups, *["…"] * (len(order) > MOST_NAMES)])
        yield f"  {counted(count, 'ballot')}: {ranking or 'blank'}"
    yield from _the_rest([pack.count for pack in packs])


def _voting(instance: Instance, ballots: Sequence[Ballot]) -> Iterator[str]:
    yield "How the coalition votes" if instance.action == "add" else "Ballots to put in"
    for ballot in ballots[:MOST_BALLOTS]:
        bloc = f" of bloc {ballot.bloc + 1}" if instance.coalition else ""
        yield f"  {counted(ballot.count, 'ballot')}{bloc}"
        if ballot.truncated:
            yield f"    only:   {names(instance, ballot.top) or 'nobody'}"
            continue
        for label, end in (("top:   ", ballot.top), ("bottom:", ballot.bottom)):
            if end:
                yield f"    {label} {names(instance, end)}"
    yield from _the_rest([ballot.count for ballot in ballots])
    if any(not b.truncated and len(b.top) + len(b.bottom) < instance.x for b in ballots):
        yield "  Each list runs from higher to lower. The rest go between, in the file's order."


def _the_rest(counts: Sequence[int]) -> Iterator[str]:
    if rest := counts[MOST_BALLOTS:]:
        voters = counted(sum(rest), "more ballot")
        yield f"  {voters} in {counted(len(rest), 'other order')} (--json lists them all)"


def standings(instance: Instance, found: Result | Margin) -> list[dict[str, Any]]:
    """List the candidates as they stand after an answer's ballots."""
    totals, after = outcome(instance, found)
    before = {c: place for place, c in enumerate(instance.standings(), start=1)}
    moved = {(True, False): "enters", (False, True): "leaves"}
    return [
        {
            "place": place,
            "candidate": instance.name(c),
            "place_before": before[c],
            "score_before": instance.unscaled(instance.scores[c]),
            "score": instance.unscaled(totals[c]),
            "change": moved.get((place <= instance.k, before[c] <= instance.k), ""),
        }
        for place, c in enumerate(after, start=1)
    ]


def standings_table(instance: Instance, found: Result | Margin) -> Table:
    rows = [
        (
            str(row["place"]),
            row["candidate"],
            f"{number(row['score_before'])} ({row['place_before']})",
            number(row["score"]),
            row["change"],
        )
        for row in standings(instance, found)
    ]
    return Table(("place", "candidate", "before (place)", "after", "change"), rows, (0, 2, 3))


def standings_section(instance: Instance, found: Result | Margin) -> list[Html]:
    if found.ballots is None:
        return []
    table, k = standings_table(instance, found), instance.k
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
        for title, *lines in moves(instance, found):
            parts += [page.heading(title), page.preformatted([line[2:] for line in lines])]
    return parts


def standings_figure(instance: Instance, found: Result | Margin) -> Figure:
    from unseat.report.answers import charts

    if found.ballots is None or instance.x >= LONG:
        raise InputError("the plot needs an answer with ballots, and a shorter list of candidates")
    return charts.before_and_after(standings(instance, found), instance.k)
