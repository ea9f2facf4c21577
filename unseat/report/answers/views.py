"""Scores, margins, sweeps and envelopes as tables, shared by the terminal and the pages."""

from collections.abc import Mapping, Sequence
from typing import Any

from unseat.election.instance import Instance
from unseat.election.numbers import Exact
from unseat.election.result import Level, Margin, Result
from unseat.report.answers.explanation import outcome
from unseat.report.answers.impossibility import attested
from unseat.report.render.table import Table
from unseat.report.render.text import done, interval, names, number, share

SIZES = ("m", "lower", "upper", "status")
"""The keys of a margin that say how large it is."""


def tally_table(candidates: Sequence[str], scores: Sequence[Exact], k: int | None = None) -> Table:
    """List the candidates best first. With `k`, the winners are marked."""
    order = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
    rows = [[str(n), candidates[c], number(scores[c])] for n, c in enumerate(order, start=1)]
    if k is None:
        return Table(("place", "candidate", "score"), rows, numeric=(0, 2))
    marked = [[*row, "winner" if place < k else ""] for place, row in enumerate(rows)]
    return Table(("place", "candidate", "score", "result"), marked, numeric=(0, 2))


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


def margin_text(margin: Margin) -> str:
    if margin.lower is None:
        return "impossible"
    unknown = (margin.lower, margin.upper) == (0, None)
    return "unknown" if unknown else interval(margin.lower, margin.upper)


def margin_table(instance: Instance, margins: Sequence[Margin]) -> Table:
    size = (
        "smallest coalition"
        if instance.action == "add"
        else f"fewest {done(instance.action)} ballots"
    )
    headers = ["winners forced out", size]
    rows = [[f"{margin.level:,}", margin_text(margin)] for margin in margins]
    if voters := instance.origin.voters:
        headers.append("share of the voters")
        for row, margin in zip(rows, margins, strict=True):
            row.append("" if margin.m is None else share(margin.m, voters))
    return Table(headers, rows, numeric=range(3))


def target_table(instance: Instance, margin: Margin) -> Table:
    assert margin.goal
    seat, remove = (
        names(instance, sorted(side)) for side in (margin.goal.seat, margin.goal.remove)
    )
    others = "may not change" if margin.goal.strong else "may change"
    size = margin_table(instance, []).headers[1]
    return Table(
        ("seat", "remove", "other seats", size), [(seat, remove, others, margin_text(margin))], (3,)
    )


def sweep_records(results: Mapping[int, Result]) -> list[dict[str, Any]]:
    keys = ("k_star", "lower", "upper", "status")
    return [{"m": m, **{key: getattr(r, key) for key in keys}} for m, r in results.items()]


def sweep_table(instance: Instance, results: Mapping[int, Result]) -> Table:
    rows = [(f"{m:,}", interval(result.lower, result.upper)) for m, result in results.items()]
    return Table((f"{done(instance.action)} ballots", "winners forced out"), rows, numeric=(0, 1))


def envelope_table(levels: Sequence[Level]) -> Table:
    kind, feasible = ("bound", "exact"), {True: "yes", False: "no", None: "open"}
    rows = [
        (
            f"{row.level:,}",
            f"{'≥ ' * (not row.b_min_exact)}{number(row.b_min)}",
            kind[row.b_min_exact],
            f"{'≤ ' * (not row.b_max_exact)}{number(row.b_max)}",
            kind[row.b_max_exact],
            feasible[row.feasible],
        )
        for row in levels
    ]
    return Table(("level", "B_min", "", "B_max", "", "feasible"), rows, numeric=(0, 1, 3))


def open_margins(margins: Sequence[Margin]) -> list[str]:
    """Explain ranges, and bounds that have no proof, where there are any."""
    lines = []
    if any(margin.status != "ok" for margin in margins):
        lines.append("A range is what was proven when the search stopped.")
    if any(attested(margin.refutation) for margin in margins):
        lines.append("A lower end rests on a search that gave no proof in time: it is attested.")
    return lines
