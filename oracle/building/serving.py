"""Serving the targets in turn, for long ladders whose prefix inequalities are nearly tight.

There the neediest target must take some of the highest rungs left, so a choice affects only the
next few targets. A hand is drawn at random, adjusted to the need, and kept if those still pass.
"""

from bisect import bisect_left, insort
from itertools import accumulate
from operator import le
from random import Random

import numpy as np

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.building.counts import Share, match_shares
from unseat.oracle.building.remainder import finish_with
from unseat.oracle.lift import Deal, Lift

AHEAD = 25
"""The targets that the prefix test looks at."""
WIDEST = 100
"""A hand is drawn from at most this many of the best positions left."""
ROOM = 400
"""The most room in the median prefix inequality, counted in average gaps between needs."""
TRIES = 30
"""Hands that one target tries before earlier ones are taken back."""
SPARE = 16
"""The most ballots of a ladder that are served. The others are dealt first."""

Hand = list[int]
"""One rung from each ballot."""


def build(lift: Lift, needs: IntArray, effort: int, deadline: Deadline) -> Deal | None:
    if not _applies(lift, needs):
        return None

    def serve(lift: Lift, needs: IntArray) -> Deal | None:
        deal = _PartialDeal(lift, needs.tolist(), effort)
        if not deal.serve_all(len(needs) * (2 + 24 // lift.ballots) * 3**effort, deadline):
            return None
        return match_shares(lift, deal.shares(), deadline)

    return finish_with(serve, SPARE, lift, needs, deadline)


def _applies(lift: Lift, needs: IntArray) -> bool:
    """Whether the ladders are long and varied, and most prefix inequalities have little room."""
    size = len(needs)
    if min(size, max(rungs[0] for _, rungs in lift.ladders)) < 2 * AHEAD:
        return False
    room = np.sort(lift.supply - needs.cumsum())[size // 2]
    return int(room) * size <= ROOM * int(needs[0] - needs[-1])


class _PartialDeal:
    """The `hands` of the first few targets, and each ladder's rungs that are `left`, rising."""

    def __init__(self, lift: Lift, needs: list[int], seed: int) -> None:
        self.needs = needs
        self.hands: list[Hand] = []
        self.ballots = [ladder.ballots for ladder in lift.ladders]
        self.left: list[list[int]] = [rungs[::-1].repeat(n).tolist() for n, rungs in lift.ladders]
        self.ladder_of = [index for index, n in enumerate(self.ballots) for _ in range(n)]
        self.slack = int(lift.supply[-1]) - sum(needs)
        self.random = Random(seed).random

    def serve_all(self, tries: int, deadline: Deadline) -> bool:
        """At a dead end take back some hands: 2, 4, 2, 8, 2, 4, 2, 16… until it is passed."""
        furthest = failures = 0
        while len(self.hands) < len(self.needs) and tries > 0:
            deadline.check()
            target, width = len(self.hands), self._width()
            for _ in range(TRIES):
                tries -= 1
                if self._try_hand(width):
                    break
            else:
                failures = 1 if target > furthest else failures + 1
                furthest = max(furthest, target)
                for _ in range(min(target, 2 * (failures & -failures))):
                    hand = self.hands.pop()
                    self.slack += sum(hand) - self.needs[len(self.hands)]
                    self._put_back(hand)
        return len(self.hands) == len(self.needs)

    def shares(self) -> list[list[Share]]:
        held: list[list[tuple[int, int]]] = [[] for _ in self.left]
        for target, hand in enumerate(self.hands):
            for ladder, rung in zip(self.ladder_of, hand, strict=True):
                held[ladder].append((-rung, target))
        return [[Share(target, 1) for _, target in sorted(rungs)] for rungs in held]

    def _supply(self, targets: int) -> list[int]:
        """Return the most that t targets can still take, for each t up to `targets`."""
        rows = [
            list(accumulate(left[: -targets * ballots - 1 : -1]))[ballots - 1 :: ballots]
            for left, ballots in zip(self.left, self.ballots, strict=True)
        ]
        return rows[0] if len(rows) == 1 else list(map(sum, zip(*rows, strict=True)))

    def _width(self) -> int:
        """Count the best positions left whose average is the next target's need."""
        need = self.needs[len(self.hands)]
        for most in (AHEAD, WIDEST):
            for width, held in enumerate(self._supply(most), 1):
                if held <= width * need:
                    return width
        return WIDEST

    def _try_hand(self, width: int) -> bool:
        target, hand = len(self.hands), []
        for ladder in self.ladder_of:
            left = self.left[ladder]
            choices = min(width * self.ballots[ladder], len(left))
            hand.append(left.pop(-1 - int(self.random() * choices)))
        surplus = self._adjust(hand, self.needs[target])
        due = accumulate(self.needs[target + 1 : target + 1 + AHEAD])
        if 0 <= surplus <= self.slack and all(map(le, due, self._supply(AHEAD))):
            self.hands.append(hand)
            self.slack -= surplus
            return True
        self._put_back(hand)
        return False

    def _adjust(self, hand: Hand, need: int) -> int:
        """Change random rungs for the lowest that would meet `need`, and return the surplus."""
        surplus = sum(hand) - need
        for _ in range(3 * len(hand)):
            slot = int(self.random() * len(hand))
            left = self.left[self.ladder_of[slot]]
            if not surplus or not left:
                break
            insort(left, hand[slot])
            rung = left.pop(min(bisect_left(left, hand[slot] - surplus), len(left) - 1))
            surplus, hand[slot] = surplus + rung - hand[slot], rung
        return surplus

    def _put_back(self, hand: Hand) -> None:
        for ladder, rung in zip(self.ladder_of, hand, strict=True):
            insort(self.left[ladder], rung)
