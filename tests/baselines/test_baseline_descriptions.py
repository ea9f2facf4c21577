"""Each baseline makes the ballots that its published description gives, written naively here."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

from unseat.baselines import (
    attempts,
    average_fit,
    greedy,
    greedy_edits,
    largest_fit,
    lp_rounding,
    published,
    reverse,
    sides,
)
from unseat.election.ballots import Ballot, recount
from unseat.election.instance import Instance
from unseat.election.result import Refusal

from support.edits import ranked
from support.small_sides import best_floor, gains_of
from support.solvers import SMALL, ample


def packings(count=40):
    """Scores, a ladder that rises from 0, and m."""
    for seed in range(count):
        rng = Random(seed)
        size = rng.randint(2, 5)
        ladder = [0, *sorted(rng.sample(range(1, 9), size - 1))]
        yield [rng.randint(0, 9) for _ in range(size)], ladder, rng.randint(1, 4)


def hands_of(orders, ladder):
    hands = [[] for _ in ladder]
    for order in orders.elements():
        for target, rung in zip(order, ladder, strict=True):
            hands[target].append(rung)
    return [sorted(hand, reverse=True) for hand in hands]


def highest(scores, hands):
    return max(score + sum(hand) for score, hand in zip(scores, hands, strict=True))


def test_reverse_gives_the_least_to_whoever_leads_so_far():
    for scores, ladder, m in packings():
        totals, orders = list(scores), Counter()
        for _ in range(m):
            order = tuple(t for _, t in sorted((-total, t) for t, total in enumerate(totals)))
            totals = [total + ladder[order.index(t)] for t, total in enumerate(totals)]
            orders[order] += 1
        assert reverse._hold_down(scores, ladder, m, ample()) == orders


def test_largest_fit_gives_each_rung_to_the_lowest_total_with_a_ballot_to_fill():
    for scores, ladder, m in packings():
        hands = [[] for _ in scores]
        for rung in sorted(ladder * m, reverse=True):
            waiting = [(scores[t] + sum(h), -t) for t, h in enumerate(hands) if len(h) < m]
            hands[-min(waiting)[1]].append(rung)
        assert hands_of(largest_fit._hold_down(scores, ladder, m, ample()), ladder) == hands


def average_fit_under(cap, scores, ladder, m):
    hands, unused = [[] for _ in scores], ladder * m
    while unused:
        room = [cap - score - sum(hand) for score, hand in zip(scores, hands, strict=True)]
        *_, target = min(
            (-Fraction(room[t], m - len(hand)), len(hand), t)
            for t, hand in enumerate(hands)
            if len(hand) < m
        )
        if not (fitting := [rung for rung in unused if rung <= room[target]]):
            return None
        hands[target].append(max(fitting))
        unused.remove(max(fitting))
    return hands


def test_average_fit_serves_the_most_room_for_each_rung_and_finds_its_lowest_cap():
    for scores, ladder, m in packings():
        alike = max(s + m * rung for s, rung in zip(sorted(scores)[::-1], ladder, strict=True))
        kept = []
        for cap in range(max(scores), alike + 1):
            hands = average_fit_under(cap, scores, ladder, m)
            packed = average_fit._pack(scores, ladder, m, cap, ample())
            if hands is None:
                assert packed is None
                continue
            kept.append(highest(scores, hands))
            assert packed == ([[hand.count(rung) for rung in ladder] for hand in hands], kept[-1])
        found = hands_of(average_fit._hold_down(scores, ladder, m, ample()), ladder)
        assert highest(scores, found) == [*kept, alike][0]


def test_the_relaxation_reaches_the_highest_average_of_the_leaders():
    for scores, ladder, m in packings(20):
        shares = lp_rounding._relax(scores, ladder, m, ample()) / lp_rounding._WHOLE
        assert [*shares.sum(axis=0), *shares.sum(axis=1)] == pytest.approx([1] * 2 * len(ladder))
        sizes = range(1, len(ladder) + 1)
        best = max((sum(sorted(scores)[-t:]) + m * sum(ladder[:t])) / t for t in sizes)
        assert max(scores + m * shares @ ladder) == pytest.approx(best, abs=1e-4)


def test_each_order_is_drawn_as_often_as_its_share_says():
    class Offset(int):
        def randrange(self, stop):
            assert stop == 7
            return int(self)

    mixture = Counter({"a": 1, "b": 2, "c": 4})
    draws = [lp_rounding._draw(mixture, 3, Offset(offset)) for offset in range(7)]
    assert all(draw.total() == 3 and min(draw.values()) > 0 for draw in draws)
    assert sum(draws, Counter()) == {"a": 3, "b": 6, "c": 12}


def test_the_draw_with_the_lowest_totals_is_kept(monkeypatch):
    draws = [Counter({(0, 1): n, (1, 0): 4 - n}) for n in (4, 2, 3, 1)]
    monkeypatch.setattr(lp_rounding, "_DRAWS", len(draws))
    monkeypatch.setattr(lp_rounding, "_draw", lambda *_: draws.pop())
    assert lp_rounding._hold_down([4, 0], [0, 2], 4, ample()) == {(0, 1): 3, (1, 0): 1}


@pytest.mark.parametrize(
    ("promoted", "leaders_last", "rankings"),
    [
        (4, False, [(2, 3, 0, 1), (3, 0, 2, 1)]),
        (4, True, [(2, 3, 1, 0), (3, 1, 2, 0)]),
        (1, False, [(2, 0, 1, 3), (3, 0, 2, 1)]),
        (1, True, [(2, 3, 1, 0), (3, 1, 2, 0)]),
    ],
)
def test_greedy_heads_each_ballot_with_outsiders_who_still_lack_a_seat(
    promoted, leaders_last, rankings
):
    instance = Instance((9, 5, 4, 0), (3, 2, 1, 0), 2, 2)
    ballots = greedy._cast(instance, promoted, leaders_last, ample())
    assert ballots == tuple(Ballot(1, ranking) for ranking in rankings)


def test_greedy_keeps_the_best_of_its_four_readings():
    for seed in range(30):
        rng = Random(seed)
        scores = [rng.randint(0, 14) for _ in range(8)]
        instance = Instance(scores, range(8)[::-1], 4, rng.randint(1, 3))
        readings = product((1, 8), (False, True))
        seats = [recount(instance, greedy._cast(instance, *way, ample())) for way in readings]
        assert greedy.solve(instance, ample()).lower == max(seats)


@pytest.mark.parametrize(
    ("reached", "tried", "seats"),
    [
        (range(11), [6, 9, 10], 10),
        ([1, 2], [6, 3, 2, 4, 5], 2),
        ([1, 2, 5], [6, 3, 2, 4, 5, 7, 8], 5),
        ([1, 2, 7], [6, 3, 2, 4, 5], 2),
        ([], [6, 3, 2, 1], 0),
    ],
)
def test_levels_are_bisected_and_two_past_a_miss_are_tried(reached, tried, seats, monkeypatch):
    levels = []
    monkeypatch.setattr(sides, "_ballots", lambda _, level, *rest: levels.append(level) or level)
    monkeypatch.setattr(attempts, "recount", lambda _, level, __: level if level in reached else 0)
    result = sides.search_levels(Instance([0] * 20, [0] * 20, 10, 1), None, ample())
    assert (levels, result.lower) == (tried, seats)


def test_both_sides_are_posed_as_holding_totals_down_and_their_orders_are_paired():
    posed = []

    def hold_down(scores, ladder, m, deadline):
        posed.append((scores, ladder))
        return Counter({(0, 1): len(posed), (1, 0): m - len(posed)})

    instance = Instance((20, 9, 8, 5, 3, 0), (11, 7, 6, 5, 2, 1), 3, 3)
    ballots = sides._ballots(instance, 2, hold_down, ample())
    assert posed == [([-3, -5], [0, 4]), ([9, 8], [0, 1])]
    pairs = [((4, 3), (2, 1)), ((3, 4), (2, 1)), ((3, 4), (1, 2))]
    assert ballots == tuple(Ballot(1, *pair) for pair in pairs)


def test_the_first_of_equally_good_attempts_is_kept_and_only_a_timeout_is_passed_over():
    found, idle = attempts.Attempts(SMALL), (Ballot(2, ()),)
    found.add(idle)
    found.add((Ballot(2, (0,)),))
    assert (found.result().lower, found.result().ballots) == (0, idle)
    with pytest.raises(Refusal), found.until_timeout():
        raise Refusal("too-large", "")


EDITING = replace(ranked("3:012 2:210", "borda", 1, "delete"), m=2)


@pytest.mark.parametrize(
    ("solver", "instance", "module", "limit", "just_enough"),
    [
        (greedy, SMALL, greedy, "MAX_WORK", 2 * 6),
        (reverse, SMALL, reverse, "MAX_WORK", 2 * 6),
        (reverse, SMALL, attempts, "MAX_CANDIDATES", 6),
        (average_fit, SMALL, average_fit, "MAX_WORK", 3 * 6),
        (average_fit, replace(SMALL, m=4), average_fit, "MAX_WORK", 4 * 6),
        (largest_fit, SMALL, largest_fit, "MAX_WORK", 3 * 6),
        (largest_fit, replace(SMALL, m=4), largest_fit, "MAX_WORK", 4 * 6),
        (lp_rounding, SMALL, lp_rounding, "MAX_WORK", 3 * 6),
        (published, SMALL, published, "MAX_CANDIDATES", 6),
        (greedy_edits, EDITING, greedy_edits, "MAX_WORK", 2 * 3),
    ],
)
def test_each_baseline_takes_its_limit_and_no_more(
    solver, instance, module, limit, just_enough, monkeypatch
):
    monkeypatch.setattr(module, limit, just_enough)
    assert solver.solve(instance, ample()).status == "ok"
    monkeypatch.setattr(module, limit, just_enough - 1)
    with pytest.raises(Refusal, check=lambda refusal: refusal.status == "too-large"):
        solver.solve(instance, ample())


def test_algorithm_1_clamps_both_vectors_at_zero():
    assert published._demand_vectors([7, 5, 2], [3, 4, 9], 6) == ([4, 1, 0], [0, 1, 2])


@pytest.mark.parametrize(("ladder", "step"), [([3, 2, 1], 1), ([7, 4, 1], 3), ([5, 5, 3], 2)])
def test_algorithm_2_is_exact_on_ladders_with_even_steps(ladder, step):
    pool, gains = published._Pool.of(ladder, 2, step), gains_of([(2, ladder)])
    for demands in product(range(2 * ladder[-1], 2 * ladder[0] + 2), repeat=3):
        met = any(all(map(int.__ge__, gain, demands)) for gain in gains)
        assert pool.meets(list(demands)) == met


def test_algorithm_3_finds_the_true_b_max_under_borda_unless_it_is_below_its_search():
    for lead, gap, m in product(range(8), (0, 1, 3), (1, 2)):
        instance = Instance((20, 5 + lead, 5, 5 - gap), (4, 3, 2, 1), 2, m)
        for level, _, b_max in published.cutoffs(instance, ample()):
            best = best_floor(instance.scores[2:][:level], [(m, instance.points[:level])])
            assert b_max.high == (best if best >= 5 + lead + m else None)


@pytest.mark.parametrize(
    ("ballots", "action", "m", "tie_break", "removed"),
    [
        ("2:012 2:021 4:102", "delete", 7, "against", {(0, 2, 1): 2}),
        ("2:012 2:021 4:102", "delete", 7, "favour", {(0, 2, 1): 1}),
        ("2:012 2:021 4:102", "change", 7, "against", {(0, 2, 1): 1}),
        ("9:012", "delete", 7, "against", {(0, 1, 2): 7}),
    ],
)
def test_greedy_edits_take_the_most_hostile_ballots_and_stop_once_the_seat_is_won(
    ballots, action, m, tie_break, removed
):
    instance = replace(ranked(ballots, "borda", 1, action), m=m, tie_break=tie_break)
    rows = np.array(list(instance.worths(instance.honest_packs)))
    cast, gone = greedy_edits._edit(instance, rows, 1, ample())
    assert {tuple(pack.ranking): pack.count for pack in gone} == removed
    assert cast == ((Ballot(1, (1,), (0,)),) if action == "change" else ())
