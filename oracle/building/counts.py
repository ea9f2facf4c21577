"""Deals as count matrices, which say what each target takes but not from which ballot."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from unseat.election.deadline import Deadline
from unseat.oracle.lift import Block, Deal, Lift


class Pile(NamedTuple):
    """The `copies` of one `value` that all the ballots of one ladder hold."""

    ladder: int
    value: int
    copies: int


Counts = Sequence[Sequence[int]]
"""How many copies each target (row) takes from each pile (column)."""


class Share(NamedTuple):
    """A `target` takes some `copies` of a rung."""

    target: int
    copies: int


def piles(lift: Lift) -> list[Pile]:
    """List the piles ladder by ladder, highest value first. Proofs number them so too."""
    return [
        Pile(index, value, ballots * repeats)
        for index, (ballots, rungs) in enumerate(lift.ladders)
        for value, repeats in Counter(rungs.tolist()).items()
    ]


def split_into_ballots(lift: Lift, counts: Counts, deadline: Deadline) -> Deal:
    """Find ballots that give each target its counts."""
    shares: list[list[Share]] = [[] for _ in lift.ladders]
    for pile, column in zip(piles(lift), zip(*counts, strict=True), strict=True):
        shares[pile.ladder] += [Share(*pair) for pair in enumerate(column) if pair[1]]
    return match_shares(lift, shares, deadline)


def match_shares(lift: Lift, shares: Sequence[Sequence[Share]], deadline: Deadline) -> Deal:
    """Turn each ladder's shares, highest rung first, into ballots by repeated perfect matching.

    A bipartite multigraph in which every degree is the same has a perfect matching (König), and
    removing it leaves another such graph. Each matching is mended from the one before.
    """
    deal: Deal = []
    for index, (ballots, rungs) in enumerate(lift.ladders):
        takers = _takers(shares[index], ballots, len(rungs))
        matching, loose = _Matching(takers), list(range(len(rungs)))
        while takers[0]:
            for position in loose:
                deadline.check()
                matching.augment(position)
            order = matching.holder.copy()
            voters = min(takers[position][target] for position, target in enumerate(order))
            deal.append(Block(index, voters, np.array(order)))
            loose = []
            for position, target in enumerate(order):
                takers[position][target] -= voters
                if not takers[position][target]:
                    del takers[position][target], matching.place[target]
                    loose.append(position)
    return deal


def _takers(shares: Sequence[Share], ballots: int, positions: int) -> list[dict[int, int]]:
    """Pour the shares into the positions, filling one after another, and say who is in each."""
    takers: list[dict[int, int]] = [{} for _ in range(positions)]
    poured = 0
    for target, copies in shares:
        while copies:
            position, full = divmod(poured, ballots)
            part = min(copies, ballots - full)
            takers[position][target] = takers[position].get(target, 0) + part
            poured, copies = poured + part, copies - part
    return takers


class _Matching:
    def __init__(self, takers: list[dict[int, int]]) -> None:
        self._takers = takers
        self.holder = [0] * len(takers)
        self.place: dict[int, int] = {}

    def augment(self, start: int) -> None:
        """Fill an empty position, by moving targets along a shortest path from one with none."""
        wanted_at: dict[int, int] = {}
        queue = [start]
        for position in queue:
            for target in self._takers[position]:
                if target in wanted_at:
                    continue
                wanted_at[target] = position
                if target not in self.place:
                    return self._shift(target, wanted_at, start)
                queue.append(self.place[target])
        raise RuntimeError("the counts do not add up to whole ballots")

    def _shift(self, target: int, wanted_at: dict[int, int], start: int) -> None:
        position = None
        while position != start:
            position = self.place[target] = wanted_at[target]
            self.holder[position], target = target, self.holder[position]
