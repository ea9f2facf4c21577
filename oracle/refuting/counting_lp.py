"""The LP of the counts that some neediest targets take, and its contradictions as leaves."""

from collections.abc import Sequence

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.refuting.prefix_bans import Ban, Ranges
from unseat.oracle.refuting.tree import Condition, Leaf


def open_cells(side: PiledSide, targets: int, bans: Sequence[Ban]) -> IntArray:
    """Return the first `targets`' cells that are worth something, and are not banned."""
    allowed = np.tile(side.values > 0, targets)
    for ban in bans:
        allowed[ban.empty.cells] = False
    return np.flatnonzero(allowed)


class CountingLP:
    """The unknowns are the open `cells`, and the `constraints` come in three groups.

    No pile gives more than it holds, no target takes more rungs from a ladder than it has ballots,
    and each target meets its need.
    """

    def __init__(self, side: PiledSide, targets: int, bans: Sequence[Ban]) -> None:
        self.side, self.targets, self.bans = side, targets, bans
        self.cells = open_cells(side, targets, bans)
        ladders = len(side.by_ladder)
        first_hand, first_need = side.width, side.width + targets * ladders
        self._groups = np.array([0, first_hand, first_need, first_need + targets]) + len(self.cells)
        self.constraints = np.zeros((first_need + targets, 1 + len(self.cells)), dtype=object)
        ballots = [ladder.ballots for ladder in side.by_ladder]
        self.constraints[:, 0] = [*side.copies, *ballots * targets, *-side.needs[:targets]]
        target, pile = np.divmod(self.cells, side.width)
        columns = 1 + np.arange(len(self.cells))
        self.constraints[pile, columns] = -1
        self.constraints[first_hand + target * ladders + side.ladder_of[pile], columns] = -1
        self.constraints[first_need + target, columns] = side.values[pile]

    def spans(self, ranges: Ranges) -> IntArray:
        """List the ranges of the unknowns, and then of the constraints."""
        lowest = ranges.cells[:, self.side.values == 0].ravel()
        unknowns = ranges.cells.ravel()[self.cells]
        return np.concatenate((unknowns, ranges.leftovers, lowest, ranges.surpluses))

    def constraint(self, condition: Condition) -> IntArray:
        row = np.zeros(1 + len(self.cells), dtype=object)
        row[0] = condition.at_most
        row[1 + np.searchsorted(self.cells, condition.cells)] = [-f for f in condition.factors]
        return row

    def leaf(self, contradiction: IntArray, conditions: Sequence[Condition]) -> Leaf:
        """Read off the multipliers. Each ban's makes its cells too heavy to be of use."""
        side = self.side
        _, weights, hands, rates, later = np.split(contradiction, self._groups)
        by_hand = hands.reshape(self.targets, -1)[:, side.ladder_of]
        gains = (rates[:, None] * side.values - weights - by_hand).ravel()
        multipliers = [max(0, *gains[ban.empty.cells]) for ban in self.bans] + later.tolist()
        return self._checked(weights, multipliers, rates.tolist(), conditions)

    def broken_ban(self, conditions: Sequence[Condition]) -> Leaf:
        """Refute the case whose last condition is that a ban is broken."""
        *kept, ban = self.bans[: len(conditions)]
        weights = np.maximum(self.side.values - ban.edges, 0)
        multipliers = [0] * len(kept) + [ban.spare + 1]
        return self._checked(weights, multipliers, [1] * ban.targets, conditions)

    def _checked(
        self,
        weights: IntArray,
        multipliers: list[int],
        rates: list[int],
        conditions: Sequence[Condition],
    ) -> Leaf:
        """Add it up as the checker will."""
        side = self.side
        rates = rates + [0] * (len(side.needs) - len(rates))
        by_target = np.array(rates, dtype=object)
        remainders = weights - by_target[:, None] * side.values
        excess = by_target @ side.needs - weights @ side.copies
        for multiplier, (cells, factors, at_most) in zip(multipliers, conditions, strict=True):
            if multiplier:
                remainders.flat[cells] += multiplier * np.array(factors, dtype=object)
                excess -= multiplier * at_most
        excess += sum(
            n * remainders[:, places].min(axis=1).sum() for n, places, _ in side.by_ladder
        )
        if excess <= 0 or min(*multipliers, *rates, 0) < 0:
            raise RuntimeError("an exact LP's contradiction does not add up")
        return Leaf(weights.tolist(), multipliers, rates, side.cells)
