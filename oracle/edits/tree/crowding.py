"""Refuting a few changes by pigeonhole: more candidates need one of the best places than there are.

The linear programs miss this, since they may share a place among several candidates. It matters
where many candidates are tied, and so every choice among them looks as good as any other.
"""

from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.ballot_matrix import fill
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.tree.cases import Case
from unseat.oracle.work import Work


class Crowd(NamedTuple):
    """To end on their side of `pivot`, each of the mask `needy` needs one of `places` on a ballot.

    A riser needs one of the first places, and a faller one of the last.
    """

    pivot: int
    rises: bool
    places: range
    needy: int


class Crowding:
    """Looks for crowds when at most `most` ballots are changed."""

    def __init__(self, aim: Aim, most: int, work: Work) -> None:
        self._aim, self.most, self._work = aim, most, work
        self._crowds: dict[tuple[int, bool], list[Crowd]] = {}

    def crowd(self, known: Seats, chosen: Seats) -> Crowd | None:
        """Find a crowd from which the case must take more candidates than its places can hold."""
        aim = self._aim
        sides = (
            (True, aim.rising, known.unseated, aim.members(chosen.unseated)[:1]),
            (False, aim.falling, known.seated, aim.members(chosen.seated)[-1:]),
        )
        for rises, quota, excluded, pivots in sides:
            for crowd in self._around(pivots[0], rises) if pivots else ():
                others = (quota.pool & ~excluded & ~crowd.needy).bit_count()
                if quota.size - others > self.most * len(crowd.places):
                    return crowd
        return None

    def close(self, case: Case, crowd: Crowd, chosen: Seats) -> Case | None:
        """Close a case that has chosen too many of a crowd, and return its last leaf.

        Each of them is split on whether any ballot gives them one of the places. If none does,
        they miss the pivot. If all get one, the places run out.
        """
        aim, (pivot, rises, places, needy) = self._aim, crowd
        members = aim.members(needy & (chosen.seated if rises else chosen.unseated))
        if len(members) <= (room := self.most * len(places)):
            return None
        x, sign, depths = aim.matrix.instance.x, 1 if rises else -1, []
        worth = self._ladder(rises)
        for candidate in members[: room + 1]:
            depths.append(case.depth)
            placed = [[candidate, places[0], places[-1], 1]]
            without, case = case.split_in_two({"step": "count", "placed": placed, "at_most": 0})
            leaf = {
                "step": "weights",
                "totals": [[candidate, sign], [pivot, -sign]],
                "counts": [[depths[-1], worth[0] - worth[len(places)]]],
                "prices": [0] * x,
            }
            without.bound = Bound(self.most + 1, leaf)
        prices = [int(place in places) for place in range(x)]
        leaf = {"step": "weights", "counts": [[depth, 1] for depth in depths], "prices": prices}
        case.bound = Bound(self.most + 1, leaf)
        return case

    def _ladder(self, rises: bool) -> list[int]:
        """List what a cast ballot adds to the lead, from the side's best place to its worst."""
        rungs = self._aim.matrix.rungs
        return rungs if rises else [rungs[0] - rung for rung in reversed(rungs)]

    def _around(self, pivot: int, rises: bool) -> list[Crowd]:
        if (pivot, rises) not in self._crowds:
            may_be_left_off = not rises and self._aim.matrix.instance.stops_early
            self._crowds[pivot, rises] = [] if may_be_left_off else self._find(pivot, rises)
        return self._crowds[pivot, rises]

    def _find(self, pivot: int, rises: bool) -> list[Crowd]:
        aim, matrix, ladder = self._aim, self._aim.matrix, self._ladder(rises)
        pool, size = (aim.may_rise, aim.rising.size) if rises else (aim.may_fall, aim.falling.size)
        widths = [n for n in range(1, (size - 1) // self.most + 1) if ladder[n] < ladder[n - 1]]
        if not widths:
            return []
        above, below = (pool, np.array([pivot])) if rises else (np.array([pivot]), pool)
        gains = matrix.dense()[below] - matrix.dense()[above]
        self._work.spend(100 + gains.size // 20 + len(widths) * (20 + len(pool) // 5))
        best = np.argsort(-gains)[:, : self.most]
        gains, taken = np.take_along_axis(gains, best, 1), fill(matrix.counts[best], self.most)
        needs, x, crowds = aim.shortfalls(above, below), matrix.instance.x, []
        for width in widths:
            reach: IntArray = (np.maximum(gains + ladder[width], 0) * taken).sum(1)
            needy = aim.mask(set(pool[reach < needs].tolist()) - {pivot})
            crowds.append(
                Crowd(pivot, rises, range(width) if rises else range(x - width, x), needy)
            )
        return crowds
