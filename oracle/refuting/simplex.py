"""The simplex method in exact integers, so that numbers of any size lose nothing."""

from copy import copy
from math import gcd, lcm
from random import Random

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.work import Work

SMALL = 2**31
"""While every slope is below this, a pivot cannot overflow 64 bits."""


class Tableau:
    """Unknowns that are at least 0, and constraints: rows (b, a) that say b + a · unknowns ≥ 0.

    The unknowns, and then the constraints' left sides, are the variables. Each basic variable is
    its level plus its slopes times the other variables, all over `denominator`. Pivots keep these
    whole (Bareiss). Row 0 is a cost with no meaning, which keeps the dual method from cycling.
    """

    def __init__(self, constraints: IntArray, work: Work) -> None:
        self._work, self.denominator = work, 1
        self.unknowns: int = constraints.shape[1] - 1
        random = Random(0).random
        cost = [0, *(1 + int(1024 * random()) for _ in range(self.unknowns))]
        self._divisors = np.array([gcd(*row) or 1 for row in constraints], dtype=object)
        """Each row is reduced, or its divisor would be a factor of every later number."""
        rows = np.vstack((np.array(cost, dtype=object), constraints // self._divisors[:, None]))
        self._levels, self._slopes = rows[:, 0], _packed(rows[:, 1:])
        self._columns = list(range(self.unknowns))
        self._basis = [-1, *range(self.unknowns, self.unknowns + len(constraints))]

    def with_constraint(self, constraint: IntArray) -> "Tableau":
        factors = np.zeros(self._variables, dtype=object)
        factors[: self.unknowns] = constraint[1:]
        basic = factors[self._basis[1:]]
        rows = np.flatnonzero(basic)
        self._work.spend(50 + len(rows) * self.unknowns // 16)
        level = constraint[0] * self.denominator + basic @ self._levels[1:]
        slopes = factors[self._columns] * self.denominator + basic[rows] @ self._slopes[1 + rows]
        larger = copy(self)
        larger._levels = np.concatenate((self._levels, np.array([level], dtype=object)))
        larger._slopes = np.vstack((self._slopes, _packed(slopes)))
        larger._columns, larger._basis = [*self._columns], [*self._basis, self._variables]
        return larger

    def vertex(self) -> IntArray:
        """Return each unknown's value, times the denominator."""
        values = np.zeros(self._variables, dtype=object)
        values[self._basis[1:]] = self._levels[1:]
        return values[: self.unknowns]

    def contradiction(self) -> IntArray | None:
        """Move to a vertex. If there is none, return multipliers for the variables that show it.

        None of them is negative, yet the variables times them always sum to less than 0.
        """
        while len(short := 1 + np.flatnonzero(self._levels[1:] < 0)):
            rises = np.maximum(self._slopes[short].max(axis=1), 0).tolist()
            if not all(rises):
                return self._multipliers(int(short[rises.index(0)]))
            row = int(short[_least_ratio(self._levels[short].tolist(), rises)])
            helps = np.flatnonzero(self._slopes[row] > 0)
            costs, rates = self._slopes[0, helps].tolist(), self._slopes[row, helps].tolist()
            self._pivot(row, int(helps[_least_ratio(costs, rates)]))
        return None

    def _multipliers(self, row: int) -> IntArray:
        multipliers = np.zeros(self._variables, dtype=object)
        multipliers[self._columns] = (-self._slopes[row]).tolist()
        multipliers[self._basis[row]] = self.denominator
        reduced = slice(self.unknowns, self.unknowns + len(self._divisors))
        multipliers *= lcm(*self._divisors[multipliers[reduced] != 0])
        multipliers[reduced] //= self._divisors
        return multipliers // gcd(*multipliers)

    @property
    def _variables(self) -> int:
        return self.unknowns + len(self._basis) - 1

    def _pivot(self, row: int, column: int) -> None:
        old, pivot = self._slopes, int(self._slopes[row, column])
        words = 1 + max(pivot, self.denominator).bit_length() // 128
        slowness = 8 * words * (3 + words) if old.dtype == object else 1
        self._work.spend(60 + len(old) // 2 + old.size * slowness // 200)
        across, down, level = old[row], old[:, column], self._levels[row]
        levels = (pivot * self._levels - down.astype(object) * level) // self.denominator
        slopes = (pivot * old - down[:, None] * across) // self.denominator
        slopes[:, column], slopes[row], levels[row] = down, -across, -level
        slopes[row, column] = self.denominator
        self._levels, self._slopes, self.denominator = levels, _packed(slopes), pivot
        self._basis[row], self._columns[column] = self._columns[column], self._basis[row]


def _packed(slopes: IntArray) -> IntArray:
    """Use machine integers where that is safe. The first row settles most large cases."""
    small = abs(slopes[:1]).max() < SMALL and abs(slopes).max() < SMALL
    return slopes.astype(np.int64 if small else object, copy=False)


def _least_ratio(tops: list[int], bottoms: list[int]) -> int:
    """Return the place of the first least fraction. The bottoms are positive."""
    best = 0
    for place in range(1, len(tops)):
        if tops[place] * bottoms[best] < tops[best] * bottoms[place]:
            best = place
    return best
