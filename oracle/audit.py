"""What an audit finds: every seat's margin and every level's, under each action."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

from unseat.election.alternatives import Alternative
from unseat.election.by_candidate import ByCandidate
from unseat.election.instance import ACTIONS, Action, Instance
from unseat.election.result import Margin


def audited_actions(instance: Instance) -> tuple[Action, ...]:
    """Under the rule `sum`, ballots can only be deleted."""
    return ACTIONS if instance.worth.by_place else ("delete",)


def headline_action(instance: Instance) -> Action:
    return "change" if "change" in audited_actions(instance) else "delete"


def ends(margin: Margin) -> tuple[float, float]:
    """Return the bounds as numbers that compare. What is impossible, or not found, is infinite."""
    return (
        inf if margin.lower is None else margin.lower,
        inf if margin.upper is None else margin.upper,
    )


@dataclass(frozen=True)
class Audit:
    instance: Instance
    """It holds the honest ballots."""
    seats: ByCandidate[Mapping[Action, Margin]]
    """For each audited candidate, best first: the fewest ballots that cost or win it a seat."""
    levels: Mapping[Action, Sequence[Margin]]
    alternatives: Sequence[Alternative]
    tie: Margin
    """The fewest ballots, under the headline's action, that bring an outsider level with a winner.

    That is the margin of level 1 when final ties go to the outsider.
    """
    time_left: bool = False
    """Whether the search stopped before its time limit."""

    @property
    def truncate(self) -> bool:
        return self.instance.truncate

    @cached_property
    def winners(self) -> list[int]:
        return self.instance.standings()[: self.instance.k]

    @property
    def actions(self) -> tuple[Action, ...]:
        return audited_actions(self.instance)

    @property
    def headline_action(self) -> Action:
        return headline_action(self.instance)

    @property
    def first_level(self) -> Margin:
        """The headline's margin for bringing in any outsider. No seat's own margin is lower."""
        return self.levels[self.headline_action][0]

    @property
    def winners_margins(self) -> dict[int, Margin]:
        """The headline's margin for each audited winner, best first."""
        return {c: self.seats[c][self.headline_action] for c in self.winners if c in self.seats}

    @property
    def closest(self) -> int:
        """The winner whose seat falls to the fewest ballots found. Of equals, the weakest."""
        margins = self.winners_margins
        return min(reversed(margins), key=lambda c: ends(margins[c])[1])

    @property
    def closest_is_proven(self) -> bool:
        """Whether no winner's seat, audited or not, can fall to fewer ballots than were found."""
        margins, floor = self.winners_margins, ends(self.first_level)[0]
        lowest = min(ends(margins[c])[0] if c in margins else floor for c in self.winners)
        return max(lowest, floor) >= ends(margins[self.closest])[1]

    def margins(self, action: Action) -> list[Margin]:
        return [*(margins[action] for margins in self.seats.values()), *self.levels[action]]
