"""Closing in on both ends of each range, with ballots from inside and refutations from outside."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.places import ExtremePlace, PlaceRange, places_of
from unseat.election.result import Refusal
from unseat.election.voters import removed_voters
from unseat.election.worth import HonestPack
from unseat.oracle.places.trials import (
    EditTrials,
    Trial,
    Witness,
    guess_deleting,
    reach_by_pairs,
    try_adding,
)

MOST_EFFORT = 30
"""An end that is still open after so many rounds is one that the solvers have given up on."""
MOST_PRUNED = 30
"""A deletion of more kinds of ballot than this is given as it was found."""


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
    """Ballots that are found for one candidate are counted for all."""

    def __init__(self, instance: Instance, deadline: Deadline) -> None:
        self._instance, self._deadline = instance, deadline
        adds = instance.action == "add"
        self._trial: Trial = try_adding if adds else EditTrials()
        honest = Witness((), None if adds else (), list(instance.scores))
        self.places = places_of(instance.scores)
        self.best = [RangeEnd(c, -1, p, honest, 1) for c, p in enumerate(self.places)]
        self.worst = [RangeEnd(c, 1, p, honest, instance.x) for c, p in enumerate(self.places)]

    def run(self) -> None:
        """Give every open end the same effort, from the leader down, before any gets more."""
        ends = [end for c in self._instance.standings() for end in (self.best[c], self.worst[c])]
        if self._instance.action != "add":
            self._bound_quickly()
        for effort in range(MOST_EFFORT):
            for end in ends:
                if end.open_places:
                    settled = sum(not other.open_places for other in ends)
                    self._deadline.announce(f"{settled:,} of {len(ends):,} places settled")
                    self._narrow(end, effort)

    def _bound_quickly(self) -> None:
        """Refute what is plainly out of reach and guess deletions, before any end gets a search."""
        self._deadline.announce("first bounds")
        for c in self._instance.standings():
            self._deadline.check()
            reach = reach_by_pairs(self._instance, c)
            for end, place in zip((self.best[c], self.worst[c]), reach, strict=True):
                if place != end.limit:
                    self._attempt(end, place + end.direction, 0)
                if end.open_places and self._instance.action == "delete":
                    self._keep(guess_deleting(self._instance, c, end.direction < 0))

    def _narrow(self, end: RangeEnd, effort: int) -> None:
        """Go in growing strides from the bound that is likelier to be right. Then bisect.

        Changed ballots come close to the bound by pairs. Otherwise the ballots in hand do.
        """
        inwards = self._instance.action == "change"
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
        subject = f"{which} place of {self._instance.name(end.candidate)}"
        self._deadline.report(subject, *sorted((end.reached, end.limit)))
        outcome = self._trial(*end.question(self._instance, place), effort, self._deadline)
        if isinstance(outcome, Witness):
            self._keep(outcome)
            if not end.gets_to(place):
                raise RuntimeError(f"the ballots for the {subject} do not recount")
        elif outcome is not None:
            end.limit, end.refutation = place - end.direction, outcome
        return outcome is not None

    def _keep(self, witness: Witness) -> None:
        for place, best, worst in zip(
            places_of(witness.totals), self.best, self.worst, strict=True
        ):
            if not best.limit <= place <= worst.limit:
                raise RuntimeError(f"ballots reach place {place}, against a refutation")
            if place < best.reached:
                best.reached, best.witness = place, witness
            elif place > worst.reached:
                worst.reached, worst.witness = place, witness


def place_ranges(instance: Instance, deadline: Deadline) -> list[PlaceRange]:
    """Find each candidate's range. The instance's own k and tie-break play no part.

    When time runs out, an open end is a proven interval.
    """
    search = RangeSearch(instance, deadline)
    with suppress(Refusal):
        search.run()
    return [
        PlaceRange(
            c, place, _extreme(instance, search.best[c]), _extreme(instance, search.worst[c])
        )
        for c, place in enumerate(search.places)
    ]


def _extreme(instance: Instance, end: RangeEnd) -> ExtremePlace:
    lower, upper = sorted((end.reached, end.limit))
    ballots, removed, _ = end.witness
    if instance.action == "delete" and removed and len(removed) <= MOST_PRUNED:
        removed = _needed(instance, end)
    voters = tuple(name for names in removed_voters(instance, removed or ()) for name in names)
    return ExtremePlace(lower, upper, ballots, removed, end.refutation, voters)


def _needed(instance: Instance, end: RangeEnd) -> tuple[HonestPack, ...]:
    """Put back each deletion that the place does not depend on, so that no voter is named idly."""
    packs, totals = end.witness.removed or (), end.witness.totals
    deleted = dict(zip(packs, instance.worths(packs), strict=True))
    while True:
        for pack, worth in deleted.items():
            restored = [t + pack.count * w for t, w in zip(totals, worth, strict=True)]
            if places_of(restored)[end.candidate] == end.reached:
                totals = restored
                del deleted[pack]
                break
        else:
            return tuple(deleted)
