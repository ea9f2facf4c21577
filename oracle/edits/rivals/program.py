"""The fewest edits if ballots and seats could be divided, as one HiGHS model for a whole tree.

A case only sets the bounds of the variables. Rows are added as they are broken, hold in every case,
and are dropped again once they have long been idle. One costly variable excuses any shortfall, so
the model always has a solution, and so multipliers for a proof.
"""

from itertools import count
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.lp.rows import Floats
from unseat.oracle.edits.rivals.proof import CaseBox, KindLimit, Multipliers, Prover
from unseat.oracle.edits.rivals.pseudo_costs import PseudoCosts, Push
from unseat.oracle.edits.rivals.rows import TOLERANCE, Cut, Separator, norms
from unseat.oracle.highs import new_model, run_model
from unseat.oracle.work import Work

MAX_CELLS = 2_000_000
"""On the candidates times the kinds."""
ROOT_ROUNDS, ROUNDS, MAX_ROUNDS = 12, 1, 50
"""How often rows are added before a case is split: at the root, below it, and to a whole point."""
MAX_ROWS, MAX_IDLE = 80, 20
"""Among more rows, those go that so many solutions in a row have made no use of."""
FEW_EDITS, MANY_ROWS = 64, 25
"""Past so many edits one ballot matters little, so the exact solver's splits are better than those
on one kind. But it is slow where many rows hold a point."""
_OPTIONS = {
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,  # Devex, whose weights cost nothing when rows change
}
_SEAT_ROWS = 2
"""The model's first rows count all the seats, and those of the outsiders."""


class Solution(NamedTuple):
    edits: float
    edited: Floats
    """How many of each kind."""
    seats: Floats
    rows: int
    """How many rows hold it where it is."""

    def worth_splitting(self) -> Floats:
        """Return the fractions of all the variables, or 0 for those that are not to be split.

        Seats go first, which makes for smaller trees.
        """
        parts = fractions(np.concatenate([self.edited, self.seats]))
        kinds = len(self.edited)
        if parts[kinds:].any() or (self.edits > FEW_EDITS and self.rows <= MANY_ROWS):
            parts[:kinds] = 0
        return parts

    def rounded(self, dtype: type) -> IntArray:
        """Round the largest fractions up and the others down, so that their sum is rounded up."""
        parts = fractions(self.edited)
        removed: IntArray = np.rint(self.edited - parts).astype(np.int64).astype(dtype)
        removed[np.argsort(-parts, kind="stable")[: ceil(parts.sum() - 10 * TOLERANCE)]] += 1
        return removed


def fits_floats(matrix: BallotMatrix) -> bool:
    """Whether the ballots make a matrix of floats that is small enough to hold."""
    small = 0 < len(matrix.packs) <= MAX_CELLS // matrix.instance.x
    return small and matrix.voters < 2**32 and matrix.swing < 2**256


def first_solve_steps(matrix: BallotMatrix) -> int:
    """Estimate the work of building the model and solving its root, which grows with the kinds."""
    return 2_000 + 100 * len(matrix.packs)


class RivalProgram:
    def __init__(self, aim: Aim, work: Work) -> None:
        self._aim, self._work = aim, work
        self._prover, self._separator = Prover(aim, work), Separator(aim, work)
        self._kinds, x = len(aim.matrix.packs), aim.matrix.instance.x
        self._pseudo_costs = PseudoCosts(self._kinds, x)
        self._columns = np.arange(self._kinds + x, dtype=np.int32)
        self._model: Any = None
        self._cuts: list[Cut] = []
        self._norms, self._idle = np.zeros(0), np.zeros(0, int)

    def weigh(
        self,
        seats: Seats,
        limits: tuple[KindLimit, ...],
        bound: Bound,
        most: int,
        push: Push | None,
    ) -> tuple[Bound, Solution | None]:
        """Raise a case's bound, and solve it unless it needs over `most` edits or floats fail.

        The program says next to nothing until someone is chosen to rise or to fall.
        """
        if not (seats.seated & self._aim.rising.pool or seats.unseated & self._aim.falling.pool):
            return bound, None
        box, solution = self._prover.box(seats, limits, most), None
        if misfit := self._prover.misfit(box):
            bound = misfit
        elif solved := self._solve(box, ROUNDS if push else ROOT_ROUNDS):
            solution, multipliers = solved
            claim = min(ceil(solution.edits - 10 * TOLERANCE), most + 1)
            if claim > bound.edits:
                proven = self._prover.bound(box, multipliers, solution.edits - (claim - 1))
                bound = proven if proven.edits > bound.edits else bound
        if push:
            self._pseudo_costs.record(push, min(solution.edits, most + 1) if solution else most + 1)
        return bound, solution if bound.edits <= most else None

    def pushes(self, solution: Solution) -> tuple[Push, Push] | None:
        """Choose a fractional variable to push down and up, unless none is worth it."""
        parts = solution.worth_splitting()
        if not parts.any():
            return None
        variable = self._pseudo_costs.best(parts)
        down = Push(variable, False, parts[variable], solution.edits)
        return down, Push(variable, True, 1 - parts[variable], solution.edits)

    def _solve(self, box: CaseBox, rounds: int) -> tuple[Solution, Multipliers] | None:
        model = self._model = self._model or self._new_model(box.most)
        self._drop_idle_rows()
        model.changeColsBounds(len(self._columns), self._columns, box.low, box.high)
        for done in count():
            run_model(model)
            found, edits = model.getSolution(), model.getObjectiveValue()
            size = (len(self._cuts) + 10) * (self._kinds + 30)
            pivots = model.getInfoValue("simplex_iteration_count")[1]
            self._work.spend(200 + len(self._columns) // 2 + size * (10 + pivots) // 1500)
            if not (found.value_valid and found.dual_valid):
                return None
            values, duals = np.array(found.col_value), np.array(found.row_dual)
            self._idle = np.where(duals[_SEAT_ROWS:] > 0, 0, self._idle + 1)
            point, excused = values[:-1], values[-1]
            used = np.flatnonzero(self._idle == 0)
            solution = Solution(edits, point[: self._kinds], point[self._kinds :], len(used))
            enough = done >= MAX_ROUNDS or (done >= rounds and solution.worth_splitting().any())
            if enough or edits > box.most + 10 * TOLERANCE:
                break
            if not self._add(self._separator.cuts(point, box.most, excused)):
                break
        cuts, weights = [self._cuts[i] for i in used], duals[_SEAT_ROWS:][used]
        return solution, Multipliers(cuts, weights, self._norms[used], -duals[0], duals[1])

    def _new_model(self, most: int) -> Any:
        aim, model, size = self._aim, new_model(_OPTIONS), len(self._columns) + 1
        costs = np.zeros(size)
        costs[: self._kinds], costs[-1] = 1, 1000 * (most + 1)
        model.addCols(size, costs, np.zeros(size), np.full(size, np.inf), 0, [], [], [])
        k, everyone = aim.matrix.instance.k, self._columns[self._kinds :]
        model.addRow(k, k, len(everyone), everyone, np.ones(len(everyone)))
        outsiders = everyone[aim.may_rise if aim.level else []]
        model.addRow(aim.level, np.inf, len(outsiders), outsiders, np.ones(len(outsiders)))
        return model

    def _add(self, cuts: list[Cut]) -> bool:
        """Say whether the rows went in. HiGHS refuses them all if one has a number past 10¹⁵."""
        if not cuts:
            return False
        vectors = np.array([cut.vector for cut in cuts], float)
        divisors = norms(vectors, self._kinds)
        rows = np.column_stack([vectors / divisors[:, None], np.ones(len(cuts))])
        row, column = np.nonzero(rows)
        least = np.array([cut.least for cut in cuts], float) / divisors
        starts = np.searchsorted(row, np.arange(len(cuts))).astype(np.int32)
        entries = len(row), starts, column.astype(np.int32), rows[row, column]
        self._model.addRows(len(cuts), least, np.full(len(cuts), np.inf), *entries)
        if self._model.getNumRow() != _SEAT_ROWS + len(self._cuts) + len(cuts):
            return False
        self._cuts += cuts
        self._norms = np.concatenate([self._norms, divisors])
        self._idle = np.concatenate([self._idle, np.zeros(len(cuts), int)])
        return True

    def _drop_idle_rows(self) -> None:
        idle = self._idle > MAX_IDLE
        if len(idle) > MAX_ROWS and idle.sum() > 10:
            dropped = (_SEAT_ROWS + np.flatnonzero(idle)).astype(np.int32)
            self._model.deleteRows(len(dropped), dropped)
            self._cuts = [cut for cut, gone in zip(self._cuts, idle, strict=True) if not gone]
            self._norms, self._idle = self._norms[~idle], self._idle[~idle]


def fractions(point: Floats) -> Floats:
    """Return how far each variable is above a whole number, or 0 where it is nearly one."""
    parts = point - np.floor(point + TOLERANCE)
    return np.where(parts > TOLERANCE, parts, 0)
