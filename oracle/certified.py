"""The exact solver: ballots for k*, and a refutation of k* + 1."""

from contextlib import suppress
from dataclasses import replace
from itertools import count

from unseat.election.ballots import Ballot, recount
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Cutoffs, Refusal, Result, Span
from unseat.election.sequences import LONG
from unseat.oracle.bound import (
    QUICK_LEVELS,
    highest_unrefuted,
    prefix_refutation,
    with_higher_levels,
)
from unseat.oracle.boundary import Boundary
from unseat.oracle.climb import Climb
from unseat.oracle.narrowing import narrow
from unseat.oracle.separation import Separation

MAX_LEVEL = 250_000
"""The longest top or bottom that a ballot may list."""


def solve(instance: Instance, deadline: Deadline) -> Result:
    boundary, upper = highest_unrefuted(instance, deadline)
    idle = (Ballot(bloc.size, (), (), index) for index, bloc in enumerate(instance.blocs))
    ballots = tuple(ballot for ballot in idle if ballot.count)
    result = Result(0, upper, ballots, refutation=prefix_refutation(instance, boundary, upper + 1))
    try:
        if upper > MAX_LEVEL:
            raise Refusal("too-large", f"ballots are built up to level {MAX_LEVEL:,}")
        deadline.report("winners forced out", 0, upper)
        trials = narrow(lambda n: Separation(boundary, n, n), upper + 1, 0, count(1), deadline)
        for level, trial in trials:
            if trial.feasible:
                result = replace(result, lower=level, ballots=trial.ballots())
            else:
                result = replace(result, upper=level - 1, refutation=trial.refutation())
            deadline.report("winners forced out", result.lower, result.upper)
    except Refusal as refusal:
        result = replace(result, status=refusal.status, detail=str(refusal))
    return _recounted(instance, result) if instance.x < LONG else result


def _recounted(instance: Instance, result: Result) -> Result:
    seated = recount(instance, result.ballots or ())
    if not result.lower <= seated <= result.upper:
        raise RuntimeError(f"ballots for {result.lower} to {result.upper} recount to {seated}")
    if seated == result.upper:
        return replace(result, lower=seated, status="ok", detail="")
    return replace(result, lower=seated)


def cutoffs(instance: Instance, deadline: Deadline) -> list[Cutoffs]:
    """Give B_min and B_max at each level: exact, or as proven intervals once time runs out."""
    boundary = Boundary.at_last_seat(replace(instance, tie_break="against"), instance.max_level)
    pairs = []
    with suppress(Refusal):
        for level in range(1, instance.max_level + 1):
            pairs.append((Climb(boundary.down.lift(level)), Climb(boundary.up.lift(level))))
            if level >= QUICK_LEVELS:
                deadline.check()
        for effort in count():
            if not (unsettled := [c for pair in pairs for c in pair if c.low < c.high]):
                break
            for climb in unsettled:
                climb.tighten(effort, deadline)
    rows = [
        Cutoffs(level, Span(1 - down.high, 1 - down.low), Span(up.low, up.high))
        for level, (down, up) in enumerate(pairs, start=1)
    ]
    return with_higher_levels(rows, instance.max_level)
