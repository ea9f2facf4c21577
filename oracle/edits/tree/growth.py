"""Growing one tree of cases, until each is closed or holds an edit.

The rivals' program bounds a case and says where to split it. Without that program, or where it
leaves a gap, the splits go on until both sides are chosen, and the exact solver takes over.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from math import floor
from typing import NamedTuple

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit, completed, greedy
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.rivals.program import RivalProgram, Solution
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position
from unseat.oracle.edits.tree.cases import Case
from unseat.oracle.edits.tree.choices import Choices
from unseat.oracle.edits.tree.crowding import Crowding
from unseat.oracle.work import Work

MAX_SPLITS = 400_000
"""Keeps a proof within the checker's limit."""
STALLED = 50
"""After so many splits on rivals one by one, a tree looks for a pigeonhole argument too."""
CROWD_STEPS = 40
"""The work of looking for one in a case."""


class Entry(NamedTuple):
    """An open case. Among equal bounds the deepest goes first, unless its sides have had a turn."""

    edits: int
    turn: int
    height: int
    serial: int
    case: Case


class Tree:
    """Refutes edits of at most `most` ballots, and hands any that it finds to `found`.

    Cases under the rivals' program go depth first, so that each starts from a near solution. Of
    the others the least bounded goes first. Whoever finds an edit lowers `most`.
    """

    def __init__(
        self,
        aim: Aim,
        work: Work,
        most: int,
        start: Bound,
        program: RivalProgram | None,
        found: Callable[[Edit | None], None],
    ) -> None:
        self._aim, self._work, self._program, self._found = aim, work, program, found
        self.most, self.choices = most, Choices(aim, most, work)
        self._crowding = Crowding(aim, most, work)
        self.root = Case(aim.named, start)
        self.choices.raise_by_pairs(self.root, aim.named)
        self.splits = self._steps = self._serial = 0
        self._stuck = most + 1
        """The least bound of a case that nothing can be done about."""
        self._stack: list[Case] = []
        self._queue: list[Entry] = []
        self._wait(self.root)

    @property
    def lower(self) -> int:
        """The tree proves that no fewer edits meet the aim."""
        return min(self._least_open, self._stuck)

    @property
    def active(self) -> bool:
        return self._least_open <= self.most and self.splits < MAX_SPLITS

    @property
    def _least_open(self) -> int:
        cases = [*self._stack, *(entry.case for entry in self._queue[:1])]
        return min([self.most + 1, *(case.bound.edits for case in cases)])

    def step(self) -> None:
        """Work on one case. If the deadline cuts that short, the case stays open."""
        queued = self._queue and self._queue[0].edits <= self.most
        from_queue = queued and (not self._stack or self._steps % 2)
        case = self._queue[0].case if from_queue else self._stack[-1]
        following = [case]
        if case.bound.edits <= self.most:
            following = self._grow_exactly(case, case.sides) if case.sides else self._grow(case)
        if from_queue:
            heappop(self._queue)
        else:
            self._stack.pop()
        if case.halves:
            self.splits += 1
        if not following:
            self._stuck = min(self._stuck, case.bound.edits)
        self._steps += 1
        for each in following[:: -1 if self._program and not case.sides else 1]:
            self._wait(each)

    def _wait(self, case: Case) -> None:
        if case.bound.edits > self.most:
            case.sides, case.position = None, Position()
        elif self._program and not case.sides:
            self._stack.append(case)
        else:
            self._serial += 1
            turn = case.sides.visits.bit_length() // 2 if case.sides else 0
            heappush(self._queue, Entry(case.bound.edits, turn, -case.depth, self._serial, case))

    def _grow(self, case: Case) -> list[Case]:
        """Raise a case's bound or split it. Return what takes its place: nothing if it is stuck."""
        choices, before, solution = self.choices, case.bound.edits, None
        candidate = choices.undecided(case)
        is_stalled = self._aim.matrix.casts and not self._program and self.splits >= STALLED
        if is_stalled and (following := self._grow_crowd(case)):
            return following
        if candidate is None and choices.pairs(case.seats) == 1:
            if sets := choices.sets(case.seats):
                self._found(greedy(sets, self.most, self._work))
            return [case] if before > self.most else []
        if self._program:
            solution = self._solve(case, self._program)
        elif not case.weighed:
            choices.weigh(case, self.most)
        if case.bound.edits > self.most or (case.bound.edits > before and not solution):
            return [case]
        if self._program and solution and (halves := self._split(case, self._program, solution)):
            return halves
        if candidate is not None:
            choices.split(case, candidate)
            return list(case.halves[:: -1 if solution and solution.seats[candidate] > 0.5 else 1])
        if sets := choices.sets(case.seats):
            case.sides = FixedSides(sets, self._work)
        return [case] if case.sides else []

    def _grow_crowd(self, case: Case) -> list[Case]:
        """Where a pigeonhole argument is sure to close a case, split only as that needs."""
        if self._crowding.most != self.most:
            self._crowding = Crowding(self._aim, self.most, self._work)
        known, chosen = self.choices.known(case.seats), self.choices.chosen(case.seats)
        self._work.spend(CROWD_STEPS)
        if not self.most or not (crowd := self._crowding.crowd(known, chosen)):
            return []
        if leaf := self._crowding.close(case, crowd, chosen):
            return [leaf]
        for candidate in self._aim.members(crowd.needy & ~known.seated & ~known.unseated)[:1]:
            self.choices.split(case, candidate)
        return list(case.halves)

    def _solve(self, case: Case, program: RivalProgram) -> Solution | None:
        """Bound a case by the rivals' program, and round its solution."""
        most = self.most
        case.bound, solution = program.weigh(case.seats, case.limits, case.bound, most, case.push)
        if solution and (removed := solution.rounded(self._aim.matrix.dtype)).sum() <= most:
            self._found(completed(self._aim, removed, self._work))
        return solution

    def _split(self, case: Case, program: RivalProgram, solution: Solution) -> list[Case]:
        """Split on a fractional variable, if one is worth it. The likelier half comes first."""
        if not (pushes := program.pushes(solution)):
            return []
        variable, kinds = pushes[0].variable, len(solution.edited)
        if variable < kinds:
            case.split_on_kind(variable, floor(solution.edited[variable]))
        else:
            self.choices.split(case, variable - kinds)
        low, high = case.halves
        low.push, high.push = pushes
        return [high, low] if high.push.distance < 0.5 else [low, high]

    def _grow_exactly(self, case: Case, sides: FixedSides) -> list[Case]:
        least, limits = case.bound.edits, case.position.limits
        case.bound, point = sides.weigh(case.position, case.bound, self.most)
        case.position = Position(limits, point and point.basis)
        if case.bound.edits > least:
            self.choices.remember(case.bound)
            return [case]
        if point is None:
            return []
        for edit in sides.edits(point, least, self.most):
            self._found(edit)
        if least > self.most:
            return [case]
        fork = sides.split(limits, point, case.depth, least, self.most)
        if fork is None:
            return [case] if sides.itemise() else []
        case.split_exactly(fork.step, [Position(half, point.basis) for half in fork.halves])
        return [case.halves[fork.likelier], case.halves[1 - fork.likelier]]
