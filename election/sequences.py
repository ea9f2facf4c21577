"""Read-only sequences of Python integers that are too long to hold as tuples."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[Any]
"""Integers: a machine type where they fit, and Python integers as objects where they do not."""

LONG = 10_000
"""From this many candidates, arrays stay arrays and named rules stay formulas."""


class LongSequence(Sequence[int]):
    """Yields Python integers, so that a caller's arithmetic cannot wrap."""

    @abstractmethod
    def window(self, start: int, stop: int) -> IntArray:
        """Return the items from `start` up to `stop`."""

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[int, ...]: ...
    def __getitem__(self, index: int | slice) -> int | tuple[int, ...]:
        where = range(len(self))[index]
        if isinstance(where, int):
            return int(self.window(where, where + 1)[0])
        if where.step == 1:
            return tuple(self.window(where.start, max(where.start, where.stop)).tolist())
        return tuple(self[place] for place in where)

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self[at : at + LONG] for at in range(0, len(self), LONG))


@dataclass(frozen=True, eq=False)
class ArrayView(LongSequence):
    """A caller's array, neither copied nor changed."""

    array: IntArray

    def __len__(self) -> int:
        return len(self.array)

    def window(self, start: int, stop: int) -> IntArray:
        return self.array[start:stop]


@dataclass(frozen=True)
class Runs(LongSequence):
    """Arithmetic runs laid end to end, each given as (first value, step, length)."""

    runs: tuple[tuple[int, int, int], ...]

    def __len__(self) -> int:
        return sum(length for _, _, length in self.runs)

    def window(self, start: int, stop: int) -> IntArray:
        largest = max(abs(first) + abs(step) * length for first, step, length in self.runs)
        parts: list[IntArray] = []
        offset = 0
        for first, step, length in self.runs:
            places = np.arange(min(max(start - offset, 0), length), min(stop - offset, length))
            parts.append(first + step * places.astype(int_type(largest)))
            offset += length
        return np.concatenate(parts)

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(
            range(first, first + step * length, step) if step else repeat(first, length)
            for first, step, length in self.runs
        )

    def times(self, factor: int) -> "Runs":
        return Runs(tuple((first * factor, step * factor, size) for first, step, size in self.runs))


def one_or_many(values: object) -> list[Any]:
    """List a caller's values, where a lone name or number stands for a list of one."""
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )


def int_type(largest: int) -> type:
    """Choose the array type in which no value of magnitude up to `largest` wraps."""
    return np.int64 if largest < 2**62 else object


def as_array(values: Sequence[int]) -> IntArray:
    """Hold integers in an array without rounding or wrapping any of them."""
    if isinstance(values, LongSequence):
        return values.window(0, len(values))
    try:
        return np.fromiter(values, np.int64, len(values))
    except OverflowError:
        return np.array(values, dtype=object)


def window(values: Sequence[int], start: int, stop: int) -> IntArray:
    """Return `values[start:stop]` as an array, without visiting the rest."""
    if isinstance(values, LongSequence):
        return values.window(start, stop)
    return as_array(values[start:stop])


def magnitude(values: IntArray) -> int:
    """Return the largest absolute value, as a Python integer."""
    return max(int(values.max()), -int(values.min()))
