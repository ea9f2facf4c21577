"""One question for a solver, in whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, get_args

from unseat.election.numbers import Exact, simplest

TieBreak = Literal["against", "index", "favour"]
TIE_BREAKS: tuple[TieBreak, ...] = get_args(TieBreak)


@dataclass(frozen=True)
class Bloc:
    """`size` members of the coalition who each hand out `points` (their weight included)."""

    size: int
    points: Sequence[int]


@dataclass(frozen=True)
class Instance:
    """Honest `scores`, nonincreasing `points`, `k` seats (0 < k < x) and `m` added ballots.

    The constructor trusts its arguments: `Election.instance` is what validates users' input.
    """

    scores: Sequence[int]
    points: Sequence[int]
    k: int
    m: int
    candidates: tuple[str, ...] | None = None
    tie_break: TieBreak = "against"
    """Who wins a final tie: the honest winner, the lower index, or the outsider."""
    coalition: tuple[Bloc, ...] | None = None
    """Set only when members differ in weight or ladder. The sizes sum to `m`."""
    scale: int = 1
    """What the user's scores and points were multiplied by to make them whole."""

    @property
    def x(self) -> int:
        return len(self.scores)

    @property
    def max_level(self) -> int:
        return min(self.k, self.x - self.k)

    @property
    def blocs(self) -> tuple[Bloc, ...]:
        """The coalition as blocs: a single one unless it is mixed."""
        return self.coalition or (Bloc(self.m, self.points),)

    def standings(self) -> list[int]:
        """Order the candidates by honest score, ties to the lower index. The first k are seated."""
        return sorted(range(self.x), key=tuple(self.scores).__getitem__, reverse=True)

    def name(self, candidate: int) -> str:
        return self.candidates[candidate] if self.candidates else f"#{candidate}"

    def unscaled(self, score: int) -> Exact:
        """Turn a score back into the user's units."""
        return simplest(Fraction(score, self.scale))

    def to_dict(self) -> dict[str, Any]:
        """Return the content of an instance file."""
        data: dict[str, Any] = {
            "scores": list(self.scores),
            "points": list(self.points),
            "k": self.k,
            "m": self.m,
        }
        if self.candidates:
            data["candidates"] = list(self.candidates)
        if self.tie_break != "against":
            data["tie_break"] = self.tie_break
        if self.coalition:
            data["coalition"] = [
                {"count": bloc.size, "points": list(bloc.points)} for bloc in self.coalition
            ]
        if self.scale != 1:
            data["scale"] = self.scale
        return data
