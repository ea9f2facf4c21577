"""Closing one case of a proof about edits, by counting seats."""

from typing import Any, NamedTuple

from ..aims import Aim, Level
from ..budget import spend
from ..contest import Contest
from ..fields import only_keys, require
from .cases import Case, Count
from .totals import Totals

MAX_DEPTH = 10_000
"""A recount reads every split above it."""


class Certain(NamedTuple):
    """Who is so far from the last seat that the edits cannot move them across it."""

    seated: set[int]
    unseated: set[int]


class SeatCounter:
    def __init__(self, contest: Contest, aim: Aim, totals: Totals, case: Case) -> None:
        self._contest, self._aim, self._totals, self._case = contest, aim, totals, case
        self._winners = set(contest.leaders[: contest.k])
        self._from_the_start = self._certain(totals.honest, min(contest.m, sum(totals.counts)))

    def miscount(self, step: Any) -> None:
        """No committee fits the aim, the seats that are assumed and those that are certain."""
        only_keys(step, ("step",), "a leaf")
        self._require_misfit(self._from_the_start)

    def recount(self, step: Any) -> None:
        """The same, once the ballots that this case must delete are gone."""
        only_keys(step, ("step",), "a leaf")
        require(self._contest.action == "delete", "only deleted ballots can be recounted")
        require(len(self._case.path) <= MAX_DEPTH, f"a recount is under over {MAX_DEPTH:,} splits")
        totals = self._totals
        spend(2 * len(totals.counts) + 3 * len(self._case.path))
        low, high = [0] * len(totals.counts), totals.counts.copy()
        for split, second in self._case.path:
            if isinstance(split, Count) and not split.placed and len(split.removed) == 1:
                kind, weight = split.removed[0]
                if weight == 1 and second:
                    low[kind] = max(low[kind], split.at_most + 1)
                elif weight == 1:
                    high[kind] = min(high[kind], split.at_most)
        left = totals.honest
        for kind, count in enumerate(low):
            if count:
                spend(len(left), count)
                left = [t - count * lost for t, lost in zip(left, totals.row(kind), strict=True)]
        further = min(self._contest.m, sum(high)) - sum(low)
        require(further >= 0, "a recount follows more deletions than are possible")
        self._require_misfit(self._certain(left, further))

    def _certain(self, totals: list[int], edits: int) -> Certain:
        """Whoever cannot catch any of the k highest keys stays unseated, and the reverse."""
        spend(5 * len(totals))
        k, unit = self._contest.k, self._case.unit
        keys = [unit * total + rank for total, rank in zip(totals, self._case.ranks, strict=True)]
        last_in, first_out = sorted(keys, reverse=True)[k - 1 : k + 1]
        reach = unit * self._totals.most_swing(self._contest.action, edits)
        return Certain(
            {c for c, key in enumerate(keys) if key - reach > first_out},
            {c for c, key in enumerate(keys) if key + reach < last_in},
        )

    def _require_misfit(self, certain: Certain) -> None:
        spend(self._contest.x)
        k, outsiders = self._contest.k, self._contest.x - self._contest.k
        seated = certain.seated.union(+self._case.seated)
        unseated = certain.unseated.union(+self._case.unseated)
        fits = seated.isdisjoint(unseated) and len(seated) <= k and len(unseated) <= outsiders
        if isinstance(self._aim, Level):
            may_leave = len(self._winners - seated)
            may_enter = outsiders - len(unseated - self._winners)
            fits = fits and min(may_leave, may_enter) >= self._aim.level
        require(not fits, "some committee may fit the seats that are assumed")
