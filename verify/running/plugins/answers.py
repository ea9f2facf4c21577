"""Reading what a user's solver returns as a claim. Anything that is not one counts as a crash."""

import json
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from math import inf
from numbers import Integral
from typing import Any, get_args

from unseat.election.ballots import Ballot
from unseat.election.deadline import Deadline
from unseat.election.errors import InputError, quote
from unseat.election.instance import Instance
from unseat.election.result import Claim, Cutoffs, Refusal, Result, Span, Status
from unseat.election.worth import HonestPack
from unseat.verify.checker.aims import outsiders_seated
from unseat.verify.checker.contest import Contest, read_contest
from unseat.verify.checker.fields import Invalid
from unseat.verify.checker.recount import Recount

_BOUNDS = ("k_star", "lower", "upper")
_KEYS = (*_BOUNDS, "ballots", "counts", "removed", "refutation")
_NOTES = ("solver", "claim", "status", "detail", "seconds")
"""The rest of a result's JSON, so that a plug-in can pass one on."""


def _bad(what: str, why: str) -> Refusal:
    return Refusal("crashed", f"bad {what}: {why}")


def read_answer(answer: Any, instance: Instance) -> Result:
    if isinstance(answer, Result):
        answer = answer.to_dict()
    if isinstance(answer, list | tuple):
        raise _bad("answer", 'return a list as {"ballots": [...]}')
    if not isinstance(answer, Mapping):
        k_star = _integer(answer)
        return Result(k_star, k_star)
    _require_keys(answer, _KEYS + _NOTES, "answer")
    given = {key: value for key, value in answer.items() if value is not None}
    moves = _moves(given, instance)
    lower, upper = _bounds(given)
    if lower is None and upper is None and moves.ballots is None:
        raise _bad("answer", "it has none of k_star, lower, upper, ballots and counts")
    claim: Claim = "exact"
    if upper is None:
        upper, claim = instance.max_level, "lower bound"
    elif lower is None and moves.ballots is None:
        claim = "upper bound"
    seated = 0 if moves.ballots is None else _seated(instance, moves)
    if lower is None or (moves.ballots is not None and lower < seated <= upper):
        lower = seated
    return replace(
        moves,
        lower=lower,
        upper=upper,
        status=_one_of(given, "status", get_args(Status), "ok"),
        detail=str(given.get("detail", "")),
        refutation=_as_json(given.get("refutation")),
        claim=_one_of(given, "claim", get_args(Claim), claim),
    )


def read_cutoffs(rows: Any, instance: Instance) -> list[Cutoffs]:
    triples = [_integers(row, "cutoffs") for row in _listed(rows, "cutoffs")]
    levels = range(1, instance.max_level + 1)
    if any(len(triple) != 3 or triple[0] not in levels for triple in triples):
        raise _bad("cutoffs", "each is (level, B_min, B_max), at a level from 1 to min(k, x − k)")
    if len({triple[0] for triple in triples}) < len(triples):
        raise _bad("cutoffs", "a level stands twice")
    return [Cutoffs(level, Span(low, low), Span(high, high)) for level, low, high in triples]


def _bounds(given: Mapping[str, Any]) -> tuple[int | None, int | None]:
    k_star, lower, upper = (_integer(given[key]) if key in given else None for key in _BOUNDS)
    if k_star is None:
        return lower, upper
    if (lower is not None and lower > k_star) or (upper is not None and upper < k_star):
        raise _bad("answer", f"its k_star of {k_star} contradicts its own lower or upper")
    return k_star, k_star


def _moves(given: Mapping[str, Any], instance: Instance) -> Result:
    """Read the ballots cast and those removed, into a result that claims nothing yet."""
    if "ballots" in given and "counts" in given:
        raise _bad("answer", "give ballots or counts, not both")
    if not given.keys() & {"ballots", "counts", "removed"}:
        return Result(0, 0)
    cast: Iterable[Ballot] = map(_ballot, _listed(given.get("ballots", ()), "ballots"))
    if "counts" in given:
        cast = _dealt(given["counts"], instance)
    packs = [_removed(pack) for pack in _listed(given.get("removed", ()), "removed")]
    try:
        removed = instance.worth.read_packs(packs, "removed")
    except InputError as error:
        raise _bad("ballots", str(error)) from None
    ballots = tuple(ballot for ballot in cast if ballot.count)
    return Result(0, 0, ballots, removed=removed if removed or instance.action != "add" else None)


def _removed(pack: Any) -> Any:
    """Accept an item of `profile` or `marks`, or its JSON form, with `order` for `ranking` too."""
    data = _plain(pack.to_dict() if isinstance(pack, HonestPack) else pack)
    if isinstance(data, dict) and "order" in data and "ranking" not in data:
        data["ranking"] = data.pop("order")
    return data


def _ballot(ballot: Any) -> Ballot:
    """Accept a Ballot, its JSON form, or one voter's ranking."""
    if isinstance(ballot, Ballot):
        ballot = ballot.to_dict()
    elif not isinstance(ballot, Mapping):
        ballot = {"top": ballot}
    _require_keys(ballot, ("count", "top", "bottom", "truncated"), "ballot")
    top, bottom = (_integers(ballot.get(end, ()), "ballot") for end in ("top", "bottom"))
    truncated = ballot.get("truncated", False)
    if not isinstance(truncated, bool):
        raise _bad("ballot", f"truncated must be true or false, not {quote(truncated)}")
    return Ballot(_integer(ballot.get("count", 1)), top, bottom, truncated=truncated)


def _dealt(counts: Any, instance: Instance) -> list[Ballot]:
    """Split into ballots how often each candidate gets each of the points."""
    from unseat.reference.counts import split

    rows, widths = _listed(counts, "counts"), Counter(instance.points)
    if len(rows) != instance.x:
        raise _bad("counts", f"there are {len(rows)} rows for {instance.x} candidates")
    by_value = [_by_value(row, instance) for row in rows]
    cast = instance.m if instance.action == "add" else by_value[0].total()
    for candidate, row in enumerate(by_value):
        if row.total() != cast:
            raise _bad("counts", f"candidate {candidate} is on {row.total()} ballots, not {cast}")
    matrix = [[row[value] for value in widths] for row in by_value]
    for (value, width), given in zip(widths.items(), zip(*matrix, strict=True), strict=True):
        if sum(given) != cast * width:
            raise _bad("counts", f"{value} points are given {sum(given)} times, not {cast * width}")
    rankings = split(matrix, list(widths.values()), Deadline(inf))
    return [Ballot(count, ranking) for ranking, count in rankings.items()]


def _by_value(row: Any, instance: Instance) -> Counter[int]:
    """Read one candidate's counts: a mapping from points, or a list with one for each position."""
    if isinstance(row, Mapping):
        values = {str(point): point for point in instance.points}  # JSON's keys are text
        _require_keys(map(str, row), values, "counts")
        points, counts = [values[str(key)] for key in row], _integers(row.values(), "counts")
    else:
        points, counts = list(instance.points), _integers(row, "counts")
    if len(counts) != len(points) or min(counts, default=0) < 0:
        raise _bad("counts", "a row needs a count of 0 or more for each position")
    totals: Counter[int] = Counter()
    for point, count in zip(points, counts, strict=True):
        totals[point] += count
    return totals


def seated_by(contest: Contest, result: Result) -> int:
    """Have the checker recount a result's ballots. Raises `Invalid` if they break the rules."""
    return outsiders_seated(contest, Recount(contest, result.to_dict()).totals(range(contest.x)))


def _seated(instance: Instance, moves: Result) -> int:
    try:
        return seated_by(read_contest(instance.to_dict()), moves)
    except Invalid as fault:
        raise _bad("ballots", str(fault)) from None


def _integer(value: object) -> int:
    if type(value) is not int and (isinstance(value, bool) or not isinstance(value, Integral)):
        raise _bad("answer", f"{quote(value)} is not an integer")
    return int(value)


def _listed(values: Any, what: str) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise _bad(what, f"{quote(values)} is not a list")
    return list(values)


def _integers(values: Any, what: str) -> tuple[int, ...]:
    return tuple(map(_integer, _listed(values, what)))


def _plain(value: Any) -> Any:
    """Turn tuples, and NumPy's integers and arrays, into what JSON would hold."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item) for item in value]
    return _integer(value)


def _as_json(refutation: Any) -> Any:
    try:
        return refutation and json.loads(json.dumps(refutation))
    except (TypeError, ValueError):
        raise _bad("answer", "its refutation is not as in a certificate") from None


def _one_of(given: Mapping[str, Any], key: str, known: tuple[str, ...], usual: str) -> Any:
    _require_keys([given.get(key, usual)], known, key)
    return given.get(key, usual)


def _require_keys(keys: Iterable[Any], known: Collection[str], what: str) -> None:
    for key in keys:
        if key not in known:
            raise _bad(what, f"{quote(key)} is none of {', '.join(known)[:200]}")
