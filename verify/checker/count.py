"""Reading a certificate's election, and counting its ballots by the definition."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any


class Invalid(Exception):
    """What is wrong with a certificate."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Invalid(fault)


def field(data: Any, key: str) -> Any:
    require(isinstance(data, dict) and key in data, f'"{key}" is missing')
    return data[key]


def integer(data: Any, key: str) -> int:
    value: int = field(data, key)
    require(type(value) is int, f'"{key}" is not an integer')
    return value


def integers(data: Any, key: str) -> list[int]:
    values: list[int] = field(data, key)
    require(
        isinstance(values, list) and set(map(type, values)) <= {int},
        f'"{key}" is not a list of integers',
    )
    return values


@dataclass(frozen=True)
class Count:
    scores: list[int]
    k: int
    blocs: list[tuple[int, list[int]]]
    """The number of ballots, and their points."""
    tie_break: str

    @classmethod
    def read(cls, data: Any) -> "Count":
        scores, k, m = integers(data, "scores"), integer(data, "k"), integer(data, "m")
        require(0 < k < len(scores), "k is out of range")
        require("scale" not in data or integer(data, "scale") > 0, "the scale is below 1")
        names = data.get("candidates", scores)
        require(isinstance(names, list) and len(names) == len(scores), "the names do not fit")
        blocs = [(m, integers(data, "points"))]
        if "coalition" in data:
            require(isinstance(data["coalition"], list), '"coalition" is not a list')
            blocs = [(integer(b, "count"), integers(b, "points")) for b in data["coalition"]]
            require(all(len(b) == 2 for b in data["coalition"]), "a bloc has an unknown key")
            require(sum(size for size, _ in blocs) == m, "the blocs do not sum to m")
        for size, points in blocs:
            require(size >= 0, "the coalition's size is negative")
            require(len(points) == len(scores), "points and scores differ in length")
            require(all(a >= b for a, b in pairwise(points)), "the points rise")
        tie_break = data.get("tie_break", "against")
        require(tie_break in ("against", "index", "favour"), "the tie-break is unknown")
        return cls(scores, k, blocs, tie_break)

    @property
    def most(self) -> int:
        return min(self.k, len(self.scores) - self.k)

    def honest_order(self) -> list[int]:
        return sorted(range(len(self.scores)), key=lambda c: (-self.scores[c], c))

    def totals(self, ballots: Any) -> list[int]:
        """Add up the ballots, which must be complete and as many as the coalition has."""
        require(isinstance(ballots, list), "there are no ballots")
        x, totals, cast = len(self.scores), list(self.scores), [0] * len(self.blocs)
        for number, ballot in enumerate(ballots):
            count, top, bottom = integer(ballot, "count"), *_ends(ballot)
            bloc = integer(ballot, "bloc") if "bloc" in ballot else 0
            named = set(top + bottom)
            require(count > 0, f"ballot {number} has a count below 1")
            require(0 <= bloc < len(cast), f"ballot {number} has an unknown bloc")
            require(len(named) == len(top + bottom), f"ballot {number} ranks a candidate twice")
            require(all(0 <= c < x for c in named), f"ballot {number} ranks an unknown candidate")
            middle = [c for c in range(x) if c not in named]
            for candidate, points in zip(top + middle + bottom, self.blocs[bloc][1], strict=True):
                totals[candidate] += count * points
            cast[bloc] += count
        for (size, _), voted in zip(self.blocs, cast, strict=True):
            require(voted == size, f"the ballots' counts sum to {voted}, not {size}")
        return totals

    def outsiders_seated(self, totals: list[int]) -> int:
        outsiders = set(self.honest_order()[self.k :])

        def standing(c: int) -> tuple[int, int]:
            if self.tie_break == "index":
                return totals[c], -c
            return totals[c], (c in outsiders) == (self.tie_break == "favour")

        return len(outsiders.intersection(sorted(range(len(totals)), key=standing)[-self.k :]))


def _ends(ballot: Any) -> tuple[list[int], list[int]]:
    return integers(ballot, "top"), integers(ballot, "bottom")
