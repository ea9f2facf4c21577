"""Closing one case of a proof about edits, by weights.

The weights add up inequalities that hold in this case. That gives a sum which the edit must bring
to some `need`. Each edited ballot adds to the sum by itself, so the m best show how far it can go.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from ..contest import Contest
from ..fields import Invalid, integers, only_keys, require
from .cases import Assumption, Case, Count, Cutoff, Placing, read_rows
from .totals import Totals


@dataclass
class Inequality:
    """The weighted totals, removed ballots and placings come to at least `need`."""

    need: int = 0
    totals: Counter[int] = field(default_factory=Counter)
    """A weight for each candidate."""
    removed: Counter[int] = field(default_factory=Counter)
    """A weight for each kind of honest ballot."""
    placed: list[Placing] = field(default_factory=list)


class Weigher:
    def __init__(self, contest: Contest, totals: Totals, case: Case) -> None:
        self._contest, self._totals, self._case = contest, totals, case
        self._known: dict[frozenset[tuple[int, int]], int] = {}

    def check(self, step: Any) -> None:
        only_keys(step, ("step", "totals", "cutoffs", "counts", "prices"), "a leaf")
        sum_ = Inequality()
        self._add_totals(sum_, read_rows(step, "totals", 2))
        for depth, candidate, weight in read_rows(step, "cutoffs", 3):
            self._add_cutoff(sum_, self._assumption(depth, weight), candidate, weight)
        for depth, weight in read_rows(step, "counts", 2):
            self._add_count(sum_, self._assumption(depth, weight), weight)
        if sum_.removed or sum_.placed or "prices" in step:
            most = self._most(sum_, step)
        else:
            weights = frozenset(sum_.totals.items())
            if weights not in self._known:
                self._known[weights] = self._most(sum_, step)
            most = self._known[weights]
        require(most < sum_.need, "the weights leave room for the coalition")

    def _add_totals(self, sum_: Inequality, rows: list[list[int]]) -> None:
        """Weigh seated candidates against as much weight of unseated ones.

        Let the last seated have the total T. The seated have at least T, and more if their tie
        rank is lower than the last's. The unseated have at most T, and less if theirs is higher.
        T cancels, and the need is the least that any such rank leaves.
        """
        case = self._case
        for candidate, weight in rows:
            self._require_status(candidate, weight > 0)
            sum_.totals[candidate] += weight
        require(sum(weight for _, weight in rows) == 0, "the weights do not sum to 0")
        by_rank = sorted((case.ranks[candidate], weight) for candidate, weight in rows)
        unseated = sum(-weight for _, weight in rows if weight < 0)
        sum_.need += min(accumulate((weight for _, weight in by_rank), initial=unseated))

    def _add_cutoff(self, sum_: Inequality, given: Assumption, candidate: int, weight: int) -> None:
        """Turn a bound on a candidate's key into one on their total, which is a whole number."""
        if not isinstance(given.split, Cutoff):
            raise Invalid("a leaf takes another split for a cutoff")
        self._require_status(candidate, given.second)
        total = (given.split.at_most - self._case.ranks[candidate]) // self._case.unit
        sum_.totals[candidate] += weight if given.second else -weight
        sum_.need += weight * (total + 1) if given.second else -weight * total

    @staticmethod
    def _add_count(sum_: Inequality, given: Assumption, weight: int) -> None:
        split, signed = given.split, weight if given.second else -weight
        if not isinstance(split, Count):
            raise Invalid("a leaf takes another split for a count")
        for term in split.removed:
            sum_.removed[term.kind] += signed * term.weight
        sum_.placed += [term._replace(weight=signed * term.weight) for term in split.placed]
        sum_.need += signed * (split.at_most + given.second)

    def _assumption(self, depth: int, weight: int) -> Assumption:
        require(0 <= depth < len(self._case.path), "a leaf uses a split that is not above it")
        require(weight > 0, "a split's weight is not positive")
        return self._case.path[depth]

    def _require_status(self, candidate: int, seated: bool) -> None:
        known = self._case.seated if seated else self._case.unseated
        require(known[candidate] > 0, "a leaf weighs a candidate whose seat is open, or wrongly")

    def _most(self, sum_: Inequality, step: Any) -> int:
        """Return the most that the sum can be after at most m edits."""
        totals = self._totals
        gains = [self._best_ballot(sum_, step)] * len(totals.counts)
        for kind, weight in sum_.removed.items():
            gains[kind] += weight
        for c, weight in sum_.totals.items():
            gains = [g - weight * lost for g, lost in zip(gains, totals.column(c), strict=True)]
        voters: dict[int, int] = {}
        for gain, count in zip(gains, totals.counts, strict=True):
            if gain > 0:
                voters[gain] = voters.get(gain, 0) + count
        most = sum(weight * totals.honest[c] for c, weight in sum_.totals.items())
        left = self._contest.m
        for gain in sorted(voters, reverse=True):
            taken = min(left, voters[gain])
            most, left = most + taken * gain, left - taken
        return most

    def _best_ballot(self, sum_: Inequality, step: Any) -> int:
        """Bound what the ballot that replaces an honest one adds to the sum."""
        if self._contest.action == "delete":
            require(not sum_.placed and "prices" not in step, "deleting ballots places nobody")
            return 0
        if sum_.placed or "prices" in step:
            return self._priced_ballot(sum_, integers(step, "prices"))
        rungs, weights = self._totals.rungs, sorted(sum_.totals.values())
        top = sum(w * rung for w, rung in zip(reversed(weights), rungs, strict=False) if w > 0)
        bottom = sum(w * rung for w, rung in zip(weights, reversed(rungs), strict=False) if w < 0)
        return top if self._contest.stops_early else top + bottom

    def _priced_ballot(self, sum_: Inequality, prices: list[int]) -> int:
        """Let each candidate buy their best place. A ballot sells each place at most once."""
        require(len(prices) == self._contest.x, "the prices do not fit the places")
        require(min(prices) >= 0, "a price is negative")
        profits = {
            c: [
                sum_.totals[c] * r - price
                for r, price in zip(self._totals.rungs, prices, strict=True)
            ]
            for c in {*sum_.totals, *(term.candidate for term in sum_.placed)}
        }
        for candidate, first, last, weight in sum_.placed:
            for place in range(first, last + 1):
                profits[candidate][place] += weight
        left_out = [0] if self._contest.stops_early else []
        return sum(prices) + sum(max(profit + left_out) for profit in profits.values())
