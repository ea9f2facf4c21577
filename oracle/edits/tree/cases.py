"""The tree of cases, which is a proof at any time."""

from dataclasses import dataclass, field

from unseat.oracle.edits.aims import Seats
from unseat.oracle.edits.lp.leaves import Bound, Step
from unseat.oracle.edits.rivals.proof import KindLimit
from unseat.oracle.edits.rivals.pseudo_costs import Push
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position


@dataclass(slots=True)
class Case:
    """A node of the tree. It is closed for fewer edits than its bound, and else by its halves."""

    seats: Seats
    bound: Bound
    depth: int = 0
    limits: tuple[KindLimit, ...] = ()
    push: Push | None = None
    """How the split above it moved the rivals' program."""
    weighed: bool = False
    """Whether the bound includes the exact program of the candidates chosen so far."""
    sides: FixedSides | None = None
    """The exact solver, once that has taken over. The case then has a `position` in its tree."""
    position: Position = field(default_factory=Position)
    split: Step | None = None
    halves: tuple["Case", ...] = ()

    def split_on_seat(self, candidate: int, bit: int) -> None:
        """Let a candidate, whose bit of a mask is `bit`, end unseated and then seated."""
        seated, unseated = self.seats
        both = Seats(seated, unseated | 1 << bit), Seats(seated | 1 << bit, unseated)
        self.split = {"step": "seat", "candidate": candidate}
        self.halves = tuple(Case(seats, self.bound, self.depth + 1, self.limits) for seats in both)

    def split_on_kind(self, kind: int, at_most: int) -> None:
        depth = self.depth
        both = KindLimit(kind, at_most, False, depth), KindLimit(kind, at_most + 1, True, depth)
        self.split = {"step": "count", "removed": [[kind, 1]], "at_most": at_most}
        self.halves = tuple(
            Case(self.seats, self.bound, depth + 1, (*self.limits, limit)) for limit in both
        )

    def split_in_two(self, step: Step) -> tuple["Case", ...]:
        """Make a split whose halves the caller is about to close."""
        self.split = step
        self.halves = tuple(Case(self.seats, self.bound, self.depth + 1) for _ in range(2))
        return self.halves

    def split_exactly(self, step: Step, positions: list[Position]) -> None:
        self.split, self.position = step, Position()
        self.halves = tuple(
            Case(self.seats, self.bound, self.depth + 1, sides=self.sides, position=position)
            for position in positions
        )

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
