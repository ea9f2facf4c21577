"""The coalition's ballots, and what they do to an election by definition."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from unseat.election.instance import Instance
from unseat.election.tally import Scoring
from unseat.election.worth import HonestPack


@dataclass(frozen=True)
class Ballot:
    """`count` voters rank `top` first, `bottom` last, and the rest between in index order."""

    count: int
    top: tuple[int, ...]
    bottom: tuple[int, ...] = ()
    bloc: int = 0
    """Which of `Instance.blocs` casts it."""
    truncated: bool = False
    """Whether it ranks `top` alone, and leaves the rest out."""

    def ranking(self, x: int) -> list[int]:
        if self.truncated:
            return list(self.top)
        placed = {*self.top, *self.bottom}
        return [*self.top, *(c for c in range(x) if c not in placed), *self.bottom]

    def to_dict(self) -> dict[str, Any]:
        data = {"count": self.count, "top": list(self.top), "bottom": list(self.bottom)}
        optional = {"bloc": self.bloc, "truncated": self.truncated}
        return data | {key: value for key, value in optional.items() if value}


def final_scores(
    instance: Instance, ballots: Iterable[Ballot], removed: Iterable[HonestPack] | None = None
) -> list[int]:
    """Add the points of `ballots` to the honest scores, and take off those of `removed`."""
    totals = list(instance.scores)
    points = [tuple(bloc.points) for bloc in instance.blocs]
    for ballot in ballots:
        ranking, given = ballot.ranking(instance.x), points[ballot.bloc]
        if len(ranking) < instance.x:
            rest = Scoring(given, instance.ties, instance.unranked).rest(len(ranking))
            given = (*given[: len(ranking)], *[int(rest)] * (instance.x - len(ranking)))
            ranking += set(range(instance.x)).difference(ranking)
        for candidate, point in zip(ranking, given, strict=True):
            totals[candidate] += ballot.count * point
    if removed:
        lost = instance.worth.totals(removed)
        totals = [total - int(loss) for total, loss in zip(totals, lost, strict=True)]
    return totals


def final_standings(instance: Instance, totals: Sequence[int]) -> list[int]:
    """Order the candidates by `totals` under the instance's tie-break. The first k are seated."""
    winners = set(instance.standings()[: instance.k])
    edge = {"against": -1, "index": 0, "favour": 1}[instance.tie_break]
    return sorted(range(instance.x), key=lambda c: (-totals[c], edge if c in winners else 0, c))


def recount(
    instance: Instance, ballots: Iterable[Ballot], removed: Iterable[HonestPack] | None = None
) -> int:
    """Count the outsiders that the ballots seat."""
    seated = final_standings(instance, final_scores(instance, ballots, removed))[: instance.k]
    return len(set(seated) - set(instance.standings()[: instance.k]))
