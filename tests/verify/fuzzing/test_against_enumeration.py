"""Each check against enumeration fails when it is handed a wrong answer."""

from dataclasses import replace

import numpy as np
import pytest

import unseat
from unseat.election.goal import Goal
from unseat.election.result import Margin, Refusal, Result
from unseat.verify.fuzzing import against_enumeration
from unseat.verify.fuzzing.against_enumeration import _contradicted, _met, _sizes, check_question

DUEL = unseat.make_instance([1, 0], "plurality", 1, 2)  # two ballots turn it


@pytest.mark.parametrize(
    ("lower", "upper", "contradicted"),
    [(2, 2, False), (0, None, False), (3, 3, True), (1, 1, True), (None, None, True)],
)
def test_a_margin_must_hold_the_first_size_that_works(lower, upper, contradicted):
    assert _contradicted(Margin(lower, upper), [False, False, True, True]) == contradicted


def one_too_high(ranges):
    return [replace(each, best=replace(each.best, lower=each.best.lower + 1)) for each in ranges]


def each_with(**changes):
    return lambda answers: [replace(answer, **changes) for answer in answers]


@pytest.mark.parametrize(
    ("question", "source", "spoil", "why"),
    [
        (
            "margin",
            "margins",
            each_with(lower=3),
            "level 1 needs 3 to 2, but k* by m is [0, 0, 1, 1]",
        ),
        ("margin", "margins", each_with(ballots=()), "the checker rejects the margins"),
        ("sweep", "sweep", lambda found: [Result(0, 0)] * len(found), "at m = 2 it gives 0 to 0"),
        ("sweep", "sweep", lambda found: [Result(1, 1)] * len(found), "at m = 0 it gives 1 to 1"),
        ("sweep", "sweep", each_with(ballots=()), "the checker rejects the answer at m = 1"),
        ("target", "smallest_coalitions", each_with(lower=3), "is [False, False, True, True]"),
        ("target", "smallest_coalitions", each_with(upper=3), "do not recount"),
        ("ranks", "enumerated_places", lambda _: [(1, 3), (1, 2)], "best and worst are (1, 3)"),
        ("ranks", "place_ranges", one_too_high, "at m = 2 it puts a place of #0 at 2 to 1"),
    ],
)
def test_a_wrong_answer_is_a_finding(question, source, spoil, why, monkeypatch):
    assert check_question(question, DUEL, 60) == []
    right = getattr(against_enumeration, source)
    monkeypatch.setattr(against_enumeration, source, lambda *asked: spoil(right(*asked)))
    (fault,) = check_question(question, DUEL, 60)
    assert (fault.solver, fault.cause) == (question, "differs from enumeration")
    assert why in fault.why


@pytest.mark.parametrize(("voters", "largest"), [(10, 11), (11, 4)])
def test_with_few_voters_more_are_deleted_than_there_are(voters, largest):
    instance = unseat.make_instance({(0, 1): voters}, "borda", 1, 0, action="delete")
    assert _sizes(instance) == range(largest + 1)


@pytest.mark.parametrize(
    ("tie_break", "met"),
    [("against", [False] * 3), ("index", [True, False, False]), ("favour", [True] * 3)],
)
def test_who_has_a_seat_when_all_are_level(tie_break, met):
    instance = unseat.make_instance([0, 1, 0], "borda", 1, 0, tie_break=tie_break)
    nobody, level = frozenset(), np.array([[5, 5, 5]])
    first, last = (Goal(frozenset({c}), nobody, False) for c in (0, 2))
    both = Goal(frozenset({2}), frozenset({1}), False)
    assert [_met(instance, goal, level) for goal in (first, last, both)] == met


@pytest.mark.parametrize(
    ("question", "solver"), [("margin", "margins"), ("target", "smallest_coalitions")]
)
def test_a_solver_that_enumeration_left_no_time_is_not_at_fault(question, solver, monkeypatch):
    solve = getattr(against_enumeration, solver)

    def too_late(instance, asked, deadline):
        deadline._end = 0
        return solve(instance, asked, deadline)

    monkeypatch.setattr(against_enumeration, solver, too_late)
    with pytest.raises(Refusal, match="not checked in time"):
        check_question(question, unseat.Instance((5, 3, 1), (2, 1, 0), 1, 1), 60)
