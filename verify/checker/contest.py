"""The election that a certificate is about, and what a ballot is worth in it."""

from collections import Counter
from dataclasses import dataclass, field, replace
from heapq import nlargest
from typing import Any, NamedTuple

from .budget import STORED, spend, widen
from .fields import choice, flag, integer, integers, items, only_keys, require

Order = tuple[tuple[int, ...], ...]
"""An honest ballot: groups of tied candidates, best first. It may leave candidates out."""

NEWEST_VERSIONS = {"the format": 4, "the instance": 3}
_ALWAYS = ("version", "scores", "m", "candidates", "scale", "action")
_SEATS = ("k", "tie_break")
_RANKINGS = ("points", "coalition", "truncate", "ties", "unranked", "profile")
_SUMS = ("marks", "best")


class Marks(NamedTuple):
    """An honest ballot that gives each candidate a number, which is added as it stands."""

    values: tuple[int, ...]


Honest = Order | Marks


class Bloc(NamedTuple):
    """`size` members of the coalition, whose ballots hand out `points`."""

    size: int
    points: list[int]


@dataclass(frozen=True)
class Contest:
    scores: list[int]
    points: list[int]
    """What each place earns. Where marks are summed nobody casts a ballot, and these are 0."""
    k: int
    leaders: list[int]
    """By honest score, ties to the lower index: the k winners, and up to k outsiders."""
    blocs: list[Bloc]
    action: str
    truncate: bool
    tie_break: str
    ties: str
    unranked: str
    profile: Counter[Honest] | None
    """The honest ballots, where the certificate holds them."""
    names: list[str] | None
    scale: int
    summed: bool = False
    """Whether the honest ballots are `Marks`."""
    negated: bool = False
    """Whether those are the negatives of the user's numbers, of which the lowest is best."""
    prepared: dict[bool, Any] = field(default_factory=dict, compare=False, repr=False)
    """The profile as proofs about edits read it, for each value of `truncate`."""
    kinds: list[tuple[int, Honest]] = field(default_factory=list, compare=False, repr=False)
    """The profile in its order, with each count. A proof names a ballot by its index here."""
    rows: dict[int, list[int]] = field(default_factory=dict, compare=False, repr=False)
    """What `row` has worked out."""
    put_off: list[Any] | None = field(default=None, compare=False, repr=False)
    """Where claims wait for one pass through every choice. With None, each gets its own."""

    @property
    def x(self) -> int:
        return len(self.scores)

    @property
    def m(self) -> int:
        return sum(bloc.size for bloc in self.blocs)

    @property
    def most(self) -> int:
        """How many seats can change hands at all."""
        return min(self.k, self.x - self.k)

    def sized(self, m: int) -> "Contest":
        """Return the same contest with a coalition of `m` ordinary voters."""
        return replace(self, blocs=[Bloc(m, self.points)])

    def with_seats(self, k: int, tie_break: str) -> "Contest":
        return replace(self, k=k, leaders=best(self.scores, 2 * k), tie_break=tie_break)

    def share(self, points: list[int], start: int, size: int) -> int:
        """Return the points of each of `size` candidates who tie from position `start`."""
        if size == 1 or self.ties == "high":
            return points[start]
        if self.ties == "low":
            return points[start + size - 1]
        spend(size)
        mean, remainder = divmod(sum(points[start : start + size]), size)
        require(remainder == 0, "a tie's average is not a whole number of points")
        return mean

    def rest(self, points: list[int], ranked: int) -> int:
        """Return the points of each candidate left off a ballot that ranks `ranked`."""
        if self.unranked == "zero" or ranked == self.x:
            return 0
        return self.share(points, ranked, self.x - ranked)

    def worth(self, order: Honest) -> tuple[dict[int, int], int]:
        """Return the points that an honest ballot gives those whom it ranks, and the rest."""
        if isinstance(order, Marks):
            return dict(enumerate(order.values)), 0
        given: dict[int, int] = {}
        for group in order:
            given.update(dict.fromkeys(group, self.share(self.points, len(given), len(group))))
        return given, self.rest(self.points, len(given))

    def row(self, kind: int) -> list[int]:
        """Return the points that one ballot of a kind gives each candidate."""
        if kind not in self.rows:
            spend(STORED * self.x)
            given, rest = self.worth(self.kinds[kind][1])
            self.rows[kind] = [given.get(c, rest) for c in range(self.x)]
        return self.rows[kind]

    def tally(self, ballots: Counter[Honest]) -> list[int]:
        """Add up honest ballots. Everyone gets the rest's share, and the ranked the difference."""
        spend(self.x)
        totals, everyone = [0] * self.x, 0
        for order, count in ballots.items():
            given, rest = self.worth(order)
            spend(10 + 5 * len(given), count)
            everyone += count * rest
            for candidate, points in given.items():
                totals[candidate] += count * (points - rest)
        return [total + everyone for total in totals]

    @property
    def stops_early(self) -> bool:
        """Whether a ballot does best to rank only the candidates whom it helps.

        The others then get `least` each. Otherwise some complete ballot is as good as any.
        """
        return self.truncate and (self.ties == "low" or self.unranked == "zero")

    def least(self, points: list[int]) -> int:
        """Return the fewest points that one of the coalition's ballots can give a candidate."""
        return 0 if self.truncate and self.unranked == "zero" else points[-1]


def read_contest(data: Any, has_seats: bool = True) -> Contest:
    """Claims about places need no seats. Their contest has one, until each claim sets its own."""
    summed = isinstance(data, dict) and "marks" in data
    keys = _ALWAYS + (_SUMS if summed else _RANKINGS) + (_SEATS if has_seats else ())
    only_keys(data, keys, "the instance")
    require_known_version(data, "the instance")
    scores, k = integers(data, "scores"), integer(data, "k") if has_seats else 1
    x = len(scores)
    require(0 < k < x, "k is out of range" if has_seats else "there are under two candidates")
    widen(max(max(scores), -min(scores)))
    points = [0] * x if summed else read_points(data, x)
    honest = "marks" if summed else "profile"
    profile = read_honest(data, honest, x, summed) if honest in data else None
    contest = Contest(
        scores=scores,
        points=points,
        k=k,
        leaders=best(scores, 2 * k),
        blocs=_read_blocs(data, points),
        action=choice(data, "action", "add", "change", "delete"),
        truncate=flag(data, "truncate"),
        tie_break=choice(data, "tie_break", "against", "index", "favour"),
        ties=choice(data, "ties", "low", "average", "high"),
        unranked=choice(data, "unranked", "last", "zero"),
        profile=profile,
        names=items(data, "candidates") if "candidates" in data else None,
        scale=integer(data, "scale") if "scale" in data else 1,
        summed=summed,
        negated=choice(data, "best", "high", "low") == "low",
        kinds=[(count, ballot) for ballot, count in (profile or {}).items()],
    )
    require(contest.scale > 0, "the scale is below 1")
    if contest.names is not None:
        named = len(contest.names) == x and set(map(type, contest.names)) == {str}
        require(named, "the names do not fit")
    if contest.profile is not None:
        require(contest.tally(contest.profile) == scores, "the honest ballots give other scores")
        require("coalition" not in data, "a coalition of blocs can only add ballots")
    require_provable(contest)
    return contest


def require_known_version(data: Any, what: str) -> None:
    version = data.get("version", 1)
    known = type(version) is int and 1 <= version <= NEWEST_VERSIONS[what]
    require(known, f"{what} has an unknown version")


def require_provable(contest: Contest) -> None:
    """Refuse the conventions under which the checker's arguments do not hold."""
    require(
        contest.action == "add" or contest.profile is not None, "the honest ballots are missing"
    )
    require(contest.action == "delete" or not contest.summed, "summed marks can only be deleted")
    if contest.truncate and contest.action != "delete":
        if contest.unranked == "zero":
            fits = all(bloc.points[-1] >= 0 for bloc in contest.blocs)
        else:
            fits = contest.ties != "average"
        require(fits, "under these conventions, nothing is proven of ballots that stop early")


def best(scores: list[int], count: int) -> list[int]:
    """Return the `count` best candidates in order. Both sorts are stable: ties go by index."""
    spend(5 * len(scores))
    if 32 * count < len(scores):
        return nlargest(count, range(len(scores)), key=scores.__getitem__)
    return sorted(range(len(scores)), key=scores.__getitem__, reverse=True)[:count]


def read_points(data: Any, x: int) -> list[int]:
    points = integers(data, "points")
    require(len(points) == x, "points and scores differ in length")
    require(sorted(points, reverse=True) == points, "the points rise")
    widen(max(points[0], -points[-1]))
    return points


def _read_blocs(data: Any, points: list[int]) -> list[Bloc]:
    blocs = [Bloc(integer(data, "m"), points)]
    if "coalition" in data:
        blocs = []
        for bloc in items(data, "coalition"):
            only_keys(bloc, ("count", "points"), "a bloc")
            blocs.append(Bloc(integer(bloc, "count"), read_points(bloc, len(points))))
        require(blocs, "the coalition has no blocs")
        require(sum(bloc.size for bloc in blocs) == data["m"], "the blocs do not sum to m")
    require(all(bloc.size >= 0 for bloc in blocs), "the coalition's size is negative")
    return blocs


def read_honest(data: Any, key: str, x: int, summed: bool) -> Counter[Honest]:
    """Read honest ballots, each a count with a ranking or with marks."""
    ballots: Counter[Honest] = Counter()
    what = f'a ballot in "{key}"'
    for ballot in items(data, key):
        read = _read_marks(ballot, x, what) if summed else _read_order(ballot, x, what)
        require(integer(ballot, "count") > 0, f"{what} has a count below 1")
        ballots[read] += ballot["count"]
    return ballots


def _read_order(ballot: Any, x: int, what: str) -> Order:
    """In a ranking, a nested list is a tie."""
    only_keys(ballot, ("count", "ranking"), what)
    groups = [group if type(group) is list else [group] for group in items(ballot, "ranking")]
    require(all(groups), f"{what} has an empty tie")
    require_distinct([c for group in groups for c in group], x, what)
    return tuple(tuple(sorted(group)) for group in groups)


def _read_marks(ballot: Any, x: int, what: str) -> Marks:
    only_keys(ballot, ("count", "values"), what)
    values = integers(ballot, "values")
    require(len(values) == x, f"{what} does not have one value for each candidate")
    widen(max(map(abs, values)))
    return Marks(tuple(values))


def require_distinct(candidates: list[Any], x: int, what: str) -> None:
    known = all(type(c) is int and 0 <= c < x for c in candidates)
    require(known, f"{what} lists an unknown candidate")
    require(len(set(candidates)) == len(candidates), f"{what} lists a candidate twice")
