"""Counting work, so that nothing but the deadline depends on the clock."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from unseat.election.deadline import Deadline

STEPS_PER_SECOND = 1_000_000


class OutOfWork(Exception):
    """A task needs more steps than are left of its allowance."""


class Work:
    """Steps of about a microsecond each.

    The first `grace` steps go on past the deadline. With no deadline, not even Ctrl-C stops any.
    """

    def __init__(
        self, deadline: Deadline | None, allowance: int = sys.maxsize, grace: int = 0
    ) -> None:
        self._deadline, self._grace = deadline, grace
        self._allowance = allowance
        self.spent = 0

    @property
    def deadline(self) -> Deadline:
        """The deadline that holds now, for work that is not counted in steps."""
        if self._deadline is None or self.spent < self._grace:
            return Deadline(inf)
        return self._deadline

    @property
    def left(self) -> int:
        return self._allowance - self.spent

    @contextmanager
    def at_most(self, steps: int) -> Iterator[None]:
        """Raise `OutOfWork` inside this block, in place of spending more than `steps`."""
        usual, self._allowance = self._allowance, min(self._allowance, self.spent + steps)
        try:
            yield
        finally:
            self._allowance = usual

    def expect(self, steps: int) -> None:
        """Give up at once on a task that will take more than is left."""
        if steps > self.left:
            raise OutOfWork

    def spend(self, steps: int) -> None:
        """Count some steps, or raise the deadline's refusal if it has passed."""
        if self._deadline is not None and self.spent >= self._grace:
            self._deadline.check()
        self.expect(steps)
        self.spent += steps
