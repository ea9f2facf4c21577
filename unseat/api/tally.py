"""Counting the ballots."""

from dataclasses import replace
from typing import Any, Unpack

from unseat.api.argument_types import Labels, Reading, Scores
from unseat.api.inputs import as_election
from unseat.election.rules import Rule
from unseat.election.tally import Ties, Unranked
from unseat.report.answers.tally import TallyReport


def tally(
    ballots: Scores,
    rule: Rule | None = None,
    ties: Ties | None = None,
    unranked: Unranked | None = None,
    *,
    official: Labels | None = None,
    title: str | None = None,
    **reading: Unpack[Reading],
) -> TallyReport:
    """Return the honest scores of an election or of plain rankings.

    >>> tally([["a", "b", "c"], ["b", "a"], ["b"]], "borda")
    [3, 5, 0]
    """
    election = as_election(ballots, rule, ties, unranked, **reading)
    given = {"rule": rule, "ties": ties, "unranked": unranked, "title": title}
    chosen: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    election = replace(election, **chosen)
    scores = TallyReport(election.tally()).of(election)
    if official:
        scores.seats(official=official)
    return scores
