"""Linear inequalities in whole numbers of any size, and quick sums of them."""

from collections.abc import Sequence
from functools import cached_property
from math import inf, log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from unseat.election.sequences import IntArray

Floats = NDArray[np.float64]


class Vector:
    """Exact coefficients, with a copy in floats that is scaled to lie within ±1."""

    def __init__(self, exact: IntArray) -> None:
        self.exact = exact
        self.bits = int(np.abs(exact).max()).bit_length()

    @cached_property
    def floats(self) -> Floats:
        return np.asarray(self.exact / (1 << self.bits), np.float64)


class Reason(NamedTuple):
    """Why a row holds, in the terms of a proof. One that the checker builds in needs none."""

    totals: tuple[tuple[int, int], ...] = ()
    """Candidates with their weights, which sum to 0."""
    held: tuple[int, ...] = ()
    """Candidates who all keep to the cutoff that is assumed at `depth`."""
    depth: int | None = None
    """The split that the row comes from: a cutoff if any are `held`, and else a count."""
    places: range = range(0)
    """Places that each cast ballot fills only once."""


class Inequality(NamedTuple):
    """The variables, weighted by `vector`, come to at least `least`."""

    vector: Vector
    least: int
    reason: Reason = Reason()


class Sizes(NamedTuple):
    """Numbers as exact signs and close logarithms, which neither overflow nor vanish."""

    signs: Floats
    logs: Floats


def log(number: int) -> float:
    return log2(abs(number)) if number else -inf


def exact_sum(terms: Sequence[tuple[int, Vector]], columns: IntArray | slice) -> IntArray:
    """Add up multiples of vectors, in some of their columns."""
    factors = np.array([factor for factor, _ in terms], object)
    total: IntArray = factors @ np.array([vector.exact[columns] for _, vector in terms], object)
    return total


def sizes_of_sum(terms: Sequence[tuple[int, Vector]], zeros: Sequence[int]) -> Sizes:
    """Add up multiples of vectors, which cancel in the columns `zeros`.

    Floats do the work. Wherever their error could matter, the column is done again exactly.
    """
    bits = sum(abs(factor) << vector.bits for factor, vector in terms).bit_length()
    total = np.zeros(len(terms[0][1].exact))
    for factor, vector in terms:
        total += (factor << vector.bits) / (1 << bits) * vector.floats
    total[list(zeros)] = 0
    sizes = np.abs(total)
    found = Sizes(np.sign(total), np.log2(np.maximum(sizes, 1e-300)) + bits)
    if bits > 53:
        sizes[list(zeros)] = 1
        doubtful = np.flatnonzero(sizes < 1e-9)
        if len(doubtful):
            exact = exact_sum(terms, doubtful).tolist()
            found.signs[doubtful] = [np.sign(number) for number in exact]
            found.logs[doubtful] = [log(number or 1) for number in exact]
    return found
