"""The questions around k*: tallies, margins, sweeps, envelopes and named targets."""

from collections.abc import Iterable
from typing import Unpack

from unseat.api.argument_types import Conventions, Reading, Scores
from unseat.api.inputs import as_election, make_instance, open_sized, seconds, uniform
from unseat.api.results import Envelope, Margins, Sweep, Tally, Target
from unseat.election.deadline import TIME_LIMIT, Deadline
from unseat.election.errors import InputError, quote
from unseat.election.goal import Named, read_goal
from unseat.election.instance import Instance
from unseat.election.numbers import whole
from unseat.election.result import Level, Refusal
from unseat.election.rules import Rule
from unseat.election.sequences import one_or_many
from unseat.election.tally import Ties, Unranked
from unseat.verify.running.solvers import run

MAX_LEVELS = 5_000
"""The most levels in one table."""
MAX_TARGET_CANDIDATES = 100_000


def tally(
    ballots: Scores,
    rule: Rule | None = None,
    ties: Ties | None = None,
    unranked: Unranked | None = None,
    **reading: Unpack[Reading],
) -> Tally:
    """Return the honest scores of an election or of plain rankings.

    >>> tally([["a", "b", "c"], ["b", "a"], ["b"]], "borda")
    [3, 5, 0]
    """
    election = as_election(ballots, **reading)
    return Tally(election.tally(rule, ties, unranked)).of(election)


def margin(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    *,
    levels: int | Iterable[int] | None = None,
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> Margins:
    """Find the smallest coalition that forces out 1, 2, … winners, or those of `levels`.

    >>> [found.m for found in margin([30, 20, 15, 5], "plurality", k=2)]
    [6, 42]
    """
    from unseat.oracle.actions import margins

    instance = open_sized(scores, rule, k, **conventions)
    asked = _all_levels(instance) if levels is None else one_or_many(levels)
    wanted = [whole(level, "level", 1) for level in asked]
    if not wanted or max(wanted) > instance.max_level:
        raise InputError(f"a level must be from 1 to min(k, x − k) = {instance.max_level:,}")
    return Margins(margins(instance, sorted(set(wanted)), Deadline(seconds(time_limit)))).about(
        instance
    )


def sweep(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    m: int | str | None = None,
    *,
    steps: int = 20,
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> Sweep:
    """Solve for coalitions from 0 to `m`, in at most `steps` even steps.

    >>> {m: r.k_star for m, r in sweep([30, 20, 15, 5], "plurality", 2, 60, steps=3).items()}
    {0: 0, 20: 1, 40: 1, 60: 2}
    """
    from unseat.oracle import sweep as sweeping

    instance = uniform(make_instance(scores, rule, k, m, **conventions))
    steps = min(whole(steps, "steps", 1), max(instance.m, 1))
    if steps > MAX_LEVELS:
        raise InputError(f"a sweep has at most {MAX_LEVELS:,} steps")
    sizes = sorted({instance.m * step // steps for step in range(steps + 1)})
    results = sweeping.sweep(instance, sizes, Deadline(seconds(time_limit)))
    return Sweep(zip(sizes, results, strict=True)).about(instance)


def envelope(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    m: int | str | None = None,
    *,
    solver: str = "certified",
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> Envelope:
    """Give B_min and B_max at each level, from `certified` or from the closed form (`bound`).

    >>> envelope([30, 20, 15, 5], "plurality", k=2, m=10)[0]
    Level(level=1, b_min=21, b_min_exact=True, b_max=25, b_max_exact=True, feasible=True)
    """
    from unseat.oracle import bound, certified

    if solver not in ("certified", "bound"):
        raise InputError(f"an envelope comes from certified or bound, not {quote(solver)}")
    instance = make_instance(scores, rule, k, m, **conventions)
    if instance.action != "add":
        raise InputError("an envelope is about added ballots: use margin or sweep with --action")
    _all_levels(instance)
    deadline = Deadline(seconds(time_limit))
    result = run(solver, instance, deadline.seconds / 2)
    try:
        rows = (certified if solver == "certified" else bound).cutoffs(instance, deadline)
    except Refusal as refusal:
        raise InputError(f"{refusal}: raise the time limit") from None
    levels = []
    for level, b_min, b_max in rows:
        assert b_min.low is not None
        assert b_max.high is not None
        feasible = level <= result.lower if not result.lower < level <= result.upper else None
        low, high = instance.unscaled(b_min.low), instance.unscaled(b_max.high)
        levels.append(
            Level(level, low, b_min.low == b_min.high, high, b_max.low == b_max.high, feasible)
        )
    return Envelope(levels).about(instance)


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
) -> Target:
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
    return Target(**vars(found), instance=instance)


def _all_levels(instance: Instance) -> list[int]:
    if instance.max_level > MAX_LEVELS:
        raise InputError(f"{instance.max_level:,} levels are over the {MAX_LEVELS:,} of one table")
    return list(range(1, instance.max_level + 1))
