"""One side of a level: its bounds, and the climb between them, against brute force."""

from fractions import Fraction
from itertools import count
from math import floor as round_down
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from unseat.election.deadline import Deadline
from unseat.election.result import Refusal
from unseat.oracle import climb
from unseat.oracle.boundary import Side
from unseat.oracle.building.builders import Builder
from unseat.oracle.building.dealing import deal_alike
from unseat.oracle.climb import Climb
from unseat.oracle.lift import Block, Ladder, Lift
from unseat.oracle.narrowing import narrow
from unseat.oracle.refuting.reasons import Reason
from unseat.oracle.sizing import Pools, fewest_ballots
from unseat.oracle.work import OutOfWork, Work

from support.small_sides import best_floor, draw_side

AMPLE = Deadline(10**6)


def falling(rng, size, most):
    return sorted((rng.randint(-most, most) for _ in range(size)), reverse=True)


def averages(base, rungs, ballots):
    """What the t weakest of a falling `base` can reach on average, for each t."""
    sizes = range(1, len(base) + 1)
    return [Fraction(sum(base[-t:]) + ballots * sum(rungs[:t]), t) for t in sizes]


def test_needs_are_the_fewest_steps_and_the_ceiling_is_the_last_floor_that_they_pass():
    for seed in range(100):
        base, ladders = draw_side(seed, 4)
        lift, free = Lift.of(base, ladders), sum(n * rungs[-1] for n, rungs in ladders)
        held = [sum(n * sum(rungs[:t]) for n, rungs in ladders) for t in range(1, 5)]
        for floor in count(base[0] + free - 1):
            steps = [next(n for n in count() if b + free + n * lift.step >= floor) for b in base]
            assert lift.needs(floor).tolist() == steps
            due = [t * free + lift.step * sum(steps[:t]) for t in range(1, 5)]
            if short := [(t + 1, due[t], held[t]) for t in range(4) if due[t] > held[t]]:
                break
        assert (lift.ceiling(), lift.shortfall(floor)) == (floor - 1, short[0])


@pytest.mark.parametrize("most", [9, 2**58, 2**60, 2**61])
def test_the_rough_and_loose_ceilings_are_the_averages_that_they_stand_for(most):
    rng = Random(most)
    for _ in range(20):
        base, rungs = falling(rng, 6, rng.choice((9, most))), falling(rng, 6, rng.choice((9, most)))
        m = rng.randint(0, 5)
        side = Side(np.arange(6), np.array(base), [Ladder(m, np.array(rungs))])
        for level, loose in enumerate(side.loose_ceilings().tolist(), 1):
            means = averages(base[:level], rungs, m)
            assert side.rough_ceiling(level) == round_down(min(means))
            assert side.top + loose == round_down(min(means[0], means[-1]))
            assert (level <= side.two_valued_levels) == (len(set(rungs[:level])) <= 2)


@pytest.mark.parametrize("most", [9, 2**40, 2**59, 2**61])
def test_the_poorest_pool_has_the_lowest_average(most):
    rng = Random(most)
    for _ in range(40):
        base, rungs = falling(rng, 8, rng.choice((9, most))), falling(rng, 8, rng.choice((9, most)))
        ballots = rng.choice((0, 1, 3, 2**22, 2**59))
        targets, held, gain = Pools(np.array(base), np.array(rungs)).poorest(ballots)
        assert (held, gain) == (sum(base[-targets:]), sum(rungs[:targets]))
        assert (held + ballots * gain) // targets == round_down(min(averages(base, rungs, ballots)))


def test_a_pool_does_not_wrap_on_the_smallest_drop_and_the_most_ballots():
    assert Pools(np.zeros(4, int), np.array([1, 0, 0, 0])).poorest(2**62) == (4, 0, 1)


def test_the_fewest_ballots_lie_where_the_lowest_averages_first_sum_to_one():
    for seed in range(100):
        rng = Random(seed)
        points = [9, *falling(rng, 3, 8), -9]
        up = falling(rng, 3, 40), points[:3]
        down = [total - 30 for total in falling(rng, 2, 40)], [-points[-1], -points[-2]]
        fewest = fewest_ballots(*(Pools(*map(np.array, side)) for side in (up, down)))

        def lowest(ballots, sides=(up, down)):
            return [min(averages(*side, ballots)) for side in sides]

        assert fewest == 0 or sum(lowest(fewest - 1)) < 1
        assert sum(map(round_down, lowest(fewest))) >= 0
    for behind, ballots in [(-1, 0), (0, 1), (5, 2), (6, 3)]:
        rising = Pools(np.array([-behind]), np.array([2]))
        assert fewest_ballots(rising, Pools(np.array([0]), np.array([1]))) == ballots


def test_work_may_be_spent_to_the_last_step_and_stops_at_the_deadline():
    work = Work(None, 10)
    work.expect(10)
    work.spend(4)
    with pytest.raises(OutOfWork):
        work.spend(7)
    work.spend(6)
    assert (work.spent, work.left) == (10, 0)
    with pytest.raises(Refusal):
        Work(Deadline(0)).spend(1)


def test_one_ballot_is_settled_at_once_and_by_a_matching_only_where_that_says_more():
    for base, rungs, method in [([0, 0, 0], [9, 1, 0], "matching"), ([0, 1], [1, 0], "prefix")]:
        found, best = Climb(Lift.of(base, [(1, rungs)])), best_floor(base, [(1, rungs)])
        assert (found.low, found.high, found.reason.proof["method"]) == (best, best, method)


def test_quick_builders_go_before_the_refuters_and_slow_ones_after(monkeypatch):
    calls = []

    def noting(name):
        return lambda lift, needs, effort, deadline: calls.append((name, effort))

    rows = [
        Builder("slow", noting("slow"), range(2, 9)),
        Builder("quick", noting("quick"), range(2), quick=True),
    ]
    monkeypatch.setattr(climb, "BUILDERS", rows)
    monkeypatch.setattr(climb, "decide", noting("refute"))
    found = Climb(Lift.of([0, 0], [(2, [1, 0])]))
    assert not any(found.attempt(1, effort, AMPLE) for effort in range(3))
    assert calls == [("quick", 0), ("quick", 1), ("refute", 0), ("refute", 1), ("slow", 0)]


def test_a_climb_keeps_only_better_ballots_and_stops_at_the_first_that_suffice(monkeypatch):
    lift = Lift.of([0, 0], [(4, [1, 0])])
    deals = [[Block(0, n, np.array([1, 0])), Block(0, 4 - n, np.arange(2))] for n in (1, 3, 2)]
    offers = [deals[0], deal_alike(lift), deals[1], deals[2]]
    rows = [Builder("next", lambda *_: offers.pop(0), range(1), quick=True)] * 2
    monkeypatch.setattr(climb, "BUILDERS", rows)
    found = Climb(lift)
    assert not found.attempt(2, 0, AMPLE)
    assert (found.low, found.deal is deals[0]) == (1, True)
    assert found.attempt(1, 0, AMPLE)
    assert (found.deal is deals[0], len(offers)) == (True, 1)
    assert found.attempt(2, 0, AMPLE)
    assert found.deal is deals[2]


def test_tightening_tries_the_ceiling_and_bisects_only_with_enough_effort(monkeypatch):
    floors = []

    def refute_above_two(lift, floor, effort, deadline):
        floors.append(floor)
        return Reason(floor - 1, {"method": "said so"}) if floor > 2 else None

    monkeypatch.setattr(climb, "BUILDERS", [])
    monkeypatch.setattr(climb, "decide", refute_above_two)
    found = Climb(Lift.of([0, 0], [(34, [1, 0])]))
    found.tighten(1, AMPLE)
    assert floors == [17]
    found.tighten(2, AMPLE)
    assert (floors, found.reason) == ([17, 16, 8, 4, 2], (3, {"method": "said so"}))


def narrowed(verdict, refuted, reached, efforts):
    """Return the values that are tried, with their efforts, and those that are yielded."""
    tried = []

    def trial(value):
        return SimpleNamespace(push=lambda effort, _: tried.append(value) or verdict(value, effort))

    return tried, [value for value, _ in narrow(trial, refuted, reached, efforts, AMPLE)]


def test_narrowing_gallops_from_the_refuted_end_and_then_halves():
    tried, decided = narrowed(lambda value, _: value >= 12, 0, None, range(9))
    assert tried == decided == [1, 3, 7, 15, 11, 13, 12]
    tried, decided = narrowed(lambda value, _: value <= 88, 100, 0, range(9))
    assert tried == decided == [99, 97, 93, 85, 89, 87, 88]
    assert narrowed(None, 5, 4, count()) == narrowed(None, 5, 6, count()) == ([], [])


def test_a_value_that_resists_is_passed_over_until_the_next_effort():
    def verdict(value, effort):
        return None if (value, effort) == (3, 0) else value >= 3

    assert narrowed(verdict, 0, None, range(2)) == ([1, 3, 7, 5, 4, 2, 3], [1, 7, 5, 4, 2, 3])
