"""What an election is read for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.numbers import Exact
from unseat.election.rules import Rule
from unseat.election.tally import Ties, Unranked
from unseat.election.worth import worth_under


class Count(NamedTuple):
    totals: Sequence[Exact]
    low_wins: bool = False
    is_stand_in: bool = False
    """Whether it is by Borda, for want of the caller's rule."""

    def merits(self) -> Sequence[Exact]:
        """Return the totals, turned so that more is better."""
        return [-total for total in self.totals] if self.low_wins else self.totals


@dataclass(frozen=True)
class Purpose:
    """How the caller is going to count. A table's previews and checks count in the same way."""

    rule: Rule | None = None
    ties: Ties | None = None
    unranked: Unranked | None = None

    @property
    def sums(self) -> bool:
        return not worth_under(self.rule).by_place

    def count(self, election: Election) -> Count:
        if election.orders is None:
            return Count(election.tally())
        with suppress(InputError):  # a missing or faulty rule is reported with the question
            low_wins = worth_under(self.rule).lowest_wins(election.marks)
            return Count(election.tally(self.rule, self.ties, self.unranked), low_wins)
        return Count(election.tally("borda"), is_stand_in=True)
