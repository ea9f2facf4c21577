"""Checking a candidate's best and worst place: 1 plus the number of others with a higher total.

A place of k or better is a seat among k when ties go the candidate's way. So the proof that a
place is out of reach is that of a goal, in a contest with another k.
"""

from typing import Any, NamedTuple

from .aims import Goal
from .budget import spend
from .claims import check_refutation, require_answer
from .contest import Contest
from .fields import Invalid, field, integer, only_keys, require
from .recount import Recount


class Between(NamedTuple):
    lower: int
    upper: int


class Places(NamedTuple):
    """`candidate` is in `place`. The coalition can move them to `best` or `worst`, and no more."""

    candidate: int
    place: int
    best: Between
    worst: Between
    attesters: list[str]


def check_places(contest: Contest, data: Any) -> Places:
    only_keys(data, ("candidate", "place", "best", "worst"), "an entry")
    candidate = integer(data, "candidate")
    require(0 <= candidate < contest.x, "the candidate is unknown")
    place = _place(contest.scores, candidate)
    require(integer(data, "place") == place, f"the honest place is {place}")
    ends, attesters = [], []
    for end in ("best", "worst"):
        try:
            claim = field(data, end)
            ends.append(_reached(contest, candidate, claim, end == "best"))
            attesters += _no_further(contest, candidate, claim, end == "best")
        except Invalid as fault:
            raise Invalid(f"for the {end} place, {fault}") from None
    return Places(candidate, place, ends[0], ends[1], attesters)


def _place(totals: list[int], candidate: int) -> int:
    spend(len(totals))
    return 1 + sum(1 for total in totals if total > totals[candidate])


def _reached(contest: Contest, candidate: int, claim: Any, is_best: bool) -> Between:
    """The ballots must put the candidate at the end of the interval that they vouch for."""
    only_keys(claim, ("place", "lower", "upper", "ballots", "removed", "refutation"), "the claim")
    lower, upper = integer(claim, "lower"), integer(claim, "upper")
    require(1 <= lower <= upper <= contest.x, f"the bounds must rise from 1 to {contest.x}")
    require_answer(claim, "place", lower, upper)
    totals = Recount(contest, claim, or_fewer=True).totals(range(contest.x))
    reached, stated = _place(totals, candidate), upper if is_best else lower
    require(reached == stated, f"the ballots give place {reached}, not {stated}")
    return Between(lower, upper)


def _no_further(contest: Contest, candidate: int, claim: Any, is_best: bool) -> list[str]:
    alone, nobody = frozenset([candidate]), frozenset[int]()
    if is_best:
        seats, tie_break, goal = claim["lower"] - 1, "favour", Goal(alone, nobody)
    else:
        seats, tie_break, goal = claim["upper"], "against", Goal(nobody, alone)
    refutation = field(claim, "refutation")
    if seats in (0, contest.x):
        require(refutation is None, "a refutation stands under no claim")
        return []
    return check_refutation(contest.with_seats(seats, tie_break), goal, refutation)
