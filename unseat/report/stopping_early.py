"""The other figure: what the coalition could do if its ballots might stop early, as honest ones do.

The default model has complete ballots. Where that understates the coalition, a reader is told.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from unseat.election.deadline import Deadline
from unseat.election.election import cannot_truncate
from unseat.election.instance import Instance
from unseat.election.result import Level, Margin, Refusal, Result
from unseat.oracle import actions
from unseat.oracle.sweep import sweep
from unseat.report.answers.views import margin_text
from unseat.report.render.text import counted, interval

_OPENING = "Some honest ballots stop early. If the coalition's may too"


class Other(NamedTuple):
    """Sentences for a reader, and keys for JSON. Both are empty where nothing changes."""

    lines: Sequence[str] = ()
    data: Mapping[str, Any] = {}


def _compare(instance: Instance, describe: Callable[[Instance], tuple[str, Any]]) -> Other:
    """`describe` answers for the truncated instance, with no words where that is the same."""
    if not matters(instance):
        return Other()
    if why := cannot_truncate(instance.ties, instance.unranked, [b.points for b in instance.blocs]):
        return Other([f"{_OPENING}, it might do more. That cannot be worked out {why}."])
    try:
        words, data = describe(replace(instance, truncate=True))
    except Refusal:
        return Other([f"{_OPENING} (--truncate), it might do more. There was no time to tell."])
    return (
        Other([f"{_OPENING} (--truncate), {words}."], {"if_truncated": data}) if words else Other()
    )


def matters(instance: Instance) -> bool:
    """Whether honest ballots stop early, and the coalition's may not although that could help."""
    useless = instance.action == "delete" or (instance.ties, instance.unranked) == ("high", "last")
    return instance.origin.partial and not instance.truncate and not useless


def _differ(ours: Result | Margin, theirs: Result | Margin) -> bool:
    return (ours.lower, ours.upper) != (theirs.lower, theirs.upper)


def _bounds(found: Result | Margin, answer: str) -> dict[str, Any]:
    return {key: getattr(found, key) for key in (answer, "lower", "upper")}


def beside_result(instance: Instance, result: Result, seconds: float) -> Other:
    def describe(truncated: Instance) -> tuple[str, Any]:
        other = actions.solve(truncated, Deadline(seconds))
        count = f"{interval(other.lower, other.upper)} of the {counted(instance.k, 'winner')}"
        more = other.upper > result.upper
        return f"it can force out {count}" if more else "", _bounds(other, "k_star")

    return _compare(instance, describe) if result.lower < instance.max_level else Other()


def beside_envelope(instance: Instance, levels: Sequence[Level], seconds: float) -> Other:
    reached = sum(level.feasible is True for level in levels)
    open_ = sum(level.feasible is None for level in levels)
    return beside_result(instance, Result(reached, reached + open_), seconds)


def beside_levels(instance: Instance, margins: Sequence[Margin], seconds: float) -> Other:
    def describe(truncated: Instance) -> tuple[str, Any]:
        others = actions.margins(truncated, [m.level or 0 for m in margins], Deadline(seconds))
        changed = [new for old, new in zip(margins, others, strict=True) if _differ(old, new)]
        sizes = [f"{margin_text(m)} for {counted(m.level or 0, 'winner')}" for m in changed]
        data = [{"level": other.level, **_bounds(other, "m")} for other in others]
        return f"the smallest coalition is {'; '.join(sizes)}" if sizes else "", data

    return _compare(instance, describe)


def beside_goals(instance: Instance, margins: Sequence[Margin], seconds: float) -> list[Margin]:
    """Return the same goals' margins with truncation, or nothing where none of them changes."""
    ladders = [instance.points]
    if not matters(instance) or cannot_truncate(instance.ties, instance.unranked, ladders):
        return []
    goals = [margin.goal for margin in margins if margin.goal]
    others = actions.smallest_coalitions(replace(instance, truncate=True), goals, Deadline(seconds))
    return others if any(map(_differ, margins, others)) else []


def beside_target(instance: Instance, margin: Margin, seconds: float) -> Other:
    def describe(_: Instance) -> tuple[str, Any]:
        for other in beside_goals(instance, [margin], seconds):
            return f"the smallest coalition is {margin_text(other)}", _bounds(other, "m")
        return "", None

    return _compare(instance, describe)


def beside_sweep(instance: Instance, results: Mapping[int, Result], seconds: float) -> Other:
    def describe(truncated: Instance) -> tuple[str, Any]:
        others = dict(zip(results, sweep(truncated, list(results), Deadline(seconds)), strict=True))
        counts = [
            f"{interval(other.lower, other.upper)} with {counted(m, 'ballot')}"
            for m, other in others.items()
            if _differ(results[m], other)
        ]
        data = [{"m": m, **_bounds(other, "k_star")} for m, other in others.items()]
        return f"it can force out {'; '.join(counts)}" if counts else "", data

    return _compare(instance, describe)
