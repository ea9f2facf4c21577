"""The single steps that the shrinker offers."""

from dataclasses import replace

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.orders import Pack
from unseat.verify.cases.ingredients import with_ballots
from unseat.verify.fuzzing import shrinker
from unseat.verify.fuzzing.smaller_profiles import smaller_profiles, without_candidate

FOUR = Instance((30, 20, 10, 0), (5, 2, 1, 0), 2, 3)


def test_striking_a_candidate_renumbers_the_later_ones():
    profile = [Pack(2, ((3,), (1,), (0, 2))), Pack(1, ((1, 2),))]
    assert list(without_candidate(profile, 1)) == [(2, ((2,), (0, 1))), (1, ((1,),))]


def test_the_smaller_profiles():
    tied, plain = ((0, 1), (2,)), ((2,), (1,), (0,))
    offered = [
        (dict(map(reversed, packs)), m)
        for packs, m in smaller_profiles([Pack(3001, tied), Pack(32, plain)], 25)
    ]
    counts = {(packs.get(tied), packs.get(plain), m) for packs, m in offered}
    divided = {(4, 1, 0), (4, 1, 1), (301, 4, 2), (301, 4, 3), (1501, 16, 12), (1501, 16, 13)}
    dropped = {(None, None, 25), (None, 32, 25), (3001, None, 25)}
    thinned = {
        (3001, 1, 0),
        (3001, 16, 9),
        (3001, 30, 23),
        (3001, 31, 24),
        (3000, 31, 25),
        (1, 0, 0),
    }
    assert divided | dropped | thinned <= counts
    assert ({((0,), (1,), (2,)): 3001, plain: 32}, 25) in offered
    assert ({tied: 3001, ((2,), (1,)): 32}, 25) in offered


def test_smaller_coalitions_come_in_long_steps_and_short():
    assert shrinker._below(160) == [0, 1, 2, 10, 80, 150, 159]
    assert (set(shrinker._below(2)), shrinker._below(0)) == ({0, 1}, [])


def test_numbers_move_closer_by_a_share_of_their_gap():
    halved, *narrowed, first, second = shrinker._closer((1034, 10))
    assert (halved, first, second) == ((517, 5), (1017, 10), (1034, -7))
    assert [high - low for high, low in narrowed] == [0, 1, 4, 512, 960, 1007]


@pytest.mark.parametrize(("truncate", "one", "average"), [(False, 10, 6), (True, 10, 7)])
def test_the_winners_lead_falls_with_the_coalitions_reach(truncate, one, average):
    """Two ballots fewer: each gained 5 - 0, or for two seats (5 + 2 - 1 - 0) / 2 on average."""
    old = replace(FOUR, truncate=truncate)
    offered = shrinker._rebalanced(old, replace(old, m=1))
    assert [each.scores for each in offered] == [
        (30 - lost, 20 - lost, 10, 0) for lost in (0, one, average)
    ]


def test_scores_and_points_are_offered_in_proportion():
    assert replace(FOUR, m=2, scores=(20, 13, 6, 0)) in shrinker._fewer_ballots(FOUR)
    for factor in (7, 2**16):
        scores, points = ([factor * v for v in values] for values in (FOUR.scores, FOUR.points))
        assert FOUR in shrinker._plainer_points(replace(FOUR, scores=scores, points=points))


def test_any_winner_may_go_with_any_outsider():
    pairs = {each.scores for each in shrinker._fewer_candidates(FOUR, None) if each.x == 2}
    assert pairs >= {(30, 10), (30, 0), (20, 10), (20, 0)}


@pytest.mark.parametrize(("k", "seats"), [(1, {1}), (2, {1, 2}), (3, {2})])
def test_one_candidate_fewer_leaves_a_winner_and_an_outsider(k, seats):
    edited = unseat.make_instance({(0, 1, 2, 3): 2}, "borda", k, 1, action="delete")
    summed = with_ballots(
        Instance((0,) * 4, (), k, 1, action="delete", marks=()), [(1, (3, 2, 1, 0))]
    )
    for offered in (
        shrinker._edited_neighbours(replace(edited, candidates=None), None),
        shrinker._summed_neighbours(summed, None),
        shrinker._neighbours(replace(FOUR, k=k), None),
    ):
        assert {each.k for each in offered if each.x == 3} == seats


def test_shrinking_ends_with_its_time_or_its_tries(monkeypatch):
    assert shrinker.shrink(FOUR, lambda _: True, None, Deadline(0)) == FOUR
    tried = []
    monkeypatch.setattr(shrinker, "MAX_TRIES", 9)
    shrinker.shrink(FOUR, tried.append, None, Deadline(60))
    assert len(set(tried)) == len(tried) == 9
