"""The totals after the coalition has acted, by the definition."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from typing import Any

from .budget import spend
from .contest import Contest, read_honest, require_distinct
from .fields import field, flag, integer, integers, items, only_keys, require, shown


class Ballot:
    """`count` equal ballots: `top` first, `bottom` last, and the rest between in index order.

    One that is `truncated` ranks `top` alone.
    """

    def __init__(self, contest: Contest, data: Any, what: str) -> None:
        only_keys(data, ("count", "top", "bottom", "bloc", "truncated"), what)
        top, bottom = integers(data, "top"), integers(data, "bottom")
        require_distinct(top + bottom, contest.x, what)
        self.count = integer(data, "count")
        require(self.count > 0, f"{what} has a count below 1")
        self.bloc = integer(data, "bloc") if "bloc" in data else 0
        require(0 <= self.bloc < len(contest.blocs), f"{what} has an unknown bloc")
        self._points = points = contest.blocs[self.bloc].points
        self._given = dict(zip(top, points, strict=False))
        self._given.update(zip(reversed(bottom), reversed(points), strict=False))
        self._named, self._middle = sorted(self._given), len(top)
        self._rest = None
        if flag(data, "truncated"):
            require(contest.truncate, f"{what} stops early, which this contest does not allow")
            require(not bottom, f"{what} stops early, and yet has a bottom")
            self._rest = contest.rest(points, len(top))

    def points_of(self, candidate: int) -> int:
        if candidate in self._given:
            return self._given[candidate]
        if self._rest is not None:
            return self._rest
        unnamed_before = candidate - bisect_left(self._named, candidate)
        return self._points[self._middle + unnamed_before]


class Recount:
    """Reads the `ballots` cast and the honest ones `removed`, which the coalition must afford.

    A coalition that adds ballots casts one for each member, unless `or_fewer` lets some abstain.
    """

    def __init__(self, contest: Contest, answer: Any, or_fewer: bool = False) -> None:
        listed = field(answer, "ballots")
        require(isinstance(listed, list), "there are no ballots")
        self._ballots = [Ballot(contest, data, f"ballot {n}") for n, data in enumerate(listed)]
        self._scores = contest.scores
        if contest.action == "add":
            require("removed" not in answer, "a coalition that adds ballots removes none")
            sizes = [bloc.size for bloc in contest.blocs]
        else:
            taken, lost = _removed(contest, answer)
            require(
                taken <= contest.m, f"{shown(taken)} ballots are removed, not {shown(contest.m)}"
            )
            self._scores = [score - loss for score, loss in zip(contest.scores, lost, strict=True)]
            sizes = [taken if contest.action == "change" else 0]
        cast = [0] * len(sizes)
        for ballot in self._ballots:
            cast[ballot.bloc] += ballot.count
        for voted, size in zip(cast, sizes, strict=True):
            fits = voted <= size if or_fewer and contest.action == "add" else voted == size
            require(fits, f"the ballots' counts sum to {shown(voted)}, not {shown(size)}")
        self._voters = sum(cast)

    def totals(self, candidates: Sequence[int]) -> list[int]:
        spend(len(candidates) * (3 + 3 * len(self._ballots)), self._voters)
        if not self._ballots:
            return [self._scores[c] for c in candidates]
        return [
            self._scores[c] + sum(ballot.count * ballot.points_of(c) for ballot in self._ballots)
            for c in candidates
        ]


def _removed(contest: Contest, answer: Any) -> tuple[int, list[int]]:
    """Return how many ballots go, and their tally. All are written out, or all given by `kind`."""
    listed = items(answer, "removed")
    if not any(isinstance(item, dict) and "kind" in item for item in listed):
        ballots, held = read_honest(answer, "removed", contest.x, contest.summed), contest.profile
        cast = all(held and held[order] >= n for order, n in ballots.items())
        require(cast, "a removed ballot was not cast")
        return ballots.total(), contest.tally(ballots)
    taken, lost = Counter[int](), [0] * contest.x
    for item in listed:
        only_keys(item, ("count", "kind"), 'a ballot in "removed"')
        kind, count = integer(item, "kind"), integer(item, "count")
        require(count > 0, 'a ballot in "removed" has a count below 1')
        taken[kind] += count
        cast = 0 <= kind < len(contest.kinds) and taken[kind] <= contest.kinds[kind][0]
        require(cast, "a removed ballot was not cast")
        spend(contest.x, count)
        lost = [loss + count * points for loss, points in zip(lost, contest.row(kind), strict=True)]
    return taken.total(), lost
