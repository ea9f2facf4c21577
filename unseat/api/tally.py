"""Counting the ballots."""

from typing import Unpack

from unseat.api.argument_types import Reading, Scores
from unseat.api.inputs import as_election
from unseat.election.rules import Rule
from unseat.election.tally import Ties, Unranked
from unseat.report.answers.tally import TallyReport


def tally(
    ballots: Scores,
    rule: Rule | None = None,
    ties: Ties | None = None,
    unranked: Unranked | None = None,
    **reading: Unpack[Reading],
) -> TallyReport:
    """Return the honest scores of an election or of plain rankings.

    >>> tally([["a", "b", "c"], ["b", "a"], ["b"]], "borda")
    [3, 5, 0]
    """
    election = as_election(ballots, **reading)
    return TallyReport(election.tally(rule, ties, unranked)).of(election)
