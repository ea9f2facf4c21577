"""The parts of the builders, each alone. In the solver, another builder would hide their faults."""

from collections import Counter
from itertools import accumulate, combinations_with_replacement, product
from math import prod
from random import Random

import numpy as np
import pytest

from unseat.election.deadline import Deadline
from unseat.oracle.building import dealing, drawing, lattice, repair, serving
from unseat.oracle.building.counts import piles
from unseat.oracle.building.remainder import finish_with
from unseat.oracle.lift import Block, Lift

from support.small_sides import draw_ladders, needing

AMPLE = Deadline(10**6)


def shuffled(rng, *ladders):
    """Return a side whose needs are just what some random ballots give."""
    totals = sum(
        np.array(rng.sample(list(rungs), len(rungs))) for n, rungs in ladders for _ in range(n)
    )
    return needing(sorted(totals.tolist(), reverse=True), *ladders)


def sizes(deal):
    return [(block.ladder, block.size) for block in deal]


def test_dealing_alone_reaches_the_ceiling_of_two_valued_ladders():
    for seed in range(40):
        rng = Random(seed)
        approved = rng.randint(1, 19)
        lift = shuffled(rng, (rng.randint(1, 30), [1] * approved + [0] * (20 - approved)))
        assert lift.floor(dealing.build(lift, lift.needs(0), 0, AMPLE)) == 0


def test_each_block_is_the_largest_that_leaves_the_rest_possible():
    for first in range(10, 21):
        lift = needing([first, 20 - first], (20, [1, 0]))
        deal = dealing.build(lift, lift.needs(0), 0, AMPLE)
        assert [block.size for block in deal] == [n for n in (first, 20 - first) if n]


def test_the_steepest_ladder_is_dealt_first_and_all_at_once_when_nobody_is_short():
    lift = needing([3, 0], (9, [1, 0]), (7, [5, 0]), (4, [0, 0]))
    deal = dealing.deal_cautiously(lift, lift.needs(0), 7, AMPLE)
    assert sizes(deal) == [(1, 1), (1, 6), (0, 9), (2, 4)]
    lift = needing([2, 0], (8, [1, 0]))
    assert sizes(dealing.deal_cautiously(lift, lift.needs(0), 4, AMPLE)) == [(0, 2), (0, 6)]


def test_cautious_blocks_are_a_part_of_what_is_left_and_leave_the_spare_ballots():
    lift = needing([10, 10], (20, [1, 0]))
    blocks = [5, 3, 3, 2, 1, 1, 1, 1, 1, 1, 1]
    for spare in (0, 3):
        deal = dealing.deal_cautiously(lift, lift.needs(0), 4, AMPLE, spare)
        assert [block.size for block in deal] == blocks[: len(blocks) - spare]


def test_a_cautious_block_is_halved_where_twice_its_size_would_overshoot():
    lift = needing([16] * 4, (64, [1, 0, 0, 0]))
    assert dealing.deal_cautiously(lift, lift.needs(0), 2, AMPLE)[0].size == 8
    lift = needing([32, 32, 0, 0], (64, [1, 0, 0, 0]))
    assert dealing.deal_cautiously(lift, lift.needs(0), 2, AMPLE)[0].size == 16


def test_sorting_blocks_again_never_hurts_and_often_helps():
    helped = 0
    for seed in range(20):
        lift = shuffled(Random(seed), (4, [30, 19, 11, 8, 3, 1, 0]))
        rough, fine = (
            lift.floor(deal(lift, lift.needs(0), 4, AMPLE))
            for deal in (dealing.deal_cautiously, dealing.deal_finely)
        )
        assert fine >= rough
        helped += fine > rough
    assert helped >= 5


def test_the_last_ballots_are_left_to_a_method_that_sees_only_what_is_still_needed():
    lift, seen = needing([31, 30, 29], (30, [2, 1, 0])), []

    def finish(rest, needs):
        seen.append(rest)
        orders = [np.array(order) for order in product(range(3), repeat=3) if len({*order}) == 3]
        deals = ([Block(0, 1, order) for order in pair] for pair in product(orders, repeat=2))
        return next(deal for deal in deals if (rest.gains(deal) >= needs).all())

    deal = finish_with(finish, 2, lift, lift.needs(0), AMPLE)
    assert (lift.gains(deal).tolist(), seen[0].ballots) == ([31, 30, 29], 2)
    assert finish_with(lambda rest, needs: rest, 30, lift, lift.needs(0), AMPLE) is lift
    assert finish_with(lambda rest, needs: None, 2, lift, lift.needs(0), AMPLE) is None
    assert finish_with(finish, 2, lift, lift.needs(0) + 1, AMPLE) is None
    assert len(seen) == 1


@pytest.mark.parametrize("build", [repair.build_briefly, repair.build])
def test_repair_alone_meets_exact_needs_that_dealing_misses(build):
    missed = 0
    for seed in range(12):
        lift = shuffled(Random(seed), (8, range(19, -1, -1)))
        needs = lift.needs(0)
        missed += lift.floor(dealing.deal_finely(lift, needs, 16, AMPLE)) < 0
        assert lift.floor(build(lift, needs, 1, AMPLE)) == 0
    assert missed


def walk(short, *ladders, chance=0.9):
    """Target 0 has the lowest rung of each ballot, and target 1 the next."""
    ballots = [repair._Ballot(rungs, np.arange(len(short))[::-1]) for rungs in ladders]
    found = repair._Walk(ballots, list(short), 0)
    found.random = lambda: chance
    return found


def test_only_targets_that_lack_something_wait():
    assert walk([1, 0, -1, 2], [0, 1, 2, 3]).waiting == [0, 3]


@pytest.mark.parametrize(
    ("short", "chance", "giver", "cost"),
    [
        ([5, 0, -5, 0], 0.9, 2, -5),
        ([5, 0, -2, 0], 0.9, 2, -2),
        ([5, 0, 3, 0], 0.9, 2, 0),
        ([5, 0, 0, 0], 0.4, 2, 0),
        ([4, 0, 0, 0], 0.9, 2, 1),
        ([4, 0, 0, 0], 0.4, 1, 0),
        ([1, 0, 0, 0], 0.4, 1, 1),
        ([20, 0, 0, -1], 0.9, 3, -1),
        ([9, 0, 0, 0], 0.01, 1, 0),
    ],
)
def test_a_trade_takes_a_rung_near_the_shortage_and_costs_what_it_adds_to_all_shortages(
    short, chance, giver, cost
):
    trade = walk(short, [0, 2, 5, 9], chance=chance)._best_trade(0)
    assert (trade.giver, trade.cost) == (giver, cost)


def test_the_cheapest_trade_is_taken_but_never_the_one_just_made():
    found = walk([3, -3], [0, 5], [0, 3], [0, 4], [2, 2])
    assert found._best_trade(0).ballot is found.ballots[1]
    found.came_by[0] = found.ballots[1]
    assert found._best_trade(0).ballot is found.ballots[2]
    assert found._best_trade(1) is None


def test_a_move_passes_the_shortage_on_and_seldom_goes_uphill():
    found = walk([3, 0], [0, 3])
    found.move()
    assert (found.short, found.waiting, found.came_by) == ([0, 3], [1], found.ballots * 2)
    for chance, short in [(0.4, [1, 0]), (0.04, [-2, 3])]:
        found = walk([1, 0], [0, 3], chance=chance)
        found.move()
        assert found.short == short


def test_a_nudge_trades_with_a_neighbour_who_exists():
    for target, neighbours in [(0, {1, 2}), (1, {0, 2, 3}), (2, {0, 1, 3, 4}), (4, {2, 3})]:
        found = walk([0] * 5, [0, 1, 2, 3, 4])
        found.random = Random(0).random
        trades = [found._nudge(target) for _ in range(100)]
        assert {trade.giver for trade in trades if trade} == neighbours


def test_serving_is_for_long_varied_ladders_with_little_room():
    def applies(size, top, room=0):
        rungs = [top, *(min(rung, top) for rung in range(size - 2, -1, -1))]
        lift = Lift.of([0] * size, [(20, rungs)])
        needs = 20 * np.array(rungs)
        needs[1] -= room
        return serving._applies(lift, needs)

    assert applies(50, 50)
    assert not applies(49, 50)
    assert not applies(50, 49)
    gap = 20 * 50 // 50
    assert applies(50, 50, serving.ROOM * gap)
    assert not applies(50, 50, serving.ROOM * gap + 1)


def test_serving_keeps_count_of_every_rung_and_of_the_slack():
    served = 0
    for seed in range(40):
        rng = Random(seed)
        ladders = draw_ladders(rng, 6)
        lift = shuffled(rng, *ladders)
        needs = np.maximum(lift.needs(0) - seed % 2, 0).tolist()
        deal = serving._PartialDeal(lift, needs, seed)
        assert deal._supply(4) == list(accumulate(sum(n * np.array(r) for n, r in ladders)))[:4]
        served += deal.serve_all(300, AMPLE)
        assert all(sum(hand) >= need for hand, need in zip(deal.hands, needs, strict=False))
        assert deal.slack == sum(map(sum, deal.left)) - sum(needs[len(deal.hands) :]) >= 0
        for index, (n, rungs) in enumerate(ladders):
            slots = [slot for slot, ladder in enumerate(deal.ladder_of) if ladder == index]
            held = [hand[slot] for hand in deal.hands for slot in slots]
            assert Counter(held + deal.left[index]) == Counter(rungs * n)
    assert served >= 36


def test_a_hand_is_drawn_from_the_best_positions_that_average_its_need():
    lift = Lift.of([0] * 120, [(2, range(119, -1, -1))])
    for width in (1, 2, 25, 26, 100, 110):
        need = 2 * 119 - (width - 1)
        assert serving._PartialDeal(lift, [need], 0)._width() == min(width, serving.WIDEST)


def test_a_hand_is_adjusted_to_the_lowest_rung_that_meets_the_need():
    for need, rung in [(0, 0), (3, 4), (4, 4), (5, 9), (12, 9)]:
        deal = serving._PartialDeal(Lift.of([0] * 4, [(1, [9, 4, 1, 0])]), [need], 0)
        hand = [deal.left[0].pop(1)]
        assert (deal._adjust(hand, need), hand) == (rung - need, [rung])


def urn_of(needs, *ladders):
    return drawing._Urn(needing(needs, *ladders), np.array(needs), 0)


def test_the_first_odds_are_those_of_all_hands_that_meet_a_need():
    """At first all rungs weigh the same, and each point to spare weighs slack ÷ (slack + 4)."""
    rungs = [5, 3, 2, 0]
    for needs in ([10, 8, 7, 5], [10, 8, 5, 4]):
        slack, odds = 30 - sum(needs), urn_of(needs, (3, rungs))._rescale()
        for need, row in zip(needs, odds.first, strict=True):
            ways = Counter()
            for hand in product(rungs, repeat=3):
                if 0 <= (spare := sum(hand) - need) <= slack:
                    ways[hand[0]] += prod([slack / (slack + 4)] * spare)
            assert row.tolist() == pytest.approx([ways[rung] / ways.total() for rung in rungs])


def test_rescaling_makes_the_targets_expect_just_what_each_pile_holds():
    urn = urn_of([10, 8, 7, 5], (3, [5, 3, 2, 0]))
    for _ in range(40):
        odds = urn._rescale()
    assert (3 * odds.first.sum(axis=0)).tolist() == pytest.approx([3] * 4, abs=0.01)


def test_an_urn_gives_up_at_once_on_too_few_points_or_a_target_or_pile_with_no_hand():
    assert urn_of([7, 5, 2], (2, [5, 2, 0]))._rescale()
    for needs in ([7, 5, 3], [7, 6, 1]):
        assert urn_of(needs, (2, [5, 2, 0]))._rescale() is None
    assert urn_of([4, 4, 4, 4], (2, [5, 2, 1, 0]))._rescale() is None


def test_rescaling_shows_that_hands_which_exist_cannot_all_be_dealt():
    """6 and 5 take three of the two 3s, though each target and each pile has some hand."""
    urn = urn_of([6, 5, 1, 0], (2, [3, 2, 1, 0]))
    assert not all(urn._rescale() for _ in range(20))


def test_an_urn_keeps_count_of_its_piles_as_hands_are_drawn_and_taken_back():
    for seed in range(15):
        rng = Random(seed)
        lift = shuffled(rng, *draw_ladders(rng, 6))
        urn, copies = drawing._Urn(lift, lift.needs(0), seed), [p.copies for p in piles(lift)]
        assert urn.serve_all(200, AMPLE)
        assert (urn.counts @ urn.values).tolist() == lift.needs(0).tolist()
        assert urn.counts.sum(axis=0).tolist() == copies
        *kept, one, other = urn.served
        urn._take_back(2)
        assert (urn.served, {*np.flatnonzero(urn.waiting)}) == (kept, {one, other})
        assert urn.left.tolist() == (urn.counts[one] + urn.counts[other]).tolist()


def test_the_lattice_is_for_steep_ladders_with_enough_piles_and_not_too_many():
    def applies(*rungs):
        return lattice._applies(Lift.of([0] * len(rungs), [(2, rungs)]))

    steep = lattice.STEEP * 3
    assert applies(steep + 1, 1, 0)
    assert not applies(steep, 1, 0)
    assert not applies(100, 0)
    assert applies(10**4, *range(lattice.MAX_PILES - 2, -1, -1))
    assert not applies(10**4, *range(lattice.MAX_PILES - 1, -1, -1))
    assert applies(2 ** (lattice.MAX_BITS - 1) - 1, 1, 0)
    assert not applies(2 ** (lattice.MAX_BITS - 1), 1, 0)
    zeros = [0] * (lattice.MAX_CELLS // 3 - 2)
    assert applies(100, 1, *zeros)
    assert not applies(100, 1, 0, *zeros)


@pytest.mark.parametrize("ladders", [[(6, [31, 17, 5, 0])], [(4, [31, 5, 0]), (2, [12, 7, 0])]])
def test_every_hand_is_a_start_and_some_trades_within_their_limits(ladders):
    heaps = piles(Lift.of([0] * len(ladders[0][1]), ladders))
    values = np.array([pile.value for pile in heaps])
    found = lattice._Lattice(heaps, [n for n, _ in ladders])
    assert len(found.trades) == len(heaps) - len(ladders) - 1
    assert not (found.trades @ values).any()
    choices = [
        combinations_with_replacement([at for at, p in enumerate(heaps) if p.ladder == index], n)
        for index, (n, _) in enumerate(ladders)
    ]
    for parts in product(*choices):
        hand = np.bincount(sum(parts, ()), minlength=len(heaps)).astype(object)
        start, most = found.hands(hand @ values)
        multiples = found.multiples(hand - start)
        assert (start + multiples @ found.trades).tolist() == hand.tolist()
        assert ((multiples >= 0) & (multiples <= most)).all()
