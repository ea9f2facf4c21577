"""The one limit on what a whole certificate may cost to check.

An operation is about one multiplication and addition. Every loop whose length the file's own size
does not bound pays before it runs, and a number that stays in memory costs `STORED` operations.
"""

import sys
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from .fields import Invalid, require

BASE = 100_000_000
"""The operations that any certificate gets."""
PER_VALUE = 2_000
"""What it gets besides for each JSON value in it, so that long files can hold long proofs."""
STORED = 20
MAX_DIGITS = 10_000
MAX_NESTING = 20
_TOO_LONG = 10**MAX_DIGITS
_LONG_LIST = 50


class OverBudget(Exception):
    """The certificate was not checked to its end. That says nothing of whether it is right."""


@dataclass
class Budget:
    allowed: int
    spent: int = 0
    width: int = 1
    """The `words` of the election's largest number, which every operation may involve."""


_current: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def limited(certificate: Any, operations: int | None = None) -> Iterator[Budget]:
    """Charge the work inside this block to the certificate's budget, or to `operations`."""
    allowed = usual_budget(certificate)
    token = _current.set(budget := Budget(allowed if operations is None else operations))
    try:
        with printing_digits(0):  # Python's own limit would refuse to print some sums
            yield budget
    finally:
        _current.reset(token)


def usual_budget(certificate: Any) -> int:
    return BASE + PER_VALUE * _count_values(certificate)


@contextmanager
def printing_digits(most: int) -> Iterator[None]:
    """Set Python's limit on the digits of an integer that is read or written. 0 is none."""
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(most)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


def widen(largest: int) -> None:
    """Make every later operation cost as much as one on `largest` does."""
    if budget := _current.get():
        budget.width = max(budget.width, words(largest))


def spend(operations: int, factor: int = 0) -> None:
    """Pay for `operations` that each multiply a number of the election by up to `factor`."""
    if budget := _current.get():
        budget.spent += operations * budget.width * words(factor)
        if budget.spent > budget.allowed:
            raise OverBudget(f"it takes more than its budget of {budget.allowed:,} operations")


def words(number: int) -> int:
    """Return how many operations one on this number counts as."""
    return 1 + number.bit_length() // 512


def _count_values(certificate: Any) -> int:
    """Count every number, text, list and object, and refuse an integer that is too long.

    Each layer is the lists and objects at one depth. A long list of integers is read in one sweep.
    """
    count, layer = 1, [[certificate]]
    for _ in range(MAX_NESTING):
        short: list[Any] = []
        for values in layer:
            if len(values) < _LONG_LIST or not _are_short_integers(values):
                short += values
        longest = max((abs(value) for value in short if type(value) is int), default=0)
        require(longest < _TOO_LONG, f"a number has more than {MAX_DIGITS:,} digits")
        nested = (value for value in short if isinstance(value, list | dict))
        layer = [list(value.values()) if isinstance(value, dict) else value for value in nested]
        if not layer:
            return count
        count += sum(map(len, layer))
    raise Invalid(f"lists and objects are nested more than {MAX_NESTING} deep")


def _are_short_integers(values: list[Any]) -> bool:
    try:
        array("q", values)
    except (TypeError, OverflowError):
        return False
    return True
