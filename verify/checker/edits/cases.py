"""The cases of a proof about edits: what each split assumes of an edit that meets the aim.

After an edit, a candidate's *key* is `unit` times their total, plus their tie rank. Nobody
unseated has a higher key than anybody seated. Every split has two cases, one of which must hold.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..aims import Aim, Goal
from ..budget import STORED, spend
from ..contest import Contest
from ..fields import integer, items, only_keys, require


class Seat(NamedTuple):
    """First `candidate` ends unseated, then seated."""

    candidate: int


class Cutoff(NamedTuple):
    """First every unseated key is `at_most` this, then every seated key is higher."""

    at_most: int


class Removal(NamedTuple):
    """`weight` for each removed ballot of one kind."""

    kind: int
    weight: int


class Placing(NamedTuple):
    """`weight` for each cast ballot that has `candidate` in a place from `first` to `last`."""

    candidate: int
    first: int
    last: int
    weight: int


class Count(NamedTuple):
    """First these weights add up to `at_most` this, then to more. Their sum is a whole number."""

    removed: list[Removal]
    placed: list[Placing]
    at_most: int


Split = Seat | Cutoff | Count
SPLITS = {
    "seat": ("candidate",),
    "cutoff": ("at_most",),
    "count": ("removed", "placed", "at_most"),
}
"""The keys of each kind of split."""


class Assumption(NamedTuple):
    split: Split
    second: bool


@dataclass
class Inequality:
    """The weighted totals, removed ballots and placings come to at least `need`."""

    need: int = 0
    totals: Counter[int] = field(default_factory=Counter)
    """A weight for each candidate."""
    removed: Counter[int] = field(default_factory=Counter)
    """A weight for each kind of honest ballot."""
    placed: list[Placing] = field(default_factory=list)

    def add(self, other: "Inequality", weight: int) -> None:
        """Add `other`, times a weight that is not negative."""
        spend(3 * (len(other.totals) + len(other.removed)) + STORED * len(other.placed), weight)
        self.need += weight * other.need
        for candidate, factor in other.totals.items():
            self.totals[candidate] += weight * factor
        for kind, factor in other.removed.items():
            self.removed[kind] += weight * factor
        self.placed += [term._replace(weight=weight * term.weight) for term in other.placed]


def read_split(step: Any, x: int, kinds: int) -> Split:
    only_keys(step, ("step", *SPLITS[step["step"]]), "a split")
    if step["step"] == "seat":
        require(0 <= integer(step, "candidate") < x, "a split names an unknown candidate")
        return Seat(step["candidate"])
    if step["step"] == "cutoff":
        return Cutoff(integer(step, "at_most"))
    removed = [Removal(*row) for row in read_rows(step, "removed", 2)]
    placed = [Placing(*row) for row in read_rows(step, "placed", 4)]
    require(len(removed) <= kinds and len(placed) <= x * x, "a split has too many rows")
    require(all(0 <= term.kind < kinds for term in removed), "a split names an unknown ballot")
    require(all(0 <= term.candidate < x for term in placed), "a split names an unknown candidate")
    require(all(0 <= t.first <= t.last < x for t in placed), "a split names an unknown place")
    return Count(removed, placed, integer(step, "at_most"))


def read_rows(step: Any, key: str, width: int) -> list[list[int]]:
    """Read a list of rows of integers. An absent key has none."""
    rows = items(step, key) if key in step else []
    fit = all(type(row) is list and list(map(type, row)) == [int] * width for row in rows)
    require(fit, f'"{key}" does not hold rows of {width} integers')
    return rows


class Case:
    """All that is assumed on the way from the root of the tree to one of its steps."""

    def __init__(self, contest: Contest, aim: Aim) -> None:
        self.ranks = aim.tie_ranks(contest)
        self.unit = max(self.ranks) + 1
        self.path: list[Assumption] = []
        self.seated: Counter[int] = Counter(aim.inside if isinstance(aim, Goal) else ())
        """How many assumptions seat each candidate. The goal is one of them."""
        self.unseated: Counter[int] = Counter(aim.outside if isinstance(aim, Goal) else ())

    def enter(self, split: Split, second: bool) -> None:
        self.path.append(Assumption(split, second))
        if isinstance(split, Seat):
            (self.seated if second else self.unseated)[split.candidate] += 1

    def advance(self) -> bool:
        """Go to the second case of the deepest split that is in its first, if there is one."""
        while self.path:
            split, second = self.path.pop()
            if isinstance(split, Seat):
                (self.seated if second else self.unseated)[split.candidate] -= 1
            if not second:
                self.enter(split, second=True)
                return True
        return False
