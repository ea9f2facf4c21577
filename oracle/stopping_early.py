"""Asking a question again, with a coalition whose ballots may stop early as honest ones do.

The default coalition casts complete ballots, which can understate it. Each function returns nothing
where stopping early changes nothing, or where it cannot be worked out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from unseat.election.deadline import Deadline
from unseat.election.election import cannot_truncate
from unseat.election.instance import Instance
from unseat.election.result import Margin, Refusal, Result


def voters_leave_gaps(instance: Instance) -> bool:
    """Whether honest ballots stop early or have equal ranks.

    Where ties score low, the best use of equal ranks is a tie for last, which is stopping early.
    """
    return instance.origin.partial or instance.origin.equal_ranks


def could_help(instance: Instance) -> bool:
    """Whether the coalition's ballots must be complete, though they could copy honest ones."""
    useless = instance.action == "delete" or (instance.ties, instance.unranked) == ("high", "last")
    return voters_leave_gaps(instance) and not instance.truncate and not useless


def obstacle(instance: Instance) -> str | None:
    """Say why the figure for ballots that stop early cannot be worked out, where that is so."""
    return cannot_truncate(instance.ties, instance.unranked, [b.points for b in instance.blocs])


def _worth_asking(instance: Instance) -> bool:
    return could_help(instance) and not obstacle(instance)


def differ(one: Result | Margin, other: Result | Margin) -> bool:
    return (one.lower, one.upper) != (other.lower, other.upper)


def solve(instance: Instance, complete: Result, seconds: float) -> Result | None:
    from unseat.oracle import actions

    if complete.lower == instance.max_level or not _worth_asking(instance):
        return None
    try:
        found = actions.solve(replace(instance, truncate=True), Deadline.follow_up(seconds))
    except Refusal as refusal:
        return Result(0, instance.max_level, status=refusal.status)
    return found if found.upper > complete.upper else None


def margins(instance: Instance, complete: Sequence[Margin], seconds: float) -> list[Margin]:
    """`complete` holds the margins of levels, or those of goals."""
    from unseat.oracle import actions

    if not _worth_asking(instance):
        return []
    truncated, deadline = replace(instance, truncate=True), Deadline.follow_up(seconds)
    if goals := [margin.goal for margin in complete if margin.goal]:
        found = actions.smallest_coalitions(truncated, goals, deadline)
    else:
        found = actions.margins(truncated, [margin.level or 0 for margin in complete], deadline)
    return found if any(map(differ, complete, found)) else []


def sweep(instance: Instance, complete: Mapping[int, Result], seconds: float) -> dict[int, Result]:
    from unseat.oracle.sweep import sweep

    if not _worth_asking(instance):
        return {}
    found = sweep(replace(instance, truncate=True), list(complete), Deadline.follow_up(seconds))
    changed = any(map(differ, complete.values(), found))
    return dict(zip(complete, found, strict=True)) if changed else {}
