"""The cases of a search, and the work on those in which both sets are chosen."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from unseat.oracle.edits.aims import Seats
from unseat.oracle.edits.casting import Edit, cast, cast_itemised
from unseat.oracle.edits.heuristics.rounding import Walk, rounded, with_room
from unseat.oracle.edits.lp.leaves import Bound, Step, tighten
from unseat.oracle.edits.lp.relaxation import Limits, Relaxation
from unseat.oracle.edits.lp.simplex import Basis, Point
from unseat.oracle.edits.sets import Sets
from unseat.oracle.edits.tree.branching import fork, pin
from unseat.oracle.work import Work

PLAIN_VISITS = 3
"""How many cases are split on a single variable, before thin directions are sought."""
MANY_CLASSES = 500
"""Among more, an edit nearly always meets the bound, so rounding goes before splitting."""
MAX_ITEMISED = 60
"""The most candidates whose rungs get variables of their own."""


@dataclass(slots=True)
class Case:
    """A node of the tree. It is closed for fewer edits than its bound, and else by its halves."""

    seats: Seats
    bound: Bound
    depth: int = 0
    weighed: bool = False
    """Whether the bound includes the linear program of the candidates chosen so far."""
    siege: "Siege | None" = None
    limits: Limits = field(default_factory=Limits)
    basis: Basis | None = None
    split: Step | None = None
    halves: tuple["Case", ...] = ()

    def tree(self, edits: int) -> list[Step]:
        """List as much of the tree, root first, as it takes to refute `edits`."""
        steps, waiting = [], [self]
        while waiting:
            case = waiting.pop()
            closed = case.bound.edits > edits
            if (step := case.bound.leaf if closed else case.split) is None:
                raise RuntimeError(f"a case is open at {edits} edits")
            steps.append(step)
            waiting += () if closed else reversed(case.halves)
        return steps


class Siege:
    """Branch and bound on one choice of sets, with ever longer tries at rounding in between."""

    def __init__(self, sets: Sets, work: Work) -> None:
        self._sets, self._work = sets, work
        self._relaxation = Relaxation(sets)
        self.visits = self._effort = self._first_bound = self._due = 0

    def weigh(self, case: Case, most: int) -> Point | None:
        """Raise a case's bound, and return its fractional point if that is within `most` edits."""
        relaxation, basis = self._relaxation, case.basis
        if basis is None or basis.rows[0] != relaxation.start.rows[0]:
            basis = relaxation.start
        case.bound, point = tighten(relaxation, basis, case.limits, case.bound, most, self._work)
        case.basis, case.weighed = point and point.basis, True
        return point

    def edits(self, case: Case, point: Point, most: int) -> Iterator[Edit]:
        """Look near a point for edits of at most `most` ballots."""
        sets, relaxation = self._sets, self._relaxation
        self._first_bound = self._first_bound if self.visits else case.bound.edits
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
            yield from self._sought(point, case.bound.edits, most)
            self._effort += 1
            share = 0 if len(sets.counts) > MANY_CLASSES and self._effort < 5 else 4
            self._due = self._work.spent + share * (self._work.spent - start)

    def _sought(self, point: Point, least: int, most: int) -> Iterator[Edit]:
        edit = None
        for edit in Walk(self._sets, point, self._effort, self._work).edits(least, most):
            yield edit
        if not edit and not self._effort and (edit := with_room(self._sets, most, self._work)):
            yield edit
        if not edit or edit.size > least:
            yield from self._proposed(point, least)

    def _proposed(self, point: Point, edits: int) -> Iterator[Edit]:
        """Turn to CP-SAT where splitting is slow to find a deletion among many classes."""
        sets = self._sets
        if sets.matrix.casts or self._effort < 1 or len(sets.counts) < 40:
            return
        try:
            from unseat.oracle.edits.heuristics.cpsat_neighbourhood import propose
        except ImportError:
            return
        removed = propose(sets, point, edits, self._effort, self._work)
        if removed is not None and (edit := cast(sets, removed, self._work)):
            yield edit

    def split(self, case: Case, point: Point, most: int) -> list[Case]:
        """Return the cases that take this one's place, the likelier first, or none if stuck."""
        room = 2 * case.bound.edits - self._first_bound if self.visits > PLAIN_VISITS else None
        found = pin(self._relaxation, case.limits, point, case.depth, most)
        found = found or fork(self._relaxation, case.limits, point, case.depth, room, self._work)
        if found is None:  # the point is whole, and yet its pooled rungs could not be dealt
            if self._relaxation.itemised or len(self._sets.candidates) > MAX_ITEMISED:
                return []
            self._relaxation = Relaxation(self._sets, itemised=True)
            return [case]
        case.halves = tuple(replace(case, depth=case.depth + 1, limits=h) for h in found.halves)
        case.split, case.basis = found.step, None
        return [case.halves[found.likelier], case.halves[1 - found.likelier]]
