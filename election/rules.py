"""Positional rules. A new rule is one function and one row of `RULES`."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from unseat.election.errors import InputError, quote
from unseat.election.numbers import MAX_DIGITS, Exact, exact, exact_list, shown, simplest, whole
from unseat.election.sequences import LONG, Runs

Rule = str | Sequence[object]
Points = Sequence[Exact]


def _padded(head: Points, x: int) -> Points:
    head = head[:x]
    if x >= LONG and all(isinstance(point, int) for point in head):
        return Runs((*((int(point), 0, 1) for point in head), (0, 0, x - len(head))))
    _refuse_long(x > 100 * LONG, "a rule with fractions", x)
    return (*head, *[0] * (x - len(head)))


def _refuse_long(too_long: bool, rule: str, x: int) -> None:
    if too_long:
        raise InputError(f"{rule} on {x:,} candidates is too large to hold exactly")


def _approval(x: int, approved: object) -> Points:
    count = min(whole(approved, "the number after approval:", 1), x)
    return Runs(((1, 0, count), (0, 0, x - count)))


def _truncated_borda(x: int, top: object) -> Points:
    first = whole(top, "the number after truncated-borda:", 1)
    return Runs(((first, -1, min(first, x)), (0, 0, max(x - first, 0))))


def _scaled_borda(x: int, factor: object) -> Points:
    step = whole(factor, "the number after scaled-borda:", 1)
    return Runs(((step * (x - 1), -step, x),))


def _geometric(x: int, argument: object) -> Points:
    ratio = Fraction(exact(argument, "the number after geometric:"))
    if ratio <= 0:
        raise InputError(f"the number after geometric: must be above 0, not {shown(ratio)}")
    digits = x * math.log10(max(ratio.numerator, ratio.denominator, 2))
    _refuse_long(digits > MAX_DIGITS, f"geometric:{ratio}", x)
    return sorted((simplest(ratio**power) for power in range(x)), reverse=True)


def _dowdall(x: int) -> Points:
    _refuse_long(x > 2 * MAX_DIGITS, "dowdall", x)  # lcm(1..x) has about x / 2.3 digits
    return [simplest(Fraction(1, place)) for place in range(1, x + 1)]


class NamedRule(NamedTuple):
    points: Callable[..., Points]
    example: str | None = None
    """A typical argument, for a rule that takes one after a colon."""


RULES = {
    "borda": NamedRule(lambda x: _scaled_borda(x, 1)),
    "plurality": NamedRule(lambda x: _approval(x, 1)),
    "veto": NamedRule(lambda x: Runs(((1, 0, x - 1), (0, 0, 1)))),
    "approval": NamedRule(_approval, "3"),
    "truncated-borda": NamedRule(_truncated_borda, "5"),
    "scaled-borda": NamedRule(_scaled_borda, "3"),
    "geometric": NamedRule(_geometric, "2"),
    "dowdall": NamedRule(_dowdall),
    "eurovision": NamedRule(lambda x: _padded((12, 10, 8, 7, 6, 5, 4, 3, 2, 1), x)),
    "f1": NamedRule(lambda x: _padded((25, 18, 15, 12, 10, 8, 6, 4, 2, 1), x)),
}

EXAMPLES = tuple(f"{name}:{row.example}" if row.example else name for name, row in RULES.items())
"""Every named rule, as a user would type it."""


def rule_points(rule: Rule, x: int) -> Points:
    """Return the points of `x` positions. Text is padded or cut to `x`; a list must fit."""
    if isinstance(rule, str):
        points = _from_text(rule.strip().lower(), x)
    else:
        points = rule if isinstance(rule, Runs) else exact_list(rule, "points")
        if len(points) != x:
            raise InputError(f"lengths differ: {x:,} candidates but {len(points):,} points")
        if not isinstance(points, Runs):
            _require_nonincreasing(points)
    return points if isinstance(points, Runs) and x >= LONG else tuple(points)


def _from_text(text: str, x: int) -> Points:
    name, colon, argument = text.partition(":")
    if row := RULES.get(name):
        if row.example and not colon:
            raise InputError(f"rule {name} needs a number, as in {name}:{row.example}")
        if colon and not row.example:
            raise InputError(f"rule {name} takes no number, but got {quote(text)}")
        return row.points(x, argument) if colon else row.points(x)
    if not text or text[0] not in "+-.0123456789":
        raise InputError(
            f"unknown rule {quote(text)}: use {', '.join(EXAMPLES)}, or points such as 3,2,1"
        )
    head = exact_list(text.split(","), "points")
    _require_nonincreasing(head)
    if len(head) < x and head[-1] < 0:
        raise InputError(f"points must not rise: zeros cannot pad {quote(text)}; give all {x:,}")
    return _padded(head, x)


def _require_nonincreasing(points: Points) -> None:
    for place, (before, after) in enumerate(pairwise(points), start=1):
        if after > before:
            raise InputError(
                f"points must not rise: position {place} gets {shown(before)} "
                f"but position {place + 1} gets {shown(after)}"
            )
