"""Scoring ballots, which may stop early or have ties."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import Literal, get_args

from unseat.election.errors import InputError, quote
from unseat.election.numbers import Exact, simplest

Order = tuple[tuple[int, ...], ...]
"""Nonempty groups of tied candidates (0-based), best first. Nobody stands in it twice."""

Ties = Literal["low", "average", "high"]
"""A tied group gets the points of the last position that it spans, their mean, or the first's."""

Unranked = Literal["last", "zero"]
"""The candidates whom a ballot leaves out are one last tied group, or get no points."""

_TIES, _UNRANKED = get_args(Ties), get_args(Unranked)


def require_conventions(ties: Ties, unranked: Unranked) -> None:
    if ties not in _TIES:
        raise InputError(f"ties must be low, average or high, not {quote(ties)}")
    if unranked not in _UNRANKED:
        raise InputError(f"unranked must be last or zero, not {quote(unranked)}")


class Scoring:
    """What each part of a ballot gets from whole-number `points`."""

    def __init__(self, points: Sequence[int], ties: Ties, unranked: Unranked) -> None:
        require_conventions(ties, unranked)
        self._points, self._ties, self._unranked = list(points), ties, unranked
        self._sums = [0, *accumulate(self._points)] if ties == "average" else []

    def share(self, start: int, size: int) -> Exact:
        """Return the points of each of `size` candidates who tie from position `start`."""
        if self._ties == "average":
            return simplest(Fraction(self._sums[start + size] - self._sums[start], size))
        return self._points[start + size - 1 if self._ties == "low" else start]

    def rest(self, ranked: int) -> Exact:
        """Return the points of each candidate left off a ballot that ranks `ranked`."""
        left = len(self._points) - ranked
        return self.share(ranked, left) if left and self._unranked == "last" else 0

    def shares(self, order: Order) -> Iterator[tuple[tuple[int, ...], Exact]]:
        """Pair each group of a ballot with the points of each of its members."""
        place = 0
        for group in order:
            yield group, self.share(place, len(group))
            place += len(group)

    def vector(self, order: Order) -> list[Exact]:
        """Return the points that one ballot gives each candidate."""
        given = [self.rest(sum(map(len, order)))] * len(self._points)
        for group, share in self.shares(order):
            for candidate in group:
                given[candidate] = share
        return given


def tally_orders(
    orders: Iterable[tuple[int, Order]],
    points: Sequence[Exact],
    ties: Ties,
    unranked: Unranked = "last",
) -> list[Exact]:
    """Total the points of (count, order) pairs.

    The work is linear in the ranks marked: the unranked share goes to everyone at once, and each
    ranked candidate gets the difference.
    """
    x = len(points)
    scale = lcm(*{point.denominator for point in points})
    rungs = [point.numerator * (scale // point.denominator) for point in points]
    scoring = Scoring(rungs, ties, unranked)
    unranked_score = unranked == "last" and (ties != "low" or rungs[-1] != 0)
    alone = [0] * x
    shared: list[Exact] = [0] * x
    ranked_at: Counter[tuple[int, int]] = Counter()
    lengths: Counter[int] = Counter()
    for count, order in orders:
        length, place = sum(map(len, order)), 0
        lengths[length] += count
        for group in order:
            if len(group) == 1:
                alone[group[0]] += count * rungs[place]
            else:
                gain = count * scoring.share(place, len(group))
                for candidate in group:
                    shared[candidate] += gain
            place += len(group)
        if length < x and unranked_score:
            for group in order:
                for candidate in group:
                    ranked_at[candidate, length] += count
    rest = {length: scoring.rest(length) for length in lengths if length < x}
    everyone = sum(lengths[length] * point for length, point in rest.items())
    for (candidate, length), count in ranked_at.items():
        shared[candidate] -= count * rest[length]
    totals = (a + b + everyone for a, b in zip(alone, shared, strict=True))
    return [simplest(total if scale == 1 else Fraction(total, scale)) for total in totals]
