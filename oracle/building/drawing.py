"""Drawing each target's hand at random, with odds that are tuned to use up every pile.

Give each pile a weight, and each hand that meets a target's need the product of its rungs' weights.
The weights are rescaled until the targets expect to take just what each pile holds, as in
Sinkhorn's scaling. So a rung that few hands can use becomes likely in those hands. Hands are never
listed: their weights by total are the coefficients of a power of one polynomial.

The odds are floats, and only guide. What is left of each pile and need is counted in integers.
"""

from collections.abc import Sequence
from math import log1p
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.building.counts import piles, split_into_ballots
from unseat.oracle.building.remainder import finish_with
from unseat.oracle.lift import Deal, Lift

Floats = NDArray[np.float64]

WORK = 250_000
"""The steps allowed at effort 0, each of about a microsecond."""
MAX_CELLS = 2_000_000
"""The most entries in any one table."""
MAX_SPARE = 96
"""With more ballots of a ladder than this, the odds of a hand could be too small for a float."""
WARM_UP = 3
"""Rescalings before a draw, when hands have just been taken back."""
BATCH = 24
"""One of this many waiting targets is served between rescalings."""
DAMPING = 0.75
"""A full correction would overshoot, since the piles of one hand all rise together."""


def build(lift: Lift, needs: IntArray, effort: int, deadline: Deadline) -> Deal | None:
    size = len(needs)
    spare = min(max(128 * (1 + effort) // size, 4 + effort), MAX_SPARE)
    ballots = sum(min(ladder.ballots, spare) for ladder in lift.ladders)
    top = max(int(ladder.rungs[0]) for ladder in lift.ladders)
    cells = size * min(size, top + 1)
    if max(cells, ballots**2 * top) > MAX_CELLS:
        return None
    slack = min(int(lift.supply[-1] - needs.sum()), ballots * top)
    products = (ballots - 1) * top * (slack + (ballots - 2) * top // 2)
    cost = len(lift.ladders) * (150 + 10 * ballots + cells // 300 + products // 6000)
    one_pass = _first_warm_up(size) + min(size, BATCH * size.bit_length() // 2)
    rounds = min(WORK * 3**effort // cost, 5 * one_pass * 3**effort)
    if rounds < one_pass:
        return None

    def draw(lift: Lift, needs: IntArray) -> Deal | None:
        urn = _Urn(lift, needs, effort)
        if not urn.serve_all(rounds, deadline):
            return None
        return split_into_ballots(lift, urn.counts.tolist(), deadline)

    return finish_with(draw, spare, lift, needs, deadline)


def _first_warm_up(targets: int) -> int:
    """The weights start equal, and a correction spreads only slowly along a ladder."""
    return 2 * WARM_UP + targets // 20


class _Odds(NamedTuple):
    """How likely each of `targets` (row) is to take its first rung from each of `piles`."""

    targets: IntArray
    piles: IntArray
    first: Floats
    others: Sequence[int]
    """The ladder of each other ballot."""
    totals: Sequence[Floats]
    """For each j, the weight of the ways for the first j others to meet a need."""
    zero: int
    """Where `totals` has a need of 0. Those before it are needs that have been exceeded."""


class _Urn:
    def __init__(self, lift: Lift, needs: IntArray, seed: int) -> None:
        ladders, self.values, self.left = np.array(piles(lift), np.int64).T.copy()
        self.needs = needs.astype(np.int64)
        self.ballots = [ladder.ballots for ladder in lift.ladders]
        self.piles_of = [np.flatnonzero(ladders == index) for index in range(len(self.ballots))]
        self.reach = lift.reach
        self.appeal = np.ones(len(self.values))
        """The weight of one copy from each pile."""
        self.log_factorials = np.log(np.arange(self.left.max() + 1).clip(1)).cumsum()
        self.counts = np.zeros((len(needs), len(self.values)), np.int64)
        self.waiting = np.ones(len(needs), bool)
        self.served: list[int] = []
        self.random = Random(seed).random

    def serve_all(self, rounds: int, deadline: Deadline) -> bool:
        """At each dead end take back the last hands: 4, 8, 4, 16, 4, 8, 4, 32…"""
        failures, warming = 0, _first_warm_up(len(self.needs))
        for _ in range(rounds):
            deadline.check()
            odds = self._rescale()
            if odds and warming:
                warming -= 1
            elif not odds or not self._serve_surest(odds):
                if not self.served and not odds:
                    return False
                failures, warming = failures + 1, WARM_UP
                self._take_back(4 * (failures & -failures))
            elif not self.waiting.any():
                return True
        return False

    def _rescale(self) -> _Odds | None:
        """Correct each ladder's weights once. None means that some target or pile has no hand."""
        targets = np.flatnonzero(self.waiting)
        needs = self.needs[targets]
        slack = int(self.left @ self.values - needs.sum())
        if slack < 0:
            return None
        surplus = np.zeros(min(slack, self.reach) + 3)
        surplus[1:-1] = (slack / (slack + len(targets))) ** np.arange(len(surplus) - 3, -1, -1)
        zero, odds = len(surplus) - 2, None
        for ladder, own in enumerate(self.piles_of):
            others = [at for at, n in enumerate(self.ballots) for _ in range(n)]
            others.remove(ladder)
            polynomials = [self._polynomial(own) for own in self.piles_of]
            totals = [surplus]
            for other in others:
                totals.append(np.convolve(totals[-1], polynomials[other]))
            live = own[self.left[own] > 0]
            first = totals[-1].take(needs[:, None] + (zero - self.values[live]), mode="clip")
            first *= self.appeal[live] * self.left[live]
            by_target = first.sum(axis=1, keepdims=True)
            if not by_target.all() or self._too_light(by_target, slack):
                return None
            first /= by_target
            expected = self.ballots[ladder] * first.sum(axis=0)
            if not expected.all():
                return None
            left = self.left[live]
            self.appeal[live] *= (left / np.maximum(expected, left / 10)) ** DAMPING
            odds = _Odds(targets, live, first, others, totals, zero)
        return odds

    def _too_light(self, by_target: Floats, slack: int) -> bool:
        """Whether all choices of hands together weigh less than one deal's would.

        Every deal weighs the same, and counts once for each order of each pile's copies.
        """
        deal = self.left @ np.log(self.appeal) + self.log_factorials[self.left].sum()
        if slack:
            deal -= slack * log1p(len(by_target) / slack)
        return bool(np.log(by_target).sum() < deal - 1)

    def _polynomial(self, own: IntArray) -> Floats:
        """Return one ballot's weight for each value, scaled to a sum of 1."""
        left = self.left[own]
        appeal = np.maximum(np.where(left > 0, self.appeal[own], 0), 1e-100)
        self.appeal[own] = np.where(left, appeal / (appeal @ left), self.appeal[own])
        return np.bincount(self.values[own], self.appeal[own] * left).astype(float, copy=False)

    def _serve_surest(self, odds: _Odds) -> bool:
        """Give the targets whose first rung is surest that rung, and draw the rest for them."""
        sureness = odds.first.max(axis=1) * [1 + 0.3 * self.random() for _ in odds.targets]
        surest = np.argsort(-sureness, kind="stable")[: 1 + len(sureness) // BATCH]
        before = len(self.served)
        for row in surest:
            for _ in range(3):
                if self._draw(odds.targets[row], odds.piles[odds.first[row].argmax()], odds):
                    break
        return len(self.served) > before

    def _draw(self, target: int, first: int, odds: _Odds) -> bool:
        if not self.left[first]:
            return False
        left, need = self.left.copy(), self.needs[target] - self.values[first]
        left[first] -= 1
        for ladder, totals in zip(odds.others[::-1], odds.totals[-2::-1], strict=True):
            own = self.piles_of[ladder]
            ways = totals.take(odds.zero + need - self.values[own], mode="clip")
            running = (ways * self.appeal[own] * left[own]).cumsum()
            if not running[-1]:
                return False
            pile = own[(running / running[-1]).searchsorted(self.random(), "right")]
            left[pile] -= 1
            need -= self.values[pile]
        self.counts[target], self.left = self.left - left, left
        self.waiting[target] = False
        self.served.append(target)
        return True

    def _take_back(self, hands: int) -> None:
        last = self.served[-hands:]
        del self.served[-hands:]
        self.left += self.counts[last].sum(axis=0)
        self.waiting[last] = True
        self.appeal **= 0.5
