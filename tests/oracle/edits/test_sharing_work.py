"""The methods that take turns in a search for edits."""

from dataclasses import replace
from random import Random

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.oracle.edits import answers
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.tree import crowding, growth, race
from unseat.oracle.edits.tree.methods import AllAtOnce, OneByOne
from unseat.oracle.edits.tree.search import Search
from unseat.oracle.places import searched_ranges, trials
from unseat.oracle.work import Work

from support.edits import all_margins, draw, require_valid, shuffled, some_goals, use_only
from support.paths import DATA


def finished(instance, subject, edits=None, favourite=None):
    search = Search(Aim(BallotMatrix(instance), subject), Work(None), lambda _: None, edits)
    search.race.favourite = favourite
    while search.active:
        search.step()
    return search


def shares(search):
    return {kind: method.spent for kind, method in search.race._begun.items()}


def leader_out(instance):
    return Goal(frozenset(), frozenset(instance.standings()[:1]))


def test_the_method_that_moves_the_bound_gets_most_of_the_work():
    long_list = shuffled(80, 40, 20, "delete")
    spent = shares(finished(long_list, leader_out(long_list)))
    assert spent[AllAtOnce] > 2 * spent[OneByOne] > 0
    spent = shares(finished(shuffled(10, 300, 4, "delete"), 4))
    assert spent[OneByOne] > spent.get(AllAtOnce, 0)


def test_a_level_shares_its_work_evenly_until_one_method_has_the_better_bound():
    aim = Aim(BallotMatrix(shuffled(60, 30, 20, "delete")), 12)
    search = Search(aim, Work(None), lambda _: None)
    while len({method.lower for method in search.race._begun.values()}) == 1:
        spent = shares(search)
        search.step()
    assert 50_000 < spent[AllAtOnce] < 1.5 * spent[OneByOne]


def test_the_winner_of_finished_searches_takes_over_where_a_bound_stalls(monkeypatch):
    instance, races, step = shuffled(30, 12, 8, "delete"), set(), race.Race.step
    monkeypatch.setattr(race.Race, "step", lambda self, lower: (races.add(self), step(self, lower)))
    all_margins(instance, some_goals(instance, 0))
    informed = [each for each in races if each.fallback and len(each._begun) == 2]
    informed = [each for each in informed if len({m.lower for m in each._begun.values()}) == 2]
    assert informed
    for kind in (OneByOne, AllAtOnce):
        informed[0].fallback = kind
        for method in informed[0]._begun.values():
            method.spent *= 1000
        assert informed[0]._leader() is kind


def test_steps_that_are_broken_off_lose_nothing(monkeypatch):
    instances = [draw(seed, (5, 6, 7), 8, (1, 7, 30)) for seed in range(12)]
    truths = [all_margins(each, some_goals(each, 0)) for each in instances]
    monkeypatch.setattr(race, "OVERRUN", 50)
    monkeypatch.setattr(race, "first_solve_steps", lambda _: 0)
    for instance, truth in zip(instances, truths, strict=True):
        found = all_margins(instance, some_goals(instance, 0))
        assert [margin.sizes() for margin in found] == [margin.sizes() for margin in truth]


def test_only_fair_races_choose_the_favourite():
    instance, record = shuffled(30, 12, 8, "delete"), race.TrackRecord()
    won = finished(instance, leader_out(instance), 2, OneByOne).race
    record.add_result(won)
    record.enter(won)
    assert won.favourite is None
    record.add_result(won)
    favourites = []
    for _ in range(race.FAIR_RACE_EVERY):
        won.favourite = None
        record.enter(won)
        favourites.append(won.favourite)
    assert favourites.count(None) == 1
    assert set(favourites) == {None, type(won.last_to_gain)}


def test_few_unfinished_searches_are_kept(monkeypatch):
    instance, kept, ask = replace(shuffled(9, 7, 1, "delete"), m=3), [], trials.EditTrials.__call__
    truth = searched_ranges(instance, Deadline(60))

    def watched(self, *question):
        kept.append(len(self._unfinished))
        return ask(self, *question)

    monkeypatch.setattr(trials.EditTrials, "__call__", watched)
    monkeypatch.setattr(trials, "FIRST_WORK", 1)
    monkeypatch.setattr(trials, "MOST_KEPT", 2)
    found = searched_ranges(instance, Deadline(60))
    assert max(kept) == 2
    assert [(e.best.place, e.worst.place) for e in found] == [
        (e.best.place, e.worst.place) for e in truth
    ]


def test_one_change_among_21_candidates_tied_at_zero_is_settled():
    instance = unseat.make_instance(DATA / "21-tied-at-zero.json")
    result = answers.solve(instance, Deadline(60))
    assert result.k_star == 7
    require_valid(instance, result)


@pytest.mark.parametrize("truncate", [False, True])
def test_pigeonhole_proofs_hold_for_risers_and_for_fallers(truncate, monkeypatch):
    use_only(monkeypatch, OneByOne)
    closed, close = [], crowding.Crowding.close

    def watched(self, case, crowd, chosen):
        leaf = close(self, case, crowd, chosen)
        closed.extend([crowd.rises] if leaf else [])
        return leaf

    monkeypatch.setattr(crowding.Crowding, "close", watched)
    for seed in range(30):
        rng, x = Random(seed), 10
        points = sorted(rng.choices([0, 1, 9, 20, rng.randint(0, 20)], k=x), reverse=True)
        votes = [rng.sample(range(x), x) for _ in range(rng.randint(1, 4))]
        terms = {"action": "change", "truncate": truncate, "ties": rng.choice(["low", "high"])}
        instance = unseat.make_instance(votes, points, 5, rng.randint(1, 2), **terms)
        k_stars = set()
        for stalled in (10**9, 0):
            monkeypatch.setattr(growth, "STALLED", stalled)
            require_valid(instance, result := answers.solve(instance, Deadline(60)))
            k_stars.add(result.k_star)
        assert len(k_stars - {None}) == len(k_stars) == 1
    assert set(closed) >= ({True} if truncate else {True, False})


def test_a_deletion_with_no_point_to_spare_among_thousands_of_kinds_is_found(data):
    hillhead = unseat.read(data / "preflib" / "00008-00000011.soi")
    assert unseat.margin(hillhead, "borda", 4, levels=4, action="delete")[0].m == 4268
