"""The fewest edits that meet one aim: a tree of cases, of which the least bounded grows first.

The rivals' program bounds a case and says where to split it. Where it leaves a gap, or does not
suit the election, the splits go on until both sides are chosen, and the exact solver takes over.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from math import floor
from typing import Any, NamedTuple

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit, completed, greedy
from unseat.oracle.edits.heuristics.tabu_search import TabuSearch
from unseat.oracle.edits.lp.leaves import MISCOUNT, Bound
from unseat.oracle.edits.rivals.program import RivalProgram, Solution, suits
from unseat.oracle.edits.rivals.proof import with_rows_listed
from unseat.oracle.edits.tree import all_deletions
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position
from unseat.oracle.edits.tree.cases import Case
from unseat.oracle.edits.tree.choices import Choices
from unseat.oracle.work import Work

MAX_SPLITS = 400_000
"""Keeps a proof within the checker's limit."""
FIRST_DETOUR = 20_000
"""The work after which other methods than the tree get a share."""
YOUNG = 100
"""A tree of fewer splits starts again when a better edit is found, since its rows then tighten."""


class Entry(NamedTuple):
    """An open case. Among equal bounds the deepest goes first, unless its sides have had a turn."""

    edits: int
    turn: int
    height: int
    serial: int
    case: Case


class Search:
    """Tells `found` of each better edit. With `edits`, it only decides if that many suffice."""

    def __init__(
        self, aim: Aim, work: Work, found: Callable[[Edit], None], edits: int | None = None
    ) -> None:
        self.aim, self.work, self._found = aim, work, found
        self.best: Edit | None = None
        self.limit = 1 + (aim.matrix.voters if edits is None else edits)
        """Only fewer edits than this are of interest."""
        reach = aim.fewest_in_reach()
        self._floor = Bound(reach, MISCOUNT) if reach > (edits or 0) else Bound(edits or 0, None)
        self._program = RivalProgram(aim, work) if aim.level != 1 and suits(aim) else None
        self._openings = [self._guess, self._scout]
        if self._program:
            self._openings = [self._guess] if edits is None else []
        self._earlier = 0, Case(aim.named, self._floor)
        """The best bound that an abandoned tree has proven, and its root."""
        self._choices, self._serial = Choices(aim, self.limit - 1, work), 0
        self._tabu: TabuSearch | None = None
        self._next_detour, self._failures = FIRST_DETOUR, 0
        self._listed_all = False
        self._plant()

    def _plant(self) -> None:
        self._choices.narrow(self.limit - 1)
        self._root = Case(self.aim.named, self._floor)
        self._stuck = self.limit
        """The least bound of a case that nothing can be done about."""
        self._choices.raise_by_pairs(self._root, self.aim.named)
        self._next: Case | None = self._root
        """An open case that goes before those in the queue."""
        self._queue: list[Entry] = []
        self._splits = 0

    @property
    def lower(self) -> int:
        return self.limit if self._listed_all else max(self._proven, self._earlier[0])

    @property
    def _proven(self) -> int:
        return min(self._least_open, self._stuck)

    @property
    def _least_open(self) -> int:
        waiting = self._queue[0].edits if self._queue else self.limit
        return min(waiting, self._next.bound.edits if self._next else self.limit, self.limit)

    @property
    def active(self) -> bool:
        return max(self.lower, self._least_open) < self.limit and self._splits < MAX_SPLITS

    def offer(self, edit: Edit) -> None:
        if edit.size < self.limit and self.aim.is_met(edit.totals):
            self.best, self.limit = edit, edit.size

    def refutation(self) -> dict[str, Any]:
        """List the part of the tree that refutes `lower` − 1 edits."""
        edits = self.lower - 1
        root = self._root if self._proven > edits else self._earlier[1]
        steps = all_deletions.tree(self.aim.matrix, edits) if self._listed_all else root.tree(edits)
        level = {"level": self.aim.level} if self.aim.level else {}
        return level | with_rows_listed(steps)

    def step(self) -> None:
        """Do one piece of work. If the deadline cuts it short, all that is proven still stands."""
        self.work.spend(40)
        young = self._splits < (YOUNG if self._program else 1)
        if young and self.limit <= self._choices.most:
            if self._proven > self._earlier[0]:
                self._earlier = self._proven, self._root
            self._plant()
        elif self._openings:
            self._openings[0]()
            del self._openings[0]
        elif self.work.spent >= self._next_detour:
            self._detour()
        else:
            self._take_case()

    def _detour(self) -> None:
        """Go through all deletions if that is less work than the tree has had. Else try some.

        The more often that fails, the longer the tree is left to work.
        """
        matrix, start, most = self.aim.matrix, self.work.spent, self.limit - 1
        cost, edit = all_deletions.cost(matrix, most), None
        if cost is not None and cost <= 2 * start:
            self._keep(all_deletions.fewest(self.aim, most, self.work))
            self._listed_all = True
        elif self._program and not matrix.casts:
            self._tabu = self._tabu or TabuSearch(self.aim, self.work)
            self._keep(edit := self._tabu.run(most))
        self._failures = 0 if edit else min(self._failures + 1, 20)
        pause = self._failures * max(self.work.spent - start, FIRST_DETOUR) // 2
        self._next_detour = self.work.spent + pause

    def _take_case(self) -> None:
        """Under the rivals' program, go straight on to the likelier half, where edits are found."""
        if self._next is None or self._next.bound.edits >= self.limit:
            self._next = heappop(self._queue).case
        case = self._next
        following = self._grow_exactly(case, case.sides) if case.sides else self._grow(case)
        if case.halves:
            self._splits += 1
        if not following:
            self._stuck = min(self._stuck, case.bound.edits)
        if case.bound.edits >= self.limit:
            case.sides, case.position = None, Position()
        following = [each for each in following if each.bound.edits < self.limit]
        dives = following and self._program and not case.sides
        self._next = following.pop(0) if dives else None
        for each in following:
            self._serial += 1
            turn = each.sides.visits.bit_length() // 2 if each.sides else 0
            heappush(self._queue, Entry(each.bound.edits, turn, -each.depth, self._serial, each))

    def _keep(self, edit: Edit | None) -> None:
        if edit and edit.size < self.limit:
            if not self.aim.is_met(edit.totals):
                raise RuntimeError("an edit that should meet its aim does not recount")
            self.offer(edit)
            self._found(edit)

    def _guess(self) -> None:
        """Edit greedily for the likeliest sides. The better that edit, the sooner cases end."""
        if sets := self._choices.sets(self.aim.likeliest()):
            self._keep(greedy(sets, self.limit - 1, self.work))

    def _scout(self) -> None:
        """Solve the exact program of the likeliest sides, and round it."""
        likeliest, most = self.aim.likeliest(), self.limit - 1
        if self._choices.pairs(likeliest) > 1 and (sets := self._choices.sets(likeliest)):
            sides = FixedSides(sets, self.work)
            bound, point = sides.weigh(Position(), self._floor, most)
            self._choices.remember(bound)
            for edit in sides.edits(point, bound.edits, most) if point else ():
                self._keep(edit)

    def _grow(self, case: Case) -> list[Case]:
        """Raise a case's bound or split it. Return what takes its place: nothing if it is stuck."""
        choices, before, solution = self._choices, case.bound.edits, None
        candidate = choices.undecided(case)
        if candidate is None and choices.pairs(case.seats) == 1:
            if sets := choices.sets(case.seats):
                self._keep(greedy(sets, self.limit - 1, self.work))
            return [case] if before >= self.limit else []
        if self._program:
            solution = self._solve(case, self._program)
        elif not case.weighed:
            choices.weigh(case, self.limit - 1)
        if case.bound.edits >= self.limit or (case.bound.edits > before and not solution):
            return [case]
        if self._program and solution and (halves := self._split(case, self._program, solution)):
            return halves
        if candidate is not None:
            choices.split(case, candidate)
            return list(case.halves[:: -1 if solution and solution.seats[candidate] > 0.5 else 1])
        if sets := choices.sets(case.seats):
            case.sides = FixedSides(sets, self.work)
        return [case] if case.sides else []

    def _solve(self, case: Case, program: RivalProgram) -> Solution | None:
        """Bound a case by the rivals' program, and round its solution."""
        most = self.limit - 1
        case.bound, solution = program.weigh(case.seats, case.limits, case.bound, most, case.push)
        if solution and (removed := solution.rounded(self.aim.matrix.dtype)).sum() <= most:
            self._keep(completed(self.aim, removed, self.work))
        return solution

    def _split(self, case: Case, program: RivalProgram, solution: Solution) -> list[Case]:
        """Split on a fractional variable, if one is worth it. The likelier half comes first."""
        if not (pushes := program.pushes(solution)):
            return []
        variable, kinds = pushes[0].variable, len(solution.edited)
        if variable < kinds:
            case.split_on_kind(variable, floor(solution.edited[variable]))
        else:
            self._choices.split(case, variable - kinds)
        low, high = case.halves
        low.push, high.push = pushes
        return [high, low] if high.push.distance < 0.5 else [low, high]

    def _grow_exactly(self, case: Case, sides: FixedSides) -> list[Case]:
        least, limits = case.bound.edits, case.position.limits
        case.bound, point = sides.weigh(case.position, case.bound, self.limit - 1)
        case.position = Position(limits, point and point.basis)
        if case.bound.edits > least:
            self._choices.remember(case.bound)
            return [case]
        if point is None:
            return []
        for edit in sides.edits(point, least, self.limit - 1):
            self._keep(edit)
        if least >= self.limit:
            return [case]
        fork = sides.split(limits, point, case.depth, least, self.limit - 1)
        if fork is None:
            return [case] if sides.itemise() else []
        case.split_exactly(fork.step, [Position(half, point.basis) for half in fork.halves])
        return [case.halves[fork.likelier], case.halves[1 - fork.likelier]]
