"""A level or a goal, as a choice of who rises and who falls.

An aim is met exactly when enough of those who may rise all end ahead of enough of those who may
fall. Sets of candidates are bit masks here, with the strongest honest candidate in the lowest bit.
"""

import re
from bisect import bisect_left
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from unseat.election.goal import Goal
from unseat.election.sequences import IntArray
from unseat.oracle.edits.ballot_matrix import BallotMatrix


class Seats(NamedTuple):
    """Who is taken to end with a seat, and who without one."""

    seated: int
    unseated: int


class Quota(NamedTuple):
    """`size` candidates must be chosen from the mask `pool`."""

    pool: int
    size: int


class Aim:
    """A candidate's *key* is `unit` times their total, plus their tie rank. The k highest win."""

    def __init__(self, matrix: BallotMatrix, subject: int | Goal) -> None:
        instance, x, k = matrix.instance, matrix.instance.x, matrix.instance.k
        self.matrix, self.subject = matrix, subject
        self._winners = winners = frozenset(instance.standings()[:k])
        if isinstance(subject, Goal):
            self.ranks = subject.tie_ranks(instance)
        elif instance.tie_break == "index":
            self.ranks = list(range(x))[::-1]
        else:
            losers = winners if instance.tie_break == "favour" else frozenset(range(x)) - winners
            self.ranks = [0 if c in losers else 1 for c in range(x)]
        self.unit = max(self.ranks) + 1
        keys = self.keys(matrix.honest)
        self.order = sorted(range(x), key=keys.__getitem__, reverse=True)
        self._depths = [-keys[c] for c in self.order]
        self._everyone = everyone = (1 << x) - 1
        if isinstance(subject, Goal):
            inside, outside = self.named = Seats(*map(self.mask, subject.sides(instance)))
            self.rising = Quota(everyone, k) if outside else Quota(inside, inside.bit_count())
            self.falling = Quota(everyone, x - k) if inside else Quota(outside, outside.bit_count())
        else:
            self.named = Seats(0, 0)
            self.falling = Quota(self.mask(winners), subject)
            self.rising = Quota(everyone - self.falling.pool, subject)
        self.level = 0 if isinstance(subject, Goal) else subject
        self.may_rise, self.may_fall = (
            np.array(self.members(quota.pool)) for quota in (self.rising, self.falling)
        )
        self._ranks = np.array(self.ranks)
        self._honest = matrix.totals
        self._pairs: dict[tuple[int, int], int] = {}
        self._named = np.zeros(x, int)
        self._named[self.members(self.named.seated)] = 1
        self._named[self.members(self.named.unseated)] = -1

    def keys(self, totals: Sequence[int]) -> list[int]:
        return [self.unit * total + rank for total, rank in zip(totals, self.ranks, strict=True)]

    def mask(self, candidates: Container[int]) -> int:
        return int("".join("1" if c in candidates else "0" for c in reversed(self.order)), 2)

    def members(self, mask: int) -> list[int]:
        """List the candidates of a mask, strongest first."""
        return [self.order[one.start()] for one in re.finditer("1", f"{mask:b}"[::-1])]

    def is_met(self, totals: Sequence[int]) -> bool:
        if isinstance(self.subject, Goal):
            return self.subject.is_met(self.matrix.instance, totals)
        order = sorted(range(len(totals)), key=self.keys(totals).__getitem__, reverse=True)
        return len(set(order[: len(self._winners)]) - self._winners) >= self.subject

    def distant(self, edits: int) -> Seats:
        """Return who is too far from the last seat for so few edits to move them across."""
        k, reach = self.matrix.instance.k, self.unit * edits * self.matrix.swing
        safe = bisect_left(self._depths, self._depths[k] - reach)
        hopeful = bisect_left(self._depths, self._depths[k - 1] + reach + 1)
        return Seats((1 << safe) - 1, self._everyone >> hopeful << hopeful)

    def spare(self, seats: Seats) -> int:
        """Return how many more may leave a pool. Below 0, no committee fits."""
        if seats.seated & seats.unseated:
            return -1
        return min(
            (self.rising.pool & ~seats.unseated).bit_count() - self.rising.size,
            (self.falling.pool & ~seats.seated).bit_count() - self.falling.size,
        )

    def undecided(self, seats: Seats) -> int | None:
        """Pick a bit to split on, or None once both quotas are full.

        A forced choice goes first. Otherwise the side with fewer members tries its least likely
        one, since a case that fails at once is then never met again.
        """
        free, picks = ~(seats.seated | seats.unseated), []
        for quota, chosen, rises in (
            (self.rising, seats.seated, True),
            (self.falling, seats.unseated, False),
        ):
            have, left = (quota.pool & chosen).bit_count(), quota.pool & free
            if have < quota.size:
                bit = (left if rises else left & -left).bit_length() - 1
                picks.append((have + left.bit_count() > quota.size, have, bit))
        return min(picks)[-1] if picks else None

    def fewest_in_reach(self) -> int:
        """Return the fewest edits for which distance alone does not rule the aim out."""
        low, high, (inside, outside) = 0, self.matrix.voters + 1, self.named
        while low < high:
            middle = (low + high) // 2
            seated, unseated = self.distant(middle)
            fits = self.spare(Seats(seated | inside, unseated | outside)) >= 0
            low, high = (low, middle) if fits else (middle + 1, high)
        return low

    def keys_after(self, removed: IntArray) -> IntArray:
        """Return the keys once so many ballots of each kind are gone, and before any is cast."""
        kinds = np.flatnonzero(removed)
        lost = self.matrix.dense()[:, kinds] @ removed[kinds]
        keys: IntArray = self.unit * (self._honest - lost) + self._ranks
        return keys

    def best_sides(self, keys: IntArray) -> tuple[IntArray, IntArray]:
        """Fill the quotas with the named, and then with those whom the keys suit best."""
        order = np.argsort(-keys, kind="stable")
        order = order[np.argsort(-self._named[order], kind="stable")]
        places = np.argsort(order)
        rising = order[np.sort(places[self.may_rise])[: self.rising.size]]
        return rising, order[np.sort(places[self.may_fall])[-self.falling.size :]]

    def likeliest(self) -> Seats:
        """Fill the quotas as the honest totals suit."""
        sides = self.best_sides(self.unit * self._honest + self._ranks)
        return Seats(*(self.mask(set(side.tolist())) for side in sides))

    def ladders(self, rising: int, falling: int) -> tuple[list[int], list[int]]:
        """Return the best rungs that a cast ballot has for each side. Falling ones are negated."""
        matrix = self.matrix
        top = matrix.rungs[:rising] if matrix.casts else [0] * rising
        if matrix.casts and not matrix.instance.stops_early:
            return top, [-rung for rung in matrix.rungs[: -falling - 1 : -1]]
        return top, [0] * falling

    def shortfalls(self, above: IntArray, below: IntArray) -> IntArray:
        """Return what an edit must add to the lead of each of `above` over each of `below`."""
        leads = np.where(self._ranks[above] < self._ranks[below], 1, 0)
        shortfalls: IntArray = self._honest[below] - self._honest[above] + leads
        return shortfalls

    def fewest_to_pass(self, riser: int, faller: int) -> int:
        """Return the fewest edits that put one ahead of the other, or one over the voters."""
        if (riser, faller) not in self._pairs:
            need = self.shortfalls(np.array([riser]), np.array([faller]))
            edits = self.matrix.fewest(self.matrix.gains(riser, faller)[None], need)
            self._pairs[riser, faller] = int(edits[0])
        return self._pairs[riser, faller]

    def tie_cost(self, weights: Mapping[int, int]) -> tuple[int, int]:
        """Return the least that ties add to weighted totals, and the last seat's rank for it.

        The weights are positive on the rising side, negative on the falling, and sum to 0.
        """
        rows = sorted((self.ranks[c], weight) for c, weight in weights.items())
        falling = sum(-weight for _, weight in rows if weight < 0)
        costs: Iterable[int] = accumulate((weight for _, weight in rows), initial=falling)
        return min(zip(costs, [0, *(rank for rank, _ in rows)], strict=True))
