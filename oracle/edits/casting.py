"""Turning a removal into a whole edit, with the ballots that are cast in its place."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from unseat.election.ballots import Ballot, final_scores
from unseat.election.sequences import IntArray, as_array
from unseat.election.worth import HonestPack
from unseat.oracle.boundary import Boundary, Contenders
from unseat.oracle.building.counts import Share, match_shares
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix, fill
from unseat.oracle.edits.lp.relaxation import Relaxation
from unseat.oracle.edits.sets import Sets
from unseat.oracle.lift import Lift
from unseat.oracle.separation import Separation
from unseat.oracle.work import Work


class Edit(NamedTuple):
    size: int
    removed: tuple[HonestPack, ...]
    ballots: tuple[Ballot, ...]
    totals: list[int]
    """The final scores, recounted from the ballots."""


def recounted(
    matrix: BallotMatrix, removed: tuple[HonestPack, ...], ballots: tuple[Ballot, ...]
) -> Edit:
    size = sum(pack.count for pack in removed)
    if sum(ballot.count for ballot in ballots) != (size if matrix.casts else 0):
        raise RuntimeError("an edit casts the wrong number of ballots")
    return Edit(size, removed, ballots, final_scores(matrix.instance, ballots, removed))


def deletion(matrix: BallotMatrix, kinds: dict[int, int]) -> Edit:
    """Delete so many ballots of each kind."""
    packs = (matrix.packs[kind]._replace(count=count) for kind, count in kinds.items() if count)
    return recounted(matrix, tuple(packs), ())


def completed(aim: Aim, removed: IntArray, work: Work) -> Edit | None:
    """Try to finish a removal of so many of each kind, with the sides that it suits best."""
    matrix, edits = aim.matrix, int(removed.sum())
    work.spend(60 + matrix.instance.x * (20 + int(np.count_nonzero(removed))) // 200)
    keys = aim.keys_after(removed)
    rising, falling = aim.best_sides(keys)
    ballots: tuple[Ballot, ...] | None = ()
    if matrix.casts and edits:
        lowest = []
        ladders = aim.ladders(len(rising), len(falling))
        for heights, ladder in zip((keys[rising], -keys[falling]), ladders, strict=True):
            sums = (np.sort(heights) + aim.unit * edits * np.array(ladder, matrix.dtype)).cumsum()
            lowest.append((sums // np.arange(1, len(sums) + 1)).min())
        if sum(lowest) < 0:
            return None
        ballots = _ballots(aim, keys.tolist(), rising.tolist(), falling.tolist(), edits, work)
    elif keys[rising].min() < keys[falling].max():
        return None
    if ballots is None:
        return None
    kinds = np.flatnonzero(removed).tolist()
    packs = tuple(matrix.packs[kind]._replace(count=int(removed[kind])) for kind in kinds)
    return recounted(matrix, packs, ballots)


def cast(sets: Sets, removed: IntArray, work: Work) -> Edit | None:
    """Try to finish a removal of so many of each class, for sides that are chosen."""
    matrix, aim, edits = sets.matrix, sets.aim, int(removed.sum())
    if not sets.may_work(removed):
        return None
    ballots: tuple[Ballot, ...] | None = ()
    if matrix.casts and edits:
        keys = [0] * matrix.instance.x
        for c, sign, height in zip(sets.candidates, sets.signs, sets.heights(removed), strict=True):
            keys[c] = aim.unit * sign * height + aim.ranks[c]
        rising, falling = (side.candidates for side in sets.sides)
        ballots = _ballots(aim, keys, rising, falling, edits, work)
    work.spend(100 + 3 * len(removed))
    return None if ballots is None else recounted(matrix, sets.packs(removed), ballots)


def _ballots(
    aim: Aim, keys: list[int], rising: list[int], falling: list[int], edits: int, work: Work
) -> tuple[Ballot, ...] | None:
    """Cast the ballots that replace a removal. That is a question about added ballots."""
    work.spend(500 + 20 * min(len(rising) + len(falling), 30) ** 2)
    points = tuple(aim.unit * rung for rung in aim.matrix.rungs)
    added = replace(aim.matrix.instance, scores=keys, points=points, m=edits, tie_break="favour")
    strongest_first = np.array(sorted(rising, key=keys.__getitem__)[::-1])
    weakest_first = np.array(sorted(falling, key=keys.__getitem__))
    boundary = Boundary(Contenders(added, as_array(keys), strongest_first, weakest_first), [edits])
    separation = Separation(boundary, len(rising), len(falling))
    return separation.ballots() if separation.push(1, work.deadline) else None


def cast_itemised(relaxation: Relaxation, values: IntArray, work: Work) -> Edit:
    """Finish a whole-number point that says how often each candidate gets each rung."""
    sets, edits = relaxation.sets, int(values[0])
    matrix, early = sets.matrix, sets.matrix.instance.stops_early
    shares: list[Share] = []
    places = 0
    for side, tiers in zip(sets.sides[: 1 if early else 2], relaxation.tiers, strict=False):
        within = [np.full(len(side.ladder), edits, object)]
        for size, _, columns in reversed(tiers):  # someone must take the rungs that nobody needs
            taken = values[columns].astype(object)
            within.append(taken + fill(within[-1] - taken, size * edits - taken.sum()))
        rising_rungs = [wide - narrow for wide, narrow in pairwise([*within, 0 * within[0]])][
            :: side.sign
        ]
        shares += [Share(*pair) for row in rising_rungs[::-1] for pair in enumerate(row, places)]
        places += len(side.ladder)
    lift = Lift.of([0] * places, [(edits, [0] * places)])
    up, ballots = len(sets.sides[0].candidates), []
    for block in match_shares(lift, [shares], work.deadline):
        order = tuple(sets.candidates[i] for i in block.order)
        ballots.append(Ballot(block.size, order[:up], order[up:], truncated=early))
    return recounted(matrix, sets.packs(values[relaxation.classes]), tuple(ballots))


def greedy(sets: Sets, most: int, work: Work) -> Edit | None:
    """Edit first the ballots that gain the sides most on average. For one pair this is optimal."""
    rising, falling = sets.sides
    gains = sum(
        len(other.ladder) * (sets.gains[side.rows].sum(axis=0) + sum(side.ladder))
        for side, other in ((rising, falling), (falling, rising))
    )
    order = np.argsort(-gains, kind="stable")
    places, counts = np.argsort(order), sets.counts[order]

    def best(edits: int) -> IntArray:
        work.spend(50 + sets.gains.size // 200)
        removed: IntArray = fill(counts, edits)[places]
        return removed

    low, high = 0, min(most, int(sets.counts[gains > 0].sum()))
    if not sets.may_work(best(high)):
        high = most
        if not sets.may_work(best(high)):
            return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if sets.may_work(best(middle)) else (middle, high)
    extra = 0
    while not (edit := cast(sets, best(min(high + extra, most)), work)) and high + extra < most:
        extra = 2 * extra + 1
    return edit
