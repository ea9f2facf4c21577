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
LOW = "low"
"""Ends a list whose lowest total is best, since the same numbers then give the opposite ranking."""


def digest(value: object) -> str:
    """Give the first 32 hexadecimal digits of the SHA-256 of `value` as compact JSON."""
    return _of_text(_compact(value))


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _of_text(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:32]


def spelt(numbers: Iterable[Number], scale: int = 1) -> list[str]:
    return list(map(str, numbers if scale == 1 else (Fraction(n, scale) for n in numbers)))


def of_totals(
    names: Sequence[str] | None,
    points: Sequence[Number],
    scores: Sequence[Number],
    lowest_wins: bool,
    scale: int = 1,
) -> str:
    """The lists can be very long, so their JSON is written without a text for each number."""
    parts = [_compact(list(names or ()))]
    for numbers in (points, scores):
        unscaled = numbers if scale == 1 else [Fraction(n, scale) for n in numbers]
        parts.append("[" + ",".join(['"%s"'] * len(numbers)) % tuple(unscaled) + "]")
    return _of_text(f"[{','.join(parts + [_compact(LOW)] * lowest_wins)}]")


def of_rankings(ballots: Iterable[tuple[int, Order]], x: int, unranked: str) -> str:
    merged = same_rankings(ballots, x, unranked)
    return digest([[order, str(count)] for order, count in sorted(merged.items())])


def of_marks(ballots: Iterable[tuple[int, list[str]]], lowest_wins: bool) -> str:
    merged: Counter[tuple[str, ...]] = Counter()
    for count, values in ballots:
        merged[tuple(values)] += count
    listed = [[values, str(count)] for values, count in sorted((+merged).items())]
    return digest([*listed, LOW] if lowest_wins else listed)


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
