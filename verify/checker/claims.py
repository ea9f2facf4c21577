"""Checking one claim: the answer for one coalition, a margin, or the winners under another rule."""

from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

from .added import check_added, never_passes
from .aims import Aim, Level, outsiders_seated, read_aim
from .contest import Contest, best, read_points, require_provable
from .edits import check_edits
from .fields import choice, field, flag, integer, integers, only_keys, require
from .recount import Recount

STATUSES = ("ok", "timeout", "too-large", "unsupported", "unavailable", "crashed")
_MARGIN = ("level", "seat", "remove", "strong", "m", "lower", "upper", "status")
_OWN_TERMS = ("action", "tie_break", "truncate")
_EVIDENCE = ("ballots", "removed", "refutation")


class Seats(NamedTuple):
    """The coalition can force out `lower` winners, and no more than `upper`."""

    lower: int
    upper: int
    attesters: list[str]
    """The solvers on whose word `upper` rests."""


class Terms(NamedTuple):
    """What the coalition may do, and who wins final ties. A margin may set its own."""

    action: str
    tie_break: str
    truncate: bool


class Margin(NamedTuple):
    """`upper` voters meet the aim, and fewer than `lower` cannot. With no `lower`, none can."""

    terms: Terms
    aim: Aim
    lower: int | None
    upper: int | None
    attesters: list[str]
    """The solvers on whose word `lower` rests."""


class Alternative(NamedTuple):
    """Counted by the rule and conventions of `contest`, the honest ballots seat `winners`."""

    contest: Contest
    winners: list[int]


def check_refutation(contest: Contest, aim: Aim, refutation: Any) -> list[str]:
    """Check that the coalition fails, and return the solvers on whose word that rests."""
    require(refutation is not None, "a bound has no refutation")
    return (check_added if contest.action == "add" else check_edits)(contest, aim, refutation)


def check_seats(contest: Contest, data: Any) -> Seats:
    lower, upper = integer(data, "lower"), integer(data, "upper")
    require(0 <= lower <= upper <= contest.most, f"the bounds must rise from 0 to {contest.most}")
    require_answer(data, "k_star", lower, upper)
    choice(data, "status", *STATUSES)
    choice(data, "claim", "exact", "upper bound", "lower bound")
    totals = Recount(contest, data).totals(range(contest.x))
    seated = outsiders_seated(contest, totals)
    require(seated == lower, f"the ballots seat {seated} outsiders, not {lower}")
    require(totals == integers(data, "final_scores"), "the final scores do not recount")
    refutation = field(data, "refutation")
    if upper == contest.most:
        require(refutation is None, "the upper bound contradicts the refutation")
        return Seats(lower, upper, [])
    if isinstance(refutation, dict) and "attested_by" in refutation:
        solver = data.get("solver")
        word = isinstance(solver, str) and refutation == {"level": upper + 1, "attested_by": solver}
        require(word, f"the certificate's solver does not attest that level {upper + 1} fails")
        return Seats(lower, upper, [f"the solver {solver}"])
    return Seats(lower, upper, check_refutation(contest, Level(upper + 1), refutation))


def check_margin(contest: Contest, data: Any) -> Margin:
    """A larger coalition can do all that a smaller can, so one refutation covers every smaller."""
    only_keys(data, _MARGIN + _OWN_TERMS + _EVIDENCE, "a margin")
    stated = {key: data.get(key, getattr(contest, key)) for key in _OWN_TERMS}
    terms = Terms(
        choice(stated, "action", "add", "change", "delete"),
        choice(stated, "tie_break", "against", "index", "favour"),
        flag(stated, "truncate"),
    )
    contest = replace(contest, **terms._asdict())
    require_provable(contest)
    aim, refutation = read_aim(contest, data), data.get("refutation")
    lower, upper = (
        None if field(data, end) is None else integer(data, end) for end in ("lower", "upper")
    )
    require_answer(data, "m", lower, upper)
    impossible = choice(data, "status", *STATUSES, "impossible") == "impossible"
    require(impossible == (lower is None), "the status contradicts the bounds")
    if upper is None:
        empty = all(data.get(key) in (None, []) for key in ("ballots", "removed"))
        require(empty, "ballots stand under no claim")
    else:
        require(lower is not None and lower <= upper, "the bounds cross")
        enough = contest.sized(upper)
        require(aim.is_met(enough, Recount(enough, data)), "the ballots do not meet the aim")
    attesters = []
    if lower is None and contest.profile is not None and contest.action != "add":
        attesters = check_refutation(contest.sized(contest.profile.total()), aim, refutation)
    elif lower is None:
        require(never_passes(contest, aim) and refutation is None, "the aim is not out of reach")
    elif lower > 0:
        attesters = check_refutation(contest.sized(lower - 1), aim, refutation)
    else:
        require(lower == 0, "the lower bound is negative")
        require(refutation is None, "a refutation stands under no claim")
    return Margin(terms, aim, lower, upper, attesters)


def check_alternative(contest: Contest, data: Any) -> Alternative:
    only_keys(data, ("points", "ties", "unranked", "winners"), "an alternative count")
    require(not contest.summed, "summed marks have no other count")
    other = replace(
        contest,
        points=read_points(data, contest.x),
        ties=choice(data, "ties", "low", "average", "high"),
        unranked=choice(data, "unranked", "last", "zero"),
    )
    require(contest.profile is not None, "the honest ballots are missing")
    scores = other.tally(contest.profile or Counter())
    other = replace(other, scores=scores, leaders=best(scores, 2 * contest.k))
    winners = other.leaders[: contest.k]
    require(winners == integers(data, "winners"), "an alternative count seats others")
    return Alternative(other, winners)


def require_answer(data: Any, key: str, lower: int | None, upper: int | None) -> None:
    stated, meant = field(data, key), lower if lower == upper else None
    require(stated == meant and type(stated) is type(meant), f'"{key}" contradicts the bounds')
