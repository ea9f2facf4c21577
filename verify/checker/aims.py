"""What the coalition wants: some number of new winners, or a named change.

A candidate is *ahead of* another with a higher total, or with an equal total and a higher tie
rank. The k candidates furthest ahead are seated. An aim does not care how equal ranks are ordered.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .budget import spend
from .contest import Contest, require_distinct
from .fields import flag, integer, integers, require
from .recount import Recount


class Separation(NamedTuple):
    """All of `rising` must pass all of `falling`.

    A candidate's key is its number here, plus `unit` times the points that it is added. To pass
    is to have a strictly higher key.
    """

    rising: list[int]
    falling: list[int]
    unit: int


def _committee(totals: list[int], ranks: list[int], k: int) -> set[int]:
    spend(10 * len(totals))
    return set(
        sorted(range(len(totals)), key=list(zip(totals, ranks, strict=True)).__getitem__)[-k:]
    )


@dataclass(frozen=True)
class Level:
    """Seat at least `level` outsiders. That happens when some `level` pass as many winners."""

    level: int

    @staticmethod
    def tie_ranks(contest: Contest) -> list[int]:
        if contest.tie_break == "index":
            return list(range(contest.x))[::-1]
        winners = set(contest.leaders[: contest.k])
        winner, outsider = (0, 1) if contest.tie_break == "favour" else (1, 0)
        return [winner if c in winners else outsider for c in range(contest.x)]

    def is_met(self, contest: Contest, recount: Recount) -> bool:
        """Try the nearest candidates first, which spares adding up a long list."""
        rising, falling, _ = self.separation(contest, recount)
        if min(rising) > max(falling):
            return True
        return self.is_met_by(contest, recount.totals(range(contest.x)))

    def is_met_by(self, contest: Contest, totals: list[int]) -> bool:
        return outsiders_seated(contest, totals) >= self.level

    def separation(self, contest: Contest, recount: Recount | None = None) -> Separation:
        """Key the strongest outsiders and the weakest winners, by honest scores or a recount."""
        k, x = contest.k, contest.x
        spend(2 * self.level)

        def keys(candidates: list[int], bonus: int) -> list[int]:
            scores = (
                recount.totals(candidates) if recount else [contest.scores[c] for c in candidates]
            )
            if contest.tie_break == "index":
                return [x * score + x - 1 - c for c, score in zip(candidates, scores, strict=True)]
            return [score + bonus for score in scores]

        return Separation(
            keys(contest.leaders[k : k + self.level], 1 if contest.tie_break == "favour" else 0),
            keys(contest.leaders[k - self.level : k], 0),
            x if contest.tie_break == "index" else 1,
        )


def outsiders_seated(contest: Contest, totals: list[int]) -> int:
    seated = _committee(totals, Level.tie_ranks(contest), contest.k)
    return len(seated.difference(contest.leaders[: contest.k]))


@dataclass(frozen=True)
class Goal:
    """End with everyone in `inside` seated, and nobody in `outside`."""

    inside: frozenset[int]
    outside: frozenset[int]

    def tie_ranks(self, contest: Contest) -> list[int]:
        if contest.tie_break == "index":
            return list(range(contest.x))[::-1]
        wanted, unwanted = (2, 0) if contest.tie_break == "favour" else (0, 2)
        named = dict.fromkeys(self.inside, wanted) | dict.fromkeys(self.outside, unwanted)
        return [named.get(c, 1) for c in range(contest.x)]

    def is_met(self, contest: Contest, recount: Recount) -> bool:
        return self.is_met_by(contest, recount.totals(range(contest.x)))

    def is_met_by(self, contest: Contest, totals: list[int]) -> bool:
        seated = _committee(totals, self.tie_ranks(contest), contest.k)
        return self.inside <= seated and not self.outside & seated

    def separation(self, contest: Contest) -> Separation:
        """Fill the committee with the strongest unnamed candidates, and key it and the others.

        Equal keys have equal ranks, so both are unnamed and either may be seated: hence the + 1.
        """
        spend(10 * contest.x)
        unit = contest.x if contest.tie_break == "index" else 3
        ranks = self.tie_ranks(contest)
        keys = [unit * score + rank for score, rank in zip(contest.scores, ranks, strict=True)]
        named = self.inside | self.outside
        unnamed = sorted((key for c, key in enumerate(keys) if c not in named), reverse=True)
        free = contest.k - len(self.inside)
        rising = [keys[c] for c in self.inside] + unnamed[:free]
        falling = [keys[c] for c in self.outside] + unnamed[free:]
        return Separation([key + 1 for key in rising], falling, unit)


Aim = Level | Goal


def read_aim(contest: Contest, data: Any) -> Aim:
    """Read a `level`, or the outsiders to `seat` and the winners to `remove`."""
    if "level" in data:
        require(not {"seat", "remove", "strong"} & set(data), "a margin has both a level and names")
        level = integer(data, "level")
        require(1 <= level <= contest.most, f"level {level} is out of range")
        return Level(level)
    seat, remove = integers(data, "seat"), integers(data, "remove")
    require_distinct(seat + remove, contest.x, "a goal")
    spend(5 * contest.x)
    winners = frozenset(contest.leaders[: contest.k])
    require(winners.isdisjoint(seat), "a goal seats a candidate who has a seat")
    require(winners.issuperset(remove), "a goal removes a candidate who has no seat")
    require(0 < max(len(seat), len(remove)) <= contest.most, "a goal names too few or too many")
    if not flag(data, "strong"):
        return Goal(frozenset(seat), frozenset(remove))
    require(len(seat) == len(remove), "a strong goal must seat as many as it removes")
    inside = winners.difference(remove).union(seat)
    return Goal(inside, frozenset(range(contest.x)) - inside)
