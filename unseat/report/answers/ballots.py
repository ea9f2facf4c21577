"""The ballots behind an answer, and the standings that they lead to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from unseat.election.ballots import Ballot, final_scores, final_standings
from unseat.election.errors import InputError
from unseat.election.instance import HonestPack, Instance
from unseat.election.places import ExtremePlace
from unseat.election.result import Margin, Result
from unseat.election.sequences import LONG
from unseat.election.tally import Order
from unseat.election.voters import removed_voters
from unseat.report.render import page
from unseat.report.render.page import Html
from unseat.report.render.table import Table
from unseat.report.render.text import MOST_NAMES, coalition, counted, listing, names, number, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_BALLOTS = 8
MOST_VOTERS = 40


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


def voters_named(instance: Instance, found: Result | Margin) -> list[str]:
    """Name the voters whose ballots go, as far as the file names them."""
    return [name for named in removed_voters(instance, found.removed or ()) for name in named]


def whose_ballots(instance: Instance, found: Result | Margin) -> str:
    """Name them in a few words, which are none where the file has no names."""
    return listing(voters_named(instance, found), most=6)


def with_voters(
    instance: Instance, found: Result | Margin | ExtremePlace, data: dict[str, Any]
) -> dict[str, Any]:
    """Add `voters` to each item of `removed` in `data`, the JSON of `found`. Not to a proof."""
    if not found.removed or not instance.origin.named_voters:
        return data
    items = zip(data["removed"], removed_voters(instance, found.removed), strict=True)
    return data | {"removed": [item | {"voters": list(named)} for item, named in items]}


def _removals(instance: Instance, removed: Sequence[HonestPack]) -> Iterator[str]:
    """Where the voters have names, those matter more than how they voted."""
    yield "Honest ballots to remove"
    packs = sorted(removed, key=lambda pack: -pack.count)
    voters = removed_voters(instance, packs)
    most = MOST_VOTERS if any(voters) else MOST_BALLOTS
    for pack, named in zip(packs[:most], voters, strict=False):
        whose = f" ({listing(named, MOST_VOTERS)})" if named else ""
        ranking = _ranking(instance, pack.order, 3 if named else MOST_NAMES)
        yield f"  {counted(pack.count, 'ballot')}{whose}: {ranking}"
    yield from _the_rest([pack.count for pack in packs[most:]])


def _ranking(instance: Instance, order: Order, most: int) -> str:
    groups = [" = ".join(plain(instance.name(c)) for c in group) for group in order[:most]]
    return " > ".join([*groups, "…"] if len(order) > most else groups) or "blank"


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
    yield from _the_rest([ballot.count for ballot in ballots[MOST_BALLOTS:]])
    if any(not b.truncated and len(b.top) + len(b.bottom) < instance.x for b in ballots):
        yield "  Each list runs from higher to lower. The rest go between, in the file's order."


def _the_rest(rest: Sequence[int]) -> Iterator[str]:
    if rest:
        voters = counted(sum(rest), "more ballot")
        yield f"  {voters} in {counted(len(rest), 'other order')} (the JSON lists them all)"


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
    styles = [row[-1] for row in table.rows]
    styles[k - 1] += " cutoff"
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
        parts += moves_section(instance, found)
    return parts


def moves_section(instance: Instance, found: Result | Margin) -> list[Html]:
    parts = []
    for title, *lines in moves(instance, found):
        parts += [page.subheading(title), page.preformatted([line[2:] for line in lines])]
    return parts


def standings_figure(instance: Instance, found: Result | Margin) -> Figure:
    from unseat.report.answers import charts

    if found.ballots is None or instance.x >= LONG:
        raise InputError("the plot needs an answer with ballots, and a shorter list of candidates")
    return charts.before_and_after(standings(instance, found), instance.k)
