"""How far a candidate's place can move. A place is 1 plus the number of strictly higher totals."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from unseat.election.ballots import Ballot
from unseat.election.result import moves_to_dict
from unseat.election.worth import HonestPack


def places_of(totals: Sequence[int]) -> list[int]:
    """Return each candidate's place. Equal totals share the better one."""
    rising = sorted(totals)
    return [1 + len(rising) - bisect_right(rising, total) for total in totals]


@dataclass(frozen=True)
class ExtremePlace:
    """A proof that a candidate's best, or worst, place is from `lower` to `upper`.

    The ballots put it exactly in place `upper` for the best place, and `lower` for the worst.
    """

    lower: int
    upper: int
    ballots: tuple[Ballot, ...] = field(default=(), repr=False)
    removed: tuple[HonestPack, ...] | None = field(default=None, repr=False)
    """The honest ballots that go, unless the action is `add`."""
    refutation: dict[str, Any] | None = field(default=None, repr=False)
    """Why no place beyond the other end is possible. None where there is no such place."""
    voters: tuple[str, ...] = ()
    """The names behind `removed`, where the file has names. They are never stored."""

    @property
    def place(self) -> int | None:
        """The place, or None while the bounds differ."""
        return self.lower if self.lower == self.upper else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "place": self.place,
            "lower": self.lower,
            "upper": self.upper,
            **moves_to_dict(self.ballots, self.removed),
            "refutation": self.refutation,
        }


@dataclass(frozen=True)
class PlaceRange:
    """A candidate's honest `place`, and the `best` and `worst` that the coalition can give it."""

    candidate: int
    place: int
    best: ExtremePlace
    worst: ExtremePlace

    def to_dict(self) -> dict[str, Any]:
        return {
            "candidate": self.candidate,
            "place": self.place,
            "best": self.best.to_dict(),
            "worst": self.worst.to_dict(),
        }
