import json
from dataclasses import replace
from random import Random

import pytest

import unseat
from unseat.election.ballots import final_scores
from unseat.election.deadline import Deadline
from unseat.election.places import places_of
from unseat.election.progress import Watch, watching
from unseat.oracle.places import searched_ranges, swaps, trials
from unseat.oracle.places.single_drops import single_drops
from unseat.reference.places import enumerated_places
from unseat.verify.cases.generators import numbered_case
from unseat.verify.cases.ingredients import Scope
from unseat.verify.certificate import ranks_certificate

from support.edits import draw, ranked


def require_proven(instance, ranges):
    certificate = json.loads(json.dumps(ranks_certificate(instance, ranges)))
    verdict = unseat.check(certificate, strict=True)
    assert verdict.valid, verdict.reason


def require_enumerated(instance):
    ranges = searched_ranges(instance, Deadline(60))
    found = [(entry.best.place, entry.worst.place) for entry in ranges]
    assert found == enumerated_places(instance, Deadline(60)), instance.to_dict()
    require_proven(instance, ranges)


@pytest.mark.parametrize("action", ["add", "change", "delete"])
def test_places_equal_enumeration_under_any_conventions(action):
    for seed in range(25):
        drawn = draw(seed)
        truncate = drawn.truncate and drawn.action == "change"  # elsewhere it was not validated
        profile = None if action == "add" else drawn.profile
        require_enumerated(
            replace(drawn, m=seed % 3, action=action, truncate=truncate, profile=profile)
        )


def test_places_under_sums_equal_enumeration():
    scope = Scope(action="delete", rules="sum", max_candidates=8, max_m=3)
    for number in range(25):
        require_enumerated(numbered_case(1, number, scope).instance)


def jury(x, voters, action, m):
    rng = Random(x)
    orders = [(1, tuple((c,) for c in rng.sample(range(x), x))) for _ in range(voters)]
    election = unseat.Election(tuple(map(str, range(x))), orders)
    return election.instance("borda", 1, m, action=action)


def test_a_long_list_equals_enumeration():
    require_enumerated(jury(12, 8, "delete", 3))


@pytest.mark.parametrize("action", ["add", "change", "delete"])
def test_stopping_at_any_moment_leaves_proven_intervals(action):
    instance = jury(8, 5, action, 1)
    truth = searched_ranges(instance, Deadline(60))
    for reports in (0, 1, 5, 12):
        told = []

        def tell(*bounds, told=told, reports=reports):
            told.append(bounds)
            watch.stopped = len(told) > reports

        with watching(watch := Watch(tell)):
            ranges = searched_ranges(instance, Deadline(60))
        require_proven(instance, ranges)
        assert any(None in (entry.best.place, entry.worst.place) for entry in ranges)
        for entry, true in zip(ranges, truth, strict=True):
            assert entry.best.lower <= true.best.place <= entry.best.upper <= entry.place
            assert entry.place <= entry.worst.lower <= true.worst.place <= entry.worst.upper


def test_each_dropped_voter_is_needed():
    instance = jury(12, 9, "delete", 4)
    for entry in searched_ranges(instance, Deadline(60)):
        for end in (entry.best, entry.worst):
            for spared in end.removed:
                rest = [pack for pack in end.removed if pack is not spared]
                totals = final_scores(instance, (), rest)
                assert places_of(totals)[entry.candidate] != end.place


@pytest.mark.parametrize("action", ["change", "delete"])
def test_searches_that_are_put_off_and_taken_up_again_give_the_same_places(action, monkeypatch):
    monkeypatch.setattr(trials, "FIRST_WORK", 1)
    monkeypatch.setattr(swaps, "MOST_DELETED", 0)
    require_enumerated(jury(5, 4, action, 1 if action == "change" else 2))


def test_the_bound_by_pairs():
    instance = replace(ranked("1:0123 1:0213 1:1023", "borda", 1, "delete"), m=1)  # 8, 6, 4, 0
    assert [trials.reach_by_pairs(instance, c) for c in range(4)] == [
        (1, 1),
        (1, 2),
        (2, 3),
        (4, 4),
    ]


def test_swaps_find_the_best_deletions_of_a_small_jury():
    instance = jury(20, 12, "delete", 3)
    for c, ends in enumerate(enumerated_places(instance, Deadline(60))):
        guesses = [trials.guess_deleting(instance, c, rising) for rising in (True, False)]
        assert tuple(places_of(final_scores(instance, *guess))[c] for guess in guesses) == ends


def test_single_drops_take_out_one_ballot_of_each_kind():
    drops = single_drops(ranked("2:012 1:120 1:210", "borda", 1, "delete"))  # 4, 5 and 3 points
    assert [(drop.first, drop.moves) for drop in drops] == [
        ([1], {0: 3, 2: 2}),  # 2, 4, 3
        ([0], {0: 1, 1: 2}),  # 4, 3, 2
        ([0, 1], {0: 1}),  # 4, 4, 1
    ]
