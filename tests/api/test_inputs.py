"""What Python callers pass is read as they mean it, or refused."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

import unseat

TEAMS = {"Team 1": 9, "Team 2": 7, "Team 3": 4}
INSTANCE = unseat.make_instance(TEAMS, "borda", 1, 1)


def test_counted_rankings():
    assert unseat.tally(Counter({("A", "B", "C"): 5, ("B", "A"): 2}), "borda") == [12, 9, 0]


def test_a_ballot_listed_twice_counts_twice():
    column = SimpleNamespace(items=lambda: [(("A", "B"), 5), (("B", "A"), 2), (("A", "B"), 1)])
    assert unseat.tally(column, "borda") == [6, 2]


def test_a_labelled_column_keeps_its_names():
    column = SimpleNamespace(items=TEAMS.items)
    assert unseat.make_instance(column, "borda", 1, 1) == INSTANCE


def test_one_value_stands_for_a_list_of_one():
    assert [margin.m for margin in unseat.margin(INSTANCE, levels=1)] == [2]
    for who, m in ((2, 4), ("#2", 4), ("Team 2", 2), ("m 2", 2)):
        assert unseat.target(INSTANCE, seat=who).m == m


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: unseat.tally([[1, 2, 3], [2, 1, 3]], "borda"), "count from 0"),
        (lambda: unseat.solve(np.array([[9, 7, 4]]), "borda", 1, 1), "count from 0"),
        (lambda: unseat.tally({("A", "B"): 0.5}, "borda"), "count of rankings"),
        (lambda: unseat.tally(SimpleNamespace(columns=[0, 1]), "borda"), "data frame"),
        (lambda: unseat.target(INSTANCE, seat="2"), "could be 'Team 2' .#1., 'Team 3' .#2."),
        (lambda: unseat.target({1: 9, 2: 7, 3: 4}, "borda", 1, seat=2), "could be '2' .#1., '3'"),
        (lambda: unseat.certificate([9, 7, 4], unseat.solve(INSTANCE)), "make_instance"),
        (lambda: unseat.certificate(INSTANCE, []), "needs what solve, margin"),
        (lambda: unseat.check(unseat.solve(INSTANCE)), "a certificate or its path"),
    ],
)
def test_two_readings_or_none_are_refused(call, cause):
    with pytest.raises(unseat.InputError, match=cause):
        call()
