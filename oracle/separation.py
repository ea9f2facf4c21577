"""Deciding whether one set of candidates can be put ahead of another."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from unseat.election.ballots import Ballot
from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.boundary import Boundary
from unseat.oracle.climb import Climb
from unseat.oracle.lift import Deal
from unseat.oracle.refuting.reasons import refutation


class Separation:
    """The first `rising` and `falling` candidates of a boundary. Work on it is cumulative."""

    def __init__(self, boundary: Boundary, rising: int, falling: int) -> None:
        self._boundary = boundary
        self._rising, self._falling = boundary.up.targets(rising), boundary.down.targets(falling)
        self._up, self._down = Climb(boundary.up.lift(rising)), Climb(boundary.down.lift(falling))
        self._effort = 0

    @property
    def feasible(self) -> bool | None:
        """True with ballots, False with a refutation, or None so far."""
        if self._up.low + self._down.low >= 1:
            return True
        return False if self._up.high + self._down.high < 1 else None

    def push(self, effort: int, deadline: Deadline) -> bool | None:
        """Work at each effort up to `effort` that has not been tried."""
        while self.feasible is None and self._effort <= effort:
            self._work(deadline)
            self._effort += 1
        return self.feasible

    def _work(self, deadline: Deadline) -> None:
        """Let each side try the middle of the floors that would tell something, until stuck.

        Once one side has risen, the other first tries the floor that would end the matter. After
        a refutation the ballots in hand are often the best, so one more is tried next.
        """
        stuck: dict[Climb, int] = {}
        risen, moved = None, True
        while moved:
            moved = False
            for side, other in ((self._up, self._down), (self._down, self._up)):
                if self.feasible is not None:
                    return
                least, enough = max(side.low + 1, 1 - other.high), min(side.high, 1 - other.low)
                middle = (least + enough + 1) // 2
                floor = enough if risen is other and side not in stuck else middle
                if least > enough or floor >= stuck.get(side, floor + 1):
                    continue
                if not side.attempt(floor, self._effort, deadline):
                    stuck[side] = least if floor == middle else floor
                    moved |= floor > middle
                    continue
                risen, moved = side if side.low >= floor else None, True
                if self.feasible is None and side.low < least <= side.high < floor:
                    side.attempt(least, self._effort, deadline)

    def ballots(self) -> tuple[Ballot, ...]:
        """Pair each bloc's tops with its bottoms, largest groups first."""
        ballots = []
        for ladder, bloc in enumerate(self._boundary.blocs):
            tops = _orders(self._up.deal, ladder, self._rising)
            if self._boundary.stops_early:
                ballots += [Ballot(voters, top, (), bloc, truncated=True) for top, voters in tops]
                continue
            bottoms = _orders(self._down.deal, ladder, self._falling)
            spare = 0
            for top, voters in tops:
                while voters:
                    if not spare:
                        bottom, spare = next(bottoms)
                    count = min(voters, spare)
                    ballots.append(Ballot(count, top, bottom[::-1], bloc))
                    voters, spare = voters - count, spare - count
        return tuple(sorted(ballots, key=lambda ballot: (ballot.bloc, -ballot.count)))

    def refutation(self) -> dict[str, Any]:
        return refutation(len(self._rising), self._up.reason, self._down.reason)


def _orders(deal: Deal, ladder: int, targets: IntArray) -> Iterator[tuple[tuple[int, ...], int]]:
    voters: Counter[tuple[int, ...]] = Counter()
    for block in deal:
        if block.ladder == ladder:
            voters[tuple(targets[block.order].tolist())] += block.size
    return iter(voters.most_common())
