"""One floor's needs, and the piles from which they must be met.

A cell is one target's count of one pile, numbered target × piles + pile.
"""

from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.building.counts import Counts, piles
from unseat.oracle.lift import Lift
from unseat.oracle.refuting.attempts import NoProof

MAX_TARGETS = 1_000
MAX_CELLS = 100_000


class LadderPiles(NamedTuple):
    """One ladder's piles: their `places` among all piles, and their falling values."""

    ballots: int
    places: IntArray
    values: IntArray


class PiledSide:
    """Its arrays hold Python integers, but for `by_ladder`. Each ladder's lowest value is 0."""

    def __init__(self, lift: Lift, floor: int) -> None:
        if len(lift.base) > MAX_TARGETS:
            raise NoProof
        heaps = piles(lift)
        self.lift, self.needs = lift, lift.needs(floor).astype(object)
        self.width, self.cells = len(heaps), len(heaps) * len(self.needs)
        if not 0 < self.cells <= MAX_CELLS:
            raise NoProof
        self.ladder_of = np.array([pile.ladder for pile in heaps])
        self.values = np.array([pile.value for pile in heaps], dtype=object)
        self.copies = np.array([pile.copies for pile in heaps], dtype=object)
        self.by_ladder = []
        for index, (ballots, rungs) in enumerate(lift.ladders):
            places = np.flatnonzero(self.ladder_of == index)
            self.by_ladder.append(
                LadderPiles(ballots, places, self.values[places].astype(rungs.dtype))
            )

    def lowest_ceiling(self) -> int:
        """Return the ceiling that holds if no deal meets the needs.

        Needs are whole steps, so lower floors may have the very same needs.
        """
        pairs = zip(self.lift.base.tolist(), self.needs, strict=True)
        one_step_short = (base + (need - 1) * self.lift.step for base, need in pairs if need)
        return self.lift.free + int(max(one_step_short))

    def honour(self, claims: IntArray) -> Counts:
        """Deal every rung, highest claims first, so that the needs are met, or raise `NoProof`.

        `claims` has a count for each target and pile. The lowest piles' counts are filled in.
        """
        claims, counts = claims.astype(object), np.zeros(claims.shape, dtype=object)
        for ballots, places, _ in self.by_ladder:
            claims[:, places[-1]] = ballots - claims[:, places[:-1]].sum(axis=1)
            if claims[:, places].min() < 0:
                raise NoProof
            pile, left = places[0], self.copies[places[0]]
            for place, target in np.argwhere(claims[:, places].T):
                wanted = claims[target, places[place]]
                while wanted > left:
                    counts[target, pile] += left
                    wanted, pile, left = wanted - left, pile + 1, self.copies[pile + 1]
                counts[target, pile] += wanted
                left -= wanted
        if (counts @ self.values < self.needs).any():
            raise NoProof
        dealt: Counts = counts.tolist()
        return dealt
