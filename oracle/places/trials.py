"""Deciding whether the coalition can move one candidate across the last of k seats."""

from typing import Any, NamedTuple

from unseat.election.ballots import Ballot
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.worth import HonestPack
from unseat.oracle.boundary import Boundary, Contenders
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import matrix_of
from unseat.oracle.edits.tree.race import TrackRecord
from unseat.oracle.edits.tree.search import FIRST_DETOUR, Search
from unseat.oracle.places.swaps import MOST_DELETED, promising_deletion
from unseat.oracle.separation import Separation
from unseat.oracle.target import goal_sides
from unseat.oracle.work import Work

FIRST_WORK = 100_000
"""What a search for an edit gets at effort 0. Each further effort gives four times as much."""
MOST_KEPT = 24
"""How many unfinished searches are kept."""
KEPT_CANDIDATES = 12_000
"""The most searches kept times the candidates, since a search takes some 20 kB for each."""
LATE_DETOUR = 500_000
"""Where swaps have been tried, a search seldom gains by guessing before this much work."""


class Witness(NamedTuple):
    """What the coalition does."""

    ballots: tuple[Ballot, ...]
    removed: tuple[HonestPack, ...] | None


Outcome = Witness | dict[str, Any] | None
"""Ballots that meet the goal, a refutation, or None where the effort was not enough."""


def try_adding(instance: Instance, goal: Goal, effort: int, deadline: Deadline) -> Outcome:
    """Effort 0 is the closed form and the simplest ballots, with no search."""
    boundary = Boundary(Contenders(*goal_sides(instance, goal)), [instance.m])
    separation = Separation(boundary, instance.k, instance.x - instance.k)
    if separation.push(effort - 1, deadline) is None:
        return None
    if separation.feasible:
        ballots = separation.ballots()
        return Witness(ballots, None)
    refutation = separation.refutation()
    return {side: refutation[side] for side in ("outsiders", "winners")}


class EditTrials:
    """Asks a series of questions about changed or deleted ballots.

    A search that runs out of work is kept, and goes on if its question is asked again. Each holds
    a model and a tree, so when there are too many, the one that has had the least work is dropped.
    """

    def __init__(self) -> None:
        self._unfinished: dict[tuple[int, Goal], Search] = {}
        self._record = TrackRecord()
        self.spent = 0

    def __call__(self, instance: Instance, goal: Goal, effort: int, deadline: Deadline) -> Outcome:
        question = instance.k, goal
        search = self._unfinished.pop(question, None) or self._new(instance, goal, deadline)
        before = search.work.spent
        while search.active and not search.best and search.work.spent < FIRST_WORK * 4**effort:
            search.step()
        self.spent += search.work.spent - before
        if search.active and not search.best:
            self._unfinished[question] = search
            if len(kept := self._unfinished) > min(MOST_KEPT, KEPT_CANDIDATES // instance.x):
                del kept[min(kept, key=lambda each: kept[each].work.spent)]
            return None
        self._record.add_result(search.race)
        if search.best:
            return Witness(search.best.ballots, search.best.removed)
        return search.refutation() if search.lower == search.limit else None

    def _new(self, instance: Instance, goal: Goal, deadline: Deadline) -> Search:
        edits = instance.most_edits
        detour = LATE_DETOUR if edits <= MOST_DELETED else FIRST_DETOUR
        aim = Aim(matrix_of(instance), goal)
        search = Search(aim, Work(deadline), lambda _: None, edits, first_detour=detour)
        if search.active:
            self._record.enter(search.race)
        return search


def guess_deleting(instance: Instance, candidate: int, rising: bool) -> Witness:
    matrix = matrix_of(instance)
    counts = promising_deletion(matrix, candidate, rising, min(instance.m, matrix.voters)).tolist()
    kinds = zip(matrix.packs, counts, strict=True)
    removed = tuple(pack._replace(count=count) for pack, count in kinds if count)
    return Witness((), removed)


def reach_by_pairs(instance: Instance, candidate: int) -> tuple[int, int]:
    """Return the best and worst place if each rival could be met with an edit of its own."""
    matrix = matrix_of(instance)
    points = matrix.dense()
    gains, leads = points - points[candidate], matrix.totals[candidate] - matrix.totals
    edits = min(instance.m, matrix.voters)
    stay_ahead = leads + matrix.most(matrix.top_rung + gains, edits) < 0
    may_pass = leads - matrix.most(matrix.top_rung - gains, edits) < 0
    may_pass[candidate] = False
    return 1 + int(stay_ahead.sum()), 1 + int(may_pass.sum())
