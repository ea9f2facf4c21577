"""Closing in on both ends of each range, with ballots from inside and refutations from outside."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from unseat.election.ballots import final_scores
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.places import places_of
from unseat.election.result import Refusal
from unseat.oracle.places.trials import (
    EditTrials,
    Witness,
    guess_deleting,
    reach_by_pairs,
    try_adding,
)

MOST_EFFORT = 30
"""An end that is still open after so many rounds is one that the solvers have given up on."""


@dataclass
class RangeEnd:
    """`witness` takes a candidate to the place `reached`, and nothing takes it past `limit`."""

    candidate: int
    direction: int
    """−1 towards the best place, and 1 towards the worst."""
    reached: int
    witness: Witness
    limit: int
    refutation: dict[str, Any] | None = None

    @property
    def open_places(self) -> range:
        """Those that are neither reached nor refuted, the nearest first."""
        return range(self.reached + self.direction, self.limit + self.direction, self.direction)

    def gets_to(self, place: int) -> bool:
        return (self.reached - place) * self.direction >= 0

    def question(self, instance: Instance, place: int) -> tuple[Instance, Goal]:
        """Ask whether the candidate can be taken to `place`, or further."""
        named, nobody = frozenset([self.candidate]), frozenset[int]()
        if self.direction < 0:
            return replace(instance, k=place, tie_break="favour"), Goal(named, nobody)
        return replace(instance, k=place - 1, tie_break="against"), Goal(nobody, named)


class RangeSearch:
    """Ballots that are found for one candidate are counted for all who are `wanted`."""

    def __init__(
        self, instance: Instance, deadline: Deadline, wanted: Sequence[int] | None = None
    ) -> None:
        self.instance, self._deadline, self._edits = instance, deadline, EditTrials()
        self.wanted = instance.standings() if wanted is None else wanted
        self.places = places_of(instance.scores)
        honest = Witness((), None if instance.action == "add" else ())
        self.best = [RangeEnd(c, -1, self.places[c], honest, 1) for c in self.wanted]
        self.worst = [RangeEnd(c, 1, self.places[c], honest, instance.x) for c in self.wanted]
        self.ends = [end for pair in zip(self.best, self.worst, strict=True) for end in pair]
        self._allowance = inf

    @property
    def open_ends(self) -> int:
        return sum(end.reached != end.limit for end in self.ends)

    def run(self, allowance: float = inf) -> bool:
        """Give every open end the same effort, from the leader down, before any gets more.

        It stops at the deadline, or once its searches for edits have had `allowance` steps.
        Say whether every end is settled.
        """
        self._allowance = allowance
        with suppress(Refusal):
            if self.instance.action != "add":
                self._bound_quickly()
            for effort in range(MOST_EFFORT):
                for end in self.ends:
                    if end.open_places:
                        self._announce()
                        self._narrow(end, effort)
        return not self.open_ends

    def refute_the_rest(self) -> None:
        """Refute the first open place of each end, which is known to be out of reach."""
        with suppress(Refusal):
            for effort in range(MOST_EFFORT):
                for end in self.ends:
                    if end.open_places:
                        self._announce()
                        self._attempt(end, beyond := end.open_places[0], effort)
                        if end.gets_to(beyond):
                            raise RuntimeError(f"the count misses place {beyond}")

    def _announce(self) -> None:
        settled = len(self.ends) - self.open_ends
        self._deadline.announce(f"{settled:,} of {len(self.ends):,} places settled")

    def _bound_quickly(self) -> None:
        """Refute what is plainly out of reach and guess deletions, before any end gets a search."""
        self._deadline.announce("first bounds")
        for best, worst in zip(self.best, self.worst, strict=True):
            self._deadline.check()
            reach = reach_by_pairs(self.instance, best.candidate)
            for end, place in zip((best, worst), reach, strict=True):
                if place != end.limit:
                    self._attempt(end, place + end.direction, 0)
                if end.open_places and self.instance.action == "delete":
                    self._keep(guess_deleting(self.instance, end.candidate, end.direction < 0))

    def _narrow(self, end: RangeEnd, effort: int) -> None:
        """Go in growing strides from the bound that is likelier to be right. Then bisect.

        Changed ballots come close to the bound by pairs. Otherwise the ballots in hand do.
        """
        inwards = self.instance.action == "change"
        stride, undecided = 1, list[int]()
        while places := end.open_places[:: -1 if inwards else 1]:
            place = places[min(stride, len(places)) - 1]
            if not self._attempt(end, place, effort):
                undecided.append(place)
            if undecided or end.gets_to(place) == inwards:
                break
            stride *= 2
        while (middle := self._next_place(end, undecided)) is not None:
            if not self._attempt(end, middle, effort):
                undecided.append(middle)

    @staticmethod
    def _next_place(end: RangeEnd, undecided: list[int]) -> int | None:
        """Bisect the open places on each side of those that this effort could not decide."""
        places = end.open_places
        stuck = [places.index(place) for place in undecided if place in places]
        left = places[: min(stuck)] or places[max(stuck) + 1 :] if stuck else places
        return left[len(left) // 2] if left else None

    def _attempt(self, end: RangeEnd, place: int, effort: int) -> bool:
        """Try to reach or refute a place, and say whether that happened."""
        self._deadline.check()
        which = "best" if end.direction < 0 else "worst"
        subject = f"{which} place of {self.instance.name(end.candidate)}"
        self._deadline.report(subject, *sorted((end.reached, end.limit)))
        if self._edits.spent > self._allowance:
            raise Refusal("timeout", "the search has had its share of the work")
        trial = try_adding if self.instance.action == "add" else self._edits
        outcome = trial(*end.question(self.instance, place), effort, self._deadline)
        if isinstance(outcome, Witness):
            self._keep(outcome)
            if not end.gets_to(place):
                raise RuntimeError(f"the ballots for the {subject} do not recount")
        elif outcome is not None:
            end.limit, end.refutation = place - end.direction, outcome
        return outcome is not None

    def _keep(self, witness: Witness) -> None:
        places = places_of(final_scores(self.instance, *witness))
        for best, worst in zip(self.best, self.worst, strict=True):
            place = places[best.candidate]
            if not best.limit <= place <= worst.limit:
                raise RuntimeError(f"ballots reach place {place}, against a refutation")
            if place < best.reached:
                best.reached, best.witness = place, witness
            elif place > worst.reached:
                worst.reached, worst.witness = place, witness
