"""Inequalities that tie the edit to the seats, and finding those that a fractional point breaks.

The variables are the edited ballots of each kind, and then each candidate's seat, 0 or 1. A pair's
*parting* is the seat of the one above less the seat of the one below. Where it is 1, the edit must
put the first ahead. docs/edits.md has the rows, which the checker derives for itself.
"""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.lp.rows import Floats
from unseat.oracle.work import Work

TOLERANCE = 1e-6
MAX_PAIRS, MAX_NEW = 60, 20
"""How many pairs are looked at in one round, and how many rows of one sort it adds."""
NEARLY = 0.3
"""A pair that leads by less than this part of one edit may still break a cover row."""
MAX_FULL = 1000
"""A point that edits more kinds than this gains too little from cover rows."""


class Cover(NamedTuple):
    full: tuple[int, ...]
    price: int
    rest: int
    divisor: int


class PairRow(NamedTuple):
    """A row as a proof lists it: a cover row, or else the pair's lead itself."""

    above: int
    below: int
    cover: Cover | None = None

    def to_dict(self) -> dict[str, Any]:
        cover = self.cover._asdict() | {"full": list(self.cover.full)} if self.cover else {}
        return {"above": self.above, "below": self.below, **cover}


class Cut(NamedTuple):
    """The sum of some `rows`: the variables, weighted by `vector`, come to at least `least`."""

    rows: tuple[PairRow, ...]
    vector: IntArray
    least: int


class Pairs(NamedTuple):
    """One pair to a row, with what each kind gains it and how much it needs."""

    above: IntArray
    below: IntArray
    gains: IntArray
    needs: IntArray

    def only(self, chosen: IntArray) -> "Pairs":
        return Pairs(*(array[chosen] for array in self))


class Separator:
    """Writes the rows that a point breaks. They hold for any edit of at most `most` ballots."""

    def __init__(self, aim: Aim, work: Work) -> None:
        self._aim, self._matrix, self._work = aim, aim.matrix, work
        self._points = aim.matrix.dense()
        self._honest = np.array(aim.matrix.honest, float)
        self._counts = aim.matrix.counts.astype(float)
        self._kinds = len(self._counts)

    def cuts(self, point: Floats, most: int, excused: float) -> list[Cut]:
        """Find the most broken rows. Each may fall short by `excused` times its largest gain."""
        aim, matrix = self._aim, self._matrix
        edited, seats = point[: self._kinds], point[self._kinds :]
        used = np.flatnonzero(edited > TOLERANCE)
        totals = self._honest - self._points[:, used].astype(float) @ edited[used]
        rising = aim.may_rise[seats[aim.may_rise] > TOLERANCE]
        falling = aim.may_fall[seats[aim.may_fall] < 1 - TOLERANCE]
        partings = seats[rising, None] - seats[falling]
        behind = 1 + totals[falling] - totals[rising, None] - matrix.top_rung * edited.sum()
        urgency = np.maximum(partings, 0) * (behind + NEARLY * matrix.swing)
        a, b = np.nonzero(urgency > TOLERANCE)
        first = np.argsort(-urgency[a, b], kind="stable")[:MAX_PAIRS]
        self._work.spend(200 + (len(used) * len(totals) + 10 * len(first) * self._kinds) // 200)
        a, b = a[first], b[first]
        pairs = self._pairs(rising[a], falling[b])
        sorts = [self._pooled(rising, falling, totals, point, most)] if matrix.casts else []
        sorts.append(self._leads(pairs.only(behind[a, b] > TOLERANCE), most))
        if len(first) and len(used) <= MAX_FULL:
            sorts.append(self._covers(pairs, point, used, most))
        return [cut for cuts in sorts for cut in self._broken(cuts, point, excused)]

    def _broken(self, cuts: list[Cut], point: Floats, excused: float) -> list[Cut]:
        if not cuts:
            return []
        vectors = np.array([cut.vector for cut in cuts], float)
        short = np.array([cut.least for cut in cuts], float) - vectors @ point
        short /= norms(vectors, self._kinds)
        worst = np.argsort(-short, kind="stable")[:MAX_NEW]
        return [cuts[i] for i in worst[short[worst] > excused + 10 * TOLERANCE]]

    def _pairs(self, above: IntArray, below: IntArray) -> Pairs:
        gains = self._points[below] - self._points[above] + self._matrix.top_rung
        return Pairs(above, below, gains, self._aim.shortfalls(above, below))

    def _vectors(self, pairs: Pairs, by_kind: IntArray, extra: IntArray) -> IntArray:
        """Write rows whose sums must be `extra` times their pair's parting higher."""
        vectors: IntArray = np.zeros((len(extra), self._kinds + len(self._honest)), by_kind.dtype)
        vectors[:, : self._kinds] = by_kind
        each = np.arange(len(extra))
        vectors[each, self._kinds + pairs.above] = -extra
        vectors[each, self._kinds + pairs.below] = extra
        return vectors

    def _leads(self, pairs: Pairs, most: int) -> list[Cut]:
        """A pair that is not parted still loses no more than the worst edit costs it."""
        losses = self._matrix.most(2 * self._matrix.top_rung - pairs.gains, most)
        vectors = self._vectors(pairs, pairs.gains, np.maximum(pairs.needs + losses, 0))
        rows = zip(
            pairs.above.tolist(), pairs.below.tolist(), losses.tolist(), vectors, strict=True
        )
        return [Cut((PairRow(a, b),), vector, -loss) for a, b, loss, vector in rows]

    def _pooled(
        self, rising: IntArray, falling: IntArray, totals: Floats, point: Floats, most: int
    ) -> list[Cut]:
        """Add up the leads of the two groups that are worst off once they share the cast rungs."""
        seats, edits = point[self._kinds :], point[: self._kinds].sum()
        excuse = most * self._matrix.swing / 2
        heights = (totals + excuse * (1 - seats))[rising], (excuse * seats - totals)[falling]
        ladders, groups, gap = self._aim.ladders(len(rising), len(falling)), [], 0.0
        for side, height, ladder in zip((rising, falling), heights, ladders, strict=True):
            order = np.argsort(height, kind="stable")
            sums = (height[order] + edits * np.array(ladder, float)).cumsum()
            averages = sums / np.arange(1, len(side) + 1)
            groups.append(side[order[: averages.argmin() + 1]].tolist())
            gap += averages.min()
        up, down = map(len, groups)
        if gap >= 1 or up * down == 1 or not set(groups[0]).isdisjoint(groups[1]):
            return []
        self._work.spend(up * down * (5 + self._kinds // 20))
        leads = self._leads(self._pairs(*np.array(list(product(*groups))).T), most)
        vector = sum(lead.vector for lead in leads[1:]) + leads[0].vector
        shared = down * sum(ladders[0][:up]) + up * sum(ladders[1][:down])
        vector[: self._kinds] += shared - up * down * self._matrix.top_rung
        rows = tuple(lead.rows[0] for lead in leads)
        return [Cut(rows, vector, sum(lead.least for lead in leads))]

    def _covers(self, pairs: Pairs, point: Floats, used: IntArray, most: int) -> list[Cut]:
        """Try four choices of price and full kinds for each pair, with four divisors for each."""
        self._work.spend(300 + len(pairs.above) * (5 + len(used) // 2))
        edited, counts, seats = point[used], self._counts[used], point[self._kinds :]
        partings = seats[pairs.above] - seats[pairs.below]
        gains = pairs.gains[:, used].astype(float)
        prices, full = _prices_and_full_kinds(gains, edited, counts, partings, most)
        if most >= self._matrix.voters:  # the proof may then be checked for any larger m
            prices[:] = 0
        net = gains[:, None] - prices[:, :, None]
        rests = pairs.needs.astype(float)[:, None] - prices * most - (net * full) @ counts
        rest = np.maximum(rests, 1)[:, :, None]
        helps = np.minimum(np.maximum(np.where(full, -net, net), 0), rest)
        amounts = np.where(full, counts - edited, edited)
        largest = np.argsort(np.where(amounts > TOLERANCE, -helps, 0), kind="stable")[:, :, :3]
        divisors = np.maximum(np.concatenate([rest, np.take_along_axis(helps, largest, 2)], 2), 1)
        covered = (np.ceil(helps[:, :, None] / divisors[..., None]) * amounts[:, :, None]).sum(3)
        short = partings[:, None, None] - covered / np.ceil(rest / divisors)
        short[rests <= 0] = 0
        short = short.reshape(len(partings), -1)
        chosen = np.argsort(-short.max(1), kind="stable")[:MAX_NEW]
        chosen = chosen[short.max(1)[chosen] > 0.02]
        choice, divisor = np.divmod(short.argmax(1)[chosen], divisors.shape[2])
        is_full = np.zeros((len(chosen), self._kinds), bool)
        is_full[:, used] = full[chosen, choice]
        by_kind = np.concatenate([np.full((*rests.shape, 1), -1), used[largest]], 2)
        whole: IntArray = np.array(
            [int(price) for price in prices[chosen, choice]], self._matrix.dtype
        )
        return self._exact_covers(
            pairs.only(chosen), is_full, whole, by_kind[chosen, choice, divisor], most
        )

    def _exact_covers(
        self, pairs: Pairs, full: IntArray, prices: IntArray, dividing: IntArray, most: int
    ) -> list[Cut]:
        """Each divisor is what the kind in `dividing` helps by, or for −1 the whole rest."""
        counts, net = self._matrix.counts, pairs.gains - prices[:, None]
        full = full & (net != 0)
        rests = pairs.needs - prices * most - np.where(full, net, 0) @ counts
        helps = np.maximum(np.minimum(np.where(full, -net, net), rests[:, None]), 0)
        divisors = np.column_stack([helps, rests])[np.arange(len(rests)), dividing]
        divisors = np.maximum(divisors, 1)
        shares = -(-helps // divisors[:, None])
        vectors = self._vectors(pairs, np.where(full, -shares, shares), -(-rests // divisors))
        spared = np.where(full, shares, 0) @ counts
        cuts = []
        for i in np.flatnonzero(rests > 0).tolist():
            kinds = tuple(np.flatnonzero(full[i]).tolist())
            cover = Cover(kinds, int(prices[i]), int(rests[i]), int(divisors[i]))
            row = PairRow(int(pairs.above[i]), int(pairs.below[i]), cover)
            cuts.append(Cut((row,), vectors[i], -int(spared[i])))
        return cuts


def _prices_and_full_kinds(
    gains: Floats, edited: Floats, counts: Floats, partings: Floats, most: int
) -> tuple[Floats, IntArray]:
    """Split the point into a share that parts the pair and one that need not, as best suits it.

    The first takes the best gains until its edits run out, and the next gain is the price. The
    kinds that it is full of give the tightest row before rounding. Rounding may favour those that
    the point itself is half or quite full of, or no price.
    """
    room = partings[:, None] * counts
    least, order = np.maximum(edited - counts + room, 0), np.argsort(-gains, kind="stable")
    further = np.take_along_axis(np.minimum(edited, room) - least, order, 1).cumsum(1)
    last = (further <= (partings * most - least.sum(1))[:, None] + TOLERANCE).sum(1)
    free = np.zeros(len(gains))
    ranked = np.column_stack([np.take_along_axis(gains, order, 1), free])
    price = np.maximum(ranked[np.arange(len(gains)), last], 0)
    prices = np.column_stack([price, free, price, free])
    helps = gains[:, None] > prices[:, :, None]
    full = np.where(helps, (edited > room - TOLERANCE)[:, None], (least > TOLERANCE)[:, None])
    full[:, 2], full[:, 3] = edited > 0.5 * counts, edited > 0.99 * counts
    return prices, full


def norms(vectors: Floats, kinds: int) -> Floats:
    """Return what each row is divided by, to bring the weights of its kinds within ±1."""
    largest: Floats = np.abs(vectors[:, :kinds]).max(1)
    return np.where(largest > 0, largest, np.maximum(np.abs(vectors).max(1), 1))
