"""The references for one candidate's seat and places, and for sums."""

from dataclasses import replace
from itertools import product

import pytest

from unseat.baselines import greedy_edits
from unseat.election.ballots import final_scores
from unseat.election.deadline import Deadline
from unseat.election.instance import Bloc, Instance
from unseat.election.result import Refusal
from unseat.reference.edits import cpsat as edit_cpsat
from unseat.reference.edits import enumeration as edit_enumeration
from unseat.reference.one_candidate import extreme_place, place_ranges, seat_margin
from unseat.reference.places import enumerated_places
from unseat.verify.cases.ingredients import with_ballots

from support.actions import KINDS, cases
from support.edits import draw, true_margins
from support.solvers import ample

TASKS = with_ballots(
    Instance((0, 0, 0), (), 1, 1, action="delete", marks=()),
    [(1, (9, 0, 3)), (2, (0, 3, 1)), (1, (1, 2, -4))],
)
"""The totals are 10, 8 and 1. Without one row they are (1, 8, −2), (10, 5, 0) or (9, 6, 5)."""


def fits(instance):
    return max(map(abs, [*instance.scores, *instance.points])) < 2**40


def places(instance):
    return [(each.best.place, each.worst.place) for each in place_ranges(instance, ample())]


@pytest.mark.parametrize("solve", [places, lambda instance: enumerated_places(instance, ample())])
@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (TASKS, [(1, 2), (1, 2), (3, 3)]),
        (replace(TASKS, m=2), [(1, 3), (1, 3), (2, 3)]),
        (replace(TASKS, m=9), [(1, 3), (1, 3), (1, 3)]),
        # One ballot parts the two who tie, so both are first only if none is cast.
        (Instance((0, 0), (1, 0), 1, 1), [(1, 2), (1, 2)]),
        (Instance((3, 1, 0), (2, 1, 0), 1, 1), [(1, 1), (1, 3), (2, 3)]),
        (
            Instance((3, 0), (1, 0), 1, 2, coalition=(Bloc(1, (1, 0)), Bloc(1, (2, 0)))),
            [(1, 1), (1, 2)],
        ),
    ],
)
def test_places_that_are_worked_out_by_hand(solve, instance, expected):
    assert solve(instance) == expected


@pytest.mark.parametrize(
    "scope",
    [{"action": action, "truncate": truncate} for action, truncate in KINDS]
    + [{"action": "add"}, {"action": "delete", "rules": "sum"}],
    ids=str,
)
def test_the_two_references_give_the_same_places(scope):
    moved = 0
    for case in cases(8, max_candidates=4, max_m=2, **scope):
        if fits(instance := case.instance):
            truth = enumerated_places(instance, ample())
            assert places(instance) == truth, instance
            moved += sum(best < worst for best, worst in truth)
    assert moved >= 4


def test_the_outcomes_of_sums_are_those_of_a_naive_search():
    for case in cases(25, action="delete", rules="sum", max_candidates=5, max_m=3):
        instance = case.instance
        expected = {
            tuple(
                sum(
                    (pack.count - n) * pack.values[c]
                    for n, pack in zip(gone, instance.marks, strict=True)
                )
                for c in range(instance.x)
            )
            for gone in product(*(range(pack.count + 1) for pack in instance.marks))
            if sum(gone) <= instance.m
        }
        blocks = edit_enumeration.outcomes(instance, ample())
        assert {tuple(row) for rows in blocks for row in rows.tolist()} == expected
        truth = edit_enumeration.solve(instance, ample()).k_star
        assert greedy_edits.solve(instance, ample()).lower <= truth
        if fits(instance):
            assert edit_cpsat.solve(instance, ample()).k_star == truth


def test_each_seats_margin_equals_brute_force():
    found = set()
    for instance in filter(fits, map(draw, range(30))):
        margins = [seat_margin(instance, c, ample()) for c in range(instance.x)]
        truth = true_margins(instance, [margin.goal for margin in margins])
        assert [margin.lower for margin in margins] == truth, instance
        assert [margin.upper for margin in margins] == truth
        found |= set(truth)
    assert found >= {None, 0, 1, 2, 3}


@pytest.mark.parametrize(
    ("tie_break", "expected"), [("against", [4, 4, 7]), ("index", [3, 3, 7]), ("favour", [3, 3, 6])]
)
def test_seats_under_added_ballots(tie_break, expected):
    """Plurality, with the winner in the middle: 3 behind it on its left, and 6 on its right."""
    instance = Instance((3, 6, 0), (1, 0, 0), 1, 0, tie_break=tie_break)
    margins = [seat_margin(instance, c, ample()) for c in range(3)]
    assert [margin.m for margin in margins] == expected
    assert final_scores(instance, margins[2].ballots) == [3, 6, expected[2]]


def test_with_no_time_nothing_is_claimed():
    with pytest.raises(Refusal, check=lambda refusal: refusal.status == "timeout"):
        extreme_place(TASKS, 0, Deadline(0), best=True)


@pytest.mark.parametrize(
    "instance", [Instance((0, 0), (1, 1), 1, 201), Instance(range(30), range(30)[::-1], 1, 2)]
)
def test_enumeration_refuses_what_is_too_large(instance):
    with pytest.raises(Refusal, check=lambda refusal: refusal.status == "too-large"):
        enumerated_places(instance, ample())
