"""Spending an audit's time: the headline first, then the cheap figures, then the rest.

The solvers are asked in rounds. Each round gives every open figure more time than the last, and the
best bounds of all rounds are kept, so a hard figure cannot starve an easy one.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from unseat.election.by_candidate import ByCandidate
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Action, Instance
from unseat.election.result import Margin
from unseat.oracle import actions
from unseat.oracle.audit import Audit, audited_actions, headline_action

HEADLINE_SECONDS = 0.8
"""The time of the first round for the winners' seats, which is all that most headlines need."""
FIRST_SECONDS = 0.1
"""The time of the first round for each other seat."""
GROWTH = 4
NARROW_PERCENT = 2
"""A range is narrow if its ends differ by no more than this share of the lower one."""


class Batch(NamedTuple):
    """Figures that are put to a solver together: the margins of `seats`, or of levels."""

    action: Action
    seats: bool
    which: Sequence[int]
    """Candidates, or levels."""

    @property
    def weight(self) -> float:
        """Its claim on the time. A level counts for a quarter of a seat, which more people read."""
        return len(self.which) if self.seats else len(self.which) / 4


def nearest_last_seat(instance: Instance, most: int) -> list[int]:
    """Take `most` candidates, best first: as many winners as outsiders, where there are enough."""
    start = max(min(instance.k - most // 2, instance.x - most), 0)
    return instance.standings()[start : start + most]


def tighter(old: Margin, new: Margin) -> Margin:
    """Join the better lower end, with its proof, and the better upper end, with its ballots."""
    if old.lower is None or new.lower is None:
        return old if old.lower is None else new
    proven = max(new, old, key=lambda margin: margin.lower or 0)
    reached = min(old, new, key=lambda margin: inf if margin.upper is None else margin.upper)
    status = "ok" if proven.lower == reached.upper else new.status
    return replace(reached, lower=proven.lower, refutation=proven.refutation, status=status)


def _is_open(margin: Margin) -> bool:
    """Whether more time could improve it."""
    return margin.status == "timeout"


def _is_wide(margin: Margin) -> bool:
    if margin.lower is None or margin.upper is None:
        return _is_open(margin)
    return _is_open(margin) and 100 * (margin.upper - margin.lower) > NARROW_PERCENT * margin.lower


class Auditor:
    """Audits the `most` candidates nearest the last seat. Call `headline`, and then `finish`."""

    def __init__(self, instance: Instance, most: int, deadline: Deadline) -> None:
        self._instance, self._deadline = instance, deadline
        self._winners = set(instance.standings()[: instance.k])
        self._candidates = nearest_last_seat(instance, most)
        self._levels = range(1, min(instance.max_level, most // 2) + 1)
        unknown = self._tie = Margin(0, status="timeout")
        self._found: dict[tuple[Action, bool, int], Margin] = {}
        for action in audited_actions(instance):
            for c in self._candidates:
                self._found[action, True, c] = replace(unknown, goal=self._goal(c))
            for level in self._levels:
                self._found[action, False, level] = replace(unknown, level=level)

    def headline(self) -> Audit:
        """Find the closest seat and the first tie, in up to a third of the time for each step."""
        action, deadline = headline_action(self._instance), self._deadline
        self._solve(Batch(action, False, [1]), deadline.remaining / 3)
        self._tie = self._found[action, False, 1]
        if self._instance.tie_break != "favour":
            favoured = replace(self._asked(action), tie_break="favour")
            (self._tie,) = actions.margins(favoured, [1], Deadline(deadline.remaining / 3))
        winners, patience = self._batches()[0], Deadline(deadline.remaining / 3)
        seconds = HEADLINE_SECONDS
        while (batch := self._keep(winners, _is_open)).which and not patience.expired:
            self._solve(batch, min(seconds, patience.remaining))
            if self._audit().closest_is_proven:
                break
            seconds *= GROWTH
        return self._audit()

    def finish(self, narrow_seconds: float) -> Audit:
        """Work until no range is wide, and then for at most `narrow_seconds` on the narrow ones."""
        self._rounds(_is_wide, self._deadline, FIRST_SECONDS)
        self._rounds(_is_open, Deadline(min(narrow_seconds, self._deadline.remaining)), inf)
        return replace(self._audit(), time_left=not self._deadline.expired)

    def _rounds(self, wanted: Callable[[Margin], bool], deadline: Deadline, each: float) -> None:
        """Work on the `wanted` figures. A seat gets `each` seconds, and more in later rounds."""
        while not deadline.expired:
            batches = [self._keep(batch, wanted) for batch in self._batches()]
            if not (left := sum(batch.weight for batch in batches)):
                return
            if each > FIRST_SECONDS and left * each * (1 + GROWTH) > deadline.remaining:
                each = inf  # a solver starts afresh, so two short rounds do less than a long one
            for batch in batches:
                if batch.which and not deadline.expired:
                    self._solve(batch, min(each, deadline.remaining / left) * batch.weight)
                left -= batch.weight
            each *= GROWTH

    def _batches(self) -> list[Batch]:
        """List every figure: the headline's, the cheap ones of `add`, the seats, and the levels."""
        winners = [c for c in reversed(self._candidates) if c in self._winners]
        outsiders = [c for c in self._candidates if c not in self._winners]
        first, every = headline_action(self._instance), audited_actions(self._instance)
        batches = [Batch(action, True, side) for side in (winners, outsiders) for action in every]
        batches += [Batch(action, False, self._levels) for action in every]
        headline = Batch(first, True, winners)
        return sorted(batches, key=lambda batch: (batch != headline, batch.action != "add"))

    def _keep(self, batch: Batch, wanted: Callable[[Margin], bool]) -> Batch:
        action, seats, which = batch
        return Batch(action, seats, [n for n in which if wanted(self._found[action, seats, n])])

    def _solve(self, batch: Batch, seconds: float) -> None:
        action, seats, which = batch
        self._deadline.announce(f"{action}, by {'seat' if seats else 'level'}")
        asked, deadline = self._asked(action), Deadline(seconds)
        if seats:
            margins = actions.smallest_coalitions(asked, list(map(self._goal, which)), deadline)
        else:
            margins = actions.margins(asked, which, deadline)
        for n, margin in zip(which, margins, strict=True):
            self._found[action, seats, n] = tighter(self._found[action, seats, n], margin)

    def _asked(self, action: Action) -> Instance:
        profile = None if action == "add" else self._instance.profile
        return replace(self._instance, action=action, profile=profile)

    def _goal(self, candidate: int) -> Goal:
        one, nobody = frozenset([candidate]), frozenset[int]()
        return Goal(nobody, one) if candidate in self._winners else Goal(one, nobody)

    def _audit(self) -> Audit:
        instance, found, every = self._instance, self._found, audited_actions(self._instance)
        seats = [(c, {a: found[a, True, c] for a in every}) for c in self._candidates]
        levels = {a: [found[a, False, level] for level in self._levels] for a in every}
        return Audit(instance, ByCandidate(seats, instance.candidates), levels, (), self._tie)
