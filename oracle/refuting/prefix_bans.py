"""What the prefix inequalities say about single cells.

Any t targets can spare only what the t best rungs hold beyond their needs. Each lower rung that one
of them takes uses some of that up, and so does each of those rungs that they leave to another.
"""

from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.refuting.tree import MAX_DEPTH, Condition

FINEST = 2**10
"""Ranges are counted in units of 1 over this."""


class Ban(NamedTuple):
    """One rung in any cell of `empty` would cost the first `targets` more than their `spare`.

    That is counted from `edges`: for each pile, a value that parts its ladder's best rungs from
    the rest.
    """

    empty: Condition
    targets: int
    spare: int
    edges: IntArray


class Ranges(NamedTuple):
    """How large these can be: each cell, what is left of each pile, and each target's surplus."""

    cells: IntArray
    leftovers: IntArray
    surpluses: IntArray


class Prefixes:
    def __init__(self, side: PiledSide) -> None:
        self._side = side
        self._spares = side.lift.supply.astype(object) - side.needs.cumsum()
        ladders = [[*rungs.tolist(), 0] for _, rungs in side.lift.ladders]
        self._rungs = np.array(ladders, dtype=object).T
        self.tight: list[int] = (1 + np.flatnonzero(self._spares < max(side.values))).tolist()
        """The numbers of neediest targets that can spare less than one top rung."""

    def bans(self, targets: int) -> list[Ban]:
        """Find cells of the first `targets` that must be empty. No cell is named twice."""
        side, bans = self._side, []
        allowed = np.tile(side.values > 0, (targets, 1))
        for count in sorted((t for t in self.tight if t <= targets), key=self._spare):
            last, beyond = self._rungs[count - 1 : count + 1, side.ladder_of]
            for edges, losses, rows in (
                (last, last - side.values, slice(count)),
                (beyond, side.values - beyond, slice(count, None)),
            ):
                banned = np.zeros_like(allowed)
                banned[rows] = allowed[rows] & (losses > self._spare(count))
                if cells := np.flatnonzero(banned).tolist():
                    empty = Condition(cells, [1] * len(cells), 0)
                    bans.append(Ban(empty, count, self._spare(count), edges))
                    allowed &= ~banned
        return bans[: MAX_DEPTH // 2]

    def ranges(self, targets: int) -> Ranges:
        """Bound the first `targets`. What they leave goes to one more target, who needs nothing."""
        side = self._side
        needs = np.append(side.needs[:targets], np.zeros(1, dtype=object))
        ballots = np.array([ladder.ballots for ladder in side.by_ladder], dtype=object)[
            side.ladder_of
        ]
        cells = FINEST * np.vstack((np.tile(ballots, (targets, 1)), side.copies))
        surpluses = np.full(targets + 1, FINEST * self._spare(targets), dtype=object)
        for count in range(1, targets + 1):
            last, beyond = self._rungs[count - 1 : count + 1, side.ladder_of]
            if_in = FINEST * (self._spare(count) + np.maximum(needs[count - 1] - needs, 0))
            if_out = FINEST * (self._spare(count) + np.maximum(needs - needs[count], 0))
            _cap(cells[:-1], if_in[:-1], last - side.values)
            _cap(cells, if_out, side.values - beyond)
            surpluses = np.minimum(surpluses, if_in)
        return Ranges(cells[:-1], cells[-1], surpluses[:-1])

    def _spare(self, targets: int) -> int:
        return int(self._spares[targets - 1])


def _cap(cells: IntArray, spares: IntArray, losses: IntArray) -> None:
    lose = losses > 0
    cells[:, lose] = np.minimum(cells[:, lose], spares[:, None] // losses[lose])
