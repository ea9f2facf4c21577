"""Change or delete first the ballots that most favour the weakest winners over their rivals."""

from collections import Counter
from dataclasses import replace

import numpy as np

from unseat.baselines.attempts import Attempts, require_supported
from unseat.election.ballots import Ballot, final_standings
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Result
from unseat.election.sequences import IntArray, int_type
from unseat.election.worth import HonestPack

MAX_WORK = 5_000_000

_BATCHES = 200
"""A round edits at least one in this many of the ballots that the coalition has left."""


def solve(instance: Instance, deadline: Deadline) -> Result:
    """Aim at one level after another, each time from the honest ballots, until one is missed."""
    packs = instance.honest_packs
    work = instance.x * max(len(packs), instance.max_level)
    require_supported(instance, work, MAX_WORK, "x times the larger of the ballots and the levels")
    rows = []
    for row in instance.worths(packs):
        deadline.check()
        rows.append(row)
    top, bottom = _range_of_points(instance)
    largest = max(top, -bottom, 1)
    kind = int_type(4 * largest * (sum(pack.count for pack in packs) + instance.x**2))
    vectors: IntArray = np.array(rows, kind).reshape(len(packs), instance.x)
    attempts = Attempts(instance)
    attempts.add((), ())
    with attempts.until_timeout():
        while (level := attempts.seats + 1) <= instance.max_level:
            attempts.add(*_edit(instance, vectors, level, deadline))
            if attempts.seats < level:
                break
    return attempts.result()


def _range_of_points(instance: Instance) -> tuple[int, int]:
    """Return the most and the least that one ballot gives a candidate."""
    values = instance.worth.values()
    left_off = [instance.least(instance.points)] if instance.truncate else []
    return max(values, default=0), min([*values, *left_off], default=0)


def _edit(
    instance: Instance, vectors: IntArray, level: int, deadline: Deadline
) -> tuple[tuple[Ballot, ...], tuple[HonestPack, ...]]:
    """Edit in rounds, for the pairs of a strongest outsider and a weakest winner still unpassed."""
    order, packs = instance.standings(), instance.honest_packs
    rising, falling = order[instance.k :][:level], order[: instance.k][-level:]
    tie_place = np.argsort(final_standings(instance, [0] * instance.x))
    lead = np.where(tie_place[rising, None] > tie_place[falling], 1, 0).astype(vectors.dtype)
    top, bottom = _range_of_points(instance)
    swing = 2 * (top - bottom) or 1
    totals: IntArray = np.array(instance.scores, vectors.dtype)
    unedited, left = [pack.count for pack in packs], instance.m
    cast: Counter[Ballot] = Counter()
    while left:
        deadline.check()
        gaps = totals[falling] - totals[rising, None] + lead
        if gaps.max() <= 0:
            break
        behind = gaps > 0
        gains = vectors[:, falling] @ behind.sum(axis=0) - vectors[:, rising] @ behind.sum(axis=1)
        batch, taken = min(max(int(gaps.max()) // (2 * swing), left // _BATCHES, 1), left), 0
        for index in np.argsort(-gains, kind="stable").tolist():
            if taken == batch or (instance.action == "delete" and gains[index] <= 0):
                break
            if count := min(unedited[index], batch - taken):
                unedited[index], taken = unedited[index] - count, taken + count
                totals -= count * vectors[index]
        if not taken:
            break
        left -= taken
        if instance.action == "change":
            ballot = _replacement(instance, totals, rising, falling)
            given = instance.scoring.vector(tuple((c,) for c in ballot.ranking(instance.x)))
            totals += taken * np.array(given, vectors.dtype)
            cast[ballot] += taken
    removed = (
        pack._replace(count=pack.count - kept) for pack, kept in zip(packs, unedited, strict=True)
    )
    ballots = tuple(replace(ballot, count=count) for ballot, count in cast.items())
    return ballots, tuple(pack for pack in removed if pack.count)


def _replacement(
    instance: Instance, totals: IntArray, rising: list[int], falling: list[int]
) -> Ballot:
    """Rank the outsiders first and the winners last, or not at all; lower totals go higher."""
    top, bottom = (tuple(sorted(side, key=lambda c: int(totals[c]))) for side in (rising, falling))
    return Ballot(1, top, truncated=True) if instance.stops_early else Ballot(1, top, bottom)
