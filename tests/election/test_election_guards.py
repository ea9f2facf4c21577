"""What the election model refuses, and the long inputs that take other paths than short ones."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import unseat
from unseat import Election, InputError
from unseat.election.errors import quote
from unseat.election.goal import read_goal
from unseat.election.marks import read_mark_packs
from unseat.election.orders import read_packs
from unseat.election.profiles import mallows, urn
from unseat.election.scaling import scaled
from unseat.election.scores import read_scores
from unseat.election.sequences import LONG, ArrayView, Runs

ELECTION = Election(("a", "b", "c"), [(4, ((0,), (1,), (2,)))])


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ({"tie_break": "coin"}, "tie_break must be against, index or favour, not 'coin'"),
        ({"action": "bribe"}, "action must be add, change or delete, not 'bribe'"),
        ({"truncate": 1}, "truncate must be true or false"),
        ({"ties": "mean"}, "ties must be low, average or high"),
        ({"unranked": "first"}, "unranked must be last or zero"),
        ({"action": "delete", "coalition": [{}]}, "--action delete takes m, not a coalition"),
        ({"m": "-5%"}, "m must be 0 or more"),
        ({"coalition": []}, "one or more blocs"),
        ({"coalition": [{"size": 1}]}, r"coalition\[0\] takes the keys"),
        ({"coalition": [{"weight": 0}]}, "must be above 0"),
        ({"coalition": [{}, {"points": [1, 2, 3]}]}, r"coalition\[1\]: points must not rise"),
        ({"rule": "geometric:0"}, "must be above 0"),
        ({"rule": "mine.py"}, "needs a function's name"),
        ({"rule": "borda:2"}, "takes no number"),
        ({"rule": "sum:2"}, "gives no points to positions"),
        ({"rule": [10**3000, Fraction(1, 10**3000 + 1), 0]}, "pass 4,000 digits"),
    ],
)
def test_a_faulty_question_is_refused(question, cause):
    with pytest.raises(InputError, match=cause):
        ELECTION.instance(**{"rule": "borda", "k": 1, "m": 1} | question)


def test_a_tally_needs_a_rule():
    with pytest.raises(InputError, match="no rule is given"):
        ELECTION.tally()


def test_a_goal_cannot_move_more_seats_than_there_are():
    with pytest.raises(InputError, match="= 1 seats can change hands"):
        read_goal(ELECTION.instance("borda", 1, 0), ["b", "c"], (), False)


@pytest.mark.parametrize(
    ("read", "data", "cause"),
    [
        (read_packs, {}, "must be a list of ballots"),
        (read_packs, [{"count": 1}], r"p\[0\] takes the keys count and ranking"),
        (read_packs, [{"count": 1, "ranking": 0}], "must be a list of candidates"),
        (read_packs, [{"count": 1, "ranking": [2]}], "indices from 0 to 1"),
        (read_packs, [{"count": 1, "ranking": [0, [1, 0]]}], "lists a candidate twice"),
        (read_mark_packs, {}, "must be a list of ballots"),
        (read_mark_packs, [{"count": 1}], r"p\[0\] takes the keys count and values"),
        (read_mark_packs, [{"count": 1, "values": [1]}], "must be 2 whole numbers"),
        (read_mark_packs, [{"count": 1, "values": [1, 0.5]}], "must be 2 whole numbers"),
    ],
)
def test_faulty_stored_ballots_are_refused(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data, 2, "p")


def test_long_arrays_of_floats_are_wrapped_only_if_they_are_whole():
    whole = read_scores(np.arange(LONG, dtype=float))
    assert isinstance(whole, ArrayView)
    assert (whole[7], read_scores(whole)) == (7, whole)
    assert read_scores(np.full(LONG, 0.5))[0] == Fraction(1, 2)
    assert read_scores(np.full(LONG, 1e19))[0] == 10**19
    with pytest.raises(InputError, match="scale them to integers"):
        read_scores(np.full(100 * LONG + 1, 0.5))
    with pytest.raises(InputError, match="masked"):
        read_scores(np.ma.array([1, 2], mask=[False, True]))


def test_a_long_rule_stays_a_formula_when_it_is_weighted_or_scaled():
    scores = [Fraction(1, 2), *[0] * (LONG - 1)]
    instance = unseat.make_instance(scores, "borda", 1, coalition=[{"weight": 3}])
    (bloc,) = instance.blocs
    assert isinstance(bloc.points, Runs)
    assert (instance.scale, bloc.points[0], bloc.points[-2]) == (2, 6 * (LONG - 1), 6)
    with pytest.raises(InputError, match="must be whole numbers"):
        scaled([ArrayView(np.zeros(100 * LONG + 1, int))], 2)


def test_a_quoted_number_is_short():
    assert quote(Decimal("1.50")) == "1.50"
    assert len(quote(Decimal("1" * 99))) == 60
    assert quote(10**20_000) == "a huge number"


def test_the_models_refuse_a_parameter_out_of_range():
    rng = np.random.default_rng(0)
    with pytest.raises(InputError, match="phi must be from 0 to 1"):
        mallows(1, 2, rng, phi=1.5)
    with pytest.raises(InputError, match="alpha must be 0 or more"):
        urn(1, 2, rng, alpha=-1)
