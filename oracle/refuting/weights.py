"""Refuting few ballots, by weights under which the targets' lightest hands outweigh the rungs.

The weights are the rounded duals of the configuration LP. Each round finds the lightest hands in
integers: either they prove the case, or they join the LP. Where mixtures of hands do make a deal,
the case is split.
"""

from typing import NamedTuple

import numpy as np

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.lift import Lift
from unseat.oracle.refuting.attempts import Met, NoProof, allowance
from unseat.oracle.refuting.configuration_lp import Floats, Mixture, Prices
from unseat.oracle.refuting.lightest_hands import HandTable
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.refuting.reasons import Reason
from unseat.oracle.refuting.tree import Condition, Leaf, proof_by_cases
from unseat.oracle.work import Work

SCALES = (8, 64, 512, 2**12, 2**16, 2**22)
"""What the duals are multiplied by. Small weights make short proofs and small tables."""
NOISE = 1e-6
WHOLE = 1e-4
"""A count this near to an integer is taken for it."""
MAX_BALLOTS = 1_000
"""A table grows with their square. This also keeps a hand's weight far inside 64 bits."""


def refute(lift: Lift, floor: int, effort: int, deadline: Deadline) -> Reason:
    if lift.ballots > MAX_BALLOTS:
        raise NoProof
    side, work = PiledSide(lift, floor), Work(deadline, allowance(effort))
    work.expect(4 * 60 * lift.ballots + side.cells)
    return Reason(side.lowest_ceiling(), proof_by_cases(_Case(_Weighing(side, work), ())))


class _Hands(NamedTuple):
    """Each target's lightest hand, as a count for each pile, and their `weight` in all."""

    counts: IntArray
    weight: int
    operations: int


class _Weighing:
    def __init__(self, side: PiledSide, work: Work) -> None:
        self._side, self._work = side, work
        self._needs = side.needs.astype(side.by_ladder[0].values.dtype)
        self._mixture = Mixture(side, work)
        heights = (side.values / (max(side.values) or 1)).astype(float)
        self._gaps = np.maximum(-np.diff(heights, append=0), 0) + NOISE
        hands = self._lightest(np.tile((64 * heights).astype(np.int64), (len(self._needs), 1)))
        self._mixture.add(np.arange(len(self._needs)), hands.counts)

    def examine(self, conditions: tuple[Condition, ...]) -> Leaf | Condition:
        factors = self._mixture.restrict(conditions)
        while (prices := self._mixture.solve()).shortage > NOISE:
            if leaf := self._weigh(prices, conditions, factors):
                return leaf
        return self._split(self._mixture.counts())

    def _weigh(
        self, prices: Prices, conditions: tuple[Condition, ...], factors: IntArray
    ) -> Leaf | None:
        """Refute the case, or give the LP hands that are lighter than any that it has."""
        unrounded = prices.weights + _combined(prices.multipliers, factors)
        for scale in SCALES:
            weights = np.rint(scale * prices.weights).astype(np.int64)
            multipliers = np.rint(scale * prices.multipliers).astype(np.int64)
            hands = self._lightest(weights + _combined(multipliers, factors))
            leaf = Leaf(weights.tolist(), multipliers.tolist(), None, hands.operations)
            most = weights.astype(object) @ self._side.copies
            most += sum(n * c.at_most for n, c in zip(leaf.multipliers, conditions, strict=True))
            if hands.weight > most:
                return leaf
            gains = prices.targets - (unrounded * hands.counts).sum(axis=1)
            if len(owners := np.flatnonzero(gains > NOISE)):
                self._mixture.add(owners, hands.counts[owners])
                return None
        raise NoProof

    def _lightest(self, rows: IntArray) -> _Hands:
        alike: dict[bytes, list[int]] = {}
        for target, row in enumerate(rows):
            alike.setdefault(row.tobytes(), []).append(target)
        self._work.spend(150 + rows.size // 16)
        counts, weight, operations = np.zeros(rows.shape, np.int32), 0, rows.size
        for targets in alike.values():
            first = targets[0]
            table = HandTable(self._side.by_ladder, rows[first], self._needs[first], self._work)
            total, hands = table.lightest(self._needs[targets])
            np.add.at(counts, (np.array(targets)[:, None], hands), 1)
            weight, operations = weight + total, operations + table.operations
        return _Hands(counts, weight, operations)

    def _split(self, counts: Floats) -> Condition:
        """Split on how many rungs some targets take from one pile and those above it.

        Counts far from whole, above wide gaps, come first. Targets with equal needs go together
        while they can, since to swap them changes nothing.
        """
        by_ladder, width = self._side.by_ladder, self._side.width
        firsts = np.flatnonzero(np.diff(self._needs, prepend=-1))
        taken = np.hstack([counts[:, ladder.places].cumsum(axis=1) for ladder in by_ladder])
        for starts in (firsts, np.arange(len(counts))):
            sums = np.add.reduceat(taken, starts)
            off = np.abs(sums - np.rint(sums))
            if off.max() <= WHOLE:
                continue
            group, last = divmod(int(np.argmax(np.where(off > WHOLE, off * self._gaps, 0))), width)
            targets = range(starts[group], [*starts, len(counts)][group + 1])
            first = by_ladder[self._side.ladder_of[last]].places[0]
            cells = [t * width + at for t in targets for at in range(first, last + 1)]
            below = Condition(cells, [1] * len(cells), int(sums[group, last] // 1))
            return below if sums[group, last] % 1 < 0.5 else below.opposite()
        raise Met(self._side.honour(np.rint(counts).astype(np.int64)))


def _combined(multipliers: Floats | IntArray, factors: IntArray) -> IntArray:
    used = np.flatnonzero(multipliers)
    total: IntArray = (multipliers[used, None, None] * factors[used]).sum(axis=0)
    return total


class _Case(NamedTuple):
    weighing: _Weighing
    conditions: tuple[Condition, ...]

    def examine(self) -> Leaf | Condition:
        return self.weighing.examine(self.conditions)

    def under(self, condition: Condition) -> "_Case":
        return _Case(self.weighing, (*self.conditions, condition))
