"""What an honest ballot is worth to each candidate: the one place that knows each way to count.

A new way is one subclass of `Worth` and one row of `BY_NAME`. Its class methods take an election
as a file gives it. An object of it holds that election's ballots, in whole numbers.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from unseat.election.errors import InputError, quote
from unseat.election.marks import (
    Best,
    MarkPack,
    Marks,
    in_file_units,
    packed_marks,
    read_mark_packs,
    sum_marks,
)
from unseat.election.numbers import Exact
from unseat.election.orders import Pack, merged, packed, read_packs, with_sorted_ties
from unseat.election.rules import SUM, Points, Rule, rule_points
from unseat.election.scaling import ballot_denominator, scaled
from unseat.election.tally import Order, Scoring, Ties, Unranked, tally_orders

HonestPack = Pack | MarkPack
"""Equal honest ballots: rankings, or under the rule `sum` each candidate's number."""


class Votes(NamedTuple):
    """What a count needs of an `Election`. The fields mean what they do there."""

    x: int
    candidates: tuple[str, ...] | None
    scores: Sequence[Exact] | None
    orders: Sequence[tuple[int, Order]] | None
    voter_names: Sequence[str] | None
    marks: Marks | None
    ties: Ties
    unranked: Unranked


class Counted(NamedTuple):
    """An election in whole numbers, which are `scale` times its own."""

    worth: "Worth"
    scale: int
    scores: Sequence[int]
    ballots: Iterable[HonestPack]
    """One pack for each item of `orders`, before equal ones are merged."""
    ladders: Sequence[Sequence[int]] = ()
    """The points of each bloc of the coalition."""
    blanks: int = 0
    """How many of the table's cells were counted as 0."""


class Worth(ABC):
    by_place: ClassVar[bool]
    """Whether a ballot's worth follows from its order.

    Only then is there a limit to what a new ballot can do, so only then can one be cast.
    """
    name: ClassVar[str | None] = None
    """The name of the rule, where only one rule counts in this way."""
    packs: tuple[HonestPack, ...] | None
    """The distinct honest ballots. None where only their totals are kept."""

    @classmethod
    @abstractmethod
    def rule_points(cls, rule: Rule, x: int) -> Points:
        """Return the points of each place. There are none unless the count is by place."""

    @classmethod
    @abstractmethod
    def tally(cls, votes: Votes, rule: Rule) -> Sequence[Exact]:
        """Return the honest scores, in the rule's own units."""

    @classmethod
    @abstractmethod
    def counted(
        cls, votes: Votes, points: Points, ladders: Sequence[Points], keeps_ballots: bool
    ) -> Counted:
        """Scale an election, and the `ladders` of a coalition's blocs, to whole numbers."""

    @classmethod
    @abstractmethod
    def require_countable(cls, votes: Votes) -> None:
        """Refuse votes that lack what this count needs."""

    @classmethod
    def lowest_wins(cls, marks: Marks | None) -> bool:
        """Whether the lowest of the scores that `tally` gives is the best."""
        return False

    @abstractmethod
    def parts(self, pack: Any) -> tuple[dict[int, int], int | None]:
        """Return what one ballot gives each candidate that it names, and each other one if any."""

    @abstractmethod
    def rows(self, packs: Iterable[Any]) -> Iterator[Sequence[int]]:
        """Yield what one ballot of each pack gives every candidate."""

    @abstractmethod
    def totals(self, packs: Iterable[Any]) -> Sequence[Exact]:
        """Add up all the ballots of some packs."""

    @abstractmethod
    def values(self) -> Sequence[int]:
        """List numbers that span what a ballot can give a candidate whom it names."""

    @abstractmethod
    def blank(self, count: int) -> HonestPack:
        """Return so many ballots that treat all candidates alike."""

    @abstractmethod
    def read_packs(self, data: object, place: str) -> tuple[HonestPack, ...]:
        """Read honest ballots from JSON."""

    @abstractmethod
    def with_packs(self, packs: Iterable[Any]) -> Self:
        """Count other honest ballots in the same way. Equal ones are merged."""

    @abstractmethod
    def instance_fields(self) -> dict[str, Any]:
        """Return the fields by which an `Instance` records this."""

    @abstractmethod
    def election_fields(self, packs: Sequence[Any], scale: int) -> dict[str, Any]:
        """Return the fields of an `Election` whose voters cast `packs`."""


@dataclass(frozen=True)
class PointsByPlace(Worth):
    """Each place on a ballot earns points."""

    points: Sequence[int]
    ties: Ties
    unranked: Unranked
    packs: tuple[Pack, ...] | None

    by_place = True

    @classmethod
    def rule_points(cls, rule: Rule, x: int) -> Points:
        return rule_points(rule, x)

    @classmethod
    def tally(cls, votes: Votes, rule: Rule) -> Sequence[Exact]:
        if votes.orders is None:
            return () if votes.scores is None else votes.scores
        orders = merged(votes.orders) if votes.voter_names else votes.orders  # named ones repeat
        return tally_orders(orders, rule_points(rule, votes.x), votes.ties, votes.unranked)

    @classmethod
    def counted(
        cls, votes: Votes, points: Points, ladders: Sequence[Points], keeps_ballots: bool
    ) -> Counted:
        orders, ties, unranked = votes.orders or (), votes.ties, votes.unranked
        packs = packed(orders) if keeps_ballots else None
        least = ballot_denominator(packs or (), points, ties, unranked)
        vectors = [cls.tally(votes, points), points, *ladders]
        scale, (scores, whole_points, *whole_ladders) = scaled(vectors, least)
        ballots = (Pack(count, with_sorted_ties(order)) for count, order in orders)
        worth = cls(whole_points, ties, unranked, packs)
        return Counted(worth, scale, scores, ballots, whole_ladders)

    @classmethod
    def require_countable(cls, votes: Votes) -> None:
        """Rankings, numbers that imply rankings, and bare totals will all do."""

    @cached_property
    def _scoring(self) -> Scoring:
        return Scoring(self.points, self.ties, self.unranked)

    def parts(self, pack: Pack) -> tuple[dict[int, int], int | None]:
        shares = self._scoring.shares(pack.order)
        named = {candidate: int(share) for group, share in shares for candidate in group}
        return named, int(self._scoring.rest(len(named))) if len(named) < len(self.points) else None

    def rows(self, packs: Iterable[Pack]) -> Iterator[Sequence[int]]:
        return (list(map(int, self._scoring.vector(pack.order))) for pack in packs)

    def totals(self, packs: Iterable[Pack]) -> Sequence[Exact]:
        return tally_orders(packs, self.points, self.ties, self.unranked)

    def values(self) -> Sequence[int]:
        return self.points

    def blank(self, count: int) -> Pack:
        return Pack(count, ())

    def read_packs(self, data: object, place: str) -> tuple[Pack, ...]:
        return read_packs(data, len(self.points), place)

    def with_packs(self, packs: Iterable[tuple[int, Order]]) -> Self:
        """Where tied candidates share a fraction, the points are multiplied to make it whole."""
        kept = packed(packs)
        factor = ballot_denominator(kept, self.points, self.ties, self.unranked)
        return replace(self, points=tuple(factor * point for point in self.points), packs=kept)

    def instance_fields(self) -> dict[str, Any]:
        conventions = {"ties": self.ties, "unranked": self.unranked}
        return {"points": self.points, "profile": self.packs, **conventions}

    def election_fields(self, packs: Sequence[Pack], scale: int) -> dict[str, Any]:
        return {"orders": packs}


@dataclass(frozen=True)
class SummedMarks(Worth):
    """Each voter gives each candidate a number, which is added as it stands."""

    x: int
    best: Best
    """`low` records that the file's numbers were negated, so that here more is always better."""
    packs: tuple[MarkPack, ...]

    by_place = False
    name = SUM

    @classmethod
    def rule_points(cls, rule: Rule, x: int) -> Points:
        return ()

    @classmethod
    def tally(cls, votes: Votes, rule: Rule) -> Sequence[Exact]:
        marks = _summable(votes)
        scale, ballots = marks.whole_ballots(count for count, _ in votes.orders or ())
        return in_file_units(sum_marks(ballots, votes.x), scale, marks.best)

    @classmethod
    def counted(
        cls, votes: Votes, points: Points, ladders: Sequence[Points], keeps_ballots: bool
    ) -> Counted:
        marks = _summable(votes)
        scale, ballots = marks.whole_ballots(count for count, _ in votes.orders or ())
        worth = cls(votes.x, marks.best, packed_marks(ballots))
        return Counted(worth, scale, worth.totals(worth.packs), ballots, (), len(marks.blanks()))

    @classmethod
    def require_countable(cls, votes: Votes) -> None:
        _summable(votes)

    @classmethod
    def lowest_wins(cls, marks: Marks | None) -> bool:
        return marks is not None and marks.best == "low"

    def parts(self, pack: MarkPack) -> tuple[dict[int, int], int | None]:
        return dict(enumerate(pack.values)), None

    def rows(self, packs: Iterable[MarkPack]) -> Iterator[Sequence[int]]:
        return (pack.values for pack in packs)

    def totals(self, packs: Iterable[MarkPack]) -> Sequence[int]:
        return sum_marks(packs, self.x)

    def values(self) -> Sequence[int]:
        return [value for pack in self.packs for value in pack.values]

    def blank(self, count: int) -> MarkPack:
        return MarkPack(count, (0,) * self.x)

    def read_packs(self, data: object, place: str) -> tuple[MarkPack, ...]:
        return read_mark_packs(data, self.x, place)

    def with_packs(self, packs: Iterable[tuple[int, tuple[int, ...]]]) -> Self:
        return replace(self, packs=packed_marks(packs))

    def instance_fields(self) -> dict[str, Any]:
        return {"points": (), "marks": self.packs, "best": self.best}

    def election_fields(self, packs: Sequence[MarkPack], scale: int) -> dict[str, Any]:
        rows = [in_file_units(pack.values, scale, self.best) for pack in packs]
        orders = [(pack.count, pack.order) for pack in packs]
        return {"orders": orders, "marks": Marks(rows, self.best), "rule": self.name}


def _summable(votes: Votes) -> Marks:
    if (marks := votes.marks) is None:
        given = "only totals" if votes.orders is None else "rankings"
        raise InputError(
            f"rule sum adds each voter's numbers, and this election has {given}: "
            "give a table of numbers, or a rule of points such as borda"
        )
    for row, candidate in marks.blanks():
        if marks.low_is_best(row):
            name = quote(votes.candidates[candidate]) if votes.candidates else f"#{candidate}"
            voter = votes.voter_names and votes.voter_names[row]
            raise InputError(
                f"{name} has no number from {quote(voter) if voter else f'voter {row + 1}'}, "
                "and where the lowest is best, rule sum cannot count a blank as 0: "
                "fill it in, or use a rule of points such as borda"
            )
    return marks


BY_NAME: dict[str, type[Worth]] = {SUM: SummedMarks}
"""The rules that give no points by place."""


def worth_under(rule: object) -> type[Worth]:
    """Return the way in which a rule counts, however the rule is given."""
    return BY_NAME.get(rule.strip().lower() if isinstance(rule, str) else "", PointsByPlace)
