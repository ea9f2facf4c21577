import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import unseat
from unseat import Election, InputError
from unseat.election.ballots import final_scores
from unseat.election.marks import MarkPack, Marks
from unseat.election.orders import Pack
from unseat.election.places import places_of
from unseat.election.readers.instance_file import election_from_dict

NAMES = ("Ann", "Bo", "Cy")
ABC, CBA = ((0,), (1,), (2,)), ((2,), (1,), (0,))


def table(rows, best="high", reversed_rows=(), counts=(1, 2, 1)):
    marks = Marks(rows, best, frozenset(reversed_rows))
    orders = [(count, ABC) for count in counts]
    return Election(NAMES, orders, marks=marks, voter_names=("May", "June", "July"))


ROWS = [(Fraction(5, 2), 1, 0), (1, Fraction(1, 3), 4), (Fraction(5, 2), 1, 0)]


def test_a_sum_adds_each_number_as_often_as_its_count():
    assert table(ROWS).tally("sum") == [7, Fraction(8, 3), 8]
    instance = table(ROWS).instance("Sum", 1, 1, action="delete")
    assert (instance.scale, instance.scores, instance.standings()) == (6, (42, 16, 48), [2, 0, 1])
    assert instance.marks == ((2, (15, 6, 0)), (2, (6, 2, 24)))
    assert final_scores(instance, (), [MarkPack(1, (6, 2, 24))]) == [36, 14, 24]


def test_where_the_lowest_total_wins_the_totals_keep_their_sign():
    election = table(ROWS, "low")
    assert election.tally("sum") == [7, Fraction(8, 3), 8]
    assert election.instance("sum", 1, 1, action="delete").standings() == [1, 0, 2]


def test_a_voter_whose_numbers_run_the_other_way_is_subtracted():
    assert table(ROWS, reversed_rows=[1]).tally("sum") == [3, Fraction(4, 3), -8]


def test_a_blank_is_zero_unless_the_lowest_is_best():
    rows = [(1, 2, 3), (4, None, 6), (0, 0, 0)]
    instance = table(rows).instance("sum", 1, 1, action="delete")
    assert instance.scores == (9, 2, 15)
    assert instance.origin.blanks == 1
    for election in (table(rows, "low"), table(rows, reversed_rows=[1])):
        with pytest.raises(InputError, match="'Bo' has no number from 'June'"):
            election.tally("sum")


@pytest.mark.parametrize("action", ["add", "change"])
def test_a_sum_takes_no_new_ballots(action):
    with pytest.raises(InputError, match=f"--action {action} has no meaning"):
        table(ROWS).instance("sum", 1, 1, action=action)


@pytest.mark.parametrize("best", ["high", "low"])
def test_an_instance_of_sums_is_stored_whole_and_without_names(best):
    instance = table(ROWS, best).instance("sum", 2, 1, action="delete")
    text = json.dumps(instance.to_dict())
    assert "June" not in text
    data = json.loads(text)
    assert data["version"] == 3
    assert election_from_dict(data).instance() == instance
    with pytest.raises(InputError, match="not the sums of the marks"):
        election_from_dict(data | {"scores": [1, 2, 3]})
    reopened = unseat.make_instance(instance, m=2)
    assert reopened == replace(instance, m=2)
    assert removed_voters(reopened, instance.marks) == [("May", "July"), ("June",)]


def removed_voters(instance, removed):
    return list(map(instance.origin.whose, removed))


def test_removed_ballots_stand_for_the_first_voters_who_cast_them():
    orders = [(1, ABC), (0, CBA), (2, CBA), (1, ((1, 0),)), (1, CBA), (1, ABC)]
    election = Election(NAMES, orders, voter_names=["a", "nobody", "b", "c", "d", ""])
    instance = election.instance("borda", 1, 3, action="delete")
    removed = [Pack(2, CBA), Pack(1, ((0, 1),)), Pack(2, ABC)]
    assert removed_voters(instance, removed) == [("b",), ("c",), ("a", "unnamed (voter 6)")]
    assert removed_voters(instance, [Pack(3, CBA)]) == [("b", "d")]
    unnamed = replace(election, voter_names=None).instance("borda", 1, 3, action="delete")
    assert removed_voters(unnamed, removed) == [(), (), ()]


def test_equal_totals_share_the_better_place():
    assert places_of([5, 9, 5, 1, 9]) == [3, 1, 3, 5, 1]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"orders": [(1, ((-1,),))]}, r"orders\[0\] must hold indices from 0 to 2"),
        ({"orders": [(1, ABC), (1, ((3,),))]}, r"orders\[1\] must hold indices"),
        ({"orders": [(1, ((True,),))]}, "must hold indices"),
        ({"orders": [(1, ((1.0,),))]}, "must hold indices"),
        ({"orders": [(1, (("Ann",),))]}, "must hold indices"),
        ({"orders": [(1, ((0,), ()))]}, "must hold indices"),
        ({"orders": [(1, ((0,), (1, 0)))]}, "lists a candidate twice"),
        ({"orders": [(1, (0, 1))]}, "groups of tied candidates"),
        ({"orders": [ABC]}, "groups of tied candidates"),
        ({"orders": [(-1, ABC)]}, "must be 0 or more"),
        ({"orders": [(1.5, ABC)]}, "must be a whole number"),
        ({"orders": 5}, "must be a list"),
        ({"orders": [(1, ABC)], "candidates": None}, "needs candidates"),
        ({"orders": [(1, ABC)], "voter_names": ["a", "b"]}, "one item for each"),
        ({"orders": [(1, ABC)], "marks": Marks([])}, "one item for each"),
        ({"scores": (1, 2)}, "2 scores but 3 candidates"),
        ({"scores": (1, 2, float("nan"))}, "not a finite number"),
        ({"candidates": "abc"}, "list of names"),
    ],
)
def test_an_election_refuses_what_is_no_election(fields, cause):
    with pytest.raises(InputError, match=cause):
        Election(**{"candidates": NAMES} | fields)
    with pytest.raises(InputError, match=cause):
        replace(Election(NAMES, ()), **fields)


def test_an_election_takes_lists_floats_and_numpy_integers():
    election = Election(list(NAMES), [[np.int64(2), [[np.int8(2)], [0, 1]]]])
    assert election == Election(NAMES, ((2, ((2,), (0, 1))),))
    assert Election(scores=[0.1, 2]).tally() == (Fraction(1, 10), 2)
