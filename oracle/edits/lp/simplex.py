"""An exact dual simplex method for few rows and many bounded variables.

Every variable has two bounds, so each one outside the basis simply sits at the bound that its
reduced cost prefers. One pivot may thus move thousands of them. Floats choose the pivots, while
a point that is returned satisfies every row exactly, and a clash is an exact proof that none does.
Variable 0 is the one to minimise. The others cost a little at random, which breaks ties.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mat

from unseat.election.sequences import IntArray
from unseat.oracle.edits.lp.rows import (
    Floats,
    Inequality,
    Sizes,
    Vector,
    exact_sum,
    log,
    sizes_of_sum,
)
from unseat.oracle.work import Work

UNIT = 1 << 40
"""The cost of variable 0."""


class Box(NamedTuple):
    low: IntArray
    high: IntArray


class Basis(NamedTuple):
    """Rows that hold with equality and fix as many `columns`. The first row is an equation."""

    rows: tuple[Inequality, ...]
    columns: tuple[int, ...]

    def matrix(self) -> fmpz_mat:
        return fmpz_mat([row.vector.exact[list(self.columns)].tolist() for row in self.rows])


class Point(NamedTuple):
    """The basis's columns are `parts` / `scale`. The others are in `whole`, which is 0 on those."""

    basis: Basis
    whole: IntArray
    parts: list[int]
    scale: int
    duals: list[int]
    """What each of the basis's rows costs, times `dual_scale`."""
    dual_scale: int
    costs: Sizes
    """The reduced costs, in units of variable 0."""

    def scaled(self, column: int) -> int:
        """Return one variable, times `scale`."""
        if column in self.basis.columns:
            return self.parts[self.basis.columns.index(column)]
        return int(self.whole[column]) * self.scale

    def products(self, matrix: IntArray) -> list[int]:
        """Multiply by a matrix, times `scale`."""
        basic = matrix[:, self.basis.columns].astype(object) @ np.array(self.parts, object)
        products: list[int] = ((matrix @ self.whole).astype(object) * self.scale + basic).tolist()
        return products


class Clash(NamedTuple):
    """Multiples of rows that add up to `sums`, which falls `short` everywhere in the box."""

    rows: tuple[Inequality, ...]
    factors: list[int]
    sums: IntArray
    short: int


def clash(rows: Sequence[Inequality], factors: list[int], box: Box) -> Clash | None:
    """Add up rows exactly, and return the sum if no point of the box satisfies it."""
    pairs = list(zip(factors, rows, strict=True))
    sums = exact_sum([(factor, row.vector) for factor, row in pairs], slice(None))
    most = int(sums @ np.where(sums > 0, box.high, box.low))
    short = sum(factor * row.least for factor, row in pairs) - most
    return Clash(tuple(rows), factors, sums, short) if short > 0 else None


def minimise(
    start: Basis, box: Box, broken: Callable[[Point], Inequality | None], work: Work
) -> Point | Clash:
    """Pivot until a point fits the box, and `broken` finds no row that it violates."""
    size, basis, seed = len(box.low), start, 0
    ranges = _logs(box.high - box.low)
    seen: set[tuple[frozenset[Inequality], frozenset[int]]] = set()
    while True:
        count = len(basis.rows)
        work.spend(
            150 + count**3 // 20 + size * (count + 8) // (3 if box.low.dtype == object else 200)
        )
        state = frozenset(basis.rows), frozenset(basis.columns)
        if state in seen:  # rounding or a tie has led in a circle
            basis, seed, seen = Basis(start.rows[:1], (0,)), seed + 1, set()
            continue
        seen.add(state)
        matrix = basis.matrix()
        point = _point(basis, matrix, _costs(size, seed), box)
        leaving, row = _outside(point, box) or (None, broken(point))
        if row is None:
            return point
        outcome = _pivot(point, matrix, row, leaving is None, box, ranges)
        if isinstance(outcome, Clash):
            return outcome
        rows = outcome.rows if leaving is not None else (*outcome.rows, row)
        basis = Basis(rows, tuple(column for column in outcome.columns if column != leaving))


@lru_cache(maxsize=32)
def _costs(size: int, seed: int) -> Vector:
    costs = np.random.default_rng(seed).integers(1, UNIT >> 16, size)
    costs[0] = UNIT
    return Vector(costs)


def _logs(numbers: IntArray) -> Floats:
    if numbers.dtype == object:
        return np.array([log(number) for number in numbers])
    return np.where(numbers > 0, np.log2(np.maximum(numbers, 1)), -np.inf)


def over_one_scale(fractions: Any) -> tuple[list[int], int]:
    """Return a rational matrix's numerators, row after row, and their positive denominator."""
    parts, scale = fractions.numer_denom()
    return [int(part) for part in parts.entries()], int(scale)


def _solve(matrix: fmpz_mat, right: list[int]) -> tuple[list[int], int]:
    return over_one_scale(matrix.solve(fmpz_mat(len(right), 1, right)))


def _reduce(basis: Basis, matrix: fmpz_mat, vector: Vector) -> tuple[list[int], int, Sizes]:
    """Write a multiple of `vector` as multiples of the rows, plus a rest outside the basis."""
    factors, scale = _solve(matrix.transpose(), vector.exact[list(basis.columns)].tolist())
    terms = [(-factor, row.vector) for factor, row in zip(factors, basis.rows, strict=True)]
    return factors, scale, sizes_of_sum([(scale, vector), *terms], basis.columns)


def _point(basis: Basis, matrix: fmpz_mat, costs: Vector, box: Box) -> Point:
    duals, scale, reduced = _reduce(basis, matrix, costs)
    reduced.logs[:] -= log(scale * UNIT)
    whole = np.where(reduced.signs < 0, box.high, box.low)
    whole[list(basis.columns)] = 0
    left = [row.least - int(row.vector.exact @ whole) for row in basis.rows]
    return Point(basis, whole, *_solve(matrix, left), duals, scale * UNIT, reduced)


def _outside(point: Point, box: Box) -> tuple[int, Inequality] | None:
    """Find the variable that is furthest out of the box, and write its bound as a row."""
    breaches = [
        (column == 0, excess, column, sign)
        for column, part in zip(point.basis.columns, point.parts, strict=True)
        for sign, bound in ((1, box.low), (-1, box.high))
        if (excess := sign * (int(bound[column]) * point.scale - part)) > 0
    ]
    if not breaches:
        return None
    *_, column, sign = max(breaches)
    unit = np.zeros_like(box.low)
    unit[column] = sign
    return column, Inequality(Vector(unit), int(box.low[column] if sign > 0 else -box.high[column]))


def _pivot(
    point: Point, matrix: fmpz_mat, row: Inequality, new: bool, box: Box, ranges: Floats
) -> Basis | Clash:
    """Mend a row by the cheapest moves. The last of them adds a column, or frees another row.

    A row that is not `new` is a bound of the box, so a clash need not list it.
    """
    basis = point.basis
    factors, scale, rest = _reduce(basis, matrix, row.vector)
    short = row.least * point.scale - point.products(row.vector.exact[None])[0]
    helps = np.where(point.costs.signs < 0, rest.signs < 0, rest.signs > 0)
    columns = np.flatnonzero(helps & (ranges >= 0))
    prices = point.costs.logs[columns] - rest.logs[columns]
    freeing = [
        (log(max(dual, 0)) - log(point.dual_scale * factor), index)
        for index, (dual, factor) in enumerate(zip(point.duals, factors, strict=True))
        if index and factor > 0
    ]
    if freeing:
        cheaper = prices < min(freeing)[0]
        columns, prices = columns[cheaper], prices[cheaper]
    columns = columns[np.argsort(prices)]
    shares = rest.logs[columns] + ranges[columns] + (log(point.scale) - log(scale) - log(short))
    last = int(np.searchsorted(np.exp2(np.minimum(shares, 1)).cumsum(), 1 - 1e-12))
    if last == len(columns) and freeing:
        index = min(freeing)[1]
        return Basis(basis.rows[:index] + basis.rows[index + 1 :], basis.columns)
    if last >= len(columns) - 1 and not freeing:
        rows = (*basis.rows, row) if new else basis.rows
        if found := clash(rows, [*(-factor for factor in factors), scale][: len(rows)], box):
            return found
    return Basis(basis.rows, (*basis.columns, int(columns[min(last, len(columns) - 1)])))
