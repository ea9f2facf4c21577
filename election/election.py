"""An election as a file or a caller gives it, and its validation into an `Instance`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, floor, lcm
from typing import Any

import numpy as np

from unseat.election.errors import InputError, quote
from unseat.election.instance import TIE_BREAKS, Bloc, Instance, TieBreak
from unseat.election.numbers import MAX_DIGITS, TOO_BIG, Exact, exact, exact_list, simplest, whole
from unseat.election.rules import Points, Rule, rule_points
from unseat.election.sequences import LONG, ArrayView, LongSequence, Runs
from unseat.election.tally import Order, Ties, tally_orders

Coalition = Sequence[Mapping[str, Any]]
"""Blocs, each with any of `count` (1), `weight` (1) and `points` (the election's rule)."""


@dataclass(frozen=True)
class Election:
    """Either honest ballots (`orders`) or their totals (`scores`), and any defaults with them."""

    candidates: tuple[str, ...] | None = None
    orders: Sequence[tuple[int, Order]] | None = None
    """(count, order) pairs. A blank ballot is an empty order. Needs `candidates`."""
    scores: Sequence[Exact] | None = None
    rule: Rule | None = None
    k: int | None = None
    m: int | None = None
    tie_break: TieBreak = "against"
    coalition: Coalition | None = None
    title: str = ""
    notes: tuple[str, ...] = ()
    """What a reader assumed or repaired, one line each, for the user to see."""

    @property
    def x(self) -> int:
        return len(self.candidates or () if self.scores is None else self.scores)

    @property
    def voters(self) -> int | None:
        """The number of honest ballots, or None where only totals are known."""
        return None if self.orders is None else sum(count for count, _ in self.orders)

    def tally(self, rule: Rule | None = None, ties: Ties = "low") -> Sequence[Exact]:
        """Return the honest scores, in the rule's own units."""
        if self.scores is not None:
            return self.scores
        return tally_orders(self.orders or (), self._points(rule), ties)

    def instance(
        self,
        rule: Rule | None = None,
        k: int | None = None,
        m: int | str | None = None,
        *,
        ties: Ties = "low",
        tie_break: TieBreak | None = None,
        coalition: Coalition | None = None,
    ) -> Instance:
        """Validate the question, and scale its fractions to whole numbers."""
        if self.x < 2:
            raise InputError(f"an election needs at least 2 candidates, not {self.x}")
        points = self._points(rule)
        seats = self._seats(k)
        tie_break = tie_break or self.tie_break
        if tie_break not in TIE_BREAKS:
            raise InputError(f"tie_break must be against, index or favour, not {quote(tie_break)}")
        coalition = self.coalition if coalition is None else coalition
        members = [] if coalition is None else _members(coalition, points)
        if members:
            size = sum(count for count, _ in members)
            if m is not None and self._size(m) != size:
                raise InputError(f"m is {m}, but the coalition's blocs have {size:,} members")
        else:
            size = self._size(m)
        scores = (
            tally_orders(self.orders or (), points, ties) if self.scores is None else self.scores
        )
        vectors = [scores, points, *(ladder for _, ladder in members)]
        scale, (whole_scores, whole_points, *ladders) = _scaled(vectors)
        blocs = tuple(map(Bloc, (count for count, _ in members), ladders)) or None
        return Instance(
            whole_scores, whole_points, seats, size, self.candidates, tie_break, blocs, scale
        )

    def _points(self, rule: Rule | None) -> Points:
        rule = self.rule if rule is None else rule
        if rule is None:
            raise InputError("no rule is given: add one, such as --rule borda")
        return rule_points(rule, self.x)

    def _seats(self, k: int | None) -> int:
        if k is None and self.k is None:
            raise InputError("k, the number of seats, is not given: add it, as in -k 3")
        seats = exact(self.k if k is None else k, "k")
        if not isinstance(seats, int) or not 0 < seats < self.x:
            raise InputError(
                f"k must be a whole number from 1 to {self.x - 1:,} "
                f"with {self.x:,} candidates, not {seats}"
            )
        return seats

    def _size(self, m: int | str | None) -> int:
        if m is None and self.m is None:
            raise InputError("m, the coalition's size, is not given: add it, as in -m 100")
        if not (isinstance(m, str) and m.strip().endswith("%")):
            return whole(self.m if m is None else m, "m")
        share, voters = exact(m.strip()[:-1], "m"), self.voters
        if share < 0:
            raise InputError(f"m must be 0 or more, not {quote(m)}")
        if voters is None:
            raise InputError(f"m is {quote(m)}, but totals do not say how many voted: give a count")
        return floor(share * voters) // 100


def read_scores(scores: object) -> Sequence[Exact]:
    """Validate a caller's scores. A long integer array is wrapped, and not read."""
    if isinstance(scores, LongSequence):
        return scores
    if not isinstance(scores, np.ndarray):
        return exact_list(scores, "scores")
    if scores.ndim != 1:
        raise InputError(f"scores must have one dimension, not the shape {scores.shape}")
    if np.ma.is_masked(scores):
        raise InputError("scores has masked entries: fill or remove them")
    if scores.dtype.kind in "iu":
        return ArrayView(np.asarray(scores)) if len(scores) >= LONG else tuple(scores.tolist())
    if scores.dtype.kind == "f" and len(scores) >= LONG:
        if np.all((np.abs(scores) < 2.0**53) & (scores == np.floor(scores))):
            return ArrayView(np.asarray(scores, dtype=np.int64))
        if len(scores) > 100 * LONG:
            raise InputError(
                "scores this long must be finite whole numbers: scale them to integers"
            )
    return exact_list(scores, "scores")


def _members(coalition: Coalition, points: Points) -> list[tuple[int, Points]]:
    if not isinstance(coalition, list | tuple) or not coalition:
        raise InputError(f"coalition must be a list of one or more blocs, not {quote(coalition)}")
    members: list[tuple[int, Points]] = []
    for index, bloc in enumerate(coalition):
        place = f"coalition[{index}]"
        if not isinstance(bloc, Mapping) or not set(bloc) <= {"count", "weight", "points"}:
            raise InputError(f"{place} takes the keys count, weight and points, not {quote(bloc)}")
        weight = exact(bloc.get("weight", 1), f"{place}.weight")
        if weight <= 0:
            raise InputError(f"{place}.weight must be above 0, not {weight}")
        try:
            ladder = rule_points(bloc["points"], len(points)) if "points" in bloc else points
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        if isinstance(ladder, Runs) and isinstance(weight, int):
            ladder = ladder.times(weight)
        else:
            ladder = [simplest(weight * point) for point in ladder]
        _require_printable(ceil(max(ladder[0], -ladder[-1])))
        members.append((whole(bloc.get("count", 1), f"{place}.count"), ladder))
    return members


def _scaled(vectors: Sequence[Any]) -> tuple[int, list[Sequence[int]]]:
    """Multiply all the vectors by their least common denominator."""
    listed = [values for values in vectors if not isinstance(values, LongSequence)]
    if all(set(map(type, values)) == {int} for values in listed):
        return 1, [v if isinstance(v, LongSequence) else tuple(v) for v in vectors]
    scale = 1
    for denominator in {value.denominator for values in listed for value in values}:
        scale = lcm(scale, denominator)
        _require_printable(scale)
    return scale, [_times(values, scale) for values in vectors]


def _times(values: Sequence[Exact], scale: int) -> Sequence[int]:
    if isinstance(values, Runs):
        return values.times(scale)
    if len(values) > 100 * LONG:
        raise InputError("with this many candidates, points and weights must be whole numbers")
    scaled = tuple(int(value * scale) for value in values)
    _require_printable(max(max(scaled), -min(scaled)))
    return scaled


def _require_printable(number: int) -> None:
    if number >= TOO_BIG:
        raise InputError(f"as whole numbers, the scores and points pass {MAX_DIGITS:,} digits")
