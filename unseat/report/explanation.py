"""An answer in words, for a reader who has not seen the paper."""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import Any

from unseat.election.ballots import Ballot, final_scores, final_standings
from unseat.election.instance import Instance
from unseat.election.result import Result
from unseat.election.sequences import LONG
from unseat.report.text import counted, names, number, plain

MOST_BALLOTS = 8
_TIES = {
    "against": "Final ties go against the coalition.",
    "index": "Final ties go to the candidate listed first.",
    "favour": "Final ties go to the coalition.",
}


def answer(instance: Instance, result: Result, proven: bool) -> str:
    """State the claim. `proven` is False for a solver that is only taken at its word."""
    lower, upper = result.lower, result.upper
    if result.status != "ok" and (lower, upper) == (0, instance.max_level):
        return f"No answer from {plain(result.solver)} ({result.status}): {plain(result.detail)}."
    if lower == upper:
        count = f"{lower:,}" if lower else "none"
    elif result.claim == "lower bound":
        count = f"at least {lower:,}"
    else:
        count = f"at least {lower:,} and at most {upper:,}" if lower else f"at most {upper:,}"
    claim = f"can force out {count} of the {counted(instance.k, 'winner')}"
    if not proven:
        return f"{plain(result.solver)} claims, with no proof, that the coalition {claim}."
    if lower == upper:
        return f"The coalition {claim}{', and no more' if 0 < lower < instance.k else ''}."
    cause = result.detail or f"{result.solver} gives only a bound"
    return f"The coalition {claim}. The exact number is open: {plain(cause)}."


def tie_rule(instance: Instance) -> str:
    return _TIES[instance.tie_break]


def changes(instance: Instance, totals: Sequence[int], standings: Sequence[int]) -> Iterator[str]:
    """Name who enters and who leaves, with their scores before and after."""
    before, after = set(instance.standings()[: instance.k]), set(standings[: instance.k])
    for verb, movers in (("Enters", after - before), ("Leaves", before - after)):
        listed = [c for c in standings if c in movers]
        for c in listed[:12]:
            old, new = (number(instance.unscaled(s[c])) for s in (instance.scores, totals))
            yield f"  {verb}  {plain(instance.name(c))} ({old} → {new})"
        if len(listed) > 12:
            yield f"  {verb}  {len(listed) - 12:,} more"


def voting(instance: Instance, ballots: Sequence[Ballot]) -> Iterator[str]:
    yield "How the coalition votes"
    for ballot in ballots[:MOST_BALLOTS]:
        bloc = f" of bloc {ballot.bloc + 1}" if instance.coalition else ""
        yield f"  {counted(ballot.count, 'ballot')}{bloc}"
        for label, end in (("top:   ", ballot.top), ("bottom:", ballot.bottom)):
            if end:
                yield f"    {label} {names(instance, end)}"
    if rest := ballots[MOST_BALLOTS:]:
        voters = counted(sum(ballot.count for ballot in rest), "more ballot")
        yield f"  {voters} in {counted(len(rest), 'other order')} (--json lists them all)"
    if any(len(ballot.top) + len(ballot.bottom) < instance.x for ballot in ballots):
        yield "  Each list runs from higher to lower. The rest go between, in the file's order."


def impossibility(instance: Instance, result: Result) -> Iterator[str]:
    """Say why one more seat is out of reach."""
    level, k, refutation = result.upper + 1, instance.k, result.refutation
    if level > instance.max_level:
        if result.k_star is not None and k > instance.max_level:
            yield f"No more can enter: the election has {counted(instance.max_level, 'outsider')}."
        return
    if refutation is None:
        yield f"That {level:,} is impossible rests on the word of {plain(result.solver)}."
        return
    if level == 1:
        rising, falling = "the strongest outsider", "the weakest winner"
    else:
        rising, falling = f"the {level:,} strongest outsiders", f"the {level:,} weakest winners"
    if instance.x < LONG:
        standings = instance.standings()
        rising += f" ({names(instance, standings[k : k + level])})"
        falling += f" ({names(instance, standings[k - level : k])})"
    yield f"Why not {level:,}"
    yield f"  The easiest way is for {rising} to {'all ' * (level > 1)}pass {falling}."
    yield from (
        f"  {_side(instance, level, side, refutation[side])}" for side in ("outsiders", "winners")
    )
    yield "  So at least one of these winners stays ahead, or wins a tie."


def _places(count: int) -> str:
    return "place" if count == 1 else f"{count:,} places"


def _side(instance: Instance, level: int, side: str, proof: dict[str, Any]) -> str:
    unit = instance.x if instance.tie_break == "index" else 1

    def points(key: int) -> str:
        return number(instance.unscaled(key // unit))

    rising = side == "outsiders"
    who = f"The {side[:-1]}" if level == 1 else f"One of the {side}"
    if rising:
        claim = (
            f"{who} ends at {points(proof['ceiling'] - (instance.tie_break == 'favour'))} or less"
        )
    else:
        claim = f"{who} ends at {points(-proof['ceiling'])} or more"
    if proof["method"] == "matching":
        return f"{claim}, even if the one ballot orders them in the best way."
    if proof["method"] == "pigeonhole":
        best = f"{'top' if rising else 'last'} {_places(proof['rungs'])}"
        return (
            f"{claim}. The added ballots' {best} can go to only {instance.m * proof['rungs']:,} of "
            "them, and the places that are left do not take the others any further."
        )
    if proof["method"] != "prefix":
        searcher = "CP-SAT" if proof["method"] == "cp-sat" else "an exhaustive search"
        return f"{claim}: {searcher} found no way to share out the points that does better."
    size = proof["targets"]
    places = _places(size)
    if size == 1:
        return f"{claim}, even if ranked {'first' if rising else 'last'} on every added ballot."
    group = "they" if size == level else f"the {'weakest' if rising else 'strongest'} {size:,}"
    ladders = [b.points[:level] if rising else b.points[-level:] for b in instance.blocs if b.size]
    step = gcd(*(rung - rungs[-1] for rungs in ladders for rung in rungs)) or 1
    better = "To do better,"
    if (step, instance.scale) != (1, 1):
        better = f"Totals move in steps of {points(step * unit)}, so to do better"
    gap = points(proof["need"] - proof["supply"])
    if rising:
        return (
            f"{claim}. {better} {group} need {points(proof['need'])} points between them. The "
            f"added ballots' top {places} hold {points(proof['supply'])}, which is {gap} too few."
        )
    return (
        f"{claim}. {better} {group} may get {points(-proof['need'])} points between them. Even the "
        f"added ballots' last {places} give {points(-proof['supply'])}, which is {gap} too many."
    )


def explain(instance: Instance, result: Result, proven: bool) -> list[list[str]]:
    """Return paragraphs of lines."""
    paragraphs = [[answer(instance, result, proven), tie_rule(instance)]]
    if result.ballots is not None and result.lower:
        if instance.x < LONG:
            totals = final_scores(instance, result.ballots)
            paragraphs.append(list(changes(instance, totals, final_standings(instance, totals))))
        paragraphs.append(list(voting(instance, result.ballots)) if result.ballots else [])
    if proven:
        paragraphs.append(list(impossibility(instance, result)))
    return [lines for lines in paragraphs if lines]
