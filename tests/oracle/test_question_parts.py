"""How the oracle shares out its time, asks a question again, and reads an audit's margins."""

from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from unseat.election.by_candidate import ByCandidate
from unseat.election.goal import Goal
from unseat.election.instance import Instance, Origin
from unseat.election.result import Margin, Result
from unseat.oracle import actions, selection, stopping_early
from unseat.oracle.audit import Audit
from unseat.oracle.boundary import Boundary
from unseat.oracle.margin import CoalitionSearch, settle
from unseat.oracle.sweep import sweep

from support.definition import ceiling
from support.solvers import SMALL, ample, draw

SIXTY_SECONDS = SimpleNamespace(remaining=60, expired=False)


def test_a_sweep_gives_each_size_half_of_the_time_left_and_the_last_all(monkeypatch):
    asked = []

    def solve(instance, deadline):
        asked.append((instance.m, deadline.seconds))
        return Result(0, 0)

    monkeypatch.setattr(actions, "solve", solve)
    sweep(SMALL, [4, 5, 6], SIXTY_SECONDS)
    assert asked == [(4, 30), (5, 30), (6, 60)]


def test_searches_that_resist_a_quick_pass_share_the_time_left():
    pushes = []

    class Search:
        def __init__(self, name):
            self.name, self.margin = name, Margin(1, status="timeout")

        def push(self, efforts, deadline):
            first = next(iter(efforts))
            pushes.append((self.name, first, getattr(deadline, "seconds", None)))
            if first >= self.name % 2 + 1:
                self.margin = Margin(self.name, self.name)

    found = settle([partial(Search, name) for name in (1, 2, 3)], SIXTY_SECONDS)
    assert [margin.m for margin in found] == [1, 2, 3]
    assert pushes == [(1, 1, None), (2, 1, None), (3, 1, None), (1, 2, 30), (3, 2, 60)]
    late = settle([partial(Search, 1)], SimpleNamespace(expired=True))
    assert late == [Margin(0, status="timeout")]


def test_the_last_size_to_fail_is_found_from_any_smaller_one():
    """Each ballot closes 1 of a lead of 20."""
    instance = Instance((20, 0), (1, 0), 1, 0)
    search = CoalitionSearch(instance, np.array([20, 0]), np.array([1]), np.array([0]), "level 1")
    assert [search._last_to_fail(low) for low in range(21)] == [20] * 21


def test_the_quick_test_of_any_two_sides_is_the_closed_form():
    for seed in range(150):
        instance = replace(draw(seed, most=8, sizes=(1, 2, 3)), tie_break="against")
        k, m, points, most = instance.k, instance.m, instance.points, instance.max_level
        boundary, scores = Boundary.at_last_seat(instance, most), sorted(instance.scores)[::-1]
        for rising, falling in {(most, most), (1, most), (most, 1)}:
            up = ceiling(scores[k : k + rising], points[:rising], m)
            lowest = [-point for point in points[::-1][:falling]]
            down = ceiling([-score for score in scores[k - falling : k]], lowest, m)
            assert boundary.passes(rising, falling) == (up + down >= 1)


def test_a_band_holds_just_the_ranks_between_its_pivots(monkeypatch):
    monkeypatch.setattr(selection, "CHUNK", 4)
    scores = np.array([2, 1, 2, 0, 1, 1, 2, 0, 1])
    order = sorted(range(9), key=lambda c: -scores[c])
    for high in range(9):
        for low in range(high, 9):
            above, band, _ = selection._between(scores, order[high], order[low])
            assert (above, band.tolist()) == (high, sorted(order[high:low]))


@pytest.mark.parametrize("bits", [58, 59, 60, 61, 62])
def test_scores_are_sorted_alike_whether_or_not_an_index_fits_beside_them(bits, monkeypatch):
    monkeypatch.setattr(selection, "SORT_BELOW", 2)
    top = 2 ** (bits - 1) - 1
    scores = np.array([-top, top, 0, top, -top, 1, 0])
    assert selection._by_rank(scores).tolist() == [1, 3, 5, 2, 6, 0, 4]


SHORT = Instance((9, 0, 0), (3, 2, 1), 1, 4, unranked="zero", origin=Origin(partial=True))
"""A complete ballot closes 2 of the lead of 9, and one that stops early closes 3."""


@pytest.mark.parametrize(
    ("changes", "helps"),
    [
        ({}, True),
        ({"origin": Origin(equal_ranks=True)}, True),
        ({"ties": "high"}, True),
        ({"unranked": "last"}, True),
        ({"origin": Origin()}, False),
        ({"truncate": True}, False),
        ({"action": "delete"}, False),
        ({"ties": "high", "unranked": "last"}, False),
    ],
)
def test_stopping_early_could_help_only_where_honest_voters_leave_gaps(changes, helps):
    assert stopping_early.could_help(replace(SHORT, **changes)) == helps


def test_a_question_is_answered_again_only_where_stopping_early_changes_the_answer():
    def again(instance):
        return stopping_early.solve(instance, actions.solve(instance, ample()), 60)

    assert again(SHORT).k_star == 1
    assert again(replace(SHORT, m=3)) is again(replace(SHORT, m=5)) is None
    assert again(replace(SHORT, ties="average", unranked="last")) is None
    goal = Goal(frozenset({2}), frozenset())
    for complete in (Margin(5, 5, level=1), Margin(5, 5, goal=goal)):
        [found] = stopping_early.margins(SHORT, [complete], 60)
        assert (found.m, found.level, found.goal) == (4, complete.level, complete.goal)
        assert stopping_early.margins(replace(SHORT, unranked="last"), [complete], 60) == []
    swept = stopping_early.sweep(SHORT, {3: Result(0, 0), 4: Result(0, 0)}, 60)
    assert {m: result.k_star for m, result in swept.items()} == {3: 0, 4: 1}
    assert stopping_early.sweep(SHORT, {3: Result(0, 0), 5: Result(1, 1)}, 60) == {}


@pytest.mark.parametrize(
    ("seats", "floor", "closest", "proven"),
    [
        ({0: (4, 4), 1: (4, 4), 2: (5, 5)}, 1, 1, True),
        ({0: (3, None), 1: (4, 4), 2: (None, None)}, 1, 1, False),
        ({0: (3, None), 1: (4, 4), 2: (None, None)}, 4, 1, True),
        ({1: (5, 5), 2: (4, 4)}, 3, 2, False),
        ({1: (5, 5), 2: (4, 4)}, 4, 2, True),
        ({0: (9, 9), 1: (5, 5), 2: (2, 6)}, 2, 1, False),
    ],
)
def test_the_closest_seat_is_proven_once_no_other_can_be_closer(seats, floor, closest, proven):
    margins = ByCandidate((c, {"change": Margin(*ends)}) for c, ends in seats.items())
    audit = Audit(SMALL, margins, {"change": [Margin(floor), Margin(99)]}, [], Margin(0))
    assert (audit.closest, audit.closest_is_proven) == (closest, proven)
