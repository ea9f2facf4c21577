"""What the heuristics share: their guard, and keeping the ballots that recount best."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from unseat.election.ballots import Ballot, recount
from unseat.election.instance import Instance
from unseat.election.result import Refusal, Result
from unseat.election.worth import HonestPack

MAX_CANDIDATES = 100_000


def require_supported(instance: Instance, work: int, limit: int, measure: str) -> None:
    """Refuse a mixed coalition, or `work` above `limit`. `measure` says what the work counts."""
    if instance.coalition:
        raise Refusal("unsupported", "the heuristics need a coalition whose members are all alike")
    if instance.x > MAX_CANDIDATES:
        raise Refusal("too-large", f"the heuristics take at most {MAX_CANDIDATES:,} candidates")
    if work > limit:
        raise Refusal("too-large", f"{measure} is above {limit:,}")


class Attempts:
    """The best ballots so far. A heuristic proves no upper bound."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ballots: tuple[Ballot, ...] | None = None
        self._removed: tuple[HonestPack, ...] | None = None
        self._timeout = ""
        self.seats = 0

    def add(
        self, ballots: tuple[Ballot, ...], removed: tuple[HonestPack, ...] | None = None
    ) -> None:
        seats = recount(self._instance, ballots, removed)
        if self._ballots is None or seats > self.seats:
            self._ballots, self._removed, self.seats = ballots, removed, seats

    @contextmanager
    def until_timeout(self) -> Iterator[None]:
        """End the block quietly when time runs out, provided that there are ballots to show."""
        try:
            yield
        except Refusal as refusal:
            if refusal.status != "timeout" or self._ballots is None:
                raise
            self._timeout = str(refusal)

    def result(self) -> Result:
        found = Result(self.seats, self._instance.max_level, self._ballots, removed=self._removed)
        return replace(found, status="timeout", detail=self._timeout) if self._timeout else found
