"""The linear program for one choice of sets, whose rows are written as they are violated.

Variable 0 is the number of edits, and the next ones are the ballots removed from each class. Cast
ballots are *pooled*: any t candidates of a side share the t best rungs of each. Where that is too
loose they are *itemised*, with a variable for how often a candidate gets one of the j best rungs.
"""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import gcd
from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.lp.rows import Inequality, Reason, Vector
from unseat.oracle.edits.lp.simplex import Basis, Box, Clash, Point, minimise
from unseat.oracle.edits.sets import Sets, Side
from unseat.oracle.work import Work


class Tier(NamedTuple):
    """The variables, one for each candidate of a side, that count the `size` best rungs."""

    size: int
    places: range
    columns: range


Form = tuple[tuple[int, int], ...]
"""A sum of variables, each with its whole weight. The first weight is positive."""


class Limit(NamedTuple):
    """A form is at most `value`, or if `above` at least that, by the split at `depth`."""

    form: Form
    value: int
    above: bool
    depth: int
    pins: bool = False
    """Whether `value` is the least that the form can be, so that none of its variables can move."""

    @property
    def column(self) -> int | None:
        """The variable, where the form is no more than that."""
        alone = len(self.form) == 1 and self.form[0][1] == 1 and not self.pins
        return self.form[0][0] if alone else None


class Floor(NamedTuple):
    """A whole side has at least `key`, by the split at `depth`."""

    key: int
    depth: int


class Limits(NamedTuple):
    counts: tuple[Limit, ...] = ()
    """At most one for each side of a form."""
    floors: tuple[Floor | None, Floor | None] = (None, None)


class Relaxation:
    def __init__(self, sets: Sets, itemised: bool = False) -> None:
        self.sets, self.itemised, matrix = sets, itemised, sets.matrix
        self.classes = slice(1, 1 + len(sets.counts))
        self.tiers: list[list[Tier]] = [[], []]
        self.sides = list(sets.sides)
        """The sides, with the part of each ladder that is pooled."""
        size, x = self.classes.stop, matrix.instance.x
        for index, side in enumerate(sets.sides if itemised else ()):
            count = len(side.ladder)
            self.sides[index] = side._replace(ladder=[side.ladder[-1]] * count)
            for best in (j for j in range(1, count) if side.ladder[j - 1] > side.ladder[j]):
                places = range(best) if side.sign > 0 else range(x - best, x)
                self.tiers[index].append(Tier(best, places, range(size, size + count)))
                size += count
        self.gains: IntArray = np.zeros((len(sets.candidates), size), matrix.dtype)
        """What each variable adds to each height, apart from the pooled ladders."""
        self.gains[:, self.classes] = sets.gains
        for side, tiers in zip(sets.sides, self.tiers, strict=True):
            for best, _, columns in tiers:
                drop = side.ladder[best - 1] - side.ladder[best]
                self.gains[side.rows][range(len(columns)), columns] = drop
        self._high: IntArray = np.full(size, matrix.voters, matrix.dtype)
        self._high[self.classes] = sets.counts
        self._vectors: dict[Hashable, Vector] = {}
        edits: IntArray = np.zeros(size, matrix.dtype)
        edits[0], edits[self.classes] = 1, -1
        self.start = Basis((Inequality(Vector(edits), 0),), (0,))

    def box(self, limits: Limits, edits: int) -> Box:
        box = Box(np.zeros_like(self._high), self._high.copy())
        box.high[0] = edits
        for limit in limits.counts:
            if limit.column is not None:
                (box.low if limit.above else box.high)[limit.column] = limit.value
            elif limit.pins:
                columns, weights = np.array(limit.form).T
                box.low[columns] = box.high[columns] = np.where(weights < 0, self._high[columns], 0)
        return box

    def limit_row(self, limit: Limit) -> Inequality:
        key, sign = (limit.form, limit.above), 1 if limit.above else -1
        if key not in self._vectors:
            exact = np.zeros_like(self._high)
            for column, weight in limit.form:
                exact[column] = sign * weight
            self._vectors[key] = Vector(exact)
        return Inequality(self._vectors[key], sign * limit.value, Reason(depth=limit.depth))

    def solve(self, basis: Basis, limits: Limits, edits: int, work: Work) -> Point | Clash:
        """Find the fewest edits in fractions, if that is at most `edits`."""
        rows = [self.limit_row(n) for n in limits.counts if n.column is None and not n.pins]
        matrix = np.array([row.vector.exact for row in rows])

        def broken(point: Point) -> Inequality | None:
            for row, value in zip(rows, point.products(matrix) if rows else (), strict=True):
                if value < row.least * point.scale:
                    return row
            return self._broken(limits, point)

        return minimise(basis, self.box(limits, edits), broken, work)

    def heights(self, point: Point) -> list[int]:
        """Return the heights at a point, before the pooled ladders, times its scale."""
        pairs = zip(self.sets.honest, point.products(self.gains), strict=True)
        return [point.scale * honest + gain for honest, gain in pairs]

    def _broken(self, limits: Limits, point: Point) -> Inequality | None:
        if self.itemised and (row := self._broken_deal(point)):
            return row
        heights, edits = self.heights(point), point.scaled(0)
        for side, floor in zip(self.sides, limits.floors, strict=True):
            if floor and (row := self._broken_floor(side, floor, heights, edits, point.scale)):
                return row
        for group in self._closest(heights, edits, point.scale):
            if row := self._broken_lead(group, heights, edits, point.scale):
                return row
        return None

    def _broken_floor(
        self, side: Side, floor: Floor, heights: list[int], edits: int, scale: int
    ) -> Inequality | None:
        floors = side.floors(floor.key)
        spare = [h - scale * f for h, f in zip(heights[side.rows], floors, strict=True)]
        order, sums = side.pooled(spare, edits)
        if min(sums) >= 0:
            return None
        group = sorted(order[: sums.index(min(sums)) + 1])
        weights = {(side.rows.start or 0) + i: 1 for i in group}
        reason = Reason(held=tuple(side.candidates[i] for i in group), depth=floor.depth)
        return self._row(weights, sum(floors[i] for i in group), reason)

    def _closest(self, heights: list[int], edits: int, scale: int) -> Iterator[list[list[int]]]:
        """Yield a group from each side: those of the lowest average, then pairs that may tie."""
        groups, lowest = [], []
        for side in self.sides:
            order, sums = side.pooled(heights[side.rows], edits)
            order = [(side.rows.start or 0) + i for i in order]
            size = min(range(1, len(sums) + 1), key=lambda t: Fraction(sums[t - 1], t))
            groups.append(order[:size])
            near = [i for i in order if heights[i] < heights[order[0]] + scale]
            lowest.append(near if len(set(side.edges)) > 1 else near[:1])
        yield groups
        yield from ([[riser], [faller]] for riser in lowest[0] for faller in lowest[1])

    def _broken_lead(
        self, groups: list[list[int]], heights: list[int], edits: int, scale: int
    ) -> Inequality | None:
        sets, (up, down) = self.sets, map(len, groups)
        weights = dict.fromkeys(sorted(groups[0]), down // gcd(up, down))
        weights |= dict.fromkeys(sorted(groups[1]), up // gcd(up, down))
        totals = {sets.candidates[i]: sets.signs[i] * weight for i, weight in weights.items()}
        need = sets.aim.tie_cost(totals)[0]
        held = sum(weight * heights[i] for i, weight in weights.items())
        if held + edits * self._supply(weights) >= scale * need:
            return None
        return self._row(weights, need, Reason(tuple(totals.items())))

    def _supply(self, weights: dict[int, int]) -> int:
        """Return the most that one ballot's pooled rungs add, given one weight for each side."""
        rungs = {side.sign: iter(side.ladder) for side in self.sides}
        return sum(weight * next(rungs[self.sets.signs[i]]) for i, weight in weights.items())

    def _row(self, weights: dict[int, int], need: int, reason: Reason) -> Inequality:
        """Write that the weighted heights come to `need`."""
        key = tuple(weights.items())
        if key not in self._vectors:
            factors = np.array(list(weights.values()), self.gains.dtype)
            exact = factors @ self.gains[list(weights)]
            exact[0] = self._supply(weights)
            self._vectors[key] = Vector(exact)
        honest = sum(weight * self.sets.honest[i] for i, weight in weights.items())
        return Inequality(self._vectors[key], need - honest, reason)

    def _broken_deal(self, point: Point) -> Inequality | None:
        """The ballots hold only so many of the best rungs, and one of them is one of the next."""
        values = (point.whole.astype(object) * point.scale).tolist()
        for column, part in zip(point.basis.columns, point.parts, strict=True):
            values[column] = part
        rules = []
        for tiers in filter(None, self.tiers):
            rules += [(tier.columns, 0, tier.size, tier.places) for tier in tiers]
            for tier, wider in pairwise([*(t.columns for t in tiers), [0] * len(tiers[0].columns)]):
                pairs = zip(tier, wider, strict=True)
                rules += [(range(c, c + 1), cap, 1, range(0)) for c, cap in pairs]
        excess = [sum(values[c] for c in cs) - times * values[cap] for cs, cap, times, _ in rules]
        if max(excess, default=0) <= 0:
            return None
        columns, cap, times, places = rule = rules[excess.index(max(excess))]
        if rule not in self._vectors:
            exact = np.zeros_like(self._high)
            exact[columns], exact[cap] = -1, times
            self._vectors[rule] = Vector(exact)
        return Inequality(self._vectors[rule], 0, Reason(places=places))
