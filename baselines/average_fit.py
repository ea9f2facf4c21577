"""Average Fit (Davies, Katsirelos, Narodytska and Walsh 2011), applied to both sides."""

import heapq
from bisect import bisect_right
from collections import Counter
from itertools import accumulate

import numpy as np

from unseat.baselines.attempts import require_supported
from unseat.baselines.birkhoff import peel
from unseat.baselines.sides import Order, search_levels
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Result

MAX_WORK = 5_000_000

_MAX_CAPS = 64
"""Only numbers of many digits need more probes than this to pin the cap down."""


def solve(instance: Instance, deadline: Deadline) -> Result:
    """Pack each side's points under the lowest cap that the heuristic can keep."""
    work = max(instance.m, instance.max_level) * instance.x
    require_supported(instance, work, MAX_WORK, "x times the larger of m and the levels")
    return search_levels(instance, _hold_down, deadline)


def _hold_down(scores: list[int], ladder: list[int], m: int, deadline: Deadline) -> Counter[Order]:
    """Search upwards for a cap, in growing strides and then by halves."""
    order = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
    totals = [scores[target] + m * rung for target, rung in zip(order, ladder, strict=True)]
    # The t highest targets take at least the t lowest rungs, so no cap below `low` can work.
    # Equal ballots already keep every cap above `high`.
    low = max(-(-total // t) for t, total in enumerate(accumulate(totals), start=1))
    high = max(totals) - 1
    best, stride = None, 0
    for _ in range(_MAX_CAPS):
        if low > high:
            break
        cap = min(low + stride, (low + high) // 2)
        if packed := _pack(scores, ladder, m, cap, deadline):
            best, high = packed[0], packed[1] - 1
        else:
            low, stride = cap + 1, max(2 * stride, ladder[-1] >> 10, 1)
    return peel(np.array(best), deadline) if best else Counter({tuple(order): m})


def _pack(
    scores: list[int], ladder: list[int], m: int, cap: int, deadline: Deadline
) -> tuple[list[list[int]], int] | None:
    """Return the counts of target × position and the highest total, or None if stuck.

    The target with the most room for each rung that it still lacks takes the highest unused
    rung that fits. Ties go to the target that has the fewest so far.
    """
    room = [cap - score for score in scores]
    counts = [[0] * len(ladder) for _ in scores]
    rungs, positions, unused = list(ladder), list(range(len(ladder))), [m] * len(ladder)
    # Unequal averages differ by at least 1/m², so these whole numbers order them exactly.
    scale = m * m
    queue = sorted((-gap * m, -m, target) for target, gap in enumerate(room))
    for turn in range(m * len(ladder)):
        if not turn % 1024:
            deadline.check()
        _, minus_lacking, target = queue[0]
        fit = bisect_right(rungs, room[target]) - 1
        if fit < 0:
            return None
        room[target] -= rungs[fit]
        counts[target][positions[fit]] += 1
        unused[fit] -= 1
        if not unused[fit]:
            del rungs[fit], positions[fit], unused[fit]
        if lacking := -minus_lacking - 1:
            heapq.heapreplace(queue, (-(room[target] * scale // lacking), -lacking, target))
        else:
            heapq.heappop(queue)
    return counts, cap - min(room)
