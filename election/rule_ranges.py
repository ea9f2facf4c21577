"""Ranging over a rule's parameter, as in `geometric:2..5` or `rules.py:mine:0.5..2:0.25`."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from unseat.election.errors import InputError, quote
from unseat.election.numbers import exact
from unseat.election.rules import Rule
from unseat.election.sequences import one_or_many

MOST_VALUES = 1000
_NUMBER = r"-?\d{1,9}(?:[./]\d{1,9})?"
_RANGE = re.compile(rf"(?P<rule>.+):({_NUMBER})\.\.({_NUMBER})(?::({_NUMBER}))?")


def expanded(rules: Iterable[Rule], parameters: Any = None) -> list[Rule]:
    """Spell out each range. With `parameters`, every rule is given each of them in turn."""
    if parameters is None:
        return [each for rule in rules for each in _spelt_out(rule)]
    listed, values = list(rules), one_or_many(parameters)
    if not listed or not values:
        raise InputError("parameters needs at least one value, and a rule to give it to")
    return expanded(_given(rule, value) for rule in listed for value in values)


def _spelt_out(rule: Rule) -> list[Rule]:
    match = _RANGE.fullmatch(rule.strip()) if isinstance(rule, str) else None
    if match is None:
        return [rule]
    texts = match.groups("1")[1:]
    first, last, step = (Fraction(exact(text, f"the range in {quote(rule)}")) for text in texts)
    if step <= 0 or last < first:
        raise InputError(f"the range in {quote(rule)} must rise, as in 2..5 or 1..2:0.25")
    count = (last - first) // step + 1
    if count > MOST_VALUES:
        raise InputError(f"{quote(rule)} has {count:,} values, and the most is {MOST_VALUES:,}")
    values = [first + number * step for number in range(count)]
    if any("/" in text for text in texts):
        return [f"{match['rule']}:{value}" for value in values]
    return [f"{match['rule']}:{Decimal(v.numerator) / v.denominator:f}" for v in values]


def _given(rule: Rule, value: object) -> Rule:
    if isinstance(rule, str):
        return f"{rule}:{value}"
    if not callable(rule):
        raise InputError(f"the points {quote(rule)} take no parameter")
    family: Callable[..., object] = rule

    def member(x: int) -> object:
        return family(x, value)

    member.__name__ = f"{getattr(rule, '__name__', 'function')}:{value}"
    return member
