"""The smallest coalition that reaches each level, or that makes a named change."""

from collections.abc import Iterable
from typing import Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import open_sized, seconds
from unseat.election.deadline import TIME_LIMIT, Deadline
from unseat.election.errors import InputError
from unseat.election.goal import Named, read_goal
from unseat.election.instance import Instance
from unseat.election.numbers import whole
from unseat.election.rules import Rule
from unseat.election.sequences import one_or_many
from unseat.report.answers.margins import MarginReport, TargetReport

MAX_LEVELS = 5_000
"""The most levels in one table."""
MAX_TARGET_CANDIDATES = 100_000


def margin(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    *,
    levels: int | Iterable[int] | None = None,
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> MarginReport:
    """Find the smallest coalition that forces out 1, 2, … winners, or those of `levels`.

    >>> [found.m for found in margin([30, 20, 15, 5], "plurality", k=2)]
    [6, 42]
    """
    from unseat.oracle.actions import margins

    instance = open_sized(scores, rule, k, **conventions)
    asked = all_levels(instance) if levels is None else one_or_many(levels)
    wanted = [whole(level, "level", 1) for level in asked]
    if not wanted or max(wanted) > instance.max_level:
        raise InputError(f"a level must be from 1 to min(k, x − k) = {instance.max_level:,}")
    return MarginReport(
        margins(instance, sorted(set(wanted)), Deadline(seconds(time_limit)))
    ).about(instance)


def target(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    *,
    seat: Named = (),
    remove: Named = (),
    strong: bool = False,
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> TargetReport:
    """Find the smallest coalition that seats the outsiders `seat` and unseats the winners `remove`.

    Candidates are names or 0-based indices. If `strong`, no other seat may change.

    >>> target({"a": 30, "b": 20, "c": 15, "d": 5}, "plurality", k=2, seat=["d"]).m
    16
    """
    from unseat.oracle.actions import smallest_coalitions

    instance = open_sized(scores, rule, k, **conventions)
    if instance.x > MAX_TARGET_CANDIDATES:
        raise InputError(f"target takes at most {MAX_TARGET_CANDIDATES:,} candidates")
    goal = read_goal(instance, seat, remove, strong)
    (found,) = smallest_coalitions(instance, [goal], Deadline(seconds(time_limit)))
    return TargetReport(**vars(found), instance=instance)


def all_levels(instance: Instance) -> list[int]:
    if instance.max_level > MAX_LEVELS:
        raise InputError(f"{instance.max_level:,} levels are over the {MAX_LEVELS:,} of one table")
    return list(range(1, instance.max_level + 1))
