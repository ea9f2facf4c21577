"""What a solver returns, and how it declines."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from unseat.election.ballots import Ballot
from unseat.election.goal import Goal
from unseat.election.numbers import Exact, shown
from unseat.election.worth import HonestPack

Status = Literal["ok", "timeout", "too-large", "unsupported", "unavailable", "crashed"]
Claim = Literal["exact", "upper bound", "lower bound"]


@dataclass(frozen=True)
class Result:
    """A solver's claim that `lower` ≤ k* ≤ `upper`.

    The claim binds whatever the status: a solver that has proved nothing gives 0 and
    min(k, x − k). `solver`, `claim` and `seconds` are filled in by whoever ran it.
    """

    lower: int
    upper: int
    ballots: tuple[Ballot, ...] | None = field(default=None, repr=False)
    """Ballots that seat `lower` outsiders, or None from a solver that builds none."""
    status: Status = "ok"
    detail: str = ""
    refutation: dict[str, Any] | None = field(default=None, repr=False)
    """Why level `upper` + 1 is impossible, in the form that a certificate holds."""
    solver: str = ""
    claim: Claim = "exact"
    seconds: float = 0.0
    removed: tuple[HonestPack, ...] | None = field(default=None, repr=False)
    """The honest ballots that make way for `ballots`, where the coalition changes or deletes."""

    @property
    def k_star(self) -> int | None:
        """The answer, or None while the bounds differ."""
        return self.lower if self.lower == self.upper else None

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON of `unseat solve --json`."""
        return {
            "solver": self.solver,
            "claim": self.claim,
            "status": self.status,
            "detail": self.detail,
            "k_star": self.k_star,
            "lower": self.lower,
            "upper": self.upper,
            **moves_to_dict(self.ballots, self.removed),
            "refutation": self.refutation,
            "seconds": self.seconds,
        }


def moves_to_dict(
    ballots: tuple[Ballot, ...] | None, removed: tuple[HonestPack, ...] | None
) -> dict[str, Any]:
    cast = {"ballots": None if ballots is None else [ballot.to_dict() for ballot in ballots]}
    return cast if removed is None else cast | {"removed": [pack.to_dict() for pack in removed]}


class Span(NamedTuple):
    """A claim that `low` ≤ value ≤ `high`. None claims nothing on that side."""

    low: int | None
    high: int | None


class Cutoffs(NamedTuple):
    """A solver's claims about one level's cutoffs, which do not depend on the tie-break.

    B_max is the highest score that `level` outsiders can all reach. B_min is the lowest score
    that `level` winners can all be held strictly below.
    """

    level: int
    b_min: Span
    b_max: Span


class Level(NamedTuple):
    """One level's cutoffs. One that is not exact is a bound: on B_min below, on B_max above."""

    level: int
    b_min: Exact
    b_min_exact: bool
    b_max: Exact
    b_max_exact: bool
    feasible: bool | None

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"b_min": shown(self.b_min), "b_max": shown(self.b_max)}


class Refusal(Exception):
    """Raised by a solver that has no answer to give. It becomes the result's status."""

    def __init__(self, status: Status, detail: str) -> None:
        super().__init__(detail)
        self.status: Status = status

    def __reduce__(self) -> tuple[Any, ...]:
        return Refusal, (self.status, str(self))


@dataclass(frozen=True)
class Margin:
    """A proof that the smallest coalition for some goal has `lower` to `upper` members."""

    lower: int | None
    """None where no coalition of any size succeeds."""
    upper: int | None = None
    ballots: tuple[Ballot, ...] | None = field(default=None, repr=False)
    """`upper` ballots that succeed."""
    refutation: dict[str, Any] | None = field(default=None, repr=False)
    """Why `lower` − 1 ballots fail, or why all the honest ones do where `lower` is None."""
    level: int | None = None
    status: Status = "ok"
    removed: tuple[HonestPack, ...] | None = field(default=None, repr=False)
    """The honest ballots that make way for `ballots`, where the coalition changes or deletes."""
    goal: Goal | None = None
    """The named change that the coalition makes, in place of a `level`."""

    @property
    def m(self) -> int | None:
        """The smallest coalition, or None where there is none or the bounds differ."""
        return self.lower if self.lower == self.upper else None

    @property
    def attested(self) -> bool:
        """Whether some part of the refutation is only a search's word, as in older files."""
        sides = (side for side in (self.refutation or {}).values() if isinstance(side, dict))
        return any(side.get("method") in ("search", "cp-sat") for side in sides)

    def sizes(self) -> dict[str, Any]:
        """Return the keys of the JSON that say how large the margin is."""
        status = "impossible" if self.lower is None else self.status
        return {"m": self.m, "lower": self.lower, "upper": self.upper, "status": status}

    def to_dict(self) -> dict[str, Any]:
        return {
            **(self.goal.to_dict() if self.goal else {"level": self.level}),
            **self.sizes(),
            **moves_to_dict(self.ballots, self.removed),
            "refutation": self.refutation,
        }
