"""The closed form: an upper bound on k*, exact where each ladder has at most two values."""

from bisect import bisect_left
from dataclasses import replace
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Cutoffs, Result, Span
from unseat.oracle.boundary import Boundary
from unseat.oracle.refuting.reasons import prefix_reason, refutation

FIRST_DEPTH = 2**17
"""Levels fetched by the first read of the scores. A deeper answer costs another read."""

QUICK_LEVELS = 30
"""An envelope works out the bounds of this many levels even with no time left."""


def solve(instance: Instance, deadline: Deadline) -> Result:
    boundary, upper = highest_unrefuted(instance, deadline)
    lower = min(upper, boundary.up.two_valued_levels, boundary.down.two_valued_levels)
    return Result(lower, upper, refutation=prefix_refutation(instance, boundary, upper + 1))


def highest_unrefuted(instance: Instance, deadline: Deadline) -> tuple[Boundary, int]:
    """Return the level below the first that the closed form refutes, and a boundary past it."""
    depth = min(instance.max_level, FIRST_DEPTH)
    while True:
        boundary = Boundary.at_last_seat(instance, depth)
        level = _last_to_pass(boundary, deadline)
        if level < depth or depth == instance.max_level:
            return boundary, level
        depth = min(instance.max_level, 16 * depth)


def _last_to_pass(boundary: Boundary, deadline: Deadline) -> int:
    """Bisect within stretches of levels that share both steps: only there is the test monotone."""

    def refuted(level: int) -> bool:
        deadline.check()
        return not boundary.passes(level, level)

    most = boundary.first_guess()
    up, down = boundary.up.steps[:most], boundary.down.steps[:most]
    changes = ((up[1:] != up[:-1]) | (down[1:] != down[:-1])).nonzero()[0] + 1
    passed = 0
    for end in [*changes.tolist(), most]:
        if end > 1 and refuted(end):  # the guess has already tried level 1 in full
            return passed + bisect_left(range(passed + 1, end), True, key=refuted)
        passed = end
    return passed


def prefix_refutation(instance: Instance, boundary: Boundary, level: int) -> dict[str, Any] | None:
    """Refute a level that fails the closed form. One past min(k, x − k) needs no refutation."""
    if level > instance.max_level:
        return None
    return closed_form_refutation(boundary, level, level)


def closed_form_refutation(boundary: Boundary, rising: int, falling: int) -> dict[str, Any]:
    up, down = boundary.up.lift(rising), boundary.down.lift(falling)
    return refutation(rising, prefix_reason(up), prefix_reason(down))


def cutoffs(instance: Instance, deadline: Deadline) -> list[Cutoffs]:
    """Bound B_min from below and B_max from above at each level."""
    boundary = Boundary.at_last_seat(replace(instance, tie_break="against"), instance.max_level)
    rows = []
    for level in range(1, instance.max_level + 1):
        up, down = boundary.up.lift(level), boundary.down.lift(level)
        b_min, b_max = 1 - down.ceiling(), up.ceiling()
        b_min_span = Span(b_min, b_min if down.two_valued else None)
        rows.append(Cutoffs(level, b_min_span, Span(b_max if up.two_valued else None, b_max)))
        if level >= QUICK_LEVELS and deadline.expired:
            break
    return with_higher_levels(rows, instance.max_level)


def with_higher_levels(rows: list[Cutoffs], max_level: int) -> list[Cutoffs]:
    """Bound the levels that time ran out on: B_min never falls, and B_max never rises."""
    last = rows[-1]
    b_min, b_max = Span(last.b_min.low, None), Span(None, last.b_max.high)
    return rows + [Cutoffs(n, b_min, b_max) for n in range(last.level + 1, max_level + 1)]
