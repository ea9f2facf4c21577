"""Digests that fix an election, however long its lists are. docs/certificates.md has the recipe.

Numbers are in the user's units, so a digest does not depend on how they were scaled.
"""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from hashlib import sha256

from .contest import Order

Number = int | Fraction


def digest(value: object) -> str:
    """Give the first 32 hexadecimal digits of the SHA-256 of `value` as compact JSON."""
    return sha256(json.dumps(value, separators=(",", ":")).encode()).hexdigest()[:32]


def spelt(numbers: Iterable[Number], scale: int = 1) -> list[str]:
    return [str(number if scale == 1 else Fraction(number, scale)) for number in numbers]


def of_totals(names: Sequence[str] | None, points: list[str], scores: list[str]) -> str:
    return digest([list(names or ()), points, scores])


def of_rankings(ballots: Iterable[tuple[int, Order]], x: int, unranked: str) -> str:
    merged = same_rankings(ballots, x, unranked)
    return digest([[order, str(count)] for order, count in sorted(merged.items())])


def of_marks(ballots: Iterable[tuple[int, list[str]]]) -> str:
    merged: Counter[tuple[str, ...]] = Counter()
    for count, values in ballots:
        merged[tuple(values)] += count
    return digest([[values, str(count)] for values, count in sorted((+merged).items())])


def same_rankings(ballots: Iterable[tuple[int, Order]], x: int, unranked: str) -> Counter[Order]:
    """Merge the ballots that mean the same.

    Where the unranked tie for last, it makes no difference whether a ballot lists its last group.
    """
    merged: Counter[Order] = Counter()
    for count, order in ballots:
        listed = sum(map(len, order))
        if listed > len(order):
            order = tuple(tuple(sorted(group)) for group in order)
        merged[order[:-1] if unranked == "last" and listed == x else order] += count
    return +merged
