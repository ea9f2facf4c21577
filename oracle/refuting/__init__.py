"""Ways to prove that a side cannot reach a floor. A new one is a module and a row of `REFUTERS`."""

from collections.abc import Callable
from contextlib import suppress

from unseat.election.deadline import Deadline
from unseat.oracle.building.counts import Counts
from unseat.oracle.lift import Lift
from unseat.oracle.refuting import pigeonhole, splits, weights
from unseat.oracle.refuting.attempts import Met, NoProof
from unseat.oracle.refuting.reasons import Reason
from unseat.oracle.work import OutOfWork

Refuter = Callable[[Lift, int, int, Deadline], Reason]
"""Takes a floor and an effort from 0 up. Proves a lower ceiling, or raises `NoProof` or `Met`."""

REFUTERS: tuple[Refuter, ...] = (pigeonhole.refute, weights.refute, splits.refute)

MAX_EFFORT = 8
"""Past this, a proof would seldom be within the checker's limits."""


def decide(lift: Lift, floor: int, effort: int, deadline: Deadline) -> Reason | Counts | None:
    """Try each method on a floor that passes the closed form. Each effort triples the work.

    A search for a proof may end in counts that reach the floor instead.
    """
    try:
        for refuter in REFUTERS:
            deadline.check()
            with suppress(NoProof, OutOfWork):
                return refuter(lift, floor, min(effort, MAX_EFFORT), deadline)
    except Met as met:
        return met.counts
    return None
