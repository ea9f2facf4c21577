"""Finding hands with exact totals on steep, uneven ladders such as Dowdall's, by lattice reduction.

Two hands with one total differ by a *trade*: whole numbers of rungs, taken and given, that change
neither the number of rungs nor their worth. The trades form a lattice, and LLL finds a basis of
short ones (Aardal, Hurkens and Lenstra 2000). So a hand is any one solution, negative counts
allowed, plus some multiple of each basic trade. CP-SAT chooses the multiples, among small numbers.
"""

from collections.abc import Sequence
from typing import NamedTuple, SupportsInt

import numpy as np

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray, magnitude
from unseat.oracle.building.counts import Counts, Pile, piles, split_into_ballots
from unseat.oracle.lift import Deal, Lift

STEEP = 8
"""With a smaller average gap between piles, the other methods do better."""
MAX_PILES = 40
MAX_BITS = 256
"""LLL cannot be interrupted. Within these two limits it takes a fraction of a second."""
MAX_CELLS = 2_500
MAX_SUM = 2**48
"""Sums stay far below int64, and exact in the doubles of CP-SAT's linear relaxation."""


def build(lift: Lift, needs: IntArray, effort: int, deadline: Deadline) -> Deal | None:
    if not _applies(lift):
        return None
    room = lift.supply - needs.cumsum()
    if slack := room[-1]:
        # Slack makes deals plentiful, which suits a local search, and slows the complete one.
        # That one first tries exact totals, with all the slack given to one middling target.
        exact = needs.copy()
        exact[max([len(needs) // 2, *(np.flatnonzero(room < slack) + 1)])] += slack
        for totals, local in ((needs, True), (exact, False)):
            if (deal := _deal(lift, totals, local, effort, deadline)) is not None:
                return deal
    return _deal(lift, needs, False, effort, deadline)


def _applies(lift: Lift) -> bool:
    """Whether a ladder is steep, there are piles enough for a trade, and the problem is small."""
    width, top = len(piles(lift)), max(int(rungs[0]) for _, rungs in lift.ladders)
    return (
        top > STEEP * width
        and len(lift.ladders) + 2 <= width <= min(MAX_PILES, MAX_CELLS // len(lift.base))
        and lift.reach.bit_length() <= MAX_BITS
    )


def _deal(lift: Lift, needs: IntArray, local: bool, effort: int, deadline: Deadline) -> Deal | None:
    heaps = piles(lift)
    real, ballots = len(heaps), [ladder.ballots for ladder in lift.ladders]
    if slack := int(lift.supply[-1] - needs.sum()):
        # One more ladder takes the surplus away, a step for each ballot, so every total is exact.
        heaps += [Pile(len(ballots), -1, slack), Pile(len(ballots), 0, slack * (len(needs) - 1))]
        ballots.append(slack)
    lattice = _Lattice(heaps, ballots)
    hands = []
    for need in needs.tolist():
        deadline.check()
        hands.append(lattice.hands(need))
    if (counts := _choose(lattice, hands, local, effort, deadline)) is None:
        return None
    return split_into_ballots(lift, [row[:real] for row in counts], deadline)


class _Hands(NamedTuple):
    """Every hand with one total is `start` plus, of each trade, from 0 to `most` times it."""

    start: IntArray
    most: IntArray


class _Lattice:
    """The basic `trades`, as rows of Python integers with a count for each of `heaps`."""

    def __init__(self, heaps: Sequence[Pile], ballots: Sequence[int]) -> None:
        from flint import fmpq_mat, fmpz_mat

        self.heaps, self.ballots = heaps, ballots
        ladders = np.array([pile.ladder for pile in heaps])
        self._piles_of = [ladders == index for index in range(len(ballots))]
        self._idle = np.array([0 if p.value else ballots[p.ladder] for p in heaps], object)
        # A count is long in proportion to its ladder's ballots, and any change in worth is longer.
        scale = np.array([max(ballots) // ballots[pile.ladder] for pile in heaps], object)
        penalty = 4 ** len(heaps) * max(ballots) * max(pile.value for pile in heaps)
        swaps = []
        for place, pile in enumerate(heaps):
            if pile.value:
                swap = np.where(self._piles_of[pile.ladder] & (self._idle > 0), -1, 0)
                swap[place] = 1
                swaps.append([*(swap * scale), penalty * pile.value])
        reduced = _integers(fmpz_mat(swaps).lll().tolist())
        self.trades: IntArray = reduced[:-1, :-1] // scale
        self._step = reduced[-1, :-1] // scale * (reduced[-1, -1] // penalty)
        """A change of rungs that is worth one step."""
        basis = fmpq_mat(fmpz_mat(reduced[:-1, :-1].tolist()))
        inverse, denominator = (basis * basis.transpose()).solve(basis).numer_denom()
        self._inverse, self._denominator = _integers(inverse.tolist()) * scale, int(denominator)

    def multiples(self, change: IntArray) -> IntArray:
        """Return how often each basic trade occurs in `change`, which is a sum of them."""
        multiples: IntArray = self._inverse @ change // self._denominator
        return multiples

    def hands(self, total: int) -> _Hands:
        """Each multiple is linear in the hand, so it is extreme where a ladder gives one pile."""
        start = self._idle + total * self._step
        low = high = -self._inverse @ start
        for ballots, own in zip(self.ballots, self._piles_of, strict=True):
            low = low + ballots * self._inverse[:, own].min(axis=1)
            high = high + ballots * self._inverse[:, own].max(axis=1)
        low, high = -(-low // self._denominator), high // self._denominator
        return _Hands(start + low @ self.trades, high - low)


def _integers(rows: Sequence[Sequence[SupportsInt]]) -> IntArray:
    return np.array([[int(entry) for entry in row] for row in rows], object)


def _choose(
    lattice: _Lattice, hands: Sequence[_Hands], local: bool, effort: int, deadline: Deadline
) -> Counts | None:
    """Choose multiples that leave no count negative, and that use up every pile."""
    from ortools.sat.python.cp_model import CpModel, LinearExpr

    from unseat.oracle.engine import Outcome, run_cpsat

    starts, most = (np.array(column) for column in zip(*hands, strict=True))
    due = lattice.multiples(
        np.array([p.copies for p in lattice.heaps], object) - starts.sum(axis=0)
    )
    largest = magnitude(most @ abs(lattice.trades) + abs(starts)) + magnitude(due)
    if most.min() < 0 or largest * len(hands) > MAX_SUM:
        return None
    model, rows = CpModel(), []
    for start, limits in hands:
        deadline.check()
        rows.append([model.new_int_var(0, limit, "") for limit in limits])
        usable = np.where(limits[:, None] > 0, lattice.trades, 0)
        for pile, held, changes in zip(lattice.heaps, start, usable.T, strict=True):
            change = LinearExpr.weighted_sum(rows[-1], changes.tolist())
            model.add_linear_constraint(change, -held, lattice.ballots[pile.ladder] - held)
    for column, total in zip(zip(*rows, strict=True), due, strict=True):
        model.add(LinearExpr.sum(column) == total)
    solver, outcome = run_cpsat(
        model, 0.1 * 3**effort, deadline, random_seed=effort, use_ls_only=local
    )
    if outcome is not Outcome.SOLVED:
        return None
    chosen = np.array([[solver.value(multiple) for multiple in row] for row in rows], object)
    counts: Counts = (starts + chosen @ lattice.trades).tolist()
    return counts
