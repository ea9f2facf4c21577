"""Closing one case of a proof about edits, by weights.

The weights add up inequalities that hold in this case. That gives a sum which the edit must bring
to some `need`. Each edited ballot adds to the sum by itself, so the m best show how far it can go.
"""

from collections import Counter
from itertools import accumulate
from typing import Any

from ..budget import spend
from ..contest import Contest
from ..fields import Invalid, integers, only_keys, require
from .cases import Assumption, Case, Count, Cutoff, Inequality, Placing, read_rows
from .rivals import KEYS, Rivals
from .totals import Totals


class Weigher:
    def __init__(self, contest: Contest, totals: Totals, case: Case, rivals: Rivals) -> None:
        self._contest, self._totals, self._case, self._rivals = contest, totals, case, rivals
        self._known: dict[frozenset[tuple[int, int]], int] = {}

    def check(self, step: Any) -> None:
        only_keys(step, ("step", "totals", "cutoffs", "counts", "prices", *KEYS), "a leaf")
        sum_ = Inequality()
        self._add_totals(sum_, read_rows(step, "totals", 2))
        for depth, candidate, weight in read_rows(step, "cutoffs", 3):
            self._add_cutoff(sum_, self._assumption(depth, weight), candidate, weight)
        for depth, weight in read_rows(step, "counts", 2):
            self._add_count(sum_, self._assumption(depth, weight), weight)
        if any(key in step for key in KEYS):
            self._rivals.add(sum_, step)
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
        split, sign = given.split, 1 if given.second else -1
        if not isinstance(split, Count):
            raise Invalid("a leaf takes another split for a count")
        removed: Counter[int] = Counter()
        for kind, factor in split.removed:
            removed[kind] += sign * factor
        placed = [term._replace(weight=sign * term.weight) for term in split.placed]
        need = split.at_most + 1 if given.second else -split.at_most
        spend(3 * len(split.removed))
        sum_.add(Inequality(need, removed=removed, placed=placed), weight)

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
            spend(len(gains), weight)
            gains = [g - weight * lost for g, lost in zip(gains, totals.column(c), strict=True)]
        honest = sum(weight * totals.honest[c] for c, weight in sum_.totals.items())
        return honest + totals.best_gains(gains, self._contest.m)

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
        placings: dict[int, list[Placing]] = {c: [] for c in sum_.totals}
        for term in sum_.placed:
            placings.setdefault(term.candidate, []).append(term)
        largest = max(map(abs, sum_.totals.values()), default=0)
        spend(2 * len(prices) * (len(placings) + len(sum_.placed)), largest)
        most, rungs = sum(prices), self._totals.rungs
        for c, terms in placings.items():
            weight = sum_.totals[c]
            profits = [weight * rung - price for rung, price in zip(rungs, prices, strict=True)]
            for term in terms:
                for place in range(term.first, term.last + 1):
                    profits[place] += term.weight
            most += max(*profits, 0) if self._contest.stops_early else max(profits)
        return most
