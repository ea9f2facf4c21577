"""Scoring honest ballots, which may be partial or have ties."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import Literal, get_args

from unseat.election.errors import InputError, quote
from unseat.election.numbers import Exact, simplest
from unseat.election.rules import Points

Order = tuple[tuple[int, ...], ...]
"""Nonempty groups of tied candidates (0-based), best first. Nobody stands in it twice."""

Ties = Literal["low", "average", "high"]


def tally_orders(orders: Iterable[tuple[int, Order]], points: Points, ties: Ties) -> list[Exact]:
    """Total the points of (count, order) pairs. Unranked candidates are one last group.

    A group gets the points of the last position that it spans (`low`), of the first (`high`), or
    their mean. The work is linear in the ranks marked: the unranked share goes to everyone at
    once, and each ranked candidate gets the difference.
    """
    if ties not in get_args(Ties):
        raise InputError(f"ties must be low, average or high, not {quote(ties)}")
    x = len(points)
    scale = lcm(*{point.denominator for point in points})
    rungs = [int(point * scale) for point in points]
    sums = [0, *accumulate(rungs)]

    def share(start: int, size: int) -> Exact:
        if ties == "average":
            return simplest(Fraction(sums[start + size] - sums[start], size))
        return rungs[start + size - 1 if ties == "low" else start]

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
                gain = count * share(place, len(group))
                for candidate in group:
                    shared[candidate] += gain
            place += len(group)
        if length < x and (ties != "low" or rungs[-1]):
            for group in order:
                for candidate in group:
                    ranked_at[candidate, length] += count
    rest = {length: share(length, x - length) for length in lengths if length < x}
    everyone = sum(lengths[length] * point for length, point in rest.items())
    for (candidate, length), count in ranked_at.items():
        shared[candidate] -= count * rest[length]
    return [simplest(Fraction(a + b + everyone, scale)) for a, b in zip(alone, shared, strict=True)]
