from dataclasses import replace
from random import Random

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.reference import enumeration
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope
from unseat.verify.fuzzing import against_enumeration

from support.definition import REAL

CLUB = {"Ash": 30, "Beech": 20, "Birch": 15, "Elm": 5}


def small_instances(count):
    rng = Random(0)
    for _ in range(count):
        instance = draw_case(rng, Scope(max_candidates=5, max_m=3), variants=False).instance
        yield replace(instance, tie_break=rng.choice(("against", "index", "favour")))


@pytest.mark.parametrize("question", against_enumeration.QUESTIONS)
def test_questions_equal_enumeration(question):
    for instance in small_instances(60 if question == "ranks" else 250):
        assert against_enumeration.check_question(question, instance, 60) == [], instance


def test_envelopes_equal_enumeration():
    for instance in small_instances(150):
        truth = enumeration.cutoffs(instance, Deadline(60))
        k_star = enumeration.solve(instance, Deadline(60)).k_star
        exact, closed = (unseat.envelope(instance, solver=s) for s in ("certified", "bound"))
        for (level, low, high), row, bound in zip(truth, exact, closed, strict=True):
            assert row == (level, low.low, True, high.low, True, level <= k_star)
            assert bound.b_min == low.low if bound.b_min_exact else bound.b_min <= low.low
            assert bound.b_max == high.low if bound.b_max_exact else bound.b_max >= high.low


def test_the_closed_form_envelope_is_marked_as_a_bound():
    row = unseat.envelope([2, 2, 2, 0, 0, 0], "borda", 3, 1, solver="bound")[2]
    assert row == (3, 4, False, 4, False, None)


def test_margins_are_where_k_star_steps_up():
    scores = REAL[2]["scores"]
    for found in unseat.margin(scores, "borda", 5):
        assert unseat.solve(scores, "borda", 5, found.m).k_star >= found.level
        assert unseat.solve(scores, "borda", 5, found.m - 1).k_star < found.level
        assert sum(ballot.count for ballot in found.ballots) == found.m


def test_a_margin_past_the_closed_form():
    assert [found.m for found in unseat.margin([2, 2, 2, 0, 0, 0], "borda", 3)] == [1, 1, 2]


def test_equal_points_move_nothing():
    (found,) = unseat.margin([2, 1], [1, 1], 1)
    assert (found.m, found.to_dict()["status"]) == (None, "impossible")
    assert unseat.margin([2, 2], [1, 1], 1, tie_break="favour")[0].m == 0
    assert unseat.target([2, 1], [1, 1], 1, seat=[1]).lower is None


def test_strong_targets_must_also_break_the_ties_of_others():
    goal = {"seat": [3], "remove": [0]}
    weak, strong = (unseat.target([3] * 4, "3,1,1", 2, **goal, strong=s) for s in (False, True))
    assert (weak.m, strong.m) == (1, 2)


def test_plurality_targets():
    assert unseat.target(CLUB, "plurality", 2, remove=["ash"]).m == 27
    assert unseat.target(CLUB, "plurality", 2, seat=["Elm"], remove=["Ash"], strong=True).m == 37


def test_a_target_out_of_time_is_an_interval():
    found = unseat.target(REAL[2]["scores"], "borda", 5, seat=[10], time_limit=1e-9)
    assert (found.m, found.status) == (None, "timeout")
    assert found.lower <= unseat.target(REAL[2]["scores"], "borda", 5, seat=[10]).m


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({}, "name a candidate"),
        ({"seat": ["Ash"]}, "'Ash' already has a seat"),
        ({"remove": [3]}, "'Elm' has no seat to lose"),
        ({"seat": ["B"]}, "could be 'Beech'"),
        ({"seat": ["Oak"]}, "no candidate is 'Oak'"),
        ({"seat": [4]}, "no candidate is 4"),
        ({"seat": ["Elm"], "strong": True}, "as many candidates as it removes"),
    ],
)
def test_bad_targets_are_refused(goal, message):
    with pytest.raises(unseat.InputError, match=message):
        unseat.target(CLUB, "borda", 2, **goal)
