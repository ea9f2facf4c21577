"""The honest ballots in the units of a proof about edits."""

from collections import Counter
from dataclasses import replace
from math import gcd
from typing import ClassVar

from ..contest import Contest


class Totals:
    """Points above the least that a cast ballot gives, divided by their greatest common divisor.

    An edit changes what that least adds to each total alike, so these totals rank the candidates
    as the real ones do. A total that is higher is higher by at least 1.
    """

    _last: ClassVar["Totals | None"] = None

    @classmethod
    def of(cls, contest: Contest) -> "Totals":
        """Read the profile only once for all the margins of a certificate."""
        last = cls._last
        if last is None or not last._is_of(contest):
            last = cls._last = cls(contest)
        return last

    def _is_of(self, contest: Contest) -> bool:
        """Whether the two contests differ in no more than what the coalition does."""
        own = self._contest
        alike = replace(contest, blocs=own.blocs, action=own.action)
        return contest.profile is own.profile and alike == own

    def __init__(self, contest: Contest) -> None:
        self._contest, profile = contest, contest.profile or Counter()
        self.counts = list(profile.values())
        """How many voters cast each distinct ballot, in the order of the profile."""
        self._worths = [contest.worth(order) for order in profile]
        self._least = least = contest.least(contest.points)
        values = {least, *contest.points}
        for given, rest in self._worths:
            values.update(given.values(), [rest] if len(given) < contest.x else [])
        self._step = step = gcd(*(value - least for value in values)) or 1
        self.rungs = [(points - least) // step for points in contest.points]
        """What each place of a cast ballot gives. A candidate whom it leaves out gets 0."""
        free = profile.total() * least
        self.honest = [(score - free) // step for score in contest.scores]
        self.swing = (max(values) - min(values)) // step
        """The most by which one ballot, honest or cast, can favour one candidate over another."""
        self._columns: dict[int, list[int]] = {}

    def column(self, candidate: int) -> list[int]:
        """Return what each distinct ballot gives a candidate."""
        if candidate not in self._columns:
            self._columns[candidate] = [
                (given.get(candidate, rest) - self._least) // self._step
                for given, rest in self._worths
            ]
        return self._columns[candidate]

    def row(self, kind: int) -> list[int]:
        """Return what one distinct ballot gives each candidate."""
        given, rest = self._worths[kind]
        return [(given.get(c, rest) - self._least) // self._step for c in range(len(self.honest))]
