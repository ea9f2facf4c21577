"""The coalition's ballots, and what they do to an election by definition."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from unseat.election.instance import Instance


@dataclass(frozen=True)
class Ballot:
    """`count` voters rank `top` first, `bottom` last, and the rest between in index order."""

    count: int
    top: tuple[int, ...]
    bottom: tuple[int, ...] = ()
    bloc: int = 0
    """Which of `Instance.blocs` casts it."""

    def ranking(self, x: int) -> list[int]:
        placed = {*self.top, *self.bottom}
        return [*self.top, *(c for c in range(x) if c not in placed), *self.bottom]

    def to_dict(self) -> dict[str, Any]:
        data = {"count": self.count, "top": list(self.top), "bottom": list(self.bottom)}
        return data | {"bloc": self.bloc} if self.bloc else data


def final_scores(instance: Instance, ballots: Iterable[Ballot]) -> list[int]:
    """Add the ballots' points to the honest scores."""
    totals = list(instance.scores)
    points = [tuple(bloc.points) for bloc in instance.blocs]
    for ballot in ballots:
        for candidate, point in zip(ballot.ranking(instance.x), points[ballot.bloc], strict=True):
            totals[candidate] += ballot.count * point
    return totals


def final_standings(instance: Instance, totals: Sequence[int]) -> list[int]:
    """Order the candidates by `totals` under the instance's tie-break. The first k are seated."""
    winners = set(instance.standings()[: instance.k])
    edge = {"against": 1, "index": 0, "favour": -1}[instance.tie_break]
    return sorted(range(instance.x), key=lambda c: (-totals[c], -edge * (c in winners), c))


def recount(instance: Instance, ballots: Iterable[Ballot]) -> int:
    """Count the outsiders that the ballots seat."""
    seated = final_standings(instance, final_scores(instance, ballots))[: instance.k]
    return len(set(seated) - set(instance.standings()[: instance.k]))
