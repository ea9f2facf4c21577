"""Time limits."""

import time

from unseat.election.progress import current_watch
from unseat.election.result import Refusal

TIME_LIMIT = 30.0
"""The seconds that a solver gets, unless the user says otherwise."""
INTERRUPTED = "it was interrupted"


class Deadline:
    """The moment at which a solver must stop, and return what it has proven."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._end = time.monotonic() + seconds
        self._watch = current_watch()

    @classmethod
    def follow_up(cls, seconds: float) -> "Deadline":
        """For a question after a command's main one. It leaves half the time for the next."""
        watch = current_watch()
        return cls(min(seconds, max(watch.end - time.monotonic(), 0) / 2) if watch else seconds)

    @property
    def interrupted(self) -> bool:
        return self._watch is not None and self._watch.stopped

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(self._end - time.monotonic(), 0.0)

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self._end or self.interrupted

    def check(self) -> None:
        """Give up with the status `timeout` once time has run out."""
        if self.expired:
            late = f"no answer within {self.seconds:g} s"
            raise Refusal("timeout", INTERRUPTED if self.interrupted else late)

    def report(self, subject: str, lower: int, upper: int | None) -> None:
        """Tell whoever is watching that `subject` is now known to lie in this interval."""
        if self._watch:
            self._watch.tell(subject, lower, upper)

    def announce(self, stage: str) -> None:
        if self._watch:
            self._watch.stage = stage
