"""Counting work, so that nothing but the deadline depends on the clock."""

import sys

from unseat.election.deadline import Deadline

STEPS_PER_SECOND = 1_000_000


class OutOfWork(Exception):
    """A task needs more steps than are left of its allowance."""


class Work:
    """Steps of about a microsecond each. Without a deadline, not even Ctrl-C stops them."""

    def __init__(self, deadline: Deadline | None, allowance: int = sys.maxsize) -> None:
        self.deadline = deadline or Deadline(float("inf"))
        self._has_deadline = deadline is not None
        self._allowance = allowance
        self.spent = 0

    @property
    def left(self) -> int:
        return self._allowance - self.spent

    def expect(self, steps: int) -> None:
        """Give up at once on a task that will take more than is left."""
        if steps > self.left:
            raise OutOfWork

    def spend(self, steps: int) -> None:
        """Count some steps, or raise the deadline's refusal if it has passed."""
        if self._has_deadline:
            self.deadline.check()
        self.expect(steps)
        self.spent += steps
