"""The honest ballots as a matrix of small whole numbers, and what one pair of candidates needs."""

from functools import cache
from math import gcd

import numpy as np

from unseat.election.instance import Instance
from unseat.election.orders import packed
from unseat.election.sequences import IntArray, int_type


class BallotMatrix:
    """Points above the least that a cast ballot gives, divided by their gcd, as in a proof.

    Each distinct honest ballot is a *kind*, numbered in the order of the profile.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.packs = packed(instance.profile or ())
        self.voters = sum(pack.count for pack in self.packs)
        self.casts = instance.action == "change"
        least, scoring, x = instance.least(instance.points), instance.scoring, instance.x
        share = cache(lambda place, size: int(scoring.share(place, size)) - least)
        rest = cache(lambda ranked: int(scoring.rest(ranked)) - least if ranked < x else 0)
        self._marks: list[dict[int, int]] = [{} for _ in range(x)]
        rests, values = [], {0, *(points - least for points in instance.points)}
        for kind, pack in enumerate(self.packs):
            place = 0
            for group in pack.order:
                value = share(place, len(group))
                values.add(value)
                place += len(group)
                for candidate in group:
                    self._marks[candidate][kind] = value
            rests.append(rest(place))
        values.update(rests)
        self._step = step = gcd(*values) or 1
        self.rungs = [(points - least) // step for points in instance.points]
        self.honest = [(score - self.voters * least) // step for score in instance.scores]
        self.swing = (max(values) - min(values)) // step * (1 + self.casts)
        """The most that one edit can add to the difference of two totals."""
        self.dtype = int_type(8 * x * x * (self.swing + 1) * (self.voters + 1))
        """Holds any sum over the ballots in which no candidate weighs more than x."""
        self.counts: IntArray = np.array([pack.count for pack in self.packs], self.dtype)
        self._rests: IntArray = np.array([value // step for value in rests], self.dtype)
        self._columns: dict[int, IntArray] = {}
        self._pairs: dict[tuple[int, int, int], int] = {}

    def column(self, candidate: int) -> IntArray:
        """Return what each kind of ballot gives a candidate."""
        if candidate not in self._columns:
            column, marks = self._rests.copy(), self._marks[candidate]
            column[list(marks)] = [value // self._step for value in marks.values()]
            self._columns[candidate] = column
        return self._columns[candidate]

    def rows(self) -> IntArray:
        """Return what each kind of ballot (row) gives each candidate."""
        return np.column_stack([self.column(c) for c in range(self.instance.x)])

    def fewest(self, riser: int, faller: int, lead: int) -> int:
        """Return the fewest edits that put `riser` ahead by `lead`, or more than all the voters.

        Each edit adds to the lead by itself, so the best ones go first.
        """
        pair = riser, faller, lead
        if pair not in self._pairs:
            self._pairs[pair] = self._fewest(*pair)
        return self._pairs[pair]

    def _fewest(self, riser: int, faller: int, lead: int) -> int:
        short = lead + self.honest[faller] - self.honest[riser]
        if short <= 0:
            return 0
        gains = self.column(faller) - self.column(riser) + self.casts * self.rungs[0]
        order = np.argsort(-gains)[: np.count_nonzero(gains > 0)]
        gains, counts = gains[order], self.counts[order]
        gained = (gains * counts).cumsum()
        if not len(order) or gained[-1] < short:
            return self.voters + 1
        last = int(np.searchsorted(gained, short))
        return int(counts[: last + 1].sum() - (gained[last] - short) // gains[last])


def fill(counts: IntArray, total: int) -> IntArray:
    """Take `total` from the counts, each in full before the next."""
    taken: IntArray = np.minimum(np.maximum(total - (counts.cumsum() - counts), 0), counts)
    return taken
