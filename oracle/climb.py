"""Closing in on one side's true lift, with ballots from below and refutations from above."""

from typing import Any

from unseat.election.deadline import Deadline
from unseat.oracle.building.builders import BUILDERS
from unseat.oracle.building.counts import split_into_ballots
from unseat.oracle.building.dealing import deal_alike
from unseat.oracle.lift import Deal, Lift
from unseat.oracle.refuting import decide
from unseat.oracle.refuting.reasons import Reason, prefix_reason

REFUTING = 1
"""The first effort at which a floor can be refuted."""
BISECTING = 2
"""The first effort at which `tighten` tries floors below the ceiling."""


class Climb:
    """`deal` lifts the floor to `low`, and nothing lifts it above `high`."""

    def __init__(self, lift: Lift) -> None:
        self.lift = lift
        self.deal = deal_alike(lift)
        self.low = lift.floor(self.deal)
        self.high = lift.ceiling()
        self._proof: dict[str, Any] | None = None
        """Why `high` holds, once that is more than the closed form."""
        if lift.ballots == 1 and self.low < self.high:
            self.high, self._proof = self.low, {"method": "matching"}

    @property
    def reason(self) -> Reason:
        return Reason(self.high, self._proof) if self._proof else prefix_reason(self.lift)

    def attempt(self, floor: int, effort: int, deadline: Deadline) -> bool:
        """Try to reach or refute `floor`, and say whether that happened.

        Each further unit of effort gives every method three times the work.
        """
        return (
            self._build(floor, effort, deadline, quick=True)
            or (effort >= REFUTING and self._refute(floor, effort - REFUTING, deadline))
            or self._build(floor, effort, deadline, quick=False)
        )

    def tighten(self, effort: int, deadline: Deadline) -> None:
        """Try the ceiling, which is usually right, and then bisect for as long as that works."""
        self.attempt(self.high, effort, deadline)
        while effort >= BISECTING and self.low < self.high:
            if not self.attempt((self.low + self.high + 1) // 2, effort, deadline):
                return

    def _build(self, floor: int, effort: int, deadline: Deadline, quick: bool) -> bool:
        for builder in BUILDERS:
            if builder.quick != quick or effort not in builder.efforts:
                continue
            needs, own_effort = self.lift.needs(floor), effort - builder.efforts.start
            try:
                deal = builder.build(self.lift, needs, own_effort, deadline)
            except ImportError:  # its library is missing or broken, and the others can do without
                continue
            if deal is not None:
                self._offer(deal)
            if not self.low < floor <= self.high:
                return True
        return False

    def _refute(self, floor: int, effort: int, deadline: Deadline) -> bool:
        found = decide(self.lift, floor, effort, deadline)
        if isinstance(found, Reason):
            self.high, self._proof = found
        elif found is not None:
            self._offer(split_into_ballots(self.lift, found, deadline))
        return found is not None

    def _offer(self, deal: Deal) -> None:
        floor = self.lift.floor(deal)
        if floor > self.high:
            raise RuntimeError(f"ballots reach {floor}, against {self.reason}")
        if floor > self.low:
            self.low, self.deal = floor, deal
