"""Each candidate's best and worst place."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import make_instance, seconds
from unseat.election.deadline import Deadline
from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.rules import Rule

if TYPE_CHECKING:
    from unseat.report.ranks.result import RanksReport

RANKS_TIME_LIMIT = 90.0
MAX_RANKED = 2_000
"""The work and the certificate grow with the square of the number of candidates."""


def ranks(
    ballots: Scores,
    rule: Rule | None = None,
    m: int | str | None = None,
    *,
    time_limit: float = RANKS_TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> RanksReport:
    """Find each candidate's best and worst place if up to `m` ballots are deleted.

    With `action="change"` or `"add"`, they are changed or added. The answer is a worst case, and
    no confidence interval.

    >>> found = ranks({("a", "b", "c"): 3, ("b", "c", "a"): 2}, "borda", m=1)
    >>> found["a"].place, found["a"].best.place, found["a"].worst.place
    (2, 1, 2)
    """
    from unseat.oracle.places import place_ranges
    from unseat.report.ranks.result import RanksReport

    limit = seconds(time_limit)
    for name in ("k", "official", "tie_break"):
        if conventions.get(name) is not None:
            raise InputError(f"ranks takes no {name}: it is about places, which equal totals share")
    if m is None and (not isinstance(ballots, Election | Instance) or ballots.m is None):
        raise InputError("not given: m, the most ballots to drop, change or add. Try -m 2")
    if conventions.get("action") is None and not isinstance(ballots, Instance):
        conventions["action"] = "delete"
    instance = make_instance(ballots, rule, 1, m, **conventions)
    if instance.coalition:
        raise InputError("ranks takes m, not a coalition of weights or blocs")
    if instance.x > MAX_RANKED:
        raise InputError(f"ranks takes at most {MAX_RANKED:,} candidates, not {instance.x:,}")
    return RanksReport(instance, place_ranges(instance, Deadline(limit)))
