"""Branch and bound in exact integers, for a case in which both sides are chosen."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from unseat.oracle.edits.casting import Edit, cast, cast_itemised
from unseat.oracle.edits.heuristics.rounding import Walk, rounded
from unseat.oracle.edits.lp.leaves import Bound, tighten
from unseat.oracle.edits.lp.relaxation import Limits, Relaxation
from unseat.oracle.edits.lp.simplex import Basis, Point
from unseat.oracle.edits.sets import Sets
from unseat.oracle.edits.tree.branching import Fork, fork, pin
from unseat.oracle.work import Work

PLAIN_VISITS = 3
"""How many cases are split on a single variable, before sums of them are tried."""
MANY_CLASSES = 500
"""Among more, an edit nearly always meets the bound, so rounding goes before splitting."""
MAX_ITEMISED = 60
"""The most candidates whose rungs get variables of their own."""


class Position(NamedTuple):
    """What the splits below a choice of sides assume, and a basis to start from."""

    limits: Limits = Limits()
    basis: Basis | None = None


class FixedSides:
    """Branch and bound on one choice of sets, with ever longer tries at rounding in between."""

    def __init__(self, sets: Sets, work: Work) -> None:
        self._sets, self._work = sets, work
        self._relaxation = Relaxation(sets)
        self.visits = self._effort = self._first_bound = self._due = 0

    def weigh(self, position: Position, bound: Bound, most: int) -> tuple[Bound, Point | None]:
        """Raise a case's bound, and give its fractional point if that is within `most` edits."""
        relaxation, basis = self._relaxation, position.basis
        if basis is None or basis.rows[0] != relaxation.start.rows[0]:
            basis = relaxation.start
        return tighten(relaxation, basis, position.limits, bound, most, self._work)

    def edits(self, point: Point, least: int, most: int) -> Iterator[Edit]:
        """Look near a point for edits of `least` to `most` ballots."""
        sets, relaxation = self._sets, self._relaxation
        self._first_bound = self._first_bound if self.visits else least
        self.visits += 1
        if relaxation.itemised:
            if point.scale == 1:
                values = point.whole.copy()
                values[list(point.basis.columns)] = point.parts
                yield cast_itemised(relaxation, values, self._work)
                return
        elif edit := cast(sets, rounded(sets, point), self._work):
            yield edit
            return
        if self._work.spent >= self._due and self.visits > 3 * self._effort:
            start = self._work.spent
            edit = None
            for edit in Walk(sets, point, self._effort, self._work).edits(least, most):
                yield edit
            if edit is None or edit.size > least:
                yield from self._proposed(point, least)
            self._effort += 1
            share = 0 if len(sets.counts) > MANY_CLASSES and self._effort < 5 else 4
            self._due = self._work.spent + share * (self._work.spent - start)

    def _proposed(self, point: Point, edits: int) -> Iterator[Edit]:
        """Turn to CP-SAT, which is slow to load, once swaps have twice failed to meet the bound."""
        sets = self._sets
        if sets.matrix.casts or self._effort < 2 or len(sets.counts) <= MANY_CLASSES:
            return
        with suppress(ImportError):
            from unseat.oracle.edits.heuristics.near_optimum import proposed

            removed = proposed(sets, point, edits, self._effort - 1, self._work)
            if removed is not None and (edit := cast(sets, removed, self._work)):
                yield edit

    def split(self, limits: Limits, point: Point, depth: int, least: int, most: int) -> Fork | None:
        """Return None where the point is whole, and yet its pooled rungs could not be dealt."""
        room = 2 * least - self._first_bound if self.visits > PLAIN_VISITS else None
        found = pin(self._relaxation, limits, point, depth, most)
        return found or fork(self._relaxation, limits, point, depth, room, self._work)

    def itemise(self) -> bool:
        """Give each rung its own variables from now on, and say whether that is new."""
        if self._relaxation.itemised or len(self._sets.candidates) > MAX_ITEMISED:
            return False
        self._relaxation = Relaxation(self._sets, itemised=True)
        return True
