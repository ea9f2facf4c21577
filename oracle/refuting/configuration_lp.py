"""The configuration LP: each target takes a mixture of whole hands that meet its need.

It is solved in floating point, over the hands that it has been given. It only guides a search.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from unseat.election.sequences import IntArray
from unseat.oracle.highs import new_model, run_model
from unseat.oracle.refuting.attempts import NoProof
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.refuting.tree import Condition
from unseat.oracle.work import Work

Floats = NDArray[np.float64]
_OPTIONS = {"presolve": "off", "solver": "simplex", "simplex_strategy": 0}


class Prices(NamedTuple):
    """The LP's duals. Mixtures of the hands so far miss a deal by `shortage`."""

    shortage: float
    targets: Floats
    weights: Floats
    multipliers: Floats


class Mixture:
    """Its rows are the targets, the piles and the conditions.

    A rung may stand in for the next lower one for nothing. To stand in for the next higher, or to
    break a condition, adds to the shortage.
    """

    def __init__(self, side: PiledSide, work: Work) -> None:
        try:
            import highspy
        except ImportError:
            raise NoProof from None
        self._solved = highspy.HighsModelStatus.kOptimal
        targets, width = len(side.needs), side.width
        self._targets, self._width, self._work = targets, width, work
        self._lp = new_model(_OPTIONS)
        above = np.flatnonzero(side.values)
        most = np.concatenate((np.ones(targets), np.full(width, np.inf)))
        most[targets:][above] = side.copies[above]
        least = np.where(most < np.inf, most, -np.inf)  # a ladder's lowest pile takes up the rest
        self._lp.addRows(len(most), least, most, 0, [], [], [])
        drops = np.eye(width, len(most), targets, np.int8)
        drops = drops[above] - drops[1:][above]
        self._add_columns(np.zeros((1, len(most))), 1.0)  # breaking conditions
        self._add_columns(drops, 0.0)
        self._add_columns(-drops, 1.0)
        self._first_hand = 1 + 2 * len(above)
        self._owners = np.zeros(0, np.int64)
        self._hands = np.zeros((0, width), np.int32)
        self._conditions: list[Condition] = []
        self._factors = np.zeros((0, targets, width), np.int8)

    def restrict(self, conditions: Sequence[Condition]) -> IntArray:
        """Impose these conditions alone, and return their factors by target and pile.

        Every factor is 1 or −1. All but the last condition were imposed in the call before.
        """
        kept = min(len(self._conditions), max(len(conditions) - 1, 0))
        first = self._targets + self._width
        dropped = np.arange(first + kept, first + len(self._conditions), dtype=np.int32)
        self._lp.deleteRows(len(dropped), dropped)
        self._conditions, self._factors = list(conditions), self._factors[:kept]
        for cells, factors, at_most in conditions[kept:]:
            form = np.zeros((1, self._targets, self._width), np.int8)
            form.flat[cells] = factors
            self._factors = np.concatenate((self._factors, form))
            self._work.spend(100 + (self._factors.size + 8 * self._hands.size) // 2048)
            row = (form[0, self._owners] * self._hands).sum(axis=1)
            used = np.flatnonzero(row)
            columns, values = [0, *(used + self._first_hand)], [-1, *row[used]]
            self._lp.addRow(-np.inf, at_most, len(columns), columns, values)
        return self._factors

    def add(self, owners: IntArray, hands: IntArray) -> None:
        """Offer each owner a hand, as a count for each pile."""
        self._work.spend(100 + hands.size * (4 + len(self._conditions)) // 256)
        in_conditions = (self._factors[:, owners] * hands).sum(axis=2).T
        owned = owners[:, None] == np.arange(self._targets)
        self._add_columns(np.hstack((owned, hands, in_conditions)), 0.0)
        self._owners = np.concatenate((self._owners, owners))
        self._hands = np.concatenate((self._hands, hands))

    def solve(self) -> Prices:
        rows = self._targets + self._width + len(self._conditions)
        pivot = 5 + (4 * rows + len(self._owners)) // 64
        self._lp.setOptionValue("simplex_iteration_limit", min(self._work.left // pivot, 20 * rows))
        self._lp.setOptionValue("time_limit", self._lp.getRunTime() + self._work.deadline.remaining)
        run_model(self._lp)
        info = self._lp.getInfo()
        self._work.spend(300 + len(self._owners) // 2 + pivot * info.simplex_iteration_count)
        if self._lp.getModelStatus() != self._solved:
            raise NoProof
        duals = np.array(self._lp.getSolution().row_dual)
        first = self._targets + self._width
        weights, multipliers = -duals[self._targets : first], np.maximum(-duals[first:], 0)
        return Prices(info.objective_function_value, duals[: self._targets], weights, multipliers)

    def counts(self) -> Floats:
        """Return what each target takes from each pile, in the last solution."""
        shares = np.array(self._lp.getSolution().col_value)[self._first_hand :]
        used = np.flatnonzero(shares)
        counts = np.zeros((self._targets, self._width))
        np.add.at(counts, self._owners[used], shares[used, None] * self._hands[used])
        return counts

    def _add_columns(self, columns: NDArray[Any], cost: float) -> None:
        count = len(columns)
        column, row = np.nonzero(columns)
        starts, values = np.searchsorted(column, np.arange(count)), columns[column, row]
        bounds = np.zeros(count), np.full(count, np.inf)
        self._lp.addCols(count, np.full(count, cost), *bounds, len(row), starts, row, values)
