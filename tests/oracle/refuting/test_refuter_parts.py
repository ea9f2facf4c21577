"""The parts of the refuters, each alone, against brute force and cases worked by hand."""

from itertools import permutations, product
from random import Random

import numpy as np
import pytest

from unseat.election.deadline import Deadline
from unseat.oracle import refuting
from unseat.oracle.lift import Lift
from unseat.oracle.refuting import lightest_hands, pigeonhole, prefix_bans, splits, weights
from unseat.oracle.refuting.attempts import Met, NoProof, allowance
from unseat.oracle.refuting.configuration_lp import Mixture
from unseat.oracle.refuting.counting_lp import CountingLP
from unseat.oracle.refuting.lightest_hands import HandTable
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.refuting.prefix_bans import FINEST, Prefixes
from unseat.oracle.refuting.tree import Condition
from unseat.oracle.work import OutOfWork, Work

from support.small_sides import best_floor, draw_ladders, draw_side, needing


def piled(needs, *ladders):
    return PiledSide(needing(needs, *ladders), 0)


def deals(side):
    """Every table of counts, by target and pile, that meets the needs."""
    ballots = []
    for (n, places, values), (_, rungs) in zip(side.by_ladder, side.lift.ladders, strict=True):
        own = [places[list(values).index(rung)] for rung in rungs]
        ballots += [set(permutations(own))] * n
    rows = np.eye(side.width, dtype=int)
    tables = rows[np.array(list(product(*ballots)))].sum(axis=1)
    return tables[(tables @ side.values.astype(int) >= side.needs).all(axis=1)]


def tight_sides(count):
    for seed in range(count):
        base, ladders = draw_side(seed)
        yield PiledSide(Lift.of(base, ladders), best_floor(base, ladders))


def test_the_lightest_hands_are_those_of_a_search_through_all_hands():
    for seed in range(60):
        rng = Random(seed)
        side = PiledSide(Lift.of([0] * 4, draw_ladders(rng, 4)), 0)
        load = np.array([rng.randint(-2, 2) + value // 2 for value in side.values])
        ballots = [places for n, places, _ in side.by_ladder for _ in range(n)]
        hands = np.array(list(product(*ballots)))
        worths, loads = side.values[hands].sum(axis=1), load[hands].sum(axis=1)
        needs = np.arange(rng.randint(0, worths.max()), -1, -1)
        total, found = HandTable(side.by_ladder, load, needs[0], Work(None)).lightest(needs)
        least = [loads[worths >= need].min() for need in needs]
        assert (total, load[found].sum(axis=1).tolist()) == (sum(least), least)
        assert (side.values[found].sum(axis=1) >= needs).all()
        assert (np.sort(side.ladder_of[found]) == side.ladder_of[hands[0]]).all()


def test_of_equally_light_hands_one_with_nothing_to_spare_is_taken():
    side = piled([0] * 4, (2, [3, 2, 1, 0]))
    _, hands = HandTable(side.by_ladder, np.zeros(4, int), 6, Work(None)).lightest(np.arange(7))
    assert side.values[hands].sum(axis=1).tolist() == list(range(7))


@pytest.mark.parametrize(("limit", "just_enough"), [("MAX_LAYER", 9), ("MAX_OPERATIONS", 14)])
def test_a_table_of_hands_may_reach_its_limits(limit, just_enough, monkeypatch):
    """Two layers compare 3 and 9 hands, and each costs one more than that."""
    question = piled([0] * 3, (2, [5, 2, 0])).by_ladder, np.array([2, 1, 0]), 10
    monkeypatch.setattr(lightest_hands, limit, just_enough)
    assert HandTable(*question, Work(None)).operations == 14
    with pytest.raises(OutOfWork):
        HandTable(*question, Work(None, 0))
    monkeypatch.setattr(lightest_hands, limit, just_enough - 1)
    with pytest.raises(NoProof):
        HandTable(*question, Work(None))


def test_only_hands_that_are_lighter_than_all_of_more_worth_stay():
    worths, loads = np.array([1, 3, 3, 2, 5, 4, 0]), np.array([2, 2, 4, 3, 6, 6, 1])
    assert lightest_hands._undominated(worths, loads).tolist() == [6, 1, 4]


def test_a_refuted_floor_takes_every_lower_one_with_the_same_needs_along():
    for seed in range(60):
        base, ladders = draw_side(seed)
        lift = Lift.of(base, ladders)
        floor = lift.ceiling()
        if needs := [need for need in lift.needs(floor).tolist() if need]:
            ceiling = PiledSide(lift, floor).lowest_ceiling()
            assert lift.needs(ceiling + 1).tolist() == lift.needs(floor).tolist()
            assert lift.needs(ceiling).sum() < sum(needs)


def test_claims_are_honoured_with_the_best_rungs_that_are_left():
    side = piled([5, 4, 0], (2, [3, 1, 0]))
    modest = np.array([[0, 2, 0], [0, 2, 0], [0, 0, 0]])
    with pytest.raises(NoProof):
        side.honour(modest)
    assert piled([5, 2, 0], (2, [3, 1, 0])).honour(modest) == [[2, 0, 0], [0, 2, 0], [0, 0, 2]]
    for side in tight_sides(20):
        deal = deals(side)[-1]
        assert side.honour(np.where(side.values > 0, deal, 0)) == deal.tolist()


def test_no_deal_breaks_a_ban_or_a_range():
    banned = 0
    for side in tight_sides(50):
        prefixes, tables = Prefixes(side), deals(side)
        for targets in (1, 2, 3):
            cells = [cell for ban in prefixes.bans(targets) for cell in ban.empty.cells]
            assert len(set(cells)) == len(cells)
            assert not tables.reshape(len(tables), -1)[:, cells].any()
            banned += len(cells)
            ranges, taken = prefixes.ranges(targets), tables[:, :targets]
            assert (FINEST * taken <= ranges.cells).all()
            assert (FINEST * (side.copies - taken.sum(axis=1)) <= ranges.leftovers).all()
            assert (FINEST * (taken @ side.values - side.needs[:targets]) <= ranges.surpluses).all()
    assert banned > 50


def test_a_cell_is_banned_just_when_one_rung_there_costs_more_than_can_be_spared(monkeypatch):
    """A 3 for the first target, or a 7 for another, costs 4. Cells run 7, 3, 1, 0 by target."""

    def bans(first):
        prefixes = Prefixes(piled([first, 1, 0, 0], (3, [7, 3, 1, 0])))
        return prefixes.tight, [(ban.empty.cells, ban.spare) for ban in prefixes.bans(2)]

    assert bans(18) == ([1], [([1, 2], 3), ([4], 3)])
    assert bans(17) == ([1], [([2], 4)])
    assert bans(15) == ([1], [])
    assert bans(14) == ([], [])
    monkeypatch.setattr(prefix_bans, "MAX_DEPTH", 3)
    assert len(bans(18)[1]) == 1, "half of a tree's depth is left for other splits"


def test_ranges_are_what_can_be_spared_over_what_each_rung_costs():
    """The first target can spare 2, and both together 5. They need 19 and 6."""
    ranges = Prefixes(piled([19, 6, 0, 0], (3, [7, 3, 1, 0]))).ranges(2)
    first = [3 * FINEST, 2 * FINEST // 4, 2 * FINEST // 6, 2 * FINEST // 7]
    second = [2 * FINEST // 4, 3 * FINEST, 5 * FINEST // 2, 5 * FINEST // 3]
    assert ranges.cells.tolist() == [first, second]
    assert ranges.leftovers.tolist() == [2 * FINEST // 4, 5 * FINEST // 2, 3 * FINEST, 3 * FINEST]
    assert ranges.surpluses.tolist() == [2 * FINEST, 5 * FINEST]


def test_the_counting_lp_measures_what_a_deal_leaves_over():
    for side in tight_sides(20):
        prefixes = Prefixes(side)
        lp, taken = CountingLP(side, 2, prefixes.bans(2)), deals(side)[0][:2]
        point, worthless = taken.ravel()[lp.cells], side.values == 0
        unused = side.copies - np.where(worthless, 0, taken).sum(axis=0)
        slacks = [*unused, *taken[:, worthless].ravel(), *taken @ side.values - side.needs[:2]]
        assert (lp.constraints @ [1, *point]).tolist() == slacks
        spans = lp.spans(prefixes.ranges(2))
        assert (FINEST * np.array([*point, *slacks]) <= spans).all()
        condition = Condition(lp.cells[-1:].tolist(), [-2], 7)
        assert lp.constraint(condition) @ [1, *point] == 7 + 2 * point[-1]


def test_multipliers_that_prove_nothing_are_an_error():
    lp = CountingLP(piled([2, 0], (2, [1, 0])), 2, [])
    with pytest.raises(RuntimeError, match="does not add up"):
        lp._checked(np.array([1, 0], dtype=object), [], [1], [])
    lp = CountingLP(piled([2, 1], (2, [1, 0])), 2, [])
    assert lp._checked(np.array([1, 0], dtype=object), [], [1, 1], []).rates == [1, 1]
    with pytest.raises(RuntimeError, match="does not add up"):
        lp._checked(np.array([1, 0], dtype=object), [-1], [1, 1], [Condition([0], [1], 9)])


def test_with_little_work_the_lp_keeps_to_the_most_targets_that_are_tight(monkeypatch):
    side = piled([19, 10, 0, 0], (3, [7, 3, 1, 0]))
    assert splits._largest_lp(side, Prefixes(side), Work(None)).targets == 4
    cells = len(CountingLP(side, 2, Prefixes(side).bans(2)).cells)
    monkeypatch.setattr(splits, "MAX_UNKNOWNS", cells)
    assert splits._largest_lp(side, Prefixes(side), Work(None)).targets == 2


def test_a_mixture_falls_short_by_the_steps_that_rungs_must_rise_or_conditions_give():
    mixture = Mixture(piled([1, 1], (2, [1, 0])), Work(Deadline(60)))
    mixture.add(np.arange(2), np.array([[2, 0], [1, 1]]))
    prices = mixture.solve()
    assert (prices.shortage, *prices.weights, *prices.targets) == pytest.approx((1, 1, 0, 2, 1))
    mixture.add(np.array([0]), np.array([[1, 1]]))
    assert mixture.solve().shortage == pytest.approx(0)
    assert mixture.counts() == pytest.approx(np.ones((2, 2)))
    harmless, none_for_second = Condition([0], [1], 2), Condition([2], [1], 0)
    for conditions, multipliers in [
        ([harmless], [0]),
        ([harmless, none_for_second], [0, 1]),
        ([harmless, none_for_second.opposite()._replace(at_most=0)], [0, 0]),
        ([none_for_second], [1]),
        ([], []),
    ]:
        assert len(mixture.restrict(conditions)) == len(conditions)
        prices = mixture.solve()
        assert prices.shortage == pytest.approx(sum(multipliers))
        assert prices.multipliers.tolist() == pytest.approx(multipliers)


def test_a_split_names_the_cells_of_one_ladder_for_all_targets_with_equal_needs():
    """Each target has the cells 9, 1, 0 and then 5, 0."""
    side = piled([7, 2, 2], (1, [9, 1, 0]), (1, [5, 0, 0]))
    split = weights._Weighing(side, Work(Deadline(60)))._split
    counts = np.array([[1, 0, 0, 0, 1], [0, 1, 0, 0.25, 0.75], [0, 0, 1, 0, 1]])
    assert split(counts) == Condition([8, 13], [1, 1], 0)
    counts[2, 3:] = 0.5
    assert split(counts) == Condition([8, 13], [-1, -1], -1)
    counts[2, 3:] = 0.75, 0.25
    assert split(counts) in (Condition([8], [1], 0), Condition([13], [-1], -1))


def test_whoever_misses_every_top_rung_caps_the_floor():
    """Two ballots have two 100s and two 90s, so one of five equal targets gets 1 + 1 at best."""
    lift = Lift.of([0] * 5, [(2, [100, 90, 1, 0, 0])])
    ceiling, proof = pigeonhole.refute(lift, 3, 0, Deadline(60))
    assert (ceiling, proof["method"], proof["rungs"]) == (2, "pigeonhole", 2)
    for floor, effort in [(2, 0), (3, 1)]:
        with pytest.raises(NoProof):
            pigeonhole.refute(lift, floor, effort, Deadline(60))
    lift = Lift.of([0] * 3, [(2, [100, 1, 0])])
    assert pigeonhole.refute(lift, 3, 0, Deadline(60)).proof["rungs"] == 1


def test_methods_are_tried_in_turn_until_one_decides(monkeypatch):
    efforts = []

    def ending(error):
        def refute(lift, floor, effort, deadline):
            efforts.append(effort)
            raise error

        return refute

    methods = [ending(error) for error in (NoProof, OutOfWork, Met([[1]]), AssertionError)]
    monkeypatch.setattr(refuting, "REFUTERS", methods)
    assert refuting.decide(None, 0, 2, Deadline(60)) == [[1]]
    del methods[2:]
    assert refuting.decide(None, 0, 99, Deadline(60)) is None
    assert efforts == [2, 2, 2, refuting.MAX_EFFORT, refuting.MAX_EFFORT]
    assert allowance(2) == 3 * allowance(1) == 9 * allowance(0)
