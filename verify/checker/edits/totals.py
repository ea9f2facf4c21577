"""The honest ballots in the units of a proof about edits."""

from collections import Counter
from math import gcd

from ..budget import STORED, spend
from ..contest import Contest


class Totals:
    """Points above the least that a cast ballot gives, divided by their greatest common divisor.

    An edit changes what that least adds to each total alike, so these totals rank the candidates
    as the real ones do. A total that is higher is higher by at least 1.
    """

    @classmethod
    def of(cls, contest: Contest) -> "Totals":
        """Read the profile only once for all the claims of a certificate."""
        if contest.truncate not in contest.prepared:
            contest.prepared[contest.truncate] = cls(contest)
        totals: Totals = contest.prepared[contest.truncate]
        return totals

    def __init__(self, contest: Contest) -> None:
        profile = contest.profile or Counter()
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

    def most_swing(self, action: str, edits: int) -> int:
        """Bound what `edits` add to any lead. A change both removes a ballot and casts one."""
        return self.swing * (2 * edits if action == "change" else edits)

    def best_gains(self, gains: list[int], edits: int) -> int:
        """Add up the largest gains of at most `edits` ballots, given the gain of each kind."""
        spend(2 * len(gains), edits)
        voters: dict[int, int] = {}
        for gain, count in zip(gains, self.counts, strict=True):
            if gain > 0:
                voters[gain] = voters.get(gain, 0) + count
        most = 0
        for gain in sorted(voters, reverse=True):
            taken = min(edits, voters[gain])
            most, edits = most + taken * gain, edits - taken
        return most

    def column(self, candidate: int) -> list[int]:
        """Return what each distinct ballot gives a candidate."""
        if candidate not in self._columns:
            spend(STORED * len(self.counts))
            self._columns[candidate] = [
                (given.get(candidate, rest) - self._least) // self._step
                for given, rest in self._worths
            ]
        return self._columns[candidate]

    def row(self, kind: int) -> list[int]:
        """Return what one distinct ballot gives each candidate."""
        spend(3 * len(self.honest))
        given, rest = self._worths[kind]
        return [(given.get(c, rest) - self._least) // self._step for c in range(len(self.honest))]
