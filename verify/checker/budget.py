"""The one limit on what a whole certificate may cost to check.

An operation is about one multiplication and addition. Every loop whose length the file's own size
does not bound pays before it runs, and a number that stays in memory costs `STORED` operations.
"""

import sys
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


class OverBudget(Exception):
    """The certificate was not checked to its end. That says nothing of whether it is right."""


@dataclass
class Budget:
    allowed: int
    spent: int = 0
    width: int = 1
    """The `_words` of the election's largest number, which every operation may involve."""


_current: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def limited(certificate: Any, operations: int | None = None) -> Iterator[Budget]:
    """Charge the work inside this block to the certificate's budget, or to `operations`."""
    usual = BASE + PER_VALUE * _count_values(certificate)
    budget = Budget(usual if operations is None else operations)
    token = _current.set(budget)
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # Python's own limit would refuse to print some sums
    try:
        yield budget
    finally:
        sys.set_int_max_str_digits(digits)
        _current.reset(token)


def widen(largest: int) -> None:
    """Make every later operation cost as much as one on `largest` does."""
    if budget := _current.get():
        budget.width = max(budget.width, _words(largest))


def spend(operations: int, factor: int = 0) -> None:
    """Pay for `operations` that each multiply a number of the election by up to `factor`."""
    if budget := _current.get():
        budget.spent += operations * budget.width * _words(factor)
        if budget.spent > budget.allowed:
            raise OverBudget(f"it takes more than its budget of {budget.allowed:,} operations")


def _words(number: int) -> int:
    return 1 + number.bit_length() // 512


def _count_values(certificate: Any) -> int:
    """Count every number, text, list and object, and refuse an integer that is too long."""
    count, layer = 0, [certificate]
    for _ in range(MAX_NESTING):
        count += len(layer)
        whole = [value for value in layer if type(value) is int]
        short = max(whole, default=0) < _TOO_LONG and min(whole, default=0) > -_TOO_LONG
        require(short, f"a number has more than {MAX_DIGITS:,} digits")
        nested = [value for value in layer if isinstance(value, list | dict)]
        if not nested:
            return count
        layer = []
        for value in nested:
            layer += value.values() if isinstance(value, dict) else value
    raise Invalid(f"lists and objects are nested more than {MAX_NESTING} deep")
