"""What a solver returns, and how it declines."""

import time
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from unseat.election.ballots import Ballot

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
    ballots: tuple[Ballot, ...] | None = None
    """Ballots that seat `lower` outsiders, or None from a solver that builds none."""
    status: Status = "ok"
    detail: str = ""
    refutation: dict[str, Any] | None = None
    """Why level `upper` + 1 is impossible, in the form that a certificate holds."""
    solver: str = ""
    claim: Claim = "exact"
    seconds: float = 0.0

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
            "ballots": None if self.ballots is None else [b.to_dict() for b in self.ballots],
            "refutation": self.refutation,
            "seconds": self.seconds,
        }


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


class Refusal(Exception):
    """Raised by a solver that has no answer to give. It becomes the result's status."""

    def __init__(self, status: Status, detail: str) -> None:
        super().__init__(detail)
        self.status: Status = status

    def __reduce__(self) -> tuple[Any, ...]:
        return Refusal, (self.status, str(self))


class Deadline:
    """The moment at which a solver must stop."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return max(self._end - time.monotonic(), 0.0)

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self._end

    def check(self) -> None:
        """Give up with the status `timeout` once time has run out."""
        if self.expired:
            raise Refusal("timeout", f"no answer within {self.seconds:g} s")


@dataclass(frozen=True)
class Margin:
    """A proof that the smallest coalition for some goal has `lower` to `upper` members."""

    lower: int | None
    """None where no coalition of any size succeeds."""
    upper: int | None = None
    ballots: tuple[Ballot, ...] | None = None
    """`upper` ballots that succeed."""
    refutation: dict[str, Any] | None = None
    """For a level: why `lower` − 1 ballots fail."""
    level: int | None = None
    status: Status = "ok"

    @property
    def m(self) -> int | None:
        """The smallest coalition, or None where there is none or the bounds differ."""
        return self.lower if self.lower == self.upper else None

    def to_dict(self) -> dict[str, Any]:
        data = {
            "m": self.m,
            "status": "impossible" if self.lower is None else self.status,
            "lower": self.lower,
            "upper": self.upper,
            "ballots": None if self.ballots is None else [b.to_dict() for b in self.ballots],
        }
        if self.level is None:
            return data
        return {"level": self.level, **data, "refutation": self.refutation}
