"""The closed form again, on the targets that miss every ballot's best rungs."""

from unseat.election.deadline import Deadline
from unseat.oracle.lift import Lift
from unseat.oracle.refuting.attempts import NoProof
from unseat.oracle.refuting.reasons import Reason, prefix_reason

SKIPS = 16
"""The most top rungs that are set aside. Only steep ones matter."""


def refute(lift: Lift, floor: int, effort: int, deadline: Deadline) -> Reason:
    most = 0 if effort else min((len(lift.base) - 1) // (lift.ballots or 1), SKIPS)
    reasons = (_without_top(lift, rungs) for rungs in range(1, most + 1))
    best = min(reasons, key=lambda reason: reason.ceiling, default=None)
    if best is None or best.ceiling >= floor:
        raise NoProof
    return best


def _without_top(lift: Lift, rungs: int) -> Reason:
    ceiling, proof = prefix_reason(lift.without_top(rungs))
    return Reason(ceiling, proof | {"method": "pigeonhole", "rungs": rungs})
