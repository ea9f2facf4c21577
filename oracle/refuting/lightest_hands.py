"""The lightest hand that meets a need. A hand is one rung from each ballot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.refuting.attempts import NoProof
from unseat.oracle.refuting.piled_side import LadderPiles
from unseat.oracle.refuting.tree import MAX_OPERATIONS
from unseat.oracle.work import Work

MAX_LAYER = 2_000_000
"""The most hands that are compared at once."""


class _Layer(NamedTuple):
    """Each hand's last rung, as a pile of `ladder`, and where the rest is in the layer before."""

    ladder: LadderPiles
    pile: IntArray
    rest: IntArray


class HandTable:
    """The hands that are lighter than all of more worth, where worth beyond `need` is idle.

    This is the table that the checker builds, at a cost of `operations`.
    """

    def __init__(
        self, by_ladder: Sequence[LadderPiles], weights: IntArray, need: int, work: Work
    ) -> None:
        self.operations = 0
        self._weights = weights
        self._layers: list[_Layer] = []
        worth, weight = np.zeros(1, by_ladder[0].values.dtype), np.zeros(1, np.int64)
        slowness = 3 if worth.dtype == object else 1
        for ladder in by_ladder:
            ballots, places, values = ladder
            for _ in range(ballots):
                size = len(worth) * len(places)
                self.operations += size + 1
                if size > MAX_LAYER or self.operations > MAX_OPERATIONS:
                    raise NoProof
                work.spend(60 + slowness * size // 16)
                worths = np.minimum(values[:, None] + worth, need).ravel()
                loads = (weights[places, None] + weight).ravel()
                kept = _undominated(worths, loads)
                pile, rest = np.divmod(kept, len(worth))
                self._layers.append(_Layer(ladder, pile, rest))
                worth, weight = worths[kept], loads[kept]
        self._worth, self._weight = worth, weight

    def lightest(self, needs: IntArray) -> tuple[int, IntArray]:
        """Return the weight of each need's lightest hand, summed, and their piles as rows.

        Of equally light hands, those with no worth to spare serve an LP best.
        """
        at = np.searchsorted(self._worth[:-1], needs)
        total, columns = sum(self._weight[at].tolist()), []
        for layer in reversed(self._layers):
            columns.append((layer.ladder, layer.pile[at]))
            at = layer.rest[at]
        surplus = sum(ladder.values[pile] for ladder, pile in columns) - needs
        hands = []
        for (_, places, values), pile in columns:
            lower = len(values) - 1 - np.searchsorted(values[::-1], values[pile] - surplus)
            fine = self._weights[places[lower]] <= self._weights[places[pile]]
            lower = np.where(fine, lower, pile)
            surplus = surplus - values[pile] + values[lower]
            hands.append(places[lower])
        return total, np.array(hands).T


def _undominated(worths: IntArray, loads: IntArray) -> IntArray:
    """Return the places of the hands that stay in the table, by rising worth and weight."""
    order = np.argsort(loads, kind="stable")
    best = np.maximum.accumulate(worths[order])
    order = order[np.concatenate(([True], best[1:] > best[:-1]))]
    rising = loads[order]
    kept: IntArray = order[np.concatenate((rising[:-1] < rising[1:], [True]))]
    return kept
