"""What the prefix inequalities say about single cells.

Any t targets can spare only what the t best rungs hold beyond their needs. Each lower rung that one
of them takes uses some of that up, and so does each of those rungs that they leave to another.
"""

from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.refuting.piles import Stock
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
    def __init__(self, stock: Stock) -> None:
        self._stock = stock
        self._spares = stock.lift.supply.astype(object) - stock.needs.cumsum()
        ladders = [[*rungs.tolist(), 0] for _, rungs in stock.lift.ladders]
        self._rungs = np.array(ladders, dtype=object).T
        self.tight: list[int] = (1 + np.flatnonzero(self._spares < max(stock.values))).tolist()
        """The numbers of neediest targets that can spare less than one top rung."""

    def bans(self, targets: int) -> list[Ban]:
        """Find cells of the first `targets` that must be empty. No cell is named twice."""
        stock, bans = self._stock, []
        allowed = np.tile(stock.values > 0, (targets, 1))
        for count in sorted((t for t in self.tight if t <= targets), key=self._spare):
            last, beyond = self._rungs[count - 1 : count + 1, stock.ladders]
            for edges, losses, rows in (
                (last, last - stock.values, slice(count)),
                (beyond, stock.values - beyond, slice(count, None)),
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
        stock = self._stock
        needs = np.append(stock.needs[:targets], np.zeros(1, dtype=object))
        ballots = np.array([rack.ballots for rack in stock.racks], dtype=object)[stock.ladders]
        cells = FINEST * np.vstack((np.tile(ballots, (targets, 1)), stock.copies))
        surpluses = np.full(targets + 1, FINEST * self._spare(targets), dtype=object)
        for count in range(1, targets + 1):
            last, beyond = self._rungs[count - 1 : count + 1, stock.ladders]
            if_in = FINEST * (self._spare(count) + np.maximum(needs[count - 1] - needs, 0))
            if_out = FINEST * (self._spare(count) + np.maximum(needs - needs[count], 0))
            _cap(cells[:-1], if_in[:-1], last - stock.values)
            _cap(cells, if_out, stock.values - beyond)
            surpluses = np.minimum(surpluses, if_in)
        return Ranges(cells[:-1], cells[-1], surpluses[:-1])

    def _spare(self, targets: int) -> int:
        return int(self._spares[targets - 1])


def _cap(cells: IntArray, spares: IntArray, losses: IntArray) -> None:
    lose = losses > 0
    cells[:, lose] = np.minimum(cells[:, lose], spares[:, None] // losses[lose])
